package subdivision

import (
	"math"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// A projector inverts single operations.
type projector[T interval.Number[T]] struct {
	neverZero                    []bool // the slot is not zero at any solution
	one, pi, nonNegative, entire T
}

func newProjector[T interval.Number[T]](like T, neverZero []bool) projector[T] {
	entire := like.ConstEntire()
	return projector[T]{neverZero, like.ConstInt(1), like.ConstPi(), entire.Abs(), entire}
}

// firstOperand encloses the members of a that, with one of b, give a result in w.
func (p *projector[T]) firstOperand(in tape.Instr, w, a, b T) T {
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
		return interval.PowRev1(b, w, a)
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
func (p *projector[T]) secondOperand(in tape.Instr, w, a, b T) T {
	switch in.Op {
	case tape.Add, tape.Min, tape.Max:
		return p.firstOperand(in, w, b, a)
	case tape.Sub:
		return a.Sub(w)
	case tape.Mul:
		return p.factor(w, in.A, a, b)
	case tape.Div:
		return interval.MulRev(w, a, b)
	case tape.Pow:
		return interval.PowRev2(a, w, b)
	case tape.Atan2:
		return leg(w.Cos(), w.Sin(), b, a)
	default:
		return b
	}
}

// factor encloses the members of x that give a product in w with one of other,
// which is the interval of the given slot.
func (p *projector[T]) factor(w T, slot int32, other, x T) T {
	if p.neverZero[slot] && w.IsZero() {
		return w
	}
	return interval.MulRev(other, w, x)
}

// operandOfMin encloses the numbers whose minimum with a member of other is in w.
// None is below the minimum, and each is the minimum if other cannot be.
func (p *projector[T]) operandOfMin(w, other T) T {
	if w.Disjoint(other) {
		return w
	}
	return w.Add(p.nonNegative)
}

// leg encloses the members r*u of x, for an r > 0 such that r*v is in y.
func leg[T interval.Number[T]](u, v, x, y T) T {
	return interval.MulRev(v, y, tape.Hypot(x, y)).Mul(u)
}

// preimage encloses the members of a that an instruction maps into w.
func (p *projector[T]) preimage(in tape.Instr, w, a T) T {
	switch in.Op {
	case tape.Neg:
		return w.Neg()
	case tape.Pown:
		return interval.PownRev(w, a, int(in.K))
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
		return interval.SinRev(w, a)
	case tape.Cos:
		return interval.CosRev(w, a)
	case tape.Tan:
		return interval.TanRev(w, a)
	case tape.Cot:
		return interval.TanRev(w.Neg(), a.Sub(p.pi.Ldexp(-1))).Add(p.pi.Ldexp(-1)) // cot(u + pi/2) = -tan(u)
	case tape.Sec:
		return interval.CosRev(w.Recip(), a)
	case tape.Csc:
		return interval.SinRev(w.Recip(), a)
	case tape.Asin:
		return w.Sin()
	case tape.Acos:
		return w.Cos()
	case tape.Atan:
		return a.Intersect(p.tanFrom(w.Lower())).Intersect(p.tanFrom(w.Upper().Neg()).Neg())
	case tape.Sinh:
		return w.Asinh()
	case tape.Cosh:
		return interval.CoshRev(w, a)
	case tape.Tanh:
		return w.Atanh()
	case tape.Asinh:
		return w.Sinh()
	case tape.Acosh:
		return w.Cosh()
	case tape.Atanh:
		return w.Tanh()
	case tape.Erf:
		rising := func(x T) T { return interval.Apply(x, interval.Interval.Erf, interval.Big.Erf) }
		return risingPreimage(rising, math.Erf, w, a)
	case tape.Erfc:
		rising := func(x T) T { return interval.Apply(x, interval.Interval.Erfc, interval.Big.Erfc).Neg() }
		return risingPreimage(rising, func(x float64) float64 { return -math.Erfc(x) }, w.Neg(), a)
	case tape.Abs:
		return interval.AbsRev(w, a)
	case tape.Sign:
		return p.withSign(w)
	default:
		return a
	}
}

// withSign encloses the numbers whose sign is in w.
func (p *projector[T]) withSign(w T) T {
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
func (p *projector[T]) tanFrom(angle T) T {
	if !angle.Abs().StrictPrecedes(p.pi.Ldexp(-1)) {
		return p.entire
	}
	return angle.Tan().Add(p.nonNegative)
}
