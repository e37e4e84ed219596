package ideal

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
)

// maxPower bounds the exponent of a polynomial that is sought in an ideal.
const maxPower = 4

// Vanishes reports whether it has proved, by cofactors of low degree, that p vanishes
// at all zeros of the ideal. False proves nothing. The budget is as in proveVanishing.
func (id *Ideal) Vanishes(ctx context.Context, p f4.Poly, budget int64) (bool, error) {
	ok, err := proveVanishing(ctx, id.firstPrime(ctx, 0, Options{Workers: 1}), id.polys, []f4.Poly{p}, maxPower, budget)
	if errors.Is(err, f4.ErrUnlucky) {
		return false, nil
	}
	return ok, err
}

// A Combination writes a nonzero multiple of a target as the sum of Factors[i] times the
// i-th generator.
type Combination struct {
	Target  int
	Factors []f4.Poly
}

// Cofactors returns combinations, checked over Z, for those targets that have one with no
// term of a higher degree than the highest target's. It returns none beyond the budget.
func (id *Ideal) Cofactors(ctx context.Context, targets []f4.Poly, budget int64) ([]Combination, error) {
	m := newMacaulay(ctx, id.vars, id.polys, targets, 1, budget/4)
	if m == nil || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	found, err := m.prove(ctx, id.firstPrime(ctx, 0, Options{Workers: 1}), budget)
	if errors.Is(err, f4.ErrUnlucky) {
		return nil, nil
	}
	return found, withinBudget(err)
}

// proveVanishing reports whether it has proved that the candidates vanish at all zeros
// of the generators. It writes a power of each as a combination of the generators
// with no term of higher degree, by linear algebra modulo a few primes, and then
// checks that identity over Z. False proves nothing. The budget bounds the work
// for each power, as in [f4.Options].
func proveVanishing(ctx context.Context, g *guess, generators, candidates []f4.Poly, powers int, budget int64) (bool, error) {
	candidates = slices.DeleteFunc(slices.Clone(candidates), func(c f4.Poly) bool {
		return slices.ContainsFunc(generators, func(f f4.Poly) bool { return equal(c, f) })
	})
	for power := 1; power <= powers && len(candidates) > 0; power++ {
		m := newMacaulay(ctx, g.vars, generators, candidates, power, budget/4)
		if m == nil || ctx.Err() != nil {
			return false, ctx.Err()
		}
		found, err := m.prove(ctx, g, budget)
		if err != nil {
			return false, withinBudget(err)
		}
		for _, c := range slices.Backward(found) {
			candidates = slices.Delete(candidates, c.Target, c.Target+1)
		}
	}
	return len(candidates) == 0, nil
}
