package poly

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/internal/work"
)

// Mul returns p*q. [Product] does the same under a context.
func (p Poly) Mul(q Poly) Poly { return mul(context.Background(), p, q) }

// Pow returns p^n, for n >= 0. [Power] does the same under a context.
func (p Poly) Pow(n int) Poly { return pow(context.Background(), p, n) }

// Product returns the product of the polynomials.
func Product(ctx context.Context, ps ...Poly) (Poly, error) {
	var product Poly
	switch len(ps) {
	case 0:
		product = product.ring.Int(1)
	case 1:
		product = ps[0]
	default:
		product = ps[0]
		for _, p := range ps[1:] {
			product = mul(ctx, product, p)
		}
	}
	return product, product.err
}

// Power returns p^n, for n >= 0.
func Power(ctx context.Context, p Poly, n int) (Poly, error) {
	p = pow(ctx, p, n)
	return p, p.err
}

// termBytes is about the memory of a short term, without the digits of its coefficient.
const termBytes = 80

// mul returns p*q. The end of ctx becomes the result's error.
func mul(ctx context.Context, p, q Poly) Poly {
	p, q = align(p, q)
	if err := firstErr(p, q); err != nil {
		return p.ring.failed(err)
	}
	if len(p.coef) < len(q.coef) {
		p, q = q, p
	}
	if len(q.coef) == 0 {
		return q
	}
	degree := p.totalDegree() + q.totalDegree()
	if degree > MaxExponent {
		return p.ring.failed(&ExponentError{Exponent: degree})
	}
	if len(q.coef) == 1 {
		settle(ctx, p.passCost()+int64(len(p.coef))*productCost(p.coef[0], q.coef[0]))
		return p.mulTerm(q.monos[0], q.coef[0], q.den)
	}
	if product, ok := mulPacked(ctx, p, q); ok {
		return product
	}
	var (
		t       = newTable(p.ring, len(p.coef)+len(q.coef), degree)
		hashes  = t.termHashes(p)
		product big.Int
		meter   = work.NewMeter(ctx)
	)
	bytesEach := termBytes + int64(p.coef[len(p.coef)/2].BitLen()+q.coef[len(q.coef)/2].BitLen())/8
	for j, b := range q.coef {
		if err := work.Reserve(ctx, 2*bytesEach*int64(len(t.coef))); err != nil { // the table, and its copy in order
			return p.ring.failed(err)
		}
		hash := t.hash(q.monos[j])
		for i, a := range p.coef {
			if err := meter.Spend(productCost(a, b)); err != nil {
				return p.ring.failed(err)
			}
			k := t.at(p.monos[i], q.monos[j], hashes[i]+hash)
			t.coef[k].Add(t.coef[k], product.Mul(a, b))
		}
	}
	settle(ctx, meter.Owed()+callCost+3*termCost*int64(len(t.coef)))
	return p.ring.collect(t.monos, t.coef, times(p.den, q.den))
}

// mulTerm returns p times one term that is not zero.
func (p Poly) mulTerm(m monomial, num, den *big.Int) Poly {
	p = p.timesMonomial(m)
	p.coef, p.den = scaleInts(p.coef, num), times(p.den, den)
	return p.lowestTerms()
}

func pow(ctx context.Context, p Poly, n int) Poly {
	switch d := p.totalDegree(); {
	case p.err != nil:
		return p
	case n < 0 || n > MaxExponent:
		return p.ring.failed(&ExponentError{Exponent: int64(n)})
	case d*int64(n) > MaxExponent:
		return p.ring.failed(&ExponentError{Exponent: d * int64(n)})
	case n == 0:
		return p.ring.Int(1)
	}
	if len(p.coef) > 0 { // the power has the power of the leading term
		bits := p.coef[0].BitLen() - 1
		if p.den != nil {
			bits += p.den.BitLen() - 1
		}
		if err := work.Reserve(ctx, int64(bits)*int64(n)/8); err != nil {
			return p.ring.failed(err)
		}
	}
	return power(p, n, func(a, b Poly) Poly { return mul(ctx, a, b) })
}

// power returns x^n, for n >= 1, by repeated squaring.
func power[T any](x T, n int, mul func(a, b T) T) T {
	if n == 1 {
		return x
	}
	half := power(x, n/2, mul)
	if n%2 == 0 {
		return mul(half, half)
	}
	return mul(mul(half, half), x)
}
