package triangular

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/ideal"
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
	ring, all, err := poly.Align(slices.Concat(equations, nonzero)...)
	if err != nil {
		return Decomposition{}, err
	}
	equations, nonzero = all[:len(equations)], all[len(equations):]
	d := Decomposition{Proof: Verified}
	if g.Probable {
		d.Proof = Unverified
	}
	if ring.Len() == 0 {
		if !slices.ContainsFunc(equations, func(p poly.Poly) bool { return !p.IsZero() }) {
			d.Chains = []Chain{{}}
		}
		return d, nil
	}
	id := ideal.New(ring.Len(), ideal.Integers(equations))
	points, err := id.Solve(ctx, ideal.Integers(nonzero), ideal.Options{Probable: g.Probable, Workers: g.Workers})
	if points.Proved {
		d.Proof = Verified
	}
	switch {
	case errors.Is(err, ideal.ErrInfinite):
		return d, ErrPositiveDimensional
	case err != nil:
		return Decomposition{}, err
	case len(points.W) == 0:
		return d, nil
	}
	chain, err := univariateChain(ring, points)
	if err != nil {
		return Decomposition{}, err
	}
	d.Chains = []Chain{chain}
	return d, nil
}

// univariateChain returns the chain of points whose coordinates are the variables
// of a ring.
func univariateChain(unknowns *poly.Ring, points ideal.Points) (Chain, error) {
	names, coordinates := unknowns.Vars(), points.V
	t := unknowns.Fresh("t")
	if i := points.Variable; i >= 0 {
		t = names[i]
		names, coordinates = slices.Delete(names, i, i+1), slices.Delete(coordinates, i, i+1)
	}
	ring, err := poly.NewRing(append([]string{t}, names...)...)
	if err != nil {
		return nil, err
	}
	// level returns a*x + b for the i-th variable x, with its terms in the ring's order.
	level := func(i int, a, b []*big.Int) poly.Poly {
		var exps []uint32
		var coeffs []*big.Int
		for k := max(len(a), len(b)) - 1; k >= 0; k-- {
			for part, p := range [][]*big.Int{a, b} {
				if k < len(p) && p[k].Sign() != 0 {
					exps, coeffs = append(exps, make([]uint32, ring.Len())...), append(coeffs, p[k])
					term := exps[len(exps)-ring.Len():]
					term[i] = uint32(1 - part)
					term[0] = uint32(k)
				}
			}
		}
		return ring.FromIntTerms(exps, coeffs)
	}
	chain, derivative := Chain{level(0, nil, points.W)}, points.W.Derivative()
	for i, v := range coordinates {
		chain = append(chain, level(i+1, derivative, v.Scale(big.NewInt(-1))))
	}
	return chain, nil
}
