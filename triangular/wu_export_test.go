package triangular

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/poly"
)

// DecomposeWithPrime is Decompose with its quick proofs modulo the given prime.
// A tiny one is unlucky all the time, which must cost nothing but speed.
func (w Wu) DecomposeWithPrime(ctx context.Context, prime uint32, equations, nonzero []poly.Poly) (chains []Chain, err error) {
	err = compute(ctx, slices.Concat(equations, nonzero), func(e *engine, ps []poly.Poly) {
		e.drawPrime()
		e.field, e.point = modp.NewField(prime), make([]uint32, len(e.names))
		chains = eliminator{e, e.positions(w.Order)}.decompose(ps[:len(equations)], ps[len(equations):])
	})
	return chains, err
}

// CheckChain applies to a chain the test that ends each exact decomposition.
func CheckChain(ctx context.Context, chain Chain, equations []poly.Poly) error {
	return compute(ctx, slices.Concat(chain, equations), func(e *engine, ps []poly.Poly) {
		e.testZeros([]*tower{e.towerOf(ps[:len(chain)], len(chain))}, ps[len(chain):])
	})
}
