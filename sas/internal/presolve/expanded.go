package presolve

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// This file restates a piece as it was expanded. There all calls of a function on
// equal arguments are one node, that of their symbol, which a rule can replace.

// expandedEquations returns the equations of a piece as constraints.
func expandedEquations(p *pieces.Piece) []pieces.Constraint {
	var constraints []pieces.Constraint
	for _, f := range p.Equations {
		constraints = append(constraints, pieces.Constraint{Relation: pieces.Equal, Expr: p.Symbols.ExprOf(f)})
	}
	return constraints
}

// expandedConditions returns the conditions of a piece as constraints, in their order.
func expandedConditions(p *pieces.Piece) []pieces.Constraint {
	var constraints []pieces.Constraint
	for _, c := range p.Conditions {
		e := p.Symbols.ExprOf(c.Poly)
		if c.IfZero != nil { // it is the domain of this power
			e = expr.Int(0).Mul(e.Pow(notWhole(p.Symbols.ExprOf(*c.IfZero))))
		}
		constraints = append(constraints, pieces.Constraint{Relation: c.Relation, Expr: e})
	}
	return constraints
}

// expandedWith returns constraints that have the solutions of a piece, with images
// in place of the nodes of some symbols.
func expandedWith(ctx context.Context, p *pieces.Piece, images map[expr.Expr]expr.Expr) ([]pieces.Constraint, error) {
	return replace(ctx, slices.Concat(expandedEquations(p), expandedConditions(p)), lookUp(images))
}

func lookUp(images map[expr.Expr]expr.Expr) func(expr.Expr) (expr.Expr, bool) {
	return func(e expr.Expr) (expr.Expr, bool) {
		image, ok := images[e]
		return image, ok
	}
}
