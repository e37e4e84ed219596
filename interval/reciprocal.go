package interval

import "math"

// This file holds the reciprocals of the trigonometric and hyperbolic functions,
// and the inverses of the two cotangents, in float64.

// aboveRecip and belowRecip enclose (1 + c a²)/a and (1 - c a²)/a, for
// 0 <= a < tinyArgument and 0 < c < 1/2. At zero both bounds are the limit.
func aboveRecip(a float64) Interval {
	r := Interval{divDown(1, a), divUp(1, a)}
	return Interval{r.lo, addUp(r.hi, tiniest)}
}

func belowRecip(a float64) Interval {
	r := Interval{divDown(1, a), divUp(1, a)}
	return Interval{addDown(r.lo, -tiniest), r.hi}
}

// oddBeyond encloses an odd function that is defined where |a| > edge, given
// its enclosure over the part of an interval from edge on.
func oddBeyond[T Number[T]](x T, edge int64, half func(T) T) T {
	beyond := x.ConstEntire().Max(x.ConstInt(edge))
	return half(x.Intersect(beyond)).Hull(half(x.Neg().Intersect(beyond)).Neg())
}

// betweenPoles encloses a quotient over x, given an enclosure of its divisor
// there and its values at points where that is not zero. The divisor is a sine or
// a cosine, whose only zero at a float64 number is that of the sine at 0. The
// result holds the values, or the limits, at the ends of x.
func (x Interval) betweenPoles(divisor Interval, point func(float64) Interval) Interval {
	switch {
	case divisor.IsEmpty() || divisor.IsZero():
		return Empty()
	case divisor.lo < 0 && divisor.hi > 0:
		return Entire()
	case x.hi == 0 && divisor.hi == 0: // the limit at 0 is that from the left
		return point(x.lo).Hull(Point(negInf()))
	}
	return point(x.lo).Hull(point(x.hi))
}

// Cot encloses the cotangent of every member of x that is not a multiple of π.
func (x Interval) Cot() Interval {
	return x.betweenPoles(x.Sin(), oddPoint(func(a float64) Interval {
		if a < tinyArgument {
			return belowRecip(a)
		}
		k, r := reduceKernel(a)
		return sinKernel(k+1, r).div(sinKernel(k, r)).relative(kernelError)
	}))
}

// overWave encloses 1/wave, where wave is x.Sin() or x.Cos(), given its values
// at points. Between two poles it is extreme at the ends, or where wave is ±1.
func (x Interval) overWave(wave Interval, point func(float64) Interval) Interval {
	z := x.betweenPoles(wave, point)
	switch {
	case z.IsEmpty() || z.IsEntire():
	case wave.hi == 1:
		z.lo = 1
	case wave.lo == -1:
		z.hi = -1
	}
	return z
}

// Sec encloses the secant, 1/cos a, of every member a of x.
func (x Interval) Sec() Interval {
	return x.overWave(x.Cos(), func(a float64) Interval {
		if math.Abs(a) < tinyArgument {
			return Interval{1, step(1, bit(a != 0))}
		}
		k, r := reduceKernel(a)
		return double{1, 0}.div(sinKernel(k+1, r)).relative(kernelError)
	})
}

// Csc encloses the cosecant, 1/sin a, of every member a of x other than zero.
func (x Interval) Csc() Interval {
	return x.overWave(x.Sin(), oddPoint(func(a float64) Interval {
		if a < tinyArgument {
			return aboveRecip(a)
		}
		return double{1, 0}.div(sinKernel(reduceKernel(a))).relative(kernelError)
	}))
}

// Coth encloses the hyperbolic cotangent of every member of x other than zero.
func (x Interval) Coth() Interval {
	return oddBeyond(x, 0, func(x Interval) Interval {
		return x.falling(func(a float64) Interval {
			switch {
			case a < tinyArgument:
				return aboveRecip(a)
			case a > 19: // coth a - 1 < 3 e^-38 < 2^-52
				return justAbove(1)
			}
			e := expm1Kernel(2 * a)
			return e.plus(2).div(e).relative(looseError)
		}).from(1)
	})
}

// overHalfExpPlus encloses 2 / (e^a + sign e^-a), for a >= 1 or sign = +1.
func overHalfExpPlus(a, sign float64) Interval {
	if a > 800 {
		return Interval{0, tiniest}
	}
	m, e := expPlusKernel(a, sign)
	return double{1, 0}.div(m).relative(kernelError).scale(1 - e)
}

// Sech encloses the hyperbolic secant of every member of x.
func (x Interval) Sech() Interval {
	return x.Abs().falling(func(a float64) Interval {
		if a < tinyArgument {
			return Interval{step(1, -bit(a > 0)), 1}
		}
		return overHalfExpPlus(a, 1)
	}).Intersect(Interval{0, 1})
}

// Csch encloses the hyperbolic cosecant of every member of x other than zero.
func (x Interval) Csch() Interval {
	return oddBeyond(x, 0, func(x Interval) Interval {
		return x.falling(func(a float64) Interval {
			switch {
			case a < tinyArgument:
				return belowRecip(a)
			case a >= 1:
				return overHalfExpPlus(a, -1)
			}
			return double{1, 0}.div(sinhKernel(a)).relative(looseError)
		})
	})
}

// Acot encloses the arccotangent of every member of x: the angle between 0 and π
// with that cotangent. It is continuous, and for negative a is not atan(1/a).
func (x Interval) Acot() Interval { return Interval{1, 1}.Atan2(x) }

// Acoth encloses the inverse hyperbolic cotangent of every member of x that is
// above 1 or below -1.
func (x Interval) Acoth() Interval {
	return oddBeyond(x, 1, func(x Interval) Interval {
		return x.falling(func(a float64) Interval {
			switch {
			case a == 1:
				return Interval{posInf(), posInf()}
			case a > 1/tinyArgument: // it is (1 + c/a²)/a with 0 < c < 1/2
				return Interval{divDown(1, a), addUp(divUp(1, a), tiniest)}
			}
			return twoSum(a, 1).div(twoSum(a, -1)).log().times(0.5).relative(kernelError)
		})
	})
}
