package triangular

import (
	"context"
	"errors"

	"github.com/rootbox/rootbox/internal/ideal"
	"github.com/rootbox/rootbox/internal/univariate"
	"github.com/rootbox/rootbox/poly"
)

// Groebner decomposes through Gröbner bases modulo primes. It gives at most one
// chain, a rational univariate form w(t), w'(t)*x1 - v1(t), ..., w'(t)*xn - vn(t)
// with integer coefficients. Here t is an unknown that tells the solutions apart,
// if there is one, and otherwise a new variable for a linear form in them.
//
// The equations may outnumber the unknowns and may have multiple solutions. The
// result does not depend on the number of workers or on the processor.
type Groebner struct {
	// Probable skips the proof. The result is then checked only modulo several random
	// primes that had no part in it, and is marked [Unverified]. Solutions that
	// Newton's method could not certify afterwards are proved even so: if one is
	// multiple, or the equations outnumber the unknowns.
	Probable bool
	// Workers is the number of goroutines, or 0 for GOMAXPROCS.
	Workers int
}

// Decompose returns chains whose zeros are complex zeros of the equations, among
// them all those at which no polynomial in nonzero vanishes. The unknowns are the
// variables of the polynomials' rings. If those zeros are infinitely many it
// returns [ErrPositiveDimensional], with the Proof of that.
func (g Groebner) Decompose(ctx context.Context, equations, nonzero []poly.Poly) (Decomposition, error) {
	form, err := univariate.Solve(ctx, equations, nonzero, ideal.Options{Probable: g.Probable, Workers: g.Workers})
	d := Decomposition{Proof: Unverified}
	if form.Proved {
		d.Proof = Verified
	}
	switch {
	case errors.Is(err, ideal.ErrInfinite):
		return d, ErrPositiveDimensional
	case err != nil:
		return Decomposition{}, err
	case form.Chain != nil:
		d.Chains = []Chain{form.Chain}
	}
	return d, nil
}
