// Package taylor is the method sas.Taylor: homotopy on Taylor polynomials proposes
// points, and Krawczyk's test proves them.
package taylor

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/isolate/subdivision"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/methods/search"
)

const (
	taylorName      = "taylor"
	taylorTolerance = 0.01
	taylorLookAhead = 256 // boxes
	taylorProofPrec = 256 // bits at which Newton's method gives up on a start
)

// Find is the method. A tolerance of zero means that of the paper.
func Find(ctx context.Context, p methods.Problem, tolerance float64) (methods.Findings, error) {
	found := methods.Findings{Method: taylorName}
	if !(tolerance >= 0) {
		return found, &failure.Input{Reason: "the tolerance of the Taylor method must be positive"}
	}
	s := search.System(p)
	program, err := expr.Compile(ctx, s.Vars, s.Equations...)
	if err != nil {
		return found, err
	}
	f, err := program.Function()
	if err != nil {
		return found, failure.Refuse(taylorName, "needs as many equations as unknowns")
	}
	series, err := newTaylorSeries(ctx, p.Piece.Unknowns, s.Equations, cmp.Or(tolerance, taylorTolerance))
	if err != nil {
		return found, err
	}

	boxes := []interval.Box{slices.Repeat(interval.Box{interval.Entire()}, len(s.Vars))}
	if len(series.sites) > 0 {
		boxes, found.Boxes, err = subdivision.Cover(ctx, s, series.fits, subdivision.Options{Workers: p.Workers})
		if err != nil {
			return found, search.Refusal(taylorName, err, s.Vars, boxes)
		}
	}

	zeros := make([][]*isolate.Zero, len(boxes))
	err = work.For(ctx, p.Workers, len(boxes), func(_, i int) error {
		work.Report(ctx, "solving Taylor systems", i, len(boxes))
		if len(series.sites) > 0 && refuted(ctx, s, boxes[i]) {
			return nil
		}
		starts, err := series.starts(ctx, boxes[i], max(1, p.Workers/len(boxes)))
		for _, start := range starts {
			if z, err := isolate.Certify(ctx, f, start, isolate.Options{MaxPrecision: taylorProofPrec}); err == nil {
				zeros[i] = append(zeros[i], z)
			}
		}
		return cmp.Or(err, ctx.Err())
	})
	distinct, _ := isolate.Distinct(ctx, slices.Concat(zeros...))
	found.Points, found.Exhausted = methods.AsRoots(distinct), err == nil
	return found, cmp.Or(err, failure.Refuse(taylorName, "cannot show that no solution is missing"))
}

// refuted reports whether a short search shows that a box holds no solution.
// That is so for most boxes, and costs far less than a homotopy.
func refuted(ctx context.Context, s subdivision.System, box interval.Box) bool {
	s.Box = box
	never := func(interval.Box) bool { return false }
	rest, _, err := subdivision.Cover(ctx, s, never, subdivision.Options{Workers: 1, MaxBoxes: taylorLookAhead})
	return err == nil && len(rest) == 0
}

// starts returns points for Newton's method: the real roots of the Taylor
// system of a box, and the real parts of those near the box, which the error of
// the polynomials may have moved off the real axis. Where there is no Taylor
// system that float64 can hold, as at a pole, it returns the box.
func (t *taylorSeries) starts(ctx context.Context, box interval.Box, workers int) ([]interval.BigBox, error) {
	equations, err := t.polynomials(ctx, box)
	if equations == nil || len(t.sites) > 0 && !t.fits(box) {
		return []interval.BigBox{box.Big(53)}, err
	}
	ends, err := homotopy.Track(ctx, isolate.AsPolynomials(equations), homotopy.Options{Workers: workers})
	var (
		paths *homotopy.PathLimitError
		input *homotopy.InputError
	)
	if errors.As(err, &paths) || errors.As(err, &input) || errors.Is(err, homotopy.ErrVolumeTooLarge) {
		return nil, failure.Refuse(taylorName, "cannot solve its polynomials: "+err.Error())
	}
	var starts []interval.BigBox
	for _, end := range ends {
		isReal, isNear := end.Outcome != homotopy.Diverged, end.Outcome != homotopy.Diverged
		start := make(interval.Box, len(end.Point))
		for j, z := range end.Point {
			re, im, reach := real(z), math.Abs(imag(z)), box[j].Wid()
			isReal = isReal && im <= 1e-6*(1+math.Abs(re))
			isNear = isNear && box[j].IsBounded() && im <= reach && math.Abs(re-box[j].Mid()) <= reach
			start[j] = interval.Point(re)
		}
		if isReal || isNear {
			starts = append(starts, start.Big(53))
		}
	}
	return starts, err
}
