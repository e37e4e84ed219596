package presolve

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/height"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// A change of unknowns trades those that have steps for new ones, in which the
// functions of one family are algebraic. The rules for angles and for exponentials
// share it.
//
// The source takes the equations, and each condition that the new unknowns can state.
// The other conditions, such as the range of an angle, are tested at the points that
// come back.
type change struct {
	steps
	target, source *pieces.Piece
	images         map[expr.Expr]expr.Expr // of the family's symbols, in the new unknowns
	later          *pieces.Piece           // the target with the conditions that are left
	// zeroTest returns an expression in the new unknowns that vanishes where a linear
	// argument does, and nowhere else that the argument is below reach in size.
	zeroTest func(a argument) (e expr.Expr, reach float64, ok bool)
}

// newChange returns a change in which image gives each function of a family whose
// argument is whole multiples of the steps and an offset. It returns the equations in
// the new unknowns too.
func newChange(ctx context.Context, p *pieces.Piece, s steps, f family, image func(expr.Op, []multiple, argument) expr.Expr) (*change, []pieces.Constraint, error) {
	c := &change{steps: s, target: p, images: make(map[expr.Expr]expr.Expr)}
	for _, symbol := range p.Symbols.All() {
		if familyOf(symbol) != f {
			continue
		}
		a, isLinear := linearArgument(p.Symbols, symbol)
		if multiples, isWhole := s.multiples(a); isLinear && isWhole {
			c.images[symbol.Expr] = image(symbol.Expr.Op(), multiples, a)
		}
	}
	equations, err := replace(ctx, expandedEquations(p), lookUp(c.images))
	if err == nil && slices.ContainsFunc(equations, func(e pieces.Constraint) bool { return mentions(e.Expr, s.names) }) {
		err = ErrNoRule // a multiple is too high
	}
	return c, equations, err
}

func mentions(e expr.Expr, names []string) bool {
	return slices.ContainsFunc(expr.Vars(e), func(name string) bool { return slices.Contains(names, name) })
}

// setSource makes the source from its unknowns and some constraints. It adds the
// target's conditions that, in the new unknowns, mention none of those that are gone.
func (c *change) setSource(ctx context.Context, unknowns, gone []string, constraints []pieces.Constraint) error {
	conditions, err := replace(ctx, expandedConditions(c.target), lookUp(c.images))
	if err != nil {
		return err
	}
	c.later = pieces.OfEquations(c.target.Symbols, c.target.Equations)
	for i, condition := range conditions {
		if !mentions(condition.Expr, gone) {
			constraints = append(constraints, condition)
			continue
		}
		c.later.Conditions = append(c.later.Conditions, c.target.Conditions[i])
		if i < c.target.Guards {
			c.later.Guards++
		}
	}
	c.source, err = expand(ctx, unknowns, constraints)
	return err
}

// lift returns the point of the target that has given values, in the unknowns of the
// source, for the unknowns that are gone. It returns nil if that fails a condition.
func (c *change) lift(ctx context.Context, from signs.Point, values map[string]expr.Expr) (isolate.Root, error) {
	const costPerUnknown, bytesPerUnknown = 200_000, 2000
	if err := work.Spend(ctx, costPerUnknown*int64(c.target.Unknowns.Len())); err != nil {
		return nil, err
	}
	root := &lifted{change: c, from: from, values: values}
	for _, name := range c.target.Unknowns.Vars() {
		coordinate, ok := values[name]
		if !ok {
			coordinate = expr.Var(name)
		}
		root.coordinates = append(root.coordinates, coordinate)
	}
	if err := root.compile(ctx); err != nil {
		return nil, err
	}
	holds, err := signs.Point{Root: root, Piece: c.later}.Satisfies(ctx, c.later)
	if !holds {
		return nil, err
	}
	if err := work.Keep(ctx, bytesPerUnknown*int64(len(root.coordinates))); err != nil {
		return nil, err
	}
	return root, root.pinFractions(ctx)
}

// A lifted point is one of a change's target, given by a point of its source. It is a
// signs.Derived, and has its own test for zero.
type lifted struct {
	*change
	from signs.Point
	// values has the unknowns, old or new, that the source lacks or means otherwise.
	values      map[string]expr.Expr
	coordinates []expr.Expr // in the unknowns of the source
	program     *expr.Program
	narrowest   atomic.Pointer[interval.BigBox] // of the boxes so far, each of which costs logarithms or arctangents
}

func (l *lifted) compile(ctx context.Context) (err error) {
	l.narrowest.Store(nil)
	l.program, err = expr.Compile(ctx, l.source.Unknowns.Vars(), l.coordinates...)
	return err
}

// pinFractions makes constants of the coordinates that are simple fractions, such as
// an angle of 0, or of 30 degrees.
func (l *lifted) pinFractions(ctx context.Context) error {
	const maxBits = 8
	box, _, err := isolate.EncloseLoosely(ctx, l, 2*pieces.FirstPrec)
	if err != nil {
		return err
	}
	pinned := false
	for j, name := range l.target.Unknowns.Vars() {
		r := enclosure.SimplestIn(ctx, box[j], maxBits)
		if r == nil || l.coordinates[j].Op() == expr.OpVar {
			continue
		}
		zero, err := l.Vanishes(ctx, l.target.Unknowns.Var(name).Sub(l.target.Unknowns.Const(r)), 0)
		if err != nil {
			return err
		}
		if zero == signs.Yes {
			l.coordinates[j], pinned = expr.Const(r), true
		}
	}
	if !pinned {
		return nil
	}
	return l.compile(ctx)
}

// Enclose implements isolate.Root.
func (l *lifted) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	if known := l.narrowest.Load(); known != nil && enclosure.Accuracy(*known...) >= int(prec) {
		return slices.Clone(*known), nil
	}
	box, err := encloseAt(ctx, l.program, l.from, max(prec, 2*pieces.FirstPrec))
	if err == nil {
		l.narrowest.Store(new(slices.Clone(box)))
	}
	return box, err
}

// Vanishes decides whether g is zero at the point, if the new unknowns can state that:
// if g has the old ones only in functions of the family, or is linear in them.
func (l *lifted) Vanishes(ctx context.Context, g poly.Poly, _ float64) (signs.Answer, error) {
	table := l.target.Symbols
	if table.Ring(table.All()).Import(g).Err() != nil {
		return signs.Unknown, nil // it has a symbol of another table
	}
	test, err := replace(ctx, []pieces.Constraint{{Relation: pieces.Equal, Expr: table.ExprOf(g)}}, lookUp(l.images))
	if err != nil {
		return signs.Unknown, err
	}
	if mentions(test[0].Expr, l.names) {
		var ok bool
		if test[0].Expr, ok = l.linearTest(ctx, g); !ok {
			return signs.Unknown, ctx.Err()
		}
	}
	if test, err = substitute(ctx, test, l.values); err != nil {
		return signs.Unknown, err
	}
	return holdsAt(ctx, l.from, test[0])
}

// linearTest returns an expression in the new unknowns that vanishes at the point
// exactly when g does, if g is linear in the old ones.
func (l *lifted) linearTest(ctx context.Context, g poly.Poly) (expr.Expr, bool) {
	box, _, err := isolate.EncloseLoosely(ctx, l, pieces.FirstPrec)
	if err != nil {
		return expr.Expr{}, false
	}
	a, ok := l.asArgument(withoutAbs(ctx, l.table, g, box))
	if !ok {
		return expr.Expr{}, false
	}
	e, reach, ok := l.zeroTest(a)
	if !ok {
		return e, false
	}
	size := encloseConstant(l.table.ExprOf(a.offset).Div(l.table.ExprOf(a.den)))
	for i, name := range a.names {
		r := a.rates[i]
		slope := encloseConstant(l.table.ExprOf(r.num.Scale(r.factor)).Div(l.table.ExprOf(r.den)))
		size = size.Add(slope.Mul(box[l.target.Unknowns.Index(name)].Interval()))
	}
	return e, size.Mag() < reach
}

// withoutAbs returns a polynomial that equals g on a box, with f or -f for each |f|
// whose argument has one sign there.
func withoutAbs(ctx context.Context, table *pieces.Symbols, g poly.Poly, box interval.BigBox) poly.Poly {
	for _, symbol := range table.Occurring(g) {
		if symbol.Expr.Op() != expr.OpAbs {
			continue
		}
		f, den := symbol.Argument(0)
		value, _, err := table.Eval(ctx, f, box, pieces.FirstPrec)
		switch {
		case err != nil || !den.IsConstant():
		case value.IsPositive():
			g = g.Substitute(symbol.Name, f)
		case value.IsNegative():
			g = g.Substitute(symbol.Name, f.Neg())
		}
	}
	return g
}

// holdsAt decides a further constraint at a point of a piece that expand has made.
// The piece is expanded again beside it, which gives its symbols the same names.
func holdsAt(ctx context.Context, pt signs.Point, c pieces.Constraint) (signs.Answer, error) {
	both, err := pieces.Expand(ctx, pt.Piece.Unknowns.Vars(),
		pieces.Cell{Name: "own", Constraints: pt.Piece.Constraints}, pieces.Cell{Name: "test", Constraints: []pieces.Constraint{c}})
	if err != nil {
		return signs.Unknown, ctx.Err()
	}
	holds, err := signs.Point{Root: pt.Root, Piece: both[0]}.Satisfies(ctx, both[1])
	switch {
	case errors.Is(err, signs.ErrUndecided):
		return signs.Unknown, nil
	case holds:
		return signs.Yes, err
	}
	return signs.No, err
}

// inSource returns an unknown of the target as a polynomial in those of the source,
// if it is one of them or a constant.
func (l *lifted) inSource(name string) (poly.Poly, bool) {
	switch e := l.coordinates[l.target.Unknowns.Index(name)]; e.Op() {
	case expr.OpVar:
		return l.source.Unknowns.Var(e.Name()), true
	case expr.OpConst:
		return l.source.Unknowns.Const(e.Value()), true
	default:
		return poly.Poly{}, false
	}
}

// Rational implements signs.Shadow.
func (l *lifted) Rational(ctx context.Context) []*big.Rat {
	var coords []*big.Rat
	for _, e := range l.coordinates {
		r := e.Value()
		if e.Op() == expr.OpVar {
			if point := l.from.Rational(ctx); point != nil {
				r = point[l.source.Unknowns.Index(e.Name())]
			}
		}
		if r == nil {
			return nil
		}
		coords = append(coords, r)
	}
	return coords
}

// PullBack implements signs.Derived.
func (l *lifted) PullBack(_ context.Context, g poly.Poly) (signs.Point, poly.Poly, bool) {
	for _, name := range g.Vars() {
		value, ok := l.inSource(name)
		if !ok {
			return signs.Point{}, g, false
		}
		g = g.Substitute(name, value)
	}
	return l.from, l.source.Unknowns.Import(g), true
}

// Defining implements signs.Derived.
func (l *lifted) Defining(ctx context.Context, unknowns []string) (system signs.System, _ bool) {
	var needed []poly.Poly
	for _, name := range unknowns {
		value, ok := l.inSource(name)
		switch {
		case !ok:
			return system, false
		case value.IsConstant():
			own := l.target.Unknowns.Var(name).Sub(value).Primitive()
			system = system.Join(signs.System{Sizes: []height.Size{height.Of(own.Terms())}, Unknowns: 1})
		default:
			needed = append(needed, value)
		}
	}
	if needed == nil {
		return system, true
	}
	source, ok := l.from.Defining(ctx, needed...)
	return system.Join(source), ok
}
