package interval

import "math"

// sinPoint encloses sin(a + shift π/2), for a shift of 0 or 1, and places a.
func sinPoint(a float64, shift int) (Interval, turn) {
	if math.Abs(a) < tinyArgument {
		t := turn{0, a < 0, a > 0}
		switch {
		case shift != 0:
			return Interval{step(1, -bit(a != 0)), 1}, t
		case a < 0:
			return justBelow(-a).Neg(), t
		}
		return justBelow(a), t
	}
	k, r := reduceKernel(a)
	return sinKernel(k+shift, r).relative(kernelError), turn{k, r.hi < 0, r.hi > 0}
}

// wave encloses sin(a + shift π/2).
func (x Interval) wave(shift int) Interval {
	switch {
	case x.IsEmpty():
		return x
	case x.hi-x.lo >= 7:
		return Interval{-1, 1}
	}
	z, first := sinPoint(x.lo, shift)
	if x.lo != x.hi {
		other, last := sinPoint(x.hi, shift)
		z = z.Hull(other)
		crossed := first.upTo(last)
		if crossed.has(1 - shift) {
			z.hi = 1
		}
		if crossed.has(3 - shift) {
			z.lo = -1
		}
	}
	return Interval{greater(z.lo, -1), lesser(z.hi, 1)}
}

// Sin encloses the sine of every member of x.
func (x Interval) Sin() Interval { return x.wave(0) }

// Cos encloses the cosine of every member of x.
func (x Interval) Cos() Interval { return x.wave(1) }

func tanPoint(a float64) (Interval, turn) {
	switch {
	case math.Abs(a) >= tinyArgument:
		k, r := reduceKernel(a)
		return sinKernel(k, r).div(sinKernel(k+1, r)).relative(kernelError), turn{k, r.hi < 0, r.hi > 0}
	case a < 0:
		return justAbove(-a).Neg(), turn{}
	}
	return justAbove(a), turn{}
}

// Tan encloses the tangent of every member of x. It is the whole line if x holds
// a pole.
func (x Interval) Tan() Interval {
	switch {
	case x.IsEmpty():
		return x
	case x.hi-x.lo >= 7:
		return Entire()
	}
	lo, first := tanPoint(x.lo)
	hi, last := tanPoint(x.hi)
	if crossed := first.upTo(last); crossed.has(1) || crossed.has(3) {
		return Entire()
	}
	return Interval{lo.lo, hi.hi}
}

// complement returns sqrt(1 - a²).
func complement(a float64) double { return twoSum(1, -a).mul(twoSum(1, a)).sqrt() }

// Asin encloses the arcsine of every member of x from -1 to 1.
func (x Interval) Asin() Interval {
	return x.Intersect(Interval{-1, 1}).risingOdd(func(a float64) Interval {
		if a < tinyArgument {
			return justAbove(a)
		}
		return angleKernel(double{a, 0}, complement(a)).relative(kernelError)
	})
}

// Acos encloses the arccosine of every member of x from -1 to 1.
func (x Interval) Acos() Interval {
	return x.Neg().Intersect(Interval{-1, 1}).rising(func(a float64) Interval {
		return angleKernel(complement(a), double{-a, 0}).relative(kernelError)
	})
}

// Atan encloses the arctangent of every member of x.
func (x Interval) Atan() Interval {
	return x.risingOdd(func(a float64) Interval {
		if a < tinyArgument {
			return justBelow(a)
		}
		return angleKernel(double{min(a, 0x1p100), 0}, double{1, 0}).relative(kernelError)
	})
}

// Atan2 encloses the angle, in (-π, π], of every point but the origin that has
// its ordinate in x and its abscissa in y. The order is that of math.Atan2.
func (x Interval) Atan2(y Interval) Interval {
	return atan2(x, y, func(up, along Interval) Interval {
		var z Interval
		b, eb := math.Frexp(math.Abs(up.lo))
		a, ea := math.Frexp(along.lo)
		if a > 0 && eb-ea < -100 { // the angle is just below the slope
			z = up.Abs().Div(along)
			z.lo = justBelow(z.lo).lo
		} else { // a slope beyond 2^±100 is as good as that one
			z = angleKernel(double{b * pow2(max(-100, min(100, eb-ea))), 0}, double{a, 0}).relative(kernelError)
		}
		if up.lo < 0 {
			return z.Neg()
		}
		return z
	})
}
