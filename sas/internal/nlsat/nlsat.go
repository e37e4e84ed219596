// Package nlsat decides quantifier-free polynomial formulas over the reals.
//
// It builds a model one unknown at a time (Jovanović and de Moura, 2012). When the
// literals that are set leave no value for an unknown, package cell gives a region
// around the values so far on which that is so, and package cdcl learns a clause
// that excludes the region. Each such clause holds at every real point, so a
// refutation proves that there is no solution.
//
// The order of the unknowns can change the cost by any factor, so several searches
// race. In a fixed order only finitely many atoms can arise, and the search ends.
// Some searches change their order as they go; they are as sound, but may not end.
package nlsat

import (
	"context"

	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/formula"
)

// A Model is a solution of a formula.
type Model struct {
	Point algebraic.Point // has every unknown of the graph, in its order
	Bools []bool          // by formula.Graph.BoolIndex
}

// Solve returns a solution of f, or nil if it is proved that there is none. Given
// time and memory it always ends. It pays through work.Spend, and only reads f.
func Solve(ctx context.Context, f formula.Formula) (*Model, error) {
	p, err := newProblem(ctx, f)
	if err != nil {
		return nil, err
	}
	return race(ctx, p, p.strategies(), (*search).run)
}
