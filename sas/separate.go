package sas

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
)

// errInseparable means that two solutions' boxes meet however far they are
// refined, as when interval coefficients let them overlap.
var errInseparable = errors.New("the boxes of two solutions cannot be told apart")

const (
	// maxExtraBits ends the refinement of two points that are really one.
	maxExtraBits = 1 << 22
	// fewExtraBits ends it where nothing says that it can part them: a doubtful
	// point may be another cell's solution, and a stuck box may hold one.
	fewExtraBits = 1 << 8
)

// fewSides is how many sides of ordinary width take less time than to wake a
// second goroutine.
const fewSides = 16

// separate gives the points disjoint boxes that fit, and sorts them. It returns
// apart those that it could not separate. After an error it returns the points
// that were done by then.
func separate(ctx context.Context, points []*placed, f fit, workers int) (done, crowded []*placed, err error) {
	if len(points) > 0 && len(points)*points[0].piece.unknowns.Len() <= fewSides && f.step(interval.Big{}) > -2*defaultBits {
		workers = 1
	}
	for pending := points; len(pending) > 0 && err == nil; {
		err = work.For(ctx, workers, len(pending), func(_, i int) error { return pending[i].place(ctx, f) })
		boxed := slices.DeleteFunc(slices.Clone(points), func(s *placed) bool { return s.box == nil })
		limit := make(map[*placed]int) // on the extra bits of each point that meets another
		eachMeeting(boxed, 0, func(a, b *placed) {
			bits := maxExtraBits
			if a.doubtful || b.doubtful || a.stuck || b.stuck {
				bits = fewExtraBits
			}
			limit[a], limit[b] = max(limit[a], bits), max(limit[b], bits)
		})
		done, crowded, pending = nil, nil, nil
		for _, s := range boxed {
			if limit[s] == 0 {
				done = append(done, s)
				continue
			}
			crowded = append(crowded, s)
			if extra := 2*s.extra + guardBits; !s.stuck && extra < limit[s] {
				s.extra, pending = extra, append(pending, s)
			}
		}
	}
	slices.SortFunc(done, func(a, b *placed) int {
		return slices.CompareFunc(a.box, b.box, func(x, y Range) int { return compareEnds(x.Lo, y.Lo) })
	})
	if err == nil && len(crowded) > 0 {
		err = errInseparable
	}
	return done, crowded, err
}

// eachMeeting calls meet for each two points whose boxes meet. It sweeps along one
// axis, and looks at the next only within runs of sides that overlap.
func eachMeeting(points []*placed, axis int, meet func(a, b *placed)) {
	if len(points) < 2 {
		return
	}
	if axis == len(points[0].box) {
		for i, a := range points {
			for _, b := range points[:i] {
				if a.box.meets(b.box) {
					meet(a, b)
				}
			}
		}
		return
	}
	slices.SortFunc(points, func(a, b *placed) int { return compareEnds(a.box[axis].Lo, b.box[axis].Lo) })
	for start := 0; start < len(points); {
		end, reach := start+1, points[start].box[axis].Hi
		for ; end < len(points) && compareEnds(points[end].box[axis].Lo, reach) <= 0; end++ {
			if hi := points[end].box[axis].Hi; compareEnds(hi, reach) > 0 {
				reach = hi
			}
		}
		eachMeeting(points[start:end], axis+1, meet)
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

// compareEnds is x.Cmp(y). Most ends differ in their leading bits, which spares
// the products.
func compareEnds(x, y *big.Rat) int {
	if x.Sign() != y.Sign() || x.Sign() == 0 {
		return cmp.Compare(x.Sign(), y.Sign())
	}
	// Each quotient of leading bits is right to 2^-40, or is not a normal number.
	a, b := leading(x.Num())/leading(x.Denom()), leading(y.Num())/leading(y.Denom())
	if min(a, b) > 0x1p-900 && max(a, b) < 0x1p900 && math.Abs(a-b) > 0x1p-30*a {
		return x.Sign() * cmp.Compare(a, b)
	}
	return x.Cmp(y)
}

// leading returns |n| to float64's precision, or +Inf.
func leading(n *big.Int) (f float64) {
	for _, word := range slices.Backward(n.Bits()) {
		f = f*(1<<bits.UintSize) + float64(word)
	}
	return f
}
