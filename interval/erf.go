package interval

import "math"

// The error function in float64. With g(a) = e^-a² / √π, for a > 0,
//
//	erf a  = 2 g(a) Σ a (2a²)^k / (1·3···(2k+1))
//	erfc a = g(a) / (a + (1/2)/(a + (2/2)/(a + (3/2)/(a + ...))))
//
// All terms of both are positive, so nothing cancels: each step adds a few times
// 2^-100 to the relative error, and that of g, 2^-67, dominates.

// erfFractionFrom is where the continued fraction takes over from the series.
// Below it erfc is above 2^-8, so that 1 - erf loses at most that many bits.
const erfFractionFrom = 2

func recipSqrtPi() double { return double{1, 0}.div(halfPi.times(2).sqrt()) }

// gaussKernel returns m and e with g(a) = m 2^e, for 2^-40 <= a <= 28.
func gaussKernel(a float64) (m double, e int) {
	m, e = expKernel(twoProduct(a, a).neg())
	return m.mul(recipSqrtPi()), e
}

// erfKernel returns erf a for 2^-40 <= a < erfFractionFrom, to 2^-66. The first
// term below 2^-70 of the sum is less than half the one before it, so it exceeds
// the sum of all that follow.
func erfKernel(a float64) double {
	ratio := twoProduct(a, a).times(2)
	sum, term := double{a, 0}, double{a, 0}
	for odd := 3.0; term.hi > sum.hi*0x1p-70; odd += 2 {
		term = term.mul(ratio).div(double{odd, 0})
		sum = sum.add(term)
	}
	m, e := gaussKernel(a)
	return sum.mul(m).times(pow2(e + 1))
}

// erfcTail encloses erfc a for a >= erfFractionFrom. The value of the continued
// fraction lies between any two successive convergents, so the depth bears on
// tightness alone.
func erfcTail(a float64) Interval {
	if a > 28 {
		return Interval{0, tiniest}
	}
	m, e := gaussKernel(a)
	convergent := func(depth int) Interval {
		rest := double{a, 0}
		for k := depth; k > 0; k-- {
			rest = double{float64(k) / 2, 0}.div(rest).plus(a)
		}
		return m.div(rest).relative(kernelError)
	}
	depth := 14 + int(260/(a*a))
	return convergent(depth).Hull(convergent(depth + 1)).scale(e)
}

// erfPoint encloses erf a for a >= 0.
func erfPoint(a float64) Interval {
	switch {
	case a == 0:
		return Interval{}
	case a < 0x1p-40: // it is 2a/√π, to 2^-81
		m, e := math.Frexp(a)
		return recipSqrtPi().mul(double{m, 0}).relative(kernelError).Ldexp(e + 1)
	case a < erfFractionFrom:
		return erfKernel(a).relative(kernelError)
	}
	return Interval{1, 1}.Sub(erfcTail(a))
}

// Erf encloses the error function, 2/√π times the integral of e^-t² from 0 to a,
// for every a in x.
func (x Interval) Erf() Interval { return x.risingOdd(erfPoint) }

// Erfc encloses 1 - erf a for every a in x. It stays narrow where that is tiny.
func (x Interval) Erfc() Interval {
	return x.falling(func(a float64) Interval {
		switch {
		case a >= erfFractionFrom:
			return erfcTail(a)
		case a >= 0x1p-40:
			return erfKernel(a).neg().plus(1).relative(looseError)
		case a >= 0:
			return Interval{1, 1}.Sub(erfPoint(a))
		}
		return Interval{1, 1}.Add(erfPoint(-a))
	})
}
