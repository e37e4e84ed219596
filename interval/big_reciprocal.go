package interval

// guarded applies f to x with guard bits, and rounds the result. That is narrow
// if f is a few steps, none of which cancels or uses its argument twice.
func (x Big) guarded(f func(Big) Big) Big { return x.ConstBig(f(x.WithPrec(x.bits() + guardBits))) }

// Cot encloses the cotangent of every member of x that is not a multiple of π,
// with the limit of [Big.Sin].
func (x Big) Cot() Big {
	return x.guarded(func(x Big) Big {
		sine := x.Sin()
		if sine.Lower().IsNegative() && sine.Upper().IsPositive() {
			return x.ConstEntire()
		}
		// No pole lies inside x, so the ends bound it. At an end that is 0 the
		// quotient is empty, and the limit is infinite with the sign of the sine.
		at := func(a Big) Big { return a.Cos().Div(a.Sin()) }
		z := at(x.Lower()).Hull(at(x.Upper()))
		if x.ContainsZero() {
			return z.Add(x.from(0).Mul(sine.Sign()))
		}
		return z
	})
}

// Sec encloses the secant, 1/cos a, of every member a of x, with the limit of
// [Big.Sin].
func (x Big) Sec() Big { return x.guarded(func(x Big) Big { return x.Cos().Recip() }) }

// Csc encloses the cosecant, 1/sin a, of every member a of x other than zero,
// with the limit of [Big.Sin].
func (x Big) Csc() Big { return x.guarded(func(x Big) Big { return x.Sin().Recip() }) }

// Coth encloses the hyperbolic cotangent of every member of x other than zero.
func (x Big) Coth() Big { return x.guarded(func(x Big) Big { return x.Tanh().Recip() }) }

// Sech encloses the hyperbolic secant of every member of x.
func (x Big) Sech() Big { return x.guarded(func(x Big) Big { return x.Cosh().Recip() }) }

// Csch encloses the hyperbolic cosecant of every member of x other than zero.
func (x Big) Csch() Big { return x.guarded(func(x Big) Big { return x.Sinh().Recip() }) }

// Acot encloses the arccotangent, between 0 and π, of every member of x.
func (x Big) Acot() Big { return x.ConstInt(1).Atan2(x) }

// Acoth encloses the inverse hyperbolic cotangent of every member of x that is
// above 1 or below -1.
func (x Big) Acoth() Big {
	return oddBeyond(x, 1, func(x Big) Big {
		return x.guarded(func(x Big) Big { return x.plus(-1).Recip().Ldexp(1).Log1p().Ldexp(-1) })
	})
}
