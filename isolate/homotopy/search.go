package homotopy

import (
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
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

// search tracks paths, with rising caution, until a count is met or no path is left
// that could lead to a new solution.
func (s *solver) search() error {
	if s.bound.Value == 0 {
		return s.askCount()
	}
	s.certifier = proof.NewCertifier(s.sys)
	for seed := range uint64(homotopies) {
		before := s.set.Count
		if seed == 1 { // the other kind of homotopy may well suit the system better
			if err := s.findCells(s.ctx, s.opt); err != nil || s.complete() || s.bound.Value == 0 {
				return err
			}
			s.polyhedral = s.cells != nil
		}
		s.current = s.homotopy(seed)
		if err := work.Reserve(s.ctx, 64*int64(s.current.Paths)); err != nil {
			return err
		}
		s.paths = make([]path, s.current.Paths)
		clear(s.arrivals)
		for i := range s.paths {
			if err := s.ctx.Err(); err != nil {
				return err
			}
			s.paths[i].caution = -1
		}
		for _, stage := range s.stages(min(int(seed), 1)) {
			if err := stage(); err != nil || s.finished() {
				return err
			}
		}
		// New constants help where paths were lost, or where a count says that
		// solutions are missing and no singular point explains it.
		lost := len(s.choose(track.MaxCaution+1, failed, jumped)) > 0
		explained := len(s.choose(track.MaxCaution+1, singular, unproved)) > 0
		missing := s.count > s.set.Count && !explained
		if !missing && (!lost || seed > 0 && s.set.Count == before || explained && s.hopeless && seed > 0) {
			break
		}
	}
	return nil
}

// stages lists the steps for one homotopy, the cheap and the likely first.
func (s *solver) stages(caution int) []func() error {
	again := func(caution int, states ...state) func() error {
		return func() error { return s.track(caution, s.choose(caution, states...)) }
	}
	// A few paths cost less than a count, and may well meet the bound.
	few := func(states ...state) func() error {
		return func() error {
			if chosen := s.choose(1, states...); len(chosen) <= 16+len(s.paths)/16 {
				return s.track(1, chosen)
			}
			return nil
		}
	}
	return []func() error{
		again(caution, skipped),
		few(jumped, failed),
		few(diverged),
		func() error { return s.refine(unproved) },
		s.askCount,
		again(1, jumped, failed),
		again(1, diverged),
		again(2, jumped, failed),
		func() error { return s.refine(unproved) },
		again(2, diverged),
		func() error { return s.refine(unproved) },
		func() error { return s.refine(singular) },
		func() error { return s.refine(failed) },
	}
}

// finished reports whether a count is met, or Quick has seen enough.
func (s *solver) finished() bool {
	if s.complete() || s.set.Count == s.count {
		return true
	}
	return s.opt.Effort == Quick && (s.hopeless || slices.ContainsFunc(s.paths, func(p path) bool { return p.state == singular }))
}

func (s *solver) askCount() error {
	if s.counted || s.opt.Count == nil || s.complete() {
		return nil
	}
	s.counted = true
	count, err := s.opt.Count(s.ctx)
	if err == nil {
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
	return min(max(256, int(250e6*lanes.Width/(pathSteps*track.StepCost(s.sys)))), mostInBatch)
}

// track follows some paths from their start and certifies their ends.
func (s *solver) track(caution int, chosen []int) error {
	quick := s.opt.Effort == Quick
	for part := range slices.Chunk(chosen, s.chunk()) {
		ends, err := s.follow(s.current, s.ctx, part, track.Options{Workers: s.opt.Workers, Caution: caution, StopAtSingular: quick})
		if err != nil {
			return err
		}
		var arrived []int
		var points [][]complex128
		stop := false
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
				p.state, stop = singular, quick
			case track.Diverged:
				p.state = diverged
			default:
				p.state = failed
			}
		}
		proved, err := s.certifier.Certify(s.ctx, points, newtonSteps, s.opt.Workers)
		s.record(arrived, proved)
		if err != nil || stop {
			return err
		}
		work.Report(s.ctx, "tracking paths", s.tracked, max(s.tracked, len(s.paths)))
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

// refine tries the endpoints in some state at higher precision. A failure is
// slow, and shows that no count is likely to be met, so it goes on only while
// most of them succeed.
func (s *solver) refine(in state) error {
	chosen := slices.DeleteFunc(s.choose(track.MaxCaution+1, in), func(i int) bool { return s.paths[i].refined })
	for size, credit := 2, 0; len(chosen) > 0 && credit >= 0 && !s.finished(); size *= 2 {
		part := chosen[:min(size, len(chosen))]
		chosen = chosen[len(part):]
		solutions := make([]*proof.Solution, len(part))
		err := work.For(s.ctx, s.opt.Workers, len(part), func(_, k int) (err error) {
			solutions[k], err = s.certifier.Precisely(s.ctx, s.paths[part[k]].point, precision(s.sys, s.opt.Effort))
			return err
		})
		s.record(part, solutions)
		if err != nil {
			return err
		}
		for k, solution := range solutions {
			s.paths[part[k]].refined, credit = true, credit+1
			if solution == nil {
				s.hopeless, credit = true, credit-2
			}
		}
	}
	return nil
}
