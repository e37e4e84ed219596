// Package witness holds exact solutions of formulas, however they were found, and
// the one check that each must pass.
package witness

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// A Point gives exact real values to named unknowns: it is an [algebraic.Point] or
// [Isolated]. It is safe for concurrent use.
type Point interface {
	// Names returns the unknowns, in the order of the sides of a box.
	Names() []string
	// Enclose returns a box around the point, as narrow as an isolate.Root's.
	Enclose(ctx context.Context, prec uint) (interval.BigBox, error)
	// Sign returns the exact sign of p, whose variables are among the names.
	Sign(ctx context.Context, p poly.Poly) (int, error)
	// Rat returns a coordinate if it is held as a rational number, and otherwise nil.
	Rat(name string) *big.Rat
}

// A Witness has a value for each unknown and each Boolean variable of a graph.
type Witness struct {
	Point Point
	Bools []bool // by formula.Graph.BoolIndex
}

// Satisfies reports, exactly, whether f holds at w.
func (w *Witness) Satisfies(ctx context.Context, f formula.Formula) (bool, error) {
	sign := w.Signs()
	return f.Eval(func(a formula.Atom) (int, error) { return sign(ctx, a.Poly) }, w.Bools)
}

// Signs returns a function like the point's Sign that is faster for many polynomials.
// It is for one goroutine.
func (w *Witness) Signs() func(context.Context, poly.Poly) (int, error) {
	if point, ok := w.Point.(algebraic.Point); ok {
		return point.Signs()
	}
	return w.Point.Sign
}

// Algebraic returns the point in the form that has minimal polynomials. That can
// cost far more than it did to find it. In rare cases it is another solution of the
// same equations very near by, so it needs a check of its own.
func (w *Witness) Algebraic(ctx context.Context) (algebraic.Point, error) {
	if isolated, ok := w.Point.(Isolated); ok {
		return isolated.algebraic(ctx)
	}
	return w.Point.(algebraic.Point), nil // there is no third kind
}

// RelationOf returns a piece's relation as a formula's.
func RelationOf(r pieces.Relation) (same formula.Relation) {
	for sign := -1; sign <= 1; sign++ {
		if r.Holds(sign) {
			same |= formula.OfSign(sign)
		}
	}
	return same
}
