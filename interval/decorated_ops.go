package interval

// The operations of Decorated. Each gives the interval that its namesake gives.

// result returns z, of which an operation proves own, as computed from operands.
func result[T Number[T]](z T, own Decoration, operands ...Decorated[T]) Decorated[T] {
	for _, x := range operands {
		own = min(own, x.decoration)
	}
	return DecorateAs(z, own)
}

// decoration returns what m has seen. It does not know of a jump at an end of an
// argument, which keeps a result from being Com.
func (m *Monitor[T]) decoration() Decoration {
	switch {
	case m.Continuous():
		return Com
	case m.Defined():
		return Def
	}
	return Trv
}

// monitored returns the result of an operation that a Monitor judges.
func monitored[T Number[T]](operation func(*Monitor[T]) T, operands ...Decorated[T]) Decorated[T] {
	var m Monitor[T]
	z := operation(&m)
	return result(z, m.decoration(), operands...)
}

// partial is monitored for a function of x alone.
func (x Decorated[T]) partial(f func(*Monitor[T], T) T) Decorated[T] {
	return monitored(func(m *Monitor[T]) T { return f(m, x.bare) }, x)
}

// stepped is partial for a step function, given a test for the points where it jumps.
func (x Decorated[T]) stepped(f func(*Monitor[T], T) T, jumpsAt func(T) bool) Decorated[T] {
	z := x.partial(f)
	if jumpsAt(x.bare.Lower()) || jumpsAt(x.bare.Upper()) {
		z.decoration = min(z.decoration, Dac)
	}
	return z
}

func isInteger[T Number[T]](a T) bool { return a.Floor().Equal(a) }

func isNonZeroInteger[T Number[T]](a T) bool { return isInteger(a) && !a.IsZero() }

func isHalfInteger[T Number[T]](a T) bool { return !isInteger(a) && isInteger(a.Ldexp(1)) }

// Add is [Interval.Add], decorated.
func (x Decorated[T]) Add(y Decorated[T]) Decorated[T] { return result(x.bare.Add(y.bare), Com, x, y) }

// Sub is [Interval.Sub], decorated.
func (x Decorated[T]) Sub(y Decorated[T]) Decorated[T] { return result(x.bare.Sub(y.bare), Com, x, y) }

// Mul is [Interval.Mul], decorated.
func (x Decorated[T]) Mul(y Decorated[T]) Decorated[T] { return result(x.bare.Mul(y.bare), Com, x, y) }

// Min is [Interval.Min], decorated.
func (x Decorated[T]) Min(y Decorated[T]) Decorated[T] { return result(x.bare.Min(y.bare), Com, x, y) }

// Max is [Interval.Max], decorated.
func (x Decorated[T]) Max(y Decorated[T]) Decorated[T] { return result(x.bare.Max(y.bare), Com, x, y) }

// Hypot is [Interval.Hypot], decorated.
func (x Decorated[T]) Hypot(y Decorated[T]) Decorated[T] {
	finer := x.bare.Hull(y.bare.ConstEmpty()) // x at the precision of the result
	return result(Apply(finer,
		func(a Interval) Interval { return a.Hypot(y.bare.Interval()) },
		func(a Big) Big { return a.Hypot(y.bare.Big(a.Prec())) }), Com, x, y)
}

// FMA is [Interval.FMA], decorated.
func (x Decorated[T]) FMA(y, z Decorated[T]) Decorated[T] {
	return result(x.bare.FMA(y.bare, z.bare), Com, x, y, z)
}

// Div is [Interval.Div], decorated.
func (x Decorated[T]) Div(y Decorated[T]) Decorated[T] {
	return monitored(func(m *Monitor[T]) T { return m.Div(x.bare, y.bare) }, x, y)
}

// Pow is [Interval.Pow], decorated.
func (x Decorated[T]) Pow(y Decorated[T]) Decorated[T] {
	return monitored(func(m *Monitor[T]) T { return m.Pow(x.bare, y.bare) }, x, y)
}

// Pown is [Interval.Pown], decorated.
func (x Decorated[T]) Pown(n int) Decorated[T] {
	return monitored(func(m *Monitor[T]) T { return m.Pown(x.bare, n) }, x)
}

// Rootn is [Interval.Rootn], decorated.
func (x Decorated[T]) Rootn(n int) Decorated[T] {
	return monitored(func(m *Monitor[T]) T { return m.Rootn(x.bare, n) }, x)
}

// Atan2 is [Interval.Atan2], decorated.
func (x Decorated[T]) Atan2(y Decorated[T]) Decorated[T] {
	z := monitored(func(m *Monitor[T]) T { return m.Atan2(x.bare, y.bare) }, x, y)
	if x.bare.ContainsZero() && y.bare.IsNegative() { // it touches the cut
		z.decoration = min(z.decoration, Dac)
	}
	return z
}

// Neg is [Interval.Neg], decorated.
func (x Decorated[T]) Neg() Decorated[T] { return result(x.bare.Neg(), Com, x) }

// Abs is [Interval.Abs], decorated.
func (x Decorated[T]) Abs() Decorated[T] { return result(x.bare.Abs(), Com, x) }

// Sqr is [Interval.Sqr], decorated.
func (x Decorated[T]) Sqr() Decorated[T] { return result(x.bare.Sqr(), Com, x) }

// Cbrt is [Interval.Cbrt], decorated.
func (x Decorated[T]) Cbrt() Decorated[T] {
	return result(Apply(x.bare, Interval.Cbrt, Big.Cbrt), Com, x)
}

// Exp is [Interval.Exp], decorated.
func (x Decorated[T]) Exp() Decorated[T] { return result(x.bare.Exp(), Com, x) }

// Exp2 is [Interval.Exp2], decorated.
func (x Decorated[T]) Exp2() Decorated[T] { return result(x.bare.Exp2(), Com, x) }

// Exp10 is [Interval.Exp10], decorated.
func (x Decorated[T]) Exp10() Decorated[T] { return result(x.bare.Exp10(), Com, x) }

// Expm1 is [Interval.Expm1], decorated.
func (x Decorated[T]) Expm1() Decorated[T] {
	return result(Apply(x.bare, Interval.Expm1, Big.Expm1), Com, x)
}

// Sin is [Interval.Sin], decorated.
func (x Decorated[T]) Sin() Decorated[T] { return result(x.bare.Sin(), Com, x) }

// Cos is [Interval.Cos], decorated.
func (x Decorated[T]) Cos() Decorated[T] { return result(x.bare.Cos(), Com, x) }

// Atan is [Interval.Atan], decorated.
func (x Decorated[T]) Atan() Decorated[T] { return result(x.bare.Atan(), Com, x) }

// Acot is [Interval.Acot], decorated.
func (x Decorated[T]) Acot() Decorated[T] {
	return result(Apply(x.bare, Interval.Acot, Big.Acot), Com, x)
}

// Sinh is [Interval.Sinh], decorated.
func (x Decorated[T]) Sinh() Decorated[T] { return result(x.bare.Sinh(), Com, x) }

// Cosh is [Interval.Cosh], decorated.
func (x Decorated[T]) Cosh() Decorated[T] { return result(x.bare.Cosh(), Com, x) }

// Tanh is [Interval.Tanh], decorated.
func (x Decorated[T]) Tanh() Decorated[T] { return result(x.bare.Tanh(), Com, x) }

// Sech is [Interval.Sech], decorated.
func (x Decorated[T]) Sech() Decorated[T] {
	return result(Apply(x.bare, Interval.Sech, Big.Sech), Com, x)
}

// Asinh is [Interval.Asinh], decorated.
func (x Decorated[T]) Asinh() Decorated[T] { return result(x.bare.Asinh(), Com, x) }

// Erf is [Interval.Erf], decorated.
func (x Decorated[T]) Erf() Decorated[T] { return result(Apply(x.bare, Interval.Erf, Big.Erf), Com, x) }

// Erfc is [Interval.Erfc], decorated.
func (x Decorated[T]) Erfc() Decorated[T] {
	return result(Apply(x.bare, Interval.Erfc, Big.Erfc), Com, x)
}

// Recip is [Interval.Recip], decorated.
func (x Decorated[T]) Recip() Decorated[T] { return x.partial((*Monitor[T]).Recip) }

// Sqrt is [Interval.Sqrt], decorated.
func (x Decorated[T]) Sqrt() Decorated[T] { return x.partial((*Monitor[T]).Sqrt) }

// Log is [Interval.Log], decorated.
func (x Decorated[T]) Log() Decorated[T] { return x.partial((*Monitor[T]).Log) }

// Log2 is [Interval.Log2], decorated.
func (x Decorated[T]) Log2() Decorated[T] { return x.partial((*Monitor[T]).Log2) }

// Log10 is [Interval.Log10], decorated.
func (x Decorated[T]) Log10() Decorated[T] { return x.partial((*Monitor[T]).Log10) }

// Log1p is [Interval.Log1p], decorated.
func (x Decorated[T]) Log1p() Decorated[T] { return x.partial((*Monitor[T]).Log1p) }

// Tan is [Interval.Tan], decorated.
func (x Decorated[T]) Tan() Decorated[T] { return x.partial((*Monitor[T]).Tan) }

// Cot is [Interval.Cot], decorated.
func (x Decorated[T]) Cot() Decorated[T] { return x.partial((*Monitor[T]).Cot) }

// Sec is [Interval.Sec], decorated.
func (x Decorated[T]) Sec() Decorated[T] { return x.partial((*Monitor[T]).Sec) }

// Csc is [Interval.Csc], decorated.
func (x Decorated[T]) Csc() Decorated[T] { return x.partial((*Monitor[T]).Csc) }

// Asin is [Interval.Asin], decorated.
func (x Decorated[T]) Asin() Decorated[T] { return x.partial((*Monitor[T]).Asin) }

// Acos is [Interval.Acos], decorated.
func (x Decorated[T]) Acos() Decorated[T] { return x.partial((*Monitor[T]).Acos) }

// Coth is [Interval.Coth], decorated.
func (x Decorated[T]) Coth() Decorated[T] { return x.partial((*Monitor[T]).Coth) }

// Csch is [Interval.Csch], decorated.
func (x Decorated[T]) Csch() Decorated[T] { return x.partial((*Monitor[T]).Csch) }

// Acosh is [Interval.Acosh], decorated.
func (x Decorated[T]) Acosh() Decorated[T] { return x.partial((*Monitor[T]).Acosh) }

// Atanh is [Interval.Atanh], decorated.
func (x Decorated[T]) Atanh() Decorated[T] { return x.partial((*Monitor[T]).Atanh) }

// Acoth is [Interval.Acoth], decorated.
func (x Decorated[T]) Acoth() Decorated[T] { return x.partial((*Monitor[T]).Acoth) }

// Sign is [Interval.Sign], decorated.
func (x Decorated[T]) Sign() Decorated[T] { return x.stepped((*Monitor[T]).Sign, T.IsZero) }

// Floor is [Interval.Floor], decorated.
func (x Decorated[T]) Floor() Decorated[T] { return x.stepped((*Monitor[T]).Floor, isInteger) }

// Ceil is [Interval.Ceil], decorated.
func (x Decorated[T]) Ceil() Decorated[T] { return x.stepped((*Monitor[T]).Ceil, isInteger) }

// Trunc is [Interval.Trunc], decorated.
func (x Decorated[T]) Trunc() Decorated[T] { return x.stepped((*Monitor[T]).Trunc, isNonZeroInteger) }

// Round is [Interval.Round], decorated.
func (x Decorated[T]) Round() Decorated[T] { return x.stepped((*Monitor[T]).Round, isHalfInteger) }

// RoundToEven is [Interval.RoundToEven], decorated.
func (x Decorated[T]) RoundToEven() Decorated[T] {
	return x.stepped((*Monitor[T]).RoundToEven, isHalfInteger)
}

// DivPair is [Interval.DivPair]. The first result is decorated as that of Div is.
func (x Decorated[T]) DivPair(y Decorated[T]) (first, second Decorated[T]) {
	lower, upper := x.bare.DivPair(y.bare)
	return result(lower, x.Div(y).decoration, x, y), result(upper, Trv, x, y)
}

// The operations below are not functions of points, so they prove nothing.

// Hull is [Interval.Hull], decorated [Trv].
func (x Decorated[T]) Hull(y Decorated[T]) Decorated[T] {
	return result(x.bare.Hull(y.bare), Trv, x, y)
}

// Intersect is [Interval.Intersect], decorated [Trv].
func (x Decorated[T]) Intersect(y Decorated[T]) Decorated[T] {
	return result(x.bare.Intersect(y.bare), Trv, x, y)
}

// CancelMinus is [CancelMinus] of x and y, decorated [Trv].
func (x Decorated[T]) CancelMinus(y Decorated[T]) Decorated[T] {
	return result(CancelMinus(x.bare, y.bare), Trv, x, y)
}

// CancelPlus is [CancelPlus] of x and y, decorated [Trv].
func (x Decorated[T]) CancelPlus(y Decorated[T]) Decorated[T] {
	return result(CancelPlus(x.bare, y.bare), Trv, x, y)
}

// SqrRev is [SqrRev] of x and y, decorated [Trv].
func (x Decorated[T]) SqrRev(y Decorated[T]) Decorated[T] {
	return result(SqrRev(x.bare, y.bare), Trv, x, y)
}

// AbsRev is [AbsRev] of x and y, decorated [Trv].
func (x Decorated[T]) AbsRev(y Decorated[T]) Decorated[T] {
	return result(AbsRev(x.bare, y.bare), Trv, x, y)
}

// CoshRev is [CoshRev] of x and y, decorated [Trv].
func (x Decorated[T]) CoshRev(y Decorated[T]) Decorated[T] {
	return result(CoshRev(x.bare, y.bare), Trv, x, y)
}

// SinRev is [SinRev] of x and y, decorated [Trv].
func (x Decorated[T]) SinRev(y Decorated[T]) Decorated[T] {
	return result(SinRev(x.bare, y.bare), Trv, x, y)
}

// CosRev is [CosRev] of x and y, decorated [Trv].
func (x Decorated[T]) CosRev(y Decorated[T]) Decorated[T] {
	return result(CosRev(x.bare, y.bare), Trv, x, y)
}

// TanRev is [TanRev] of x and y, decorated [Trv].
func (x Decorated[T]) TanRev(y Decorated[T]) Decorated[T] {
	return result(TanRev(x.bare, y.bare), Trv, x, y)
}

// PownRev is [PownRev] of x, y and n, decorated [Trv].
func (x Decorated[T]) PownRev(y Decorated[T], n int) Decorated[T] {
	return result(PownRev(x.bare, y.bare, n), Trv, x, y)
}

// MulRev is [MulRev] of x, y and z, decorated [Trv].
func (x Decorated[T]) MulRev(y, z Decorated[T]) Decorated[T] {
	return result(MulRev(x.bare, y.bare, z.bare), Trv, x, y, z)
}

// PowRev1 is [PowRev1] of x, y and z, decorated [Trv].
func (x Decorated[T]) PowRev1(y, z Decorated[T]) Decorated[T] {
	return result(PowRev1(x.bare, y.bare, z.bare), Trv, x, y, z)
}

// PowRev2 is [PowRev2] of x, y and z, decorated [Trv].
func (x Decorated[T]) PowRev2(y, z Decorated[T]) Decorated[T] {
	return result(PowRev2(x.bare, y.bare, z.bare), Trv, x, y, z)
}
