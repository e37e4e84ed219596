// Package algebraic computes exactly with points whose coordinates are real
// algebraic numbers.
package algebraic

import (
	"context"
	"errors"
	"math/big"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/poly"
)

// A Point gives real algebraic values to named unknowns. It is immutable and safe
// to share. The zero value has no coordinates.
type Point struct{}

// Rational returns the point with the given distinct names and values.
func Rational(names []string, values []*big.Rat) Point { return Point{} }

// Names returns the unknowns, in the order of the sides of [Point.Enclose].
func (p Point) Names() []string { return nil }

// Select returns the point that shows just the given coordinates of p, in that order.
func (p Point) Select(names []string) Point { return p }

// With returns p with one more coordinate, a rational one.
func (p Point) With(name string, value *big.Rat) Point { return p }

// Roots returns p extended by each real root of q in a new unknown, in rising
// order. The other variables of q are coordinates of p. There are none if q
// vanishes for every value.
func (p Point) Roots(ctx context.Context, q poly.Poly, name string) ([]Point, error) {
	return nil, errors.ErrUnsupported
}

// Sign returns the exact sign of q at p, which has all the variables that occur in q.
func (p Point) Sign(ctx context.Context, q poly.Poly) (int, error) { return 0, errors.ErrUnsupported }

// Enclose implements isolate.Root. The box depends on p and prec alone.
func (p Point) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	return nil, errors.ErrUnsupported
}

// Rat returns a coordinate if it is held as a rational number, and otherwise nil.
// [Point.Define] also finds those that are rational by coincidence.
func (p Point) Rat(name string) *big.Rat { return nil }

// A Definition describes a real algebraic number on its own.
type Definition struct {
	// Poly is its minimal polynomial, in the coordinate's name, with coprime
	// integer coefficients and a positive leading one.
	Poly poly.Poly
	// Index is its rank among the real roots of Poly. The least has 1.
	Index int
	// Lo and Hi enclose it and no other root. They are equal if it is rational.
	Lo, Hi *big.Rat
}

// Define returns the definition of a coordinate.
func (p Point) Define(ctx context.Context, name string) (Definition, error) {
	return Definition{}, errors.ErrUnsupported
}

// Value returns the point whose one coordinate, with the given name, is the value
// at p of the quotient of two polynomials. The divisor does not vanish there.
func (p Point) Value(ctx context.Context, dividend, divisor poly.Poly, name string) (Point, error) {
	return Point{}, errors.ErrUnsupported
}
