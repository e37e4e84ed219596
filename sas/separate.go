package sas

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
)

// errInseparable means that two solutions' boxes meet however far they are
// refined, as when interval coefficients let them overlap.
var errInseparable = errors.New("the boxes of two solutions cannot be told apart")

// maxExtraBits ends the refinement of two points that are really one.
const maxExtraBits = 1 << 22

// separate gives the points disjoint boxes that fit, and sorts them. It returns
// apart those that it could not separate. After an error it returns the points
// that were done by then.
func separate(ctx context.Context, points []*placed, f fit, workers int) (done, crowded []*placed, err error) {
	for pending := points; len(pending) > 0 && err == nil; {
		err = work.For(ctx, workers, len(pending), func(_, i int) error { return pending[i].place(ctx, f) })
		boxed := slices.DeleteFunc(slices.Clone(points), func(s *placed) bool { return s.box == nil })
		meets := make(map[*placed]bool)
		markMeeting(boxed, 0, meets)
		done, crowded, pending = nil, nil, nil
		for _, s := range boxed {
			if !meets[s] {
				done = append(done, s)
				continue
			}
			crowded = append(crowded, s)
			if s.extra = 2*s.extra + guardBits; !s.stuck && s.extra < maxExtraBits {
				pending = append(pending, s)
			}
		}
	}
	slices.SortFunc(done, func(a, b *placed) int {
		return slices.CompareFunc(a.box, b.box, func(x, y Range) int { return x.Lo.Cmp(y.Lo) })
	})
	if err == nil && len(crowded) > 0 {
		err = errInseparable
	}
	return done, crowded, err
}

// markMeeting marks each point whose box meets another's. It sweeps along one
// axis, and looks at the next only within runs of sides that overlap.
func markMeeting(points []*placed, axis int, meets map[*placed]bool) {
	if len(points) < 2 {
		return
	}
	if axis == len(points[0].box) {
		for i, a := range points {
			for _, b := range points[:i] {
				if a.box.meets(b.box) {
					meets[a], meets[b] = true, true
				}
			}
		}
		return
	}
	slices.SortFunc(points, func(a, b *placed) int { return a.box[axis].Lo.Cmp(b.box[axis].Lo) })
	for start := 0; start < len(points); {
		end, reach := start+1, points[start].box[axis].Hi
		for ; end < len(points) && points[end].box[axis].Lo.Cmp(reach) <= 0; end++ {
			if hi := points[end].box[axis].Hi; hi.Cmp(reach) > 0 {
				reach = hi
			}
		}
		markMeeting(points[start:end], axis+1, meets)
		start = end
	}
}

// meets reports whether two bounded boxes share a point.
func (b Box) meets(c Box) bool {
	for i := range b {
		if b[i].Hi.Cmp(c[i].Lo) < 0 || c[i].Hi.Cmp(b[i].Lo) < 0 {
			return false
		}
	}
	return true
}
