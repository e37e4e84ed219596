package hansen

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/monomial"
	"github.com/rootbox/rootbox/internal/work"
)

// Stats counts the work of Buchberger's algorithm.
type Stats struct {
	SPolynomials int // S-polynomials formed
	Reductions   int // M-reductions made
	// Dropped counts the results, constants among them, that were given up
	// because every coefficient held zero without being zero.
	Dropped int
	// Precision is the highest working precision, in bits.
	Precision uint
}

func (s *Stats) add(t Stats) {
	*s = Stats{s.SPolynomials + t.SPolynomials, s.Reductions + t.Reductions, s.Dropped + t.Dropped, max(s.Precision, t.Precision)}
}

// A Basis is the result of [Buchberger]. For every choice of coefficients in the
// input, each of its polynomials has a member in the ideal, and so vanishes at
// every solution.
type Basis struct {
	// Order lists the unknowns from the greatest to the least. Exponents keep the
	// numbering of the input; terms descend lexicographically in this order.
	Order []int
	// Polys have leading coefficients that do not hold zero, and ascend by their
	// leading monomials.
	Polys []Poly
	// Doubtful are those whose leading coefficient holds zero. They took no further
	// part; more precision may remove the doubt.
	Doubtful []Poly
	// Inconsistent reports a proof that there is no solution for any choice:
	// Polys is one constant that does not hold zero.
	Inconsistent bool
	// Finite reports a proof that there are finitely many complex solutions for
	// every choice: each unknown has a leading monomial that is a power of it.
	Finite bool
	// Exact reports that every coefficient stayed a point. Then Polys is a Gröbner
	// basis of the input, and there are infinitely many complex solutions unless
	// Finite is set.
	Exact bool
	// Stopped reports that the algorithm ended early, at [Options.MaxTerms].
	Stopped bool
	Stats   Stats
}

// Buchberger brings polys to triangular form, by Buchberger's algorithm for the
// lexicographic order in interval arithmetic without division (Jäger and Ratz,
// Algorithm II and Sections 2.3 and 2.4). It works at the precision of the
// coefficients.
func Buchberger(ctx context.Context, polys []Poly, unknowns int, opt Options) (Basis, error) {
	if unknowns < 1 {
		return Basis{}, inputErrorf("there are %d unknowns", unknowns)
	}
	input, err := each(polys, func(p Poly) (Poly, error) { return p.checked(unknowns) })
	if err != nil {
		return Basis{}, err
	}
	order, err := chooseOrder(input, unknowns, opt)
	if err != nil {
		return Basis{}, err
	}
	b, err := complete(ctx, permuteAll(input, order), unknowns, lex, opt)
	if err != nil {
		return Basis{}, err
	}
	b.Order = order
	back := inverse(order)
	for _, p := range slices.Concat(b.Polys, b.Doubtful) {
		for i := range p {
			p[i].Exponents = pick(p[i].Exponents, back)
		}
	}
	return b, nil
}

// each maps f over list, and stops at the first error.
func each[A, B any](list []A, f func(A) (B, error)) (mapped []B, err error) {
	mapped = make([]B, len(list))
	for i, a := range list {
		if mapped[i], err = f(a); err != nil {
			return nil, err
		}
	}
	return mapped, nil
}

func permuteAll(polys []Poly, order []int) []Poly {
	permuted := make([]Poly, len(polys))
	for i, p := range polys {
		permuted[i] = p.permute(order)
	}
	return permuted
}

// A task is a polynomial to reduce, or a pair of members of the basis to combine.
type task struct {
	monomial []int // the leading one, or the pair's least common multiple
	poly     Poly
	pair     [2]*Poly
}

// A completion is the state of Buchberger's algorithm. No leading monomial in
// basis divides another one there, or one in doubtful.
type completion struct {
	ctx      context.Context
	order    monomialOrder
	pivoting bool
	budget   int // the terms that may still be computed, if limited
	limited  bool
	basis    []*Poly
	doubtful []Poly
	tasks    []task
	exact    bool
	stats    Stats
}

var errBudget = errors.New("hansen: out of budget")

// complete runs the algorithm on polynomials in n variables.
func complete(ctx context.Context, polys []Poly, n int, order monomialOrder, opt Options) (Basis, error) {
	c := &completion{ctx: ctx, order: order, pivoting: !opt.NoPivoting, budget: opt.MaxTerms, limited: opt.MaxTerms > 0, exact: true}
	for _, p := range polys {
		for _, t := range p {
			c.stats.Precision = max(c.stats.Precision, t.Coeff.Prec())
		}
		c.exact = c.exact && p.isExact()
		c.enqueue(slices.SortedFunc(slices.Values(p), func(a, b Term) int { return order(b.Exponents, a.Exponents) }))
	}
	for len(c.tasks) > 0 && work.Spend(ctx, int64(len(c.tasks)+len(c.basis))*int64(20+2*n)) == nil {
		work.Report(ctx, "S-polynomials", c.stats.SPolynomials, c.stats.SPolynomials+len(c.tasks))
		t := c.next()
		if c.isChained(t) {
			continue
		}
		p, err := c.run(t)
		if errors.Is(err, errBudget) {
			c.exact = false
			break
		}
		if err != nil {
			return Basis{}, err
		}
		switch {
		case len(p) == 0:
		case p.mayVanish():
			c.stats.Dropped++
		case p[0].Coeff.ContainsZero():
			c.doubtful = append(c.doubtful, p)
		case p.mainVariable() == n:
			return Basis{Polys: []Poly{p}, Inconsistent: true, Finite: true, Exact: c.exact, Stats: c.stats}, nil
		default:
			c.insert(&p)
		}
	}
	b := Basis{Doubtful: c.doubtful, Exact: c.exact, Stopped: c.limited && c.budget < 0, Stats: c.stats}
	powers := 0
	for _, p := range c.basis {
		b.Polys = append(b.Polys, *p)
		if slices.Max(append([]int{0}, (*p)[0].Exponents[p.mainVariable()+1:]...)) == 0 {
			powers++
		}
	}
	slices.SortFunc(b.Polys, func(p, q Poly) int { return order(p[0].Exponents, q[0].Exponents) })
	b.Finite = powers == n
	return b, ctx.Err()
}

func (c *completion) enqueue(p Poly) {
	if len(p) > 0 {
		c.tasks = append(c.tasks, task{monomial: p[0].Exponents, poly: p})
	}
}

// next removes and returns the task with the least monomial, or the oldest.
func (c *completion) next() task {
	best := 0
	for i, t := range c.tasks {
		if c.pivoting && c.order(t.monomial, c.tasks[best].monomial) < 0 {
			best = i
		}
	}
	t := c.tasks[best]
	c.tasks = slices.Delete(c.tasks, best, best+1)
	return t
}

// isChained reports whether t is a pair that two others imply, by Buchberger's
// chain criterion: a third leading monomial divides its monomial, and has a
// strictly smaller least common multiple with each of the two.
func (c *completion) isChained(t task) bool {
	return t.poly == nil && slices.ContainsFunc(c.basis, func(g *Poly) bool {
		lead := (*g)[0].Exponents
		smaller := func(f *Poly) bool { return !slices.Equal(monomial.LCM(lead, (*f)[0].Exponents), t.monomial) }
		return monomial.Divides(lead, t.monomial) && smaller(t.pair[0]) && smaller(t.pair[1])
	})
}

// insert adds h to the basis. Whatever h can reduce leaves it to be reduced,
// and pairs with coprime leading monomials are left out: the paper's two criteria.
func (c *completion) insert(h *Poly) {
	lead := (*h)[0].Exponents
	reducible := func(p Poly) bool {
		if !monomial.Divides(lead, p[0].Exponents) {
			return false
		}
		c.enqueue(p)
		return true
	}
	c.doubtful = slices.DeleteFunc(c.doubtful, reducible)
	c.basis = slices.DeleteFunc(c.basis, func(g *Poly) bool {
		if !reducible(*g) {
			return false
		}
		c.tasks = slices.DeleteFunc(c.tasks, func(t task) bool { return t.pair[0] == g || t.pair[1] == g })
		return true
	})
	for _, g := range c.basis {
		other := (*g)[0].Exponents
		if coprime := slices.EqualFunc(lead, other, func(a, b int) bool { return a == 0 || b == 0 }); !coprime {
			c.tasks = append(c.tasks, task{monomial: monomial.LCM(lead, other), pair: [2]*Poly{g, h}})
		}
	}
	c.basis = append(c.basis, h)
}

// run returns the polynomial of t, with no term left that the basis can reduce.
func (c *completion) run(t task) (p Poly, err error) {
	// The first step on a polynomial alone is its S-polynomial with the reducer.
	counter := &c.stats.SPolynomials
	step := func(f Poly, k int, g Poly) {
		*counter++
		counter = &c.stats.Reductions
		if p, err = cancel(c.ctx, f, k, g, c.order); err != nil {
			return
		}
		p.shrink(c.ctx)
		c.exact = c.exact && p.isExact()
		if c.limited {
			c.budget -= len(f) + len(g)
		}
		if c.budget < 0 && c.limited {
			err = errBudget
		} else if bytes := int64(len(p)) * int64(c.stats.Precision/2+256); bytes > 1<<20 {
			err = work.Reserve(c.ctx, bytes)
		}
	}
	p = t.poly
	if p == nil {
		step(*t.pair[0], 0, *t.pair[1])
	}
	for k := 0; err == nil && k < len(p) && !p.mayVanish(); {
		if g := c.reducer(p[k].Exponents); g != nil {
			step(p, k, g)
		} else {
			k++
		}
	}
	return p, err
}

// reducer returns the shortest, or the first, member of the basis whose leading
// monomial divides m, or nil.
func (c *completion) reducer(m []int) (best Poly) {
	for _, g := range c.basis {
		if monomial.Divides((*g)[0].Exponents, m) && (best == nil || c.pivoting && len(*g) < len(best)) {
			best = *g
		}
	}
	return best
}
