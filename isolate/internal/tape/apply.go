package tape

import (
	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/interval"
)

// Apply encloses the results of an instruction with operands, for all members
// of a and b at which it is defined.
func Apply[T interval.Number[T]](in Instr, a, b T) T {
	switch in.Op {
	case Add:
		return a.Add(b)
	case Sub:
		return a.Sub(b)
	case Mul:
		return a.Mul(b)
	case Div:
		return a.Div(b)
	case Pow:
		return a.Pow(b)
	case Neg:
		return a.Neg()
	case Pown:
		return a.Pown(int(in.K))
	case Sqrt:
		return a.Sqrt()
	case Exp:
		return a.Exp()
	case Log:
		return a.Log()
	case Sin:
		return a.Sin()
	case Cos:
		return a.Cos()
	case Tan:
		return a.Tan()
	case Atan:
		return a.Atan()
	case Sinh:
		return a.Sinh()
	case Cosh:
		return a.Cosh()
	case Tanh:
		return a.Tanh()
	case Abs:
		return a.Abs()
	case Sign:
		return a.Sign()
	case Min:
		return a.Min(b)
	case Max:
		return a.Max(b)
	case Cbrt:
		return interval.Apply(a, interval.Interval.Cbrt, interval.Big.Cbrt)
	case Asin:
		return a.Asin()
	case Acos:
		return a.Acos()
	case Atan2:
		return a.Atan2(b)
	case Asinh:
		return a.Asinh()
	case Acosh:
		return a.Acosh()
	case Atanh:
		return a.Atanh()
	case Log10:
		return a.Log10()
	case Log2:
		return a.Log2()
	case Cot:
		return interval.Apply(a, interval.Interval.Cot, interval.Big.Cot)
	case Sec:
		return interval.Apply(a, interval.Interval.Sec, interval.Big.Sec)
	case Csc:
		return interval.Apply(a, interval.Interval.Csc, interval.Big.Csc)
	case Erf:
		return interval.Apply(a, interval.Interval.Erf, interval.Big.Erf)
	case Erfc:
		return interval.Apply(a, interval.Interval.Erfc, interval.Big.Erfc)
	default:
		return a.ConstEntire()
	}
}

// domain judges one instruction, whose result on a and b is w.
func domain[T interval.Number[T]](in Instr, a, b, w T) Domain {
	if w.IsEmpty() {
		return Undefined
	}
	var zero T
	switch in.Op {
	case Neg, Pown, Add, Sub, Mul:
		return Smooth
	case Div:
		return verdict(!b.ContainsZero(), false)
	case Pow:
		return verdict(a.IsPositive(), zero.Precedes(a) && b.IsPositive())
	case Min, Max:
		return verdict(a.Disjoint(b), true)
	case Atan2: // on the cut it is continuous from above
		return verdict(b.IsPositive() || !a.ContainsZero(), b.IsNegative() && zero.Precedes(a))
	default:
		f, _ := in.Op.Function()
		return unaryDomain(f.Facts(), a, w)
	}
}

// unaryDomain judges a function of one argument, whose result on a is w.
func unaryDomain[T interval.Number[T]](f *elementary.Facts, a, w T) Domain {
	d := Smooth
	if f.Divisor != 0 {
		d = verdict(w.IsBounded(), false)
	}
	if f.Break != elementary.NoBreak {
		d = verdict(!a.ContainsZero(), f.Break != elementary.Jump || a.IsZero())
	}
	if f.Lower.Exists {
		end := a.ConstInt(f.Lower.At)
		d = min(d, verdict(end.StrictPrecedes(a), f.Lower.Closed && end.Precedes(a)))
	}
	if f.Upper.Exists {
		end := a.ConstInt(f.Upper.At)
		d = min(d, verdict(a.StrictPrecedes(end), f.Upper.Closed && a.Precedes(end)))
	}
	return d
}

func verdict(smooth, continuous bool) Domain {
	switch {
	case smooth:
		return Smooth
	case continuous:
		return Defined
	}
	return Unknown
}

// Hypot encloses sqrt(a² + b²) at the precision of a, with no overflow on the way.
func Hypot[T interval.Number[T]](a, b T) T {
	return interval.Apply(a,
		func(a interval.Interval) interval.Interval { return a.Hypot(b.Interval()) },
		func(a interval.Big) interval.Big { return a.Hypot(b.Big(a.Prec())) })
}
