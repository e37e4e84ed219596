package ideal

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zpoly"
)

// A candidate is the points of a plan, lifted but not yet proved. If the
// characteristic polynomial is among its numbers, that is their second group.
type candidate struct {
	*plan
	*lifted
}

// lift guesses the numbers of the plan's recipe.
func (p *plan) lift(ctx context.Context, r recipe) (candidate, error) {
	values := p.values(p.field, p.first)
	sizes := []int{len(values)}
	if p.isCyclic() && !p.isRadical() {
		sizes = []int{len(values) - p.operator.size, p.operator.size}
	}
	l, err := lift(ctx, p.guess, r, values, sizes, unlimited)
	return candidate{p, l}, err
}

// recipe returns the recipe for the plan's values.
func (p *plan) recipe(ctx context.Context) recipe {
	solve := p.solver(ctx)
	derive := func(ctx context.Context, worker int, im f4.Image) ([]uint32, error) {
		u, err := solve(ctx, worker, im)
		if u == nil {
			return nil, err
		}
		return p.values(im.Field, *u), nil
	}
	return recipe{p.operator.Program, derive, p.operator.cost()}
}

// solver returns the function that finds the points modulo a further prime, or nil
// if the prime does not suit.
func (p *plan) solver(ctx context.Context) func(context.Context, int, f4.Image) (*univariate, error) {
	o, matrices := p.operator, make([][]uint32, work.Workers(p.Workers))
	// Where the form does not generate the quotient, an unlucky plan would give
	// coordinates that vary with the functional and never lift. One prime tells.
	var sentinel modp.Field
	if !p.isCyclic() {
		sentinel = p.primes(ctx, forSearch).Next()
	}
	return func(ctx context.Context, worker int, im f4.Image) (_ *univariate, err error) {
		if matrices[worker] == nil {
			if matrices[worker], err = o.newMatrix(ctx); err != nil {
				return nil, err
			}
		}
		u, sequences, err := o.project(ctx, matrices[worker], im)
		ok := err == nil && len(u.minimal) == len(p.first.minimal) && len(u.w) == len(p.first.w)
		if ok {
			ok, err = o.coordinates(ctx, &u, sequences, im, p.vars)
		}
		if im.Field == sentinel {
			if ok {
				ok, err = p.vanishesAt(ctx, im.Field, u)
			}
			if !ok {
				return nil, cmp.Or(err, f4.ErrUnlucky)
			}
		}
		if !ok {
			return nil, err
		}
		return &u, nil
	}
}

// values lists what is lifted: w from the top down and without its leading 1,
// since the first numbers are the smallest; then each v[i] but that of a
// variable which is the form; then, if it says more than w, the characteristic
// polynomial.
func (p *plan) values(f modp.Field, u univariate) []uint32 {
	if p.corrupt != nil {
		u.v = slices.Clone(u.v)
		p.corrupt(f, &u)
	}
	n := u.w.Degree()
	values := make([]uint32, 0, (len(u.v)+1)*n)
	values = pushReversed(values, u.w, n)
	for i, v := range u.v {
		if i != variableOf(p.form) {
			values = pushReversed(values, v, n)
		}
	}
	if p.isCyclic() && !p.isRadical() {
		values = pushReversed(values, u.minimal, p.operator.size)
	}
	return values
}

// pushReversed appends the first n coefficients of a, from the top down.
func pushReversed(values []uint32, a modp.Poly, n int) []uint32 {
	values = append(values, make([]uint32, n)...)
	part := values[len(values)-n:]
	copy(part, a)
	slices.Reverse(part)
	return values
}

// points reads the lifted numbers, in the sequence of [plan.values].
func (c candidate) points() Points {
	n, numbers := c.first.w.Degree(), c.groups[0]
	points := Points{W: monic(numbers, n), V: make([]zpoly.Poly, len(c.form)), Form: c.form, Variable: variableOf(c.form)}
	rest := numbers.Nums[n:]
	for i := range points.V {
		if i != points.Variable {
			points.V[i], rest = reversed(rest[:n]).Trim(), rest[n:]
			continue
		}
		v := zpoly.New(n) // T·W' - n·W
		for k := range v {
			v[k].Mul(points.W[k], big.NewInt(int64(k-n)))
		}
		points.V[i] = v.Trim()
	}
	return points
}

// monic returns the monic polynomial of a degree whose other coefficients, from the
// top down, are the first numbers of a group, times their denominator.
func monic(group modp.Fractions, degree int) zpoly.Poly {
	return append(reversed(group.Nums[:degree]), group.Den)
}

func reversed(coeffs []*big.Int) zpoly.Poly {
	p := slices.Clone(coeffs)
	slices.Reverse(p)
	return p
}
