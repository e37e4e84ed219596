package sas

import (
	"math"
	"math/big"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/sas/internal/ranges"
)

// RangeOf returns the exact ends of x, of which an infinite one is nil. It fails
// with an [*InputError] if x is empty or an end would have over a million digits.
func RangeOf[T interval.Number[T]](x T) (Range, error) {
	if x.IsEmpty() {
		return Range{}, &InputError{Reason: "an empty interval has no ends"}
	}
	r, err := ranges.Of(x.Big(x.Prec()))
	if err != nil {
		return Range{}, &InputError{Reason: "bad interval", Cause: err}
	}
	return Range(r), nil
}

// BoxOf returns the [RangeOf] each side of an [interval.Box] or [interval.BigBox].
func BoxOf[T interval.Number[T]](sides interval.Vector[T]) (Box, error) {
	box := make(Box, len(sides))
	for i, side := range sides {
		r, err := RangeOf(side)
		if err != nil {
			return nil, err
		}
		box[i] = r
	}
	return box, nil
}

// Width returns Hi - Lo, or nil if r is unbounded.
func (r Range) Width() *big.Rat {
	if r.Lo == nil || r.Hi == nil {
		return nil
	}
	return new(big.Rat).Sub(r.Hi, r.Lo)
}

// Contains reports whether x lies in r. A nil x lies in none.
func (r Range) Contains(x *big.Rat) bool {
	return x != nil && (r.Lo == nil || r.Lo.Cmp(x) <= 0) && (r.Hi == nil || x.Cmp(r.Hi) <= 0)
}

// Center returns the float64 that is nearest to the middle of r. It is infinite if
// the middle is too large, and NaN if r is unbounded.
func (r Range) Center() float64 {
	if r.Lo == nil || r.Hi == nil {
		return math.NaN()
	}
	middle := new(big.Rat).Add(r.Lo, r.Hi)
	center, _ := middle.Mul(middle, big.NewRat(1, 2)).Float64()
	return center
}

// Big returns the narrowest interval with ends of prec bits that holds r. Its
// method Interval gives one with float64 ends.
func (r Range) Big(prec uint) interval.Big {
	lo, hi := big.NewFloat(math.Inf(-1)), big.NewFloat(math.Inf(1))
	if r.Lo != nil {
		lo = interval.BigFromRat(r.Lo, prec).Inf()
	}
	if r.Hi != nil {
		hi = interval.BigFromRat(r.Hi, prec).Sup()
	}
	return interval.BigBetween(lo, hi).WithPrec(prec)
}

// Center returns the [Range.Center] of each side.
func (b Box) Center() []float64 {
	center := make([]float64, len(b))
	for i, side := range b {
		center[i] = side.Center()
	}
	return center
}

// Big returns the [Range.Big] of each side.
func (b Box) Big(prec uint) interval.BigBox {
	sides := make(interval.BigBox, len(b))
	for i, side := range b {
		sides[i] = side.Big(prec)
	}
	return sides
}
