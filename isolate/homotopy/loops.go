package homotopy

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/monodromy"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/track"
)

// This file changes to a start system by monodromy where that pays, and checks it
// against random paths of an ordinary one. It proves nothing, so it serves only where
// no proof is wanted or a count can give one.

// BenchmarkDeficient shows the effect of these.
const (
	// longRound is the work of a round from which monodromy is considered.
	longRound = 5e9
	// sampleSize is the number of paths from which that work is estimated.
	sampleSize = 256
	// leastForLoops is the fewest paths for which that is done.
	leastForLoops = 8 * sampleSize
	// monodromySteps is about the steps that monodromy takes for each finite end.
	monodromySteps = 600
	// auditShare is the share of that work which goes into a check.
	auditShare = 1.0 / 8
)

// considerMonodromy follows a sample of a long round. If few of its paths have a finite
// end, it gives monodromy half the work that the round would take.
func (s *solver) considerMonodromy(ctx context.Context) error {
	const longPath = 10 // how many typical paths one to infinity may cost
	paths, stepCost := float64(s.current.Paths), float64(s.current.StepCost)
	unproved := s.opt.Count != nil || s.opt.Effort == Heuristic
	if s.loops != nil || !unproved || paths < leastForLoops || paths*longPath*track.TypicalSteps*stepCost < longRound*s.distrust() {
		return nil
	}
	steps := s.steps
	finite, err := s.sample(ctx, s.current)
	if err != nil {
		return err
	}
	roundWork := float64(s.steps-steps) * stepCost * paths / sampleSize
	loopWork := float64(finite) * paths / sampleSize * monodromySteps * float64(track.StepCost(s.sys))
	if roundWork < longRound*s.distrust() || 2*loopWork > roundWork {
		return nil
	}
	limited, stop := work.WithBudget(ctx, int64(min(roundWork/2, 1<<62)))
	defer stop()
	s.loops = monodromy.New(s.sys, s.parts, s.opt.Workers)
	err = s.extendLoops(limited, s.current.Paths/2)
	if limited.Err() != nil || s.loops != nil && !s.loops.Settled() {
		s.loops = nil
		return ctx.Err()
	}
	return err
}

// sample follows random paths of a homotopy, and adds the solutions that they reach.
// It returns how many of them do not go to infinity.
func (s *solver) sample(ctx context.Context, h *track.Homotopy) (finite int, _ error) {
	random, paths := rand.New(rand.NewPCG(s.sys.Seed, uint64(s.tracked))), make([]int, sampleSize)
	for k := range paths {
		paths[k] = random.IntN(h.Paths)
	}
	opt := track.Options{Workers: s.opt.Workers}
	for _, how := range []attempt{hasty, further} {
		opt.Caution = how.caution()
		ends, solutions, err := s.followAndCertify(ctx, h, paths, opt)
		if err != nil {
			return 0, err
		}
		s.add(solutions)
		var diverging []int
		opt.Resume = nil
		for k, end := range ends {
			s.tracked, s.steps = s.tracked+1, s.steps+end.Steps
			if end.Outcome == track.Diverged {
				diverging, opt.Resume = append(diverging, paths[k]), append(opt.Resume, end)
			}
		}
		paths = diverging
	}
	return sampleSize - len(paths), nil
}

// audit looks for solutions that monodromy has missed, on paths of an ordinary start.
func (s *solver) audit(ctx context.Context) error {
	if s.loops == nil || s.ordinaryPaths() == math.MaxInt || s.round > 1 && s.set.Count == s.before {
		return nil
	}
	h := s.ordinary(uint64(s.round))
	for limit := float64(s.steps) + auditShare*monodromySteps*float64(s.loops.Size()); float64(s.steps) < limit && !s.finished(); {
		if _, err := s.sample(ctx, h); err != nil {
			return err
		}
	}
	return nil
}

// extendLoops gives monodromy the solutions that no path of this round has reached.
// It drops the search if that finds more than maxPoints.
func (s *solver) extendLoops(ctx context.Context, maxPoints int) error {
	var unreached [][]complex128
	for m, member := range s.set.Members {
		if s.arrivals[2*m] == 0 {
			unreached = append(unreached, member.Center)
		}
		if s.arrivals[2*m+1] == 0 && !member.Real {
			conjugate := slices.Clone(member.Center)
			for j, z := range conjugate {
				conjugate[j] = cmplx.Conj(z)
			}
			unreached = append(unreached, conjugate)
		}
	}
	before := s.loops.Size()
	err := s.loops.Absorb(ctx, unreached)
	if err == nil && (s.loops.Size() > before || before == 1) {
		err = s.loops.Grow(ctx, maxPoints)
	}
	if errors.Is(err, monodromy.ErrTooMany) {
		s.loops, err = nil, nil
	}
	return err
}
