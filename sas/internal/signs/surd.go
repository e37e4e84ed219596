package signs

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// maxNormTerms bounds the terms of a polynomial that is squared to be rid of a root.
const maxNormTerms = 1 << 7

// vanishesByNorm decides whether g is zero from the signs of polynomials that have one
// square root less. Without symbols, they are open to more of a root's own tests.
//
// Let g = a + b·s, where s >= 0 is given by d·s² = n and d is not 0. If a or b is zero, g is
// zero exactly when both a and b·n are. Otherwise it is so exactly when they have opposite
// signs and d·a² = n·b².
func (pt Point) vanishesByNorm(ctx context.Context, g poly.Poly) (Answer, error) {
	s := pt.outermostSquareRoot(g)
	if s == nil || g.Len() > maxNormTerms {
		return Unknown, nil
	}
	a, b := g.Coeff(s.Name, 0), g.Coeff(s.Name, 1)
	n, d := s.Definition.Coeff(s.Name, 0).Neg(), s.Definition.Coeff(s.Name, 2)
	signOfA, err := pt.Sign(ctx, a)
	if err != nil {
		return Unknown, err
	}
	signOfB, err := pt.Sign(ctx, b)
	test := d.Mul(a).Mul(a).Sub(n.Mul(b).Mul(b))
	switch {
	case err != nil:
		return Unknown, err
	case signOfA == 0 && signOfB == 0:
		return Yes, nil
	case signOfA == 0:
		test = n
	case signOfB != -signOfA:
		return No, nil
	}
	if test, err = pt.Piece.Symbols.ReduceSurds(ctx, test); err != nil {
		return Unknown, err
	}
	sign, err := pt.Sign(ctx, test)
	if sign != 0 || err != nil {
		return No, err
	}
	return Yes, nil
}

// outermostSquareRoot returns the last symbol that g needs, if g is linear in it and all
// that it needs are square roots. No other symbol then has that one inside.
func (pt Point) outermostSquareRoot(g poly.Poly) (last *pieces.Symbol) {
	needed := pt.Piece.Symbols.Needed(g)
	for _, s := range pt.Piece.Symbols.All() {
		switch {
		case !slices.Contains(needed, s):
		case !s.Algebraic || s.AnySign || s.Definition.Degree(s.Name) != 2:
			return nil
		default:
			last = s
		}
	}
	if last == nil || g.Degree(last.Name) != 1 {
		return nil
	}
	return last
}
