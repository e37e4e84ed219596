package subdivision_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/internal/exprtest"
	"github.com/rootbox/rootbox/isolate/subdivision"
)

// Each function is compared with its own value at a point, on a line through it.
func TestEachFunctionKeepsItsRoots(t *testing.T) {
	x, y := expr.Var("x"), expr.Var("y")
	for f := range elementary.All() {
		for _, thirds := range [][2]int64{{-14, 1}, {-3, -3}, {-1, -5}, {0, -2}, {2, 7}, {3, 0}, {10, 2}} {
			point := []*big.Rat{big.NewRat(thirds[0], 3), big.NewRat(thirds[1], 3)}
			a, b := expr.Const(point[0]), expr.Const(point[1])
			value := exprtest.Call(f, a, b)
			program, _ := expr.Compile(t.Context(), nil, value)
			if _, domains, _ := program.At(t.Context(), nil, 64); domains[0] != expr.Defined {
				continue
			}
			s := subdivision.System{
				Vars:      []string{"x", "y"},
				Box:       interval.Box{interval.Between(-6, 6), interval.Between(-6, 6)},
				Equations: []expr.Expr{exprtest.Call(f, x, y).Sub(value), x.Sub(a).Add(y.Sub(b).Mul(expr.Int(2)))},
			}
			r, _ := subdivision.Solve(t.Context(), s, subdivision.Options{MaxBoxes: 20, MaxPrecision: 53, Workers: 1})
			if roots := enclosures(t, slices.Concat(r.Roots, r.Borderline)); holding(roots, point)+holding(r.Unresolved, point) == 0 {
				t.Errorf("%v has the solution %v, but the roots are %v and the rest %v", s.Equations, point, roots, r.Unresolved)
			}
		}
	}
}

func TestRootsAtAndBesideKinks(t *testing.T) {
	for _, c := range []struct {
		first, second string
		roots         int
	}{
		{"abs(x - 1/3) - 1e-25", "y - exp(x)", 2},
		{"exp(x) + abs(y)/4 - 3", "y*exp(x) + max(y, 0)/4", 1}, // at y = 0, with no closed form
		{"3*x + 2*abs(x - 1/3) - 1", "y - x", 1},
		{"abs(x - y)", "cbrt(x^2 - 2)", 2},
		{"sign(x) + x - 1/2", "y", 0}, // it jumps over zero
		{"sign(x) + x", "y", 1},
		{"atan2(y, x) - 3", "x^2 + y^2 - 4", 1},
		{"erfc(x) - 1e-30", "erf(y) + 1/2", 1},
	} {
		s := subdivision.System{Vars: []string{"x", "y"}, Box: interval.Box{interval.Between(-9, 9), interval.Between(-9, 9)}}
		for _, text := range []string{c.first, c.second} {
			e, err := expr.Parse(text)
			if err != nil {
				t.Fatal(err)
			}
			s.Equations = append(s.Equations, e)
		}
		r, err := subdivision.Solve(t.Context(), s, subdivision.Options{MaxBoxes: 2000})
		if err != nil || len(r.Roots) != c.roots || len(r.Borderline)+len(r.Unresolved) > 0 {
			t.Errorf("%v: got %d roots and %v, %v; want %d", s.Equations, len(r.Roots), r.Unresolved, err, c.roots)
		}
		for _, root := range r.Roots {
			if _, err := root.Enclose(t.Context(), 120); err != nil {
				t.Errorf("%v: %v", s.Equations, err)
			}
		}
	}
}
