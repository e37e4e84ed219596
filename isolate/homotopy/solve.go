package homotopy

import (
	"cmp"
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/proof"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/track"
)

// A Result holds what [Solve] has proved.
type Result struct {
	// Real has the real solutions, whose boxes are pairwise disjoint. They are
	// in the lexicographic order of the centers of their first boxes.
	Real []isolate.Root
	// Solutions is the number of distinct regular complex solutions that are
	// certified, the real ones among them.
	Solutions int
	// Bound is the lowest root bound that was computed. It is that of the
	// system after equations of one degree have been combined, where that
	// cancels all the highest terms of one of them.
	Bound Bound
	// Complete means that the system is proved to have no other complex
	// solution, isolated or not: Solutions meets a positive Bound, or an
	// equation is a non-zero constant.
	Complete bool
	// CountMet means that [Options.Count] was called and returned Solutions.
	CountMet bool
	// Paths says how the paths ended.
	Paths Stats
}

// Stats counts the paths of the last start system that was used, by their final
// outcomes, and the work on all of them.
type Stats struct {
	Regular  int // ended at a certified solution that no other path reached
	Jumped   int // ended at a certified solution that another path reached too
	Diverged int // appeared to go to infinity
	Singular int // ended at a finite point that could not be certified
	Failed   int // could not be followed to an end
	Skipped  int // were not needed, or were cut short by Quick or the context

	Tracked int // the number of times that a path was followed
	Steps   int // the steps that took
}

// Solve finds and certifies the regular complex solutions of n equations in
// their first n variables. The same input gives the same result, on one kind of
// processor, with any number of workers.
//
// It is no error if solutions may be missing: see Complete and CountMet. With an
// error from ctx or from [Options.Count] it returns what it has certified. To
// be prompt when ctx ends, it then keeps only the first few thousand solutions.
func Solve(ctx context.Context, eqs []isolate.Polynomial, opt Options) (Result, error) {
	return solve(ctx, eqs, opt, (*track.Homotopy).Run)
}

// A tracker follows paths. Nothing that is proved depends on what it returns.
type tracker func(*track.Homotopy, context.Context, []int, track.Options) ([]track.End, error)

func solve(ctx context.Context, eqs []isolate.Polynomial, opt Options, follow tracker) (Result, error) {
	s := &solver{ctx: ctx, opt: opt, follow: follow, count: -1}
	err := work.Guard(func() error {
		var err error
		if s.start, err = chooseStart(ctx, eqs, opt); err != nil {
			return err
		}
		return s.search()
	})
	r, late := s.result()
	return r, cmp.Or(err, late)
}

// A solver is the state of one call of Solve.
type solver struct {
	ctx    context.Context
	opt    Options
	follow tracker
	*start

	certifier *proof.Certifier
	set       proof.Set
	count     int // from Options.Count, or -1
	counted   bool

	current        *track.Homotopy
	paths          []path // of the current homotopy
	tracked, steps int
	hopeless       bool // an endpoint has failed at higher precision
}

// complete reports whether there is proved to be no other solution.
func (s *solver) complete() bool {
	if s.bound.Value > 0 {
		return s.set.Count == s.bound.Value
	}
	return slices.ContainsFunc(s.sys.Equations, func(eq []system.Term) bool {
		return len(eq) == 1 && eq[0].Degree == 0 && eq[0].NonZero
	})
}

// salvage is the most solutions that are sorted after the context has ended.
const salvage = 1 << 13

// result returns an error if the context ends before it is done.
func (s *solver) result() (Result, error) {
	if s.start == nil {
		return Result{}, nil
	}
	roots, err := s.roots(s.ctx)
	if err != nil {
		s.set.Truncate(salvage)
		roots, _ = s.roots(context.WithoutCancel(s.ctx))
	}
	return Result{
		Real: roots, Solutions: s.set.Count, Bound: s.bound,
		Complete: s.complete(), CountMet: s.set.Count == s.count, Paths: s.stats(),
	}, err
}

// roots returns the real solutions. Only the end of ctx makes it fail.
func (s *solver) roots(ctx context.Context) ([]isolate.Root, error) {
	reals, err := s.set.Reals(ctx)
	if len(reals) == 0 {
		return nil, err
	}
	roots := make([]isolate.Root, len(reals))
	for i, solution := range reals {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		roots[i] = s.certifier.Root(solution)
	}
	return roots, nil
}

func (s *solver) stats() Stats {
	stats := Stats{Tracked: s.tracked, Steps: s.steps}
	counters := [...]*int{
		regular: &stats.Regular, jumped: &stats.Jumped, diverged: &stats.Diverged, unproved: &stats.Singular,
		singular: &stats.Singular, failed: &stats.Failed, skipped: &stats.Skipped,
	}
	for _, p := range s.paths {
		*counters[p.state]++
	}
	return stats
}
