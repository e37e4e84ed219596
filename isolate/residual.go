package isolate

import (
	"math"
	"math/bits"
	"slices"

	"github.com/rootbox/rootbox/internal/twofold"
	"github.com/rootbox/rootbox/interval"
)

// A double is the unevaluated sum hi + lo, with |lo| <= u|hi| for u = 2^-53.
type double struct{ hi, lo float64 }

// inRange reports whether x is so far from underflow and overflow that neither
// can spoil the product that gave it.
func (x double) inRange() bool { return math.Abs(x.hi) > 0x1p-800 && math.Abs(x.hi) < 0x1p800 }

// mul returns x*y with a relative error of at most 9u^2, or NaN if the product
// is neither zero nor in range.
func (x double) mul(y double) double {
	if x.hi == 0 || y.hi == 0 {
		return double{}
	}
	hi, lo := twofold.Mul(x.hi, x.lo, y.hi, y.lo)
	if z := (double{hi, lo}); z.inRange() {
		return z
	}
	return double{hi: math.NaN()}
}

func (x double) pow(n int) double {
	z := x
	for i := bits.Len(uint(n)) - 2; i >= 0; i-- {
		z = z.mul(z)
		if n>>i&1 != 0 {
			z = z.mul(x)
		}
	}
	return z
}

// doubleCoeffs returns the coefficients of s within a relative 2u^2, and NaN for
// those that are out of range.
func (s *system) doubleCoeffs() []double {
	coeffs := make([]double, len(s.coeffs))
	for i, c := range s.float.values {
		coeffs[i].hi = c.Mid()
		if !c.IsPoint() {
			exact := interval.BigFromRat(s.coeffs[i], firstBigPrec).Center()
			coeffs[i].hi, _ = exact.Mid().Float64()
			coeffs[i].lo, _ = exact.Sub(interval.Point(coeffs[i].hi).Big(floatPrec)).Mid().Float64()
		}
		if !coeffs[i].inRange() {
			coeffs[i] = double{hi: math.NaN()}
		}
	}
	return coeffs
}

// residual encloses the values of s at the point x, to some 90 bits below their
// largest terms, without big numbers. It reports false if s has
// parameters or a number is out of range.
//
// A term of degree d is the result of d products and a rounded coefficient, so it
// is off by a relative 10(d+1)u^2 at most. The leading parts of k terms are added
// without error. What that leaves, and the trailing parts, are 2k numbers within
// u times the sum of magnitudes, and adding those errs by under 4k^2 u^2 times it.
func (s *system) residual(x interval.Box) (interval.Box, bool) {
	if s.params != nil || s.degree > 1<<20 {
		return nil, false
	}
	var room [stackMonomials]double
	monomials := slices.Grow(room[:0], s.valueMonomials+1)[:s.valueMonomials+1]
	monomials[0].hi = 1
	for i, m := range s.monomials[:s.valueMonomials] {
		if m.Left != 0 {
			monomials[i+1] = monomials[m.Left].mul(monomials[m.Right])
		} else {
			monomials[i+1] = double{hi: x[m.Power.Variable].Inf()}.pow(m.Power.Exponent)
		}
	}
	value, coeffs := make(interval.Box, s.n), s.doubles()
	for i := 0; i < len(s.values); {
		var sum, tail, size, k float64
		out := s.values[i].out
		for ; i < len(s.values) && s.values[i].out == out; i++ {
			term := coeffs[i].mul(monomials[s.values[i].monomial])
			next, lost := twofold.Sum(sum, term.hi)
			tail += lost + term.lo
			sum, size, k = next, size+math.Abs(term.hi), k+1
		}
		r := (8*k*k + 16*(s.degree+1)) * 0x1p-106 * size
		value[out] = interval.Point(sum).Add(interval.Point(tail)).Add(interval.Between(-r, r))
	}
	return value, value.IsBounded()
}
