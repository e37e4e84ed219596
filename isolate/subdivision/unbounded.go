package subdivision

import (
	"slices"

	"github.com/rootbox/rootbox/interval"
)

const (
	maxTails = 1024    // unbounded boxes that are examined
	farthest = 0x1p500 // where an unbounded side is no longer cut
)

// bound replaces the pending boxes by bounded ones. It contracts each, and cuts
// ever longer pieces off a side that stays unbounded until the rest is refuted.
// A box that has bounds only beyond float64 is returned. If it fails, the
// pending boxes still hold every solution.
func bound(s *search[interval.Interval]) (wide []interval.BigBox, err error) {
	var bounded []task[interval.Interval]
	defer func() { s.pending = append(s.pending, bounded...) }()
	w := s.worker(0)
	defer w.bill.settle()
	for tails := 0; len(s.pending) > 0; tails++ {
		if err := s.ctx.Err(); err != nil {
			return wide, err
		}
		last := len(s.pending) - 1
		t := s.pending[last]
		feasible := w.model.load(t.box)
		if feasible && !interval.Box(w.x).IsBounded() {
			if s.boxes >= s.limit {
				return wide, ErrBoxLimit
			}
			s.boxes++
			feasible = w.contractTail() && !s.runsAway(s.ctx, w.x)
		}
		x := interval.Box(slices.Clone(w.x))
		s.pending = s.pending[:last]
		if !feasible {
			continue
		}
		if x.IsBounded() {
			bounded = append(bounded, task[interval.Interval]{x, t.depth})
			continue
		}
		nearest, worst := unboundedSides(x)
		if tails < maxTails && x[nearest].Mig() < farthest {
			for _, part := range cut(x, nearest) {
				s.pending = append(s.pending, task[interval.Interval]{part, t.depth + 1})
			}
			continue
		}
		if s.hasBig() {
			big := newWorker(s.ctx, s.problem, interval.Big{}.WithPrec(firstPrec))
			if !big.model.load(x.Big(firstPrec)) {
				continue
			}
			if y := interval.BigBox(big.x); y.IsBounded() {
				wide = append(wide, slices.Clone(y))
				continue
			}
		}
		s.pending = append(s.pending, task[interval.Interval]{x, t.depth})
		if err := s.ctx.Err(); err != nil {
			return wide, err
		}
		return wide, &UnboundedError{Index: worst, Name: s.names[worst]}
	}
	return wide, nil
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
	return w.shave(w.order)
}
