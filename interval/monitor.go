package interval

// A Monitor evaluates the operations that are not defined, or not continuous,
// everywhere, and remembers whether each was so on all of its argument. An
// enclosure alone does not tell: the square root of [-1, 4] is [0, 2]. Theorems
// that prove the existence of a zero need to know.
//
// Every other operation is defined and continuous on the whole line and needs no
// Monitor. The zero value has seen no fault. An empty argument counts as one. A
// Monitor must not be used by two goroutines at once.
type Monitor[T Number[T]] struct {
	undefined, jumps bool
}

// Defined reports whether every operation so far is proved to be defined at all
// members of its arguments.
func (m *Monitor[T]) Defined() bool { return !m.undefined }

// Continuous reports whether, besides being Defined, the restriction of every
// operation to its arguments is proved to be continuous.
func (m *Monitor[T]) Continuous() bool { return !m.undefined && !m.jumps }

func (m *Monitor[T]) partial(z T, defined bool) T {
	m.undefined = m.undefined || !defined || z.IsEmpty()
	return z
}

// stepped records a step function, which is continuous where it is constant.
func (m *Monitor[T]) stepped(z T) T {
	m.jumps = m.jumps || !z.IsPoint()
	return m.partial(z, true)
}

func nonNegative[T Number[T]](x T) bool {
	var zero T
	return zero.Precedes(x)
}

// Div returns x.Div(y), which is defined if y does not hold zero.
func (m *Monitor[T]) Div(x, y T) T { return m.partial(x.Div(y), !y.ContainsZero()) }

// Recip returns x.Recip(), which is defined if x does not hold zero.
func (m *Monitor[T]) Recip(x T) T { return m.partial(x.Recip(), !x.ContainsZero()) }

// Sqrt returns x.Sqrt(), which is defined from zero on.
func (m *Monitor[T]) Sqrt(x T) T { return m.partial(x.Sqrt(), nonNegative(x)) }

// Pown returns x.Pown(n), which is not defined at zero if n is negative.
func (m *Monitor[T]) Pown(x T, n int) T { return m.partial(x.Pown(n), n >= 0 || !x.ContainsZero()) }

// Rootn returns x.Rootn(n), which is not defined below zero if n is even, nor at
// zero if n is negative.
func (m *Monitor[T]) Rootn(x T, n int) T {
	return m.partial(x.Rootn(n), (n%2 != 0 || nonNegative(x)) && (n > 0 || !x.ContainsZero()))
}

// Pow returns x.Pow(y), which is defined for a positive base, and for the base
// zero with a positive exponent.
func (m *Monitor[T]) Pow(x, y T) T {
	return m.partial(x.Pow(y), x.IsPositive() || nonNegative(x) && y.IsPositive())
}

// Log returns x.Log(), which is defined above zero.
func (m *Monitor[T]) Log(x T) T { return m.partial(x.Log(), x.IsPositive()) }

// Log2 returns x.Log2(), which is defined above zero.
func (m *Monitor[T]) Log2(x T) T { return m.partial(x.Log2(), x.IsPositive()) }

// Log10 returns x.Log10(), which is defined above zero.
func (m *Monitor[T]) Log10(x T) T { return m.partial(x.Log10(), x.IsPositive()) }

// Log1p returns x.Log1p(), which is defined above -1.
func (m *Monitor[T]) Log1p(x T) T {
	return m.partial(Apply(x, Interval.Log1p, Big.Log1p), x.ConstInt(-1).StrictPrecedes(x))
}

// Tan returns x.Tan(), which is defined between its poles.
func (m *Monitor[T]) Tan(x T) T {
	z := x.Tan()
	return m.partial(z, z.IsBounded())
}

// Cot returns x.Cot(), which is defined where the sine is not zero.
func (m *Monitor[T]) Cot(x T) T {
	return m.partial(Apply(x, Interval.Cot, Big.Cot), avoidsMultiplesOfPi(x))
}

// Sec returns x.Sec(), which is defined where the cosine is not zero.
func (m *Monitor[T]) Sec(x T) T {
	return m.partial(Apply(x, Interval.Sec, Big.Sec), !x.Cos().ContainsZero())
}

// Csc returns x.Csc(), which is defined where the sine is not zero.
func (m *Monitor[T]) Csc(x T) T {
	return m.partial(Apply(x, Interval.Csc, Big.Csc), avoidsMultiplesOfPi(x))
}

// avoidsMultiplesOfPi does not rely on the sine near zero, where it may underflow.
func avoidsMultiplesOfPi[T Number[T]](x T) bool {
	return !x.ContainsZero() && (x.Abs().Precedes(x.ConstInt(2)) || !x.Sin().ContainsZero())
}

// Coth returns x.Coth(), which is defined if x does not hold zero.
func (m *Monitor[T]) Coth(x T) T {
	return m.partial(Apply(x, Interval.Coth, Big.Coth), !x.ContainsZero())
}

// Csch returns x.Csch(), which is defined if x does not hold zero.
func (m *Monitor[T]) Csch(x T) T {
	return m.partial(Apply(x, Interval.Csch, Big.Csch), !x.ContainsZero())
}

// Acoth returns x.Acoth(), which is defined above 1 and below -1.
func (m *Monitor[T]) Acoth(x T) T {
	return m.partial(Apply(x, Interval.Acoth, Big.Acoth), x.ConstInt(1).StrictPrecedes(x.Abs()))
}

// Asin returns x.Asin(), which is defined from -1 to 1.
func (m *Monitor[T]) Asin(x T) T { return m.partial(x.Asin(), x.Abs().Precedes(x.ConstInt(1))) }

// Acos returns x.Acos(), which is defined from -1 to 1.
func (m *Monitor[T]) Acos(x T) T { return m.partial(x.Acos(), x.Abs().Precedes(x.ConstInt(1))) }

// Atan2 returns x.Atan2(y), which is not defined at the origin and jumps just
// below the negative half of the horizontal axis.
func (m *Monitor[T]) Atan2(x, y T) T {
	m.jumps = m.jumps || x.ContainsZero() && !nonNegative(x) && !nonNegative(y)
	return m.partial(x.Atan2(y), !x.ContainsZero() || !y.ContainsZero())
}

// Acosh returns x.Acosh(), which is defined from 1 on.
func (m *Monitor[T]) Acosh(x T) T { return m.partial(x.Acosh(), x.ConstInt(1).Precedes(x)) }

// Atanh returns x.Atanh(), which is defined strictly between -1 and 1.
func (m *Monitor[T]) Atanh(x T) T {
	return m.partial(x.Atanh(), x.Abs().StrictPrecedes(x.ConstInt(1)))
}

// Sign returns x.Sign(), which jumps at zero.
func (m *Monitor[T]) Sign(x T) T { return m.stepped(x.Sign()) }

// Floor returns x.Floor(), which jumps at the integers.
func (m *Monitor[T]) Floor(x T) T { return m.stepped(x.Floor()) }

// Ceil returns x.Ceil(), which jumps at the integers.
func (m *Monitor[T]) Ceil(x T) T { return m.stepped(x.Ceil()) }

// Trunc returns x.Trunc(), which jumps at the integers other than zero.
func (m *Monitor[T]) Trunc(x T) T { return m.stepped(x.Trunc()) }

// Round returns x.Round(), which jumps halfway between the integers.
func (m *Monitor[T]) Round(x T) T { return m.stepped(x.Round()) }

// RoundToEven returns x.RoundToEven(), which jumps halfway between the integers.
func (m *Monitor[T]) RoundToEven(x T) T { return m.stepped(x.RoundToEven()) }
