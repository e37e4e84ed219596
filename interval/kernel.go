package interval

import "math"

//go:generate go test -run TestTablesAreCurrent -update

// The kernels in this file compute elementary functions of one number in double
// length. They rely on nothing in package math but its correctly rounded
// operations: its Exp, Log and Cos are far off for some arguments.
//
// Each comment bounds the kernel's relative error, with u = 2^-53. Fusing a
// product with a sum only removes a rounding, so the bounds hold either way.
// TestKernelErrors measures them.

const (
	// kernelError covers one kernel and a few double operations after it.
	kernelError = 0x1p-63
	// looseError covers formulas that cancel or magnify up to 10 bits of a kernel.
	looseError = 0x1p-56
)

// relative encloses every number within err |x| of x.
func (x double) relative(err float64) Interval { return x.within(math.Abs(x.hi) * err) }

func (x double) plus(a float64) double { return x.add(double{a, 0}) }

// times multiplies x by a power of two.
func (x double) times(p float64) double { return double{float64(x.hi * p), float64(x.lo * p)} }

func (x double) sqrt() double {
	r := math.Sqrt(x.hi)
	if r == 0 {
		return double{}
	}
	return quickSum(r, (math.FMA(-r, r, x.hi)+x.lo)/(2*r))
}

// nearest rounds a, of magnitude below 2^51, to an integer.
func nearest(a float64) float64 { return float64(float64(a)+0x1.8p52) - 0x1.8p52 }

// expKernel returns m and e with e^x = m 2^e and 0.99 < m < 2, for |x| <= 800.
//
// With x = k log(2)/128 + r and |r| < 2^-8.5, it is 2^(k/128) e^r. The first
// step of the reduction is exact, since its result is a multiple of 2^-61 below
// 2^-8, and the second errs by 2^-94. The tail e^r - 1 - r is below 2^-18. The
// roundings in it and in the last sum (7u of it), the low part of r that it
// ignores (2u) and the terms from r^7 on (2^-71.8) come to less than 2^-67.
func expKernel(x double) (m double, e int) {
	k := nearest(x.hi * (128 / math.Ln2))
	r := twoSum(math.FMA(-k, ln2.hi/128, x.hi), x.lo-k*(ln2.lo/128))
	s := r.hi * r.hi
	tail := r.lo + s*((1./2+r.hi*(1./6))+s*(1./24+r.hi*(1./120)+s*(1./720)))
	t := exp2Table[int(k)&127]
	p := twoProduct(t.hi, r.hi)
	m = quickSum(t.hi, p.hi)
	return quickSum(m.hi, (m.lo+p.lo+t.lo+t.lo*r.hi)+t.hi*tail), int(k) >> 7
}

// expm1Kernel returns e^a - 1 for 2^-27 <= a <= 100, to 2^-58. The error of
// expKernel shrinks with r, to 2^-59 of it, where k is 0; elsewhere the result
// is above 2^-8.6.
func expm1Kernel(a float64) double {
	m, e := expKernel(double{a, 0})
	return m.times(pow2(e)).plus(-1)
}

// expPlusKernel returns m and e with e^a + sign e^-a = m 2^e, for 0 <= a <= 800
// where a >= 1 or sign = +1.
func expPlusKernel(a, sign float64) (m double, e int) {
	m, e = expKernel(double{a, 0})
	if e < 50 { // beyond that, the second term is below 2^-99 of the first
		m = m.add(double{sign * pow2(-2*e), 0}.div(m))
	}
	return m, e
}

// sinhKernel returns sinh a for 2^-27 <= a <= 1, as accurately as expm1Kernel.
func sinhKernel(a float64) double {
	e := expm1Kernel(a)
	return e.add(e.div(e.plus(1))).times(0.5)
}

// oddKernel returns atanh(z) for sign +1 and atan(z) for sign -1, for
// |z| <= 2^-8. The tail is below 2^-17.5 of z and is right to 9u, and the terms
// from z^11 on are below 2^-83 of z: 2^-67 in all.
func oddKernel(z double, sign float64) double {
	s := sign * z.hi * z.hi
	return quickSum(z.hi, z.lo+z.hi*s*(1./3+s*(1./5+s*(1./7+s*(1./9)))))
}

// logKernel returns e and rest with log x = e log 2 + rest, for finite x > 0.
//
// With x = 2^e m, 3/4 <= m < 3/2, and c the multiple of 1/128 nearest to m, rest
// is log c + 2 atanh((m-c)/(m+c)). The last term is at most 1.01 of the whole
// and its argument is below 2^-8.5, so that rest is right to 2^-67.9.
func logKernel(x double) (e float64, rest double) {
	n := 0
	switch {
	case x.hi < 0x1p-1000:
		x, n = x.times(0x1p100), -100
	case x.hi > 0x1p1000:
		x, n = x.times(0x1p-100), 100
	}
	shift := int((math.Float64bits(x.hi)+1<<51)>>52) - 1023
	m := x.times(pow2(-shift))
	j := nearest(m.hi * 128)
	c := j / 128
	sum := twoSum(m.hi, c)
	sum.lo += m.lo
	z := twoSum(m.hi-c, m.lo).div(sum)
	return float64(n + shift), logTable[int(j)-96].add(oddKernel(z, 1).times(2))
}

// log returns the logarithm of x, to 2^-67.8.
func (x double) log() double {
	e, rest := logKernel(x)
	return ln2.mul(double{e, 0}).add(rest)
}

// reduceKernel writes the finite number a as (k + 8j) π/2 + r with |r| < 0.8,
// and r right to 2^-75.
//
// The first step is exact, since its result is a multiple of 2^-53 below 1. The
// others err by 2^-104 |r| + 2^-157 |n| at most. Where that is too much, or a is
// huge, the reduction is done at higher precision.
func reduceKernel(a float64) (k int, r double) {
	if math.Abs(a) < 0x1p45 {
		n := nearest(a * (2 / math.Pi))
		p := twoProduct(n, halfPi.lo)
		r = twoSum(math.FMA(-n, halfPi.hi, a), -p.hi)
		r = twoSum(r.hi, r.lo-(p.lo+n*halfPiTail))
		if math.Abs(r.hi) >= math.Abs(n)*0x1p-80 {
			return int(int64(n) & 7), r
		}
	}
	k, exact := Big{}.reduce(Point(a).Big(53).lo, 128)
	return k, exact.double()
}

// double returns the leading 106 bits of the narrow interval x.
func (x Big) double() double {
	hi := x.WithPrec(200).Center().nearest()
	return double{hi, x.Sub(Point(hi).Big(53)).Center().nearest()}
}

// nearest returns the float64 nearest to the lower end of x.
func (x Big) nearest() float64 {
	f, _ := x.Inf().Float64()
	return f
}

// sinKernel returns sin(k π/2 + r) for 2^-100 < |r| < 0.8.
//
// With c the multiple of 1/128 nearest to |r|, and d the rest, this is
// ±(A cos d + B sin d), where A and B are a sine and a cosine of c. The part
// beyond A + B d is below 2^-16 of the result and right to 10u, and the terms
// from d^8 on are below 2^-78: 2^-65 in all.
func sinKernel(k int, r double) double {
	negate := k&2 != 0
	if r.hi < 0 {
		r, negate = r.neg(), negate == (k&1 != 0)
	}
	j := nearest(r.hi * 128)
	d := twoSum(r.hi-j/128, r.lo)
	a, b := sinTable[int(j)], cosTable[int(j)]
	if k&1 != 0 {
		a, b = b, a.neg()
	}
	s := d.hi * d.hi
	tail := s * (a.hi*(-1./2+s*(1./24-s*(1./720))) + b.hi*d.hi*(-1./6+s*(1./120-s*(1./5040))))
	p := twoProduct(b.hi, d.hi)
	z := twoSum(a.hi, p.hi)
	z = quickSum(z.hi, (z.lo+p.lo+a.lo+b.lo*d.hi+b.hi*d.lo)+tail)
	if negate {
		return z.neg()
	}
	return z
}

// angleKernel returns the angle of the point (x, y), where y >= 0 and the
// coordinates are zero or of ordinary size, and not both zero.
//
// For t from 0 to 1, and c the multiple of 1/128 nearest to it, atan t is
// atan c + atan((t-c)/(1+tc)). The last term is at most 1.01 of the whole, and
// the reflections cancel nothing, so the result is right to 2^-66.
func angleKernel(y, x double) double {
	if x.hi < 0 {
		return halfPi.times(2).add(angleKernel(y, x.neg()).neg())
	}
	if y.hi > x.hi {
		return halfPi.add(angleKernel(x, y).neg())
	}
	t := y.div(x)
	j := nearest(t.hi * 128)
	z := t.plus(-j / 128).div(t.mul(double{j / 128, 0}).plus(1))
	return atanTable[int(j)].add(oddKernel(z, -1))
}
