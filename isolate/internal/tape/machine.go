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
	onlyKinks          []bool // of a slot that is Defined: see Lipschitz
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
		Program:   p,
		Values:    make([]T, len(p.code)),
		Domains:   make([]Domain, len(p.code)),
		onlyKinks: make([]bool, len(p.code)),
		one:       like.ConstInt(1),
		empty:     like.ConstEmpty(),
		entire:    like.ConstEntire(),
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
	w := m.apply(in, a, b)
	own := domain(in, a, b, w)
	m.Values[k], m.Domains[k] = w, min(m.Domains[in.A], m.Domains[in.B], own)
	if m.Domains[k] == Defined {
		m.onlyKinks[k] = (own == Smooth || in.Op.kinked()) && m.Lipschitz(in.A) && m.Lipschitz(in.B)
	}
}

// apply is Apply, but takes a power with a simple fraction as its exponent for a power
// of a root, where that is far faster than a logarithm.
func (m *Machine[T]) apply(in Instr, a, b T) T {
	const fromPrec, simpleBits = 512, 20 // see BenchmarkBig in package interval
	if in.Op != Pow || m.one.Prec() < fromPrec || m.code[in.B].Op != Const || !a.IsPositive() {
		return Apply(in, a, b)
	}
	c := m.consts[m.code[in.B].K]
	if c.Lo != c.Hi || max(c.Lo.Num().BitLen(), c.Lo.Denom().BitLen()) > simpleBits {
		return Apply(in, a, b)
	}
	root := a.Big(a.Prec() + simpleBits).Rootn(int(c.Lo.Denom().Int64()))
	return a.ConstBig(root.Pown(int(c.Lo.Num().Int64())))
}

// Lipschitz reports whether slot k is smooth on the box of the last Run, but for
// the kinks of abs, min and max. The mean value theorem then holds there, with the
// derivatives that Differentiate encloses: a difference f(x) - f(y) is s . (x - y)
// for some s in the row. That is all that Krawczyk's test needs.
func (m *Machine[T]) Lipschitz(k int32) bool {
	return m.Domains[k] == Smooth || m.Domains[k] == Defined && m.onlyKinks[k]
}
