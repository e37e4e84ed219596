package presolve

import (
	"cmp"
	"context"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// factors splits a piece on an equation that is a product, as x*y = 0 is.
//
// The product of f1, ..., fk vanishes exactly when, for one and only one i, fi does and
// no earlier factor does. So the solutions of those k pieces, in the same unknowns,
// are the original's without repeats.
func (s *solver) factors(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	if p.Unknowns.Len() == 1 && len(p.Symbols.All()) == 0 {
		return nil, ErrNoRule // to isolate the roots costs less than to factor
	}
	equation, factors, err := chooseProduct(ctx, p)
	if err != nil {
		return nil, err
	}
	s.uses("factors")
	branches, err := crossings(ctx, p, equation, factors)
	if err != nil {
		return nil, err
	}
	if branches == nil {
		shared := constraintsWithout(p, equation)
		for _, f := range factors {
			branches = append(branches, append(slices.Clone(shared), relate(p, f, pieces.Equal)))
			shared = append(shared, relate(p, f, pieces.NotEqual))
		}
	}
	var points []isolate.Root
	for _, constraints := range branches {
		more, err := s.solveAs(ctx, p, constraints)
		if err != nil {
			return nil, err
		}
		points = append(points, more...)
	}
	return points, nil
}

// chooseProduct returns the equation that factors and has the fewest terms, and its
// factors that may vanish, with the simplest first.
func chooseProduct(ctx context.Context, p *pieces.Piece) (equation int, factors []poly.Poly, _ error) {
	order := make([]int, len(p.Equations))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(p.Equations[i].Len(), p.Equations[j].Len()) })
	for _, i := range order {
		if p.Equations[i].TotalDegree() < 2 {
			continue
		}
		_, found, err := poly.IrreducibleFactors(ctx, p.Equations[i])
		if err != nil {
			return 0, nil, err
		}
		if len(found) < 2 {
			continue
		}
		for _, f := range found {
			if mayVanish(ctx, p, f.Poly) {
				factors = append(factors, f.Poly)
			}
		}
		return i, factors, nil
	}
	return 0, nil, ErrNoRule
}

// mayVanish returns false for a factor that plainly has no real zero because of its
// symbols, such as pi or exp(x). One without symbols stays, for its complex zeros count.
func mayVanish(ctx context.Context, p *pieces.Piece, f poly.Poly) bool {
	symbols := p.Symbols.Occurring(f)
	if len(symbols) == 0 {
		return true
	}
	if f.Len() == 1 && symbols[0].Expr.Op() == expr.OpExp { // its enclosure would reach zero
		return false
	}
	space := slices.Repeat(interval.Box{interval.Entire()}, p.Unknowns.Len()).Big(pieces.FirstPrec)
	excluded, _ := p.Symbols.Excludes(ctx, []pieces.Condition{{Poly: f, Relation: pieces.Equal}}, space, pieces.FirstPrec)
	return !excluded
}
