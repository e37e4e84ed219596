package sas

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// A System is a set of constraints on real unknowns. A solution is a point at
// which every constraint is defined and holds.
type System struct {
	// Vars lists the unknowns in the order of a solution's coordinates. If it is
	// empty they are those of the constraints, in order of first appearance, which
	// for polynomials depends on the coefficients that happen to be zero.
	Vars        []string
	Constraints []Constraint
	// Formulas must be true at a solution too.
	Formulas []Formula
	// Cells makes the system piecewise: a solution must then also satisfy all
	// constraints and formulas of at least one cell.
	Cells []Cell
}

// NewSystem returns the system in the given unknowns whose solutions make every
// statement true. Its coordinates are in that order whatever the statements hold,
// and to solve it with any other name in them is an [*InputError].
func NewSystem(vars []string, statements ...Formula) System {
	s := System{Vars: slices.Clone(vars)}
	for _, f := range statements {
		if c, ok := asConstraint(f); ok {
			s.Constraints = append(s.Constraints, c)
		} else {
			s.Formulas = append(s.Formulas, f)
		}
	}
	return s
}

// A Cell is one piece of a piecewise system.
type Cell struct {
	Name        string
	Constraints []Constraint
	Formulas    []Formula
}

// unknowns returns the unknowns in the order of a solution's coordinates.
func (s System) unknowns() []string {
	if len(s.Vars) > 0 {
		return slices.Clone(s.Vars)
	}
	var vars []string
	seen := make(map[string]bool)
	for c := range s.constraints() {
		for _, name := range c.given.Vars() {
			if !seen[name] {
				seen[name], vars = true, append(vars, name)
			}
		}
	}
	return vars
}

// expand returns a piece for each cell, or one for a system without cells.
func (s System) expand(ctx context.Context) ([]*pieces.Piece, error) {
	if s.hasFormulas() {
		return s.expandCases(ctx)
	}
	const bytesPerCopy = 200 // each cell has its own copy of a shared constraint, and of its condition
	if err := work.Reserve(ctx, bytesPerCopy*int64(len(s.Cells))*int64(len(s.Constraints))); err != nil {
		return nil, err
	}
	cells := make([]pieces.Cell, max(len(s.Cells), 1))
	for i := range cells {
		var own Cell
		if len(s.Cells) > 0 {
			own = s.Cells[i]
		}
		cells[i].Name = own.Name
		if err := ctx.Err(); err != nil && i > 0 {
			return nil, err
		}
		for _, c := range slices.Concat(s.Constraints, own.Constraints) {
			cells[i].Constraints = append(cells[i].Constraints, c.given)
		}
	}
	all, err := pieces.Expand(ctx, s.unknowns(), cells...)
	return all, publicError(err)
}
