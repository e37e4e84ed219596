// Package effort prices arithmetic in the units of work.Spend, which are about a
// nanosecond. The metric units/ns of BenchmarkSolve in package subdivision
// shows how well the prices fit.
package effort

import (
	"math"

	"github.com/rootbox/rootbox/internal/bigmul"
)

// Operation is the price of a sum or a product of intervals of that precision.
func Operation(prec uint) int64 {
	if prec <= 53 {
		return 14
	}
	return 200 + bigmul.Cost(int(prec), int(prec))
}

// Function is the price of an elementary function of an interval.
func Function(prec uint) int64 {
	if prec <= 53 {
		return 120
	}
	return Operation(prec) * int64(3*math.Sqrt(float64(prec)))
}

// Bytes is about the size of an interval of that precision.
func Bytes(prec uint) int64 {
	if prec <= 53 {
		return 16
	}
	return 160 + int64(prec/4)
}
