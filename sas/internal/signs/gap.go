package signs

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/height"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// gap returns a number of bits such that the primitive polynomial g is zero at
// the point or larger than 2^-bits. It is +Inf if no bound applies.
//
// With the values of the symbols appended, the point is an isolated zero of the
// piece's algebraic form, since each definition leaves its symbol finitely many values.
func (pt Point) gap(ctx context.Context, coords []*big.Rat, g poly.Poly) float64 {
	bound, ok := pt.bound(ctx, coords, g)
	if !ok {
		return math.Inf(1)
	}
	return bound.Gap(height.Of(g.Terms()))
}

// A System describes equations with rational coefficients by what a height bound
// needs to know of them.
type System struct {
	Sizes    []height.Size
	Unknowns int
}

// Join returns the equations of both systems, in the unknowns of both.
func (s System) Join(other System) System {
	return System{Sizes: slices.Concat(s.Sizes, other.Sizes), Unknowns: s.Unknowns + other.Unknowns}
}

// Definitions returns the system that defines the symbols in some polynomials, and
// whether all of them are algebraic.
func Definitions(table *pieces.Symbols, ps ...poly.Poly) (System, bool) {
	list := table.Needed(ps...)
	s := System{Unknowns: len(list)}
	for _, symbol := range list {
		s.Sizes = append(s.Sizes, height.Of(symbol.Definition.Terms()))
	}
	return s, pieces.AllAlgebraic(list)
}

// Defining returns a system that has an isolated complex zero among whose
// coordinates are the values, at the point, of the unknowns and symbols in ps. It
// returns false if it knows none.
func (pt Point) Defining(ctx context.Context, ps ...poly.Poly) (System, bool) {
	return pt.defining(ctx, pt.Rational(ctx), ps)
}

// defining takes the point's coordinates if they are known to be rational, since
// those give the simplest equations, and otherwise nil.
func (pt Point) defining(ctx context.Context, coords []*big.Rat, ps []poly.Poly) (System, bool) {
	p := pt.Piece
	own, isolated := System{Unknowns: p.Unknowns.Len()}, true
	root, derived := pt.Root.(Derived)
	switch {
	case coords != nil:
		for _, r := range coords {
			own.Sizes = append(own.Sizes, sizeOfLinear(r))
		}
	case derived:
		own, isolated = root.Defining(ctx, p.Symbols.UnknownsIn(ps...))
	default:
		exact, err := pt.closedForm(ctx)
		own.Sizes, isolated = p.Sizes(), exact == nil && err == nil
		ps = slices.Concat(p.Equations, ps)
	}
	symbols, algebraic := Definitions(p.Symbols, ps...)
	s := own.Join(symbols)
	return s, isolated && algebraic && len(s.Sizes) >= s.Unknowns
}

// bound returns the height bound of a defining system, and whether there is one.
func (pt Point) bound(ctx context.Context, coords []*big.Rat, ps ...poly.Poly) (height.Bound, bool) {
	s, ok := pt.defining(ctx, coords, ps)
	if !ok {
		return height.Bound{}, false
	}
	return height.Isolated(s.Sizes, s.Unknowns), true
}

// sizeOfLinear returns the size of the polynomial whose root is r.
func sizeOfLinear(r *big.Rat) height.Size {
	sum := new(big.Int).Abs(r.Num())
	return height.Size{Degree: 1, LogNorm: height.Log2(sum.Add(sum, r.Denom()))}
}
