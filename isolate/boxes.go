package isolate

import (
	"math"
	"math/big"

	"github.com/rootbox/rootbox/interval"
)

const (
	// pollEvery is the number of interval operations between looks at a context.
	pollEvery = 16
	// unbounded stands for an infinite exponent. It leaves room for sums in an
	// int of 32 bits, and is beyond any precision.
	unbounded = 1 << 29
)

func bigOne(prec uint) interval.Big { return interval.Point(1).Big(prec) }

// convert encloses box in numbers of the type and precision of like.
func convert[T interval.Number[T]](like T, box interval.BigBox) interval.Vector[T] {
	x := make(interval.Vector[T], len(box))
	for i, side := range box {
		x[i] = like.ConstBig(side)
	}
	return x
}

// precisionOf returns the highest precision among the sides of x.
func precisionOf[T interval.Number[T]](x []T) uint {
	prec := uint(0)
	for _, side := range x {
		prec = max(prec, side.Prec())
	}
	if prec == 0 {
		return interval.DefaultPrec
	}
	return prec
}

// exponent returns an e with |x| <= 2^e, at most one more than the least,
// between -unbounded and unbounded.
func exponent[T interval.Number[T]](x T) int {
	switch mag := x.Interval().Mag(); {
	case mag == 0:
		return -unbounded
	case mag > 0x1p-1000 && mag <= math.MaxFloat64:
		_, e := math.Frexp(mag)
		return e
	case !x.IsBounded():
		return unbounded
	}
	return max(-unbounded, min(unbounded, x.Big(53).Mag().MantExp((*big.Float)(nil))))
}

// largest returns the greatest exponent among the sides of x.
func largest[T interval.Number[T]](x []T) int {
	e := -unbounded
	for _, side := range x {
		e = max(e, exponent(side))
	}
	return e
}

// accuracy returns a prec such that no side of box is wider than
// 2^-prec * max(1, |x|) for any of its members x. It is within three of the
// greatest.
func accuracy(box interval.BigBox) int {
	prec := unbounded
	for _, side := range box {
		if !side.IsPoint() {
			prec = min(prec, scaleOf(side)-exponent(side.Width()))
		}
	}
	return prec
}

// scaleOf returns an e with 2^e <= max(1, |a|) for every a in x.
func scaleOf(x interval.Big) int {
	if x.ContainsZero() {
		return 0
	}
	least := x.Abs().Lower()
	if mig := least.Interval().Inf(); mig < 0x1p1000 {
		_, e := math.Frexp(mig)
		return max(0, e-1)
	}
	return exponent(least) - 2
}

// goalOf returns prec as an int, or a *PrecisionError if no interval can carry it.
func goalOf(prec uint) (int, error) {
	if prec > interval.MaxPrec/2 {
		return 0, &PrecisionError{Bits: interval.MaxPrec / 2}
	}
	return int(prec), nil
}
