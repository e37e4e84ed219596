package interval

import (
	"math"
	"math/big"
)

// The reductions of IEEE 1788 take numbers and not intervals. Each computes its
// result exactly and rounds it once, so the order of the terms does not matter.
// Infinities and NaNs act as they do in float64.

// Sum returns the sum of the numbers, rounded once in the given mode.
func Sum(x []float64, mode big.RoundingMode) float64 {
	return sumOfProducts(len(x), mode, func(i int) (a, b float64) { return x[i], 1 })
}

// SumAbs is [Sum] for the absolute values of the numbers.
func SumAbs(x []float64, mode big.RoundingMode) float64 {
	return sumOfProducts(len(x), mode, func(i int) (a, b float64) { return math.Abs(x[i]), 1 })
}

// SumSqr is [Sum] for the exact squares of the numbers.
func SumSqr(x []float64, mode big.RoundingMode) float64 { return Dot(x, x, mode) }

// Dot is [Sum] for the exact products x[i]*y[i]. It is NaN if the lengths differ.
func Dot(x, y []float64, mode big.RoundingMode) float64 {
	if len(x) != len(y) {
		return math.NaN()
	}
	return sumOfProducts(len(x), mode, func(i int) (a, b float64) { return x[i], y[i] })
}

// exactSumBits spans all products of two float64 numbers, and 2^64 carries.
const exactSumBits = 2*(1074+1024) + 64

func sumOfProducts(n int, mode big.RoundingMode, factors func(i int) (a, b float64)) float64 {
	sum, product := new(big.Float).SetPrec(exactSumBits), new(big.Float).SetPrec(2*53)
	notFinite := 0.0 // the sum of the products with such a factor
	for i := range n {
		a, b := factors(i)
		if math.Abs(a) <= math.MaxFloat64 && math.Abs(b) <= math.MaxFloat64 {
			sum.Add(sum, product.Mul(big.NewFloat(a), big.NewFloat(b)))
		} else {
			notFinite += a * b
		}
	}
	if notFinite != 0 {
		return notFinite
	}
	return roundToFloat64(sum, mode)
}

// roundToFloat64 heeds the mode, which big.Float.Float64 does not.
func roundToFloat64(exact *big.Float, mode big.RoundingMode) float64 {
	around := BigPoint(exact).Interval()
	inner, outer := around.Inf(), around.Sup()
	if exact.Sign() < 0 {
		inner, outer = outer, inner
	}
	nearest, _ := exact.Float64()
	switch {
	case around.IsPoint():
		return nearest
	case mode == big.ToNegativeInf:
		return around.Inf()
	case mode == big.ToPositiveInf:
		return around.Sup()
	case mode == big.ToZero:
		return math.Copysign(inner, outer)
	case mode == big.AwayFromZero, mode == big.ToNearestAway && around.Big(54).Mid().Cmp(exact) == 0:
		return outer
	}
	return nearest
}
