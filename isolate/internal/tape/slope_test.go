package tape_test

import (
	"context"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/internal/exprtest"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// The two points may lie on either side of a pole, or of a gap in the domain.
func TestSlopesEncloseDifferences(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e := exprtest.Draw(t, 2, 4)([]expr.Expr{expr.Var("x"), expr.Var("y")})
		program, err := expr.Compile(t.Context(), []string{"x", "y"}, e)
		if err != nil {
			t.Fatal(err)
		}
		p := (*tape.Program)(program)
		run := func(x interval.Box) *tape.Machine[interval.Interval] {
			m := tape.NewMachine(p, interval.Interval{})
			m.Run(x)
			return m
		}
		draw := func() interval.Box {
			return interval.Box{interval.FromRat(exprtest.Rat(t)).Center(), interval.FromRat(exprtest.Rat(t)).Center()}
		}
		for range 20 {
			c, x := draw(), draw()
			atC, atX, out := run(c), run(x), p.Outputs()[0]
			if atC.Domains[out] < tape.Defined || atX.Domains[out] < tape.Defined {
				continue
			}
			for _, box := range []interval.Box{x, x.Hull(draw())} {
				row, sum := make([]interval.Interval, len(p.Columns(0))), atC.Values[out]
				atC.Slopes(run(box).Values)
				atC.Row(0, row)
				for i, j := range p.Columns(0) {
					sum = sum.Add(row[i].Mul(x[j].Sub(c[j])))
				}
				if sum.Disjoint(atX.Values[out]) {
					t.Fatalf("%v is %v at %v, but slopes on %v about %v give %v", e, atX.Values[out], x, box, c, sum)
				}
			}
		}
	})
}

func TestAPassSaysNothingOnceTheContextHasEnded(t *testing.T) {
	program, err := expr.Compile(t.Context(), []string{"x"}, expr.Var("x").Sin())
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	x, row := interval.Box{interval.Point(1)}.Big(128), make([]interval.Big, 1)
	m := tape.NewMachine((*tape.Program)(program), x[0]).Until(ctx)
	out := m.Outputs()[0]
	if m.Run(x); !m.Values[out].IsPositive() {
		t.Errorf("sin(1) is %v", m.Values[out])
	}
	cancel()
	for name, pass := range map[string]func(){"slope": func() { m.Slopes(m.Values) }, "derivative": m.Differentiate} {
		pass()
		if m.Row(0, row); !row[0].IsEntire() {
			t.Errorf("the %s is %v, want the whole line", name, row[0])
		}
	}
	if m.Run(x); !m.Values[out].IsEntire() || m.Domains[out] != tape.Unknown {
		t.Errorf("got %v with verdict %d, want the whole line and none", m.Values[out], m.Domains[out])
	}
}
