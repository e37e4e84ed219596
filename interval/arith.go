package interval

import (
	"math"
	"math/bits"
)

// Neg returns the interval of -a for a in x.
func (x Interval) Neg() Interval { return Interval{-x.hi, -x.lo} }

// Add returns the narrowest Interval that contains a+b for every a in x and
// every b in y. It is empty if x or y is. A sum beyond the float64 range makes
// that side unbounded: the result may be wide, but it never loses a point.
func (x Interval) Add(y Interval) Interval {
	return Interval{addDown(x.lo, y.lo), addUp(x.hi, y.hi)}.orEmpty()
}

// Sub returns the narrowest Interval that contains every difference a-b.
func (x Interval) Sub(y Interval) Interval { return x.Add(Interval{-y.hi, -y.lo}) }

// Mul returns the narrowest Interval that contains every product a*b. Zero
// times an unbounded interval is zero.
func (x Interval) Mul(y Interval) Interval {
	if x.IsEmpty() || y.IsEmpty() {
		return Empty()
	}
	// The ends that give the least and the greatest product, for x = [a, b]
	// and y = [c, d]:
	//
	//	        y >= 0   y <= 0   mixed
	//	x >= 0  ac, bd   bc, ad   bc, bd
	//	x <= 0  ad, bc   bd, ac   ad, ac
	//	mixed   ad, bd   bc, ac   min(ad, bc), max(ac, bd)
	a, b, c, d := x.lo, x.hi, y.lo, y.hi
	if a < 0 {
		switch {
		case b <= 0:
			a, b, c, d = -b, -a, -d, -c
		case c >= 0:
			a, b, c, d = c, d, a, b
		case d <= 0:
			a, b, c, d = -d, -c, -b, -a
		default:
			return mulPair(a, d, a, c).Hull(mulPair(b, c, b, d))
		}
	}
	low, high := a, b
	if c < 0 {
		low = b
		if d < 0 {
			high = a
		}
	}
	return mulPair(low, c, high, d)
}

// Sqr returns the narrowest Interval that contains a² for every a in x. Unlike
// x.Mul(x), it never reaches below zero.
func (x Interval) Sqr() Interval {
	if x.IsEmpty() {
		return x
	}
	x = x.Abs()
	return mulPair(x.lo, x.lo, x.hi, x.hi)
}

// Div returns the narrowest Interval that contains a/b for every a in x and
// every b in y other than zero. It is empty if y is the point 0.
func (x Interval) Div(y Interval) Interval {
	switch {
	case x.IsEmpty() || y.IsEmpty() || y.IsZero():
		return Empty()
	case x.IsZero():
		return x
	case y.hi <= 0:
		x, y = x.Neg(), y.Neg()
	case y.lo < 0:
		return Entire()
	}
	low, high := y.lo, y.lo
	if x.lo >= 0 {
		low = y.hi
	} else if x.hi <= 0 {
		high = y.hi
	}
	return Interval{divDown(x.lo, low), divUp(x.hi, high)}
}

// DivPair encloses the solutions z of b*z = a, for a in x and b in y, in two
// narrowest intervals, the lower one first. The second is empty unless zero is
// inside y and not in x. If both hold zero, every z is a solution. This is the
// extended division of interval Newton methods, and mulRevToPair in IEEE 1788.
func (x Interval) DivPair(y Interval) (first, second Interval) { return divPair(x, y) }

// Recip returns the narrowest Interval that contains 1/a for every a in x other
// than zero.
func (x Interval) Recip() Interval { return Interval{1, 1}.Div(x) }

// Sqrt returns the narrowest Interval that contains the square root of every
// member of x that is not negative.
func (x Interval) Sqrt() Interval {
	if x.hi < 0 {
		return Empty()
	}
	return Interval{sqrtPoint(greater(x.lo, 0)).lo, sqrtPoint(x.hi).hi}
}

// FMA returns the narrowest Interval that contains a*b + c for every a in x,
// b in y and c in z.
func (x Interval) FMA(y, z Interval) Interval {
	if x.IsEmpty() || y.IsEmpty() || z.IsEmpty() {
		return Empty()
	}
	r := Empty()
	for _, a := range [2]float64{x.lo, x.hi} {
		for _, b := range [2]float64{y.lo, y.hi} {
			r = r.Hull(Interval{-fmaUp(-a, b, -z.lo), fmaUp(a, b, z.hi)})
		}
	}
	return r
}

// Ldexp returns the narrowest Interval that contains a * 2^n for every a in x.
func (x Interval) Ldexp(n int) Interval { return Interval{-ldexpUp(-x.lo, n), ldexpUp(x.hi, n)} }

// Pown encloses a^n for every a in x, leaving out a = 0 if n is negative. The
// power 0^0 is 1. Each end is within an ulp of the best possible.
func (x Interval) Pown(n int) Interval {
	switch {
	case n == 1 || x.IsEmpty():
		return x
	case n == 2:
		return x.Sqr()
	case n == 0:
		return Interval{1, 1}
	case n == -1:
		return x.Recip()
	case n%2 == 0:
		x = x.Abs()
	case x.hi <= 0 && x.lo < 0:
		return x.Neg().Pown(n).Neg()
	case x.lo < 0 && n < 0:
		return Entire()
	case x.lo < 0:
		return Interval{-pownPoint(-x.lo, n).hi, pownPoint(x.hi, n).hi}
	}
	if n < 0 {
		return Interval{pownPoint(x.hi, n).lo, pownPoint(x.lo, n).hi}.unlessAtInfinity()
	}
	return Interval{pownPoint(x.lo, n).lo, pownPoint(x.hi, n).hi}
}

// unlessAtInfinity returns x, or the empty set if both its ends are the same
// infinity: the image of a pole alone.
func (x Interval) unlessAtInfinity() Interval {
	if x.lo > math.MaxFloat64 || x.hi < -math.MaxFloat64 {
		return Empty()
	}
	return x
}

// pownPoint bounds a^n for a >= 0 and n other than 0. At a = 0 and a = +Inf
// both bounds are the limit.
func pownPoint(a float64, n int) Interval {
	if a == 0 || a > math.MaxFloat64 {
		if (a == 0) == (n > 0) {
			return Interval{}
		}
		return Interval{posInf(), posInf()}
	}
	if m := max(n, -n); m > 0 && m <= 1<<30 {
		// By induction, a^k has a relative error below (k-1) 2^-100. The powers
		// on the way lie between a and a^m, so one check of the range serves.
		p, inexact := double{a, 0}, false
		for i := bits.Len(uint(m)) - 2; i >= 0; i-- {
			inexact = inexact || p.lo != 0
			p = p.mul(p)
			if m>>i&1 != 0 {
				inexact = inexact || p.lo != 0
				p = p.mul(double{a, 0})
			}
		}
		if p.hi > 0x1p-900 && p.hi < 0x1p900 {
			switch {
			case n < 0 && !inexact && p.lo == 0:
				return Interval{divDown(1, p.hi), divUp(1, p.hi)}
			case n < 0:
				p = double{1, 0}.div(p)
			case !inexact:
				return p.within(0)
			}
			return p.within(p.hi * (float64(m) * 0x1p-99))
		}
	}
	_, e := math.Frexp(a) // log2(a) is between e-1 and e
	switch u, v := float64(e-1)*float64(n), float64(e)*float64(n); {
	case min(u, v) > 1024:
		return Interval{math.MaxFloat64, posInf()}
	case max(u, v) < -1075:
		return Interval{0, tiniest}
	}
	return Point(a).Big(64).Pown(n).Interval()
}

// Abs returns the interval of |a| for a in x.
func (x Interval) Abs() Interval {
	switch {
	case x.lo >= 0:
		return x
	case x.hi <= 0:
		return x.Neg()
	}
	return Interval{0, greater(-x.lo, x.hi)}
}

// Min returns the interval of min(a, b) for a in x and b in y.
func (x Interval) Min(y Interval) Interval {
	if x.IsEmpty() || y.IsEmpty() {
		return Empty()
	}
	return Interval{lesser(x.lo, y.lo), lesser(x.hi, y.hi)}
}

// Max returns the interval of max(a, b) for a in x and b in y.
func (x Interval) Max(y Interval) Interval { return x.Neg().Min(y.Neg()).Neg() }

// Sign returns the hull of the signs, -1, 0 or 1, of the members of x.
func (x Interval) Sign() Interval {
	return Interval{float64(bit(x.lo > 0) - bit(x.lo < 0)), float64(bit(x.hi > 0) - bit(x.hi < 0))}.orEmpty()
}

// Floor returns the hull of the members of x, each rounded down to an integer.
func (x Interval) Floor() Interval { return Interval{math.Floor(x.lo), math.Floor(x.hi)} }

// Ceil returns the hull of the members of x, each rounded up to an integer.
func (x Interval) Ceil() Interval { return Interval{math.Ceil(x.lo), math.Ceil(x.hi)} }

// Trunc returns the hull of the members of x, each rounded towards zero to an
// integer.
func (x Interval) Trunc() Interval { return Interval{math.Trunc(x.lo), math.Trunc(x.hi)} }

// Round returns the hull of the members of x, each rounded to the nearest
// integer, with ties away from zero.
func (x Interval) Round() Interval { return Interval{math.Round(x.lo), math.Round(x.hi)} }

// RoundToEven is Round with ties going to the even integer.
func (x Interval) RoundToEven() Interval {
	return Interval{math.RoundToEven(x.lo), math.RoundToEven(x.hi)}
}
