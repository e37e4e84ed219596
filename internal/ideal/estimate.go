package ideal

import (
	"context"
	"errors"
	"math"

	"github.com/rootbox/rootbox/internal/f4"
)

// An Estimate is what one prime says of an ideal. It is immutable.
type Estimate struct{ first attempt }

// Estimate computes a basis modulo one prime, within a budget as in [f4.Options].
func (id *Ideal) Estimate(ctx context.Context, budget int64, opt Options) (*Estimate, error) {
	a, err := id.learn(ctx, 0, budget, opt)
	if err != nil {
		return nil, err
	}
	return &Estimate{*a}, nil
}

// resume returns a copy of the attempt that has its own stream of primes.
func (e *Estimate) resume() *attempt {
	a := e.first
	a.primes = a.stream(a.number)
	a.primes.Next()
	return &a
}

// Shape returns the shape of the solutions modulo the prime.
func (e *Estimate) Shape() Shape { return e.first.shape }

// Distinct returns the number of distinct solutions modulo the prime, which must
// be finite, but for a small chance of returning less.
func (e *Estimate) Distinct(ctx context.Context) (int, error) {
	a := &e.first
	if a.shape.Degree <= 1 {
		return a.shape.Degree, nil
	}
	v := a.lastFree()
	p, err := a.newProber(ctx, a.basis, a.vars, v)
	if err != nil {
		return 0, err
	}
	last, err := p.try(ctx, unitForm(a.vars, v), a.shape.Degree+1, 0)
	if err != nil {
		return 0, err
	}
	most := last.first.w.Degree()
	if last.isCyclic() {
		return most, nil
	}
	if p, err = a.newProber(ctx, a.basis, a.vars, 0); err != nil {
		return 0, err
	}
	for r, try := a.random(), 0; try < 2 && most < a.shape.Degree; try++ {
		u, err := p.generic(ctx, r)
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
	return e.atMost(ctx, n, (*attempt).bound)
}

// ProbablyAtMost is AtMost with a fixed number of further primes for a proof.
func (e *Estimate) ProbablyAtMost(ctx context.Context, n int) (bool, error) {
	return e.atMost(ctx, n, func(a *attempt, ctx context.Context) error {
		if !a.basis.Fell() {
			return nil
		}
		return a.replay(ctx, int(min(a.missing(), f4.Lanes)))
	})
}

func (e *Estimate) atMost(ctx context.Context, n int, bound func(*attempt, context.Context) error) (bool, error) {
	prove := func(a *attempt) (bool, error) {
		if a.shape.Dimension > 0 || a.shape.Degree > n || a.shape.Degree == math.MaxInt {
			return false, nil
		}
		err := bound(a, ctx)
		return err == nil, err
	}
	if ok, err := prove(e.resume()); !errors.Is(err, f4.ErrUnlucky) {
		return ok, err
	}
	return retry(ctx, e.first.Ideal, e.first.Options, prove)
}
