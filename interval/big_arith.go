package interval

import (
	"math/bits"

	"github.com/rootbox/rootbox/interval/internal/dyadic"
)

// Neg returns the interval of -a for a in x.
func (x Big) Neg() Big { return Big{x.hi.Neg(), x.lo.Neg(), x.setting} }

// Add returns the narrowest interval that contains a+b for every a in x and
// every b in y. It is empty if x or y is. Its cost does not depend on how far
// apart the exponents are.
func (x Big) Add(y Big) (z Big) {
	z.setting = x.join(y.setting)
	if x.lo.IsPosInf() || y.lo.IsPosInf() {
		return z.ConstEmpty()
	}
	z.lo, z.hi = dyadic.AddPair(&x.lo, &y.lo, &x.hi, &y.hi, uint(z.prec))
	return z
}

// Sub returns the narrowest interval that contains every difference a-b.
func (x Big) Sub(y Big) Big {
	y.lo, y.hi = y.hi.Neg(), y.lo.Neg()
	return x.Add(y)
}

// Mul returns the narrowest interval that contains every product a*b. Zero
// times an unbounded interval is zero.
func (x Big) Mul(y Big) (z Big) {
	z.setting = x.join(y.setting)
	if x.lo.IsPosInf() || y.lo.IsPosInf() {
		return z.ConstEmpty()
	}
	if z.hurried() {
		return z.hastily(Big.Mul, x, y)
	}
	// The cases are those of the table in Interval.Mul.
	prec := uint(z.prec)
	a, b, c, d := &x.lo, &x.hi, &y.lo, &y.hi
	if a.Sign() < 0 && b.Sign() > 0 {
		a, b, c, d = c, d, a, b
	}
	switch {
	case a.Sign() >= 0:
		low, high := a, b
		if c.Sign() < 0 {
			low = b
		}
		if d.Sign() < 0 {
			high = a
		}
		z.lo, z.hi = dyadic.MulPair(low, c, high, d, prec)
	case b.Sign() <= 0:
		low, high := a, b
		if d.Sign() < 0 {
			low = b
		}
		if c.Sign() < 0 {
			high = a
		}
		z.lo, z.hi = dyadic.MulPair(low, d, high, c, prec)
	default:
		ad, ac := dyadic.MulPair(a, d, a, c, prec)
		bc, bd := dyadic.MulPair(b, c, b, d, prec)
		z.lo, z.hi = dyadic.Min(ad, bc), dyadic.Max(ac, bd)
	}
	return z
}

// Sqr returns the narrowest interval that contains a² for every a in x.
func (x Big) Sqr() Big {
	x = x.Abs()
	return x.Mul(x)
}

// Div returns the narrowest interval that contains a/b for every a in x and
// every b in y other than zero. It is empty if y is the point 0.
func (x Big) Div(y Big) Big {
	z := Big{setting: x.join(y.setting)}
	switch {
	case x.IsEmpty() || y.IsEmpty() || y.IsZero():
		return z.ConstEmpty()
	case x.IsZero():
		return z
	case z.hurried():
		return z.hastily(Big.Div, x, y)
	case x.IsPoint() && y.IsPoint():
		return z.with(dyadic.QuoBoth(x.lo, y.lo, z.bits()))
	case y.hi.Sign() <= 0:
		x, y = x.Neg(), y.Neg()
	case y.lo.Sign() < 0:
		return z.ConstEntire()
	}
	low, high := y.lo, y.lo
	if x.lo.Sign() >= 0 {
		low = y.hi
	} else if x.hi.Sign() <= 0 {
		high = y.hi
	}
	return z.with(dyadic.Quo(x.lo, low, z.bits(), dyadic.Down), dyadic.Quo(x.hi, high, z.bits(), dyadic.Up))
}

// DivPair is the extended division: see [Interval.DivPair].
func (x Big) DivPair(y Big) (first, second Big) { return divPair(x, y) }

// Recip returns the narrowest interval that contains 1/a for every a in x other
// than zero.
func (x Big) Recip() Big { return x.ConstInt(1).Div(x) }

// Sqrt returns the narrowest interval that contains the square root of every
// member of x that is not negative.
func (x Big) Sqrt() Big {
	if x.hi.Sign() < 0 {
		return x.ConstEmpty()
	}
	if x.hurried() {
		return x.ConstBig(x.WithPrec(slowPrec).Sqrt())
	}
	lo := dyadic.Max(x.lo, dyadic.Float{})
	return x.with(dyadic.Sqrt(lo, x.bits(), dyadic.Down), dyadic.Sqrt(x.hi, x.bits(), dyadic.Up))
}

// FMA encloses a*b + c for every a in x, b in y and c in z. It is the narrowest
// such interval unless a product leaves the exponent range.
func (x Big) FMA(y, z Big) Big {
	prec := usable(uint(max(x.prec, y.prec, z.prec)))
	return x.WithPrec(2 * prec).Mul(y).Add(z).WithPrec(prec)
}

// Ldexp returns the narrowest interval that contains a * 2^n for every a in x.
func (x Big) Ldexp(n int) Big { return x.ldexp(int64(n)) }

func (x Big) ldexp(n int64) Big {
	return x.with(x.lo.Ldexp(n, x.bits(), dyadic.Down), x.hi.Ldexp(n, x.bits(), dyadic.Up))
}

// Pown encloses a^n for every a in x, leaving out a = 0 if n is negative. The
// power 0^0 is 1. Each end is within an ulp of the best possible.
func (x Big) Pown(n int) Big {
	switch {
	case n == 1 || x.IsEmpty():
		return x
	case n == 2:
		return x.Sqr()
	case n == 0:
		return x.ConstInt(1)
	case n%2 == 0:
		x = x.Abs()
	case x.lo.Sign() < 0 && x.hi.Sign() > 0:
		return x.with(x.lo, dyadic.Float{}).Pown(n).Hull(x.with(dyadic.Float{}, x.hi).Pown(n))
	}
	// All members now have one sign, so that products lose nothing but rounding.
	m := uint(max(n, -n))
	base := x.WithPrec(x.bits() + uint(bits.Len(m)) + 4)
	if n < 0 {
		base = base.Recip()
	}
	p := base
	for i := bits.Len(m) - 2; i >= 0; i-- {
		if p = p.Sqr(); m>>i&1 != 0 {
			p = p.Mul(base)
		}
	}
	return p.WithPrec(x.bits())
}

// Abs returns the interval of |a| for a in x.
func (x Big) Abs() Big {
	switch {
	case x.lo.Sign() >= 0:
		return x
	case x.hi.Sign() <= 0:
		return x.Neg()
	}
	return Big{hi: dyadic.Max(x.lo.Neg(), x.hi), setting: x.setting}
}

// Min returns the interval of min(a, b) for a in x and b in y.
func (x Big) Min(y Big) Big {
	z := Big{dyadic.Min(x.lo, y.lo), dyadic.Min(x.hi, y.hi), x.join(y.setting)}
	if x.IsEmpty() || y.IsEmpty() {
		return z.ConstEmpty()
	}
	return z
}

// Max returns the interval of max(a, b) for a in x and b in y.
func (x Big) Max(y Big) Big { return x.Neg().Min(y.Neg()).Neg() }

// stepwise applies a step function that never decreases to both ends of x.
func (x Big) stepwise(f func(dyadic.Float) dyadic.Float) Big {
	if x.IsEmpty() {
		return x
	}
	return x.with(f(x.lo), f(x.hi))
}

// Sign returns the hull of the signs, -1, 0 or 1, of the members of x.
func (x Big) Sign() Big {
	return x.stepwise(func(a dyadic.Float) dyadic.Float { return dyadic.FromInt64(int64(a.Sign())) })
}

// Floor returns the hull of the members of x, each rounded down to an integer.
func (x Big) Floor() Big {
	return x.stepwise(func(a dyadic.Float) dyadic.Float { return a.RoundInt(dyadic.Down) })
}

// Ceil returns the hull of the members of x, each rounded up to an integer.
func (x Big) Ceil() Big { return x.Neg().Floor().Neg() }

// Trunc returns the hull of the members of x, each rounded towards zero to an
// integer.
func (x Big) Trunc() Big {
	return x.stepwise(func(a dyadic.Float) dyadic.Float { return a.RoundInt(dyadic.Mode(-a.Sign())) })
}

// Round returns the hull of the members of x, each rounded to the nearest
// integer, with ties away from zero.
func (x Big) Round() Big {
	return x.stepwise(func(a dyadic.Float) dyadic.Float {
		if lastBit := a.Exp() - int64(a.MinPrec()); lastBit == -1 {
			return a.RoundInt(dyadic.Mode(a.Sign()))
		}
		return a.RoundInt(dyadic.Nearest)
	})
}

// RoundToEven is Round with ties going to the even integer.
func (x Big) RoundToEven() Big {
	return x.stepwise(func(a dyadic.Float) dyadic.Float { return a.RoundInt(dyadic.Nearest) })
}
