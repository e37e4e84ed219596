package witness

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
	"github.com/rootbox/rootbox/sas/internal/nlsat"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/ranges"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// An Isolated point is known as the only zero of some equations in its boxes. Its
// Sign takes polynomials in the symbols of its piece too.
type Isolated struct {
	Zero signs.Point
	// Chosen is, for a [Slice], how many of the first equations only give a value.
	Chosen int
	held   map[string]*big.Rat // the coordinates that an equation x = r gives
}

// NewIsolated returns a zero of a piece's equations as a [Point].
func NewIsolated(zero signs.Point) Isolated {
	p := Isolated{Zero: zero, held: map[string]*big.Rat{}}
	for _, f := range zero.Piece.Equations {
		if names := f.Vars(); len(names) == 1 && f.TotalDegree() == 1 && zero.Piece.Unknowns.Index(names[0]) >= 0 {
			value := f.Neg().Constant()
			p.held[names[0]] = value.Quo(value, f.LeadingCoeff(names[0]).Constant())
		}
	}
	return p
}

// Names implements [Point].
func (p Isolated) Names() []string { return p.Zero.Piece.Unknowns.Vars() }

// Enclose implements [Point].
func (p Isolated) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	return p.Zero.Root.Enclose(ctx, prec)
}

// Rat implements [Point].
func (p Isolated) Rat(name string) *big.Rat {
	if value := p.held[name]; value != nil {
		return new(big.Rat).Set(value)
	}
	return nil
}

// Sign implements [Point]. It recognizes the equations, and spares them a proof.
func (p Isolated) Sign(ctx context.Context, g poly.Poly) (int, error) {
	g = p.withHeld(g)
	names, negated := g.Vars(), g.Neg()
	isEquation := func(f poly.Poly) bool {
		if len(names) == 0 || f.Degree(names[0]) < 1 {
			return false
		}
		f = p.withHeld(f)
		return f.Equal(g) || f.Equal(negated)
	}
	if slices.ContainsFunc(p.Zero.Piece.Equations, isEquation) {
		return 0, nil
	}
	symbols := p.Zero.Piece.Symbols
	return p.Zero.Sign(ctx, symbols.Ring(symbols.Occurring(g)).Import(g))
}

// withHeld returns a positive multiple of g with the held coordinates put in.
func (p Isolated) withHeld(g poly.Poly) poly.Poly {
	return mpoly.Specialize(g, func(name string) *big.Rat { return p.held[name] }).Primitive()
}

var errNotRecovered = errors.New("the point was not found again in its box")

// algebraic solves the piece, which has no symbols, within a box of the point.
func (p Isolated) algebraic(ctx context.Context) (algebraic.Point, error) {
	box, err := p.Enclose(ctx, pieces.FirstPrec)
	if err != nil {
		return algebraic.Point{}, err
	}
	ring := p.Zero.Piece.Unknowns
	var conjuncts []formula.Ref
	g := formula.NewGraph()
	for j, name := range ring.Vars() {
		if p.held[name] != nil {
			continue
		}
		side, err := ranges.Of(box[j])
		if err != nil {
			return algebraic.Point{}, err
		}
		conjuncts = append(conjuncts,
			g.Compare(ring.Var(name).Sub(ring.Const(side.Lo)), formula.GreaterEqual),
			g.Compare(ring.Var(name).Sub(ring.Const(side.Hi)), formula.LessEqual))
	}
	for _, c := range p.Zero.Piece.AllConditions() {
		conjuncts = append(conjuncts, g.Compare(p.withHeld(c.Poly), RelationOf(c.Relation)))
	}
	model, err := nlsat.Solve(ctx, formula.Formula{Graph: g, Root: g.And(conjuncts...)})
	switch {
	case err != nil:
		return algebraic.Point{}, err
	case model == nil:
		return algebraic.Point{}, errNotRecovered
	}
	point := model.Point
	for _, name := range ring.Vars() {
		if p.held[name] != nil {
			point = point.With(name, p.held[name])
		}
	}
	return point.Select(ring.Vars()), nil
}

// Slice returns the point near x that has the given values, and whose other
// coordinates solve as many equations. Krawczyk's test proves that it exists and is
// a regular zero. The equations may hold the symbols of the table.
func Slice(ctx context.Context, table *pieces.Symbols, equations []poly.Poly, values []*big.Rat, x []float64) (Isolated, error) {
	ring := table.Unknowns
	var square []poly.Poly
	guess := make(interval.Box, ring.Len())
	for j, name := range ring.Vars() {
		guess[j] = interval.Point(x[j])
		if values[j] != nil {
			square = append(square, ring.Var(name).Sub(ring.Const(values[j])).Primitive())
		}
	}
	square = append(square, equations...)
	exprs := make([]expr.Expr, len(square))
	for i, f := range square {
		exprs[i] = table.ExprOf(f)
	}
	program, err := expr.Compile(ctx, ring.Vars(), exprs...)
	if err != nil {
		return Isolated{}, err
	}
	function, err := program.Function()
	if err != nil {
		return Isolated{}, err
	}
	const maxPrecision = 128 // the search that proposed x saw no more than float64 does
	zero, err := isolate.Certify(ctx, function, guess.Big(53), isolate.Options{Workers: 1, MaxPrecision: maxPrecision})
	if err != nil {
		return Isolated{}, err
	}
	slice := NewIsolated(signs.Point{Root: zero, Piece: pieces.OfEquations(table, square)})
	slice.Chosen = len(square) - len(equations)
	return slice, nil
}
