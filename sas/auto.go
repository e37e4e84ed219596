package sas

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/poly/groebner"
)

// Auto tries the methods that suit a problem, the cheapest first, until one
// decides it. Its choices rest on counts and never on a clock, so they repeat.
//
//   - Many complex solutions in a bounded box: [Subdivision], for a small share
//     of what the next method would cost.
//   - Triangular equations: [Elimination], which keeps them as they are.
//   - Other polynomial equations: [Homotopy], which gives up at the first sign
//     of a multiple solution, and then [Elimination].
//   - Transcendental or interval coefficients: [Homotopy], [Subdivision] and [Hansen].
//   - Transcendental functions of the unknowns: [Subdivision].
type Auto struct{}

const (
	// A path costs about as much as 1/n of a box in n unknowns, or less. A box for
	// every pathsPerBox*n paths keeps a failed probe to a fraction of the work.
	pathsPerBox = 16
	// minProbe is the number of boxes below which a probe is not worth its start.
	minProbe = 16
	// hopelessPaths is the Bézout number from which subdivision gets no limit.
	hopelessPaths = 1 << 26
	// hopelessBudget is the work, about a second's, that a Gröbner basis modulo
	// one prime may then take to show that elimination has a chance after all.
	hopelessBudget = 1 << 30
	// budgetPerPath is about the work of a path, in the units of a Gröbner basis.
	budgetPerPath = 1 << 16
	// fewUnknowns is how many leave a Gröbner basis cheap enough to need no probe.
	fewUnknowns = 2
	// rescueBoxes limits a search that follows an answer of "infinitely many", or
	// that has no bounds to start from.
	rescueBoxes = 1 << 9
)

// Find implements [Method].
func (Auto) Find(ctx context.Context, p *Problem) (Findings, error) {
	t := trial{problem: p}
	a, algebraic := p.algebra()
	f, polynomial := p.family()
	switch {
	case algebraic:
		t.algebraic(ctx, a)
	case !polynomial || p.bounded():
		t.try(ctx, Subdivision{}.Find)
	}
	if !algebraic && polynomial {
		t.inexact(ctx, f)
	}
	return t.best, t.err
}

// A trial runs methods in turn and keeps the best outcome.
type trial struct {
	problem *Problem
	best    Findings
	err     error
	tried   bool
	done    bool // nothing better is to be had
}

// merit orders outcomes: decided, infinitely many, all solutions enclosed, less.
func merit(found Findings, err error) int {
	switch {
	case err == nil && len(found.Unresolved) == 0:
		return 3
	case errors.Is(err, ErrPositiveDimensional):
		return 2
	case err == nil:
		return 1
	}
	return 0
}

func (t *trial) try(ctx context.Context, find func(context.Context, *Problem) (Findings, error)) {
	if t.done {
		return
	}
	found, err := find(ctx, t.problem)
	now, before := merit(found, err), merit(t.best, t.err)
	if !t.tried || now > before || now == before && len(found.Points) >= len(t.best.Points) {
		t.best, t.err, t.tried = found, err, true
	}
	interrupted := err != nil && ctx.Err() != nil && merit(t.best, t.err) < 2
	if interrupted || isFatal(err) {
		t.err = err
	}
	t.done = now == 3 || ctx.Err() != nil || isFatal(err)
}

func (t *trial) algebraic(ctx context.Context, a algebra) {
	p, n := t.problem, t.problem.unknowns.Len()
	if paths := a.paths(); n > 1 && paths/(pathsPerBox*n) >= minProbe && p.bounded() {
		if paths < hopelessPaths {
			t.try(ctx, Subdivision{MaxBoxes: paths / (pathsPerBox * n)}.Find)
		} else if t.try(ctx, Subdivision{}.Find); !t.done {
			if _, err := groebner.EstimateDegree(ctx, a.equations, groebner.Options{Budget: hopelessBudget}); err != nil {
				return
			}
		}
	}
	t.try(ctx, func(ctx context.Context, p *Problem) (Findings, error) {
		if found, ok, err := (Elimination{}).recognize(ctx, p, a); ok {
			return found, err
		}
		if a.overdetermined(ctx) {
			return Findings{}, homotopyError("is not worth trying")
		}
		return track(ctx, p, homotopy.Quick)
	})
	t.try(ctx, Elimination{}.Find)
	// Infinitely many complex solutions may still leave few real ones, or none,
	// where the inequalities hold.
	inequality := func(c condition) bool { return c.relation != NotEqual }
	if merit(t.best, t.err) < 2 || slices.ContainsFunc(p.conditions, inequality) {
		t.try(ctx, Subdivision{MaxBoxes: max(rescueBoxes/n, minProbe)}.Find)
	}
}

// inexact handles polynomials whose coefficients are not all algebraic.
func (t *trial) inexact(ctx context.Context, f family) {
	if len(f.equations) >= t.problem.unknowns.Len() {
		t.try(ctx, Homotopy{}.Find)
	}
	if !t.problem.bounded() {
		t.try(ctx, Subdivision{MaxBoxes: rescueBoxes}.Find)
	}
	t.try(ctx, Hansen{}.Find)
}

// overdetermined reports whether there are more equations than unknowns and a
// Gröbner basis comes cheap. Homotopy would have to solve a square system with
// more solutions, and prove by refinement that the other equations vanish.
func (a algebra) overdetermined(ctx context.Context) bool {
	if n := a.ring.Len(); len(a.equations) <= n || n <= fewUnknowns {
		return len(a.equations) > n
	}
	_, err := groebner.EstimateDegree(ctx, a.equations, groebner.Options{Budget: budgetPerPath * int64(a.paths())})
	return err == nil
}

// paths returns the product of the largest degrees, one for each unknown, or
// hopelessPaths if that is less.
func (a algebra) paths() int {
	var degrees []int
	for _, f := range a.equations {
		degrees = append(degrees, f.TotalDegree())
	}
	slices.Sort(degrees)
	paths := int64(1)
	for _, d := range degrees[max(len(degrees)-a.ring.Len(), 0):] {
		paths = min(paths*int64(d), hopelessPaths)
	}
	return int(paths)
}

// bounded reports whether inequalities plainly bound each unknown on both sides.
// It only guides the choice of a method.
func (p *piece) bounded() bool {
	below, above := make(map[string]bool), make(map[string]bool)
	for _, c := range p.conditions {
		if c.relation == NotEqual {
			continue
		}
		unknowns := slices.DeleteFunc(c.p.Vars(), func(name string) bool { return p.unknowns.Index(name) < 0 })
		for _, name := range unknowns {
			lead, degree := c.p.LeadingCoeff(name), c.p.Degree(name)
			negative := lead.IsConstant() && lead.Constant().Sign() < 0
			switch {
			case degree%2 == 0 && negative: // as in a ball
				below[name], above[name] = true, true
			case degree%2 == 0 || len(unknowns) > 1:
			case negative:
				above[name] = true
			default:
				below[name] = true
			}
		}
	}
	return len(below) == p.unknowns.Len() && len(above) == p.unknowns.Len()
}
