package tape

import (
	"context"

	"github.com/rootbox/rootbox/interval"
)

// A Domain says what is proved about where in a box a slot is defined. Each
// value after Unknown implies the one before it.
type Domain uint8

// The verdicts.
const (
	Undefined Domain = iota // at no point
	Unknown
	Defined // and continuous, on the whole box
	Smooth  // analytic around each point of the box
)

// A Machine evaluates a Program over one type of interval at one precision. It
// is not safe for concurrent use.
type Machine[T interval.Number[T]] struct {
	*Program
	// Values encloses each slot wherever in the box it is defined.
	Values  []T
	Domains []Domain

	ctx                context.Context // nil unless a pass may end early
	one, empty, entire T
	// The change of slot k is da[k] times that of its first operand plus db[k]
	// times that of its second.
	da, db  []T
	adjoint []T
	pending Set
}

// NewMachine returns a Machine that computes at the precision of like. The
// slots that depend on no unknown are ready.
func NewMachine[T interval.Number[T]](p *Program, like T) *Machine[T] {
	m := &Machine[T]{
		Program: p,
		Values:  make([]T, len(p.code)),
		Domains: make([]Domain, len(p.code)),
		one:     like.ConstInt(1),
		empty:   like.ConstEmpty(),
		entire:  like.ConstEntire(),
	}
	for k, in := range p.code {
		m.Domains[k] = Smooth
		switch {
		case in.Op == Const:
			c := p.consts[in.K]
			if m.Values[k] = like.Const(c.Lo); c.Hi != c.Lo {
				m.Values[k] = m.Values[k].Hull(like.Const(c.Hi))
			}
		case in.Op == Pi:
			m.Values[k] = like.ConstPi()
		case in.Fixed:
			if m.step(k, in); m.Domains[k] == Defined {
				m.Domains[k] = Smooth // a constant, even if it is sqrt(0)
			}
		}
	}
	return m
}

// Until makes m hurry once ctx has ended: what is left of each pass says nothing,
// which is still true. In float64 a pass is too short for that to matter.
func (m *Machine[T]) Until(ctx context.Context) *Machine[T] {
	if m.one.Prec() > 53 {
		m.ctx = ctx
	}
	return m
}

func (m *Machine[T]) ended() bool { return m.ctx != nil && m.ctx.Err() != nil }

// Run evaluates every slot over the box x.
func (m *Machine[T]) Run(x []T) {
	for k := range m.vars {
		m.Values[k] = x[k].Hull(m.empty) // raises the precision
		if m.Domains[k] = Smooth; x[k].IsEmpty() {
			m.Domains[k] = Undefined
		}
	}
	for k := m.vars; k < len(m.code); k++ {
		switch in := m.code[k]; {
		case in.Fixed:
		case m.ended():
			m.Values[k], m.Domains[k] = m.entire, Unknown
		default:
			m.step(k, in)
		}
	}
}

func (m *Machine[T]) step(k int, in Instr) {
	a, b := m.Values[in.A], m.Values[in.B]
	w := Apply(in, a, b)
	m.Values[k], m.Domains[k] = w, min(m.Domains[in.A], m.Domains[in.B], domain(in, a, b, w))
}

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
	default:
		return a.Tanh()
	}
}

// domain judges one instruction, whose result on a and b is w.
func domain[T interval.Number[T]](in Instr, a, b, w T) Domain {
	var zero T
	smooth, defined := true, false
	switch in.Op {
	case Div:
		smooth = !b.ContainsZero()
	case Tan:
		smooth = w.IsBounded()
	case Log:
		smooth = a.IsPositive()
	case Sqrt:
		smooth, defined = a.IsPositive(), zero.Precedes(a)
	case Pow:
		smooth, defined = a.IsPositive(), zero.Precedes(a) && b.IsPositive()
	default:
	}
	switch {
	case w.IsEmpty():
		return Undefined
	case smooth:
		return Smooth
	case defined:
		return Defined
	}
	return Unknown
}
