package poly_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/poly/polytest"
)

func ExampleRing_FromSparseTerms() {
	ring, _ := poly.NewRing("x", "y", "z")
	p := ring.FromSparseTerms(func(yield func([]poly.VarPower, *big.Rat) bool) {
		_ = yield([]poly.VarPower{{Var: 2, Exp: 3}, {Var: 0, Exp: 1}}, big.NewRat(1, 2)) && yield(nil, big.NewRat(-1, 1))
	})
	fmt.Println(p)
	for powers, c := range p.SparseTerms() {
		fmt.Println(powers, c.RatString())
	}
	// Output:
	// 1/2*x*z^3 - 1
	// [{0 1} {2 3}] 1/2
	// [] -1
}

func TestSparseTermsOutOfRange(t *testing.T) {
	build := func(powers ...poly.VarPower) error {
		return numberedRing(2).FromSparseTerms(func(yield func([]poly.VarPower, *big.Rat) bool) { yield(powers, big.NewRat(1, 1)) }).Err()
	}
	top := poly.VarPower{Var: 1, Exp: poly.MaxExponent}
	for _, err := range []error{build(poly.VarPower{Exp: -1}), build(top, top), build(top, top, top, top, poly.VarPower{Var: 1, Exp: 5})} {
		if _, ok := errors.AsType[*poly.ExponentError](err); !ok {
			t.Errorf("got %v for an exponent out of range", err)
		}
	}
	if _, ok := errors.AsType[*poly.VariableError](build(poly.VarPower{Var: 2, Exp: 1})); !ok {
		t.Error("a variable outside the ring was accepted")
	}
}

// TestLargeRingsChangeNothing spreads a few variables over a large ring, which takes
// other routes, and compares the results.
func TestLargeRingsChangeNothing(t *testing.T) {
	ctx, large := t.Context(), numberedRing(100)
	names := large.Vars()
	small, _ := poly.NewRing(names[3], names[40], names[99])
	compute := func(p, q poly.Poly) string {
		product := p.Mul(q)
		gcd, _ := poly.GCD(ctx, product, q.Mul(q))
		squareFree, _ := poly.SquareFree(ctx, product.Mul(q))
		resultant, _ := poly.Resultant(ctx, p, q, names[40])
		quotients, remainder, _ := poly.Divide(ctx, product.Add(p), []poly.Poly{q}, poly.Grevlex)
		_, factors, _ := poly.IrreducibleFactors(ctx, product)
		return fmt.Sprint(product, gcd, squareFree, resultant, quotients, remainder, factors,
			p.Substitute(names[40], q), product.Vars(), p.Ring().FromSparseTerms(p.SparseTerms()))
	}
	rapid.Check(t, func(t *rapid.T) {
		draw := polytest.NonZero(small, polytest.Options{MaxDegree: 3})
		p, q := draw.Draw(t, "p"), draw.Draw(t, "q")
		if got, want := compute(large.Import(p), large.Import(q)), compute(p, q); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	})
}

func TestMemoryFollowsTheTerms(t *testing.T) {
	const n = 3000
	ring := numberedRing(n)
	names := ring.Vars()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	var terms []poly.Poly
	for j, name := range names {
		terms = append(terms, ring.Var(name).Pow(2).Mul(ring.Var(names[(j+1)%n])))
	}
	p := poly.Sum(terms...).Substitute(names[0], ring.Int(2))
	s, err := poly.SquareFree(t.Context(), p)
	if err != nil || !s.Equal(p) || len(p.Vars()) != n-1 {
		t.Fatalf("got %d terms and %v", s.Len(), err)
	}
	runtime.ReadMemStats(&after)
	if bytes := after.TotalAlloc - before.TotalAlloc; bytes > n*n { // a byte for each exponent
		t.Errorf("allocated %d bytes", bytes)
	}
}

// longJobs returns computations of some milliseconds each.
func longJobs() map[string]func(context.Context) error {
	dense := func(n, degree int, seed uint64) poly.Poly { return denseSample(numberedRing(n), degree, seed) }
	a, b, c := dense(3, 7, 1), dense(3, 7, 2), dense(6, 4, 3)
	ab, aa, cc, name := a.Mul(b), a.Mul(a), c.Mul(c), a.Ring().Vars()[0]
	u, v := dense(1, 5000, 1), dense(1, 5000, 2)
	errorOf := func(_ poly.Poly, err error) error { return err }
	return map[string]func(context.Context) error{
		"dense product":  func(ctx context.Context) error { return errorOf(poly.Product(ctx, ab, aa)) },
		"sparse product": func(ctx context.Context) error { return errorOf(poly.Product(ctx, c, c)) },
		"dense quotient": func(ctx context.Context) error { return errorOf(poly.Quo(ctx, ab, a)) },
		"quotient":       func(ctx context.Context) error { return errorOf(poly.Quo(ctx, cc, c)) },
		"remainder":      func(ctx context.Context) error { return errorOf(poly.PseudoRemainder(ctx, ab.Add(b), a, name)) },
		"gcd":            func(ctx context.Context) error { return errorOf(poly.GCD(ctx, ab, aa)) },
		"univariate gcd": func(ctx context.Context) error { return errorOf(poly.GCD(ctx, u, v)) },
		"resultant":      func(ctx context.Context) error { return errorOf(poly.Resultant(ctx, a, b, name)) },
		"factors": func(ctx context.Context) error {
			_, _, err := poly.IrreducibleFactors(ctx, ab)
			return err
		},
	}
}

func TestLongWorkIsPaidFor(t *testing.T) {
	for name, job := range longJobs() {
		ctx, stop := work.WithBudget(t.Context(), 10_000)
		if err := job(ctx); err == nil {
			t.Errorf("%s finished within the budget", name)
		}
		stop()
	}
}

// BenchmarkSpend reports, beside each job's time, the least budget that it fits,
// to within a quarter.
func BenchmarkSpend(b *testing.B) {
	for name, job := range longJobs() {
		b.Run(name, func(b *testing.B) {
			budget := int64(100_000)
			for fits := false; !fits; budget += budget / 4 {
				ctx, stop := work.WithBudget(b.Context(), budget)
				fits = job(ctx) == nil && ctx.Err() == nil
				stop()
			}
			for b.Loop() {
				_ = job(b.Context())
			}
			b.ReportMetric(float64(budget), "units/op")
		})
	}
}
