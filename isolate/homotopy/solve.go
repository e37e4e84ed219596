package homotopy

import (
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
	// Boxes has, if [Options.KeepBoxes] is set, a box around each of those solutions
	// that is real, and around one of each conjugate pair of the others. After an
	// error it has none.
	Boxes []Solution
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
// error from ctx or from [Options.Count] it returns all that it has certified.
func Solve(ctx context.Context, eqs []isolate.Polynomial, opt Options) (Result, error) {
	return solve(ctx, eqs, opt, (*track.Homotopy).Run)
}

// A tracker follows paths. Nothing that is proved depends on what it returns.
type tracker func(*track.Homotopy, context.Context, []int, track.Options) ([]track.End, error)

func solve(ctx context.Context, eqs []isolate.Polynomial, opt Options, follow tracker) (Result, error) {
	s := &solver{opt: opt, follow: follow, count: -1}
	err := work.Guard(func() error {
		var err error
		if s.start, err = chooseStart(ctx, eqs, opt); err != nil {
			return err
		}
		if err := s.search(ctx); err != nil {
			return err
		}
		return s.sharpen(ctx)
	})
	result := s.result()
	if err == nil && opt.KeepBoxes {
		result.Boxes, err = s.boxes(ctx)
	}
	return result, err
}

// A solver is the state of one call of Solve.
type solver struct {
	opt    Options
	follow tracker
	*start

	certifier *proof.Certifier
	set       proof.Set
	sharpened int // how many members of set sharpen has seen
	count     int // from Options.Count, or -1

	round      int     // the number of rounds that were begun
	loopRounds int     // those of them by monodromy, once that is left
	before     int     // the number of solutions when the current one was
	roundWork  float64 // of its first attempt at every path
	kept       int64   // the bytes that work.Keep knows of

	current        *track.Homotopy
	paths          []path  // of the current homotopy
	ends           int     // how many of them keep an end that is not certified
	arrivals       []int32 // how many of them end at each member of the set, and at its conjugate
	tracked, steps int
	sawJump        bool // two paths of this round have reached one solution
	sawSingular    bool // a path has ended at a singular point
	hopeless       bool // an endpoint has failed at higher precision
}

// sharpen prepares the roots of the real solutions that are new.
func (s *solver) sharpen(ctx context.Context) error {
	for batch := range slices.Chunk(s.set.Members[s.sharpened:], mostInBatch) {
		reals := slices.DeleteFunc(slices.Clone(batch), func(m *proof.Solution) bool { return !m.Real })
		if err := s.certifier.Sharpen(ctx, reals, s.opt.Workers); err != nil {
			return err
		}
		s.sharpened += len(batch)
	}
	return nil
}

// announce tells Options.Found of the solutions that it has not heard of.
func (s *solver) announce(ctx context.Context) error {
	fresh := s.set.Members[s.sharpened:]
	if s.opt.Found == nil || len(fresh) == 0 {
		return nil
	}
	if err := s.sharpen(ctx); err != nil {
		return err
	}
	var reals []isolate.Root
	for _, member := range fresh {
		if member.Real {
			reals = append(reals, s.certifier.Root(member))
		}
	}
	s.opt.Found(reals, s.set.Count)
	return nil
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

func (s *solver) result() Result {
	if s.start == nil {
		return Result{}
	}
	r := Result{Solutions: s.set.Count, Bound: s.bound, Complete: s.complete(), CountMet: s.set.Count == s.count, Paths: s.stats()}
	for _, solution := range s.set.Reals() {
		r.Real = append(r.Real, s.certifier.Root(solution))
	}
	return r
}

// boxes returns one for each member of the set, unless ctx ends first.
func (s *solver) boxes(ctx context.Context) (boxes []Solution, _ error) {
	for _, member := range s.set.Members {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		solution := Solution{Box: s.certifier.Box(member)}
		if member.Real {
			solution.Real = s.certifier.Root(member)
		}
		boxes = append(boxes, solution)
	}
	return boxes, nil
}

func (s *solver) stats() Stats {
	stats := Stats{Tracked: s.tracked, Steps: s.steps}
	counters := [...]*int{
		regular: &stats.Regular, jumped: &stats.Jumped, diverged: &stats.Diverged, unproved: &stats.Singular,
		singular: &stats.Singular, failed: &stats.Failed, skipped: &stats.Skipped,
	}
	for i := range s.paths {
		*counters[s.stateOf(i)]++
	}
	return stats
}
