package sas

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/poly"
)

// Polygon returns the cell that a convex polygon covers, edges included, in the
// plane of the unknowns x and y. The vertices go round it in either direction.
func Polygon(name, x, y string, vertices ...[2]*big.Rat) (Cell, error) {
	ring, err := poly.NewRing(x, y)
	if err != nil {
		return Cell{}, &InputError{Reason: "bad axes for polygon " + name, Cause: err}
	}
	if slices.ContainsFunc(vertices, func(v [2]*big.Rat) bool { return v[0] == nil || v[1] == nil }) {
		return Cell{}, &InputError{Reason: "polygon " + name + " has a nil coordinate"}
	}
	cell := Cell{Name: name}
	orientation := 0
	for i, from := range vertices {
		to := vertices[(i+1)%len(vertices)]
		dx, dy := ring.Const(to[0]).Sub(ring.Const(from[0])), ring.Const(to[1]).Sub(ring.Const(from[1]))
		left := dx.Mul(ring.Var(y).Sub(ring.Const(from[1]))).Sub(dy.Mul(ring.Var(x).Sub(ring.Const(from[0]))))
		if left.IsZero() {
			continue // a vertex is repeated
		}
		for _, v := range vertices {
			value, _ := left.At(v[0], v[1]) // left lies in ring
			if value.Sign()*orientation < 0 {
				return Cell{}, &InputError{Reason: "polygon " + name + " is not convex"}
			}
			if orientation == 0 {
				orientation = value.Sign()
			}
		}
		cell.Constraints = append(cell.Constraints, Ge(left.Mul(ring.Int(int64(orientation))).Primitive(), poly.Poly{}))
	}
	if orientation == 0 {
		return Cell{}, &InputError{Reason: "polygon " + name + " has no area"}
	}
	return cell, nil
}

// A polyhedron is the set where some linear conditions hold. Their relations are
// > and >=.
type polyhedron []condition

// closure returns the polyhedron of a piece's linear inequalities, none of them
// strict, and whether those are all its constraints.
func (p *piece) closure() (faces polyhedron, all bool) {
	all = len(p.equations) == 0
	for _, c := range p.conditions {
		if c.p.TotalDegree() > 1 || len(p.in(c.p)) > 0 || c.relation != Greater && c.relation != GreaterEqual {
			all = false
			continue
		}
		faces = append(faces, condition{p: p.unknowns.Import(c.p), relation: GreaterEqual})
	}
	return faces, all
}

// isEmpty decides by Fourier–Motzkin elimination whether no point lies in h.
func (h polyhedron) isEmpty(ctx context.Context) (bool, error) {
	for {
		i := slices.IndexFunc(h, func(c condition) bool { return !c.p.IsConstant() })
		if i < 0 {
			return slices.ContainsFunc(h, func(c condition) bool { return !c.relation.holds(c.p.Constant().Sign()) }), nil
		}
		name := h[i].p.Vars()[0]
		var bySign [3]polyhedron
		for _, c := range h {
			k := 1 + c.p.Coeff(name, 1).Constant().Sign()
			bySign[k] = append(bySign[k], c)
		}
		h = bySign[1]
		for _, lower := range bySign[2] {
			for _, upper := range bySign[0] {
				if err := ctx.Err(); err != nil {
					return false, err
				}
				sum := upper.p.Mul(lower.p.Coeff(name, 1)).Sub(lower.p.Mul(upper.p.Coeff(name, 1))).Primitive()
				c := condition{p: sum, relation: min(lower.relation, upper.relation)} // strict if either is
				if !slices.ContainsFunc(h, func(d condition) bool { return d.relation == c.relation && d.p.Equal(sum) }) {
					h = append(h, c)
				}
			}
		}
	}
}

// span returns the affine hull of h, which is not empty: the faces that vanish
// on all of it cut that out.
func (h polyhedron) span(ctx context.Context) (s substitution, err error) {
	for i, face := range h {
		inside := slices.Clone(h)
		inside[i].relation = Greater
		flat, err := inside.isEmpty(ctx)
		if err != nil {
			return nil, err
		}
		if g := s.apply(face.p); flat && !g.IsConstant() {
			s = s.solving(g, g.Vars()[0])
		}
	}
	return s, nil
}

// A substitution replaces unknowns by polynomials, one after another.
type substitution []replacement

type replacement struct {
	name string
	by   poly.Poly
}

func (s substitution) apply(p poly.Poly) poly.Poly {
	for _, r := range s {
		p = p.Substitute(r.name, r.by)
	}
	return p
}

// solving extends s by solving the linear equation g = 0 for an unknown in it.
func (s substitution) solving(g poly.Poly, name string) substitution {
	c := g.Coeff(name, 1).Constant()
	return append(s, replacement{name: name, by: g.Coeff(name, 0).Scale(c.Neg(c.Inv(c)))})
}
