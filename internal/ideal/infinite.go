package ideal

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
)

// This file proves that there are infinitely many solutions. An exact basis does so,
// but it describes the isolated solutions too, and they make its numbers long. Two
// arguments need none.
//
// A part of the solutions. If they are still infinitely many once further equations
// are added, they were so before. So those equations may be guessed.
//
// Lemma 3 (our own). If V is finite or empty, the primes modulo which I has infinitely
// many zeros have a sum of logarithms of at most the H of heightBound.
//
// Proof. Cut projective space over Z as in Lemma 2 (bound.go), and go on cutting the
// components that lie in the fibre over a prime, unless they are in the zeros of I or
// at infinity. Such a component has a height of at least log p and no degree over Q,
// and a cut of degree d multiplies its height by d. So the heights of the components
// that at most min(m, n) cuts reach still add up to at most H. A curve of zeros modulo
// p lies in a component that is in the zeros of I, and that has a codimension, and so
// a number of cuts, of at most n. That component does not dominate Z, for then it
// would be the closure of a point of V and have finite fibres. So it lies over p. ∎
//
// Hence V is infinite if a Gröbner basis has a positive dimension modulo distinct
// primes whose product exceeds 2^H.

// restrictionCost is the work of the first basis from which looking for a part of the
// solutions pays. See BenchmarkInfinite.
const restrictionCost = 1 << 18

// checkInfinite proves, or with g.Probable makes probable, that there are infinitely
// many solutions.
func checkInfinite(ctx context.Context, g *guess) error {
	if !g.isCompleteIntersection() && g.basis.Cost() >= restrictionCost {
		part, err := restrict(ctx, g)
		if err != nil {
			return err
		}
		g = part
	}
	switch {
	case g.isCompleteIntersection(): // see proveLowerBound
		return nil
	case g.Probable:
		return g.confirmLeads(ctx, g.polys)
	}
	// A run with the reductions to zero costs about a first basis for each lane. The
	// exact basis, whose cost is unknown, gets a share of all the runs.
	needed, budget := upperBound{guess: g}.primesNeeded(), int64(0)
	if needed <= maxPrimes {
		budget = toCost(needed * float64(g.basis.Cost()+primeCost) / 8)
	}
	if _, err := proveLowerBound(ctx, g, budget); !errors.Is(err, f4.ErrBudget) {
		return err
	}
	return proveInfiniteByPrimes(ctx, g, int(needed))
}

// proveInfiniteByPrimes checks the hypothesis of Lemma 3 for a number of primes.
func proveInfiniteByPrimes(ctx context.Context, g *guess, count int) error {
	complete, err := f4.Learn(ctx, g.vars, g.polys, g.field, f4.Options{Order: g.Order, Complete: true})
	if err != nil {
		return err
	}
	if !hasLeads(complete, g.basis.Leads()) {
		return f4.ErrUnlucky
	}
	return holdModulo(ctx, g, complete.Program(), []modp.Field{g.field}, count)
}

// restrict returns a guess of positive dimension for the ideal with further equations
// of the kinds x = 0, x = ±y and x = ±1, or else g. Curves in applications come from
// degenerate positions and from symmetries, and mostly lie in such subspaces.
//
// Random hyperplanes cut a few points out of each component of top dimension. An
// equation that holds at one of the points almost surely holds on its component.
func restrict(ctx context.Context, g *guess) (*guess, error) {
	random, planes := g.random(), make([]f4.Poly, g.shape.Dimension)
	for i := range planes {
		planes[i] = affine(randomForm(random, g.vars, 1<<30), 1+random.Int64N(1<<30))
	}
	cut, err := New(g.vars, slices.Concat(g.polys, planes)).guess(ctx, g.number, 4*g.basis.Cost(), g.Options)
	if err != nil || cut.shape.Dimension != 0 {
		return g, withinBudget(err)
	}
	q, err := newQuotient(ctx, cut, cut.basis, g.vars, 0)
	if err != nil {
		return nil, err
	}
	points, err := q.try(ctx, randomForm(random, g.vars, 1<<40), 0, 0)
	if err != nil {
		return nil, err
	}
	equations := specialEquations(cut.field.Ring(ctx), points.first)
	if len(equations) == 0 {
		return g, ctx.Err()
	}
	part, err := New(g.vars, slices.Concat(g.polys, equations)).guess(ctx, g.number, 4*g.basis.Cost(), g.Options)
	if err != nil || part.shape.Dimension <= 0 {
		return g, withinBudget(err)
	}
	return part, nil
}

// specialEquations chooses, greedily, equations of the kinds that restrict names which
// all hold at one of some points. Each fixes an unknown that no earlier one has.
func specialEquations(f modp.Ring, u univariate) (equations []f4.Poly) {
	x, left := u.coordinates(f), u.w // whose roots are the points that meet all so far
	fixed := make([]bool, len(x))
	// try takes x[i] = sign·x[j] if it holds at a point that is left. For j < 0, x[j] is 1.
	try := func(i, j int, sign int64) {
		if fixed[i] || j >= 0 && fixed[j] {
			return
		}
		other, form, constant := modp.Poly{1}, unitForm(len(x), i), -sign
		if j >= 0 {
			other, form[j], constant = x[j], -sign, 0
		}
		if common := f.GCD(left, f.Combine(x[i], other, f.FromInt64(-sign))); common.Degree() > 0 {
			left, fixed[i], equations = common, true, append(equations, affine(form, constant))
		}
	}
	for _, value := range []int64{0, 1, -1} {
		for i := range x {
			try(i, -1, value)
		}
	}
	for i := range x {
		for j := range i {
			try(i, j, -1)
			try(i, j, 1)
		}
	}
	return equations
}

// affine returns a linear form plus a constant.
func affine(form []int64, constant int64) f4.Poly {
	p := linear(form)
	if constant != 0 {
		p.Exps, p.Coeffs = append(p.Exps, make([]uint32, len(form))...), append(p.Coeffs, big.NewInt(constant))
	}
	return p
}
