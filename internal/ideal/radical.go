package ideal

import (
	"cmp"
	"context"
	"errors"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/monomial"
	"github.com/rootbox/rootbox/internal/zpoly"
)

// proveComplete proves that the n distinct points, which are known to be solutions,
// are all there are, although they are fewer than the dimension D of the quotient.
//
// If most are simple, it lifts the basis of an ideal J that modulo the primes
// holds just the k multiple ones, with the dimension D - (n - k). Let J contain the
// generators and have at most k distinct zeros. At least n - k of the known
// solutions are not among those, so with J's they use up the bound D: there is no
// other solution, and each zero of J is one of the known.
func (c candidate) proveComplete(ctx context.Context) error {
	n, simple := c.first.w.Degree(), simplePart(c.field.Ring(ctx), c.first).Degree()
	if err := ctx.Err(); err != nil {
		return err
	}
	if 2*simple < c.shape.Degree || c.shape.Degree < simplifyDegree {
		// Beyond this budget, lifting the basis and proving it is likely to be cheaper.
		err := proveDistinctAtMost(ctx, c.guess, n, toCost(1e8+2000*float64(c.basis.Program().Cost())))
		if !errors.Is(err, f4.ErrBudget) {
			return err
		}
		// The trace passes through much larger numbers than it ends with. That of
		// the proved basis does not.
		basis, err := c.Basis(ctx, c.proving())
		if err != nil {
			return err
		}
		return proveDistinctOfBasis(ctx, c.guess, basis, c.shape.Degree, n)
	}
	basis, err := c.liftMultiplePart(ctx)
	if err == nil {
		err = verifyBasis(ctx, c.guess, basis, 0)
	}
	if err == nil {
		err = proveDistinctOfBasis(ctx, c.guess, basis, c.shape.Degree-simple, n-simple)
	}
	if err != nil {
		return err
	}
	return upperBound{c.guess, c.images.Fields}.prove(ctx)
}

// simplePart returns the product of the minimal polynomial's simple factors.
func simplePart(f modp.Ring, u univariate) modp.Poly {
	repeated, _ := f.DivRem(u.minimal, u.w)
	simple, _ := f.DivRem(u.w, f.GCD(u.w, repeated))
	return simple
}

// liftMultiplePart guesses the basis of the ideal without its simple solutions. That
// is the annihilator of the polynomial in the form that vanishes at just those.
func (p *plan) liftMultiplePart(ctx context.Context) ([]f4.Poly, error) {
	q, err := newQuotient(ctx, p.guess, p.basis, p.vars, 0)
	if err != nil {
		return nil, err
	}
	o, err := newOperator(ctx, q.layout, p.form)
	if err != nil {
		return nil, err
	}
	start := func(ctx context.Context, _ int, im f4.Image) (*converter, error) {
		u, _, err := o.project(ctx, nil, im)
		if err != nil {
			return nil, err
		}
		value := valueAt(ctx, q.layout, im, simplePart(im.Field.Ring(ctx), u), p.form)
		return newConverter(im.Field, p.vars, monomial.Grevlex, value, multiplier(q.layout, im)), nil
	}
	return conversion{q.layout.Program, start, 10 * o.cost()}.liftAll(ctx, p.guess)
}

// proveDistinctOfBasis proves that the ideal of a verified basis has the given
// degree, and at most n distinct zeros.
func proveDistinctOfBasis(ctx context.Context, g *guess, basis []f4.Poly, degree, n int) error {
	shape, err := ShapeOf(ctx, g.vars, leadsOf(basis))
	if err == nil {
		g, err = New(g.vars, basis).guess(ctx, g.number, 0, g.Options)
	}
	if err != nil || shape != (Shape{Degree: degree}) || g.shape != shape {
		return cmp.Or(err, f4.ErrUnlucky)
	}
	return proveDistinctAtMost(ctx, g, n, 0)
}

// proveDistinctAtMost proves that there are at most n distinct solutions. Their
// number modulo a prime does not show it, because points can merge there.
//
// It proves that a lifted polynomial in each variable is in the ideal. The first
// prime spares its leading coefficient, so the solutions are integral there. They
// are zeros of its square-free part too, so Lemma 1 bounds their number by the
// dimension modulo that prime once all these parts are added. The bound is exact
// for a lucky prime, as that ideal is radical (Seidenberg).
func proveDistinctAtMost(ctx context.Context, g *guess, n int, budget int64) error {
	q, err := newQuotient(ctx, g, g.basis, g.vars, 0)
	if err != nil {
		return err
	}
	eliminants, err := q.liftEliminants(ctx)
	if err != nil {
		return err
	}
	f := g.field
	var members, radical []f4.Poly
	for v, eliminant := range eliminants {
		part, err := eliminant.SquareFree(ctx)
		if err != nil || f.FromInt(eliminant.Lead()) == 0 {
			return cmp.Or(err, f4.ErrUnlucky)
		}
		members = append(members, inVariable(eliminant, g.vars, v))
		value := valueAt(ctx, q.layout, q.image, part.Mod(f), unitForm(g.vars, v))
		radical = append(radical, f4.Poly{Exps: q.layout.Standard, Coeffs: asIntegers(value)})
	}
	if err := proveMembers(ctx, g, members, budget); err != nil {
		return err
	}
	for i, coeffs := range g.basis.Program().Learned().Results {
		radical = append(radical, f4.Poly{Exps: g.basis.Exps(i), Coeffs: asIntegers(coeffs)})
	}
	basis, err := f4.Learn(ctx, g.vars, radical, f, f4.Options{})
	if err != nil {
		return err
	}
	shape, err := ShapeOf(ctx, g.vars, basis.Leads())
	if err == nil && shape.Degree > n {
		return f4.ErrUnlucky
	}
	return cmp.Or(err, ctx.Err())
}

// inVariable returns p as a polynomial in one of several variables.
func inVariable(p zpoly.Poly, vars, v int) f4.Poly {
	exps := make([]uint32, len(p)*vars)
	for k := range p {
		exps[k*vars+v] = uint32(k)
	}
	return f4.Poly{Exps: exps, Coeffs: p}
}

// liftEliminants guesses the minimal polynomial of each variable.
func (q *quotient) liftEliminants(ctx context.Context) (_ []zpoly.Poly, err error) {
	operators, degrees := make([]*operator, q.vars), make([]int, q.vars)
	r := recipe{program: q.layout.Program}
	for v := range operators {
		if operators[v], err = newOperator(ctx, q.layout, unitForm(q.vars, v)); err != nil {
			return nil, err
		}
		r.deriveCost += operators[v].cost()
	}
	r.derive = func(ctx context.Context, _ int, im f4.Image) (values []uint32, err error) {
		for v, o := range operators {
			u, _, err := o.project(ctx, nil, im)
			if im.Field == q.image.Field { // the first call
				degrees[v] = u.minimal.Degree()
			}
			if err != nil || u.minimal.Degree() != degrees[v] {
				return nil, err
			}
			values = pushReversed(values, u.minimal, degrees[v])
		}
		return values, nil
	}
	values, err := r.derive(ctx, 0, q.image)
	if err != nil {
		return nil, err
	}
	l, err := lift(ctx, q.guess, r, values, degrees, unlimited)
	if err != nil {
		return nil, err
	}
	eliminants := make([]zpoly.Poly, q.vars)
	for v := range eliminants {
		eliminants[v] = monic(l.groups[v], degrees[v])
	}
	return eliminants, nil
}
