package signs

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/ideal"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// This file proves that a polynomial g is zero from the equations that a point
// solves. The algebra holds for all points of a piece, which so share it.

// isEquation reports whether the primitive g is one of the point's equations.
func (pt Point) isEquation(g poly.Poly) bool {
	return slices.ContainsFunc(pt.Piece.Equations, func(f poly.Poly) bool {
		return f.Len() == g.Len() && (f.Equal(g) || f.Equal(g.Neg()))
	})
}

// A witnesses lists polynomials c for which c·g vanishes at each zero of a piece's
// equations. So g is zero wherever one of them is not.
type witnesses []poly.Poly

// vanishesByIdentity reports whether it has proved that g is zero at the point, of
// which box is an enclosure.
func (pt Point) vanishesByIdentity(ctx context.Context, g poly.Poly, box interval.BigBox, gap float64) (bool, error) {
	q := question{piece: pt.Piece, thorough: gap > QuickGap}
	find := func() (witnesses, error) { return findWitnesses(ctx, q.piece, g, q.thorough) }
	var (
		found witnesses
		err   error
	)
	if pt.batch == nil {
		found, err = find()
	} else {
		q.text = g.String()
		found, err = pt.batch.identities.Get(ctx, q, find)
	}
	for _, c := range found {
		value, defined, err := pt.Piece.Symbols.Eval(ctx, c, box, 2*pieces.FirstPrec)
		if err != nil || defined && (value.IsPositive() || value.IsNegative()) {
			return err == nil, err
		}
	}
	return false, err
}

// A question is the key under which a batch keeps the witnesses for a polynomial.
type question struct {
	piece    *pieces.Piece
	text     string
	thorough bool
}

// findWitnesses returns 1 if g reduces to zero by the equations and the definitions
// of the symbols or, with thorough set, if a power of it is a combination of them.
// Otherwise, if thorough, it returns f/gcd(f, g) for each equation f that shares a
// factor with g.
func findWitnesses(ctx context.Context, p *pieces.Piece, g poly.Poly, thorough bool) (found witnesses, err error) {
	everywhere, relations := witnesses{p.Unknowns.Int(1)}, slices.Clip(p.Equations)
	for _, s := range p.Symbols.Needed(g) {
		if !s.Definition.IsZero() {
			relations = append(relations, s.Definition)
		}
	}
	_, rest, err := poly.Divide(ctx, g, relations, poly.Grevlex)
	switch {
	case err != nil:
		return nil, err
	case rest.IsZero():
		return everywhere, nil
	case !thorough:
		return nil, nil
	}
	for _, f := range p.Equations {
		common, err := poly.GCD(ctx, f, g)
		if err == nil && !common.IsConstant() {
			f, err = poly.Quo(ctx, f, common)
			found = append(found, f)
		}
		if err != nil {
			return nil, err
		}
	}
	ok, err := isCombination(ctx, g, relations)
	if ok {
		return everywhere, nil
	}
	return found, err
}

// isCombination reports whether a short search writes a power of g as a combination
// of the relations.
func isCombination(ctx context.Context, g poly.Poly, relations []poly.Poly) (bool, error) {
	// The budget is about what one point takes to be refined to QuickGap bits and
	// beyond. In more variables the matrix of the search never fits it.
	const budget, maxVariables = 1 << 24, 63
	ring, all, err := poly.Align(append([]poly.Poly{g}, relations...)...)
	if err != nil || ring.Len() > maxVariables {
		return false, err
	}
	polys, err := ideal.Integers(ctx, all)
	if err != nil {
		return false, err
	}
	return ideal.New(ring.Len(), polys[1:]).Vanishes(ctx, polys[0], budget)
}
