package poly

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/internal/bigmul"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zpoly"
)

// A packing numbers the monomials up to given degrees in lexicographic order, as
// the digits of a mixed radix. Inside those degrees the number of a product is
// the sum of its factors' numbers (Kronecker's substitution).
type packing struct {
	degrees []int
	size    int
}

// newPacking returns false if there would be more than limit monomials.
func newPacking(degrees []int, limit float64) (packing, bool) {
	const maxSize = 1 << 26
	size := 1.0
	for _, d := range degrees {
		if size *= float64(d) + 1; size > min(limit, maxSize) {
			return packing{}, false
		}
	}
	return packing{degrees, int(size)}, true
}

func (k packing) number(e []uint32) int {
	n := 0
	for j, d := range k.degrees {
		n = n*(d+1) + int(e[j])
	}
	return n
}

func (k packing) monomial(e []uint32, n int) []uint32 {
	for j := len(e) - 1; j >= 0; j-- {
		e[j], n = uint32(n%(k.degrees[j]+1)), n/(k.degrees[j]+1)
	}
	return e
}

// pack returns the numerator of p in one variable, and the power of that
// variable which it has divided out.
func (k packing) pack(p Poly) (zpoly.Poly, int) {
	low := k.number(p.exp(len(p.coef) - 1))
	z, zero := make(zpoly.Poly, k.number(p.exp(0))-low+1), new(big.Int)
	for i := range z {
		z[i] = zero
	}
	for i, c := range p.coef {
		z[k.number(p.exp(i))-low] = c
	}
	return z, low
}

// mulPacked returns p*q from one product of long integers, or false if that
// promises no gain. BenchmarkMulDense measures the costs, in nanoseconds.
func mulPacked(ctx context.Context, p, q Poly) (Poly, bool) {
	const (
		minTerms, perPair, perSlot, perBit = 12, 40, 100, 2
		maxBitsAtOnce                      = 1 << 24 // keeps one product within tens of milliseconds
	)
	if min(len(p.coef), len(q.coef)) < minTerms {
		return p, false
	}
	bitsP, bitsQ := float64(maxBits(p.coef)+64), float64(maxBits(q.coef)+64)
	byPairs := float64(len(p.coef)) * float64(len(q.coef)) * (perPair + bitsP*bitsQ/(64*64))
	degrees := p.Degrees()
	for j, d := range q.Degrees() {
		degrees[j] += d
	}
	k, ok := newPacking(degrees, byPairs/(perSlot+perBit*(bitsP+bitsQ)))
	if !ok {
		return p, false
	}
	if err := ctx.Err(); err != nil {
		return p.ring.failed(err), true
	}
	span := func(p Poly) int { return k.number(p.exp(0)) - k.number(p.exp(len(p.coef)-1)) }
	if float64(span(p)+span(q))*(bitsP+bitsQ) > maxBitsAtOnce {
		if span(p) < span(q) {
			p, q = q, p
		}
		half := len(p.coef) / 2
		return mul(ctx, p.terms(0, half), q).Add(mul(ctx, p.terms(half, len(p.coef)), q)), true
	}
	a, lowA := k.pack(p)
	b, lowB := k.pack(q)
	product, e := Poly{ring: p.ring, den: times(p.den, q.den)}, make([]uint32, len(degrees))
	for i, z := 0, a.Mul(b); i < len(z); i++ {
		if n := len(z) - 1 - i; z[n].Sign() != 0 {
			product.push(k.monomial(e, n+lowA+lowB), z[n])
		}
	}
	return product.lowestTerms(), true
}

// terms returns the sum of the terms of p from one position up to another.
func (p Poly) terms(from, to int) Poly {
	n := p.ring.Len()
	p.exps, p.coef = p.exps[from*n:to*n:to*n], p.coef[from:to:to]
	return p.lowestTerms()
}

// quoPacked is Quo on an array with a place for every monomial. It returns false
// if p is too sparse for that. Neither p nor q is zero or has an error.
func quoPacked(ctx context.Context, p, q Poly) (_ Poly, done bool, _ error) {
	const placesPerTerm, bytesPerPlace = 16, 32
	k, ok := newPacking(p.Degrees(), placesPerTerm*float64(len(p.coef)))
	if !ok {
		return p, false, nil
	}
	room := q.Degrees() // for the quotient's exponents
	for j, d := range k.degrees {
		if room[j] = d - room[j]; room[j] < 0 {
			return p, true, ErrNotDivisible
		}
	}
	if err := work.Reserve(ctx, bytesPerPlace*int64(k.size)); err != nil {
		return p, true, err
	}
	rest := make([]big.Int, k.size)
	for i, c := range p.coef {
		rest[k.number(p.exp(i))].Set(c)
	}
	content := q.Content()
	q = q.Primitive() // so the quotient has integer coefficients, by Gauss's lemma
	below := make([]int, len(q.coef))
	for i := range below {
		below[i] = k.number(q.exp(0)) - k.number(q.exp(i))
	}
	var (
		quotient = Poly{ring: p.ring, den: p.den}
		e        = make([]uint32, len(room))
		t        big.Int
		w        poller
	)
	for n := k.size - 1; n >= 0; n-- {
		if rest[n].Sign() == 0 {
			continue
		}
		for j, d := range k.monomial(e, n) {
			if e[j] -= q.exps[j]; d < q.exps[j] || int(e[j]) > room[j] {
				return p, true, ErrNotDivisible
			}
		}
		c, _ := new(big.Int).QuoRem(&rest[n], q.coef[0], &t)
		if t.Sign() != 0 {
			return p, true, ErrNotDivisible
		}
		quotient.push(e, c)
		for i, b := range q.coef {
			if err := w.product(ctx, c, b); err != nil {
				return p, true, err
			}
			subProduct(&rest[n-below[i]], c, b, &t)
		}
	}
	return quotient.lowestTerms().Scale(content.Inv(content)), true, nil
}

// subProduct subtracts x*y from z, with t for scratch.
func subProduct(z, x, y, t *big.Int) {
	if z.BitLen() < 63 && x.BitLen()+y.BitLen() < 63 {
		z.SetInt64(z.Int64() - x.Int64()*y.Int64())
	} else {
		z.Sub(z, bigmul.Mul(t, x, y))
	}
}
