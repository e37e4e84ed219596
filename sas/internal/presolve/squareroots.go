package presolve

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// squareRoots squares one away, where they alone keep equations from being polynomials
// with real coefficients. Elimination takes radicals only beside algebraic numbers.
//
// With s the square root of a, an equation is c*s + r = 0 once a stands for s^2. That
// holds exactly where c^2*a = r^2 and c*r <= 0.
func (s *solver) squareRoots(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	const maxTerms = 64 // of an equation that is squared
	isRoot := func(symbol *pieces.Symbol) bool { return !symbol.IsConstant() && symbol.Expr.Op() == expr.OpSqrt }
	needed := p.Symbols.Needed(p.Equations...)
	if isAlgebraic(p) || slices.ContainsFunc(needed, func(symbol *pieces.Symbol) bool { return !symbol.IsConstant() && !isRoot(symbol) }) {
		return nil, ErrNoRule
	}
	// The last root is inside no other.
	var root *pieces.Symbol
	for _, symbol := range p.Symbols.All() {
		if isRoot(symbol) && slices.Contains(needed, symbol) {
			root = symbol
		}
	}
	if root == nil || slices.ContainsFunc(p.Equations, func(f poly.Poly) bool { return f.Degree(root.Name) > 0 && f.Len() > maxTerms }) {
		return nil, ErrNoRule
	}
	s.uses("square roots")
	num, den := root.Argument(0)
	constraints := expandedConditions(p)
	add := func(relation pieces.Relation, f poly.Poly) {
		constraints = append(constraints, pieces.Constraint{Relation: relation, Expr: p.Symbols.ExprOf(f)})
	}
	for _, f := range p.Equations {
		f, err := poly.PseudoRemainder(ctx, f, root.Definition, root.Name) // times a power of den, which is not zero
		if err != nil {
			return nil, err
		}
		c, r := f.Coeff(root.Name, 1), f.Coeff(root.Name, 0)
		if c.IsZero() {
			add(pieces.Equal, r)
			continue
		}
		add(pieces.Equal, c.Mul(c).Mul(num).Sub(r.Mul(r).Mul(den)))
		add(pieces.GreaterEqual, c.Mul(r).Neg())
	}
	return s.solveAs(ctx, p, constraints)
}
