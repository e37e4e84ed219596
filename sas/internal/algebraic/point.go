// Package algebraic computes exactly with points whose coordinates are real
// algebraic numbers.
//
// An [Assignment] is the working form, which a search extends and cuts back. A
// [Point] is a finished one, safe to share.
//
// Intervals decide every sign that they can, in float64 first. A zero is proved by
// greatest common divisors over the earlier coordinates. No tolerance is used.
package algebraic

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// A Point gives real algebraic values to named unknowns. It is immutable and safe
// to share. The zero value has no coordinates.
type Point struct {
	names    []string
	unknowns map[string]mpoly.Var // for each name; frozen may have others too
	frozen   Assignment           // only copies of it are refined
}

// Point returns the values of all unknowns, under the given names.
func (a *Assignment) Point(names []string) Point {
	p := Point{names: slices.Clone(names), unknowns: make(map[string]mpoly.Var, len(names)), frozen: *a.clone(0)}
	for i, name := range names {
		p.unknowns[name] = mpoly.Var(i)
	}
	return p
}

// clone returns a copy of a that shares nothing that changes, with room for more unknowns.
func (a *Assignment) clone(more int) *Assignment {
	c := NewAssignment(len(a.values) + more)
	c.order = slices.Clone(a.order)
	copy(c.ranks, a.ranks)
	for x, n := range a.values {
		if n != nil && n.rat == nil {
			own := *n
			n = &own
		}
		c.values[x] = n
	}
	return c
}

// Rational returns the point with the given distinct names and values.
func Rational(names []string, values []*big.Rat) Point {
	a := NewAssignment(len(names))
	for i, value := range values {
		a.push(mpoly.Var(i), NewRational(new(big.Rat).Set(value)))
	}
	return a.Point(names)
}

// Names returns the unknowns, in the order of the sides of [Point.Enclose].
func (p Point) Names() []string { return slices.Clone(p.names) }

// Select returns the point that shows just the given coordinates of p, in that order.
func (p Point) Select(names []string) Point {
	selected := Point{unknowns: map[string]mpoly.Var{}, frozen: p.frozen}
	for _, name := range names {
		if x, ok := p.unknowns[name]; ok {
			selected.names, selected.unknowns[name] = append(selected.names, name), x
		}
	}
	return selected
}

// With returns p with one more coordinate, a rational one. Like [Point.Roots], it
// replaces a coordinate of the same name.
func (p Point) With(name string, value *big.Rat) Point {
	a := p.frozen.clone(1)
	a.push(p.next(), NewRational(new(big.Rat).Set(value)))
	return p.extended(a, name)
}

// next returns the unknown that one more coordinate gets.
func (p Point) next() mpoly.Var { return mpoly.Var(len(p.frozen.values)) }

// extended returns p with the name for the one more value that a has.
func (p Point) extended(a *Assignment, name string) Point {
	q := p.Select(slices.DeleteFunc(p.Names(), func(other string) bool { return other == name }))
	q.names, q.unknowns[name], q.frozen = append(q.names, name), p.next(), *a.clone(0)
	return q
}

// number returns a positive multiple of q in the unknowns of p and, for the
// variable of the given name, the next one.
func (p Point) number(q poly.Poly, next string) (*mpoly.Poly, error) {
	if q.Err() != nil {
		return nil, q.Err()
	}
	unknowns := make([]mpoly.Var, q.Ring().Len())
	for _, name := range q.Vars() {
		x, ok := p.unknowns[name]
		if name == next {
			x = p.next()
		} else if !ok {
			return nil, unknownCoordinate(name)
		}
		unknowns[q.Ring().Index(name)] = x
	}
	return mpoly.From(q, unknowns), nil
}

func unknownCoordinate(name string) error {
	return &poly.VariableError{Name: name, Reason: "is not a coordinate of the point"}
}

// Roots returns p extended by each real root of q in a new unknown, in rising
// order. The other variables of q are coordinates of p. There are none if q
// vanishes for every value.
func (p Point) Roots(ctx context.Context, q poly.Poly, name string) ([]Point, error) {
	numbered, err := p.number(q, name)
	if err != nil {
		return nil, err
	}
	a, x := p.frozen.clone(1), p.next()
	fibre, err := a.Fibre(ctx, numbered.Coeffs(x), x)
	if err != nil {
		return nil, err
	}
	points := make([]Point, len(fibre.Roots))
	for i, root := range fibre.Roots {
		if err := a.Push(ctx, x, root); err != nil {
			return nil, err
		}
		points[i] = p.extended(a, name)
		a.Pop()
	}
	return points, nil
}

// Value returns the point whose one coordinate, with the given name, is the value
// at p of the quotient of two polynomials. The divisor does not vanish there.
func (p Point) Value(ctx context.Context, dividend, divisor poly.Poly, name string) (Point, error) {
	known := dividend.Ring().Union(divisor.Ring())
	fresh := known.Fresh("quotient")
	ring, err := poly.NewRing(fresh)
	if err != nil {
		return Point{}, err
	}
	roots, err := p.Roots(ctx, divisor.Mul(ring.Var(fresh)).Sub(dividend), fresh)
	if err != nil {
		return Point{}, err
	}
	if len(roots) == 0 {
		return Point{}, poly.ErrDivisionByZero
	}
	return Point{names: []string{name}, unknowns: map[string]mpoly.Var{name: p.next()}, frozen: roots[0].frozen}, nil
}

// Sign returns the exact sign of q at p, which has all the variables that occur in q.
func (p Point) Sign(ctx context.Context, q poly.Poly) (int, error) {
	return p.Signs()(ctx, q)
}

// Signs returns a function like [Point.Sign] that keeps what it learns about the
// coordinates, and so is faster for many polynomials. It is not safe to share.
func (p Point) Signs() func(context.Context, poly.Poly) (int, error) {
	a := p.frozen.clone(0)
	return func(ctx context.Context, q poly.Poly) (int, error) {
		numbered, err := p.number(q, "")
		if err != nil {
			return 0, err
		}
		return a.Sign(ctx, numbered)
	}
}

// mostPrecision keeps a precision within an int of 32 bits, and within memory.
const mostPrecision = 1 << 26

// Enclose implements isolate.Root. The box depends on p and prec alone.
func (p Point) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	a, box := p.frozen.clone(0), make(interval.BigBox, len(p.names))
	for i, name := range p.names {
		side, err := a.enclose(ctx, a.values[p.unknowns[name]], min(max(prec, 53), mostPrecision)+2)
		if err != nil {
			return nil, err
		}
		box[i] = side
	}
	if prec > mostPrecision {
		return box, &isolate.PrecisionError{Bits: mostPrecision}
	}
	return box, nil
}

// Rat returns a coordinate if it is held as a rational number, and otherwise nil.
// [Point.Define] also finds those that are rational by coincidence.
func (p Point) Rat(name string) *big.Rat {
	x, ok := p.unknowns[name]
	if !ok || p.frozen.values[x].rat == nil {
		return nil
	}
	return new(big.Rat).Set(p.frozen.values[x].rat)
}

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
	x, ok := p.unknowns[name]
	ring, err := poly.NewRing(name)
	if !ok || err != nil {
		return Definition{}, unknownCoordinate(name)
	}
	a := p.frozen.clone(0)
	value := a.values[x].rat
	if value == nil {
		minimal, err := a.minimalPolynomial(ctx, x)
		if err != nil {
			return Definition{}, err
		}
		if minimal.Degree(x) > 1 {
			return a.locate(ctx, a.values[x], ring.FromTerms(univariate(integers(minimal)).Terms()))
		}
		root, err := linearRoot(ctx, minimal)
		if err != nil {
			return Definition{}, err
		}
		value = root.rat
	}
	linear := ring.Var(name).Sub(ring.Const(value)).Primitive()
	return Definition{Poly: linear, Index: 1, Lo: new(big.Rat).Set(value), Hi: new(big.Rat).Set(value)}, nil
}

// locate tells which root of its minimal polynomial n is, by ruling out the others.
func (a *Assignment) locate(ctx context.Context, n *Number, minimal poly.Poly) (Definition, error) {
	roots, err := isolate.RealRoots(ctx, minimal, isolate.Options{Workers: 1})
	if err != nil {
		return Definition{}, err
	}
	for prec := uint(32); ; prec *= 2 {
		own, err := a.enclose(ctx, n, prec)
		if err != nil {
			return Definition{}, err
		}
		var possible []Definition
		for i, root := range roots {
			box, err := root.Enclose(ctx, prec)
			if err != nil {
				return Definition{}, err
			}
			if !box[0].Disjoint(own) {
				possible = append(possible, Definition{minimal, i + 1, ratOf(box[0].Inf()), ratOf(box[0].Sup())})
			}
		}
		switch len(possible) {
		case 0:
			return Definition{}, fmt.Errorf("algebraic: %v is no root of its minimal polynomial %v", own, minimal)
		case 1:
			return possible[0], nil
		}
	}
}
