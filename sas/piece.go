package sas

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/rootbox/rootbox/internal/height"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
)

// A piece is a system without cells, as polynomials in unknowns and symbols. A
// point solves it just if the conditions hold there and the equations vanish.
type piece struct {
	*symbols
	name        string
	constraints []Constraint
	// equations are primitive, distinct, not constant and mostly square-free.
	equations []poly.Poly
	// conditions are the guards, in their order, and then the inequalities.
	conditions []condition
	guards     int                  // how many of the conditions are guards
	empty      bool                 // a constant constraint is false
	sizes      func() []height.Size // of the equations, computed once
}

func newPiece(table *symbols, equations []poly.Poly) *piece {
	p := &piece{symbols: table, equations: equations}
	p.sizes = sync.OnceValue(func() (sizes []height.Size) {
		for _, f := range p.equations {
			sizes = append(sizes, height.Of(f.Terms()))
		}
		return sizes
	})
	return p
}

// expandSystem returns the pieces of a system, which share their symbols.
func expandSystem(ctx context.Context, s System) ([]*piece, error) {
	unknowns, err := poly.NewRing(s.unknowns()...)
	if err != nil {
		return nil, &InputError{Reason: "bad list of unknowns", Cause: err}
	}
	table := newSymbols(unknowns)
	cells := s.Cells
	if len(cells) == 0 {
		cells = []Cell{{}}
	}
	pieces := make([]*piece, len(cells))
	names := make(map[string]bool)
	for i, cell := range cells {
		if names[cell.Name] {
			return nil, &InputError{Reason: "two cells are named " + cell.Name}
		}
		names[cell.Name] = true
		pieces[i] = newPiece(table, nil)
		pieces[i].name, pieces[i].constraints = cell.Name, slices.Concat(s.Constraints, cell.Constraints)
		if err := pieces[i].expand(ctx); err != nil {
			return nil, inputError(err)
		}
	}
	return pieces, nil
}

// inputError marks the errors of polynomial arithmetic as faults of the input.
func inputError(err error) error {
	var (
		variable *poly.VariableError
		exponent *poly.ExponentError
		length   *poly.LengthError
	)
	switch {
	case errors.As(err, &variable):
		return &InputError{Reason: variable.Name + " is not among the unknowns", Cause: err}
	case errors.As(err, &exponent), errors.As(err, &length), errors.Is(err, poly.ErrDivisionByZero):
		return &InputError{Reason: "bad polynomial", Cause: err}
	}
	return err
}

// maxSquareFree is the number of exponents beyond which an equation stays as it
// is. No method needs square-free ones; they only spare it multiple solutions.
const maxSquareFree = 1 << 22

func (p *piece) expand(ctx context.Context) error {
	x := expander{symbols: p.symbols, values: make(map[expr.Expr]fraction)}
	var conditions []condition
	for _, constraint := range p.constraints {
		c, err := x.constraint(ctx, constraint)
		if err != nil {
			return err
		}
		conditions = append(conditions, c)
	}
	for _, c := range x.guards {
		p.addCondition(c)
	}
	p.guards = len(p.conditions)
	for _, c := range conditions {
		if c.relation != Equal || c.p.IsConstant() {
			p.addCondition(c)
			continue
		}
		f := c.p
		if int64(f.Len())*int64(f.Ring().Len()) <= maxSquareFree {
			var err error
			if f, err = poly.SquareFree(ctx, f); err != nil {
				return err
			}
		}
		f = f.Primitive()
		if _, lead := f.LeadingTerm(poly.Lex); lead.Sign() < 0 {
			f = f.Neg()
		}
		if !slices.ContainsFunc(p.equations, f.Equal) {
			p.equations = append(p.equations, f)
		}
	}
	return nil
}

func (p *piece) addCondition(c condition) {
	if c.p.IsConstant() && (c.ifZero == nil || !c.p.IsZero()) {
		p.empty = p.empty || !c.relation.holds(c.p.Constant().Sign())
		return
	}
	c.p = c.p.Primitive()
	p.conditions = append(p.conditions, c)
}

// allConditions returns the conditions and then the equations.
func (p *piece) allConditions() []condition {
	conditions := slices.Clone(p.conditions)
	for _, f := range p.equations {
		conditions = append(conditions, condition{p: f, relation: Equal})
	}
	return conditions
}

// strict returns the polynomials that vanish at no solution.
func (p *piece) strict() []poly.Poly {
	var ps []poly.Poly
	for _, c := range p.conditions {
		if c.relation == NotEqual || c.relation == Greater {
			ps = append(ps, c.p)
		}
	}
	return ps
}

// An algebra states a piece's equations with rational coefficients alone: each
// symbol is a further unknown, with its definition as a further equation. The
// zeros of the piece's equations are those of these at which no symbol is
// negative.
type algebra struct {
	ring      *poly.Ring // the unknowns, then the symbols
	symbols   []*symbol
	equations []poly.Poly
}

// algebra returns the equations with their own symbols and those of the other
// polynomials, or false if one of them is not algebraic.
func (p *piece) algebra(others ...poly.Poly) (algebra, bool) {
	a := algebra{symbols: p.behind(slices.Concat(p.equations, others)...)}
	if !allAlgebraic(a.symbols) {
		return a, false
	}
	a.ring = p.ring(a.symbols)
	for _, f := range p.equations {
		a.equations = append(a.equations, a.ring.Import(f))
	}
	for _, s := range a.symbols {
		a.equations = append(a.equations, a.ring.Import(s.definition))
	}
	return a, true
}

// hasBranches reports whether the number of zeros may depend on which root each
// symbol stands for.
func (a algebra) hasBranches() bool {
	return slices.ContainsFunc(a.symbols, func(s *symbol) bool { return !s.independent })
}

// within returns those of the polynomials that lie in a's ring.
func (a algebra) within(ps []poly.Poly) []poly.Poly {
	var inside []poly.Poly
	for _, p := range ps {
		if p = a.ring.Import(p); p.Err() == nil {
			inside = append(inside, p)
		}
	}
	return inside
}

// A family states a piece's equations as polynomials whose last variables are
// parameters: real constants, known through enclosures.
type family struct {
	ring      *poly.Ring
	equations []poly.Poly
	params    isolate.Root // nil if there are none
}

// family returns the equations in that form, or false if a symbol in them, or
// in the other polynomials, is not a constant.
func (p *piece) family(others ...poly.Poly) (family, bool) {
	list := p.in(slices.Concat(p.equations, others)...)
	if slices.ContainsFunc(list, func(s *symbol) bool { return !s.constant }) {
		return family{}, false
	}
	f := family{ring: p.ring(list)}
	for _, e := range p.equations {
		f.equations = append(f.equations, f.ring.Import(e))
	}
	if len(list) > 0 {
		f.params = constants{table: p.symbols, list: list}
	}
	return f, true
}

// constants is the point whose coordinates are some constant symbols.
type constants struct {
	table *symbols
	list  []*symbol
}

// Enclose raises the precision a few times, for cancellation inside a constant.
func (c constants) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	for working := prec + guardBits; ; working *= 4 {
		box, defined, err := c.table.enclose(ctx, c.list, nil, working)
		switch {
		case err != nil:
			return nil, err
		case defined && !slices.ContainsFunc(box, func(x interval.Big) bool { return accuracy(x) < int(prec) }):
			return box, nil
		case working < 16*(prec+guardBits):
		case defined:
			return box, &isolate.PrecisionError{Bits: working}
		default:
			return nil, errUndefinedConstant
		}
	}
}

var errUndefinedConstant = errors.New("a constant cannot be shown to be defined")

// asPolynomials converts between slice types.
func asPolynomials(ps []poly.Poly) []isolate.Polynomial {
	out := make([]isolate.Polynomial, len(ps))
	for i, p := range ps {
		out[i] = p
	}
	return out
}
