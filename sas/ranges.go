package sas

import (
	"errors"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/interval"
)

// maxRatExponent bounds the ends of a box, at over a million digits. Arithmetic on
// longer ones cannot be interrupted in good time.
const maxRatExponent = 1 << 22

var errTooLong = errors.New("an end of a solution's box would have over a million digits")

// rangeOf returns the ends of x, which is not empty, as rationals.
func rangeOf(x interval.Big) (r Range, err error) {
	end := func(f *big.Float) *big.Rat {
		if f.IsInf() || err != nil {
			return nil
		}
		if e := int64(f.MantExp(nil)); max(e, -e) > maxRatExponent {
			err = errTooLong
			return nil
		}
		return dyadicRat(f)
	}
	r = Range{Lo: end(x.Inf()), Hi: end(x.Sup())}
	return r, err
}

// dyadicRat is f.Rat without its gcd: an odd number over a power of two is in
// lowest terms. It changes f.
func dyadicRat(f *big.Float) *big.Rat {
	r := new(big.Rat).SetInt64(0) // so that Num and Denom are references
	shift := max(int(f.MinPrec())-f.MantExp(nil), 0)
	f.SetMantExp(f, shift).Int(r.Num())
	r.Denom().Lsh(r.Denom(), uint(shift))
	return r
}

// looseRange returns a range around x whose ends are short to write down. A search
// that closes in on a multiple root at zero leaves ends as small as 2^-(2^31).
func looseRange(x interval.Big) Range {
	const maxExponent = 1 << 14
	end := func(f *big.Float, outward int) *big.Rat {
		if f == nil || f.IsInf() {
			return nil
		}
		if e := f.MantExp(nil); e > maxExponent || e < -maxExponent {
			switch grows := f.Sign() == outward; {
			case grows && e > 0:
				return nil
			case !grows && e < 0:
				return new(big.Rat)
			}
			f = new(big.Float).SetMantExp(big.NewFloat(float64(f.Sign())), max(-maxExponent, min(e, maxExponent)))
		}
		r, _ := f.Rat(nil)
		return r
	}
	return Range{Lo: end(x.Inf(), -1), Hi: end(x.Sup(), 1)}
}

// fitsWidth reports whether no side is wider than width.
func (b Box) fitsWidth(width *big.Rat) bool {
	var side big.Rat
	return width == nil || !slices.ContainsFunc(b, func(r Range) bool { return side.Sub(r.Hi, r.Lo).Cmp(width) > 0 })
}
