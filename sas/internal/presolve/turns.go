package presolve

import (
	"cmp"
	"context"
	"maps"
	"math/big"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// This file finds the angles that belong to a solution in the unknowns of the charts.

// A sheet gives an angle's cosine and sine, and its radius if it has one, in the
// unknowns of the source. Once its turn is chosen, it gives the angle too.
type sheet map[string]expr.Expr

// liftAll returns the solutions of the target that belong to one of the source.
func (a *atlas) liftAll(ctx context.Context, from signs.Point) ([]isolate.Root, error) {
	choices := make([][]sheet, len(a.circles))
	var shortfall error // which does not matter if another angle has no value
	for i, c := range a.circles {
		var err error
		choices[i], err = a.sheetsWithTurns(ctx, from, c)
		if err == nil && len(choices[i]) == 0 {
			return nil, nil
		}
		shortfall = cmp.Or(shortfall, err)
	}
	if shortfall != nil {
		return nil, shortfall
	}
	var (
		points []isolate.Root
		extend func(i int, chosen sheet) error
	)
	extend = func(i int, chosen sheet) error {
		if i == len(choices) {
			point, err := a.lift(ctx, from, maps.Clone(chosen))
			if point != nil {
				points = append(points, point)
			}
			return err
		}
		for _, choice := range choices[i] {
			maps.Copy(chosen, choice)
			if err := extend(i+1, chosen); err != nil {
				return err
			}
		}
		return nil
	}
	err := extend(0, make(sheet))
	return points, err
}

// sheetsWithTurns returns the values that one angle may have at a point of the source.
func (a *atlas) sheetsWithTurns(ctx context.Context, from signs.Point, c circle) ([]sheet, error) {
	sheets, err := a.sheets(ctx, from, c)
	if err != nil {
		return nil, err
	}
	var all []sheet
	for _, s := range sheets {
		more, err := a.turns(ctx, from, c, s)
		if err != nil {
			return nil, err
		}
		all = append(all, more...)
	}
	return all, nil
}

// sheets returns the distinct points of the circle, with their radii, that a point of
// the source stands for in one chart.
func (a *atlas) sheets(ctx context.Context, from signs.Point, c circle) ([]sheet, error) {
	ring, p := a.source.Unknowns, c.phase()
	switch c.chart {
	case byCosine, bySine:
		known, other := c.cos, c.sin
		if c.chart == bySine {
			known, other = other, known
		}
		square := ring.Int(1).Sub(ring.Var(known).Pow(2))
		sign, err := from.Sign(ctx, square)
		if err != nil || sign < 0 {
			return nil, err
		}
		if sign == 0 {
			return []sheet{{known: expr.Var(known), other: expr.Int(0)}}, nil
		}
		root := a.source.Symbols.ExprOf(square).Sqrt()
		return []sheet{{known: expr.Var(known), other: root}, {known: expr.Var(known), other: root.Neg()}}, nil
	case rectangular:
		sign, err := from.Sign(ctx, ring.Var(c.cos).Pow(2).Add(ring.Var(c.sin).Pow(2)))
		if err != nil || sign == 0 && a.isNeverZero(c.radius) {
			return nil, err
		}
		if sign == 0 {
			return nil, failure.Refuse("presolve", "finds that any "+c.angle+" may do where "+c.radius+" is 0")
		}
		var sheets []sheet
		norm, sides := squaredNorm(p).Sqrt(), a.ranges[c.radius]
		if sides.Sup() > 0 {
			sheets = append(sheets, sheet{c.radius: norm, c.cos: p.cos.Div(norm), c.sin: p.sin.Div(norm)})
		}
		if norm = norm.Neg(); sides.Inf() < 0 {
			sheets = append(sheets, sheet{c.radius: norm, c.cos: p.cos.Div(norm), c.sin: p.sin.Div(norm)})
		}
		return sheets, nil
	default:
		return []sheet{{c.cos: p.cos, c.sin: p.sin}}, nil
	}
}

// turns returns a sheet with each value of the angle that may lie in its range.
func (a *atlas) turns(ctx context.Context, from signs.Point, c circle, s sheet) ([]sheet, error) {
	const costPerTurn, bytesPerTurn, maxTurns = 2000, 1000, 1 << 40
	program, err := expr.Compile(ctx, a.source.Unknowns.Vars(), s[c.cos], s[c.sin])
	if err != nil {
		return nil, err
	}
	box, err := encloseAt(ctx, program, from, pieces.FirstPrec)
	if err != nil {
		return nil, err
	}
	// The step is principal + (4k + quarters)*pi/2, with an arctangent of at most 1.
	cos, sin := box[0].Interval(), box[1].Interval()
	principal, value, quarters, axis := s[c.sin].Div(s[c.cos]).Atan(), sin.Div(cos).Atan(), int64(0), cos
	if sin.Mag() > cos.Mag() {
		principal, value, quarters, axis = s[c.cos].Div(s[c.sin]).Atan().Neg(), cos.Div(sin).Atan().Neg(), 1, sin
	}
	if axis.IsNegative() {
		quarters += 2
	}
	ks := a.stepRange(c).Sub(value).Div(interval.Pi().Ldexp(-1)).Sub(interval.Point(float64(quarters))).Ldexp(-2)
	if !ks.IsBounded() {
		return nil, failure.Refuse("presolve", "needs bounds on "+c.angle+", in which the equations are periodic")
	}
	if ks.Mag() > maxTurns {
		return nil, failure.Refuse("presolve", "cannot count so many turns of "+c.angle)
	}
	first, last := int64(ks.Ceil().Inf()), int64(ks.Floor().Sup())
	if err := work.Reserve(ctx, bytesPerTurn*max(last-first, 0)); err != nil {
		return nil, err
	}
	var sheets []sheet
	for k := first; k <= last; k++ {
		if err := work.Spend(ctx, costPerTurn); err != nil {
			return nil, err
		}
		turned := maps.Clone(s)
		turned[c.angle] = principal.Add(expr.Const(big.NewRat(4*k+quarters, 2)).Mul(expr.Pi())).Div(c.rate)
		sheets = append(sheets, turned)
	}
	return sheets, nil
}
