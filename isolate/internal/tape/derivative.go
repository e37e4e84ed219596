package tape

import "github.com/rootbox/rootbox/interval"

func (m *Machine[T]) allocate() {
	if m.da == nil {
		n := len(m.code)
		m.da, m.db, m.adjoint, m.pending = make([]T, n), make([]T, n), make([]T, n), NewSet(n)
	}
}

// Differentiate makes Row give derivatives over the box of the last Run. They
// are enclosed wherever the output is [Machine.Lipschitz]; at a kink, those on
// both sides of it are.
func (m *Machine[T]) Differentiate() {
	m.allocate()
	for k := m.vars; k < len(m.code); k++ {
		switch in := m.code[k]; {
		case in.Fixed:
		case m.ended():
			m.da[k], m.db[k] = m.entire, m.entire
		default:
			m.da[k], m.db[k] = m.partials(in, m.Values[in.A], m.Values[in.B], m.Values[k])
		}
	}
}

// partials encloses the derivatives of an instruction whose result on a and b
// is w. Row knows those of Add, Sub and Neg.
func (m *Machine[T]) partials(in Instr, a, b, w T) (da, db T) {
	switch in.Op {
	case Add, Sub, Neg:
		return da, db
	case Mul:
		return b, a
	case Div:
		return b.Recip(), w.Div(b).Neg()
	case Pow:
		if !m.code[in.B].Fixed {
			db = w.Mul(a.Log())
		}
		return b.Mul(a.Pow(b.Sub(m.one))), db
	case Min, Max:
		return m.weights(in.Op, m.derivative(Instr{Op: Abs}, a.Sub(b), w))
	case Atan2:
		norm := a.Sqr().Add(b.Sqr())
		return b.Div(norm), a.Div(norm).Neg()
	default:
		return m.derivative(in, a, w), db
	}
}

// weights returns the shares of a and b in a change of min(a, b) or max(a, b),
// given the slope of |a - b|. They are (a + b - |a - b|)/2 and (a + b + |a - b|)/2.
func (m *Machine[T]) weights(op Op, absSlope T) (da, db T) {
	if op == Min {
		absSlope = absSlope.Neg()
	}
	return m.one.Add(absSlope).Ldexp(-1), m.one.Sub(absSlope).Ldexp(-1)
}

// derivative is partials for an instruction with one operand. The result may be
// empty where there is no derivative.
func (m *Machine[T]) derivative(in Instr, a, w T) T {
	var zero T
	switch in.Op {
	case Pown:
		return a.Pown(int(in.K) - 1).Mul(m.one.ConstInt(int64(in.K)))
	case Sqrt:
		return w.Ldexp(1).Recip()
	case Cbrt:
		return w.Sqr().Mul(m.one.ConstInt(3)).Recip()
	case Exp:
		return w
	case Log:
		return a.Max(zero).Recip()
	case Log10:
		return a.Max(zero).Mul(m.one.ConstInt(10).Log()).Recip()
	case Log2:
		return a.Max(zero).Mul(m.one.ConstInt(2).Log()).Recip()
	case Sin:
		return a.Cos()
	case Cos:
		return a.Sin().Neg()
	case Tan:
		return m.one.Add(w.Sqr())
	case Cot:
		return m.one.Add(w.Sqr()).Neg()
	case Sec:
		return w.Mul(a.Tan())
	case Csc:
		return w.Mul(interval.Apply(a, interval.Interval.Cot, interval.Big.Cot)).Neg()
	case Asin:
		return m.one.Sub(a.Sqr()).Sqrt().Recip()
	case Acos:
		return m.one.Sub(a.Sqr()).Sqrt().Recip().Neg()
	case Atan:
		return m.one.Add(a.Sqr()).Recip()
	case Sinh:
		return a.Cosh()
	case Cosh:
		return a.Sinh()
	case Tanh:
		return a.Cosh().Sqr().Recip()
	case Asinh:
		return Hypot(a, m.one).Recip()
	case Acosh:
		return w.Sinh().Recip()
	case Atanh:
		return m.one.Sub(a.Sqr()).Max(zero).Recip()
	case Erf:
		return a.Sqr().Neg().Exp().Ldexp(1).Div(m.one.ConstPi().Sqrt())
	case Erfc:
		return m.derivative(Instr{Op: Erf}, a, w).Neg()
	case Abs:
		if a.ContainsZero() {
			return m.one.Hull(m.one.Neg())
		}
		return a.Sign()
	case Sign:
		if w.IsPoint() {
			return zero
		}
		return m.entire.Abs() // which holds every slope across the jump
	default:
		return m.entire
	}
}

// Slopes makes Row give slopes about the point c of the last Run. If an output
// f is defined at c and at a point x where every slot lies in values, then
// f(x) - f(c) = s . (x - c) for some s in its row.
//
// Slopes are about half as wide as derivatives. They also speak of x and c
// alone and not of the segment between them, so they hold across a pole of a
// quotient, and values may have been narrowed to what a solution allows.
func (m *Machine[T]) Slopes(values []T) {
	m.allocate()
	for k := m.vars; k < len(m.code); k++ {
		in := m.code[k]
		if in.Fixed {
			continue
		}
		if m.ended() {
			m.da[k], m.db[k] = m.entire, m.entire
			continue
		}
		a, b, ac, bc := values[in.A], values[in.B], m.Values[in.A], m.Values[in.B]
		switch in.Op {
		case Add, Sub, Neg:
		case Mul:
			m.da[k], m.db[k] = bc, a
		case Div: // a = w*b gives a - ac = w*(b - bc) + (w - wc)*bc
			m.da[k], m.db[k] = bc.Recip(), values[k].Div(bc).Neg()
		case Sqrt:
			m.da[k] = values[k].Add(m.Values[k]).Recip()
		case Pow:
			m.da[k], m.db[k] = m.entire, m.entire
			if a, b = a.Hull(ac), b.Hull(bc); a.IsPositive() || m.code[in.B].Fixed {
				m.da[k], m.db[k] = m.partials(in, a, b, a.Pow(b))
			}
		case Min, Max:
			gap := ac.Sub(bc)
			m.da[k], m.db[k] = m.weights(in.Op, m.slope(Instr{Op: Abs}, a.Sub(b), gap, gap.Abs()))
		case Atan2:
			m.da[k], m.db[k] = m.entire, m.entire
			a, b = a.Hull(ac), b.Hull(bc)
			if domain(in, a, b, m.entire) >= Defined {
				m.da[k], m.db[k] = m.partials(in, a, b, m.entire)
			}
		default:
			m.da[k] = m.slope(in, a, ac, m.Values[k])
		}
	}
}

// slope encloses (f(u) - f(c)) / (u - c) for u in a and c in ac, where f is an
// instruction with one operand and wc encloses f(c).
func (m *Machine[T]) slope(in Instr, a, ac, wc T) T {
	if in.Op == Pown && in.K == 2 {
		return a.Add(ac)
	}
	// By the mean value theorem, a derivative over h holds the slopes within h.
	derivative := func(h T) (d, w T) {
		w = Apply(in, h, h)
		if d = m.derivative(in, h, w); d.IsEmpty() { // a vertical tangent
			d = m.entire
		}
		return d, w
	}
	hull := a.Hull(ac)
	d, w := derivative(hull)
	if f, ok := in.Op.Function(); ok && f.Facts().Divisor != 0 && !w.IsBounded() {
		return m.entire
	}
	if mayInflect(in.Op, hull, w) {
		return d
	}
	// Here f is convex or concave, so the slope is monotonic in u.
	secant := func(u T) T {
		if step, w := u.Sub(ac), Apply(in, u, u); u.IsBounded() && !w.IsEmpty() && !step.ContainsZero() {
			return w.Sub(wc).Div(step)
		}
		d, _ := derivative(u.Hull(ac))
		return d
	}
	return d.Intersect(secant(a.Lower()).Hull(secant(a.Upper())))
}

// mayInflect reports whether an operation with one operand may be neither convex
// nor concave on a, where it has no pole and its result is w.
func mayInflect[T interval.Number[T]](op Op, a, w T) bool {
	changesSign := func(x T) bool { return x.Lower().IsNegative() && x.Upper().IsPositive() }
	switch op {
	case Exp, Log, Log10, Log2, Cosh, Acosh, Sec, Csc, Abs:
		return false
	case Pown, Cbrt, Sin, Cos, Tan, Cot, Asin, Atan, Sinh, Tanh, Asinh, Atanh, Erf:
		return changesSign(w) // the second derivative changes sign only where they do
	case Acos, Erfc:
		return changesSign(a)
	default:
		return true
	}
}

// Row sets row[j] to the derivative or slope of output i by the unknown
// Columns(i)[j], by one backward pass over the slots that the output needs.
func (m *Machine[T]) Row(i int, row []T) {
	out := m.outputs[i]
	m.pass(out, m.one)
	next := len(m.Columns(i))
	for k, ok := m.pending.PopMax(); ok; k, ok = m.pending.PopMax() {
		in, bar := m.code[k], m.adjoint[k]
		switch in.Op {
		case Var:
			next--
			row[next] = bar
		case Neg:
			m.pass(in.A, bar.Neg())
		case Add:
			m.pass(in.A, bar)
			m.pass(in.B, bar)
		case Sub:
			m.pass(in.A, bar)
			m.pass(in.B, bar.Neg())
		default:
			if !m.code[in.A].Fixed {
				m.pass(in.A, bar.Mul(m.da[k]))
			}
			if in.Op.Arity() == 2 && !m.code[in.B].Fixed {
				m.pass(in.B, bar.Mul(m.db[k]))
			}
		}
	}
}

// pass adds to the adjoint of slot k. Where a derivative does not exist, its
// enclosure may be empty; it then says nothing.
func (m *Machine[T]) pass(k int32, bar T) {
	switch {
	case m.code[k].Fixed:
	case bar.IsEmpty():
		m.pending.Add(k)
		m.adjoint[k] = m.entire
	case m.pending.Add(k):
		m.adjoint[k] = bar
	default:
		m.adjoint[k] = m.adjoint[k].Add(bar)
	}
}
