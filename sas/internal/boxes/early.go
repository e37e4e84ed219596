package boxes

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// Early turns points into solutions while a method is still searching, so that a
// caller can have them at once and an interruption loses none. It is safe for
// concurrent use.
//
// Each box that it keeps holds exactly one solution and meets no other that it keeps.
// So it needs no word on which points are repeats, even from different methods.
type Early struct {
	Pieces []*pieces.Piece
	Cells  []*pieces.Piece // as for signs.Admit
	Width  *big.Rat
	// Backlog is how many points may wait untouched, since so few are quickly done at the end.
	Backlog int
	// Deliver, if set, gets each solution, one call at a time.
	Deliver func(*Placed)

	mu      sync.Mutex
	offered int
	waiting []signs.Point
	kept    []shadowed // by the lower ends of their shadows
	reach   float64    // the width of the widest shadow
}

type shadowed struct {
	*Placed
	shadow interval.Interval
}

// earlyBudget is the work that one point may take. A harder one waits for the end.
const earlyBudget = 1 << 26

// Offer takes a point whose root is no signs.Shadow.
func (e *Early) Offer(ctx context.Context, pt signs.Point) {
	var due []signs.Point
	e.mu.Lock()
	e.offered++
	e.waiting = append(e.waiting, pt)
	if e.offered > e.Backlog {
		due, e.waiting = e.waiting, nil
	}
	e.mu.Unlock()
	for _, pt := range due {
		if s := e.solution(ctx, pt); s != nil {
			e.keep(s)
		}
	}
}

// solution returns the point with its box if it is quickly proved a solution, or nil.
func (e *Early) solution(ctx context.Context, pt signs.Point) *Placed {
	ctx, stop := work.WithBudget(work.Quiet(ctx), earlyBudget)
	defer stop()
	candidates, err := signs.Admit(ctx, []signs.Point{pt}, e.Cells, 1)
	if err != nil {
		return nil
	}
	solutions, _, err := Isolate(ctx, candidates, e.Pieces, e.Pieces, Target{Width: e.Width}, 1)
	if err != nil || len(solutions) == 0 {
		return nil
	}
	return solutions[0]
}

func (e *Early) keep(s *Placed) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if len(e.meeting(s)) > 0 {
		return
	}
	shadow := enclosure.Shadow(s.Enclosure())
	e.kept, e.reach = slices.Insert(e.kept, e.firstFrom(shadow.Inf()), shadowed{s, shadow}), max(e.reach, shadow.Wid())
	if e.Deliver != nil {
		e.Deliver(s)
	}
}

// firstFrom returns the index of the first kept solution whose shadow starts at x or later.
func (e *Early) firstFrom(x float64) int {
	i, _ := slices.BinarySearchFunc(e.kept, x, func(s shadowed, x float64) int { return cmp.Compare(s.shadow.Inf(), x) })
	return i
}

// meeting returns the kept solutions whose boxes meet that of s. Their shadows meet too.
func (e *Early) meeting(s *Placed) (others []*Placed) {
	shadow := enclosure.Shadow(s.Enclosure())
	for _, other := range e.kept[e.firstFrom(math.Nextafter(shadow.Inf()-e.reach, math.Inf(-1))):] {
		if other.shadow.Inf() > shadow.Sup() {
			break
		}
		if whole := other.whole(); whole.Box.Meets(s.Box) {
			others = append(others, whole)
		}
	}
	return others
}

// Shrink makes those kept so far take little memory, and some time to have back. It is
// for when the search has ended, and they are not likely to be needed.
func (e *Early) Shrink() {
	e.mu.Lock()
	defer e.mu.Unlock()
	for i := range e.kept {
		e.kept[i].Placed = e.kept[i].Lean()
	}
}

// Len returns how many are kept.
func (e *Early) Len() int {
	e.mu.Lock()
	defer e.mu.Unlock()
	return len(e.kept)
}

// Solutions returns those kept so far, sorted.
func (e *Early) Solutions() []*Placed {
	e.mu.Lock()
	defer e.mu.Unlock()
	var solutions []*Placed
	for _, s := range e.kept {
		solutions = append(solutions, s.whole())
	}
	sortByBox(solutions)
	return solutions
}

// Lacks reports whether a solution is none of those kept, once the search is over. It
// is one of them exactly when it lies in that one's box. Refinement shows that it does
// not, or else that the kept one lies in its box.
func (e *Early) Lacks(ctx context.Context, s *Placed) (bool, error) {
	s = s.whole()
	for _, other := range e.meeting(s) {
		same, err := sameSolution(ctx, *s, *other)
		if same || err != nil {
			return false, err
		}
	}
	return true, nil
}

// sameSolution narrows two boxes, each of which holds exactly one solution, until they
// are disjoint or one lies in what the other was at first.
func sameSolution(ctx context.Context, a, b Placed) (bool, error) {
	firstA, firstB := a.Box, b.Box
	for a.Box.Meets(b.Box) {
		if a.Box.Within(firstB) || b.Box.Within(firstA) {
			return true, nil
		}
		if a.wide && b.wide || a.extra > maxExtraBits {
			return false, ErrInseparable
		}
		a.extra = 2*a.extra + pieces.GuardBits
		b.extra = a.extra
		if err := cmp.Or(a.place(ctx, Target{}), b.place(ctx, Target{})); err != nil {
			return false, err
		}
	}
	return false, nil
}
