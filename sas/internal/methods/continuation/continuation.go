// Package continuation is the method sas.Homotopy: package homotopy finds and
// certifies solutions, and a count shows that they are all.
package continuation

import (
	"cmp"
	"context"
	"fmt"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/poly/groebner"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/methods"
)

func refuse(reason string) error { return failure.Refuse("homotopy", reason) }

// Find is the method, with the given persistence.
func Find(ctx context.Context, p methods.Problem, effort homotopy.Effort) (methods.Findings, error) {
	f, ok := p.Piece.Parametric()
	n := p.Piece.Unknowns.Len()
	switch {
	case !ok:
		return methods.Findings{}, refuse("takes only polynomial equations")
	case len(f.Equations) < n:
		return methods.Findings{}, refuse("needs as many equations as unknowns")
	case n > homotopy.MaxUnknowns:
		return methods.Findings{}, refuse(fmt.Sprintf("takes no more than %d unknowns", homotopy.MaxUnknowns))
	}
	square, rest := methods.SquareUp(f.Equations, n)
	c := squareSystem{equations: square, params: f.Params, effort: effort, workers: p.Workers}
	found, err := c.solve(ctx, p.Probable)
	tests := &deterSign{system: c}
	for i, root := range found.Points {
		found.Points[i] = trackedRoot{Root: root, tests: tests}
	}
	if len(rest) > 0 {
		var failed error
		found.Points, found.Unresolved, failed = methods.KeepZeros(ctx, p, square, rest, found.Points)
		err = cmp.Or(err, failed)
	}
	return found, err
}

// A squareSystem is solved by homotopy.
type squareSystem struct {
	equations []poly.Poly
	params    isolate.Root
	effort    homotopy.Effort
	workers   int
}

// solve returns the real solutions. The complex ones that it certifies are
// distinct, so they are all if their number meets an upper bound: a root count,
// or the degree of the ideal, which a few primes make probable and many prove.
func (c squareSystem) solve(ctx context.Context, probable bool) (methods.Findings, error) {
	var estimate *groebner.Estimate
	opt := homotopy.Options{Workers: c.workers, Params: c.params, Effort: c.effort}
	if c.params == nil {
		opt.Count = func(ctx context.Context) (count int, err error) {
			if estimate, err = groebner.EstimateDegree(ctx, c.equations, groebner.Options{Workers: c.workers}); err != nil {
				return 0, err
			}
			if estimate.Dimension() > 0 {
				return 0, refuse("cannot count solutions that seem to be infinitely many")
			}
			return estimate.Degree(), nil
		}
	}
	result, err := homotopy.Solve(ctx, isolate.AsPolynomials(c.equations), opt)
	found := methods.Findings{Points: result.Real, Method: "homotopy"}
	switch {
	case err != nil:
	case result.Complete:
		found.Proof = fmt.Sprintf("%s (%v, %d)", methods.ProofRootCount, result.Bound.Kind, result.Bound.Value)
	case !result.CountMet:
		err = refuse(fmt.Sprintf("certified %d complex solutions and met no count; some may be multiple", result.Solutions))
	default:
		check := estimate.Prove
		found.Proof = fmt.Sprintf("%s (degree of the ideal, %d)", methods.ProofRootCount, result.Solutions)
		if probable {
			check, found.Proof, found.Probable = estimate.Confirm, methods.ProofRandomPrime, true
		} else {
			ctx = work.Proving(ctx)
		}
		var holds bool
		holds, err = check(ctx, result.Solutions)
		if err == nil && !holds {
			err = refuse("met a count that further primes contradict")
		}
	}
	return found, err
}
