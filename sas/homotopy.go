package sas

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/poly/groebner"
)

// Homotopy is the numerical method of Ji, Wu, Li and Feng, with a proof: it
// tracks paths to all complex solutions, certifies each, and shows that they are
// all by meeting a count. It takes polynomials with any real or interval
// coefficients, and is undecided where a solution is multiple.
type Homotopy struct{}

// Find implements [Method].
func (Homotopy) Find(ctx context.Context, p *Problem) (Findings, error) {
	return track(ctx, p, homotopy.Thorough)
}

func homotopyError(reason string) error { return &MethodError{Method: "homotopy", Reason: reason} }

func track(ctx context.Context, p *Problem, effort homotopy.Effort) (Findings, error) {
	f, ok := p.family()
	n := p.unknowns.Len()
	switch {
	case !ok:
		return Findings{}, homotopyError("takes only polynomial equations")
	case len(f.equations) < n:
		return Findings{}, homotopyError("needs as many equations as unknowns")
	}
	square, rest := squareUp(f.equations, n)
	c := continuation{equations: square, params: f.params, effort: effort, workers: p.workers}
	found, err := c.solve(ctx, p.guarantee)
	tests := newDeterSign(c)
	for i, root := range found.Points {
		found.Points[i] = trackedRoot{Root: root, tests: tests}
	}
	if len(rest) > 0 {
		var failed error
		found.Points, found.Unresolved, failed = keepZeros(ctx, newPiece(p.symbols, square), found.Points, rest, p.workers)
		err = cmp.Or(err, failed)
	}
	return found, err
}

// squareUp returns n equations and the rest, which together have the zeros of
// all. It adds random multiples of the rest to the n of highest degree, so that
// by Bertini's theorem the further zeros of those n are finitely many and simple.
func squareUp(equations []poly.Poly, n int) (square, rest []poly.Poly) {
	if len(equations) == n {
		return equations, nil
	}
	sorted := slices.Clone(equations)
	slices.SortStableFunc(sorted, func(a, b poly.Poly) int { return cmp.Compare(b.TotalDegree(), a.TotalDegree()) })
	square, rest = sorted[:n], sorted[n:]
	random := rand.New(rand.NewPCG(uint64(n), uint64(sorted[0].Len())))
	for i := range square {
		for _, f := range rest {
			square[i] = square[i].Add(f.Scale(big.NewRat(1+random.Int64N(31), 16)))
		}
		square[i] = square[i].Primitive()
	}
	return square, rest
}

// A continuation solves a square system by homotopy.
type continuation struct {
	equations []poly.Poly
	params    isolate.Root
	effort    homotopy.Effort
	workers   int
}

// solve returns the real solutions. The complex ones that it certifies are
// distinct, so they are all if their number meets an upper bound: a root count,
// or the degree of the ideal, which one prime makes probable and many prove.
func (c continuation) solve(ctx context.Context, guarantee Guarantee) (Findings, error) {
	var estimate *groebner.Estimate
	opt := homotopy.Options{Workers: c.workers, Params: c.params, Effort: c.effort}
	if c.params == nil {
		opt.Count = func(ctx context.Context) (count int, err error) {
			if estimate, err = groebner.EstimateDegree(ctx, c.equations, groebner.Options{Workers: c.workers}); err != nil {
				return 0, err
			}
			if estimate.Dimension() > 0 {
				return 0, homotopyError("cannot count solutions that seem to be infinitely many")
			}
			return estimate.Degree(), nil
		}
	}
	result, err := homotopy.Solve(ctx, asPolynomials(c.equations), opt)
	found := Findings{Points: result.Real, Method: "homotopy"}
	switch {
	case err != nil:
	case result.Complete:
		found.Proof = fmt.Sprintf("%s (%v, %d)", proofRootCount, result.Bound.Kind, result.Bound.Value)
	case !result.CountMet:
		err = homotopyError(fmt.Sprintf("certified %d complex solutions and met no count; some may be multiple", result.Solutions))
	case guarantee == Probable:
		found.Proof, found.Probable = proofRandomPrime, true
	default:
		found.Proof = fmt.Sprintf("%s (degree of the ideal, %d)", proofRootCount, result.Solutions)
		var proved bool
		if proved, err = estimate.Prove(work.Proving(ctx), result.Solutions); err == nil && !proved {
			err = homotopyError("met a count that further primes contradict")
		}
	}
	return found, err
}
