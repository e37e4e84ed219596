package cell

import (
	"context"

	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// A Constraint compares an irreducible polynomial with zero, or an unknown with
// one of the polynomial's roots. It is true or false at every real point.
type Constraint struct {
	Poly     *Poly
	Relation formula.Relation
	// Root is 0 for "Poly Relation 0". Otherwise the constraint is "Var Relation r",
	// where r has that rank among the distinct real roots of Poly in Var, from 1.
	Root int
	Var  mpoly.Var
	// IfAbsent is its truth where there is no such root, or Poly vanishes for every Var.
	IfAbsent bool
}

// Not returns the negation of c.
func (c Constraint) Not() Constraint {
	c.Relation, c.IfAbsent = c.Relation.Not(), c.Root > 0 && !c.IfAbsent
	return c
}

// Holds reports whether c holds at the values. All its unknowns have one and, if it
// speaks of a root, its Var got its value last.
func (t *Table) Holds(ctx context.Context, c Constraint) (bool, error) {
	if c.Root == 0 {
		sign, err := t.Sign(ctx, c.Poly)
		return c.Relation.Holds(sign), err
	}
	fibre, err := t.fibre(ctx, c.Poly, c.Var)
	if err != nil || c.Root > len(fibre.Roots) {
		return c.IfAbsent, err
	}
	order, err := t.Values.Compare(ctx, t.Values.Value(c.Var), fibre.Roots[c.Root-1])
	return c.Relation.Holds(order), err
}

// Allowed returns the values of x for which c holds. Its other unknowns have values
// and, if it speaks of a root, x is its Var.
func (t *Table) Allowed(ctx context.Context, c Constraint, x mpoly.Var) (Set, error) {
	fibre, err := t.fibre(ctx, c.Poly, x)
	if err != nil {
		return nil, err
	}
	if len(fibre.Roots) == 0 || c.Root > len(fibre.Roots) {
		if c.IfAbsent || c.Root == 0 && c.Relation.Holds(fibre.Signs[0]) {
			return Everything(), nil
		}
		return nil, nil
	}
	if c.Root > 0 {
		fibre = algebraic.Fibre{Roots: fibre.Roots[c.Root-1 : c.Root], Signs: []int{-1, 1}}
	}
	var set Set
	start, inside := minusInfinity, c.Relation.Holds(fibre.Signs[0])
	cross := func(at cut, holds bool) {
		switch {
		case holds && !inside:
			start = at
		case inside && !holds:
			set = append(set, span{start, at})
		}
		inside = holds
	}
	for i, root := range fibre.Roots {
		cross(cut{root, below}, c.Relation.Holds(0))
		cross(cut{root, above}, c.Relation.Holds(fibre.Signs[i+1]))
	}
	cross(plusInfinity, false)
	return set, nil
}
