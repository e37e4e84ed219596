package sas

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/exact"
)

// This file finds those details of solutions that are cheap enough to show unasked. It runs
// when an answer is written, so a solve pays nothing for them.

// The work, in about nanoseconds, that the text or JSON of one answer may take. See
// BenchmarkWriting.
const (
	regularWork  = 1 << 21 // to show in float64 that solutions are regular
	singularWork = 1 << 25 // for the multiplicities of those that do not seem so
	surdWork     = 1 << 24 // to prove that coordinates are quadratic irrationals

	// mostSurds is the number of coordinates beyond which nobody reads the text.
	mostSurds = 256
)

// withinWork calls f until it returns or the work is spent. An error only ends it.
func withinWork(units int64, f func(ctx context.Context) error) {
	ctx, stop := work.WithBudget(context.Background(), units)
	defer stop()
	_ = work.Guard(func() error { return f(ctx) }) // what is not found is not shown
}

// withCheapMultiplicities returns a copy of some solutions.
func withCheapMultiplicities(solutions []Solution) []Solution {
	solutions = withOwnDetails(solutions)
	var open, singular []Solution
	for _, s := range solutions {
		if s.point == nil || s.details.multiplicity > 0 {
			continue
		}
		switch equations, err := s.equations(context.Background()); {
		case err != nil:
		case equations.KnownRegular(s.point.Point):
			s.details.multiplicity = 1
		default:
			open = append(open, s)
		}
	}
	withinWork(regularWork, func(ctx context.Context) error {
		for _, s := range open {
			equations, err := s.equations(ctx)
			if err != nil {
				return err
			}
			switch jacobian, err := equations.RoughJacobian(ctx, s.point.Point); {
			case err != nil:
				return err
			case jacobian.Regular:
				s.details.multiplicity = 1
			case hasShortEquations(s):
				singular = append(singular, s)
			}
		}
		return nil
	})
	withinWork(singularWork, func(ctx context.Context) error {
		for _, s := range singular {
			multiplicity, err := s.Multiplicity(ctx)
			if err != nil && !errors.Is(err, ErrNoMultiplicity) {
				return err
			}
			s.details.multiplicity = multiplicity
		}
		return nil
	})
	return solutions
}

// hasShortEquations reports whether singularWork has a chance at a solution. In several
// unknowns it takes products of the equations' derivatives.
func hasShortEquations(s Solution) bool {
	const mostTerms = 128
	p := s.point.Piece
	return p.Unknowns.Len() == 1 || !slices.ContainsFunc(p.Equations, func(f poly.Poly) bool { return f.Len() > mostTerms })
}

// withCheapSurds returns a copy of some points in the given unknowns.
func withCheapSurds(points []Solution, vars []string) []Solution {
	const prec = 128 // a guess needs no more
	if len(points)*len(vars) > mostSurds {
		return points
	}
	points = withOwnDetails(points)
	withinWork(surdWork, func(ctx context.Context) error {
		for _, s := range points {
			for _, name := range vars {
				side, _ := s.Side(name)
				if _, known := s.details.minimal[name]; known || s.point == nil || side.Width() == nil || side.Width().Sign() == 0 {
					continue
				}
				switch minimal, err := exact.Quadratic(ctx, s.point.Point, name, side.Big(prec)); {
				case err == nil:
					s.details.learn(name, minimal)
				case !errors.Is(err, ErrNoMinimalPolynomial):
					return err
				}
			}
		}
		return nil
	})
	return points
}
