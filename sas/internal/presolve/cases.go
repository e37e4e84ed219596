package presolve

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// cases splits a piece on the sign of the argument g of one abs or sign. Expansion
// has written min and max in terms of abs.
//
// Where g >= 0, |g| is g, and where g < 0 it is -g. Where g is positive, zero or
// negative, its sign is 1, 0 or -1. The cases exclude each other and cover the domain
// of g, so their solutions, in the same unknowns, are the original's without repeats.
// One at a kink is an ordinary solution of the case g >= 0.
//
// A case that a short search refutes is not opened any further, which keeps the
// number that are solved far below 2^n wherever bounds decide most signs.
func (s *solver) cases(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	symbol := chooseBreak(p)
	if symbol == nil {
		return nil, ErrNoRule
	}
	s.uses("cases")
	g := symbol.Expr.Args()[0]
	var points []isolate.Root
	for _, c := range casesOf(symbol.Expr.Op(), g) {
		constraints, err := expandedWith(ctx, p, map[expr.Expr]expr.Expr{symbol.Expr: c.value})
		if err != nil {
			return nil, err
		}
		branch, err := newSubstitution(ctx, p, append(constraints, c.where), nil)
		if err != nil {
			return nil, err
		}
		if branch.source.Empty || s.refutes(ctx, branch.source) {
			continue
		}
		more, err := s.through(ctx, branch)
		if err != nil {
			return nil, err
		}
		points = append(points, more...)
	}
	return points, nil
}

// A signCase is the value of a function where a constraint holds.
type signCase struct {
	where pieces.Constraint
	value expr.Expr
}

func casesOf(op expr.Op, g expr.Expr) []signCase {
	negative := pieces.Constraint{Relation: pieces.Greater, Expr: g.Neg()}
	if op == expr.OpAbs {
		return []signCase{{pieces.Constraint{Relation: pieces.GreaterEqual, Expr: g}, g}, {negative, g.Neg()}}
	}
	return []signCase{
		{pieces.Constraint{Relation: pieces.Greater, Expr: g}, expr.Int(1)},
		{pieces.Constraint{Relation: pieces.Equal, Expr: g}, expr.Int(0)},
		{negative, expr.Int(-1)},
	}
}

// chooseBreak returns the first symbol that calls for cases, which has no such symbol
// in its argument, or nil. An abs in an inequality alone does not: its sign at a point
// is decided exactly without them.
func chooseBreak(p *pieces.Piece) *pieces.Symbol {
	var conditions []poly.Poly
	for _, c := range p.Conditions {
		conditions = append(conditions, c.Poly)
	}
	inEquations := p.Symbols.Needed(p.Equations...)
	isBreak := func(symbol *pieces.Symbol) bool {
		return symbol.Expr.Op() == expr.OpSign || symbol.Expr.Op() == expr.OpAbs && slices.Contains(inEquations, symbol)
	}
	needed := slices.Concat(inEquations, p.Symbols.Needed(conditions...))
	for _, symbol := range p.Symbols.All() {
		if isBreak(symbol) && slices.Contains(needed, symbol) {
			return symbol
		}
	}
	return nil
}
