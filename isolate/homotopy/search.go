package homotopy

import (
	"cmp"
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/proof"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/track"
)

// This file decides which paths to follow, and when to stop.
//
// Each path of a homotopy is first followed with the least caution. It ends in one
// of the states below, and only "regular" is final. While solutions are missing,
// the paths in the other states are followed again with more caution, or their
// ends are tried at higher precision, in the order that stages gives. Then the
// same is done with new random constants. Certified solutions collect in one set
// throughout, and the search ends as soon as their number meets a bound.

// A state is what is known of a path.
type state uint8

const (
	skipped  state = iota // it has not been followed to an end
	regular               // it alone reached a certified solution
	jumped                // it shares one with another path, so one of them left its track
	unproved              // Newton's method converged, but the test failed in float64
	singular              // it neared a finite point where Newton's method fails
	diverged              // it seemed to go to infinity
	failed                // its steps became too small or too many
)

type path struct {
	point   []complex128 // its end, unless that is certified
	arrival int32        // if it is, the index of the solution in arrivals
	state   state        // never jumped, which only stateOf can tell
	caution int8         // the highest with which it was followed, or -1
	refined bool         // its endpoint was tried at higher precision
}

func (s *solver) stateOf(i int) state {
	if p := &s.paths[i]; p.state == regular && s.arrivals[p.arrival] > 1 {
		return jumped
	}
	return s.paths[i].state
}

const (
	// homotopies is the most that are tried, each with new random constants.
	homotopies = 3
	// newtonSteps is how often an endpoint is corrected before it is unproved.
	newtonSteps = 3
	// mostInBatch keeps the sorting of a batch of solutions to some milliseconds.
	mostInBatch = 1 << 13
)

// search tracks paths until a count is met or no path is left that could lead to
// a new solution. No one can tell whether Options.Count or more tracking will
// settle that sooner, so after the first attempt they take turns.
func (s *solver) search(ctx context.Context) error {
	if s.bound.Value == 0 {
		return s.askCount(ctx)
	}
	s.certifier = proof.NewCertifier(s.sys)
	if err := s.run(ctx, s.firstStages()); err != nil || s.finished() {
		return err
	}
	persist := func(ctx context.Context) error {
		if err := s.run(ctx, s.laterStages()); err != nil {
			return err
		}
		return s.tryOtherHomotopies(ctx)
	}
	if err := s.race(ctx, persist, s.askCount); err != nil {
		return err
	}
	return s.tryOtherHomotopies(ctx) // the count may have come late, and ask for more
}

// A stage is one step of the search.
type stage func(context.Context) error

// run takes the stages in order, until the search is finished.
func (s *solver) run(ctx context.Context, stages []stage) error {
	for _, next := range stages {
		if s.finished() {
			break
		}
		if err := next(ctx); err != nil {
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

// firstStages begin a homotopy, and do what costs little beside that.
func (s *solver) firstStages() []stage {
	few := func(states ...state) stage {
		return func(ctx context.Context) error {
			if chosen := s.choose(1, states...); len(chosen) <= 16+len(s.paths)/16 {
				return s.track(ctx, 1, chosen)
			}
			return nil
		}
	}
	return []stage{s.begin, few(jumped, failed), few(diverged), s.refining(unproved)}
}

// laterStages go on with a homotopy, the cheap and the likely first.
func (s *solver) laterStages() []stage {
	again := func(caution int, states ...state) stage {
		return func(ctx context.Context) error { return s.track(ctx, caution, s.choose(caution, states...)) }
	}
	return []stage{
		again(1, jumped, failed),
		again(1, diverged),
		again(2, jumped, failed),
		s.refining(unproved),
		again(2, diverged),
		s.refining(unproved),
		s.refining(singular),
		s.refining(failed),
	}
}

// begin follows every path of a new homotopy.
func (s *solver) begin(ctx context.Context) error {
	if s.round == 1 { // the other kind of homotopy may well suit the system better
		if err := s.findCells(ctx, s.opt); err != nil || s.complete() || s.bound.Value == 0 {
			s.round = homotopies
			return err
		}
		s.polyhedral = s.cells != nil
	}
	s.current = s.homotopy(uint64(s.round))
	if err := work.Reserve(ctx, 48*int64(s.current.Paths)); err != nil {
		return err
	}
	s.paths = slices.Repeat([]path{{caution: -1}}, s.current.Paths)
	clear(s.arrivals)
	caution := min(s.round, 1)
	s.round, s.before = s.round+1, s.set.Count
	return s.track(ctx, caution, s.choose(caution, skipped))
}

// tryOtherHomotopies starts again with new constants while that may help: where
// paths were lost, or where a count says that solutions are missing and no
// singular point explains it.
func (s *solver) tryOtherHomotopies(ctx context.Context) error {
	for s.round < homotopies && !s.finished() {
		lost := len(s.choose(track.MaxCaution+1, failed, jumped)) > 0
		explained := len(s.choose(track.MaxCaution+1, singular, unproved)) > 0
		missing := s.count > s.set.Count && !explained
		fruitless := s.round > 1 && (s.set.Count == s.before || explained && s.hopeless)
		if !missing && (!lost || fruitless) {
			break
		}
		if err := s.run(ctx, slices.Concat(s.firstStages(), s.laterStages())); err != nil {
			return err
		}
	}
	return nil
}

// finished reports whether a count is met, or Quick has seen enough.
func (s *solver) finished() bool {
	if s.complete() || s.set.Count == s.count {
		return true
	}
	return s.opt.Effort == Quick && (s.hopeless || s.sawSingular)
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

// choose lists the paths in the given states that have had less than some caution.
func (s *solver) choose(caution int, states ...state) (chosen []int) {
	for i := range s.paths {
		if int(s.paths[i].caution) < caution && slices.Contains(states, s.stateOf(i)) {
			chosen = append(chosen, i)
		}
	}
	return chosen
}

// chunk returns the number of paths between certifications: about a quarter of
// a second's work, which is what a cancellation loses.
func (s *solver) chunk() int {
	return min(max(256, int(250e6/track.PathCost(s.sys))), mostInBatch)
}

// track follows some paths from their start and certifies their ends.
func (s *solver) track(ctx context.Context, caution int, chosen []int) error {
	quick := s.opt.Effort == Quick
	for part := range slices.Chunk(chosen, s.chunk()) {
		ends, err := s.follow(s.current, ctx, part, track.Options{Workers: s.opt.Workers, Caution: caution, StopAtSingular: quick})
		if err != nil {
			return err
		}
		var arrived []int
		var points [][]complex128
		for k, end := range ends {
			if end.Outcome == track.Skipped {
				continue
			}
			s.tracked, s.steps = s.tracked+1, s.steps+end.Steps
			p := &s.paths[part[k]]
			if p.state == regular {
				s.arrivals[p.arrival]--
			}
			*p = path{caution: int8(caution), point: end.Point}
			switch end.Outcome {
			case track.Arrived:
				p.state, arrived, points = unproved, append(arrived, part[k]), append(points, end.Point)
			case track.Singular:
				p.state, s.sawSingular = singular, true
			case track.Diverged:
				p.state = diverged
			default:
				p.state = failed
			}
		}
		proved, err := s.certifier.Certify(ctx, points, newtonSteps, s.opt.Workers)
		if err != nil {
			for _, i := range arrived {
				s.paths[i].state = skipped
			}
			return err
		}
		s.record(arrived, proved)
		if quick && s.sawSingular {
			return nil
		}
		work.Report(ctx, "tracking paths", s.tracked, max(s.tracked, len(s.paths)))
	}
	return nil
}

// record adds the solutions at the ends of some paths, of which nil ones are not
// certified.
func (s *solver) record(paths []int, solutions []*proof.Solution) {
	places := s.set.Add(solutions)
	s.arrivals = append(s.arrivals, make([]int32, 2*len(s.set.Members)-len(s.arrivals))...)
	for k, place := range places {
		if place.Member < 0 {
			continue
		}
		p := &s.paths[paths[k]]
		p.state, p.arrival, p.point = regular, int32(2*place.Member), nil
		if place.Conjugate {
			p.arrival++
		}
		s.arrivals[p.arrival]++
	}
}

func (s *solver) refining(in state) stage {
	return func(ctx context.Context) error { return s.refine(ctx, in) }
}

// refine tries the endpoints in some state at higher precision. A failure is
// slow, and shows that no count is likely to be met, so it goes on only while
// most of them succeed.
func (s *solver) refine(ctx context.Context, in state) error {
	chosen := slices.DeleteFunc(s.choose(track.MaxCaution+1, in), func(i int) bool { return s.paths[i].refined })
	for size, credit := 2, 0; len(chosen) > 0 && credit >= 0 && !s.finished(); size *= 2 {
		part := chosen[:min(size, len(chosen))]
		chosen = chosen[len(part):]
		solutions := make([]*proof.Solution, len(part))
		err := work.For(ctx, s.opt.Workers, len(part), func(_, k int) (err error) {
			solutions[k], err = s.certifier.Precisely(ctx, s.paths[part[k]].point, precision(s.sys, s.opt.Effort))
			return err
		})
		if err != nil {
			return err
		}
		s.record(part, solutions)
		for k, solution := range solutions {
			s.paths[part[k]].refined, credit = true, credit+1
			if solution == nil {
				s.hopeless, credit = true, credit-2
			}
		}
	}
	return nil
}
