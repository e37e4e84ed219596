package homotopy

import (
	"cmp"
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/proof"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/track"
)

// A state is what is known of a path.
type state uint8

const (
	skipped  state = iota
	regular        // it alone reached a certified solution
	jumped         // it shares one
	unproved       // Newton's method converged, but the test failed in float64
	singular
	diverged
	failed
)

type path struct {
	state   state
	care    int // the highest with which it was followed
	point   []complex128
	place   proof.Place
	refined bool // its endpoint was tried at higher precision
}

const (
	// homotopies is the most that are tried, each with new random constants.
	homotopies = 3
	// newtonSteps is how often an endpoint is corrected before it is unproved.
	newtonSteps = 3
)

// search tracks paths, with rising care, until a count is met or no path is left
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
		for i := range s.paths {
			if err := s.ctx.Err(); err != nil {
				return err
			}
			s.paths[i].care = -1
		}
		for _, stage := range s.stages(min(int(seed), 1)) {
			if err := stage(); err != nil || s.finished() {
				return err
			}
		}
		// New constants help where paths were lost, or where a count says that
		// solutions are missing and no singular point explains it.
		lost := len(s.choose(track.MaxCare+1, failed, jumped)) > 0
		explained := len(s.choose(track.MaxCare+1, singular, unproved)) > 0
		missing := s.count > s.set.Count && !explained
		if !missing && (!lost || seed > 0 && s.set.Count == before || explained && s.hopeless && seed > 0) {
			break
		}
	}
	return nil
}

// stages lists the steps for one homotopy, the cheap and the likely first.
func (s *solver) stages(care int) []func() error {
	again := func(care int, states ...state) func() error {
		return func() error { return s.track(care, s.choose(care, states...)) }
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
		again(care, skipped),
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

// choose lists the paths in the given states that have had less than some care.
func (s *solver) choose(care int, states ...state) (chosen []int) {
	for i := range s.paths {
		if p := &s.paths[i]; p.care < care && slices.Contains(states, p.state) {
			chosen = append(chosen, i)
		}
	}
	return chosen
}

// chunk returns the number of paths between certifications: about a quarter of
// a second's work, which is what a cancellation loses.
func (s *solver) chunk() int {
	return max(256, int(250e6*lanes.Width/(pathSteps*track.StepCost(s.sys))))
}

// track follows some paths from their start and certifies their ends.
func (s *solver) track(care int, chosen []int) (err error) {
	if len(chosen) == 0 {
		return nil
	}
	var (
		arrived   []int
		solutions []*proof.Solution
		quick     = s.opt.Effort == Quick
	)
	defer func() { err = cmp.Or(err, s.record(arrived, solutions)) }()
	for part := range slices.Chunk(chosen, s.chunk()) {
		ends, err := s.follow(s.current, s.ctx, part, track.Options{Workers: s.opt.Workers, Care: care, StopAtSingular: quick})
		if err != nil {
			return err
		}
		var points [][]complex128
		stop := false
		for k, end := range ends {
			if end.Outcome == track.Skipped {
				continue
			}
			s.tracked, s.steps = s.tracked+1, s.steps+end.Steps
			p := &s.paths[part[k]]
			*p = path{care: care, point: end.Point}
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
		if solutions = append(solutions, proved...); err != nil || stop {
			return err
		}
		work.Report(s.ctx, "tracking paths", s.tracked, max(s.tracked, len(s.paths)))
	}
	return nil
}

// record adds the solutions at the ends of some paths, and finds the paths that
// share an end. If the context ends, it adds only as many as can be salvaged.
func (s *solver) record(paths []int, solutions []*proof.Solution) error {
	places, err := s.set.Add(s.ctx, solutions)
	if err != nil {
		if room := salvage - len(s.set.Members); room > 0 {
			places, _ = s.set.Add(context.WithoutCancel(s.ctx), solutions[:min(room, len(solutions))])
		}
		for _, i := range paths[len(places):] {
			s.paths[i].state = skipped
		}
	}
	for k, place := range places {
		if p := &s.paths[paths[k]]; place.Member >= 0 {
			p.state, p.place, p.point = regular, place, nil
		}
	}
	arrivals := make([]int32, 2*len(s.set.Members))
	for pass := range 2 {
		for i := range s.paths {
			p := &s.paths[i]
			if p.state != regular && p.state != jumped {
				continue
			}
			end := 2 * p.place.Member
			if p.place.Conjugate {
				end++
			}
			if pass == 0 {
				arrivals[end]++
			} else if p.state = regular; arrivals[end] > 1 {
				p.state = jumped
			}
		}
	}
	return err
}

// refine tries the endpoints in some state at higher precision. A failure is
// slow, and shows that no count is likely to be met, so it goes on only while
// most of them succeed.
func (s *solver) refine(in state) error {
	chosen := slices.DeleteFunc(s.choose(track.MaxCare+1, in), func(i int) bool { return s.paths[i].refined })
	for size, credit := 2, 0; len(chosen) > 0 && credit >= 0 && !s.finished(); size *= 2 {
		part := chosen[:min(size, len(chosen))]
		chosen = chosen[len(part):]
		solutions := make([]*proof.Solution, len(part))
		err := work.For(s.ctx, s.opt.Workers, len(part), func(_, k int) (err error) {
			solutions[k], err = s.certifier.Precisely(s.ctx, s.paths[part[k]].point, precision(s.sys, s.opt.Effort))
			return err
		})
		if err = cmp.Or(err, s.record(part, solutions)); err != nil {
			return err
		}
		for k, solution := range solutions {
			if s.paths[part[k]].refined, credit = true, credit+1; solution == nil {
				s.hopeless, credit = true, credit-2
			}
		}
	}
	return nil
}
