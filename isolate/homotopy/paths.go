package homotopy

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/proof"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/track"
)

// This file follows chosen paths, certifies their ends and records the result.

// A state is what is known of a path.
type state uint8

const (
	skipped  state = iota // it has not been followed to an end
	regular               // it alone reached a certified solution
	jumped                // it shares one with another path, so one of them left its track
	unproved              // Newton's method converged, but Krawczyk's test failed
	singular              // it neared a finite point where Newton's method fails
	diverged              // it seemed to go to infinity
	failed                // its steps became too small or too many
)

// An attempt is a way to follow a path. Each costs more than the one before.
type attempt uint8

const (
	unattempted attempt = iota
	hasty               // with long steps, and left at the first sign of divergence
	further             // on from its last end, until it has grown far larger
	careful             // from its start, with short steps
	furthest            // on from its last end, in double-double arithmetic
	utmost              // from its start, with the shortest steps, in double-double arithmetic
)

// caution returns the track.Options.Caution of an attempt.
func (a attempt) caution() int { return int(a / 2) }

// resumes reports whether an attempt goes on from the last end.
func (a attempt) resumes() bool { return a == further || a == furthest }

type path struct {
	point   []complex128 // its end, unless that is certified
	tau     float64      // how far along that is
	arrival int32        // if it is certified, the index of the solution in arrivals
	state   state        // never jumped, which only stateOf can tell
	attempt attempt      // the last
	refined bool         // its end was tried at higher precision
}

const (
	// newtonSteps is how often an end is corrected in float64, and twofoldSteps how
	// often after that with values in double-double arithmetic.
	newtonSteps, twofoldSteps = 3, 8
	// mostInBatch keeps the sorting of a batch of solutions to some milliseconds.
	mostInBatch = 1 << 13
	// fewPaths take so little time that Options.Found can wait for them. They often
	// end the search, and then the caller handles each solution only once.
	fewPaths = 64
)

func (s *solver) stateOf(i int) state {
	if p := &s.paths[i]; p.state == regular && s.arrivals[p.arrival] > 1 {
		return jumped
	}
	return s.paths[i].state
}

// inState lists the paths that are in one of the given states.
func (s *solver) inState(states ...state) (chosen []int) {
	for i := range s.paths {
		if slices.Contains(states, s.stateOf(i)) {
			chosen = append(chosen, i)
		}
	}
	return chosen
}

// due lists those of them that have not had an attempt, nor a later one.
func (s *solver) due(next attempt, states ...state) []int {
	return slices.DeleteFunc(s.inState(states...), func(i int) bool { return s.paths[i].attempt >= next })
}

// batchSize returns the number of paths between certifications: about an eighth
// of a second's work, which is what a cancellation loses.
func (s *solver) batchSize() int {
	return min(max(256, int(125e6/track.PathCost(s.sys))), mostInBatch)
}

// batchesBelow yields the numbers from 0 to n-1, so many at a time. To list millions at
// once would hold up an interruption.
func batchesBelow(n, size int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for first := 0; first < n; first += size {
			batch := make([]int, min(size, n-first))
			for i := range batch {
				batch[i] = first + i
			}
			if !yield(batch) {
				return
			}
		}
	}
}

// track follows some paths and certifies their ends, until the search is finished.
func (s *solver) track(ctx context.Context, how attempt, chosen []int) error {
	for batch := range slices.Chunk(chosen, s.batchSize()) {
		if s.finished() {
			break
		}
		if len(batch) > fewPaths {
			if err := s.announce(ctx); err != nil {
				return err
			}
		}
		opt := track.Options{Workers: s.opt.Workers, Caution: how.caution(), StopAtSingular: s.opt.Effort == Quick}
		for _, i := range batch {
			if how.resumes() {
				opt.Resume = append(opt.Resume, track.End{Point: s.paths[i].point, Tau: s.paths[i].tau, Outcome: outcomeOf(s.paths[i].state)})
			}
		}
		ends, solutions, err := s.followAndCertify(ctx, s.current, batch, opt)
		if err != nil {
			return err
		}
		for k, end := range ends {
			s.noteEnd(batch[k], how, end)
			s.sawSingular = s.sawSingular || end.Outcome == track.Singular && solutions[k] == nil
		}
		s.record(batch, solutions)
		// If nearly every path has a solution of its own, they are too many for exact algebra.
		work.OnCourse(ctx, s.round == 1 && s.tracked < len(s.paths) && s.set.Count >= s.tracked-s.tracked/16)
		work.Report(ctx, "tracking paths", s.tracked, max(s.tracked, len(s.paths)))
		if err := cmp.Or(ctx.Err(), s.keep(ctx, len(s.paths))); err != nil {
			return err
		}
	}
	return nil
}

// keep declares the memory of the solutions, the ends and some number of paths.
func (s *solver) keep(ctx context.Context, paths int) error {
	const perPath, perMember = 64, 200 // with the lists and indices that they are in
	n := int64(s.sys.N)
	bytes := perPath*int64(paths) + 16*n*int64(s.ends) + (24*n+perMember)*int64(len(s.set.Members))
	more := max(bytes-s.kept, 0)
	s.kept += more
	return work.Keep(ctx, more)
}

// followAndCertify returns the ends of some paths and, for each, a solution there or nil.
func (s *solver) followAndCertify(ctx context.Context, h *track.Homotopy, paths []int, opt track.Options) ([]track.End, []*proof.Solution, error) {
	if len(paths) == 0 {
		return nil, nil, nil
	}
	ends, err := s.follow(h, ctx, paths, opt)
	if err != nil {
		return nil, nil, err
	}
	solutions, err := s.certify(ctx, ends)
	return ends, solutions, err
}

func outcomeOf(s state) track.Outcome {
	if s == diverged {
		return track.Diverged
	}
	return track.Singular
}

// certify returns, for each end, a solution there or nil. It tries float64 first.
func (s *solver) certify(ctx context.Context, ends []track.End) ([]*proof.Solution, error) {
	solutions := make([]*proof.Solution, len(ends))
	open := func(outcomes ...track.Outcome) (indices []int, points [][]complex128) {
		for k, end := range ends {
			if solutions[k] == nil && slices.Contains(outcomes, end.Outcome) {
				indices, points = append(indices, k), append(points, end.Point)
			}
		}
		return indices, points
	}
	indices, points := open(track.Arrived)
	proved, err := s.certifier.Certify(ctx, points, newtonSteps, s.opt.Workers)
	if err != nil {
		return nil, err
	}
	for i, k := range indices {
		solutions[k] = proved[i]
	}
	indices, points = open(track.Arrived, track.Singular)
	if proved, err = s.certifier.CertifyTwofold(ctx, points, twofoldSteps, s.opt.Workers); err != nil {
		return nil, err
	}
	for i, k := range indices {
		solutions[k] = proved[i]
	}
	return solutions, nil
}

// noteEnd replaces what is known of a path.
func (s *solver) noteEnd(i int, how attempt, end track.End) {
	if end.Outcome == track.Skipped {
		return
	}
	s.tracked, s.steps = s.tracked+1, s.steps+end.Steps
	if s.paths[i].state == regular {
		s.arrivals[s.paths[i].arrival]--
	}
	if s.paths[i].point == nil {
		s.ends++
	}
	states := [...]state{track.Arrived: unproved, track.Diverged: diverged, track.Singular: singular, track.Failed: failed}
	s.paths[i] = path{point: slices.Clone(end.Point), tau: end.Tau, state: states[end.Outcome], attempt: how}
}

// add puts solutions in the set.
func (s *solver) add(solutions []*proof.Solution) []proof.Place {
	places := s.set.Add(solutions)
	s.arrivals = append(s.arrivals, make([]int32, 2*len(s.set.Members)-len(s.arrivals))...)
	return places
}

// record adds the solutions at the ends of some paths, of which nil ones are not
// certified.
func (s *solver) record(paths []int, solutions []*proof.Solution) {
	for k, place := range s.add(solutions) {
		if place.Member < 0 {
			continue
		}
		p := &s.paths[paths[k]]
		p.state, p.arrival, p.point = regular, int32(2*place.Member), nil
		s.ends--
		if place.Conjugate {
			p.arrival++
		}
		s.arrivals[p.arrival]++
		s.sawJump = s.sawJump || s.arrivals[p.arrival] > 1
	}
}

// refine tries the ends in some state at higher precision. A failure is slow, and
// shows that no count is likely to be met, so it goes on only while most of them
// succeed. In a large system, one failure is the end of that.
func (s *solver) refine(ctx context.Context, in state) error {
	if s.hopeless && isLarge(s.sys) {
		return nil
	}
	chosen := slices.DeleteFunc(s.inState(in), func(i int) bool { return s.paths[i].refined })
	for size, credit := 2, 0; len(chosen) > 0 && credit >= 0 && !s.finished(); size *= 2 {
		if err := s.announce(ctx); err != nil {
			return err
		}
		part := chosen[:min(size, len(chosen))]
		chosen = chosen[len(part):]
		solutions := make([]*proof.Solution, len(part))
		err := work.For(ctx, s.opt.Workers, len(part), func(_, k int) (err error) {
			solutions[k], err = s.precisely(ctx, s.paths[part[k]].point)
			return err
		})
		if err != nil {
			return err
		}
		s.record(part, solutions)
		for k, solution := range solutions {
			s.paths[part[k]].refined = true
			if solution != nil {
				credit++
			} else {
				s.hopeless, credit = true, credit-1
			}
		}
	}
	return nil
}

// precisely tries a point at higher precision. A heuristic search soon gives up, since
// such a point is nearly always a multiple solution.
func (s *solver) precisely(ctx context.Context, point []complex128) (*proof.Solution, error) {
	limited := ctx
	if s.opt.Effort == Heuristic {
		var stop func()
		limited, stop = work.WithBudget(ctx, 2*cheapWork)
		defer stop()
	}
	solution, err := s.certifier.Precisely(limited, point, precision(s.sys, s.opt.Effort))
	if limited.Err() != nil {
		return nil, ctx.Err()
	}
	return solution, err
}
