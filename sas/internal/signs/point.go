// Package signs decides exactly what holds at the points that a method has found:
// the sign of a polynomial, a piece's conditions, and whether a coordinate is
// rational.
//
// It knows no method. A root that can do more than enclose itself says so by one
// of the optional interfaces here.
package signs

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// A Point is an isolated real zero of a piece's equations. It is safe for
// concurrent use.
type Point struct {
	Root  isolate.Root
	Piece *pieces.Piece
	// Solves tells that the piece's conditions are proved to hold there.
	Solves bool
	batch  *batch // or nil
}

// A zeroTester is a root with its own exact way to tell whether g vanishes there.
// Its Yes is proved. Its No may be a guess, since only refinement gives a sign.
// The gap, in bits, says how far refinement would have to go instead, or is +Inf.
type zeroTester interface {
	Vanishes(ctx context.Context, g poly.Poly, gap float64) (Answer, error)
}

// An Answer is that of a test which may not apply.
type Answer int

// The answers.
const (
	Unknown Answer = iota
	Yes
	No
)

// A closedForm is a root that may know its coordinates as expressions. It may be
// isolated among the real zeros only, and of equations with fewer zeros than the
// piece's: f for f/(1/g), where the piece has f*g.
type closedForm interface {
	Exact(ctx context.Context) ([]expr.Expr, error)
}

// A Shadow is a root that shows only some coordinates of a zero of other equations.
// Its boxes may hold further zeros of the piece's equations, so they isolate it
// only once they are disjoint from those of all the other points.
type Shadow interface {
	// Rational returns the coordinates if it proves them simple fractions, or nil.
	Rational(ctx context.Context) []*big.Rat
}

// A Derived root is made from solutions of simpler pieces. It need not be isolated
// among the complex zeros of its own piece, so the gap bound must come from theirs.
type Derived interface {
	Shadow
	// PullBack returns a simpler point, and a polynomial that has there the value
	// that g, which has no symbols, has here. It returns false if it knows none.
	PullBack(ctx context.Context, g poly.Poly) (Point, poly.Poly, bool)
	// Defining is [Point.Defining] for the named unknowns.
	Defining(ctx context.Context, unknowns []string) (System, bool)
}

// A Restated root can put a question to the simpler points that it is made from.
type Restated interface {
	// IsZero reports whether g, whose symbols are in the table, vanishes at the root.
	IsZero(ctx context.Context, table *pieces.Symbols, g poly.Poly) (Answer, error)
}

// An exactRoot knows its coordinates by other means than the piece's equations, which
// need not isolate it. It is also a [Shadow] and a zeroTester.
type exactRoot interface {
	// Held returns the coordinates that it holds as fractions; the others are nil.
	Held() []*big.Rat
	// Coordinate is [Point.Coordinate].
	Coordinate(ctx context.Context, i int) (*big.Rat, error)
}

// Enclose returns a box around the point. With wide set, it is wider than asked
// and no narrower one can be had.
func (pt Point) Enclose(ctx context.Context, prec uint) (box interval.BigBox, wide bool, err error) {
	box, wide, err = isolate.EncloseLoosely(ctx, pt.Root, prec)
	if err == nil && (len(box) != pt.Piece.Unknowns.Len() || box.IsEmpty() || !box.IsBounded()) {
		err = &work.FaultError{Message: "a method returned a point whose box is empty, unbounded or of the wrong length"}
	}
	return box, wide, err
}
