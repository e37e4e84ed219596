package tape

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
)

// An Exact is what is proved about a slot at one point.
type Exact struct {
	Domain Domain       // Undefined, Unknown or Defined
	Value  interval.Big // the point 0 if the slot is defined and vanishes
	form   form
}

// ExactAt evaluates the outputs of p at the point whose coordinates are the
// outputs of point, a program without unknowns. It computes with exact forms
// and intervals side by side, each making up for what the other cannot see.
func (p *Program) ExactAt(ctx context.Context, point *Program, prec uint) ([]Exact, error) {
	g := newAlgebra()
	x, err := point.exact(ctx, g, nil, prec)
	if err != nil {
		return nil, err
	}
	return p.exact(ctx, g, x, prec)
}

func (p *Program) exact(ctx context.Context, g *algebra, x []Exact, prec uint) ([]Exact, error) {
	slots := make([]Exact, len(p.code))
	copy(slots, x)
	price := 2000 + p.Price(prec)/int64(len(p.code)+1) // of a form and an interval
	for k := p.vars; k < len(p.code); k++ {
		if err := work.Spend(ctx, price); err != nil {
			return nil, err
		}
		s := Exact{Domain: Defined}
		switch in := p.code[k]; in.Op {
		case Const:
			if c := p.consts[in.K]; c.Lo == c.Hi {
				s.form = ratForm(c.Lo)
			} else {
				s.form, s.Value = g.fresh(atom{}), interval.BigFromRat(c.Lo, prec).Hull(interval.BigFromRat(c.Hi, prec))
			}
		case Pi:
			s.form, s.Value = monomialForm(big.NewRat(1, 1), 1, 0), interval.BigPi(prec)
		default:
			s = g.step(in, slots[in.A], slots[in.B])
		}
		if r := s.form.rat(); r != nil && s.Domain == Defined {
			s.Value = interval.BigFromRat(r, prec)
		}
		slots[k] = s
	}
	outputs := make([]Exact, len(p.outputs))
	for i, k := range p.outputs {
		outputs[i] = slots[k]
	}
	return outputs, nil
}

func (g *algebra) step(in Instr, a, b Exact) Exact {
	s := Exact{Value: Apply(in, a.Value, b.Value)}
	s.Domain = min(Defined, a.Domain, b.Domain, domain(in, a.Value, b.Value, s.Value))
	if atPole(in.Op, a.form) {
		s.Domain = Undefined
	}
	if s.Domain == Defined {
		s.form = g.value(in, a, b, s.Value)
	} else {
		s.form = g.fresh(atom{})
	}
	return s
}
