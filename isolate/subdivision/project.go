package subdivision

import (
	"math"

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
	if !p.code[in.A].Fixed && !p.restrict(in.A, p.firstOperand(in, w, a, b), k) {
		return false
	}
	return p.code[in.B].Fixed || p.restrict(in.B, p.secondOperand(in, w, p.values[in.A], b), k)
}

// firstOperand encloses the members of a that, with one of b, give a result in w.
func (p *propagator[T]) firstOperand(in tape.Instr, w, a, b T) T {
	switch in.Op {
	case tape.Add:
		return w.Sub(b)
	case tape.Sub:
		return w.Add(b)
	case tape.Mul:
		return p.factor(w, in.B, b, a)
	case tape.Div:
		return w.Mul(b)
	case tape.Pow:
		if b.ContainsZero() {
			return p.nonNegative
		}
		return w.Pow(b.Recip())
	case tape.Min:
		return p.operandOfMin(w, b)
	case tape.Max:
		return p.operandOfMin(w.Neg(), b.Neg()).Neg()
	case tape.Atan2:
		return leg(w.Sin(), w.Cos(), a, b)
	default:
		return a
	}
}

// secondOperand encloses the members of b that, with one of a, give a result in w.
func (p *propagator[T]) secondOperand(in tape.Instr, w, a, b T) T {
	switch in.Op {
	case tape.Add, tape.Min, tape.Max:
		return p.firstOperand(in, w, b, a)
	case tape.Sub:
		return a.Sub(w)
	case tape.Mul:
		return p.factor(w, in.A, a, b)
	case tape.Div:
		return quotient(a, w, b)
	case tape.Pow:
		if a.IsPositive() || w.IsPositive() {
			return quotient(w.Log(), a.Log(), b)
		}
	case tape.Atan2:
		return leg(w.Cos(), w.Sin(), b, a)
	default:
	}
	return b
}

// factor encloses the members of x that give a product in w with one of other,
// which is the interval of the given slot.
func (p *propagator[T]) factor(w T, slot int32, other, x T) T {
	if p.nonZero[slot] && w.IsZero() {
		return w
	}
	return quotient(w, other, x)
}

// operandOfMin encloses the numbers whose minimum with a member of other is in w.
// None is below the minimum, and each is the minimum if other cannot be.
func (p *propagator[T]) operandOfMin(w, other T) T {
	if w.Disjoint(other) {
		return w
	}
	return w.Add(p.nonNegative)
}

// leg encloses the members r*u of x, for an r > 0 such that r*v is in y.
func leg[T interval.Number[T]](u, v, x, y T) T {
	return quotient(y, v, x.Hypot(y)).Mul(u)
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
	case tape.Cbrt:
		return w.Pown(3)
	case tape.Exp:
		return w.Log()
	case tape.Log:
		return w.Exp()
	case tape.Log10:
		return w.Exp10()
	case tape.Log2:
		return w.Exp2()
	case tape.Sin:
		r := w.Asin()
		return periodic(r, p.pi.Ldexp(1), a).Hull(periodic(p.pi.Sub(r), p.pi.Ldexp(1), a))
	case tape.Cos:
		r := w.Acos()
		return periodic(r, p.pi.Ldexp(1), a).Hull(periodic(r.Neg(), p.pi.Ldexp(1), a))
	case tape.Tan:
		return periodic(w.Atan(), p.pi, a)
	case tape.Cot:
		return periodic(w.Acot(), p.pi, a)
	case tape.Sec:
		return p.preimage(tape.Instr{Op: tape.Cos}, w.Recip(), a)
	case tape.Csc:
		return p.preimage(tape.Instr{Op: tape.Sin}, w.Recip(), a)
	case tape.Asin:
		return w.Sin()
	case tape.Acos:
		return w.Cos()
	case tape.Atan:
		return a.Intersect(p.tanFrom(w.Lower())).Intersect(p.tanFrom(w.Upper().Neg()).Neg())
	case tape.Sinh:
		return w.Asinh()
	case tape.Cosh:
		r := w.Acosh()
		return either(r.Neg(), r, a)
	case tape.Tanh:
		return w.Atanh()
	case tape.Asinh:
		return w.Sinh()
	case tape.Acosh:
		return w.Cosh()
	case tape.Atanh:
		return w.Tanh()
	case tape.Erf:
		return risingPreimage(T.Erf, math.Erf, w, a)
	case tape.Erfc:
		rising := func(x T) T { return x.Erfc().Neg() }
		return risingPreimage(rising, func(x float64) float64 { return -math.Erfc(x) }, w.Neg(), a)
	case tape.Abs:
		return either(w.Neg(), w, a)
	case tape.Sign:
		return p.withSign(w)
	default:
		return a
	}
}

// withSign encloses the numbers whose sign is in w.
func (p *propagator[T]) withSign(w T) T {
	numbers := w.ConstEmpty()
	for _, sign := range []T{p.one.Neg(), w.ConstInt(0), p.one} {
		if sign.Subset(w) {
			numbers = numbers.Hull(sign.Mul(p.nonNegative))
		}
	}
	return numbers
}

// risingPreimage encloses the members of a that an increasing function f maps
// into w. Its approximation proposes a cut on each side, within the range where
// the error function is not constant in float64, and f itself proves the cut.
func risingPreimage[T interval.Number[T]](f func(T) T, approximation func(float64) float64, w, a T) T {
	const reach, steps, margin = 28, 56, 0x1p-44
	// cut returns the last point that is below, and a little further outwards.
	cut := func(below func(value float64) bool, outwards float64) T {
		x := 0.0
		for step := range steps {
			if move := math.Ldexp(reach, -1-step); below(approximation(x)) {
				x += move
			} else {
				x -= move
			}
		}
		return a.ConstBig(interval.Point(x + outwards*margin).Big(53))
	}
	target, nonNegative := w.Interval(), a.ConstEntire().Abs()
	low := cut(func(value float64) bool { return value < target.Inf() }, -1)
	if f(low).StrictPrecedes(w) {
		a = a.Intersect(low.Add(nonNegative))
	}
	high := cut(func(value float64) bool { return value <= target.Sup() }, 1)
	if w.StrictPrecedes(f(high)) {
		a = a.Intersect(high.Sub(nonNegative))
	}
	return a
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
