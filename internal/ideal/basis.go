package ideal

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
)

// Basis returns the reduced Gröbner basis, by rising leading monomial. Each
// element has falling terms and coprime coefficients, of which the first is
// positive.
//
// The proof: verifyBasis shows that the lifted polynomials are a Gröbner basis of
// an ideal J that contains I, and the upper bound that I has no more standard
// monomials than J. So I is J.
func (id *Ideal) Basis(ctx context.Context, opt Options) ([]f4.Poly, error) {
	return retry(ctx, id, opt, func(g *guess) ([]f4.Poly, error) {
		basis, held, err := liftBasis(ctx, g, 0)
		if err != nil {
			return nil, err
		}
		if opt.Probable {
			return basis, g.confirmLeads(ctx, slices.Concat(basis, g.polys))
		}
		if err := verifyBasis(ctx, g, basis, 0); err != nil {
			return nil, err
		}
		return basis, upperBound{g, held}.prove(ctx)
	})
}

// liftBasis guesses the basis over Q, within a budget unless that is 0. It also
// returns the primes modulo which the trace held.
func liftBasis(ctx context.Context, g *guess, budget int64) ([]f4.Poly, []modp.Field, error) {
	tails := func(_ context.Context, _ int, im f4.Image) ([]uint32, error) {
		values := []uint32{}
		for _, coeffs := range im.Results {
			values = append(values, coeffs[1:]...)
		}
		return values, nil
	}
	first := g.basis.Program().Learned()
	sizes := make([]int, len(first.Results))
	for i, coeffs := range first.Results {
		sizes[i] = len(coeffs) - 1
	}
	values, _ := tails(ctx, 0, first)
	r, limit := recipe{g.basis.Program(), tails, 60 * int64(len(values))}, unlimited
	if budget > 0 {
		limit = 1 + int(min(float64(budget)*f4.Lanes/r.cost(f4.Lanes), maxPrimes))
	}
	l, err := lift(ctx, g, r, values, sizes, limit)
	if err != nil {
		return nil, nil, err
	}
	all, err := l.integers(ctx)
	basis := make([]f4.Poly, len(all))
	for i, coeffs := range all {
		basis[i] = f4.Poly{Exps: g.basis.Exps(i), Coeffs: coeffs}
	}
	return basis, l.images.Fields, err
}

// verifyBasis proves that a lifted basis is a Gröbner basis, and that its ideal
// holds the generators. It runs all of F4 on both over the integers, which shows
// that the ideal of both has the leading monomials of the basis.
func verifyBasis(ctx context.Context, g *guess, basis []f4.Poly, budget int64) error {
	opt := f4.Options{Order: g.Order, Complete: true, Budget: budget}
	both, err := f4.Learn(ctx, g.vars, slices.Concat(basis, g.polys), g.primes(ctx, forProof).Next(), opt)
	if err != nil {
		return err
	}
	if !hasLeads(both, leadsOf(basis)) {
		return f4.ErrUnlucky
	}
	_, err = both.Program().Exact(ctx, budget)
	return err
}

// proveMembers proves that some polynomials are in the ideal: it runs the trace
// over the integers, and reduces them to zero by its results.
func proveMembers(ctx context.Context, g *guess, members []f4.Poly, budget int64) error {
	basis, err := f4.Learn(ctx, g.vars, g.polys, g.field, f4.Options{Members: members})
	if err == nil {
		_, err = basis.Program().Exact(ctx, budget)
	}
	return err
}

// proveLowerBound proves that the solutions over C have at least the dimension
// that they have modulo the first prime and, if that is 0, that they are infinitely
// many or as many with multiplicity.
//
// If m equations in n unknowns have the dimension n-m modulo p, that is free. By
// Krull's theorem, they and p are then a regular sequence at each zero modulo p,
// so the quotient of Z[x] is flat there and every such zero lifts, with its
// dimension and its multiplicity. Otherwise it returns a verified basis.
func proveLowerBound(ctx context.Context, g *guess, budget int64) ([]f4.Poly, error) {
	if g.isCompleteIntersection() {
		return nil, nil
	}
	basis, _, err := liftBasis(ctx, g, budget)
	if err != nil {
		return nil, err
	}
	return basis, verifyBasis(ctx, g, basis, budget)
}

func leadsOf(basis []f4.Poly) [][]uint32 {
	leads := make([][]uint32, len(basis))
	for i, p := range basis {
		leads[i] = p.Term(0)
	}
	return leads
}
