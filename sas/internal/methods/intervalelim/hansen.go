// Package intervalelim holds the two methods that enclose all zeros of a triangular
// form in interval arithmetic, and then prove what each enclosure holds.
package intervalelim

import (
	"context"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/hansen"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/triangular"
)

// Hansen is the method sas.Hansen.
func Hansen(ctx context.Context, p methods.Problem) (methods.Findings, error) {
	f, ok := p.Piece.Parametric()
	if !ok {
		return methods.Findings{}, failure.Refuse("hansen", "takes only polynomial equations")
	}
	result, err := hansen.Solve(ctx, isolate.AsPolynomials(f.Equations), p.Piece.Unknowns.Len(), f.Params, hansen.Options{Workers: p.Workers})
	found := methods.Findings{Points: result.Roots, Method: "hansen", Proof: methods.ProofEnclosure}
	if err == nil && result.Infinite && len(p.Piece.NonZero()) == 0 {
		return methods.Findings{Method: found.Method, Proof: methods.ProofExact}, triangular.ErrPositiveDimensional
	}
	found.Unresolved = p.Piece.Feasible(ctx, result.Unresolved)
	return found, err
}
