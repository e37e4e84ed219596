package homotopy_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/poly"
)

// cubeRoots has the solutions x = 4, y = 2 and x = -2 ± 2√3 i, y = -1 ∓ √3 i.
func cubeRoots(t *testing.T) []isolate.Polynomial {
	ring, err := poly.NewRing("x", "y")
	if err != nil {
		t.Fatal(err)
	}
	x, y := ring.Var("x"), ring.Var("y")
	return isolate.AsPolynomials([]poly.Poly{x.Pow(3).Sub(ring.Int(64)), x.Mul(y).Sub(ring.Int(8))})
}

func TestPathsFollowedApartReachEverySolution(t *testing.T) {
	ctx, eqs, opt := t.Context(), cubeRoots(t), homotopy.Options{}
	chosen, err := homotopy.ChooseStart(ctx, eqs, opt)
	if err != nil || chosen.Bound.Value != 3 {
		t.Fatalf("the bound is %v (%v)", chosen.Bound, err)
	}
	root3 := interval.Point(3).Sqrt()
	for name, start := range map[string]homotopy.Start{
		"chosen":       chosen,
		"total degree": {Shifts: []int{-3, 40}, Paths: 6},
		"groups":       {Shifts: []int{0, 0}, Paths: 3, Groups: []int{0, 1}},
	} {
		var boxes []interval.Box
		for path := range start.Paths {
			arrivals, lost, err := start.Follow(ctx, eqs, []int{path}, 1, path%3, opt)
			if err != nil || len(lost) > 0 {
				t.Fatalf("%s: lost %v (%v)", name, lost, err)
			}
			for _, a := range arrivals {
				boxes = append(boxes, a.Box)
			}
		}
		for _, want := range []interval.Box{
			{interval.Point(4), interval.Point(2), {}, {}},
			{interval.Point(-2), interval.Point(-1), root3.Ldexp(1), root3.Neg()},
			{interval.Point(-2), interval.Point(-1), root3.Ldexp(1).Neg(), root3},
		} {
			for j := range want {
				want[j] = want[j].Ldexp(-start.Shifts[j%2])
			}
			if len(boxes) != 3 || !slices.ContainsFunc(boxes, func(box interval.Box) bool { return !box.Disjoint(want) }) {
				t.Errorf("%s: %v is not in one of three boxes: %v", name, want, boxes)
			}
		}
		// Neither a repeat nor a box without a real solution adds one.
		if reals, err := start.Reals(ctx, eqs, slices.Concat(boxes, boxes), opt); err != nil || len(reals) != 1 {
			t.Errorf("%s: %d real solutions (%v)", name, len(reals), err)
		}
	}
}

func TestAStartMustFitItsEquations(t *testing.T) {
	cell := homotopy.MixedCell{Edges: [][2]int32{{0, 1}, {0, 2}}, Normal: []float64{0, 0}, Volume: 3}
	for _, start := range []homotopy.Start{
		{},
		{Shifts: []int{0}, Paths: 6},
		{Shifts: []int{0, 0}, Paths: 5},
		{Shifts: []int{0, 0}, Paths: 3, Groups: []int{0, 2}},
		{Shifts: []int{0, 0}, Paths: 3, Cells: []homotopy.MixedCell{cell}, Heights: [][]float64{{0, 0}, {0, 0}}},
	} {
		_, _, err := start.Follow(t.Context(), cubeRoots(t), []int{0}, 0, 0, homotopy.Options{})
		if _, ok := errors.AsType[*homotopy.InputError](err); !ok {
			t.Errorf("%+v: got the error %v", start, err)
		}
	}
}
