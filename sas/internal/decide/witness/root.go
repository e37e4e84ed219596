package witness

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// In returns the coordinates of p that are the unknowns of a table, in the form
// that packages signs and boxes take. If p has a coordinate for an algebraic symbol,
// that must be the symbol's value wherever it is defined.
func In(table *pieces.Symbols, p Point) signs.Point {
	r := root{point: p, table: table}
	all := p.Names()
	for _, name := range table.Unknowns.Vars() {
		r.positions = append(r.positions, slices.Index(all, name))
	}
	return signs.Point{Root: r, Piece: pieces.OfEquations(table, nil)}
}

// A root implements isolate.Root and the optional interfaces of package signs.
type root struct {
	point     Point
	table     *pieces.Symbols
	positions []int // of the unknowns, among the point's coordinates
}

func (r root) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	all, err := r.point.Enclose(ctx, prec)
	if all == nil && err != nil {
		return nil, err
	}
	box := make(interval.BigBox, len(r.positions))
	for j, position := range r.positions {
		box[j] = all[position]
	}
	return box, err
}

func (r root) Vanishes(ctx context.Context, g poly.Poly, _ float64) (signs.Answer, error) {
	if r.table.Ring(r.table.Occurring(g)).Import(g).Err() != nil { // g has symbols of a later table
		return signs.Unknown, nil
	}
	isolated, isIsolated := r.point.(Isolated)
	lacks := func(s *pieces.Symbol) bool { return !s.Algebraic || !slices.Contains(r.point.Names(), s.Name) }
	if (!isIsolated || isolated.Zero.Piece.Symbols != r.table) && slices.ContainsFunc(r.table.Needed(g), lacks) {
		return signs.Unknown, nil
	}
	switch sign, err := r.point.Sign(ctx, g); {
	case errors.Is(err, signs.ErrUndecided):
		return signs.Unknown, nil
	case sign != 0 || err != nil:
		return signs.No, err
	}
	return signs.Yes, nil
}

// Algebraic returns the point if it is of that kind, for package exact.
func (r root) Algebraic() (algebraic.Point, bool) {
	point, ok := r.point.(algebraic.Point)
	return point, ok
}

// Isolated returns the zero of equations that the point is, if it is of that kind.
func (r root) Isolated() (signs.Point, bool) {
	point, ok := r.point.(Isolated)
	return point.Zero, ok
}

func (r root) Held() []*big.Rat {
	var values []*big.Rat
	for _, name := range r.table.Unknowns.Vars() {
		values = append(values, r.point.Rat(name))
	}
	return values
}

func (r root) Rational(context.Context) []*big.Rat {
	if values := r.Held(); !slices.Contains(values, nil) {
		return values
	}
	return nil
}

func (r root) Exact(ctx context.Context) ([]expr.Expr, error) {
	var coordinates []expr.Expr
	for _, value := range r.Rational(ctx) {
		coordinates = append(coordinates, expr.Const(value))
	}
	return coordinates, nil
}

func (r root) Coordinate(ctx context.Context, i int) (*big.Rat, error) {
	name := r.table.Unknowns.Vars()[i]
	if value := r.point.Rat(name); value != nil {
		return value, nil
	}
	if isolated, ok := r.point.(Isolated); ok {
		return isolated.Zero.Coordinate(ctx, r.positions[i])
	}
	definition, err := r.point.(algebraic.Point).Define(ctx, name) // there is no third kind
	if err != nil || definition.Lo.Cmp(definition.Hi) != 0 {
		return nil, err
	}
	return definition.Lo, nil
}
