// Package polyhedra computes exactly with the linear inequalities of a piece.
package polyhedra

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// costPerFace is about the work of combining two faces, or of a replacement.
const costPerFace = 3000

// A Polyhedron is the set where some linear conditions hold. Their relations are
// > and >=.
type Polyhedron []pieces.Condition

// Closure returns the polyhedron of a piece's linear inequalities, none of them
// strict, and whether those are all its constraints.
func Closure(p *pieces.Piece) (faces Polyhedron, all bool) {
	all = len(p.Equations) == 0
	for _, c := range p.Conditions {
		if c.Poly.TotalDegree() > 1 || len(p.Symbols.Occurring(c.Poly)) > 0 || c.Relation != pieces.Greater && c.Relation != pieces.GreaterEqual {
			all = false
			continue
		}
		faces = append(faces, pieces.Condition{Poly: p.Unknowns.Import(c.Poly), Relation: pieces.GreaterEqual})
	}
	return faces, all
}

// IsEmpty decides by Fourier–Motzkin elimination whether no point lies in h.
func (h Polyhedron) IsEmpty(ctx context.Context) (bool, error) {
	for {
		i := slices.IndexFunc(h, func(c pieces.Condition) bool { return !c.Poly.IsConstant() })
		if i < 0 {
			return slices.ContainsFunc(h, func(c pieces.Condition) bool { return !c.Relation.Holds(c.Poly.Constant().Sign()) }), nil
		}
		name := h[i].Poly.Vars()[0]
		var bySign [3]Polyhedron
		for _, c := range h {
			k := 1 + c.Poly.Coeff(name, 1).Constant().Sign()
			bySign[k] = append(bySign[k], c)
		}
		h = bySign[1]
		for _, lower := range bySign[2] {
			for _, upper := range bySign[0] {
				if err := work.Spend(ctx, costPerFace*int64(1+len(h)/32)); err != nil {
					return false, err
				}
				sum := upper.Poly.Mul(lower.Poly.Coeff(name, 1)).Sub(lower.Poly.Mul(upper.Poly.Coeff(name, 1))).Primitive()
				c := pieces.Condition{Poly: sum, Relation: min(lower.Relation, upper.Relation)} // strict if either is
				if !slices.ContainsFunc(h, func(d pieces.Condition) bool { return d.Relation == c.Relation && d.Poly.Equal(sum) }) {
					h = append(h, c)
				}
			}
		}
	}
}

// span returns the affine hull of h, which is not empty: the faces that vanish
// on all of it cut that out.
func (h Polyhedron) span(ctx context.Context) (s Substitution, err error) {
	for i, face := range h {
		inside := slices.Clone(h)
		inside[i].Relation = pieces.Greater
		flat, err := inside.IsEmpty(ctx)
		if err != nil {
			return nil, err
		}
		g, err := s.Apply(ctx, face.Poly)
		if err != nil {
			return nil, err
		}
		if flat && !g.IsConstant() {
			s = s.Solving(g, g.Vars()[0])
		}
	}
	return s, nil
}

// A Substitution replaces unknowns by polynomials, one after another.
type Substitution []replacement

type replacement struct {
	name string
	by   poly.Poly
}

// Apply returns p after the replacements.
func (s Substitution) Apply(ctx context.Context, p poly.Poly) (poly.Poly, error) {
	for _, r := range s {
		if p.Degree(r.name) <= 0 {
			continue
		}
		if err := work.Spend(ctx, costPerFace+100*int64(p.Len()+p.Ring().Len())); err != nil {
			return p, err
		}
		p = p.Substitute(r.name, r.by)
	}
	return p, ctx.Err()
}

// Solving extends s by solving the linear equation g = 0 for an unknown in it.
func (s Substitution) Solving(g poly.Poly, name string) Substitution {
	c := g.Coeff(name, 1).Constant()
	return append(s, replacement{name: name, by: g.Coeff(name, 0).Scale(c.Neg(c.Inv(c)))})
}

// FirstJump returns the lowest order of a derivative of p that is not zero on
// all of a polyhedron, or a number above limit if none up to it is. A polynomial
// vanishes on a convex set exactly when it does on its affine hull.
func FirstJump(ctx context.Context, p poly.Poly, shared Polyhedron, limit int) (int, error) {
	if empty, err := shared.IsEmpty(ctx); empty || err != nil {
		return limit + 1, err
	}
	hull, err := shared.span(ctx)
	if err != nil {
		return 0, err
	}
	type derivative struct {
		poly.Poly
		next int // it is derived further only by this and later unknowns
	}
	vars := p.Vars()
	level := []derivative{{Poly: p}}
	for order := 0; order <= limit && len(level) > 0; order++ {
		var higher []derivative
		for _, d := range level {
			if onHull, err := hull.Apply(ctx, d.Poly); err != nil || !onHull.IsZero() {
				return order, err
			}
			for k := d.next; k < len(vars) && !d.IsZero(); k++ {
				higher = append(higher, derivative{Poly: d.Derivative(vars[k]), next: k})
			}
		}
		level = higher
	}
	return limit + 1, nil
}
