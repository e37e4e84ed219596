package isolate

import (
	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
)

// pollEvery is the number of interval operations between looks at a context.
const pollEvery = 16

// longPrec is the precision from which so many operations take about a millisecond.
const longPrec = 1 << 14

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

// largest returns the greatest exponent among the sides of x.
func largest[T interval.Number[T]](x []T) int {
	e := -enclosure.Infinite
	for _, side := range x {
		e = max(e, enclosure.Exponent(side))
	}
	return e
}

// goalOf returns prec as an int, or a *PrecisionError if no interval can carry it.
func goalOf(prec uint) (int, error) {
	if prec > interval.MaxPrec/2 {
		return 0, &PrecisionError{Bits: interval.MaxPrec / 2}
	}
	return int(prec), nil
}
