package descent

import (
	"math"
	"math/big"
	"testing"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/decide/normal"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/formula/formulatest"
)

func newSearch(t *testing.T, text string) *Search {
	t.Helper()
	f := formulatest.Parse(t, "x y", text)
	return New(normal.Map(normal.Of(f), func(r formula.Ref) Goal {
		atom := f.Graph.Atom(r)
		return Goal{Function: Polynomial(atom.Poly, atom.Unknowns), Relation: f.Graph.Relation(r)}
	}), 2)
}

func TestGradientsAgreeWithDifferences(t *testing.T) {
	const text = "3*x^3*y - 2*x*y^2 + y - 5"
	ring, _ := poly.NewRing("x", "y")
	p, _ := ring.Parse(text)
	e, _ := expr.Parse(text + " + sin(x*y)")
	withSine, err := Expression(t.Context(), e, ring)
	if err != nil {
		t.Fatal(err)
	}
	plain := Polynomial(p, []int{0, 1})
	ratio := newLogRatio(plain.(*polynomial))
	ratio.setSigns([]bool{true, false})
	for _, f := range []Function{plain, withSine, ratio} {
		const step = 1e-6
		x, gradient := []float64{0.7, -1.3}, make([]float64, 2)
		value, _ := f.Eval(x, gradient)
		for k, j := range f.Unknowns() {
			x[j] += step
			moved, _ := f.Eval(x, nil)
			x[j] -= step
			if slope := (moved - value) / step; math.Abs(slope-gradient[k]) > 1e-4 {
				t.Errorf("%T: derivative %d is %v, and the slope %v", f, k, gradient[k], slope)
			}
		}
	}
}

func TestRoundLeavesWhatTheFormulaHolds(t *testing.T) {
	s := newSearch(t, "x^2 - 2 = 0; x < 0 | x - 9 > 0; 4*y - 1 > 0; 5*y - 3 < 0")
	s.StartAt([]float64{-3, 8})
	if arrived, err := s.Descend(t.Context()); !arrived {
		t.Fatalf("it stops at %v with the error %v", s.X, err)
	}
	values := make([]*big.Rat, 2)
	if err := s.Round(t.Context(), []int{0, 1}, values); err != nil {
		t.Fatal(err)
	}
	if values[0] != nil || math.Abs(s.X[0]+math.Sqrt2) > 1e-9 || values[1].RatString() != "1/2" {
		t.Errorf("got %v at %v", values, s.X)
	}
	if equations, coordinates := s.Pivots(t.Context()); len(equations) != 1 || coordinates[0] != 0 {
		t.Errorf("the pivots are %v and %v", equations, coordinates)
	}
}

func TestMagnitudesFindWhereOneTermOutweighs(t *testing.T) {
	s := newSearch(t, "x > 0; y < 0; 10^12*(1 + x*y^2 + y^4 + x^2*y^2) - x^3 < 0")
	starts := NewMagnitudes(s)
	for range 8 {
		found, err := starts.Next(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if x, y := s.X[0], s.X[1]; found && y < 0 && 1e12*(1+x*y*y+y*y*y*y+x*x*y*y) < x*x*x {
			return
		}
	}
	t.Errorf("it stops at %v", s.X)
}
