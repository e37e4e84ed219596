package ideal

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
)

// A plan says how to get the points modulo each prime.
type plan struct {
	*guess
	form     []int64    // separates the points
	operator *operator  // multiplies by the form
	first    univariate // the points modulo the first prime
}

// isCyclic reports whether the powers of the form span the quotient.
func (p *plan) isCyclic() bool { return p.first.minimal.Degree() == p.operator.size }

// isRadical reports whether the points are as many as the quotient's dimension.
func (p *plan) isRadical() bool { return p.first.w.Degree() == p.operator.size }

// A quotient is the polynomials modulo the ideal and the first prime. It tries
// linear forms there.
type quotient struct {
	*guess
	layout *f4.Quotient
	image  f4.Image
}

// newQuotient prepares for forms in the variables of a basis from one on.
func newQuotient(ctx context.Context, g *guess, basis *f4.Basis, vars, from int) (*quotient, error) {
	wanted := make([]bool, vars)
	for v := from; v < vars; v++ {
		wanted[v] = true
	}
	layout, err := basis.Quotient(ctx, g.shape.Degree, wanted)
	if err != nil {
		return nil, err
	}
	return &quotient{g, layout, layout.Program.Learned()}, nil
}

// try returns the plan of a form. It has no coordinates unless the minimal
// polynomial and its square-free part have at least the given degrees.
func (q *quotient) try(ctx context.Context, form []int64, degree, distinct int) (*plan, error) {
	o, err := newOperator(ctx, q.layout, form)
	if err != nil {
		return nil, err
	}
	u, sequences, err := o.project(ctx, nil, q.image)
	if err == nil && u.minimal.Degree() >= degree && u.w.Degree() >= distinct {
		_, err = o.coordinates(ctx, &u, sequences, q.image, q.vars)
	}
	return &plan{form: form[:q.vars], guess: q.guess, operator: o, first: u}, err
}

// random returns a source of linear forms.
func (g *guess) random() *rand.Rand {
	return rand.New(rand.NewPCG(g.hash[0], g.hash[1]+uint64(g.number)))
}

func randomForm(r *rand.Rand, vars int, limit int64) []int64 {
	form := make([]int64, vars)
	for v := range form {
		form[v] = r.Int64N(2*limit+1) - limit
	}
	return form
}

// generic returns the minimal polynomial of a form that is random modulo the
// first prime. It separates D points but for a chance of D²/2p.
func (q *quotient) generic(ctx context.Context, r *rand.Rand) (univariate, error) {
	never := q.shape.Degree + 1
	plan, err := q.try(ctx, randomForm(r, q.vars, 1<<40), never, never)
	if err != nil {
		return univariate{}, err
	}
	return plan.first, nil
}

// planLastVariable tries the last variable that is not constant on the quotient, or
// the very last if all are. It is the smallest standard monomial after 1, and so has
// the sparsest operator. The degree is as in try.
func planLastVariable(ctx context.Context, g *guess, degree int) (*plan, error) {
	leads, last := g.basis.Leads(), g.vars-1
	for v := range g.vars {
		if !slices.ContainsFunc(leads, func(m []uint32) bool { return m[v] == 1 && f4.Degree(m) == 1 }) {
			last = v
		}
	}
	q, err := newQuotient(ctx, g, g.basis, g.vars, last)
	if err != nil {
		return nil, err
	}
	return q.try(ctx, unitForm(g.vars, last), degree, 0)
}

// newPlan finds a form with small coefficients that does as well as a generic one:
// the last variable, which usually serves, another variable, or a random form from
// a range that grows to 2^40.
func newPlan(ctx context.Context, g *guess) (*plan, error) {
	cheapest, err := planLastVariable(ctx, g, g.shape.Degree)
	if err != nil || cheapest.first.v != nil {
		return cheapest, err
	}
	q, err := newQuotient(ctx, g, g.basis, g.vars, 0)
	if err != nil {
		return nil, err
	}
	r := q.random()
	goal, err := q.generic(ctx, r)
	if err != nil {
		return nil, err
	}
	for i := -g.vars; i < 80; i++ {
		var form []int64
		if i < 0 {
			form = unitForm(g.vars, -1-i)
		} else {
			form = randomForm(r, g.vars, int64(2+i%2)<<(i/2))
		}
		found, err := q.try(ctx, form, goal.minimal.Degree(), goal.w.Degree())
		if err != nil {
			return nil, err
		}
		ok := found.first.v != nil
		if ok && !found.isCyclic() {
			if ok, err = g.vanishesAt(ctx, q.image.Field, found.first); err != nil {
				return nil, err
			}
		}
		if ok {
			return found.adjoin(ctx)
		}
	}
	return nil, f4.ErrUnlucky
}

// cost returns the work of the plan for one prime.
func (p *plan) cost() int64 { return p.operator.cost() + p.operator.Program.Cost()/f4.Lanes }

// adjoin returns the cheaper of p and the plan in which its form is a new last
// variable. The basis is then another, but few rows of the operator are dense.
func (p *plan) adjoin(ctx context.Context) (*plan, error) {
	if p.cost() < parallelCost {
		return p, nil
	}
	var polys []f4.Poly
	for _, f := range p.polys {
		polys = append(polys, pad(f, 0, 1))
	}
	polys = append(polys, linear(append(slices.Clone(p.form), -1)))
	basis, err := f4.Learn(ctx, p.vars+1, polys, p.field, f4.Options{Budget: 30 * p.cost()})
	if err != nil {
		return p, withinBudget(err)
	}
	q, err := newQuotient(ctx, p.guess, basis, p.vars+1, p.vars)
	if err != nil {
		return nil, err
	}
	found, err := q.try(ctx, unitForm(p.vars+1, p.vars), p.first.minimal.Degree(), p.first.w.Degree())
	if err != nil || found.first.v == nil || found.cost() >= p.cost() {
		return p, err
	}
	found.form = p.form
	return found, nil
}
