package presolve

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/ideal"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// crossings is the rule "factors" for a product f·g = 0 beside surplus equations that
// hold wherever both factors vanish, as its derivatives do. Otherwise each factor would
// get those points, as solutions of more equations than unknowns, and an exact sign would
// have to show that they are repeats.
//
// Let some other equations be h = a·f + b·g. Then the solutions are, without repeats,
// those of three pieces in which f·g and each h give way to
//
//	f = 0, g = 0        f = 0, g ≠ 0, each b = 0        g = 0, f ≠ 0, each a = 0
//
// It returns the constraints of the three, or nil if no equation has that form.
func crossings(ctx context.Context, p *pieces.Piece, product int, factors []poly.Poly) ([][]pieces.Constraint, error) {
	const budget = 1 << 28 // a quarter of a second, which suffices for curves of degree 25
	if len(factors) < 2 || len(p.Equations) <= p.Unknowns.Len() {
		return nil, nil
	}
	f, g := factors[0], factors[1]
	for _, more := range factors[2:] {
		g = g.Mul(more)
	}
	ring, all, err := poly.Align(slices.Concat([]poly.Poly{f, g}, slices.Delete(slices.Clone(p.Equations), product, product+1))...)
	if err != nil {
		return nil, err
	}
	integers, err := ideal.Integers(ctx, all)
	if err != nil {
		return nil, err
	}
	cofactors, err := ideal.New(ring.Len(), integers[:2]).Cofactors(ctx, integers[2:], budget)
	if err != nil || len(cofactors) == 0 {
		return nil, err
	}
	onBoth := []pieces.Constraint{relate(p, f, pieces.Equal), relate(p, g, pieces.Equal)}
	onF := []pieces.Constraint{relate(p, f, pieces.Equal), relate(p, g, pieces.NotEqual)}
	onG := []pieces.Constraint{relate(p, g, pieces.Equal), relate(p, f, pieces.NotEqual)}
	replaced := []int{product}
	for _, c := range cofactors {
		a, b := c.Factors[0], c.Factors[1]
		onF = append(onF, relate(p, ring.FromIntTerms(b.Exps, b.Coeffs), pieces.Equal))
		onG = append(onG, relate(p, ring.FromIntTerms(a.Exps, a.Coeffs), pieces.Equal))
		if c.Target >= product {
			c.Target++
		}
		replaced = append(replaced, c.Target)
	}
	shared := constraintsWithout(p, replaced...)
	return [][]pieces.Constraint{slices.Concat(shared, onBoth), slices.Concat(shared, onF), slices.Concat(shared, onG)}, nil
}
