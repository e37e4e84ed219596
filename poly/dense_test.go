package poly_test

import (
	"errors"
	"fmt"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/poly/polytest"
)

// mulByTerms multiplies by one term at a time, which takes no dense route.
func mulByTerms(p, q poly.Poly) poly.Poly {
	var parts []poly.Poly
	for e, c := range q.Terms() {
		parts = append(parts, p.Mul(q.Ring().FromTerms(func(yield func([]int, *big.Rat) bool) { yield(e, c) })))
	}
	return poly.Sum(parts...)
}

func TestDenseProductsAndQuotients(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		ring := numberedRing(rapid.IntRange(1, 2).Draw(t, "variables"))
		draw := func() poly.Poly {
			dense := denseSample(ring, rapid.IntRange(1, 30/ring.Len()/ring.Len()).Draw(t, "degree")*ring.Len(), rapid.Uint64().Draw(t, "seed"))
			return dense.Mul(polytest.Term(ring, polytest.Options{}).Draw(t, "term")).Add(polytest.Poly(ring, polytest.Options{}).Draw(t, "extra"))
		}
		p, q := draw(), draw()
		product := p.Mul(q)
		if !product.Equal(mulByTerms(p, q)) {
			t.Fatalf("(%v)*(%v) = %v", p, q, product)
		}
		if got, err := poly.Quo(ctx, product, q); !q.IsZero() && (err != nil || !got.Equal(p)) {
			t.Fatalf("(%v)/(%v) = %v, %v", product, q, got, err)
		}
		off := product.Add(polytest.Term(ring, polytest.Options{}).Draw(t, "off"))
		if got, err := poly.Quo(ctx, off, q); q.Len() > 1 && !errors.Is(err, poly.ErrNotDivisible) {
			t.Fatalf("(%v)/(%v) = %v, %v", off, q, got, err)
		}
	})
}

func TestLongDenseProductIsSplit(t *testing.T) {
	ring := numberedRing(1)
	long := ring.Int(3).Pow(20000)
	p, q := denseSample(ring, 250, 1), denseSample(ring, 60, 2)
	if got, want := p.Mul(long).Mul(q.Mul(long)), mulByTerms(p, q).Mul(long.Pow(2)); !got.Equal(want) {
		t.Error("the product is wrong")
	}
}

func BenchmarkMulDense(b *testing.B) {
	for _, c := range [][3]int{{1, 12, 1}, {1, 30, 1}, {1, 30, 600}, {1, 500, 600}, {2, 8, 1}, {2, 30, 100}, {3, 6, 1}, {3, 12, 1}} {
		ring := numberedRing(c[0])
		p := denseSample(ring, c[1], 1).Mul(ring.Int(3).Pow(c[2]))
		b.Run(fmt.Sprintf("vars=%d/degree=%d/digits=%d", c[0], c[1], c[2]/2), func(b *testing.B) {
			for b.Loop() {
				p.Mul(p)
			}
		})
	}
}
