package presolve

import (
	"cmp"
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// reductions divides each equation by the others, with the symbols as further unknowns,
// where no elimination can because some are not algebraic.
//
// An equation differs from its remainder by multiples of the others, so that may take
// its place. The rule matches if a redundant equation goes or, for polynomials, if the
// Bézout number falls, as it does for spheres.
func (s *solver) reductions(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	const budget, maxEquations = 1 << 22, 32
	surplus := len(p.Equations) > p.Unknowns.Len()
	_, parametric := p.Parametric()
	if isAlgebraic(p) || !surplus && !parametric || len(p.Equations) > maxEquations {
		return nil, ErrNoRule
	}
	short, stop := work.WithBudget(ctx, budget)
	defer stop()
	reduced, err := interreduce(short, p)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), ErrNoRule)
	}
	lowered := parametric && len(reduced) == len(p.Equations) && lowersBezout(p.Equations, reduced, func(f poly.Poly) int { return degreeInUnknowns(p, f) })
	if len(reduced) == len(p.Equations) && !lowered {
		return nil, ErrNoRule
	}
	s.uses("reductions")
	return s.solveAs(ctx, p, append(expandedEquations(pieces.OfEquations(p.Symbols, reduced)), expandedConditions(p)...))
}

// interreduce returns equations with the zeros of p's, of which none has a term that the
// leading term of another divides.
func interreduce(ctx context.Context, p *pieces.Piece) ([]poly.Poly, error) {
	ring := p.Symbols.Ring(p.Symbols.Needed(p.Equations...))
	var equations []poly.Poly
	for _, f := range p.Equations {
		equations = append(equations, ring.Import(f))
	}
	for changed := true; changed; {
		changed = false
		for i, f := range slices.Backward(equations) {
			others := slices.DeleteFunc(slices.Delete(slices.Clone(equations), i, i+1), poly.Poly.IsZero)
			_, rest, err := poly.Divide(ctx, f, others, poly.Grevlex)
			if err == nil {
				err = work.Spend(ctx, costPerTerm*int64(f.Len()+rest.Len())*int64(len(others)))
			}
			if err != nil {
				return nil, err
			}
			equations[i], changed = rest, changed || !rest.Equal(f)
		}
	}
	return slices.DeleteFunc(equations, poly.Poly.IsZero), nil
}

// degreeInUnknowns returns the degree of f with its symbols as coefficients.
func degreeInUnknowns(p *pieces.Piece, f poly.Poly) (degree int) {
	for powers := range f.SparseTerms() {
		own := 0
		for _, x := range powers {
			if p.Unknowns.Index(f.Ring().Name(x.Var)) >= 0 {
				own += x.Exp
			}
		}
		degree = max(degree, own)
	}
	return degree
}
