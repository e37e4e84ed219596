package tape_test

import (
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
