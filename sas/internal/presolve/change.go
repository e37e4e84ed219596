package presolve

import (
	"context"
	"slices"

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
	point, err := newMapped(ctx, c.target.Unknowns, from, values)
	if err != nil {
		return nil, err
	}
	root := &lifted{change: c, mapped: point, values: values}
	holds, err := signs.Point{Root: root, Piece: c.later}.Satisfies(ctx, c.later)
	if !holds {
		return nil, err
	}
	if err := work.Keep(ctx, bytesPerUnknown*int64(len(root.coordinates))); err != nil {
		return nil, err
	}
	return root, root.pinFractions(ctx, c.target.Symbols, root)
}

// A lifted point is one of a change's target, given by a point of its source.
type lifted struct {
	*change
	*mapped
	// values has the unknowns, old or new, that the source lacks or means otherwise.
	values map[string]expr.Expr
}

// IsZero implements signs.Restated. The new unknowns state g as it is if it has the old
// ones only in functions of the family, and by its sine or exponential if it is linear.
func (l *lifted) IsZero(ctx context.Context, table *pieces.Symbols, g poly.Poly) (signs.Answer, error) {
	restated, err := replace(ctx, []pieces.Constraint{{Relation: pieces.Equal, Expr: table.ExprOf(g)}}, lookUp(l.images))
	if err != nil {
		return signs.Unknown, err
	}
	test := restated[0].Expr
	if mentions(test, l.names) && l.table.Has(table.Needed(g)) {
		if linear, ok := l.linearTest(ctx, g); ok {
			test = linear
		}
	}
	return vanishesAt(ctx, l.from, test, l.values)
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
