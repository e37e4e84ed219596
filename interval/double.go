package interval

import (
	"math"

	"github.com/rootbox/rootbox/internal/twofold"
)

// A double is the unevaluated sum hi + lo, with |lo| at most an ulp of hi.
// Away from overflow and underflow, add, mul, div and sqrt each have a relative
// error below 2^-100.
type double struct{ hi, lo float64 }

func toDouble(hi, lo float64) double { return double{hi, lo} }

func twoSum(a, b float64) double     { return toDouble(twofold.Sum(a, b)) }
func quickSum(a, b float64) double   { return toDouble(twofold.QuickSum(a, b)) }
func twoProduct(a, b float64) double { return toDouble(twofold.Product(a, b)) }

func (x double) neg() double { return double{-x.hi, -x.lo} }

func (x double) add(y double) double {
	s, t := twoSum(x.hi, y.hi), twoSum(x.lo, y.lo)
	s = quickSum(s.hi, s.lo+t.hi)
	return quickSum(s.hi, s.lo+t.lo)
}

func (x double) mul(y double) double { return toDouble(twofold.Mul(x.hi, x.lo, y.hi, y.lo)) }

func (x double) div(y double) double {
	q := x.hi / y.hi
	return quickSum(q, (math.FMA(-q, y.hi, x.hi)+x.lo-q*y.lo)/y.hi)
}

// within encloses every number within err of x, for err well below |x|.
func (x double) within(err float64) Interval {
	// The factor covers the rounding of lo ± err, given err >= 2^-100 |hi|.
	err *= 1.25
	lo, hi := quickSum(x.hi, x.lo-err), quickSum(x.hi, x.lo+err)
	return Interval{step(lo.hi, -bit(lo.lo < 0)), step(hi.hi, bit(hi.lo > 0))}
}
