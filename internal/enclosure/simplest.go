package enclosure

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/interval"
)

// Simplest returns the rational of least denominator in [lo, hi], and of those
// the nearest to zero. It returns nil if that denominator has more than maxBits
// bits, or with the error of ctx. The continued fraction of the result is that
// of both ends, up to the term at which they part.
func Simplest(ctx context.Context, lo, hi *big.Rat, maxBits int) (*big.Rat, error) {
	if lo.Sign() <= 0 && hi.Sign() >= 0 {
		return new(big.Rat), nil
	}
	if hi.Sign() < 0 {
		r, err := Simplest(ctx, new(big.Rat).Neg(hi), new(big.Rat).Neg(lo), maxBits)
		if r != nil {
			r.Neg(r)
		}
		return r, err
	}
	// The rest of the fraction lies in [a/b, c/d]; p/q is the latest convergent.
	a, b := new(big.Int).Set(lo.Num()), new(big.Int).Set(lo.Denom())
	c, d := new(big.Int).Set(hi.Num()), new(big.Int).Set(hi.Denom())
	p, q, pBefore, qBefore := big.NewInt(1), big.NewInt(0), big.NewInt(0), big.NewInt(1)
	var term, product big.Int
	for q.BitLen() <= maxBits && ctx.Err() == nil {
		term.QuoRem(a, b, a)
		c.Sub(c, product.Mul(&term, d))
		last := a.Sign() == 0 || c.Cmp(d) >= 0 // an integer lies in the range
		if last && a.Sign() != 0 {
			term.Add(&term, big.NewInt(1))
		}
		p, pBefore = pBefore.Add(pBefore, product.Mul(&term, p)), p
		q, qBefore = qBefore.Add(qBefore, product.Mul(&term, q)), q
		if last && q.BitLen() <= maxBits {
			return new(big.Rat).SetFrac(p, q), nil
		}
		a, b, c, d = d, c, b, a
	}
	return nil, ctx.Err()
}

// SimplestIn is [Simplest] for the float64 interval around x. It proposes an exact
// value, so it returns nil for an x that is empty or unbounded, and once ctx has ended.
func SimplestIn(ctx context.Context, x interval.Big, maxBits int) *big.Rat {
	around := x.Interval()
	if !around.IsBounded() {
		return nil
	}
	r, _ := Simplest(ctx, new(big.Rat).SetFloat64(around.Inf()), new(big.Rat).SetFloat64(around.Sup()), maxBits)
	if r == nil || !x.Contains(r) {
		return nil
	}
	return r
}
