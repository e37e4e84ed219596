package sas

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/boxes"
	"github.com/rootbox/rootbox/sas/internal/failure"
)

// A Solution is one real solution of a system. Its methods are safe for
// concurrent use, and behave the same whichever method found it.
type Solution struct {
	// Box holds the solution and no other. A side is a single number where the
	// coordinate is a simple fraction and that was cheap to prove.
	Box Box
	// Cells names every cell that the solution lies in. It is nil for a system
	// without cells.
	Cells []string
	// Vars names the sides of Box. It is the slice that the whole answer has.
	Vars []string

	point   *boxes.Placed // nil unless it comes from a solver
	origin  *origin       // nil unless it comes from a solver or from JSON
	details *details      // or nil
}

func solutionOf(s *boxes.Placed) Solution {
	return Solution{Box: publicBox(s.Box), Cells: s.Cells, point: s.Lean()}
}

// Side returns the side of Box for the unknown of that name, and whether there is one.
func (s Solution) Side(name string) (Range, bool) {
	i, ok := s.origin.position(name)
	if !ok || i >= len(s.Vars) || s.Vars[i] != name {
		i = slices.Index(s.Vars, name)
	}
	if i < 0 || i >= len(s.Box) {
		return Range{}, false
	}
	return s.Box[i], true
}

// Float returns the [Range.Center] of the side for the unknown of that name, or NaN if
// there is none.
func (s Solution) Float(name string) float64 {
	side, _ := s.Side(name)
	return side.Center()
}

// do runs f on the solution's point, and gives its failures their public form.
func (s Solution) do(ctx context.Context, f func() error) error {
	if s.point == nil {
		return &InputError{Reason: "the solution does not come from a solver"}
	}
	return finalError(ctx, work.Guard(f))
}

// Refine returns a part of Box that holds the solution and has no side wider
// than width, which must be positive. Where interval coefficients forbid that,
// it returns the narrowest box with an [*UndecidedError].
func (s Solution) Refine(ctx context.Context, width *big.Rat) (Box, error) {
	if width == nil || width.Sign() <= 0 {
		return nil, errBadWidth
	}
	var box Box
	err := s.do(ctx, func() error {
		refined, err := s.point.Refine(ctx, width)
		box = publicBox(refined)
		return err
	})
	return box, err
}

var errBadWidth = &InputError{Reason: "the width must be positive"}

// Enclose returns intervals around the solution, as an [isolate.Root] does.
func (s Solution) Enclose(ctx context.Context, prec uint) (box interval.BigBox, err error) {
	err = s.do(ctx, func() (err error) {
		box, err = s.point.Root.Enclose(ctx, prec)
		if box != nil {
			box = box.Intersect(s.point.Enclosure())
		}
		return err
	})
	return box, err
}

// Sign returns the exact sign of p at the solution: -1, 0 or 1. For a system
// with transcendental functions or interval coefficients, a value that seems to
// be zero may give an [*UndecidedError] that wraps [ErrUndecidedSign].
func (s Solution) Sign(ctx context.Context, p poly.Poly) (sign int, err error) {
	err = s.do(ctx, func() (err error) {
		p = s.point.Piece.Unknowns.Import(p)
		if p.Err() != nil {
			return failure.OfPolynomials(p.Err())
		}
		sign, err = s.point.Sign(ctx, p)
		return err
	})
	return sign, err
}

// SignOf is [Solution.Sign] for an expression. The error is an [*InputError] that wraps
// [ErrUndefined] if e is not defined at the solution. If e has roots or functions that the
// system lacks, a value that is zero may be undecided.
func (s Solution) SignOf(ctx context.Context, e expr.Expr) (sign int, err error) {
	err = s.do(ctx, func() error {
		// Zero comes first, since it alone is costly to prove, and is then proved once.
		for i, relation := range []Relation{Equal, Greater, Less} {
			point := s.point.Point
			own, stated, err := point.Piece.Beside(ctx, Relate(e, relation, 0).given)
			if err != nil {
				return err
			}
			point.Piece = own
			switch holds, err := point.Satisfies(ctx, stated); {
			case err != nil:
				return err
			case holds:
				sign = [...]int{0, 1, -1}[i]
				return nil
			}
		}
		return &InputError{Reason: "no sign", Cause: ErrUndefined}
	})
	return sign, err
}

// Rational returns the value of an unknown at the solution if it is rational,
// and nil if it is proved not to be. It can be undecided where [Solution.Sign] can.
func (s Solution) Rational(ctx context.Context, name string) (r *big.Rat, err error) {
	err = s.do(ctx, func() (err error) {
		ring := s.point.Piece.Unknowns
		if ring.Index(name) < 0 {
			return failure.OfPolynomials(ring.Var(name).Err())
		}
		r, err = s.point.Coordinate(ctx, ring.Index(name))
		return err
	})
	return r, err
}
