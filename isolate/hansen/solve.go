package hansen

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/monomial"
	"github.com/rootbox/rootbox/internal/zpoly"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/internal/terms"
)

// A Result encloses every real solution, for every choice of the coefficients:
// each is one of Roots or lies in a box of Unresolved.
type Result struct {
	// Roots are distinct. Each is exactly one solution for every choice.
	Roots []isolate.Root
	// Unresolved are disjoint boxes, possibly unbounded, that may hold any number
	// of solutions.
	Unresolved []interval.BigBox
	// Infinite reports a proof that there are infinitely many complex solutions.
	// It is only ever found for rational coefficients.
	Infinite bool
	// Stats adds up all runs of Buchberger's algorithm.
	Stats Stats
}

// Solve encloses all real solutions of eqs, of which there may be any number. It
// is Algorithm IV of Jäger and Ratz, followed by a proof for each box.
//
// The first variables of each polynomial are the unknowns. Any after those are
// parameters, whose values are the coordinates of params; it may be nil if there
// are none. A parameter can be a constant that params encloses ever more
// narrowly, or an interval coefficient, for which Enclose returns the interval
// with an *isolate.PrecisionError.
//
// While boxes stay unresolved, Solve raises the precision. At the limit it
// returns them, and no error. That is to be expected where, with parameters, a
// solution is multiple or satisfies more equations than there are unknowns.
func Solve(ctx context.Context, eqs []isolate.Polynomial, unknowns int, params isolate.Root, opt Options) (Result, error) {
	sys, err := newSystem(ctx, eqs, unknowns, params)
	if err != nil {
		return Result{}, err
	}
	opt.Accuracy = 0
	s := &solver{system: sys, opt: opt}
	polys, err := s.enclose(ctx, nil, firstPrec, nil)
	if err != nil {
		return Result{}, err
	}
	if s.order, err = chooseOrder(polys, unknowns, opt); err != nil {
		return Result{}, err
	}
	limit := opt.precLimit()
	for prec := min(firstPrec, limit); ; prec = min(4*prec, limit) {
		if err := s.attempt(ctx, prec); err != nil {
			return Result{}, err
		}
		if s.m == 0 && opt.MaxPrecision == 0 && !s.basis.Exact && !s.basis.Stopped {
			limit = max(limit, min(4*prec, exactPrecLimit))
		}
		if s.done() || prec == limit || s.wide && prec >= widePrecLimit {
			s.best.Stats = s.stats
			s.best.Stats.Precision = prec
			return *s.best, nil
		}
	}
}

// A solver holds what one precision passes on to the next. Its polynomials have
// their unknowns in the order of elimination.
type solver struct {
	*system
	opt      Options
	order    []int
	basis    Basis  // for the lexicographic order
	symbolic []Poly // consequences of the equations, with the parameters as variables
	stats    Stats
	best     *Result

	prec uint
	box  interval.BigBox // the parameters at prec
	wide bool            // whether they fall short of it
	eqs  []Poly          // the equations at prec, in the caller's order of unknowns
}

func (s *solver) done() bool {
	return s.best != nil && (len(s.best.Unresolved) == 0 || s.best.Infinite)
}

// isNarrow reports whether the unresolved boxes are so narrow that no other
// triangular form would help, as at a multiple solution.
func (s *solver) isNarrow() bool {
	return !slices.ContainsFunc(s.best.Unresolved, func(b interval.BigBox) bool { return enclosure.Accuracy(b...) < 20 })
}

// attempt runs the method at one precision. The paper's route comes first. The
// two others only supply more consequences of the equations, where interval
// arithmetic has kept it from a triangular form.
func (s *solver) attempt(ctx context.Context, prec uint) (err error) {
	if s.box, s.wide, err = s.parameters(ctx, prec); err != nil {
		return err
	}
	s.prec = prec
	if s.eqs, err = s.enclose(ctx, s.box, prec, nil); err != nil {
		return err
	}
	known, err := s.enclose(ctx, s.box, prec, s.order)
	if err != nil {
		return err
	}
	input := slices.Clone(known)
	if !s.basis.Exact && !s.basis.Stopped {
		if err := s.triangulate(ctx, input); err != nil {
			return err
		}
	}
	known = slices.Concat(s.basis.Polys, s.basis.Doubtful, known)
	if err := s.conclude(ctx, known, wholeSpace(s.n)); err != nil || s.done() || s.basis.Exact || s.isNarrow() {
		return err
	}
	if s.m > 0 && prec > firstPrec {
		if err := s.eliminateSymbolically(ctx); err != nil {
			return err
		}
		for _, p := range s.symbolic {
			known = append(known, p.substitute(s.box))
		}
		if err := s.conclude(ctx, known, wholeSpace(s.n)); err != nil || s.done() {
			return err
		}
	}
	graded, err := s.complete(ctx, input, s.n, monomial.Grevlex[int], 10*defaultTerms)
	if err != nil || !graded.Finite {
		return err
	}
	shape, domain, err := changeOrder(ctx, graded.Polys, s.n)
	if err != nil || domain == nil {
		return err
	}
	for _, p := range known {
		shape = append(shape, p.extend(len(domain)))
	}
	return s.conclude(ctx, shape, domain)
}

// conclude encloses the zeros in domain of polys, which vanish at every solution,
// and decides the boxes. Variables after the unknowns are auxiliary. It keeps the
// result if that is the best so far.
func (s *solver) conclude(ctx context.Context, polys []Poly, domain interval.BigBox) error {
	polys = slices.Clone(polys)
	for i, p := range polys {
		polys[i] = p.withPrec(s.prec)
	}
	boxes, err := substituteBack(ctx, polys, domain.Big(s.prec), true, s.opt)
	if err != nil {
		return err
	}
	back := inverse(s.order)
	for i, b := range boxes {
		boxes[i] = pick(b, back)
	}
	v := verifier{eqs: s.eqs, candidates: merge(ctx, boxes), prec: s.prec, wide: s.wide, opt: s.opt}
	if err := s.keep(v.run(ctx, s.system.eqs, s.params)); err != nil {
		return err
	}
	s.best.Infinite = s.basis.Exact && !s.basis.Finite
	if s.done() || !s.basis.Exact || len(s.basis.Polys) != s.n {
		return nil
	}
	// An exact basis has the solutions of the input and no others. It may be
	// square, or regular at a solution, where the input is not.
	var basis []terms.Poly
	for _, p := range permuteAll(s.basis.Polys, back) {
		r, ok := p.rational()
		if !ok {
			return nil
		}
		basis = append(basis, r)
	}
	return s.keep(v.run(ctx, basis, nil))
}

// keep makes r the best result, unless that is better: it leaves nothing
// unresolved, or nothing unbounded, or has more roots.
func (s *solver) keep(r Result, err error) error {
	if err == nil && (s.best == nil || cmp.Or(cmp.Compare(doubtOf(*s.best), doubtOf(r)), len(r.Roots)-len(s.best.Roots)) >= 0) {
		s.best = &r
	}
	return err
}

// A doubt says how much a result leaves unresolved.
type doubt int

const (
	noDoubt doubt = iota
	boundedDoubt
	unboundedDoubt
)

func doubtOf(r Result) doubt {
	switch {
	case len(r.Unresolved) == 0:
		return noDoubt
	case slices.ContainsFunc(r.Unresolved, func(b interval.BigBox) bool { return !b.IsBounded() }):
		return unboundedDoubt
	}
	return boundedDoubt
}

// defaultTerms keeps a run of Buchberger's algorithm to some tenths of a second.
const defaultTerms = 200_000

// complete runs Buchberger's algorithm with a budget, and counts its work.
func (s *solver) complete(ctx context.Context, polys []Poly, n int, order monomialOrder, budget int) (Basis, error) {
	opt := s.opt
	opt.MaxTerms = cmp.Or(opt.MaxTerms, budget)
	b, err := complete(ctx, polys, n, order, opt)
	s.stats.add(b.Stats)
	return b, err
}

// triangulate sets s.basis. While that is exact, it also replaces polynomials in
// one unknown by their square-free parts, which keeps the solutions and spares
// Hansen's method their multiplicities.
func (s *solver) triangulate(ctx context.Context, polys []Poly) error {
	for again := true; again; {
		b, err := s.complete(ctx, polys, s.n, lex, defaultTerms)
		if err != nil {
			return err
		}
		s.basis, polys, again = b, slices.Clone(b.Polys), false
		if !b.Exact || b.Inconsistent {
			break
		}
		for i, p := range polys {
			if polys[i], err = p.squareFree(ctx); err != nil {
				return err
			}
			again = again || !slices.Equal(polys[i][0].Exponents, p[0].Exponents)
		}
	}
	return nil
}

// squareFree returns the square-free part of the exact polynomial p if that has
// one variable and is not too large, and otherwise p.
func (p Poly) squareFree(ctx context.Context) (Poly, error) {
	k := p.mainVariable()
	degree := p[0].Exponents[k]
	for _, t := range p {
		for i, e := range t.Exponents {
			if i != k && e > 0 || degree < 2 || degree > maxDenseDegree {
				return p, nil
			}
		}
	}
	exact, ok := p.rational()
	if !ok {
		return p, nil
	}
	if err := exact.ClearDenominators(ctx); err != nil {
		return nil, err
	}
	dense := make(zpoly.Poly, degree+1)
	for i := range dense {
		dense[i] = new(big.Int)
	}
	for _, t := range exact {
		dense[int(t.Degree())] = t.Coeff.Num()
	}
	part, err := dense.SquareFree(ctx)
	if err != nil || len(part) == len(dense) {
		return p, err
	}
	q := make(Poly, len(part))
	for i, c := range part {
		q[i] = Term{interval.BigFromInt(c, p[0].Coeff.Prec()), make([]int, len(p[0].Exponents))}
		q[i].Exponents[k] = i
	}
	return q.collect(), nil
}

// eliminateSymbolically sets s.symbolic, once. Interval arithmetic forgets that
// two coefficients stand for the same number, and so misses cancellations. With
// the parameters as the least variables they are exact. That can cost far more,
// but whatever it reaches within its budget is in the ideal.
func (s *solver) eliminateSymbolically(ctx context.Context) error {
	if s.symbolic != nil {
		return nil
	}
	order := append(slices.Clone(s.order), identity(s.n + s.m)[s.n:]...)
	polys, err := s.enclose(ctx, nil, defaultPrecLimit, order)
	if err != nil {
		return err
	}
	b, err := s.complete(ctx, polys, s.n+s.m, lex, defaultTerms)
	s.symbolic = append([]Poly{}, b.Polys...)
	return err
}
