package triangular_test

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/sampletest"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/poly/polytest"
	"github.com/rootbox/rootbox/triangular"
)

// drawRegularChain draws a regular, square-free chain and its zeros.
func drawRegularChain(ctx context.Context, t *rapid.T) (arrangement, triangular.Chain, [][]*big.Rat) {
	a := drawArrangement(t, true)
	a.nonzero = nil
	points, finite := a.points()
	if !finite || len(points) == 0 {
		t.Skip()
	}
	d, err := triangular.Wu{Order: a.ring.Vars()}.Decompose(ctx, a.equations, nil)
	if err != nil {
		t.Fatal(err)
	}
	chain := slices.MaxFunc(d.Chains, func(c, d triangular.Chain) int { return zeroCount(c) - zeroCount(d) })
	return a, chain, slices.DeleteFunc(points, func(point []*big.Rat) bool { return !a.holds(chain, point) })
}

// drawThroughSome draws a product of planes, some of them the system's own.
func drawThroughSome(t *rapid.T, a arrangement) poly.Poly {
	return rapid.SampledFrom(append(slices.Concat(a.planes...), a.ring.Int(-1))).Draw(t, "own").Mul(drawPlane(t, a.ring, a.ring.Vars()))
}

func TestSplit(t *testing.T) {
	ctx := t.Context()
	sampletest.Check(t, func(t *rapid.T) {
		a, chain, points := drawRegularChain(ctx, t)
		p := drawThroughSome(t, a)
		zero, nonzero, err := triangular.Split(ctx, chain, p)
		if err != nil {
			t.Fatal(err)
		}
		var on, off [][]*big.Rat
		for _, point := range points {
			if a.signAt(p, point) == 0 {
				on = append(on, point)
			} else {
				off = append(off, point)
			}
		}
		a.checkPartition(t, zero, on)
		a.checkPartition(t, nonzero, off)

		remainder, err1 := triangular.Remainder(ctx, p, chain)
		resultant, err2 := triangular.Resultant(ctx, p, chain)
		wider, _ := poly.NewRing(append(a.ring.Vars(), "u", "w")...)
		regular, err3 := triangular.IsRegular(ctx, append(chain, p.Mul(wider.Var("w")).Add(wider.Var("u"))))
		got, want := []bool{remainder.IsZero(), resultant.IsZero(), regular}, []bool{off == nil, on != nil, on == nil}
		if err := errors.Join(err1, err2, err3); err != nil || !slices.Equal(got, want) {
			t.Fatalf("remainder 0, resultant 0, regular: %v, %v; want %v", got, err, want)
		}
	})
}

func TestGCDSpecializes(t *testing.T) {
	ctx := t.Context()
	sampletest.Check(t, func(t *rapid.T) {
		a, chain, points := drawRegularChain(ctx, t)
		ring, _ := poly.NewRing(append(a.ring.Vars(), "w")...)
		var pair [2]poly.Poly
		for i := range pair {
			pair[i] = ring.Int(1)
			for range rapid.IntRange(0, 3).Draw(t, "factors") {
				pair[i] = pair[i].Mul(drawPlane(t, ring, ring.Vars()))
			}
		}
		divisors, err := triangular.GCD(ctx, chain, pair[0], pair[1], "w")
		if err != nil {
			t.Fatal(err)
		}
		var chains []triangular.Chain
		for _, d := range divisors {
			chains = append(chains, d.Chain)
			for _, point := range points {
				at := []poly.Poly{pair[0], pair[1], d.Poly}
				for j, name := range a.ring.Vars() {
					for i := range at {
						at[i] = at[i].Substitute(name, ring.Const(point[j]))
					}
				}
				want, _ := poly.GCD(ctx, at[0], at[1])
				if a.holds(d.Chain, point) && (!cmp.Equal(want, at[2], polytest.EqualUpToScale()) || d.Poly.Degree("w") != want.Degree("w")) {
					t.Fatalf("%v is not the gcd %v at %v", d.Poly, want, point)
				}
			}
		}
		a.checkPartition(t, chains, points)
	})
}

func TestRegularizeKeepsTheSolutions(t *testing.T) {
	ctx := t.Context()
	sampletest.Check(t, func(t *rapid.T) {
		a := drawArrangement(t, true)
		for i, name := range a.ring.Vars() {
			if a.equations[i].Degree(name) == 0 {
				t.Skip()
			}
		}
		s := triangular.System{Chain: a.equations, NonZero: a.nonzero}
		for range rapid.IntRange(0, 2).Draw(t, "weak") {
			s.NonNegative = append(s.NonNegative, drawThroughSome(t, a))
		}
		if rapid.Bool().Draw(t, "strict") {
			s.Positive = []poly.Poly{drawPlane(t, a.ring, a.ring.Vars())}
			a.nonzero = slices.Concat(a.nonzero, s.Positive)
		}
		points, finite := a.points()
		regular, err := triangular.Regularize(ctx, s)
		if finite && err != nil || !finite && !errors.Is(err, triangular.ErrPositiveDimensional) {
			t.Fatalf("finite is %t, but Regularize gave %v", finite, err)
		}
		var chains []triangular.Chain
		for _, r := range regular {
			chains = append(chains, r.Chain)
			critical, err := triangular.Critical(ctx, r)
			if err != nil || r.NonZero != nil || r.NonNegative != nil {
				t.Fatalf("%v is not regular: %v", r, err)
			}
			for _, point := range points {
				some := func(ps []poly.Poly, sign int) bool {
					return slices.ContainsFunc(ps, func(p poly.Poly) bool { return a.signAt(p, point) == sign })
				}
				if a.holds(r.Chain, point) && (some(slices.Concat(r.Positive, critical), 0) || some(r.Positive, -1) != some(slices.Concat(s.Positive, s.NonNegative), -1)) {
					t.Fatalf("%v, with the critical factors %v, is wrong at %v", r, critical, point)
				}
			}
		}
		a.checkPartition(t, chains, points)
	})
}

func TestChainsAreChecked(t *testing.T) {
	for reason, chain := range map[string][]poly.Poly{
		"is constant":                            polysIn("x y", "x", "2"),
		"has no variable beyond those before it": polysIn("x y", "x", "x - 1"),
		"is missing":                             polysIn("x y", "x"),
		"has an initial that vanishes at a zero of those before it": polysIn("x y", "x^2 - 1", "(x - 1)*y - 1"),
		"has a repeated root at a zero of those before it":          polysIn("x y", "x^2 - 1", "y^2 - x + 1"),
	} {
		var got *triangular.ShapeError
		_, _, err := triangular.Split(t.Context(), chain, chain[0])
		if !errors.As(err, &got) || *got != (triangular.ShapeError{Index: 1, Reason: reason}) {
			t.Errorf("Split(%v) gave %v, want that the second %s", chain, err, reason)
		}
	}
	var variable *poly.VariableError
	if _, _, err := triangular.Split(t.Context(), polysIn("x", "x"), polysIn("y", "y")[0]); !errors.As(err, &variable) {
		t.Errorf("a foreign variable gave %v", err)
	}
	if _, err := triangular.GCD(t.Context(), polysIn("x", "x"), poly.Poly{}, poly.Poly{}, "x"); !errors.As(err, &variable) {
		t.Errorf("a gcd in the chain's variable gave %v", err)
	}
}
