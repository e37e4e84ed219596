package poly

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/bigmul"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zpoly"
)

// A packing numbers the monomials up to given degrees in lexicographic order, as
// the digits of a mixed radix. Inside those degrees the number of a product is
// the sum of its factors' numbers (Kronecker's substitution).
type packing struct {
	degrees []int
	weights []int // the number of each variable
	used    []int // the variables of positive degree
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
	k := packing{degrees: degrees, weights: make([]int, len(degrees)), size: int(size)}
	weight := k.size
	for j, d := range degrees {
		if d > 0 {
			weight /= d + 1
			k.weights[j], k.used = weight, append(k.used, j)
		}
	}
	return k, true
}

func (k packing) number(m monomial) int {
	n := 0
	for _, w := range m {
		n += k.weights[w.variable()] * int(w.exponent())
	}
	return n
}

// monomial appends to m the monomial with a number.
func (k packing) monomial(m monomial, n int) monomial {
	for _, j := range k.used {
		m, n = m.appendPower(j, uint32(n/k.weights[j])), n%k.weights[j]
	}
	return m
}

// pack returns the numerator of p in one variable, and the power of that
// variable which it has divided out.
func (k packing) pack(p Poly) (zpoly.Poly, int) {
	low := k.number(p.monos[len(p.coef)-1])
	z, zero := make(zpoly.Poly, k.number(p.monos[0])-low+1), new(big.Int)
	for i := range z {
		z[i] = zero
	}
	for i, c := range p.coef {
		z[k.number(p.monos[i])-low] = c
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
	span := func(p Poly) int { return k.number(p.monos[0]) - k.number(p.monos[len(p.coef)-1]) }
	const packedBytes = 8 // for each byte of a packed product, in the transforms
	bits := float64(span(p)+span(q)) * (bitsP + bitsQ)
	if err := work.Reserve(ctx, int64(min(bits+packedBytes*min(bits, maxBitsAtOnce), 1<<62)/8)); err != nil {
		return p.ring.failed(err), true
	}
	if bits > maxBitsAtOnce {
		if span(p) < span(q) {
			p, q = q, p
		}
		half := len(p.coef) / 2
		high := mul(ctx, p.terms(0, half), q)
		if high.err != nil {
			return high, true
		}
		return high.Add(mul(ctx, p.terms(half, len(p.coef)), q)), true
	}
	if err := work.Spend(ctx, int64(float64(span(p)+span(q))*(perSlot+perBit*(bitsP+bitsQ)))); err != nil {
		return p.ring.failed(err), true
	}
	a, lowA := k.pack(p)
	b, lowB := k.pack(q)
	product := Poly{ring: p.ring, den: times(p.den, q.den)}
	var store arena
	for i, z := 0, a.Mul(b); i < len(z); i++ {
		if n := len(z) - 1 - i; z[n].Sign() != 0 {
			product.push(k.monomial(store.room(len(k.used)), n+lowA+lowB), z[n])
		}
	}
	return product.lowestTerms(), true
}

// terms returns the sum of the terms of p from one position up to another.
func (p Poly) terms(from, to int) Poly {
	p.monos, p.coef = p.monos[from:to:to], p.coef[from:to:to]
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
		rest[k.number(p.monos[i])].Set(c)
	}
	content := q.Content()
	q = q.Primitive() // so the quotient has integer coefficients, by Gauss's lemma
	below := make([]int, len(q.coef))
	for i := range below {
		below[i] = k.number(q.monos[0]) - k.number(q.monos[i])
	}
	var (
		quotient = Poly{ring: p.ring, den: p.den}
		store    arena
		top      monomial
		t        big.Int
		meter    = work.NewMeter(ctx)
	)
	defer func() { settle(ctx, meter.Owed()+p.passCost()+q.passCost()+10*int64(k.size)) }()
	for n := k.size - 1; n >= 0; n-- {
		if rest[n].Sign() == 0 {
			continue
		}
		top = k.monomial(top[:0], n)
		if !q.monos[0].divides(top) {
			return p, true, ErrNotDivisible
		}
		m := store.quotient(top, q.monos[0])
		if slices.ContainsFunc(m, func(w varPower) bool { return int(w.exponent()) > room[w.variable()] }) {
			return p, true, ErrNotDivisible
		}
		c, _ := new(big.Int).QuoRem(&rest[n], q.coef[0], &t)
		if t.Sign() != 0 {
			return p, true, ErrNotDivisible
		}
		quotient.push(m, c)
		for i, b := range q.coef {
			if err := meter.Spend(productCost(c, b)); err != nil {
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
