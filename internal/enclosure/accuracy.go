// Package enclosure holds the rules about boxes that the layers isolate and sas
// share: how accurate a box is, which of some enclosed points are distinct, and
// which fraction a narrow interval suggests.
package enclosure

import (
	"math"

	"github.com/rootbox/rootbox/interval"
)

// Infinite stands for an infinite exponent or accuracy. It is beyond any
// precision, and leaves room for sums in an int of 32 bits.
const Infinite = 1 << 29

// Exponent returns an e with |a| < 2^e for every a in x, at most one more than
// the least. It is -Infinite for zero and for what is smaller than 2^-Infinite,
// and Infinite for an interval that is empty, unbounded or beyond 2^Infinite.
func Exponent[T interval.Number[T]](x T) int {
	switch mag := x.Interval().Mag(); {
	case mag == 0:
		return -Infinite
	case mag > 0x1p-1000 && mag <= math.MaxFloat64:
		_, e := math.Frexp(mag)
		return e
	case x.IsEmpty() || !x.IsBounded():
		return Infinite
	}
	return max(-Infinite, min(Infinite, x.Big(53).Mag().MantExp(nil)))
}

// LeastExponent returns an e with 2^(e-1) <= |a| for every a in x, at most one
// less than the greatest. It is -Infinite if x is empty or comes closer to zero
// than 2^-Infinite.
func LeastExponent[T interval.Number[T]](x T) int {
	switch mig := x.Interval().Mig(); {
	case mig > 0x1p-1000 && mig < 0x1p1000:
		_, e := math.Frexp(mig)
		return e
	case x.IsEmpty() || x.ContainsZero():
		return -Infinite
	}
	return max(-Infinite, min(Infinite, x.Big(53).Mig().MantExp(nil)))
}

// Scale returns an e with 2^e <= max(1, |a|) for every a in x: the size against
// which [Accuracy] measures a width.
func Scale[T interval.Number[T]](x T) int { return max(0, LeastExponent(x)-1) }

// Accuracy returns a prec such that no side is wider than 2^-prec * max(1, |a|)
// for any of its members a, as isolate.Root promises. It is within three of the
// greatest. It is Infinite for a point, and negative if a side is empty or
// unbounded.
func Accuracy[T interval.Number[T]](sides ...T) int {
	prec := Infinite
	for _, side := range sides {
		if side.IsPoint() {
			continue
		}
		for LeastExponent(side) > Infinite/2 { // where exponents saturate; the ratio stays
			side = side.Ldexp(-Infinite / 4)
		}
		width := Exponent(side.Width())
		if width == Infinite {
			return -Infinite
		}
		prec = min(prec, Scale(side)-width)
	}
	return prec
}
