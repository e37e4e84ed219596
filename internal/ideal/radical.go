package ideal

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/monomial"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zpoly"
)

// complete proves that n distinct solutions, which are known to be solutions, are
// all there are, although they are fewer than the dimension D of the quotient.
//
// If most are simple, it lifts the basis of an ideal J that modulo the primes
// holds just the k multiple ones, with the dimension D - (n - k). Let J contain the
// generators and have at most k distinct zeros. At least n - k of the known
// solutions are not among those, so with J's they use up the bound D: there is no
// other solution, and each zero of J is one of the known.
func (a *attempt) complete(ctx context.Context, p *plan) error {
	f, u := a.basis.Field(), p.first
	n, simple := u.w.Degree(), simplePart(f.Ring(ctx), u).Degree()
	if err := ctx.Err(); err != nil {
		return err
	}
	if 2*simple < a.shape.Degree || a.shape.Degree < simplifyDegree {
		return a.distinctAtMost(ctx, n, a.exactBudget())
	}
	basis, err := a.multiplePart(ctx, p)
	if err != nil {
		return err
	}
	if err := a.verify(ctx, basis, 0); err != nil {
		return err
	}
	shape, err := ShapeOf(ctx, a.vars, leadsOf(basis))
	if err != nil {
		return err
	}
	b, err := New(a.vars, basis).learn(ctx, a.number, 0, a.Options)
	if err != nil {
		return err
	}
	if shape != (Shape{Degree: a.shape.Degree - simple}) || b.shape != shape {
		return f4.ErrUnlucky
	}
	if err := b.distinctWithin(ctx, n-simple, 0); err != nil {
		return err
	}
	return a.bound(ctx)
}

// exactBudget returns the work after which a run of the trace over Z is likely to
// cost more than lifting the basis and proving it.
func (a *attempt) exactBudget() int64 { return toCost(1e8 + 2000*float64(a.basis.Program().Cost())) }

// simplePart returns the product of the minimal polynomial's simple factors.
func simplePart(f modp.Ring, u univariate) modp.Poly {
	repeated, _ := f.DivRem(u.minimal, u.w)
	simple, _ := f.DivRem(u.w, f.GCD(u.w, repeated))
	return simple
}

// multiplePart guesses the basis of the ideal without its simple solutions. That
// is the annihilator of the polynomial in the form that vanishes at just those.
func (a *attempt) multiplePart(ctx context.Context, pl *plan) ([]f4.Poly, error) {
	p, err := a.newProber(ctx, a.basis, a.vars, 0)
	if err != nil {
		return nil, err
	}
	o, err := newOperator(ctx, p.quotient, pl.form)
	if err != nil {
		return nil, err
	}
	job := conversion{program: p.quotient.Program, cost: 10 * o.cost()}
	job.start = func(ctx context.Context, _ int, im f4.Image) (*converter, error) {
		u, _, err := o.project(ctx, nil, im)
		if err != nil {
			return nil, err
		}
		f, times, value := im.Field, multiplier(p.quotient, im), make([]uint32, o.size)
		for _, c := range slices.Backward(simplePart(f.Ring(ctx), u)) {
			next := make([]uint32, o.size)
			next[0] = c
			for v, weight := range pl.form {
				if weight != 0 {
					f.AddMul(next, times(v, value), f.FromInt64(weight))
				}
			}
			if value = next; ctx.Err() != nil {
				return nil, ctx.Err()
			}
		}
		return newConverter(f, a.vars, monomial.Grevlex, value, times), nil
	}
	if job.first, err = job.start(ctx, 0, p.image); err != nil {
		return nil, err
	}
	if job.wanted, err = job.first.all(ctx); err != nil {
		return nil, err
	}
	coeffs, err := a.liftRelations(ctx, job)
	if err != nil {
		return nil, err
	}
	return job.polys(coeffs), nil
}

// distinctAtMost proves that there are at most n distinct solutions. Their number
// modulo a prime does not show it, because points can merge there.
//
// The quotient's program, run over Z, gives members of the ideal. Reduction by
// them shows that a lifted polynomial in each variable is a member too. Its
// square-free part vanishes at the solutions, and with all these parts added the
// ideal is radical (Seidenberg). The dimension of its quotient is D less a rank,
// and a rank over Q is at least that modulo the first prime. If the run over Z
// passes the budget, it is made for the lifted basis instead.
func (a *attempt) distinctAtMost(ctx context.Context, n int, budget int64) error {
	err := a.distinctWithin(ctx, n, budget)
	if !errors.Is(err, f4.ErrBudget) {
		return err
	}
	// The trace passes through much larger numbers than it ends with. That of
	// the proved basis does not.
	basis, err := a.Basis(ctx, a.Options)
	if err != nil {
		return err
	}
	b, err := New(a.vars, basis).learn(ctx, a.number, 0, a.Options)
	if err != nil {
		return err
	}
	if b.shape != a.shape {
		return f4.ErrUnlucky
	}
	return b.distinctWithin(ctx, n, 0)
}

// distinctWithin is distinctAtMost with no second choice.
func (a *attempt) distinctWithin(ctx context.Context, n int, budget int64) error {
	p, err := a.newProber(ctx, a.basis, a.vars, 0)
	if err != nil {
		return err
	}
	operators, err := p.exactOperators(ctx, budget)
	if err != nil {
		return err
	}
	eliminants, err := p.eliminants(ctx)
	if err != nil {
		return err
	}
	added := make([]f4.Poly, a.vars)
	err = work.For(ctx, a.Workers, a.vars, func(_, v int) error {
		m := &operators[v]
		if value, err := m.apply(ctx, eliminants[v]); err != nil {
			return err
		} else if !value.isZero() {
			return f4.ErrUnlucky
		}
		part, err := eliminants[v].SquareFree(ctx)
		if err != nil || len(part) == len(eliminants[v]) {
			return err
		}
		value, err := m.apply(ctx, part)
		if err == nil {
			added[v] = f4.Poly{Exps: p.quotient.Standard, Coeffs: value[1:]}
		}
		return err
	})
	if err != nil {
		return err
	}
	for i, coeffs := range p.basis.Program().Learned().Results {
		added = append(added, f4.Poly{Exps: p.basis.Exps(i), Coeffs: residues(coeffs)})
	}
	radical, err := f4.Learn(ctx, a.vars, added, a.basis.Field(), f4.Options{})
	if err != nil {
		return err
	}
	shape, err := ShapeOf(ctx, a.vars, radical.Leads())
	if err == nil && shape.Degree > n {
		return f4.ErrUnlucky
	}
	return err
}

// eliminants guesses the minimal polynomial of each variable.
func (p *prober) eliminants(ctx context.Context) ([]zpoly.Poly, error) {
	operators, degrees := make([]*operator, p.vars), make([]int, p.vars)
	var cost int64
	for v := range operators {
		var err error
		if operators[v], err = newOperator(ctx, p.quotient, unitForm(p.vars, v)); err != nil {
			return nil, err
		}
		cost += operators[v].cost()
	}
	take := func(ctx context.Context, _ int, im f4.Image) (values []uint32, err error) {
		for v, o := range operators {
			var u univariate
			if u, _, err = o.project(ctx, nil, im); err != nil {
				return nil, err
			}
			if im.Field == p.image.Field {
				degrees[v] = u.minimal.Degree()
			} else if u.minimal.Degree() != degrees[v] {
				return nil, nil
			}
			values = pushReversed(values, u.minimal, degrees[v])
		}
		return values, nil
	}
	values, err := take(ctx, 0, p.image)
	if err != nil {
		return nil, err
	}
	l := p.newLifter(p.quotient.Program, degrees, values, take, cost)
	if err := l.run(ctx); err != nil {
		return nil, err
	}
	eliminants := make([]zpoly.Poly, p.vars)
	for v := range eliminants {
		eliminants[v] = l.groups[v].monic(0, degrees[v])
	}
	return eliminants, nil
}

// pushReversed appends the first n coefficients of a, from the top down.
func pushReversed(values []uint32, a modp.Poly, n int) []uint32 {
	values = append(values, make([]uint32, n)...)
	part := values[len(values)-n:]
	copy(part, a)
	slices.Reverse(part)
	return values
}
