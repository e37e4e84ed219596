package tape_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/internal/exprtest"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// Quarters fall on every kink, jump and end of a domain, and on both sides of poles.
func TestEachFunctionBoundsItsDifferences(t *testing.T) {
	var programs []*tape.Program
	for f := range elementary.All() {
		program, err := expr.Compile(t.Context(), []string{"x", "y"}, exprtest.Call(f, expr.Var("x"), expr.Var("y")))
		if err != nil {
			t.Fatal(err)
		}
		programs = append(programs, (*tape.Program)(program))
	}
	rapid.Check(t, func(t *rapid.T) {
		draw := func() interval.Box {
			quarter := func() interval.Interval {
				return interval.Point(float64(rapid.IntRange(-16, 16).Draw(t, "quarters")) / 4)
			}
			return interval.Box{quarter(), quarter()}
		}
		c, x, other := draw(), draw(), draw()
		if rapid.IntRange(0, 7).Draw(t, "unbounded") == 7 {
			other[0] = interval.Between(other[0].Mid(), math.Inf(1))
		}
		for i, p := range programs {
			checkDifference(t, (elementary.First + elementary.Function(i)).Facts().Name, p, c, x, x.Hull(other))
		}
	})
}

// checkDifference checks that the slopes on box, which holds x, account for
// f(x) - f(c), and so do the derivatives wherever the machine says that they do.
func checkDifference(t *rapid.T, name string, p *tape.Program, c, x, box interval.Box) {
	run := func(x interval.Box) *tape.Machine[interval.Interval] {
		m := tape.NewMachine(p, interval.Interval{})
		m.Run(x)
		return m
	}
	atC, atX, over, out := run(c), run(x), run(box.Hull(c)), p.Outputs()[0]
	if atC.Domains[out] < tape.Defined || atX.Domains[out] < tape.Defined {
		if over.Domains[out] >= tape.Defined {
			t.Fatalf("%s is said to be defined on %v, but not at %v and %v", name, box.Hull(c), c, x)
		}
		return
	}
	check := func(what string, m *tape.Machine[interval.Interval]) {
		row, sum := make([]interval.Interval, len(p.Columns(0))), atC.Values[out]
		m.Row(0, row)
		for i, j := range p.Columns(0) {
			sum = sum.Add(row[i].Mul(x[j].Sub(c[j])))
		}
		if sum.Disjoint(atX.Values[out]) {
			t.Fatalf("%s is %v at %v, but the %s %v on %v about %v give %v", name, atX.Values[out], x, what, row, box, c, sum)
		}
	}
	atC.Slopes(run(box).Values)
	check("slopes", atC)
	if over.Lipschitz(out) {
		over.Differentiate()
		check("derivatives", over)
	}
}

func TestLipschitz(t *testing.T) {
	for text, want := range map[string]bool{
		"exp(x)": true, "abs(x)": true, "sin(max(x, 0)) + min(x, 1/2)": true,
		"sign(x)": false, "cbrt(x)": false, "sqrt(abs(x))": false, "abs(sqrt(x + 1))": false, "1/abs(x)": false,
	} {
		e, err := expr.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		program, err := expr.Compile(t.Context(), []string{"x"}, e)
		if err != nil {
			t.Fatal(err)
		}
		m := tape.NewMachine((*tape.Program)(program), interval.Interval{})
		m.Run(interval.Box{interval.Between(-1, 1)})
		if got := m.Lipschitz(m.Outputs()[0]); got != want {
			t.Errorf("%s on [-1, 1]: got %v", text, got)
		}
	}
}
