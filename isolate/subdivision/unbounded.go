package subdivision

import (
	"cmp"
	"math"
	"slices"

	"github.com/rootbox/rootbox/interval"
)

// This file searches a box that has no bounds. Its unbounded parts are called tails.

const (
	maxTails  = 1024    // that are examined
	lastTails = 128     // of those, once one has been given up
	farthest  = 0x1p500 // where an unbounded side is no longer cut
	nearby    = 4       // the whole line is first cut here, and at the negative of this
	remote    = 1 << 14 // from where the bounded sides of a tail are cut too

	// If a tail is left, the solutions may go on for ever. The search of the rest then
	// ends after so many boxes, or once it has so many roots.
	nearbyBoxes, enoughRoots = 1 << 11, 16
)

// bound replaces the pending boxes by bounded ones. It contracts each, and cuts
// ever longer pieces off a side that stays unbounded until the rest is refuted.
// A box that has bounds only beyond float64 is returned. If it fails, the
// pending boxes still hold every solution.
//
// It goes depth first, which soon finds a tail that it must give up. From then on it
// only wants bounded pieces near the origin.
func bound(s *search[interval.Interval]) (wide []interval.BigBox, err error) {
	var done []task[interval.Interval] // bounded, or given up
	defer func() { s.pending = append(s.pending, done...) }()
	w := s.worker(0)
	defer w.bill.settle()
	var unbounded error
	for tails := maxTails; len(s.pending) > 0; {
		if err := s.ctx.Err(); err != nil {
			return wide, err
		}
		next := len(s.pending) - 1
		if unbounded != nil {
			next = nearestTask(s.pending)
		}
		t := s.pending[next]
		feasible := w.model.load(t.box)
		if feasible && !interval.Box(w.x).IsBounded() && tails > 0 {
			if s.boxes >= s.limit {
				return wide, ErrBoxLimit
			}
			s.boxes, tails = s.boxes+1, tails-1
			w.spentBefore = w.bill.spent
			feasible = w.weigh() && w.contractTail() && w.weighTail() && !s.runsAway(s.ctx, w.x)
		}
		x := interval.Box(slices.Clone(w.x))
		s.pending = slices.Delete(s.pending, next, next+1)
		if !feasible {
			continue
		}
		if x.IsBounded() {
			done = append(done, task[interval.Interval]{box: x, depth: t.depth})
			continue
		}
		nearest, worst := unboundedSides(x)
		if tails > 0 && x[nearest].Mig() < farthest {
			for _, part := range cutTail(x, nearest, t.depth) {
				s.pending = append(s.pending, task[interval.Interval]{box: part, depth: t.depth + 1})
			}
			continue
		}
		if s.hasBig() && unbounded == nil {
			big := newWorker(s.ctx, s.problem, interval.Big{}.WithPrec(firstPrec))
			if !big.model.load(x.Big(firstPrec)) {
				continue
			}
			if y := interval.BigBox(big.x); y.IsBounded() {
				wide = append(wide, slices.Clone(y))
				continue
			}
		}
		done = append(done, task[interval.Interval]{box: x, depth: t.depth})
		if unbounded == nil {
			unbounded, tails = &UnboundedError{Index: worst, Name: s.names[worst]}, lastTails
		}
	}
	return wide, cmp.Or(s.ctx.Err(), unbounded)
}

// distance returns that of a box from the origin, by its farthest side.
func distance(x interval.Box) (d float64) {
	for _, side := range x {
		d = max(d, side.Mig())
	}
	return d
}

// reach returns the greatest magnitude in a box.
func reach(x interval.Box) (most float64) {
	for _, side := range x {
		most = max(most, side.Mag())
	}
	return most
}

// nearestTask returns the index of the last of the boxes that are nearest to the origin.
func nearestTask(tasks []task[interval.Interval]) (nearest int) {
	least := math.Inf(1)
	for i, t := range tasks {
		if d := distance(t.box); d <= least {
			nearest, least = i, d
		}
	}
	return nearest
}

// cutTail divides a tail across its unbounded side j. Far out it is more likely that a
// bounded side lets a dominant term vanish, so every other cut is across one of those.
func cutTail(x interval.Box, j, depth int) []interval.Box {
	if x[j].IsEntire() {
		parts := []interval.Box{slices.Clone(x), slices.Clone(x), slices.Clone(x)}
		parts[0][j], parts[1][j] = interval.Between(math.Inf(-1), -nearby), interval.Between(nearby, math.Inf(1))
		parts[2][j] = interval.Between(-nearby, nearby)
		return parts
	}
	if x[j].Mig() >= remote && depth%2 == 0 {
		const leastWidth = 0x1p-6
		widest := leastWidth
		for k, side := range x {
			if side.IsBounded() && side.Wid() > widest {
				j, widest = k, side.Wid()
			}
		}
	}
	return cut(x, j)
}

// searchNearby searches the pending boxes that are bounded, the nearest first, after
// bound has failed. It takes out the others and what it does not finish, and returns
// those, the farthest first.
func searchNearby(s *search[interval.Interval]) (beyond []interval.Box, err error) {
	const perRound = 4
	s.pending = slices.DeleteFunc(s.pending, func(t task[interval.Interval]) bool {
		if !t.box.IsBounded() {
			beyond = append(beyond, t.box)
		}
		return !t.box.IsBounded()
	})
	s.measure()
	end := s.boxes + nearbyBoxes
	if len(s.equations) < s.dim && s.function == nil { // no root could be proved
		end = s.boxes
	}
	for err == nil && len(s.pending) > 0 && s.boxes < end && len(s.roots) < enoughRoots {
		for last := len(s.pending) - 1; last >= max(len(s.pending)-perRound, 0); last-- {
			i := nearestTask(s.pending[:last+1])
			s.pending[i], s.pending[last] = s.pending[last], s.pending[i]
		}
		err = s.round(perRound)
	}
	beyond, s.pending = append(beyond, s.pendingBoxes()...), nil
	slices.SortStableFunc(beyond, func(a, b interval.Box) int { return cmp.Compare(distance(b), distance(a)) })
	return beyond, err
}

// unboundedSides returns the unbounded sides that start nearest to zero and
// farthest from it. The whole line counts as nearest.
func unboundedSides(x interval.Box) (nearest, farthest int) {
	start := func(j int) float64 {
		if x[j].IsEntire() {
			return -1
		}
		return x[j].Mig()
	}
	nearest = slices.IndexFunc(x, func(side interval.Interval) bool { return !side.IsBounded() })
	farthest = nearest
	for j, side := range x {
		switch {
		case side.IsBounded():
		case start(j) < start(nearest):
			nearest = j
		case start(j) > start(farthest):
			farthest = j
		}
	}
	return nearest, farthest
}

// contractTail narrows an unbounded box. Propagation may have driven a side out
// to where everything overflows, as for exp(x) = x, so it also takes slopes
// about points of moderate size, which need not lie in the box.
func (w *worker[T]) contractTail() bool {
	for _, size := range []int64{2, 16, 256} {
		limit := w.one.ConstInt(size)
		for j, side := range w.x {
			w.center[j] = center(side).Min(limit).Max(limit.Neg())
		}
		for _, r := range w.model.linearize(w.center) {
			if !w.solveRow(r) {
				return false
			}
		}
	}
	if feasible, _ := w.iterate(); !feasible {
		return false
	}
	w.rank()
	return w.shave(w.model, w.order)
}
