package zpoly

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/modp"
)

// drawPoly returns a non-zero polynomial whose coefficients favour word edges.
func drawPoly(t *rapid.T, maxDegree int) Poly {
	p := New(rapid.IntRange(0, maxDegree).Draw(t, "degree") + 1)
	for _, c := range p {
		c.Lsh(big.NewInt(rapid.Int64().Draw(t, "mantissa")), rapid.SampledFrom([]uint{0, 0, 1, 63, 64, 128}).Draw(t, "shift"))
		c.Add(c, big.NewInt(rapid.Int64Range(-1, 1).Draw(t, "offset")))
	}
	if p.Lead().Sign() == 0 {
		p.Lead().SetInt64(-1)
	}
	return p
}

func value(p Poly, x *big.Int) *big.Int {
	v := new(big.Int)
	for i := p.Degree(); i >= 0; i-- {
		v.Add(v.Mul(v, x), p[i])
	}
	return v
}

func TestProductsAgreeWithValues(t *testing.T) {
	x := new(big.Int).Lsh(big.NewInt(3), 500)
	rapid.Check(t, func(t *rapid.T) {
		p, q := drawPoly(t, 30), drawPoly(t, 30)
		want := new(big.Int).Mul(value(p, x), value(q, x))
		for _, r := range []Poly{p.Mul(q), p.mulKronecker(q), p.mulSchoolbook(q)} {
			if value(r, x).Cmp(want) != 0 {
				t.Fatalf("%v * %v = %v", p, q, r)
			}
		}
		if got := p.Add(q).Sub(q); !got.Equal(p) {
			t.Fatalf("p + q - q = %v, want %v", got, p)
		}
	})
}

func TestDivide(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		p, q := drawPoly(rt, 8), drawPoly(rt, 8)
		if got, ok, err := p.Mul(q).Divide(t.Context(), q); err != nil || !ok || !got.Equal(p) {
			rt.Fatalf("p*q/q = %v, %v, %v, want %v", got, ok, err, p)
		}
		if _, ok, _ := p.Mul(q).Add(FromInt64s(1)).Divide(t.Context(), q); ok && q.Degree() > 0 {
			rt.Fatal("q divides p*q + 1")
		}
	})
}

func TestGCDFindsPlantedFactor(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		g, a := drawPoly(rt, 6), drawPoly(rt, 6)
		b := a.Mul(drawPoly(rt, 3)).Add(FromInt64s(1)) // coprime to a
		got, err := GCD(t.Context(), g.Mul(a), g.Mul(b))
		if len(b) > 0 && (err != nil || !got.Equal(g.Primitive())) {
			rt.Fatalf("GCD = %v, %v, want %v", got, err, g.Primitive())
		}
	})
}

func TestSquareFree(t *testing.T) {
	a, b := FromInt64s(-2, 0, 3), FromInt64s(1<<40, -7)
	p := a.Mul(a).Mul(a).Mul(b).Mul(b)
	if got, err := p.SquareFree(t.Context()); err != nil || !got.Equal(a.Mul(b).Primitive()) {
		t.Errorf("SquareFree = %v, %v", got, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.SquareFree(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("SquareFree after cancel: %v", err)
	}
}

func TestSquareFreeOfHighDegree(t *testing.T) {
	p := New(1500)
	for i, c := range p {
		c.SetInt64(int64(i*i%1009 + 1))
	}
	if got, err := p.Mul(FromInt64s(-2, 0, 1)).Mul(FromInt64s(-2, 0, 1)).SquareFree(t.Context()); err != nil || !got.Equal(p.Mul(FromInt64s(-2, 0, 1))) {
		t.Errorf("SquareFree has degree %d, want 1501: %v", got.Degree(), err)
	}
}

func BenchmarkMul(b *testing.B) {
	for _, n := range []int{6, 12, 24} {
		p := New(n)
		for i, c := range p {
			c.Lsh(big.NewInt(int64(2*i-7)), 100)
		}
		for name, mul := range map[string]func(p, q Poly) Poly{"schoolbook": Poly.mulSchoolbook, "kronecker": Poly.mulKronecker} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				for b.Loop() {
					mul(p, p)
				}
			})
		}
	}
}

// Modulo P, x + P is x and a factor too many is common. Modulo Q a leading term is lost.
func TestGCDOutlastsUnluckyPrimes(t *testing.T) {
	const p, q, lucky = 2147483647, 2147483629, 1073741827
	want := FromInt64s(1<<40+1, q)
	a, b := want.Mul(FromInt64s(p, 1)), want.Mul(FromInt64s(0, 1))
	for _, primes := range [][]uint32{{p, q}, {q, lucky, p}} {
		if got, err := GCD(modp.WithPrimes(t.Context(), primes...), a, b); err != nil || !got.Equal(want) {
			t.Errorf("starting from %v: %v, %v", primes, got, err)
		}
	}
}
