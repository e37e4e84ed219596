package sas

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/poly"
)

// simpleFraction returns a rational in x that is simple enough to be no
// accident, or nil. It only proposes, so it may use floating point.
func simpleFraction(x interval.Big) *big.Rat {
	const maxDenominator, maxExponent = 1 << 20, 1 << 16
	switch {
	case x.ContainsZero():
		return new(big.Rat)
	case x.IsPoint() && max(exponent(x.Mag()), -exponent(x.Mag())) < maxExponent:
		r, _ := x.Inf().Rat(nil)
		return r
	}
	approx := x.Interval()
	mid, tolerance := math.Abs(approx.Mid()), 2*approx.Wid()+approx.Mag()*0x1p-51
	p0, q0, p1, q1 := 0.0, 1.0, 1.0, 0.0
	for rest := mid; rest < 0x1p40; rest = 1 / (rest - math.Floor(rest)) {
		whole := math.Floor(rest)
		p0, q0, p1, q1 = p1, q1, whole*p1+p0, whole*q1+q0
		if q1 > maxDenominator || q1*q1*tolerance > 0x1p-8 || p1 > 0x1p50 {
			break
		}
		if math.Abs(mid-p1/q1) <= tolerance {
			r := big.NewRat(int64(math.Copysign(p1, approx.Mid())), int64(q1))
			if x.Contains(r) {
				return r
			}
			break
		}
	}
	return nil
}

// rationalZero takes a box around a zero of the equations, and returns a zero in
// it that has simple fractions for coordinates, or nil.
func rationalZero(ring *poly.Ring, equations []poly.Poly, box interval.BigBox) []*big.Rat {
	coords := make([]*big.Rat, len(box))
	for i, side := range box {
		if coords[i] = simpleFraction(side); coords[i] == nil {
			return nil
		}
	}
	if !slices.ContainsFunc(box, func(x interval.Big) bool { return !x.IsPoint() }) {
		return coords // the box is around a zero
	}
	for _, f := range equations {
		if value, err := ring.Import(f).At(coords...); err != nil || value.Sign() != 0 {
			return nil
		}
	}
	return coords
}

// rational returns the point's coordinates if all are simple fractions, or nil.
// A zero of the equations in the point's box is the point: it holds no other.
func (pt point) rational(ctx context.Context, box interval.BigBox) []*big.Rat {
	p, projected := pt.root.(projection)
	root, searched := pt.root.(closedForm)
	switch {
	case searched:
		return confirmed(ctx, root, box, rationalZero(pt.piece.unknowns, pt.piece.equations, box))
	case !projected:
		return rationalZero(pt.piece.unknowns, pt.piece.equations, box)
	case rationalZero(nil, nil, box) == nil:
		return nil
	}
	return p.rational(ctx)
}

// simplest returns the rational of least denominator in [lo, hi] by continued
// fractions, or nil if that has more than maxBits bits.
func simplest(ctx context.Context, lo, hi *big.Rat, maxBits int) (*big.Rat, error) {
	if lo.Sign() <= 0 && hi.Sign() >= 0 {
		return new(big.Rat), nil
	}
	if hi.Sign() < 0 {
		r, err := simplest(ctx, new(big.Rat).Neg(hi), new(big.Rat).Neg(lo), maxBits)
		if r != nil {
			r.Neg(r)
		}
		return r, err
	}
	a, b := new(big.Int).Set(lo.Num()), new(big.Int).Set(lo.Denom()) // lo = a/b
	c, d := new(big.Int).Set(hi.Num()), new(big.Int).Set(hi.Denom()) // hi = c/d
	p0, q0, p1, q1 := big.NewInt(0), big.NewInt(1), big.NewInt(1), big.NewInt(0)
	var whole, product big.Int
	for q1.BitLen() <= maxBits && ctx.Err() == nil {
		whole.QuoRem(a, b, a)
		c.Sub(c, product.Mul(&whole, d))
		last := a.Sign() == 0 || c.Cmp(d) >= 0 // an integer lies in the range
		if last && a.Sign() != 0 {
			whole.Add(&whole, big.NewInt(1))
		}
		p0, p1 = p1, p0.Add(p0, product.Mul(&whole, p1))
		q0, q1 = q1, q0.Add(q0, product.Mul(&whole, q1))
		if last && q1.BitLen() <= maxBits {
			return new(big.Rat).SetFrac(p1, q1), nil
		}
		a, b, c, d = d, c, b, a
	}
	return nil, ctx.Err()
}

// equals reports whether the point has the value r in an unknown.
func (pt point) equals(ctx context.Context, name string, r *big.Rat) (bool, error) {
	ring := pt.piece.unknowns
	sign, err := pt.sign(ctx, ring.Var(name).Sub(ring.Const(r)))
	return err == nil && sign == 0, err
}

// coordinate returns the i-th coordinate if it is rational, and nil if not.
//
// The height of a rational coordinate is at most that of the point, so its
// denominator has at most Height bits. Two such fractions are 2^-(2 Height) apart
// at least, so a side narrower than that holds one at most, as its simplest.
func (pt point) coordinate(ctx context.Context, i int) (*big.Rat, error) {
	bound, bounded := pt.bound(ctx, nil)
	if bounded = bounded && bound.Height < maxGap; !bounded {
		bound.Height = blindPrec / 2
	}
	maxBits := int(bound.Height) + 1
	for prec := uint(2 * firstPrec); ; prec *= 4 {
		box, stuck, err := pt.enclose(ctx, prec)
		if err != nil {
			return nil, err
		}
		side, err := rangeOf(box[i])
		if err != nil {
			return nil, err
		}
		if box[i].IsPoint() {
			return side.Lo, nil
		}
		r, err := simplest(ctx, side.Lo, side.Hi, maxBits)
		if err != nil || r == nil && bounded {
			return nil, err
		}
		narrowness := -exponent(box[i].Wid())
		last := stuck || narrowness > 2*maxBits
		if r != nil && (last || 2*r.Denom().BitLen()+guardBits < narrowness) {
			if equal, err := pt.equals(ctx, pt.piece.unknowns.Vars()[i], r); equal || err != nil {
				return ifNoError(r, err)
			}
		}
		switch {
		case last && bounded && !stuck:
			return nil, nil
		case last:
			return nil, ErrUndecidedSign
		}
	}
}

func ifNoError[T any](value *T, err error) (*T, error) {
	if err != nil {
		return nil, err
	}
	return value, nil
}
