package presolve

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// sharedPower trades an unknown y for the one power through which it enters the equations.
// So the midpoint of a logistic curve, or Hill's constant, becomes a linear unknown.
//
// That power is u = exp(r*y) or u = y^r, for a rate r in the other unknowns. Where r is
// not zero, y -> u maps the real line, or y > 0, one to one onto u > 0. That is one piece,
// in which u takes the name of y. The rest are r = 0 and, for a base, y = 0.
func (s *solver) sharedPower(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	for _, name := range p.Unknowns.Vars() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		power, ok := powerOf(p, name)
		if !ok {
			continue
		}
		s.uses("shared powers")
		y, nonZero := expr.Var(name), pieces.Constraint{Relation: pieces.NotEqual, Expr: power.rate}
		value, rest := y.Log().Div(power.rate), [][]pieces.Constraint{{{Expr: power.rate}}}
		if power.isBase {
			value, rest = value.Exp(), append(rest, []pieces.Constraint{nonZero, {Expr: y}})
		}
		constraints, err := replace(ctx, slices.Concat(expandedEquations(p), expandedConditions(p)), func(e expr.Expr) (expr.Expr, bool) {
			if e.Name() == name {
				return value, true
			}
			image, ok := power.images[e]
			return image, ok
		})
		if err != nil {
			return nil, err
		}
		constraints = append(constraints, nonZero, pieces.Constraint{Relation: pieces.Greater, Expr: y})
		points, err := s.solveMapped(ctx, p, p.Unknowns.Vars(), constraints, map[string]expr.Expr{name: value})
		for i := 0; i < len(rest) && err == nil; i++ {
			var more []isolate.Root
			more, err = s.solveDirectly(ctx, p, slices.Concat(p.Constraints, rest[i]))
			points = append(points, more...)
		}
		return points, err
	}
	return nil, ErrNoRule
}

// A power is exp(rate*y), or y^rate if y is its base.
type power struct {
	rate   expr.Expr
	isBase bool
	images map[expr.Expr]expr.Expr // of the symbols that have y, with the power under the name of y
}

// powerOf returns the power of an unknown, if the equations have it in no other way.
func powerOf(p *pieces.Piece, name string) (power, bool) {
	var (
		first *pieces.Symbol
		found power
	)
	if occurs(name, p.Equations) {
		return found, false
	}
	for _, symbol := range p.Symbols.Needed(p.Equations...) {
		if !slices.Contains(expr.Vars(symbol.Expr), name) {
			continue
		}
		rate, image, ok := splitPower(p.Symbols, symbol, name)
		if first == nil {
			first, found = symbol, power{rate: rate, isBase: symbol.Expr.Op() == expr.OpPow, images: make(map[expr.Expr]expr.Expr)}
		}
		if !ok || symbol.Expr.Op() != first.Expr.Op() || rate.String() != found.rate.String() {
			return found, false
		}
		found.images[symbol.Expr] = image
	}
	return found, first != nil && len(expr.Vars(found.rate)) > 0
}

// splitPower writes exp(r*y + h) as u*exp(h), and (c*y)^r and (c/y)^r for a positive
// rational c as c^r*u and c^r/u. It returns r, and that with y in place of u.
func splitPower(table *pieces.Symbols, symbol *pieces.Symbol, name string) (rate, image expr.Expr, ok bool) {
	if op := symbol.Expr.Op(); op != expr.OpExp && (op != expr.OpPow || !symbol.Definition.IsZero()) {
		return rate, image, false
	}
	u := expr.Var(name)
	num, den := symbol.Argument(0)
	if symbol.Expr.Op() == expr.OpExp {
		isLinear := num.Degree(name) == 1 && !slices.Contains(table.UnknownsIn(append(num.Coeffs(name), den)...), name)
		if !isLinear {
			return rate, image, false
		}
		part := func(k int) expr.Expr { return table.ExprOf(num.Coeff(name, k)).Div(table.ExprOf(den)) }
		return part(1), u.Mul(part(0).Exp()), true
	}
	rate = symbol.Expr.Args()[1]
	if num.IsConstant() {
		u = u.Pow(expr.Int(-1))
	}
	both := num.Mul(den)
	c := table.ExprOf(num.Coeff(name, num.Degree(name))).Div(table.ExprOf(den.Coeff(name, den.Degree(name))))
	if both.Len() != 1 || both.TotalDegree() != 1 || both.Degree(name) != 1 || c.Value().Sign() <= 0 || slices.Contains(expr.Vars(rate), name) {
		return rate, image, false
	}
	if c.Value().IsInt() && c.Value().Num().BitLen() == 1 {
		return rate, u, true
	}
	return rate, c.Pow(rate).Mul(u), true
}
