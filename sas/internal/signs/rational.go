package signs

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/ranges"
)

// simpleFraction returns a rational in x that is simple enough to be no
// accident, or nil. It only proposes, and is asked about every side of every box,
// so it runs in floating point where enclosure.Simplest would allocate.
func simpleFraction(x interval.Big) *big.Rat {
	const maxDenominator, maxExponent = 1 << 20, 1 << 16
	switch {
	case x.ContainsZero():
		return new(big.Rat)
	case x.IsPoint() && max(enclosure.Exponent(x), -enclosure.Exponent(x)) < maxExponent:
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

// RationalZero takes a box around a zero of the equations, and returns a zero in
// it that has simple fractions for coordinates, or nil.
func RationalZero(ring *poly.Ring, equations []poly.Poly, box interval.BigBox) []*big.Rat {
	coords := make([]*big.Rat, len(box))
	for i, side := range box {
		if coords[i] = simpleFraction(side); coords[i] == nil {
			return nil
		}
	}
	if isPoint(box) {
		return coords // the box is around a zero
	}
	for _, f := range equations {
		if value, err := ring.Import(f).At(coords...); err != nil || value.Sign() != 0 {
			return nil
		}
	}
	return coords
}

// Rational returns the point's coordinates if it proves them simple fractions, or nil.
func (pt Point) Rational(ctx context.Context) []*big.Rat {
	box, _, err := pt.Enclose(ctx, 2*pieces.FirstPrec)
	if err != nil {
		return nil
	}
	return pt.rational(ctx, box)
}

// unknown returns the i-th unknown as a polynomial.
func (pt Point) unknown(i int) poly.Poly { return pt.Piece.Unknowns.Var(pt.Piece.Unknowns.Name(i)) }

// rational returns the point's coordinates if all are simple fractions, or nil.
// The box is one of the point's.
func (pt Point) rational(ctx context.Context, box interval.BigBox) []*big.Rat {
	if root, ok := pt.Root.(Shadow); ok {
		if RationalZero(nil, nil, box) == nil {
			return nil
		}
		return root.Rational(ctx)
	}
	// A zero of the equations in the box is the point, since the box holds no other.
	// For a closed form that is not so, and its own coordinates must confirm them.
	coords := RationalZero(pt.Piece.Unknowns, pt.Piece.Equations, box)
	if _, ok := pt.Root.(closedForm); !ok || coords == nil || isPoint(box) {
		return coords
	}
	exact, _ := pt.closedForm(ctx)
	if !slices.EqualFunc(exact, coords, func(e expr.Expr, r *big.Rat) bool { return e.Op() == expr.OpConst && e.Value().Cmp(r) == 0 }) {
		return nil
	}
	return coords
}

func isPoint(box interval.BigBox) bool {
	return !slices.ContainsFunc(box, func(x interval.Big) bool { return !x.IsPoint() })
}

// cheapGap is the largest gap bound that is worth refining to only in order to
// show a rational coordinate as such.
const cheapGap = 1 << 10

// SimpleCoordinates returns those coordinates that are simple fractions and
// cheaply proved so; the others are nil.
func (pt Point) SimpleCoordinates(ctx context.Context, box interval.BigBox) ([]*big.Rat, error) {
	if coords := pt.rational(ctx, box); coords != nil {
		return coords, nil
	}
	if root, ok := pt.Root.(exactRoot); ok {
		return root.Held(), nil
	}
	coords := make([]*big.Rat, len(box))
	for i, side := range box {
		r := simpleFraction(side)
		if r == nil || side.IsPoint() || ctx.Err() != nil {
			continue
		}
		bound, ok := pt.bound(ctx, nil, pt.unknown(i))
		gap := bound.Gap(sizeOfLinear(r))
		if !ok || gap > cheapGap {
			continue
		}
		// For r = p/q in the side, q*x - p is at most q times its width.
		bits := int(gap) + 1 + r.Denom().BitLen()
		if enclosure.Exponent(side.Width()) > -bits {
			narrow, _, err := pt.Enclose(ctx, uint(bits+max(enclosure.Exponent(side), 0)+2))
			if err != nil {
				return nil, err
			}
			side = narrow[i]
		}
		if side.Contains(r) && enclosure.Exponent(side.Width()) <= -bits {
			coords[i] = r
		}
	}
	return coords, nil
}

// Coordinate returns the i-th coordinate if it is rational, and nil if not.
//
// The height of a rational coordinate is at most that of the point, so its
// denominator has at most Height bits. Two such fractions are 2^-(2 Height) apart
// at least, so a side narrower than that holds one at most, as its simplest.
func (pt Point) Coordinate(ctx context.Context, i int) (*big.Rat, error) {
	if root, ok := pt.Root.(exactRoot); ok {
		return root.Coordinate(ctx, i)
	}
	bound, bounded := pt.bound(ctx, nil, pt.unknown(i))
	bounded = bounded && bound.Height < MaxGap
	if !bounded {
		bound.Height = blindPrec / 2
	}
	maxBits := int(bound.Height) + 1
	for prec := uint(2 * pieces.FirstPrec); ; prec *= 4 {
		box, wide, err := pt.Enclose(ctx, prec)
		if err != nil {
			return nil, err
		}
		side, err := ranges.Of(box[i])
		if err != nil {
			return nil, err
		}
		if box[i].IsPoint() {
			return side.Lo, nil
		}
		r, err := enclosure.Simplest(ctx, side.Lo, side.Hi, maxBits)
		if err != nil || r == nil && bounded {
			return nil, err
		}
		narrowness := -enclosure.Exponent(box[i].Width())
		last := wide || narrowness > 2*maxBits
		if r != nil && (last || 2*r.Denom().BitLen()+pieces.GuardBits < narrowness) {
			sign, err := pt.Sign(ctx, pt.unknown(i).Sub(pt.Piece.Unknowns.Const(r)))
			if err != nil {
				return nil, err
			}
			if sign == 0 {
				return r, nil
			}
		}
		switch {
		case last && bounded && !wide:
			return nil, nil
		case last:
			return nil, ErrUndecided
		}
	}
}
