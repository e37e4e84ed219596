package subdivision

import (
	"cmp"
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
)

// A Frontier is a search that has paused, as plain data. Its pending boxes may be shared
// out among several frontiers with the same Domain, to go on in different processes.
type Frontier struct {
	// Domain is bounded and holds every solution. It is nil if there is none.
	Domain interval.Box
	// Pending are the boxes that are still to be searched, about the largest first.
	Pending []interval.Box
	// Left are boxes around the zeros that were found, and those that float64 cannot
	// resolve. They are left to [Frontier.Finish].
	Left []interval.Box
	// Boxes is the number of boxes examined.
	Boxes int
}

// Begin bounds the solutions of s, and returns a frontier whose pending boxes hold them all.
// If it finds no bounds within float64 the error is an *UnboundedError, and some of those
// boxes are not bounded.
func Begin(ctx context.Context, s System, opt Options) (Frontier, error) {
	p, err := newProblem(ctx, s, opt)
	if err != nil {
		return Frontier{}, err
	}
	search, wide, err := p.begin(ctx, opt)
	f := Frontier{Pending: search.pendingBoxes(), Boxes: search.boxes}
	for _, box := range wide {
		x := box.Interval()
		f.Pending = append(f.Pending, x)
		if j := slices.IndexFunc(x, func(side interval.Interval) bool { return !side.IsBounded() }); j >= 0 && err == nil {
			err = &UnboundedError{Index: j, Name: p.names[j]}
		}
	}
	if err == nil && len(f.Pending) > 0 {
		f.Domain = merge(f.Pending, 1)[0]
	}
	return f, err
}

// Advance goes depth first once breadth boxes are pending. With that many of one size, an equal
// number of them is nearly an equal share of the work. It waits for that for patience boxes.
const breadth, patience = 256, 16 * 256

// Advance searches the pending boxes for about the given work, in units of about a nanosecond,
// or to the end if that is 0. Every solution in a box of f lies in a box of the result.
//
// At the first sign of a curve of solutions it leaves all that is pending to [Frontier.Finish]. No
// number of further calls would exhaust a curve, and it is soonest given up as a whole.
func (f Frontier) Advance(ctx context.Context, s System, budget int64, opt Options) (Frontier, error) {
	ctx, spent := work.WithTally(ctx)
	search, err := f.resume(ctx, s, f.Pending, opt)
	if err != nil {
		return f, err
	}
	setUp := spent()
	flooded, err := search.advance(func() bool { return budget > 0 && spent()-setUp >= budget })
	if err != nil {
		return f, err
	}
	slices.SortStableFunc(search.pending, func(a, b task[interval.Interval]) int { return a.depth - b.depth })
	next := Frontier{Domain: f.Domain, Pending: search.pendingBoxes(), Boxes: f.Boxes + search.boxes}
	next.Left = slices.Concat(f.Left, merge(search.stuck, maxClusters))
	if flooded {
		next.Left, next.Pending = append(next.Left, next.Pending...), nil
	}
	for _, r := range search.roots {
		if r.admission != violated {
			next.Left = append(next.Left, r.box.Box().Interval())
		}
	}
	return next, nil
}

// advance examines boxes, breadth first and then depth first, until none is pending, it has done
// enough or they are flooded. It always makes some progress.
func (s *search[T]) advance(enough func() bool) (flooded bool, _ error) {
	examine := s.survey
	for check := floodSize; len(s.pending) > 0 && (s.boxes == 0 || !enough()); {
		if len(s.pending) >= breadth || s.boxes >= patience {
			examine = s.round
		}
		if err := examine(minRound); err != nil {
			return false, err
		}
		work.Report(s.ctx, "boxes", s.boxes, 0)
		if len(s.stuck) < check {
			continue
		}
		check *= 2
		if s.flooded() {
			return true, nil
		}
	}
	return false, nil
}

// Finish is [Solve] for the solutions in the boxes of f, which may overlap. It takes none of
// them for a root, but proves each anew and lists it once.
func (f Frontier) Finish(ctx context.Context, s System, opt Options) (Result, error) {
	search, err := f.resume(ctx, s, slices.Concat(f.Pending, f.Left), opt)
	if err != nil {
		return untouched(ctx, s), err
	}
	// The narrow boxes go on top, so that their roots are safe before a curve is given up.
	width := func(t task[interval.Interval]) float64 { return t.box[t.box.Widest()].Wid() }
	slices.SortStableFunc(search.pending, func(a, b task[interval.Interval]) int { return cmp.Compare(width(b), width(a)) })
	result, err := search.conclude(ctx, search, nil, search.exhaust())
	result.Boxes += f.Boxes
	return result, err
}

// resume returns a search of some boxes that is set up for the whole domain.
func (f Frontier) resume(ctx context.Context, s System, boxes []interval.Box, opt Options) (*search[interval.Interval], error) {
	p, err := newProblem(ctx, s, opt)
	if err != nil {
		return nil, err
	}
	if len(boxes) == 0 {
		return p.newFloatSearch(ctx, opt), nil
	}
	for _, box := range append(slices.Clip(boxes), f.Domain) {
		if len(box) != p.dim || p.dim == 0 {
			return nil, &BoxError{Sides: len(box), Unknowns: p.dim}
		}
	}
	if j := slices.IndexFunc(f.Domain, func(side interval.Interval) bool { return !side.IsBounded() }); j >= 0 {
		return nil, &UnboundedError{Index: j, Name: p.names[j]}
	}
	search := p.newFloatSearch(ctx, opt)
	search.pending = []task[interval.Interval]{{box: f.Domain}}
	search.measure()
	search.pending = nil
	for _, box := range boxes {
		box = box.Intersect(f.Domain) // the lifted system holds only there
		if !box.IsEmpty() {
			search.pending = append(search.pending, task[interval.Interval]{box: box})
		}
	}
	return search, nil
}
