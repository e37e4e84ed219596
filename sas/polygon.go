package sas

import (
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
