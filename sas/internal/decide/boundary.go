package decide

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/decide/cases"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/nlsat"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// Boundary returns pieces, for a system in one unknown, whose solutions cut the line
// into intervals on each of which the system is true throughout or false throughout.
func (s *System) Boundary(ctx context.Context) ([]*pieces.Piece, error) {
	if !s.exact || len(symbolsOf(s.table, s.leaves.Leaves...)) == 0 {
		return s.zerosOfLeaves(ctx)
	}
	// With roots and kinks a leaf may vanish on a whole interval, as abs(x) - x does.
	ends, err := nlsat.Shadow(ctx, s.lowered)
	if err != nil {
		return nil, err
	}
	boundary := make([]*pieces.Piece, len(ends))
	for i, f := range ends {
		boundary[i], err = s.zerosOf(ctx, s.table.Unknowns.Import(f), nil, nil)
		if err != nil {
			return nil, err
		}
	}
	return boundary, nil
}

// zerosOfLeaves is Boundary by the zeros of each polynomial of each leaf, where the
// guards before it hold. Between those, each guard in turn is continuous and keeps its
// sign. Only the zeros in the closure of the required polynomial inequalities matter.
// It fails if a function may jump.
func (s *System) zerosOfLeaves(ctx context.Context) ([]*pieces.Piece, error) {
	for _, symbol := range s.table.All() {
		if mayJump(symbol.Expr.Op()) {
			return nil, cases.ErrOpen
		}
	}
	var region []pieces.Condition
	for _, c := range s.Required().Conditions {
		if c.Relation != pieces.NotEqual && len(s.table.Occurring(c.Poly)) == 0 {
			region = append(region, pieces.Condition{Poly: c.Poly, Relation: pieces.GreaterEqual})
		}
	}
	var boundary []*pieces.Piece
	for _, leaf := range s.leaves.Leaves {
		for i, c := range leaf.AllConditions() {
			polys := []poly.Poly{c.Poly}
			if c.IfZero != nil {
				polys = append(polys, *c.IfZero)
			}
			for _, f := range polys {
				if leaf.Empty || len(expr.Vars(s.table.ExprOf(f))) == 0 {
					continue
				}
				p, err := s.zerosOf(ctx, f, leaf.Conditions[:min(i, leaf.Guards)], region)
				if err != nil {
					return nil, err
				}
				boundary = append(boundary, p)
			}
		}
	}
	return boundary, nil
}

// mayJump reports whether a function is not continuous on its domain.
func mayJump(op expr.Op) bool { return op == expr.OpSign || op == expr.OpAtan2 }

// zerosOf returns the piece f = 0, within some guards and further conditions.
func (s *System) zerosOf(ctx context.Context, f poly.Poly, guards, further []pieces.Condition) (*pieces.Piece, error) {
	f, err := poly.SquareFree(ctx, f)
	if err != nil {
		return nil, err
	}
	p := pieces.OfEquations(s.table, []poly.Poly{f})
	p.Conditions, p.Guards = slices.Concat(guards, further), len(guards)
	p.Sources = []int{len(p.Conditions)}
	for _, c := range p.AllConditions() {
		p.Constraints = append(p.Constraints, pieces.Constraint{Relation: c.Relation, Expr: s.table.ExprOf(c.Poly)})
	}
	return p, nil
}

// At returns the point with the given coordinates.
func (s *System) At(values ...*big.Rat) signs.Point {
	return witness.In(s.table, algebraic.Rational(s.table.Unknowns.Vars(), values))
}
