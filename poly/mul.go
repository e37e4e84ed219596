package poly

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/internal/monomial"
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

// pollEvery is how many products of words may pass between two looks at a
// context.
const pollEvery = 1 << 16

// A poller looks at a context after each stretch of work.
type poller struct{ spent int }

// product accounts for the product of x and y.
func (w *poller) product(ctx context.Context, x, y *big.Int) error {
	if w.spent += 8 + min(len(x.Bits()), 256)*min(len(y.Bits()), 256); w.spent < pollEvery {
		return nil
	}
	w.spent = 0
	return ctx.Err()
}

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
	if d := p.totalDegree() + q.totalDegree(); d > MaxExponent {
		return p.ring.failed(&ExponentError{Exponent: d})
	}
	if len(q.coef) == 1 {
		return p.mulTerm(q.exps, q.coef[0], q.den)
	}
	if product, ok := mulPacked(ctx, p, q); ok {
		return product
	}
	var (
		t       = newTable(p.ring, len(p.coef)+len(q.coef))
		hashes  = p.termHashes()
		product big.Int
		w       poller
	)
	for j, b := range q.coef {
		e := q.exp(j)
		hash := hashOf(e)
		for i, a := range p.coef {
			if err := w.product(ctx, a, b); err != nil {
				return p.ring.failed(err)
			}
			k := t.at(p.exp(i), e, hashes[i]+hash)
			t.coef[k].Add(t.coef[k], product.Mul(a, b))
		}
	}
	return p.ring.collect(t.exps, t.coef, times(p.den, q.den))
}

// mulTerm returns p times one term that is not zero.
func (p Poly) mulTerm(e []uint32, num, den *big.Int) Poly {
	if monomial.Degree(e) > 0 {
		exps := make([]uint32, len(p.exps))
		for i := 0; i < len(exps); i += len(e) {
			for j, k := range e {
				exps[i+j] = p.exps[i+j] + k
			}
		}
		p.exps = exps
	}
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
