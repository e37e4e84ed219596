// Package schedule is the method sas.Auto: it chooses among the others.
package schedule

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/poly/groebner"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/methods/continuation"
	"github.com/rootbox/rootbox/sas/internal/methods/elimination"
	"github.com/rootbox/rootbox/sas/internal/methods/intervalelim"
	"github.com/rootbox/rootbox/sas/internal/methods/search"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/triangular"
)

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

// Find is the method.
func Find(ctx context.Context, p methods.Problem) (methods.Findings, error) {
	t := trial{problem: p}
	a, algebraic := p.Piece.Algebraic()
	f, polynomial := p.Piece.Parametric()
	switch {
	case algebraic:
		t.algebraic(ctx, a)
	case !polynomial || bounded(p.Piece):
		t.try(ctx, searchFor(0))
	}
	if !algebraic && polynomial {
		t.inexact(ctx, f)
	}
	return t.best, t.err
}

// A trial runs methods in turn and keeps the best outcome.
type trial struct {
	problem methods.Problem
	best    methods.Findings
	err     error
	tried   bool
	done    bool // nothing better is to be had
}

// merit orders outcomes: decided, infinitely many, all solutions enclosed, less.
func merit(found methods.Findings, err error) int {
	switch {
	case err == nil && len(found.Unresolved) == 0:
		return 3
	case errors.Is(err, triangular.ErrPositiveDimensional):
		return 2
	case err == nil:
		return 1
	}
	return 0
}

func (t *trial) try(ctx context.Context, find methods.Method) {
	if t.done {
		return
	}
	found, err := find(ctx, t.problem)
	now, before := merit(found, err), merit(t.best, t.err)
	if !t.tried || now > before || now == before && len(found.Points) >= len(t.best.Points) {
		t.best, t.err, t.tried = found, err, true
	}
	interrupted := err != nil && ctx.Err() != nil && merit(t.best, t.err) < 2
	if interrupted || failure.IsFatal(err) {
		t.err = err
	}
	t.done = now == 3 || ctx.Err() != nil || failure.IsFatal(err)
}

func (t *trial) algebraic(ctx context.Context, a pieces.Algebraic) {
	p, n := t.problem, t.problem.Piece.Unknowns.Len()
	if paths := bezout(a); n > 1 && paths/(pathsPerBox*n) >= minProbe && bounded(p.Piece) {
		if paths < hopelessPaths {
			t.try(ctx, searchFor(paths/(pathsPerBox*n)))
		} else if t.try(ctx, searchFor(0)); !t.done {
			if _, err := groebner.EstimateDegree(ctx, a.Equations, groebner.Options{Budget: hopelessBudget}); err != nil {
				return
			}
		}
	}
	t.try(ctx, func(ctx context.Context, p methods.Problem) (methods.Findings, error) {
		if found, ok, err := exact.Recognize(ctx, p, a); ok {
			return found, err
		}
		if overdetermined(ctx, a) {
			return methods.Findings{}, failure.Refuse("homotopy", "is not worth trying")
		}
		return continuation.Find(ctx, p, homotopy.Quick)
	})
	t.try(ctx, exact.Find)
	// Infinitely many complex solutions may still leave few real ones, or none,
	// where the inequalities hold.
	inequality := func(c pieces.Condition) bool { return c.Relation != pieces.NotEqual }
	if merit(t.best, t.err) < 2 || slices.ContainsFunc(p.Piece.Conditions, inequality) {
		t.try(ctx, searchFor(max(rescueBoxes/n, minProbe)))
	}
}

// inexact handles polynomials whose coefficients are not all algebraic.
func (t *trial) inexact(ctx context.Context, f pieces.Parametric) {
	if len(f.Equations) >= t.problem.Piece.Unknowns.Len() {
		t.try(ctx, func(ctx context.Context, p methods.Problem) (methods.Findings, error) {
			return continuation.Find(ctx, p, homotopy.Thorough)
		})
	}
	if !bounded(t.problem.Piece) {
		t.try(ctx, searchFor(rescueBoxes))
	}
	t.try(ctx, intervalelim.Hansen)
}

// overdetermined reports whether there are more equations than unknowns and a
// Gröbner basis comes cheap. Homotopy would have to solve a square system with
// more solutions, and prove by refinement that the other equations vanish.
func overdetermined(ctx context.Context, a pieces.Algebraic) bool {
	if n := a.Ring.Len(); len(a.Equations) <= n || n <= fewUnknowns {
		return len(a.Equations) > n
	}
	_, err := groebner.EstimateDegree(ctx, a.Equations, groebner.Options{Budget: budgetPerPath * int64(bezout(a))})
	return err == nil
}

// bezout returns the product of the largest degrees, one for each unknown, or
// hopelessPaths if that is less.
func bezout(a pieces.Algebraic) int {
	var degrees []int
	for _, f := range a.Equations {
		degrees = append(degrees, f.TotalDegree())
	}
	slices.Sort(degrees)
	paths := int64(1)
	for _, d := range degrees[max(len(degrees)-a.Ring.Len(), 0):] {
		paths = min(paths*int64(d), hopelessPaths)
	}
	return int(paths)
}

var exact = elimination.Method{Name: "groebner"}

func searchFor(maxBoxes int) methods.Method {
	return func(ctx context.Context, p methods.Problem) (methods.Findings, error) {
		return search.Find(ctx, p, maxBoxes)
	}
}

// bounded reports whether inequalities plainly bound each unknown on both sides.
// It only guides the choice of a method.
func bounded(p *pieces.Piece) bool {
	below, above := make(map[string]bool), make(map[string]bool)
	for _, c := range p.Conditions {
		if c.Relation == pieces.NotEqual {
			continue
		}
		unknowns := slices.DeleteFunc(c.Poly.Vars(), func(name string) bool { return p.Unknowns.Index(name) < 0 })
		for _, name := range unknowns {
			lead, degree := c.Poly.LeadingCoeff(name), c.Poly.Degree(name)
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
	return len(below) == p.Unknowns.Len() && len(above) == p.Unknowns.Len()
}
