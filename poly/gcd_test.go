package poly_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/poly/polytest"
)

func numberedRing(n int) *poly.Ring {
	vars := make([]string, n)
	for i := range vars {
		vars[i] = fmt.Sprint("x", i)
	}
	ring, _ := poly.NewRing(vars...)
	return ring
}

// denseSample returns a polynomial with every monomial up to a total degree and
// coefficients of two digits.
func denseSample(ring *poly.Ring, degree int, seed uint64) poly.Poly {
	random, base := rand.New(rand.NewPCG(seed, 0)), ring.Int(1)
	for _, name := range ring.Vars() {
		base = base.Add(ring.Var(name))
	}
	return ring.FromTerms(func(yield func([]int, *big.Rat) bool) {
		for e := range base.Pow(degree).Terms() {
			yield(e, big.NewRat(2*random.Int64N(100)-99, 1))
		}
	})
}

// drawIrreducibles draws polynomials that are irreducible, being of the form
// x - f with f free of x or images of those under x -> x*y+1, and no two of
// which are proportional.
func drawIrreducibles(t *rapid.T) (*poly.Ring, []poly.Poly) {
	ring := numberedRing(rapid.IntRange(1, 4).Draw(t, "variables"))
	var factors []poly.Poly
draw:
	for range rapid.IntRange(0, 4).Draw(t, "factors") {
		name := rapid.SampledFrom(ring.Vars()).Draw(t, "linear in")
		f := polytest.Poly(ring, polytest.Options{MaxTerms: 3, MaxDegree: 3}).Draw(t, "f").Coeff(name, 0)
		c := polytest.Poly(ring, polytest.Options{MaxTerms: 2, MaxDegree: 1}).Draw(t, "c").Coeff(name, 0)
		if f = ring.Var(name).Sub(f); !c.IsZero() {
			f = f.Mul(c).Add(ring.Int(1))
		}
		for _, known := range factors {
			if cmp.Equal(f, known, polytest.EqualUpToScale()) {
				continue draw
			}
		}
		factors = append(factors, f)
	}
	return ring, factors
}

func checkNormal(t *rapid.T, what string, got poly.Poly, err error, want poly.Poly) {
	t.Helper()
	if _, lead := want.LeadingTerm(poly.Lex); lead.Sign() < 0 {
		want = want.Neg()
	}
	if diff := cmp.Diff(want.Primitive(), got, polytest.Equal()); err != nil || diff != "" {
		t.Fatalf("%s: %v\n%s", what, err, diff)
	}
}

func TestGCDOfKnownFactors(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		ring, factors := drawIrreducibles(t)
		p, q, want := ring.Const(big.NewRat(-6, 5)), ring.Int(4), ring.Int(1)
		content := want
		for _, f := range factors {
			i, j := rapid.IntRange(0, 2).Draw(t, "in p"), rapid.IntRange(0, 2).Draw(t, "in q")
			p, q, want = p.Mul(f.Pow(i)), q.Mul(f.Pow(j)), want.Mul(f.Pow(min(i, j)))
			if f.Degree("x0") == 0 {
				content = content.Mul(f.Pow(i))
			}
		}
		got, err := poly.GCD(ctx, p, q)
		checkNormal(t, "GCD", got, err, want)
		got, err = poly.ContentIn(ctx, p, "x0")
		checkNormal(t, "ContentIn", got, err, content)
	})
}

func TestSquareFreeOfKnownFactors(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		ring, factors := drawIrreducibles(t)
		p, want := ring.Const(big.NewRat(-6, 5)), ring.Int(1)
		parts := map[int]poly.Poly{1: want, 2: want, 3: want}
		for _, f := range factors {
			m := rapid.IntRange(1, min(3, 7-len(factors)-1)).Draw(t, "multiplicity")
			p, want, parts[m] = p.Mul(f.Pow(m)), want.Mul(f), parts[m].Mul(f)
		}
		got, err := poly.SquareFree(ctx, p)
		checkNormal(t, "SquareFree", got, err, want)
		constant, found, err := poly.SquareFreeFactors(ctx, p)
		product, last := ring.Const(constant), 0
		for _, f := range found {
			checkNormal(t, "SquareFreeFactors", f.Poly, err, parts[f.Multiplicity])
			if f.Multiplicity <= last || f.Poly.IsConstant() {
				t.Fatalf("SquareFreeFactors(%v) = %v", p, found)
			}
			product, last = product.Mul(f.Poly.Pow(f.Multiplicity)), f.Multiplicity
		}
		if !product.Equal(p) {
			t.Fatalf("SquareFreeFactors(%v) multiply to %v: %v", p, product, err)
		}
	})
}

func TestSquareFreeScales(t *testing.T) {
	many, few := numberedRing(30), numberedRing(2)
	x, y := few.Var("x0"), few.Var("x1")
	huge := x.Pow(1 << 27).Mul(y).Sub(few.Int(1))
	for name, c := range map[string][2]poly.Poly{
		"zero":           {few.Int(0), few.Int(0)},
		"constant":       {few.Int(-4), few.Int(1)},
		"many variables": {denseSample(many, 1, 1).Pow(2), denseSample(many, 1, 1)},
		"dense":          {denseSample(numberedRing(3), 6, 1).Pow(2), denseSample(numberedRing(3), 6, 1)},
		"huge exponents": {huge.Pow(2).Mul(y.Pow(1 << 28)), huge.Mul(y)},
		"high degree":    {x.Pow(9001).Add(x).Add(few.Int(1)).Pow(2), x.Pow(9001).Add(x).Add(few.Int(1))},
	} {
		got, err := poly.SquareFree(t.Context(), c[0])
		if diff := cmp.Diff(c[1], got, polytest.EqualUpToScale()); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
}

func TestGCDReportsErrors(t *testing.T) {
	ring := numberedRing(2)
	p := denseSample(ring, 4, 1)
	var variable *poly.VariableError
	if _, err := poly.GCD(t.Context(), p, ring.Var("z")); !errors.As(err, &variable) {
		t.Errorf("a failed polynomial gave %v", err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if got, err := poly.SquareFree(ended, p.Pow(2)); !errors.Is(err, context.Canceled) || got.Err() == nil {
		t.Errorf("an ended context gave %v, %v", got, err)
	}
}

func BenchmarkSquareFree(b *testing.B) {
	for _, c := range [][3]int{{10, 2, 1}, {3, 6, 1}, {1, 1000, 1}, {3, 6, 2}, {2, 20, 2}, {1, 500, 2}, {20, 1, 2}} {
		p := denseSample(numberedRing(c[0]), c[1], 1).Pow(c[2])
		b.Run(fmt.Sprintf("vars=%d/degree=%d/power=%d", c[0], c[1], c[2]), func(b *testing.B) {
			for b.Loop() {
				_, _ = poly.SquareFree(b.Context(), p)
			}
		})
	}
}

func ExampleGCD() {
	ring, _ := poly.NewRing("x", "y")
	x, y := ring.Var("x"), ring.Var("y")
	fmt.Println(poly.GCD(context.Background(), x.Pow(3).Sub(y.Pow(3)), y.Pow(2).Sub(x.Pow(2))))
	// Output: x - y <nil>
}

func ExampleSquareFreeFactors() {
	ring, _ := poly.NewRing("x", "y")
	x, y := ring.Var("x"), ring.Var("y")
	p := x.Add(y).Pow(3).Mul(x.Sub(y)).Mul(ring.Int(-2))
	fmt.Println(poly.SquareFreeFactors(context.Background(), p))
	// Output: -2/1 [{x - y 1} {x + y 3}] <nil>
}
