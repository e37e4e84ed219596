package interval

import "math"

// tinyArgument is a size below which a function a + c a³ + ... with |c| <= 1/3
// lies between a and its neighbour, and 1 + c a² + ... with |c| <= 1/2 between 1
// and its neighbour.
const tinyArgument = 0x1p-27

// justBelow and justAbove return the interval from a >= 0 to a neighbour, and
// the point 0 for zero.
func justBelow(a float64) Interval { return Interval{step(a, -bit(a > 0)), a} }
func justAbove(a float64) Interval { return Interval{a, step(a, bit(a > 0))} }

// rising encloses over x an increasing function, given bounds on its value or
// its limit at each point.
func (x Interval) rising(point func(float64) Interval) Interval {
	if x.IsEmpty() {
		return x
	}
	z := point(x.lo)
	if x.lo != x.hi {
		z.hi = point(x.hi).hi
	}
	return z.unlessAtInfinity()
}

// risingOdd is rising for an odd function, given on a >= 0.
func (x Interval) risingOdd(point func(float64) Interval) Interval {
	return x.rising(oddPoint(point))
}

// falling is rising for a decreasing function.
func (x Interval) falling(point func(float64) Interval) Interval {
	return x.Neg().rising(func(a float64) Interval { return point(0 - a) })
}

// oddPoint extends to all a an odd function that is given on a >= 0.
func oddPoint(point func(float64) Interval) func(float64) Interval {
	return func(a float64) Interval {
		if a < 0 {
			return point(-a).Neg()
		}
		return point(math.Abs(a))
	}
}

// from returns the part of x from a on.
func (x Interval) from(a float64) Interval { return x.Intersect(Interval{a, posInf()}) }

// expOf encloses e^(x + d) for every |d| <= err - 2^-66.
func expOf(x double, err float64) Interval {
	switch {
	case x.hi > 800:
		return Interval{math.MaxFloat64, posInf()}
	case x.hi < -800:
		return Interval{0, tiniest}
	case x.hi == 0:
		return Interval{1, 1}
	case x.hi > 0 && x.hi < 0x1p-54:
		return justAbove(1)
	case x.hi < 0 && x.hi > -0x1p-54:
		return justBelow(1)
	}
	m, e := expKernel(x)
	return m.relative(err).scale(e)
}

// scale is Ldexp for ends near 1.
func (x Interval) scale(e int) Interval {
	if e < -1000 || e > 1000 {
		return x.Ldexp(e)
	}
	p := pow2(e)
	return Interval{float64(x.lo * p), float64(x.hi * p)}
}

// expProduct encloses e^(a b), where a is right to 2^-67.8 and neither is zero.
func expProduct(a double, b, err float64) Interval {
	rough := a.hi * b
	switch {
	case math.Abs(rough) > 801:
		return expOf(double{rough, 0}, err)
	case math.Abs(rough) < 0x1p-55:
		return expOf(double{math.Copysign(0x1p-55, rough), 0}, err)
	}
	return expOf(a.mul(double{b, 0}), err)
}

// Exp encloses e^a for every a in x.
func (x Interval) Exp() Interval {
	if x.IsEmpty() {
		return x
	}
	return Interval{expOf(double{x.lo, 0}, kernelError).lo, expOf(double{x.hi, 0}, kernelError).hi}
}

// Exp2 encloses 2^a for every a in x.
func (x Interval) Exp2() Interval {
	return x.rising(func(a float64) Interval {
		if a == math.Trunc(a) && math.Abs(a) < 2000 {
			return Interval{1, 1}.Ldexp(int(a))
		}
		return expProduct(ln2, a, kernelError)
	})
}

// Exp10 encloses 10^a for every a in x.
func (x Interval) Exp10() Interval {
	return x.rising(func(a float64) Interval {
		if a == math.Trunc(a) && math.Abs(a) <= 22 {
			return Interval{10, 10}.Pown(int(a))
		}
		return expProduct(ln10, a, kernelError)
	})
}

// Expm1 encloses e^a - 1 for every a in x. It stays narrow where a is tiny.
func (x Interval) Expm1() Interval {
	return x.rising(func(a float64) Interval {
		switch size := math.Abs(a); {
		case size < 0x1p-54: // it lies between a and the next number
			return Interval{a, addUp(a, tiniest*float64(bit(a != 0)))}
		case size < tinyArgument: // the terms from a⁴ on are below 2^-85 of it
			return quickSum(a, a*a*(1./2+a*(1./6))).relative(kernelError)
		case a > 100: // the 1 is below 2^-144 of it
			return expOf(double{a, 0}, kernelError)
		case a < -38:
			return justBelow(1).Neg()
		case a > 0:
			return expm1Kernel(a).relative(looseError)
		}
		e := expm1Kernel(-a)
		return e.div(e.plus(1)).neg().relative(looseError)
	}).from(-1)
}

// logarithm is rising for a logarithm, given at finite a > 0.
func (x Interval) logarithm(point func(float64) Interval) Interval {
	return x.from(0).rising(func(a float64) Interval {
		switch {
		case a == 0:
			return Interval{negInf(), negInf()}
		case a > math.MaxFloat64:
			return Interval{a, a}
		}
		return point(a)
	})
}

// Log encloses the natural logarithm of every positive member of x.
func (x Interval) Log() Interval {
	return x.logarithm(func(a float64) Interval { return double{a, 0}.log().relative(kernelError) })
}

// Log1p encloses log(1 + a) for every a in x above -1. It stays narrow where a is
// tiny. This is logp1 in IEEE 1788.
func (x Interval) Log1p() Interval {
	return x.from(-1).rising(func(a float64) Interval {
		switch {
		case a == -1:
			return Interval{negInf(), negInf()}
		case a > math.MaxFloat64:
			return Interval{a, a}
		case math.Abs(a) < 0x1p-54: // it lies between a and the number before it
			return Interval{addDown(a, -tiniest*float64(bit(a != 0))), a}
		}
		return twoSum(1, a).log().relative(kernelError)
	})
}

// Log2 encloses the binary logarithm of every positive member of x.
func (x Interval) Log2() Interval {
	return x.logarithm(func(a float64) Interval {
		e, rest := logKernel(double{a, 0})
		if rest.hi == 0 {
			return Interval{e, e}
		}
		return rest.div(ln2).plus(e).relative(kernelError)
	})
}

// Log10 encloses the decimal logarithm of every positive member of x.
func (x Interval) Log10() Interval {
	return x.logarithm(func(a float64) Interval {
		z := double{a, 0}.log().div(ln10)
		if n := nearest(z.hi); n == z.hi && n > 0 && n <= 22 && pownPoint(10, int(n)) == (Interval{a, a}) {
			return Interval{n, n}
		}
		return z.relative(kernelError)
	})
}

// Pow encloses a^b for every a in x and b in y such that a > 0, or a = 0 and
// b > 0. For integer powers of negative numbers use [Interval.Pown].
func (x Interval) Pow(y Interval) Interval {
	return pow(x, y, func(a, b Interval) Interval {
		switch {
		case b.lo == 0.5:
			return a.Sqrt()
		case b.lo == math.Trunc(b.lo) && math.Abs(b.lo) <= 64:
			return a.Pown(int(b.lo))
		}
		// An exponent of at most 800, right to 2^-67.8, errs by less than 2^-58.
		return expProduct(double{a.lo, 0}.log(), b.lo, looseError)
	})
}

// Rootn encloses the real n-th root of every member of x that has one; for even
// n, the root that is not negative. A negative n gives the reciprocal, and n = 0
// the empty set.
func (x Interval) Rootn(n int) Interval {
	return rootn(x, n, func(a Interval, n int) Interval {
		high, low := float64(int64(n)>>32<<32), float64(uint32(n))
		return exactRoot(a, n, expOf(double{a.lo, 0}.log().div(twoSum(high, low)), looseError))
	})
}

// Cbrt encloses the real cube root of every member of x.
func (x Interval) Cbrt() Interval { return x.Rootn(3) }

// Hypot encloses sqrt(a² + b²) for every a in x and b in y. It overflows only
// where that does.
func (x Interval) Hypot(y Interval) Interval {
	if x.IsEmpty() || y.IsEmpty() {
		return Empty()
	}
	x, y = x.Abs(), y.Abs()
	return Interval{hypotPoint(x.lo, y.lo).lo, hypotPoint(x.hi, y.hi).hi}
}

// hypotPoint bounds sqrt(a² + b²) for a, b >= 0.
func hypotPoint(a, b float64) Interval {
	a, b = max(a, b), min(a, b)
	switch {
	case b == 0 || a > math.MaxFloat64:
		return Interval{a, a}
	case b*0x1p30 < a:
		return justAbove(a)
	}
	_, e := math.Frexp(a)
	u, v := Point(a).Ldexp(-e), Point(b).Ldexp(-e)
	z := twoProduct(u.lo, u.lo).add(twoProduct(v.lo, v.lo)).sqrt().relative(kernelError)
	return z.Intersect(u.Sqr().Add(v.Sqr()).Sqrt()).Ldexp(e) // the second is exact for small integers
}

// halfExpPlus encloses (e^a + sign e^-a) / 2, for a >= 1 or sign = +1.
func halfExpPlus(a, sign float64) Interval {
	if a > 800 {
		return Interval{math.MaxFloat64, posInf()}
	}
	m, e := expPlusKernel(a, sign)
	return m.relative(kernelError).scale(e - 1)
}

// Sinh encloses the hyperbolic sine of every member of x.
func (x Interval) Sinh() Interval {
	return x.risingOdd(func(a float64) Interval {
		switch {
		case a < tinyArgument:
			return justAbove(a)
		case a >= 1:
			return halfExpPlus(a, -1)
		}
		return sinhKernel(a).relative(looseError)
	})
}

// Cosh encloses the hyperbolic cosine of every member of x.
func (x Interval) Cosh() Interval {
	return x.Abs().rising(func(a float64) Interval {
		if a < tinyArgument {
			return Interval{1, step(1, bit(a > 0))}
		}
		return halfExpPlus(a, 1)
	})
}

// Tanh encloses the hyperbolic tangent of every member of x.
func (x Interval) Tanh() Interval {
	return x.risingOdd(func(a float64) Interval {
		switch {
		case a < tinyArgument:
			return justBelow(a)
		case a > 19: // 1 - tanh a < 2 e^-38 < 2^-53
			return justBelow(1)
		}
		e := expm1Kernel(2 * a)
		return e.div(e.plus(2)).relative(looseError)
	}).Intersect(Interval{-1, 1})
}

// inverseHyperbolic encloses log(a + sqrt(a² + sign)), for a >= tinyArgument and
// a² + sign > 0. The sum is above 1 + 2^-27, so its error grows to 2^-71 at most.
func inverseHyperbolic(a, sign float64) Interval {
	switch {
	case a > math.MaxFloat64:
		return Interval{a, a}
	case a > 0x1p50: // log 2a is within 2^-100
		return double{a, 0}.log().add(ln2).relative(kernelError)
	}
	return twoProduct(a, a).plus(sign).sqrt().plus(a).log().relative(kernelError)
}

// Asinh encloses the inverse hyperbolic sine of every member of x.
func (x Interval) Asinh() Interval {
	return x.risingOdd(func(a float64) Interval {
		if a < tinyArgument {
			return justBelow(a)
		}
		return inverseHyperbolic(a, 1)
	})
}

// Acosh encloses the inverse hyperbolic cosine of every member of x from 1 on.
func (x Interval) Acosh() Interval {
	return x.from(1).rising(func(a float64) Interval { return inverseHyperbolic(a, -1) })
}

// Atanh encloses the inverse hyperbolic tangent of every member of x strictly
// between -1 and 1.
func (x Interval) Atanh() Interval {
	return x.Intersect(Interval{-1, 1}).risingOdd(func(a float64) Interval {
		switch {
		case a < tinyArgument:
			return justAbove(a)
		case a == 1:
			return Interval{posInf(), posInf()}
		}
		return twoSum(1, a).div(twoSum(1, -a)).log().times(0.5).relative(kernelError)
	})
}
