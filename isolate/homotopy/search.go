package homotopy

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/proof"
)

// This file decides which paths to follow, and when to stop.
//
// A round takes one homotopy, and first follows each of its paths hastily. While
// solutions are missing, the paths that did not reach one of their own get more
// costly attempts, and their ends are tried at higher precision, in the order of
// firstStages and laterStages. Where paths seem lost, a new round starts with other
// random constants. Certified solutions collect in one set throughout, and the
// search ends as soon as their number meets a bound.

// BenchmarkDeficient shows the effect of these.
const (
	// mostRounds is the most homotopies that are tried of an ordinary start system, and
	// also the most of one by monodromy.
	mostRounds = 3
	// cheapWork is what any stage may spend, however little it finds.
	cheapWork = 2.5e7
	// cheapRound is the most work of a round that is repeated on a mere suspicion.
	cheapRound = 5e8
)

// search tracks paths until a count is met or no path is left that could lead to
// a new solution. No one can tell whether more tracking, Options.Count or mixed
// cells will settle that soonest, so after the first attempt they take turns.
func (s *solver) search(ctx context.Context) error {
	if s.bound.Value == 0 {
		return s.askCount(ctx)
	}
	s.certifier = proof.NewCertifier(s.sys)
	if err := s.run(ctx, s.firstStages()); err != nil || s.finished() {
		return err
	}
	if err := s.announce(ctx); err != nil {
		return err
	}
	persist := func(ctx context.Context) error { return s.run(ctx, append(s.laterStages(), s.moreRounds)) }
	if err := s.race(ctx, persist, s.askCount, s.lowerBound); err != nil {
		return err
	}
	return s.moreRounds(ctx) // the count may have come late, and ask for more
}

// finished reports whether a count is met, or Quick has seen enough.
func (s *solver) finished() bool {
	if s.complete() || s.set.Count == s.count {
		return true
	}
	return s.opt.Effort == Quick && (s.hopeless || s.sawSingular)
}

// missing reports whether a count says that there are more solutions, and no
// singular point explains it.
func (s *solver) missing() bool {
	return s.count > s.set.Count && len(s.inState(singular, unproved)) == 0
}

func (s *solver) askCount(ctx context.Context) error {
	if s.opt.Count == nil || s.complete() {
		return nil
	}
	count, err := s.opt.Count(ctx)
	if err == nil && ctx.Err() == nil {
		s.count = count
	}
	return err
}

// lowerBound goes on with mixed cells that cost too much to precede the tracking.
func (s *solver) lowerBound(ctx context.Context) error {
	if s.cellsTried == 0 || s.opt.Effort == Heuristic {
		return nil
	}
	return s.findCells(ctx, s.opt, s.bezout)
}

// A stage is one step of the search.
type stage func(context.Context) error

// run takes the stages in order, until the search is finished.
func (s *solver) run(ctx context.Context, stages []stage) error {
	for _, next := range stages {
		if s.finished() {
			break
		}
		if err := cmp.Or(next(ctx), ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

// race lets the stages take turns, until one fails or the search is finished.
// Only one runs at a time, so they may share the solver.
func (s *solver) race(ctx context.Context, stages ...stage) error {
	var (
		runners []work.Runner
		failure error
	)
	for _, next := range stages {
		runners = append(runners, work.Runner{Run: func(ctx context.Context) bool {
			err := next(ctx)
			if ctx.Err() != nil {
				return false // the race is over
			}
			failure = err
			return err != nil || s.finished()
		}})
	}
	fault := work.Race(ctx, runners...)
	return cmp.Or(fault, failure, ctx.Err())
}

// firstStages begin a round, and do what costs little beside that.
func (s *solver) firstStages() []stage {
	few := func(how attempt, states ...state) stage {
		return func(ctx context.Context) error {
			if chosen := s.due(how, states...); len(chosen) <= 16+len(s.paths)/16 {
				return s.track(ctx, how, chosen)
			}
			return nil
		}
	}
	return []stage{s.beginRound, few(careful, jumped, failed), few(further, diverged), s.refining(unproved)}
}

// laterStages go on with a round, the cheap and the likely first.
func (s *solver) laterStages() []stage {
	all := func(how attempt, states ...state) stage {
		return func(ctx context.Context) error { return s.track(ctx, how, s.due(how, states...)) }
	}
	some := func(how attempt, states ...state) stage {
		return func(ctx context.Context) error { return s.trackWhileFruitful(ctx, how, s.due(how, states...)) }
	}
	return []stage{
		all(further, diverged),
		all(careful, jumped, failed),
		all(utmost, jumped),
		some(furthest, singular),
		some(utmost, failed),
		s.refining(unproved),
		some(careful, diverged),
		some(utmost, diverged),
		s.refining(unproved),
		s.refining(singular),
		s.refining(failed),
		s.audit,
	}
}

func (s *solver) refining(in state) stage {
	return func(ctx context.Context) error { return s.refine(ctx, in) }
}

// trackWhileFruitful follows paths in a random order, and gives up when it has
// spent a small part of the round's work since the last new solution. Most paths
// that seem to go to infinity or to a singular point do so.
func (s *solver) trackWhileFruitful(ctx context.Context, how attempt, chosen []int) error {
	const batch, shareOfRound = 32, 1.0 / 16
	s.shuffle(chosen)
	lastFind := s.steps
	for part := range slices.Chunk(chosen, batch) {
		if s.workSince(lastFind) > cheapWork+shareOfRound*s.roundWork && !s.missing() {
			break
		}
		before := s.set.Count
		if err := s.track(ctx, how, part); err != nil {
			return err
		}
		if s.set.Count > before {
			lastFind = s.steps
		}
	}
	return nil
}

// workSince returns the work of the steps that came after some number of them.
func (s *solver) workSince(steps int) float64 {
	return float64(s.steps-steps) * float64(s.current.StepCost)
}

func (s *solver) shuffle(paths []int) {
	rand.New(rand.NewPCG(s.sys.Seed, 0)).Shuffle(len(paths), func(i, j int) { paths[i], paths[j] = paths[j], paths[i] })
}

// beginRound follows every path of a new homotopy.
func (s *solver) beginRound(ctx context.Context) error {
	how := hasty
	if s.round > 0 && s.loops == nil && (s.roundWork < cheapRound || s.opt.Effort != Heuristic) {
		how = careful
	}
	if err := s.chooseHomotopy(ctx); err != nil {
		return err
	}
	if err := s.keep(ctx, s.current.Paths); err != nil {
		return err
	}
	s.paths, s.ends = make([]path, s.current.Paths), 0
	clear(s.arrivals)
	s.round, s.before, s.sawJump = s.round+1, s.set.Count, false
	steps := s.steps
	defer func() { s.roundWork = s.workSince(steps) }()
	for batch := range batchesBelow(len(s.paths), s.batchSize()) {
		if err := s.track(ctx, how, batch); err != nil || s.finished() {
			return err
		}
	}
	return nil
}

// chooseHomotopy sets that of the next round. A second round has the other kind of
// start system, which may well suit the system better. Monodromy is left if its rounds
// keep finding solutions that the others missed.
func (s *solver) chooseHomotopy(ctx context.Context) (err error) {
	switch {
	case s.round == 0:
		s.current = s.homotopy(0)
		if s.loops != nil {
			return nil
		}
		if err := s.considerMonodromy(ctx); err != nil || s.loops == nil {
			return err
		}
	case s.loops != nil && s.round < mostRounds:
		loops := s.loops
		err = s.extendLoops(ctx, s.opt.maxPaths())
		s.loops = loops // if it has too many points, some of them still serve
	default:
		if s.loops != nil {
			s.loops, s.loopRounds = nil, s.round
		}
		if s.cellsTried == 0 {
			err = s.findCells(ctx, s.opt, s.bound.Value)
		}
		s.polyhedral = s.cells != nil && s.cells.Volume > 0 && s.cells.Volume <= int64(s.opt.maxPaths())
	}
	if err == nil {
		s.current = s.homotopy(s.round)
	}
	return err
}

// moreRounds starts again with new constants while that may help.
func (s *solver) moreRounds(ctx context.Context) error {
	for !s.finished() && s.wantsAnotherRound() {
		if err := s.run(ctx, slices.Concat(s.firstStages(), s.laterStages())); err != nil {
			return err
		}
	}
	return nil
}

func (s *solver) wantsAnotherRound() bool {
	fruitful := s.round == 1 || s.set.Count > s.before
	switch {
	case s.loops != nil:
		return (fruitful || s.missing()) && (s.round < mostRounds || s.ordinaryPaths() <= s.opt.maxPaths())
	case s.round >= s.loopRounds+mostRounds:
		return false
	case s.missing():
		return true
	}
	lost := len(s.inState(failed, jumped)) > 0
	// A path that jumps to one without a certified end leaves no trace, so with no
	// count to go by, any jump is a reason to look again.
	suspect := s.opt.Effort == Heuristic && s.sawJump && s.roundWork < cheapRound
	hopeless := s.round > 1 && s.hopeless && s.opt.Effort != Heuristic
	return (lost || suspect) && fruitful && !hopeless && s.bound.Value > 0
}
