package system

import (
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/circuit"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
)

// A shortcut evaluates a system and its Jacobian through the expressions that its
// equations were expanded from.
type shortcut struct {
	*circuit.Circuit
	values      []circuit.Term
	derivatives [][][]circuit.Term
	gates       []int // those that they need
	cost        int
}

// shortcutGain is how many times cheaper than the table of monomials a shortcut must
// be. It has more products, whose results the next must wait for: see BenchmarkForms
// in package homotopy.
const shortcutGain = 1.5

// WithForms returns s with a shortcut, if that makes it cheaper to evaluate. Form i
// should be a constant multiple of equation i, in the named unknowns. One that does
// not seem so at two random points is not used.
func (s *System) WithForms(ctx context.Context, names []string, forms []expr.Expr) (*System, error) {
	unknowns := make(map[string]circuit.Term)
	for j, name := range names {
		unknowns[name] = circuit.Unknown(math.Ldexp(1, s.Shifts[j]), j)
	}
	c := &shortcut{Circuit: circuit.New(s.N)}
	read, err := c.Read(ctx, unknowns, forms)
	if err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(s.Seed, 0))
	first, second := s.newTrial(c.Circuit, random), s.newTrial(c.Circuit, random)
	var outputs []circuit.Term
	for i, form := range read {
		ratio := real(first.ratio(i, form))
		value := circuit.Term{Factor: ratio * form.Factor, Gate: form.Gate}
		if !(cmplx.Abs(second.ratio(i, value)-1) < 1e-10) {
			value = c.expanded(s.Equations[i])
		}
		before := c.Gates()
		gradient := c.Gradient(value)
		c.values, c.derivatives = append(c.values, value), append(c.derivatives, gradient)
		outputs = append(append(outputs, value), slices.Concat(gradient...)...)
		if err := work.Spend(ctx, 10*int64(before)+300*int64(c.Gates()-before+len(s.Equations[i]))); err != nil {
			return nil, err
		}
		if c.Gates() > 2*s.EvaluationCost() {
			return s, nil
		}
	}
	c.gates = c.Needed(outputs)
	c.cost = c.Cost(c.gates) + len(outputs)
	if shortcutGain*float64(c.cost) > float64(s.EvaluationCost()) {
		return s, nil
	}
	faster := *s
	faster.shortcut = c
	return &faster, nil
}

// A trial holds the values of the equations and of the gates at one point.
type trial struct{ equations, gates []complex128 }

func (s *System) newTrial(c *circuit.Circuit, random *rand.Rand) trial {
	inputs := []complex128{1}
	for range s.N {
		inputs = append(inputs, cmplx.Rect(1, 2*math.Pi*random.Float64()))
	}
	return trial{s.At(inputs[1:]), c.Extend(inputs)}
}

// ratio returns the value of equation i over that of a form.
func (t trial) ratio(i int, form circuit.Term) complex128 {
	return t.equations[i] / (complex(form.Factor, 0) * t.gates[form.Gate])
}

// expanded adds an equation to the circuit term by term.
func (c *shortcut) expanded(eq []Term) circuit.Term {
	terms := make([]circuit.Term, len(eq))
	for k, t := range eq {
		terms[k] = circuit.Constant(t.Mid)
		for _, f := range t.Factors {
			terms[k] = c.Product(terms[k], c.Power(circuit.Unknown(1, f.Variable), f.Exponent))
		}
	}
	return c.Sum(terms)
}

// EvaluationCost counts the operations of an [Evaluation], a term of a sum as one.
func (s *System) EvaluationCost() int {
	if s.shortcut != nil {
		return s.shortcut.cost
	}
	return s.TableCost()
}

// TableCost is the EvaluationCost without a shortcut.
func (s *System) TableCost() int { return s.Size + circuit.GateCost*len(s.Products) }

// An Evaluation gives the approximate values and derivatives of a system as sums of
// slots, by a shortcut if there is one.
type Evaluation struct {
	sys       *System
	monomials Monomials
	slots     []int // of the shortcut's gates
}

// Evaluate appends the instructions that fill those slots from the unknowns of m.
func (s *System) Evaluate(p *lanes.Program, layout *lanes.Layout, m Monomials) Evaluation {
	if c := s.shortcut; c != nil {
		return Evaluation{sys: s, slots: c.Emit(p, layout, m.One(), c.gates)}
	}
	s.EmitMonomials(p, m)
	return Evaluation{sys: s, monomials: m}
}

// FillsTable reports whether the table of monomials is filled as well.
func (e Evaluation) FillsTable() bool { return e.sys.shortcut == nil }

// Value appends to dst the terms of equation i.
func (e Evaluation) Value(dst []lanes.Multiple, i int) []lanes.Multiple {
	if c := e.sys.shortcut; c != nil {
		return circuit.Multiples(dst, e.slots, c.values[i])
	}
	return e.sys.Value(dst, e.monomials, i, Midpoint)
}

// Derivative appends to dst the terms of the derivative of equation i by unknown j.
func (e Evaluation) Derivative(dst []lanes.Multiple, i, j int) []lanes.Multiple {
	if c := e.sys.shortcut; c != nil {
		return circuit.Multiples(dst, e.slots, c.derivatives[i][j]...)
	}
	return e.sys.Derivative(dst, e.monomials, i, j, Midpoint)
}
