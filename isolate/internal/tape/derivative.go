package tape

func (m *Machine[T]) allocate() {
	if m.da == nil {
		n := len(m.code)
		m.da, m.db, m.adjoint, m.pending = make([]T, n), make([]T, n), make([]T, n), NewSet(n)
	}
}

// Differentiate makes Row give derivatives over the box of the last Run. They
// are enclosed wherever every instruction that the output needs is smooth.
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
	case Mul:
		return b, a
	case Div:
		return b.Recip(), w.Div(b).Neg()
	case Pow:
		if !m.code[in.B].Fixed {
			db = w.Mul(a.Log())
		}
		return b.Mul(a.Pow(b.Sub(m.one))), db
	case Pown:
		da = a.Pown(int(in.K) - 1).Mul(m.one.ConstInt(int64(in.K)))
	case Sqrt:
		da = w.Ldexp(1).Recip()
	case Exp:
		da = w
	case Log:
		da = a.Max(db).Recip()
	case Sin:
		da = a.Cos()
	case Cos:
		da = a.Sin().Neg()
	case Tan:
		da = m.one.Add(w.Sqr())
	case Atan:
		da = m.one.Add(a.Sqr()).Recip()
	case Sinh:
		da = a.Cosh()
	case Cosh:
		da = a.Sinh()
	case Tanh:
		da = a.Cosh().Sqr().Recip()
	default:
	}
	return da, db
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
	derivative := func(h T) (d, w T) {
		w = Apply(in, h, h)
		d, _ = m.partials(in, h, h, w)
		return d, w
	}
	d, w := derivative(a.Hull(ac)) // the mean value theorem
	switch in.Op {
	case Exp, Log, Cosh:
	case Tan:
		if !w.IsBounded() {
			return m.entire
		}
		fallthrough
	default: // the second derivative changes sign only where f does
		if w.Lower().IsNegative() && w.Upper().IsPositive() {
			return d
		}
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
