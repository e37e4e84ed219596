package continuation

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/poly"
)

// Power flow and linkages are about points (x, y) of a plane, and are sparse in the
// isotropic coordinates x + iy and x - iy: there x^2 + y^2 is one term. A linear change of
// the complex unknowns keeps the regular solutions, so the mixed volume in those coordinates
// is a root bound too. It is often met where the system's own is not.

// meetsIsotropicBound reports whether that bound is the number of certified solutions.
func (c squareSystem) meetsIsotropicBound(ctx context.Context, solutions int) bool {
	// With fewer solutions the proof by primes is as quick. The budget, a second, covers
	// power flow on 8 buses.
	const leastSolutions, budget, maxTerms = 16, 1 << 30, 1 << 8
	if solutions < leastSolutions || slices.ContainsFunc(c.equations, func(f poly.Poly) bool { return f.Len() > maxTerms }) {
		return false
	}
	pairs := planarPairs(c.equations)
	if len(pairs) == 0 {
		return false
	}
	ctx, stop := work.WithBudget(ctx, budget)
	defer stop()
	supports := make([]poly.Poly, len(c.equations))
	for i, f := range c.equations {
		var err error
		if supports[i], err = isotropicSupport(ctx, f, pairs); err != nil {
			return false
		}
	}
	volume, err := homotopy.MixedVolume(ctx, isolate.AsPolynomials(supports), homotopy.Options{Workers: c.workers})
	return err == nil && volume == solutions
}

// planarPairs guesses which unknowns are the coordinates of one point: those that are
// at most squared, and whose squares always come together.
func planarPairs(equations []poly.Poly) (pairs [][2]string) {
	names := slices.DeleteFunc(equations[0].Ring().Vars(), func(name string) bool {
		degree := 0
		for _, f := range equations {
			degree = max(degree, f.Degree(name))
		}
		return degree != 2
	})
	for len(names) > 0 {
		x := names[0]
		names = names[1:]
		k := slices.IndexFunc(names, func(y string) bool {
			return !slices.ContainsFunc(equations, func(f poly.Poly) bool { return !f.Coeff(x, 2).Equal(f.Coeff(y, 2)) })
		})
		if k >= 0 {
			pairs, names = append(pairs, [2]string{x, names[k]}), slices.Delete(names, k, k+1)
		}
	}
	return pairs
}

// isotropicSupport returns a real polynomial with the monomials that f has once each pair
// (x, y) is replaced by (x + y, i*(x - y)).
func isotropicSupport(ctx context.Context, f poly.Poly, pairs [][2]string) (poly.Poly, error) {
	const costPerTerm, maxTerms = 400, 1 << 12
	ring := f.Ring()
	re, im := f, ring.Int(0)
	for _, pair := range pairs {
		x, y := ring.Var(pair[0]), ring.Var(pair[1])
		// A polynomial of degree 2 in y is p0 + p1*y + p2*y^2, where y becomes i*(x - y).
		parts := func(p poly.Poly) (even, odd poly.Poly) {
			coefficient := func(k int) poly.Poly { return p.Coeff(pair[1], k).Substitute(pair[0], x.Add(y)) }
			return coefficient(0).Sub(coefficient(2).Mul(x.Sub(y).Pow(2))), coefficient(1).Mul(x.Sub(y))
		}
		reEven, reOdd := parts(re)
		imEven, imOdd := parts(im)
		re, im = reEven.Sub(imOdd), imEven.Add(reOdd)
		if re.Len()+im.Len() > maxTerms {
			return f, work.ErrBudget
		}
		if err := work.Spend(ctx, costPerTerm*int64(re.Len()+im.Len())); err != nil {
			return f, err
		}
	}
	// With positive coefficients nothing cancels.
	terms := []poly.Poly{ring.Int(0)}
	for _, part := range []poly.Poly{re, im} {
		for powers := range part.SparseTerms() {
			monomial := ring.Int(1)
			for _, x := range powers {
				monomial = monomial.Mul(ring.Var(part.Ring().Name(x.Var)).Pow(x.Exp))
			}
			terms = append(terms, monomial)
		}
	}
	support := ring.Import(poly.Sum(terms...))
	return support, support.Err()
}
