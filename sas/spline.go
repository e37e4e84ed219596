package sas

import (
	"context"
	"fmt"
	"slices"

	"github.com/rootbox/rootbox/poly"
)

// A Spline is a piecewise polynomial: one for each cell of a partition, in the
// order of the cells.
type Spline []poly.Poly

// Piecewise returns the system whose solutions are the common zeros of some
// splines on the given cells.
func Piecewise(vars []string, cells []Cell, splines ...Spline) (System, error) {
	system := System{Vars: slices.Clone(vars), Cells: slices.Clone(cells)}
	for _, s := range splines {
		if err := s.fits(cells); err != nil {
			return System{}, err
		}
		for i, p := range s {
			system.Cells[i].Constraints = append(slices.Clip(system.Cells[i].Constraints), Eq(p, poly.Poly{}))
		}
	}
	return system, nil
}

func (s Spline) fits(cells []Cell) error {
	if len(s) != len(cells) {
		return &InputError{Reason: fmt.Sprintf("a spline has %d polynomials for %d cells", len(s), len(cells))}
	}
	_, _, err := poly.Align(s...)
	return inputError(err)
}

// A ContinuityError reports where a spline is less smooth than asked.
type ContinuityError struct {
	Cells [2]string // the names of two cells that meet
	Order int       // the lowest order of a derivative that jumps there
}

func (e *ContinuityError) Error() string {
	return fmt.Sprintf("sas: a derivative of order %d jumps between cells %s and %s", e.Order, e.Cells[0], e.Cells[1])
}

// CheckSmooth returns a [*ContinuityError] unless s is of class C^order: wherever
// the closures of two cells meet, on a face of any dimension, their polynomials
// agree in all derivatives up to that order. The cells must be given by linear
// inequalities. The test is exact.
func (s Spline) CheckSmooth(ctx context.Context, cells []Cell, order int) error {
	if err := s.fits(cells); err != nil || len(cells) == 0 {
		return err
	}
	order = min(order, poly.MaxExponent)
	pieces, err := expandSystem(ctx, System{Cells: cells})
	if err != nil {
		return err
	}
	shapes := make([]polyhedron, len(pieces))
	for i, p := range pieces {
		var linear bool
		if shapes[i], linear = p.closure(); !linear {
			return &InputError{Reason: "cell " + p.name + " is not given by linear inequalities with rational coefficients"}
		}
		// Relaxing the strict inequalities gives the closure only if some point meets them.
		empty, err := polyhedron(p.conditions).isEmpty(ctx)
		if err != nil {
			return err
		}
		p.empty = p.empty || empty
		for j, q := range pieces[:i] {
			if p.empty || q.empty {
				continue
			}
			jump, err := firstJump(ctx, s[i].Sub(s[j]), slices.Concat(shapes[i], shapes[j]), order)
			if err != nil {
				return err
			}
			if jump <= order {
				return &ContinuityError{Cells: [2]string{q.name, p.name}, Order: jump}
			}
		}
	}
	return nil
}

// firstJump returns the lowest order of a derivative of p that is not zero on
// all of a polyhedron, or a number above limit if none up to it is. A polynomial
// vanishes on a convex set just if it does on its affine hull.
func firstJump(ctx context.Context, p poly.Poly, shared polyhedron, limit int) (int, error) {
	if empty, err := shared.isEmpty(ctx); empty || err != nil {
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
			if err := ctx.Err(); err != nil || !hull.apply(d.Poly).IsZero() {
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
