// Package twofold is the core of double-double arithmetic: a number is the
// unevaluated sum hi + lo of two float64. Below, u is 2^-53.
package twofold

import "math"

// Sum returns a + b exactly, unless it overflows.
func Sum(a, b float64) (hi, lo float64) {
	hi = a + b
	v := hi - a
	return hi, (a - (hi - v)) + (b - v)
}

// QuickSum is Sum for |a| >= |b| or a = 0.
func QuickSum(a, b float64) (hi, lo float64) {
	hi = a + b
	return hi, b - (hi - a)
}

// Product returns a * b, exactly unless it overflows or lo underflows.
func Product(a, b float64) (hi, lo float64) {
	hi = float64(a * b)
	return hi, math.FMA(a, b, -hi)
}

// Mul returns the product of two numbers with |lo| <= u|hi|. Away from overflow
// and underflow its relative error is at most 9u^2: u^2 for the product of the
// trailing parts, 4u^2 for the cross terms, 3u^2 for the last sum, and a trifle.
func Mul(xHi, xLo, yHi, yLo float64) (hi, lo float64) {
	hi, lo = Product(xHi, yHi)
	return QuickSum(hi, lo+(xHi*yLo+xLo*yHi))
}
