// Package continuation is the method sas.Homotopy: package homotopy finds and
// certifies solutions, and a count shows that they are all.
package continuation

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/poly/groebner"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

func refuse(reason string) error { return failure.Refuse("homotopy", reason) }

var errSeemInfinite = refuse("cannot count solutions that seem to be infinitely many")

// Find is the method, with the given persistence unless the problem needs no proof.
func Find(ctx context.Context, p methods.Problem, effort homotopy.Effort) (methods.Findings, error) {
	return find(ctx, p, effort, squareSystem.solve)
}

// squareOf returns a square system, and further equations that complete it to the problem's.
func squareOf(p methods.Problem) (c squareSystem, rest []poly.Poly, _ error) {
	f, ok := p.Piece.Parametric()
	n := p.Piece.Unknowns.Len()
	switch {
	case !ok:
		return c, nil, refuse("takes only polynomial equations")
	case len(f.Equations) < n:
		return c, nil, refuse("needs as many equations as unknowns")
	case n > homotopy.MaxUnknowns:
		return c, nil, refuse(fmt.Sprintf("takes no more than %d unknowns", homotopy.MaxUnknowns))
	}
	c = squareSystem{params: f.Params, workers: p.Workers}
	c.equations, rest = methods.SquareUp(f.Equations, n)
	if len(rest) == 0 {
		c.forms, c.vars = formsOf(p.Piece), p.Piece.Unknowns.Vars()
	}
	return c, rest, nil
}

// find is Find with a given way to solve the square system.
func find(ctx context.Context, p methods.Problem, effort homotopy.Effort, solve func(squareSystem, context.Context, bool) (methods.Findings, error)) (methods.Findings, error) {
	c, rest, err := squareOf(p)
	if err != nil {
		return methods.Findings{}, err
	}
	c.effort = effort
	if p.Heuristic {
		c.effort = homotopy.Heuristic
	}
	tests := &deterSign{system: c, piece: p.Piece} // which the points keep, so it gets no more
	var fault error
	if len(rest) == 0 {
		c.found = func(reals []isolate.Root, solutions int) {
			fault = cmp.Or(fault, announce(p.Listening(ctx), reals, solutions, p.Workers))
		}
	}
	found, err := solve(c, ctx, p.Probable)
	err = cmp.Or(fault, err)
	for i, root := range found.Points {
		found.Points[i] = trackedRoot{Root: root, tests: tests}
	}
	if len(rest) > 0 {
		var failed error
		found.Points, found.Unresolved, failed = methods.KeepZeros(ctx, p, c.equations, rest, found.Points)
		err, found.Complex = cmp.Or(err, failed), 0 // the square part has further solutions
	}
	return found, err
}

// formsOf returns the expressions that a piece's equations come from, or nil if
// some were given as polynomials.
func formsOf(p *pieces.Piece) (forms []expr.Expr) {
	if len(p.Sources) != len(p.Equations) {
		return nil
	}
	for _, source := range p.Sources {
		if p.Constraints[source].Poly != nil {
			return nil
		}
		forms = append(forms, p.Constraints[source].Expr)
	}
	return forms
}

// announce hands solutions over as they are certified. Its only error is a fault.
func announce(ctx context.Context, reals []isolate.Root, solutions, workers int) error {
	const perWorker = 32 // each takes about 0.1 ms
	work.NoteCertified(ctx, solutions)
	work.Report(ctx, "certifying solutions", 0, 0)
	err := work.For(ctx, min(workers, 1+len(reals)/perWorker), len(reals), func(_, i int) error {
		enclosure.Offer(ctx, reals[i])
		return nil
	})
	if failure.IsFatal(err) {
		return err
	}
	return nil
}

// A squareSystem is solved by homotopy.
type squareSystem struct {
	equations []poly.Poly
	params    isolate.Root
	effort    homotopy.Effort
	workers   int
	forms     []expr.Expr // as for homotopy.Options
	vars      []string
	found     func(reals []isolate.Root, solutions int) // or nil
}

func (c squareSystem) options() homotopy.Options {
	return homotopy.Options{Workers: c.workers, Params: c.params, Effort: c.effort, Found: c.found, Forms: c.forms, Vars: c.vars}
}

// solve returns the real solutions. The complex ones that it certifies are
// distinct, so they are all if their number meets an upper bound: a root count,
// or the degree of the ideal, which a few primes make probable and many prove.
func (c squareSystem) solve(ctx context.Context, probable bool) (methods.Findings, error) {
	return c.solveBy(ctx, probable, homotopy.Solve)
}

// solveBy is solve with a function in the place of homotopy.Solve.
func (c squareSystem) solveBy(ctx context.Context, probable bool, certify func(context.Context, []isolate.Polynomial, homotopy.Options) (homotopy.Result, error)) (methods.Findings, error) {
	var estimate *groebner.Estimate
	opt := c.options()
	if c.params == nil && c.effort != homotopy.Heuristic {
		opt.Count = func(ctx context.Context) (count int, err error) {
			if estimate, err = groebner.EstimateDegree(ctx, c.equations, groebner.Options{Workers: c.workers}); err != nil {
				return 0, err
			}
			switch {
			case estimate.Dimension() <= 0:
				return estimate.Degree(), nil
			case c.effort == homotopy.Quick:
				return 0, errSeemInfinite
			}
			return -1, nil // the regular solutions are still worth finding
		}
	}
	result, err := certify(ctx, isolate.AsPolynomials(c.equations), opt)
	found := methods.Findings{Points: result.Real, Method: "homotopy", Complex: result.Solutions}
	found.Exhausted = err == nil && !result.Complete && !result.CountMet || errors.Is(err, errSeemInfinite)
	switch {
	case err != nil:
	case result.Complete:
		found.Proof = fmt.Sprintf("%s (%v, %d)", methods.ProofRootCount, result.Bound.Kind, result.Bound.Value)
	case estimate != nil && estimate.Dimension() > 0:
		err = errSeemInfinite
	case !result.CountMet:
		err = refuse(fmt.Sprintf("certified %d complex solutions and met no count; some may be multiple", result.Solutions))
	case c.meetsIsotropicBound(ctx, result.Solutions):
		found.Proof = fmt.Sprintf("%s (isotropic mixed volume, %d)", methods.ProofRootCount, result.Solutions)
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
