// Package cases decides a disjunction of pieces, one conjunction at a time, by the
// tools that solve systems: subdivision, and the finite solver on a piece or on its
// critical points.
package cases

import (
	"context"
	"errors"
	"iter"

	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// A Case is a piece, with values for the Boolean variables of the formula that it implies.
type Case struct {
	Piece *pieces.Piece
	Bools []bool
}

// A Decider returns a solution of a piece, or nil if it proves that there is none.
type Decider func(ctx context.Context, p *pieces.Piece) (*witness.Witness, error)

// ErrOpen means that a tool does not apply, or leaves the question open.
var ErrOpen = errors.New("the question stays open")

// Any returns a solution of one of the cases, or nil if it proves that none has any.
func Any(ctx context.Context, all iter.Seq2[Case, error], decide Decider) (*witness.Witness, error) {
	var open error
	for c, err := range all {
		var w *witness.Witness
		if err == nil && !c.Piece.Empty {
			w, err = decide(ctx, c.Piece)
		}
		switch {
		case failure.IsFatal(err):
			return nil, err
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err != nil:
			open = err
		case w != nil && w.Bools == nil:
			return &witness.Witness{Point: w.Point, Bools: c.Bools}, nil
		case w != nil:
			return w, nil
		}
	}
	return nil, open
}

// Conjoin returns the piece whose solutions are those common to some pieces, which
// have the given symbols.
func Conjoin(table *pieces.Symbols, parts []*pieces.Piece) *pieces.Piece {
	all := pieces.OfEquations(table, nil)
	for _, p := range parts {
		all.Conditions = append(all.Conditions, p.Conditions[:p.Guards]...)
	}
	all.Guards = len(all.Conditions)
	seen := make(map[string]bool)
	for _, p := range parts {
		for i, f := range p.Equations {
			if key := f.String(); !seen[key] {
				seen[key] = true
				all.Equations, all.Sources = append(all.Equations, f), append(all.Sources, len(all.Constraints)+p.Sources[i])
			}
		}
		all.Constraints = append(all.Constraints, p.Constraints...)
		all.Conditions = append(all.Conditions, p.Conditions[p.Guards:]...)
		all.Empty = all.Empty || p.Empty
	}
	return all
}

// setUpCost is the work of preparing a piece for a tool, which cannot be paused. It is
// paid beforehand, so that a long piece does not hold up the other routes.
func setUpCost(p *pieces.Piece) int64 {
	const perConstraint, perFactor = 50_000, 5000
	cost := perConstraint * int64(len(p.Constraints))
	for _, c := range p.AllConditions() {
		for factors := range c.Poly.SparseTerms() {
			cost += perFactor * int64(len(factors))
		}
	}
	return cost
}

// withIdleAtZero returns p with the equation x = 0 for each unknown that it lacks.
// That has a solution exactly when p has, and may have finitely many or lie in a box.
func withIdleAtZero(p *pieces.Piece) *pieces.Piece {
	used := map[string]bool{}
	for _, c := range p.Constraints {
		for _, name := range c.Vars() {
			used[name] = true
		}
	}
	idle := pieces.OfEquations(p.Symbols, nil)
	for _, name := range p.Unknowns.Vars() {
		if x := p.Unknowns.Var(name); !used[name] {
			idle.Equations, idle.Sources = append(idle.Equations, x), append(idle.Sources, len(idle.Constraints))
			idle.Constraints = append(idle.Constraints, pieces.Constraint{Relation: pieces.Equal, Poly: &x})
		}
	}
	return Conjoin(p.Symbols, []*pieces.Piece{p, idle})
}
