package ideal

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
)

// Basis returns the reduced Gröbner basis, by rising leading monomial. Each
// element has falling terms and coprime coefficients, of which the first is
// positive.
//
// The proof: verify shows that the lifted polynomials G are a Gröbner basis of an
// ideal J that contains I, and bound that I has no more standard monomials than J.
// So I is J.
func (id *Ideal) Basis(ctx context.Context, opt Options) ([]f4.Poly, error) {
	return retry(ctx, id, opt, func(a *attempt) ([]f4.Poly, error) {
		basis, err := a.liftBasis(ctx, 0)
		if err != nil {
			return nil, err
		}
		if opt.Probable {
			_, err = a.learnWith(ctx, basis, f4.Options{})
			return basis, err
		}
		if err := a.verify(ctx, basis, 0); err != nil {
			return nil, err
		}
		return basis, a.bound(ctx)
	})
}

// liftBasis guesses the basis over Q.
func (a *attempt) liftBasis(ctx context.Context, budget int64) ([]f4.Poly, error) {
	tails := func(_ context.Context, _ int, im f4.Image) ([]uint32, error) {
		values := []uint32{}
		for _, coeffs := range im.Results {
			values = append(values, coeffs[1:]...)
		}
		return values, nil
	}
	first := a.basis.Program().Learned()
	sizes := make([]int, len(first.Results))
	for i, coeffs := range first.Results {
		sizes[i] = len(coeffs) - 1
	}
	values, _ := tails(ctx, 0, first)
	l := a.newLifter(a.basis.Program(), sizes, values, tails, 60*int64(len(values)))
	if budget > 0 {
		l.limit = 1 + int(min(float64(budget)*f4.Lanes/l.sampleCost(f4.Lanes), 1<<30))
	}
	if err := l.run(ctx); err != nil {
		return nil, err
	}
	all, err := l.integers(ctx)
	basis := make([]f4.Poly, len(all))
	for i, coeffs := range all {
		basis[i] = f4.Poly{Exps: a.basis.Exps(i), Coeffs: coeffs}
	}
	return basis, err
}

// learnWith checks modulo a new prime that the generators add no leading monomial
// to those of a lifted basis.
func (a *attempt) learnWith(ctx context.Context, basis []f4.Poly, opt f4.Options) (*f4.Basis, error) {
	opt.Order = a.Order
	both, err := f4.Learn(ctx, a.vars, slices.Concat(basis, a.polys), a.primes.Next(), opt)
	if err != nil {
		return nil, err
	}
	return both, sameLeads(leadsOf(basis), both)
}

// verify proves that a lifted basis is a Gröbner basis, and that its ideal holds
// the generators. It runs all of F4 on both over the integers, which shows that
// the ideal of both has the leading monomials of the basis.
func (a *attempt) verify(ctx context.Context, basis []f4.Poly, budget int64) error {
	both, err := a.learnWith(ctx, basis, f4.Options{Complete: true, Budget: budget})
	if err != nil {
		return err
	}
	_, err = both.Program().Exact(ctx, budget)
	return err
}

// atLeast proves that the solutions over C have at least the dimension that they
// have modulo the first prime and, if that is 0, that they are infinitely many
// or as many with multiplicity.
//
// If m equations in n unknowns have the dimension n-m modulo p, that is free. By
// Krull's theorem, they and p are then a regular sequence at each zero modulo p,
// so the quotient of Z[x] is flat there and every such zero lifts, with its
// dimension and its multiplicity. Otherwise it returns a verified basis.
func (a *attempt) atLeast(ctx context.Context, budget int64) ([]f4.Poly, error) {
	if a.isCompleteIntersection() {
		return nil, nil
	}
	basis, err := a.liftBasis(ctx, budget)
	if err != nil {
		return nil, err
	}
	return basis, a.verify(ctx, basis, budget)
}

func (a *attempt) isCompleteIntersection() bool {
	return a.shape.Dimension >= 0 && a.shape.Dimension == a.vars-len(a.polys)
}
