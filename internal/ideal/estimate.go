package ideal

import (
	"context"
	"errors"
	"math"

	"github.com/rootbox/rootbox/internal/f4"
)

// An Estimate is what one prime says of an ideal. It is immutable.
type Estimate struct{ first *guess }

// Estimate computes a basis modulo one prime, within a budget as in [f4.Options].
func (id *Ideal) Estimate(ctx context.Context, budget int64, opt Options) (*Estimate, error) {
	g, err := id.guess(ctx, 0, budget, opt)
	if err != nil {
		return nil, err
	}
	return &Estimate{g}, nil
}

// Shape returns the shape of the solutions modulo the prime.
func (e *Estimate) Shape() Shape { return e.first.shape }

// Distinct returns the number of distinct solutions modulo the prime, which must
// be finite, but for a small chance of returning less.
func (e *Estimate) Distinct(ctx context.Context) (int, error) {
	g := e.first
	if g.shape.Degree <= 1 {
		return g.shape.Degree, nil
	}
	last, err := planLastVariable(ctx, g, g.shape.Degree+1)
	if err != nil {
		return 0, err
	}
	most := last.first.w.Degree()
	if last.isCyclic() {
		return most, nil
	}
	q, err := newQuotient(ctx, g, g.basis, g.vars, 0)
	if err != nil {
		return 0, err
	}
	for r, try := q.random(), 0; try < 2 && most < g.shape.Degree; try++ {
		u, err := q.generic(ctx, r)
		if err != nil {
			return 0, err
		}
		most = max(most, u.w.Degree())
	}
	return most, nil
}

// AtMost tries to prove that there are at most n solutions, counted with
// multiplicity. It reports false if a prime has more.
func (e *Estimate) AtMost(ctx context.Context, n int) (bool, error) {
	return e.atMost(ctx, n, upperBound.prove)
}

// ProbablyAtMost is AtMost with a few further primes in place of a proof.
func (e *Estimate) ProbablyAtMost(ctx context.Context, n int) (bool, error) {
	return e.atMost(ctx, n, upperBound.confirm)
}

func (e *Estimate) atMost(ctx context.Context, n int, argument func(upperBound, context.Context) error) (bool, error) {
	try := func(g *guess) (bool, error) {
		if g.shape.Dimension > 0 || g.shape.Degree > n || g.shape.Degree == math.MaxInt {
			return false, nil
		}
		err := argument(upperBound{guess: g}, ctx)
		return err == nil, err
	}
	if ok, err := try(e.first); !errors.Is(err, f4.ErrUnlucky) {
		return ok, err
	}
	return retry(ctx, e.first.Ideal, e.first.Options, try)
}
