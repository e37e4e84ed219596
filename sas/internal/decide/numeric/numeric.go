// Package numeric makes exact witnesses of the points that package descent proposes.
//
// It rounds to simple fractions those coordinates that can move, and gets the others
// from an exact solver, or as a zero of as many equations by Krawczyk's test.
package numeric

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/decide/descent"
	"github.com/rootbox/rootbox/sas/internal/decide/normal"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// A Problem is a formula as goals. Their coordinates are the unknowns, and then one
// for each Boolean variable, which is true where that is positive.
type Problem struct {
	Goals normal.Form[descent.Goal]
	// Polys has for each goal that is an equation a polynomial with the same zeros.
	Polys []poly.Poly
	// Table has the unknowns, and the symbols of those polynomials.
	Table *pieces.Symbols
	Bools int
	// Accepts reports, exactly, whether a candidate is a solution.
	Accepts func(ctx context.Context, w *witness.Witness) (bool, error)

	// Complete, if set, seeks a solution that has the given values, of which some
	// are nil. Nonlinear tells the unknowns that it is best to give values to.
	Complete  func(ctx context.Context, values []*big.Rat) (*witness.Witness, error)
	Nonlinear []bool
	// Generic asks only for slices, rounded no more than keeps them off boundaries.
	Generic bool
}

// A Finder seeks witnesses for one problem. It is for one goroutine.
type Finder struct {
	problem Problem
	search  *descent.Search
	// allowance is the work that one exact step may take. It grows with each point
	// that could not be made exact.
	allowance int64
}

// New returns a finder.
func New(p Problem) *Finder {
	const leastAllowance, perGoal = 1 << 24, 1 << 18
	search := descent.New(p.Goals, p.Table.Unknowns.Len()+p.Bools)
	return &Finder{problem: p, search: search, allowance: leastAllowance + perGoal*int64(len(p.Goals.Leaves))}
}

// Find tries random starts until it has a witness or ctx ends.
func (f *Finder) Find(ctx context.Context) (*witness.Witness, error) {
	for {
		f.search.Restart()
		if w, err := f.attempt(ctx); w != nil || err != nil {
			return w, err
		}
	}
}

// FindByMagnitudes is Find with starts that are sought among orders of magnitude. The
// goals must be polynomials.
func (f *Finder) FindByMagnitudes(ctx context.Context) (*witness.Witness, error) {
	starts := descent.NewMagnitudes(f.search)
	for {
		found, err := starts.Next(ctx)
		if err != nil {
			return nil, err
		}
		if !found {
			continue
		}
		if w, err := f.attempt(ctx); w != nil || err != nil {
			return w, err
		}
	}
}

// From tries one start, with a value for each unknown. It returns nil if that fails.
func (f *Finder) From(ctx context.Context, x []float64) (*witness.Witness, error) {
	f.search.StartAt(x)
	return f.attempt(ctx)
}

// A step tries to make the search's point exact. It returns nil if it cannot.
type step func(ctx context.Context) (*witness.Witness, error)

// fewUnknowns is how many make rounding them one by one cheaper than a slice. It takes
// a descent for each, which for 13 points on a sphere in four dimensions is ten times
// the work of finding them.
const fewUnknowns = 12

// attempt descends from the present start, and makes the point exact if it can.
func (f *Finder) attempt(ctx context.Context) (*witness.Witness, error) {
	if arrived, err := f.search.Descend(ctx); !arrived {
		return nil, err
	}
	f.allowance += f.allowance / 8
	slice := func(ctx context.Context) (*witness.Witness, error) { return f.try(ctx, f.slice) }
	ways := []step{f.round, slice}
	switch unknowns := f.problem.Table.Unknowns.Len(); {
	case f.problem.Generic:
		ways = []step{slice}
	case unknowns > fewUnknowns && (!slices.Contains(f.problem.Nonlinear, false) || f.search.Equations() == unknowns):
		ways = []step{slice, f.round}
	}
	start := slices.Clone(f.search.X)
	for _, way := range ways {
		if arrived, err := f.search.Return(ctx, start); !arrived {
			return nil, err
		}
		if w, err := way(ctx); w != nil || err != nil {
			return w, err
		}
	}
	return nil, nil
}

// round rounds the unknowns that make the formula nonlinear, and then the others.
// After each group it solves for those that are left.
func (f *Finder) round(ctx context.Context) (*witness.Witness, error) {
	values := make([]*big.Rat, f.problem.Table.Unknowns.Len())
	var nonlinear, linear []int
	for j := range values {
		if f.problem.Nonlinear == nil || f.problem.Nonlinear[j] {
			nonlinear = append(nonlinear, j)
		} else {
			linear = append(linear, j)
		}
	}
	for i, group := range [][]int{nonlinear, linear} {
		if i > 0 && len(group) == 0 {
			break
		}
		if err := f.search.Round(ctx, group, values); err != nil {
			return nil, err
		}
		w, err := f.try(ctx, func(ctx context.Context) (*witness.Witness, error) { return f.complete(ctx, values) })
		if w != nil || err != nil {
			return w, err
		}
	}
	return nil, nil
}

// try takes a step within the allowance, and returns its result if that is accepted.
func (f *Finder) try(ctx context.Context, take step) (*witness.Witness, error) {
	limited, stop := work.WithBudget(ctx, f.allowance)
	defer stop()
	w, err := take(limited)
	if failure.IsFatal(err) {
		return nil, err
	}
	return w, ctx.Err()
}

// accepted returns the candidate at a point if it is a solution, and otherwise nil.
func (f *Finder) accepted(ctx context.Context, point witness.Point) (*witness.Witness, error) {
	w := &witness.Witness{Point: point}
	for _, x := range f.search.X[f.problem.Table.Unknowns.Len():] {
		w.Bools = append(w.Bools, x > 0)
	}
	if holds, err := f.problem.Accepts(ctx, w); !holds || err != nil {
		return nil, err
	}
	return w, nil
}

// complete keeps the rounded coordinates, and solves for the others.
func (f *Finder) complete(ctx context.Context, values []*big.Rat) (*witness.Witness, error) {
	switch {
	case !slices.Contains(values, nil):
		return f.accepted(ctx, algebraic.Rational(f.problem.Table.Unknowns.Vars(), values))
	case f.problem.Complete != nil:
		return f.problem.Complete(ctx, values)
	}
	equations, _ := f.search.Pivots(ctx)
	return f.certify(ctx, equations, values)
}

// slice chooses coordinates that the equations can be solved for, and rounds the
// others ever less coarsely.
func (f *Finder) slice(ctx context.Context) (*witness.Witness, error) {
	equations, solved := f.search.Pivots(ctx)
	start := slices.Clone(f.search.X)
	for _, bits := range []int{8, 20, 44} {
		values := make([]*big.Rat, f.problem.Table.Unknowns.Len())
		for j := range values {
			var err error
			if !slices.Contains(solved, j) {
				values[j], err = descent.Simplest(ctx, start[j], math.Ldexp(math.Abs(start[j]), -bits))
			}
			if err != nil {
				return nil, err
			}
		}
		copy(f.search.X, start)
		arrived, err := f.search.Move(ctx, values)
		if err != nil {
			return nil, err
		}
		if !arrived {
			continue
		}
		var w *witness.Witness
		if len(solved) <= 1 && f.problem.Complete != nil { // which is cheap in one unknown
			w, err = f.complete(ctx, values)
		} else {
			w, err = f.certify(ctx, equations, values)
		}
		if w != nil || failure.IsFatal(err) || len(solved) == len(values) {
			return w, err
		}
	}
	return nil, nil
}

var errNotSquare = errors.New("the equations are not as many as the coordinates without a value")

// certify proves that some equations have a zero with the given values.
func (f *Finder) certify(ctx context.Context, equations []int, values []*big.Rat) (*witness.Witness, error) {
	polys := make([]poly.Poly, len(equations))
	for k, i := range equations {
		polys[k] = f.problem.Polys[i]
	}
	if len(equations)+len(slices.DeleteFunc(slices.Clone(values), func(r *big.Rat) bool { return r == nil })) != len(values) {
		return nil, errNotSquare
	}
	n := int64(len(values))
	if err := work.Spend(ctx, 100_000+min(10*n*n*n, f.allowance/2)); err != nil {
		return nil, err
	}
	point, err := witness.Slice(ctx, f.problem.Table, polys, values, f.search.X)
	if err != nil {
		return nil, err
	}
	return f.accepted(ctx, point)
}
