package presolve

import (
	"context"
	"math"
	"slices"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// linearUnknown eliminates an unknown in which an equation is linear, as a fit is in its
// amplitudes. With one unknown left, a search can refute tails and prove multiple zeros.
//
// Let c and r not depend on y. Then c*y + r = 0 holds exactly where c is not zero and
// y = -r/c, or where both c and r are zero. The first case is a piece without y, and
// the second a piece with one more equation, which is nearly always plainly empty.
func (s *solver) linearUnknown(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	const maxUnknowns = 6 // with more, what is left is too dense for a search
	n := p.Unknowns.Len()
	if n < 2 || n > maxUnknowns || isAlgebraic(p) {
		return nil, ErrNoRule
	}
	equation, name := chooseLinearUnknown(p)
	if name == "" {
		return nil, ErrNoRule
	}
	s.uses("linear unknowns")
	f, shared := p.Equations[equation], slices.Clip(constraintsWithout(p, equation))
	c, r := p.Symbols.ExprOf(f.Coeff(name, 1)), p.Symbols.ExprOf(f.Coeff(name, 0))

	values := map[string]expr.Expr{name: r.Neg().Div(c)}
	constraints, err := substitute(ctx, append(shared, pieces.Constraint{Relation: pieces.NotEqual, Expr: c}), values)
	if err != nil {
		return nil, err
	}
	others := slices.DeleteFunc(p.Unknowns.Vars(), func(other string) bool { return other == name })
	points, err := s.solveMapped(ctx, p, others, constraints, values)
	if err != nil || f.Coeff(name, 1).IsConstant() {
		return points, err
	}

	both, err := newSubstitution(ctx, p, append(shared, pieces.Constraint{Expr: c}, pieces.Constraint{Expr: r}), nil)
	if err != nil || both.source.Empty || s.refutes(ctx, both.source) {
		return points, err
	}
	more, err := s.through(ctx, both)
	return append(points, more...), err
}

// chooseLinearUnknown returns the equation and the unknown that leave the fewest terms,
// or "" if each would leave too many.
func chooseLinearUnknown(p *pieces.Piece) (equation int, unknown string) {
	const maxTerms, insideFunction = 400, 8 // the price of a function that gets the value as its argument
	least := float64(maxTerms)
	for i, f := range p.Equations {
		for _, name := range f.Vars() {
			if p.Unknowns.Index(name) < 0 || f.Degree(name) != 1 || slices.Contains(p.Symbols.UnknownsIn(f.Coeffs(name)...), name) {
				continue
			}
			size := float64(f.Len())
			terms := float64(f.Coeff(name, 1).Len())
			for j, other := range p.Equations {
				if j != i {
					terms += float64(other.Len()) * math.Pow(size/2, float64(other.Degree(name)))
				}
			}
			for _, symbol := range p.Symbols.Needed(p.Equations...) {
				if slices.Contains(expr.Vars(symbol.Expr), name) {
					terms += insideFunction * size
				}
			}
			if terms < least {
				equation, unknown, least = i, name, terms
			}
		}
	}
	return equation, unknown
}
