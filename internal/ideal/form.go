package ideal

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
)

// A plan says how to get the points modulo each prime.
type plan struct {
	form     []int64    // separates the points
	basis    *f4.Basis  // of the ideal, perhaps with the form as a further variable
	operator *operator  // multiplies by the form
	first    univariate // the points modulo the first prime
}

// isCyclic reports whether the powers of the form span the quotient.
func (p *plan) isCyclic() bool { return p.first.minimal.Degree() == p.operator.size }

// isRadical reports whether the points are as many as the quotient's dimension.
func (p *plan) isRadical() bool { return p.first.w.Degree() == p.operator.size }

// A prober tries linear forms modulo the first prime.
type prober struct {
	*attempt
	basis    *f4.Basis
	quotient *f4.Quotient
	image    f4.Image
}

// newProber prepares for forms in the variables from one on.
func (a *attempt) newProber(ctx context.Context, basis *f4.Basis, vars, from int) (*prober, error) {
	wanted := make([]bool, vars)
	for v := from; v < vars; v++ {
		wanted[v] = true
	}
	q, err := basis.Quotient(ctx, a.shape.Degree, wanted)
	if err != nil {
		return nil, err
	}
	return &prober{a, basis, q, q.Program.Learned()}, nil
}

// try returns the plan of a form. It has no coordinates unless the minimal
// polynomial and its square-free part have at least the given degrees.
func (p *prober) try(ctx context.Context, form []int64, degree, distinct int) (*plan, error) {
	o, err := newOperator(ctx, p.quotient, form)
	if err != nil {
		return nil, err
	}
	u, sequences, err := o.project(ctx, nil, p.image)
	if err == nil && u.minimal.Degree() >= degree && u.w.Degree() >= distinct {
		_, err = o.coordinates(ctx, &u, sequences, p.image, p.vars)
	}
	return &plan{form: form[:p.vars], basis: p.basis, operator: o, first: u}, err
}

// random returns the attempt's source of linear forms.
func (a *attempt) random() *rand.Rand {
	return rand.New(rand.NewPCG(a.hash[0], a.hash[1]+uint64(a.number)))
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
func (p *prober) generic(ctx context.Context, r *rand.Rand) (univariate, error) {
	never := p.shape.Degree + 1
	plan, err := p.try(ctx, randomForm(r, p.vars, 1<<40), never, never)
	if err != nil {
		return univariate{}, err
	}
	return plan.first, nil
}

// lastFree returns the last variable that is not constant on the quotient, or the
// very last if all are. It is the smallest standard monomial after 1.
func (a *attempt) lastFree() int {
	leads := a.basis.Leads()
	for v := a.vars - 1; v >= 0; v-- {
		if !slices.ContainsFunc(leads, func(m []uint32) bool { return m[v] == 1 && f4.Degree(m) == 1 }) {
			return v
		}
	}
	return a.vars - 1
}

// plan finds a form with small coefficients that does as well as a generic one.
// The last variable is the cheapest, and usually serves.
func (a *attempt) plan(ctx context.Context) (*plan, error) {
	last, size := a.lastFree(), a.shape.Degree
	p, err := a.newProber(ctx, a.basis, a.vars, last)
	if err != nil {
		return nil, err
	}
	cheapest, err := p.try(ctx, unitForm(a.vars, last), size, 0)
	if err != nil || cheapest.first.v != nil {
		return cheapest, err
	}
	if p, err = a.newProber(ctx, a.basis, a.vars, 0); err != nil {
		return nil, err
	}
	r := a.random()
	goal, err := p.generic(ctx, r)
	if err != nil {
		return nil, err
	}
	for i := -a.vars; i < 80; i++ {
		var form []int64
		if i < 0 {
			form = unitForm(a.vars, -1-i)
		} else {
			form = randomForm(r, a.vars, int64(2+i%2)<<(i/2))
		}
		found, err := p.try(ctx, form, goal.minimal.Degree(), goal.w.Degree())
		if err != nil {
			return nil, err
		}
		ok := found.first.v != nil
		if ok && !found.isCyclic() {
			if ok, err = a.satisfies(ctx, p.image.Field, found.first); err != nil {
				return nil, err
			}
		}
		if ok {
			return a.adjoin(ctx, found)
		}
	}
	return nil, f4.ErrUnlucky
}

// adjoin returns the cheaper of a plan and that in which its form is a new last
// variable. The basis is then another, but few rows of the operator are dense.
func (a *attempt) adjoin(ctx context.Context, old *plan) (*plan, error) {
	cost := func(p *plan) int64 { return p.operator.cost() + p.operator.Program.Cost()/f4.Lanes }
	if cost(old) < parallelCost {
		return old, nil
	}
	var polys []f4.Poly
	for _, p := range a.polys {
		polys = append(polys, pad(p, 0, 1))
	}
	var definition f4.Poly
	for v, c := range append(slices.Clone(old.form), -1) {
		if c != 0 {
			definition.Exps = append(definition.Exps, make([]uint32, a.vars+1)...)
			definition.Coeffs = append(definition.Coeffs, big.NewInt(c))
			definition.Term(len(definition.Coeffs) - 1)[v] = 1
		}
	}
	basis, err := f4.Learn(ctx, a.vars+1, append(polys, definition), a.basis.Field(), f4.Options{Budget: 30 * cost(old)})
	if err != nil {
		return old, withinBudget(err)
	}
	p, err := a.newProber(ctx, basis, a.vars+1, a.vars)
	if err != nil {
		return nil, err
	}
	found, err := p.try(ctx, unitForm(a.vars+1, a.vars), old.first.minimal.Degree(), old.first.w.Degree())
	if err != nil || found.first.v == nil || cost(found) >= cost(old) {
		return old, err
	}
	found.form = old.form
	return found, nil
}

// values lists what is lifted: w from the top down and without its leading 1,
// since the first numbers are the smallest; then each v[i] but that of a
// variable which is the form; then, if it says more than w, the characteristic
// polynomial.
func (p *plan) values(u univariate) []uint32 {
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
