package sas_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/poly/polytest"
	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/triangular"
)

var (
	byWu       = sas.Solver{Method: sas.Elimination{Decomposer: triangular.Wu{}}}
	byGroebner = sas.Solver{Method: sas.Elimination{Decomposer: triangular.Groebner{}}}
)

func triangularMethodSystems(t *testing.T) []knownSystem {
	return knownSystems(t, "xia-*", "jaeger-*", "zhang-*", "ji-3*", "ji-4.[124]*", "ji-a[1-7]", "hard/*")
}

func TestWuOnKnownSystems(t *testing.T) { wantAnswers(t, byWu, triangularMethodSystems(t)) }

func TestWuFindsPlantedSolutions(t *testing.T) { checkPlanted(t, byWu, false) }

func TestNearSolveOnKnownSystems(t *testing.T) {
	for _, k := range triangularMethodSystems(t) {
		t.Run(k.name, func(t *testing.T) {
			var want error
			if k.answer.Status != "finite" {
				want = sas.ErrPositiveDimensional
			}
			if got, err := sas.NearSolve(t.Context(), k.system); got != len(k.answer.Points) || !errors.Is(err, want) {
				t.Errorf("got %d, %v; want %d, %v", got, err, len(k.answer.Points), want)
			}
		})
	}
}

func TestNearSolveCountsPlantedSolutions(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		system, planted := drawPlanted(t)
		solver := rapid.SampledFrom([]sas.Solver{{}, byGroebner}).Draw(t, "solver")
		if got, err := solver.NearSolve(ctx, system); got != len(planted) || err != nil {
			t.Fatalf("%v\nhas %d solutions; got %d, %v", system, len(planted), got, err)
		}
	})
}

// drawDegenerate draws a small system from a few shared factors, so that it often
// has multiple solutions, curves of them, or constraints that vanish at some.
func drawDegenerate(t *rapid.T) sas.System {
	ring, _ := poly.NewRing([]string{"x", "y", "z"}[:rapid.SampledFrom([]int{1, 2, 2, 3}).Draw(t, "variables")]...)
	small := polytest.Options{MaxTerms: 4, MaxDegree: 2, MaxBits: 2}
	factor := polytest.NonConstant(ring, small)
	if rapid.Bool().Draw(t, "through one point") {
		factor = polytest.Vanishing(ring, polytest.Point(ring, small).Draw(t, "point"), small)
	}
	var factors []poly.Poly
	system := sas.System{Vars: ring.Vars()}
	for i := range ring.Len() + rapid.SampledFrom([]int{0, 0, 0, 1}).Draw(t, "extra") {
		f := factor.Draw(t, "factor").Add(ring.Var(ring.Vars()[i%ring.Len()]).Pow(rapid.IntRange(1, 2).Draw(t, "power")))
		if rapid.Bool().Draw(t, "plain") {
			f = factor.Draw(t, "factor")
		}
		factors = append(factors, f)
		switch other := rapid.SampledFrom(factors).Draw(t, "other"); {
		case ring.Len() == 3 && i > 0:
		case rapid.Bool().Draw(t, "tangent"):
			f = f.Pow(2).Add(other)
		case rapid.Bool().Draw(t, "product"):
			f = factor.Draw(t, "factor").Mul(other)
		}
		system.Constraints = append(system.Constraints, sas.Eq(f, poly.Poly{}))
	}
	constraints := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) sas.Constraint {
		relate := []func(a, b poly.Poly) sas.Constraint{sas.Ne[poly.Poly], sas.Gt[poly.Poly], sas.Ge[poly.Poly], sas.Le[poly.Poly]}
		return relate[rapid.IntRange(0, 3).Draw(t, "relation")](rapid.OneOf(factor, rapid.SampledFrom(factors)).Draw(t, "side"), poly.Poly{})
	}), 0, 2)
	system.Constraints = append(system.Constraints, constraints.Draw(t, "constraints")...)
	for i := range rapid.SampledFrom([]int{0, 0, 0, 2, 3}).Draw(t, "cells") {
		system.Cells = append(system.Cells, sas.Cell{Name: fmt.Sprint("cell", i), Constraints: constraints.Draw(t, "cell")})
	}
	return system
}

func TestWuGroebnerAndNearSolveAgree(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		system := drawDegenerate(t)
		want, wantErr := byGroebner.Solve(ctx, system)
		if wantErr != nil && !errors.Is(wantErr, sas.ErrPositiveDimensional) {
			t.Fatalf("%v\n%v", system, wantErr)
		}
		got, err := byWu.Solve(ctx, system)
		count, nearErr := sas.NearSolve(ctx, system)
		if !errors.Is(err, wantErr) || !errors.Is(nearErr, wantErr) || len(got.Solutions) != len(want.Solutions) || count != len(want.Solutions) {
			t.Fatalf("%v\nGröbner: %d, %v\nWu: %d, %v\nnearsolve: %d, %v", system, len(want.Solutions), wantErr, len(got.Solutions), err, count, nearErr)
		}
		for _, s := range want.Solutions {
			if !slices.ContainsFunc(got.Solutions, func(u sas.Solution) bool {
				return slices.EqualFunc(s.Box, u.Box, func(a, b sas.Range) bool { return a.Lo.Cmp(b.Hi) <= 0 && b.Lo.Cmp(a.Hi) <= 0 })
			}) {
				t.Fatalf("%v\nWu's route misses %v", system, s.Box)
			}
		}
	})
}

func TestNearSolveEdges(t *testing.T) {
	for text, want := range map[string]int{
		"1 < 2":                                            1,
		"x = y, 1 > 2":                                     0,
		"x^2/x = 0":                                        0,
		"sqrt(x) = x - 2":                                  1,
		"x^3 = x, sqrt(x) >= 0":                            2,
		"x^3 = x, sqrt(1/x) <= 1":                          1,
		"x^2 = 2, x >= sqrt(2)":                            1,
		"x^2 = 2, x > sqrt(2)":                             0,
		"x^2 = 2, (x - 1.414)*y = 1, y > 0":                1, // the initial has a root near √2
		"x^2 = 2, y^2 = x - 1.41421356237309504":           2, // and here the discriminant
		"x^2 = 2, y^2 = x - 1.41421356237309505":           0,
		"x^2 = 2, y^2 = 3, (y - x - 0.3178)*z^2 = 1":       4,
		"x^3 = x\ncell a\nsqrt(x) < 2\ncell b\nx <= 0":     3,
		"cell a\nx^2 = 2\ncell b\nx^4 = 4\ncell c\nx = -3": 3,
	} {
		if got, err := sas.NearSolve(t.Context(), parsed(t, text)); got != want || err != nil {
			t.Errorf("%s: got %d, %v; want %d", text, got, err, want)
		}
	}
	var method *sas.MethodError
	for _, text := range []string{"sin(x) = 0", "x^2 = 10, x > pi", "x = [1, 2]", "sqrt(x^2) = -y, x = y"} {
		if _, err := sas.NearSolve(t.Context(), parsed(t, text)); !errors.As(err, &method) {
			t.Errorf("%s: got %v, want a refusal", text, err)
		}
	}
	probable := sas.Solver{Method: sas.Elimination{Decomposer: triangular.Groebner{Probable: true}}}
	if got, err := probable.NearSolve(t.Context(), parsed(t, "x^2 + y^2 = 3, x*y = 1")); !errors.As(err, &method) {
		t.Errorf("unverified chains gave %d, %v", got, err)
	}
	if _, err := sas.NearSolve(t.Context(), parsed(t, "x > 0")); !errors.Is(err, sas.ErrPositiveDimensional) {
		t.Errorf("a half-line gave %v", err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := sas.NearSolve(ended, parsed(t, "x^2 = 2")); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gave %v", err)
	}
}

func TestNearRootsCrossNoCriticalRoot(t *testing.T) {
	ctx := t.Context()
	ring, _ := poly.NewRing("x")
	x := ring.Var("x")
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfNDistinct(polytest.Rat(polytest.Options{}), 0, 8, (*big.Rat).String).Draw(t, "roots")
		split := rapid.IntRange(0, len(values)).Draw(t, "split")
		roots, fences := values[:split], values[split:]
		slices.SortFunc(roots, (*big.Rat).Cmp)
		complexPair := x.Pow(2).Add(ring.Int(1))
		p, critical := complexPair, []poly.Poly{complexPair, ring.Int(3)}
		for _, r := range roots {
			p = p.Mul(x.Sub(ring.Const(r)).Pow(rapid.IntRange(1, 2).Draw(t, "multiplicity")))
		}
		for i, r := range fences {
			critical[i%2] = critical[i%2].Mul(x.Sub(ring.Const(r)))
		}
		near, err := sas.NearRoots(ctx, p, critical...)
		if err != nil || len(near) != len(roots) || !slices.IsSortedFunc(near, (*big.Rat).Cmp) {
			t.Fatalf("NearRoots = %v, %v", near, err)
		}
		for i, r := range roots {
			if slices.ContainsFunc(fences, func(f *big.Rat) bool { return f.Cmp(r) != f.Cmp(near[i]) }) {
				t.Fatalf("a critical root parts %v from %v", r, near[i])
			}
		}
	})
	var input *sas.InputError
	y, _ := poly.Parse("y")
	for _, q := range []poly.Poly{x.Pow(2), {}, y, x.Pow(-1)} {
		if _, err := sas.NearRoots(ctx, x, q); !errors.As(err, &input) {
			t.Errorf("NearRoots(x, %v) gave %v", q, err)
		}
	}
}

// Xia and Hou's first example: where can a camera be, if it sees each side of a
// given triangle at sixty degrees?
func ExampleNearSolve() {
	system, _ := sas.Parse(`
		x^2 + y^2 - x*y = 1
		y^2 + z^2 - y*z = 2^2
		z^2 + x^2 - z*x = 2.1^2
		x > 0, y > 0, z > 0`)
	fmt.Println(sas.NearSolve(context.Background(), system))
	// Output: 1 <nil>
}

// The cubic q has the same signs at these fractions as at -√2 and √2.
func ExampleNearRoots() {
	p, _ := poly.Parse("x^2 - 2")
	q, _ := poly.Parse("(x + 2)*(x - 1)*(x - 2)")
	fmt.Println(sas.NearRoots(context.Background(), p, q))
	// Output: [0/1 3/2] <nil>
}
