package interval

import "github.com/rootbox/rootbox/interval/internal/dyadic"

// guardBits is how far the working precision exceeds that of the result.
const guardBits = 32

// refine runs kernel at the point a, at rising precision until its result is
// narrow enough to be rounded to the precision of x.
func (x Big) refine(a dyadic.Float, kernel func(Big) Big) Big {
	z := x.ConstEntire()
	for _, prec := range [...]uint{x.bits() + guardBits, 2*x.bits() + 3*guardBits} {
		if z.accurate(x.bits()+2) || x.stopped() {
			break
		}
		z = kernel(x.around(a, prec))
	}
	return z.WithPrec(x.bits())
}

// rising encloses over x an increasing function that maps domain onto image,
// both with their ends added. The kernel sees points inside the domain only.
func (x Big) rising(domain, image Big, kernel func(Big) Big) Big {
	if x = x.Intersect(domain); x.IsEmpty() {
		return x
	}
	at := func(a dyadic.Float) Big {
		switch {
		case a.Cmp(domain.lo) == 0:
			return x.endOf(image.lo)
		case a.Cmp(domain.hi) == 0:
			return x.endOf(image.hi)
		}
		return x.refine(a, kernel)
	}
	z := at(x.lo)
	if !x.IsPoint() {
		z.hi = at(x.hi).hi
	}
	if z.lo.IsInf() && z.IsPoint() { // x is a pole and nothing else
		return x.ConstEmpty()
	}
	return z.Intersect(image.WithPrec(x.bits()))
}

// endOf encloses an end of an image, which is exact if it is an integer or
// infinite. Otherwise it comes from finePi, and is right to more bits than x has
// unless that was stopped.
func (x Big) endOf(a dyadic.Float) Big {
	if a.IsInt() || a.IsInf() {
		return x.with(a, a)
	}
	if x.ended() {
		return x.ConstEntire()
	}
	z := x.with(a, a)
	return z.plusMinus(z.Ldexp(-int(x.bits()) - 4))
}

// from returns the numbers from n on, and unit those from -1 to 1.
func (x Big) from(n int64) Big { return x.with(dyadic.FromInt64(n), dyadic.Inf(1)) }
func (x Big) unit() Big        { return x.with(dyadic.FromInt64(-1), dyadic.FromInt64(1)) }

// finePi returns π with guard bits, for the ends of images.
func (x Big) finePi() Big { return x.WithPrec(x.bits() + guardBits).ConstPi() }

// odd extends a kernel for x >= 0 to an odd function.
func odd(kernel func(Big) Big) func(Big) Big {
	return func(x Big) Big {
		if x.IsNegative() {
			return kernel(x.Neg()).Neg()
		}
		return kernel(x)
	}
}

// Exp encloses e^a for every a in x.
func (x Big) Exp() Big { return x.rising(x.ConstEntire(), x.from(0), Big.exp) }

// Exp2 encloses 2^a for every a in x.
func (x Big) Exp2() Big { return x.rising(x.ConstEntire(), x.from(0), Big.exp2) }

// Exp10 encloses 10^a for every a in x.
func (x Big) Exp10() Big { return x.ConstBig(x.around(dyadic.FromInt64(10), max(4, x.bits())).Pow(x)) }

// Expm1 encloses e^a - 1 for every a in x. It stays narrow where a is tiny.
func (x Big) Expm1() Big {
	return x.rising(x.ConstEntire(), x.from(-1), func(a Big) Big {
		if a.magnitude() > 0 {
			return a.exp().plus(-1)
		}
		return a.expm1()
	})
}

// Log1p encloses log(1 + a) for every a in x above -1. It stays narrow where a is
// tiny.
func (x Big) Log1p() Big { return x.rising(x.from(-1), x.ConstEntire(), Big.log1p) }

// Log encloses the natural logarithm of every positive member of x.
func (x Big) Log() Big { return x.rising(x.from(0), x.ConstEntire(), Big.log) }

// Log2 encloses the binary logarithm of every positive member of x.
func (x Big) Log2() Big {
	return x.rising(x.from(0), x.ConstEntire(), func(a Big) Big {
		e, rest := a.splitLog()
		return e.Add(rest.Div(a.ln2(a.bits())))
	})
}

// Log10 encloses the decimal logarithm of every positive member of x.
func (x Big) Log10() Big {
	return x.rising(x.from(0), x.ConstEntire(), func(a Big) Big {
		ten := a.ConstInt(10)
		z := a.log().Div(ten.log())
		if n := z.Center().Round(); n.Subset(z) && ten.Pown(int(n.Interval().lo)).Equal(a) {
			return n
		}
		return z
	})
}

// Pow encloses a^b for every a in x and b in y such that a > 0, or a = 0 and
// b > 0. For integer powers of negative numbers use [Big.Pown].
func (x Big) Pow(y Big) Big {
	x = x.joined(y)
	return pow(x, y, func(a, b Big) Big {
		if b.lo.IsInt() && b.magnitude() <= 30 {
			return a.Pown(int(b.Interval().lo))
		}
		return a.refine(a.lo, func(a Big) Big { return a.log().Mul(b).exp() })
	})
}

// Rootn encloses the n-th root of every member of x that has one: see
// [Interval.Rootn].
func (x Big) Rootn(n int) Big {
	return rootn(x, n, func(a Big, n int) Big {
		return exactRoot(a, n, a.refine(a.lo, func(a Big) Big { return a.root(n) }))
	})
}

// Cbrt encloses the real cube root of every member of x.
func (x Big) Cbrt() Big { return x.Rootn(3) }

// Hypot encloses sqrt(a² + b²) for every a in x and b in y.
func (x Big) Hypot(y Big) Big {
	x = x.joined(y)
	return overCorners(x.Abs(), y.Abs(), func(a, b Big) Big {
		e := a.Max(b).lo.Exp() // scaled by that, no square leaves the exponent range
		return a.guarded(func(a Big) Big { return a.ldexp(-e).Sqr().Add(a.ConstBig(b).ldexp(-e).Sqr()).Sqrt().ldexp(e) })
	})
}

// canReduce reports whether it pays to find the ends of x among the multiples
// of π/2: x is narrower than 7, and not so far out that π would take long.
func (x Big) canReduce() bool {
	return x.IsBounded() && x.magnitude() <= 1<<14+4*int64(x.bits()) && x.Width().Interval().hi < 7
}

// trig encloses a function of the reduced angle at both ends of x, and returns
// the multiples of π/2 that may lie in x. It reports false if a reduction was
// stopped with too few bits of π to tell the quarter.
func (x Big) trig(f func(k int, r Big) Big) (lo, hi Big, crossed quarters, ok bool) {
	ok = true
	at := func(a dyadic.Float) (Big, turn) {
		k, r := x.reduce(a, x.bits()+guardBits)
		if !r.Subset(x.unit()) {
			ok = false
			return x.ConstEntire(), turn{}
		}
		return f(k, r).WithPrec(x.bits()), turn{k, r.IsNegative(), r.IsPositive()}
	}
	lo, first := at(x.lo)
	hi, last := lo, first
	if !x.IsPoint() {
		hi, last = at(x.hi)
	}
	return lo, hi, first.upTo(last), ok
}

// wave encloses sin(a + shift π/2).
func (x Big) wave(shift int) Big {
	switch {
	case x.IsEmpty():
		return x
	case !x.canReduce():
		return x.unit()
	}
	lo, hi, crossed, ok := x.trig(func(k int, r Big) Big {
		s := r.sin()
		if (k+shift)&1 != 0 {
			s = s.complement()
		}
		if (k+shift)&2 != 0 {
			s = s.Neg()
		}
		return s
	})
	z, unit := lo.Hull(hi), x.unit()
	if !ok {
		return unit
	}
	if crossed.has(1 - shift) {
		z.hi = unit.hi
	}
	if crossed.has(3 - shift) {
		z.lo = unit.lo
	}
	return z.Intersect(unit)
}

// Sin encloses the sine of every member of x. Beyond 2^(16384 + 4 Prec), where
// a narrow answer would take long, it returns [-1, 1].
func (x Big) Sin() Big { return x.wave(0) }

// Cos encloses the cosine of every member of x, with the limit of [Big.Sin].
func (x Big) Cos() Big { return x.wave(1) }

// Tan encloses the tangent of every member of x. It is the whole line if x
// holds a pole, and beyond the limit of [Big.Sin].
func (x Big) Tan() Big {
	switch {
	case x.IsEmpty():
		return x
	case !x.canReduce():
		return x.ConstEntire()
	}
	lo, hi, crossed, ok := x.trig(func(k int, r Big) Big {
		s := r.sin()
		if k&1 != 0 {
			return s.complement().Div(s).Neg()
		}
		return s.Div(s.complement())
	})
	if !ok || crossed.has(1) || crossed.has(3) {
		return x.ConstEntire()
	}
	return lo.Hull(hi)
}

// Asin encloses the arcsine of every member of x from -1 to 1.
func (x Big) Asin() Big {
	return x.rising(x.unit(), Big{}.plusMinus(x.finePi().Ldexp(-1)), func(a Big) Big {
		return a.Div(a.complement()).atan()
	})
}

// Acos encloses the arccosine of every member of x from -1 to 1.
func (x Big) Acos() Big {
	return x.Neg().rising(x.unit(), x.finePi().Hull(Big{}), func(a Big) Big {
		return a.plus(1).Div(a.Neg().plus(1)).Sqrt().atan().Ldexp(1)
	})
}

// Atan encloses the arctangent of every member of x.
func (x Big) Atan() Big {
	return x.rising(x.ConstEntire(), Big{}.plusMinus(x.finePi().Ldexp(-1)), Big.atan)
}

// Atan2 encloses the angle of every point with its ordinate in x and its
// abscissa in y: see [Interval.Atan2].
func (x Big) Atan2(y Big) Big {
	x = x.joined(y)
	return atan2(x, y, func(up, along Big) Big {
		return up.refine(up.lo, func(up Big) Big {
			z := up.Div(along).atan()
			if along.IsNegative() {
				z = z.Add(up.ConstPi().Mul(up.Sign()))
			}
			return z
		})
	})
}

// Sinh encloses the hyperbolic sine of every member of x.
func (x Big) Sinh() Big {
	return x.rising(x.ConstEntire(), x.ConstEntire(), odd(func(a Big) Big {
		if a.magnitude() > 0 {
			h := a.halfExp()
			return h.Sub(h.Recip().Ldexp(-2))
		}
		e := a.expm1()
		return e.Add(e.Div(e.plus(1))).Ldexp(-1)
	}))
}

// halfExp encloses e^x / 2, and overflows only where that does.
func (x Big) halfExp() Big { return x.Sub(x.ln2(x.bits() + 34)).WithPrec(x.bits()).exp() }

// Cosh encloses the hyperbolic cosine of every member of x.
func (x Big) Cosh() Big {
	return x.Abs().rising(x.from(0), x.from(1), func(a Big) Big {
		h := a.halfExp()
		return h.Add(h.Recip().Ldexp(-2))
	})
}

// Tanh encloses the hyperbolic tangent of every member of x.
func (x Big) Tanh() Big {
	return x.rising(x.ConstEntire(), x.unit(), odd(func(a Big) Big {
		if a.magnitude() > 0 {
			e := a.Neg().exp().Sqr()
			return e.Neg().plus(1).Div(e.plus(1))
		}
		e := a.Ldexp(1).expm1()
		return e.Div(e.plus(2))
	}))
}

// Asinh encloses the inverse hyperbolic sine of every member of x.
func (x Big) Asinh() Big {
	return x.rising(x.ConstEntire(), x.ConstEntire(), odd(func(a Big) Big {
		if a.magnitude() > 1 {
			return a.log().Add(a.Recip().hypot1().log1p())
		}
		return a.Mul(a.Div(a.hypot1().plus(1)).plus(1)).log1p()
	}))
}

// Acosh encloses the inverse hyperbolic cosine of every member of x from 1 on.
func (x Big) Acosh() Big {
	return x.rising(x.from(1), x.from(0), func(a Big) Big {
		if a.magnitude() > 1 {
			return a.log().Add(a.Recip().complement().log1p())
		}
		t := a.plus(-1)
		return t.Add(t.Mul(a.plus(1)).Sqrt()).log1p()
	})
}

// Atanh encloses the inverse hyperbolic tangent of every member of x strictly
// between -1 and 1.
func (x Big) Atanh() Big {
	return x.rising(x.unit(), x.ConstEntire(), odd(func(a Big) Big {
		return a.Ldexp(1).Div(a.Neg().plus(1)).log1p().Ldexp(-1)
	}))
}
