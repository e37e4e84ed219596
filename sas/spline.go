package sas

import (
	"context"
	"fmt"
	"slices"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/polyhedra"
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
	return publicError(failure.OfPolynomials(err))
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
	all, err := System{Cells: cells}.expand(ctx)
	if err != nil {
		return err
	}
	shapes := make([]polyhedra.Polyhedron, len(all))
	empty := make([]bool, len(all))
	for i, p := range all {
		var linear bool
		shapes[i], linear = polyhedra.Closure(p)
		if !linear {
			return &InputError{Reason: "cell " + p.Name + " is not given by linear inequalities with rational coefficients"}
		}
		// Relaxing the strict inequalities gives the closure only if some point meets them.
		infeasible, err := polyhedra.Polyhedron(p.Conditions).IsEmpty(ctx)
		if err != nil {
			return err
		}
		empty[i] = p.Empty || infeasible
		for j, q := range all[:i] {
			if empty[i] || empty[j] {
				continue
			}
			jump, err := polyhedra.FirstJump(ctx, s[i].Sub(s[j]), slices.Concat(shapes[i], shapes[j]), order)
			if err != nil {
				return err
			}
			if jump <= order {
				return &ContinuityError{Cells: [2]string{q.Name, p.Name}, Order: jump}
			}
		}
	}
	return nil
}
