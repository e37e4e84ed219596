package groebner

import (
	"context"

	"github.com/rootbox/rootbox/internal/ideal"
	"github.com/rootbox/rootbox/poly"
)

// An Estimate describes the complex solutions of equations as they are modulo one
// random prime of 31 bits. Over the rationals they are the same unless the prime
// is one of a finite few. It is immutable, and only [EstimateDegree] makes one.
type Estimate struct{ inner *ideal.Estimate }

// EstimateDegree computes a basis modulo one prime. Of the options it reads Budget
// and, for [Estimate.Prove], Workers.
func EstimateDegree(ctx context.Context, polys []poly.Poly, opt Options) (*Estimate, error) {
	ring, polys, err := poly.Align(polys...)
	if err != nil {
		return nil, err
	}
	id, err := ideal.Of(ctx, ring.Len(), polys)
	if err != nil {
		return nil, err
	}
	inner, err := id.Estimate(ctx, opt.Budget, ideal.Options{Workers: opt.Workers})
	if err != nil {
		return nil, err
	}
	return &Estimate{inner}, nil
}

// Dimension is the probable value of [Basis.Dimension].
func (e *Estimate) Dimension() int { return e.inner.Shape().Dimension }

// Degree is the probable value of [Basis.Degree].
func (e *Estimate) Degree() int { return e.inner.Shape().Degree }

// Distinct returns the probable number of distinct solutions, or 0 if they are
// infinitely many. It is below Degree if some are multiple.
func (e *Estimate) Distinct(ctx context.Context) (int, error) { return e.inner.Distinct(ctx) }

// Confirm is [Estimate.Prove] cut short: it stops once the count has held modulo 16
// further primes, which takes one pass through the computation. They are drawn from
// a hash of the equations, so a search for equations that mislead them all is
// infeasible, whereas one that misleads the estimate's single prime takes seconds.
func (e *Estimate) Confirm(ctx context.Context, n int) (bool, error) {
	return e.inner.ProbablyAtMost(ctx, n)
}

// Prove is [ProveDegree] for the estimate's equations, and reuses its work.
func (e *Estimate) Prove(ctx context.Context, n int) (bool, error) { return e.inner.AtMost(ctx, n) }

// ProveDegree reports true if it has proved that the equations have finitely many
// complex solutions, and at most n when counted with multiplicity. So n distinct
// solutions that were found in any other way are all of them. False proves
// nothing, but means that there are more modulo a random prime.
//
// It lifts nothing to the rationals. If there were more solutions than modulo a
// prime p, then p would divide a certain integer, whose size the arithmetic Bézout
// inequality bounds; so it replays the computation modulo more primes than can
// divide that. One is enough if no solution lies at infinity modulo it. Where the
// inequality asks for too many, it replays the computation over the integers.
func ProveDegree(ctx context.Context, polys []poly.Poly, n int, opt Options) (bool, error) {
	e, err := EstimateDegree(ctx, polys, Options{Workers: opt.Workers})
	if err != nil {
		return false, err
	}
	return e.Prove(ctx, n)
}
