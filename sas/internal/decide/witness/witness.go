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
)

// A Point gives exact real values to named unknowns, as an [algebraic.Point] does.
// It is safe for concurrent use.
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
	return f.Eval(func(a formula.Atom) (int, error) { return w.Point.Sign(ctx, a.Poly) }, w.Bools)
}

// Algebraic returns the point in the form that has minimal polynomials. That can
// cost far more than it did to find it.
func (w *Witness) Algebraic(_ context.Context) (algebraic.Point, error) {
	return w.Point.(algebraic.Point), nil
}
