package algebraic

import (
	"context"
	"math"
	"math/big"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
)

// Between returns a short rational strictly between lo and hi, where lo < hi and
// nil is an infinite end: an integer near zero if there is one, and otherwise a
// fraction over a small power of two.
func (a *Assignment) Between(ctx context.Context, lo, hi *Number) (*Number, error) {
	if f := betweenFloats(lo, hi); f.den != 0 {
		return a.shared(f), nil
	}
	for prec := uint(firstPrecision); ; prec *= 2 {
		var boxLo, boxHi interval.Big
		var err error
		switch {
		case lo == nil:
			boxHi, err = a.enclose(ctx, hi, prec)
			boxLo = boxHi.Lower().Sub(boxHi.Abs().Upper()).Sub(boxHi.ConstInt(2))
		case hi == nil:
			boxLo, err = a.enclose(ctx, lo, prec)
			boxHi = boxLo.Upper().Add(boxLo.Abs().Upper()).Add(boxLo.ConstInt(2))
		default:
			boxLo, boxHi, err = a.encloseBoth(ctx, lo, hi, prec)
		}
		if err != nil {
			return nil, err
		}
		if boxLo.StrictPrecedes(boxHi) {
			return NewRational(dyadicBetween(boxLo.Upper(), boxHi.Lower())), nil
		}
	}
}

// betweenFloats is Between where float64 is enough.
func betweenFloats(lo, hi *Number) fraction {
	const exactBelow = 1 << 52
	below, above := math.Inf(-1), math.Inf(1)
	if lo != nil {
		below = lo.approx.Sup()
	}
	if hi != nil {
		above = hi.approx.Inf()
	}
	if below < 0 && above > 0 {
		return fraction{0, 1}
	}
	sign := 1.0
	if above <= 0 {
		sign, below, above = -1, -above, -below
	}
	for scale := 1.0; scale < exactBelow && below*scale < exactBelow; scale *= 2 {
		if next := math.Floor(below*scale) + 1; next < above*scale {
			return fraction{int64(sign * next), int64(scale)}
		}
	}
	return fraction{}
}

// dyadicBetween returns a short dyadic number strictly between the points lo < hi.
func dyadicBetween(lo, hi interval.Big) *big.Rat {
	step := enclosure.LeastExponent(hi.Sub(lo)) - 2 // 2^step is at most half the gap
	steps, _ := lo.Ldexp(-step).Floor().Inf().Int(nil)
	steps.Add(steps, big.NewInt(1))
	return ratOf(interval.BigFromInt(steps, uint(steps.BitLen()+2)).Ldexp(step).Inf())
}
