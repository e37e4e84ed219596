package boxes

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/ranges"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// ErrInseparable means that two solutions' boxes meet however far they are
// refined, as when interval coefficients let them overlap.
var ErrInseparable = errors.New("the boxes of two solutions cannot be told apart")

const (
	// maxExtraBits ends the refinement of two points that are really one.
	maxExtraBits = 1 << 22
	// fewExtraBits ends it where nothing says that it can part them: a doubtful
	// point may be another cell's solution, and a wide box may hold one.
	fewExtraBits = 1 << 8
)

// fewSides is how many sides of ordinary width take less time than to wake a
// second goroutine.
const fewSides = 16

// Separate gives the candidates disjoint boxes that meet the target, and sorts them.
// Those that it cannot separate are crowded. After an error it leaves out those
// that had no box by then.
func Separate(ctx context.Context, candidates []*signs.Candidate, t Target, workers int) (apart, crowded []*Placed, err error) {
	if len(candidates) > 0 && len(candidates)*candidates[0].Piece.Unknowns.Len() <= fewSides && t.step(interval.Big{}) > -2*defaultBits {
		workers = 1
	}
	points := make([]*Placed, len(candidates))
	for i, c := range candidates {
		points[i] = &Placed{Candidate: c}
	}
	for pending := points; len(pending) > 0 && err == nil; {
		err = work.For(ctx, workers, len(pending), func(_, i int) error { return pending[i].place(ctx, t) })
		boxed := slices.DeleteFunc(slices.Clone(points), func(s *Placed) bool { return s.Box == nil })
		limit := make(map[*Placed]int) // on the extra bits of each point that meets another
		eachMeeting(boxed, 0, func(a, b *Placed) {
			bits := cmp.Or(t.MaxExtraBits, maxExtraBits)
			if a.Doubtful || b.Doubtful || a.wide || b.wide {
				bits = fewExtraBits
			}
			limit[a], limit[b] = max(limit[a], bits), max(limit[b], bits)
		})
		apart, crowded, pending = nil, nil, nil
		for _, s := range boxed {
			if limit[s] == 0 {
				apart = append(apart, s)
				continue
			}
			crowded = append(crowded, s)
			if extra := 2*s.extra + pieces.GuardBits; !s.wide && extra < limit[s] {
				s.extra, pending = extra, append(pending, s)
			}
		}
	}
	sortByBox(apart)
	if err == nil && len(crowded) > 0 {
		err = ErrInseparable
	}
	return apart, crowded, err
}

// sortByBox sorts by the lower ends.
func sortByBox(solutions []*Placed) {
	slices.SortFunc(solutions, func(a, b *Placed) int {
		return slices.CompareFunc(a.Box, b.Box, func(x, y ranges.Range) int { return ranges.Compare(x.Lo, y.Lo) })
	})
}

// eachMeeting calls meet for each two points whose boxes meet. It sweeps along one
// axis, and looks at the next only within runs of sides that overlap.
func eachMeeting(points []*Placed, axis int, meet func(a, b *Placed)) {
	if len(points) < 2 {
		return
	}
	if axis == len(points[0].Box) {
		for i, a := range points {
			for _, b := range points[:i] {
				if a.Box.Meets(b.Box) {
					meet(a, b)
				}
			}
		}
		return
	}
	slices.SortFunc(points, func(a, b *Placed) int { return ranges.Compare(a.Box[axis].Lo, b.Box[axis].Lo) })
	for start := 0; start < len(points); {
		end, reach := start+1, points[start].Box[axis].Hi
		for ; end < len(points) && ranges.Compare(points[end].Box[axis].Lo, reach) <= 0; end++ {
			if hi := points[end].Box[axis].Hi; ranges.Compare(hi, reach) > 0 {
				reach = hi
			}
		}
		eachMeeting(points[start:end], axis+1, meet)
		start = end
	}
}
