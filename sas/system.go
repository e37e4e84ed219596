package sas

import (
	"context"
	"slices"
	"strconv"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// A System is a set of constraints on real unknowns. A solution is a point at
// which every constraint is defined and holds.
type System struct {
	// Vars lists the unknowns in the order of a solution's coordinates. If it is
	// empty they are those of the constraints, in order of first appearance.
	Vars        []string
	Constraints []Constraint
	// Formulas must be true at a solution too.
	Formulas []Formula
	// Cells makes the system piecewise: a solution must then also satisfy all
	// constraints and formulas of at least one cell.
	Cells []Cell
}

// A Cell is one piece of a piecewise system.
type Cell struct {
	Name        string
	Constraints []Constraint
	Formulas    []Formula
}

// A Relation compares an expression with zero.
type Relation int

// The relations.
const (
	Equal Relation = iota
	NotEqual
	Greater
	GreaterEqual
)

// String returns "=", "!=", ">" or ">=".
func (r Relation) String() string {
	if r < Equal || r > GreaterEqual {
		return "Relation(" + strconv.Itoa(int(r)) + ")"
	}
	return [...]string{"=", "!=", ">", ">="}[r]
}

// A Constraint says that an expression stands in a relation to zero. The zero
// value is 0 = 0.
type Constraint struct{ given pieces.Constraint }

// A Side is what can stand on either side of a relation.
type Side interface{ poly.Poly | expr.Expr }

// Eq returns the constraint a = b.
func Eq[T Side](a, b T) Constraint { return relate(a, b, Equal) }

// Ne returns the constraint a != b.
func Ne[T Side](a, b T) Constraint { return relate(a, b, NotEqual) }

// Gt returns the constraint a > b.
func Gt[T Side](a, b T) Constraint { return relate(a, b, Greater) }

// Ge returns the constraint a >= b.
func Ge[T Side](a, b T) Constraint { return relate(a, b, GreaterEqual) }

// Lt returns the constraint a < b.
func Lt[T Side](a, b T) Constraint { return relate(b, a, Greater) }

// Le returns the constraint a <= b.
func Le[T Side](a, b T) Constraint { return relate(b, a, GreaterEqual) }

func relate[T Side](a, b T, r Relation) Constraint {
	c := pieces.Constraint{Relation: pieces.Relation(r)}
	switch a := any(a).(type) {
	case poly.Poly:
		difference := a.Sub(any(b).(poly.Poly))
		c.Poly = &difference
	case expr.Expr:
		c.Expr = a.Sub(any(b).(expr.Expr))
	}
	return Constraint{given: c}
}

// Relation returns how c compares its expression with zero.
func (c Constraint) Relation() Relation { return Relation(c.given.Relation) }

// Expr returns the expression that c compares with zero. A polynomial that has
// an error gives 0/0, which is defined nowhere.
func (c Constraint) Expr() expr.Expr { return c.given.Expression() }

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
	cells := make([]pieces.Cell, max(len(s.Cells), 1))
	for i := range cells {
		var own Cell
		if len(s.Cells) > 0 {
			own = s.Cells[i]
		}
		cells[i].Name = own.Name
		for _, c := range slices.Concat(s.Constraints, own.Constraints) {
			cells[i].Constraints = append(cells[i].Constraints, c.given)
		}
	}
	all, err := pieces.Expand(ctx, s.unknowns(), cells...)
	return all, publicError(err)
}
