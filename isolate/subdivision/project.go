package subdivision

import (
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// project is the backward step of HC4. It narrows the operands of instruction k
// to the values at which it is defined and has a result in its interval.
func (p *propagator[T]) project(k int32) bool {
	in := p.code[k]
	w, a, b := p.values[k], p.values[in.A], p.values[in.B]
	if in.Op.Arity() == 1 {
		return p.restrict(in.A, p.preimage(in, w, a), k)
	}
	if !p.code[in.A].Fixed {
		var v T
		switch in.Op {
		case tape.Add:
			v = w.Sub(b)
		case tape.Sub:
			v = w.Add(b)
		case tape.Mul:
			if !p.nonZero[in.B] || !w.IsZero() {
				v = quotient(w, b, a)
			}
		case tape.Div:
			v = w.Mul(b)
		default:
			if v = p.nonNegative; !b.ContainsZero() {
				v = w.Pow(b.Recip())
			}
		}
		if !p.restrict(in.A, v, k) {
			return false
		}
		a = p.values[in.A]
	}
	if p.code[in.B].Fixed {
		return true
	}
	var v T
	switch in.Op {
	case tape.Add:
		v = w.Sub(a)
	case tape.Sub:
		v = a.Sub(w)
	case tape.Mul:
		if !p.nonZero[in.A] || !w.IsZero() {
			v = quotient(w, a, b)
		}
	case tape.Div:
		v = quotient(a, w, b)
	default:
		if v = b; a.IsPositive() || w.IsPositive() {
			v = quotient(w.Log(), a.Log(), b)
		}
	}
	return p.restrict(in.B, v, k)
}

// quotient encloses the z in within for which den*z = num has a solution.
func quotient[T interval.Number[T]](num, den, within T) T {
	if !den.ContainsZero() {
		return num.Div(den)
	}
	if num.ContainsZero() {
		return within
	}
	first, second := num.DivPair(den)
	return either(first, second, within)
}

// either returns the hull of the parts of x and y that lie in within.
func either[T interval.Number[T]](x, y, within T) T {
	return x.Intersect(within).Hull(y.Intersect(within))
}

// preimage encloses the members of a that an instruction maps into w.
func (p *propagator[T]) preimage(in tape.Instr, w, a T) T {
	switch in.Op {
	case tape.Neg:
		return w.Neg()
	case tape.Pown:
		r := w.Rootn(int(in.K))
		if in.K%2 == 0 {
			return either(r.Neg(), r, a)
		}
		return r
	case tape.Sqrt:
		return w.Sqr()
	case tape.Exp:
		return w.Log()
	case tape.Log:
		return w.Exp()
	case tape.Sin:
		r := w.Asin()
		return periodic(r, p.pi.Ldexp(1), a).Hull(periodic(p.pi.Sub(r), p.pi.Ldexp(1), a))
	case tape.Cos:
		r := w.Acos()
		return periodic(r, p.pi.Ldexp(1), a).Hull(periodic(r.Neg(), p.pi.Ldexp(1), a))
	case tape.Tan:
		return periodic(w.Atan(), p.pi, a)
	case tape.Atan:
		return a.Intersect(p.tanFrom(w.Lower())).Intersect(p.tanFrom(w.Upper().Neg()).Neg())
	case tape.Sinh:
		return w.Asinh()
	case tape.Cosh:
		r := w.Acosh()
		return either(r.Neg(), r, a)
	default:
		return w.Atanh()
	}
}

// tanFrom encloses the numbers whose arctangent is at least the point angle.
func (p *propagator[T]) tanFrom(angle T) T {
	if !angle.Abs().StrictPrecedes(p.pi.Ldexp(-1)) {
		return p.entire
	}
	return angle.Tan().Add(p.nonNegative)
}

// periodic encloses the members of within that differ from one of x by a whole
// number of periods.
func periodic[T interval.Number[T]](x, period, within T) T {
	turns := within.Sub(x).Div(period)
	first, last := turns.Ceil().Lower(), turns.Floor().Upper()
	if last.StrictPrecedes(first) {
		return x.ConstEmpty()
	}
	return within.Intersect(x.Add(first.Hull(last).Mul(period)))
}
