package subdivision

import (
	"math"

	"github.com/rootbox/rootbox/interval"
)

// A store holds an interval for each unknown, and after them for each
// subexpression. It can take back the changes of one trial.
type store[T interval.Number[T]] struct {
	values []T
	trying bool
	trail  []entry[T] // the values before the trial, of the slots it changed
	saved  []bool     // the slot is on the trail
}

type entry[T any] struct {
	slot  int32
	value T
}

func newStore[T interval.Number[T]](slots int) store[T] {
	return store[T]{values: make([]T, slots), saved: make([]bool, slots)}
}

func (s *store[T]) set(k int32, v T) {
	if s.trying && !s.saved[k] {
		s.saved[k] = true
		s.trail = append(s.trail, entry[T]{k, s.values[k]})
	}
	s.values[k] = v
}

// undo ends a trial.
func (s *store[T]) undo() {
	for _, e := range s.trail {
		s.values[e.slot], s.saved[e.slot] = e.value, false
	}
	s.trail, s.trying = s.trail[:0], false
}

// inFloats returns old and a subset of it as float64 intervals in the same
// proportions, even if old is too narrow for float64. It serves heuristics.
func inFloats[T interval.Number[T]](old, now T) (a, b interval.Interval) {
	if old.Prec() > 53 && old.IsBounded() && !old.IsPoint() {
		return interval.Between(0, 1), now.Sub(old.Lower()).Div(old.Width()).Interval()
	}
	return old.Interval(), now.Interval()
}

// moved reports whether an end of old has moved by more than ratio times the
// width. Where the end is much smaller than the width, its own size counts: in
// a product or a quotient, [1, 1e40] and [100, 1e40] differ greatly.
func moved[T interval.Number[T]](old, now T, ratio float64) bool {
	a, b := inFloats(old, now)
	return movedFloat(a, b, ratio)
}

func movedFloat(old, now interval.Interval, ratio float64) bool {
	width := old.Sup() - old.Inf()
	far := func(from, to float64) bool {
		step := math.Abs(to - from)
		return step > math.MaxFloat64 || step > ratio*width || step > ratio*(math.Abs(from)+1)
	}
	return far(old.Inf(), now.Inf()) || far(old.Sup(), now.Sup())
}

// gain returns the share of old's width that its subset now has lost.
func gain[T interval.Number[T]](old, now T) float64 {
	a, b := inFloats(old, now)
	switch {
	case a.IsPoint() || !b.IsBounded():
		return 0
	case !a.IsBounded():
		return 1
	}
	return 1 - b.Rad()/a.Rad()
}

// gains returns the greatest and the mean gain of a box since it was old. A
// side that was too narrow to cut counts for nothing: one that shrinks towards
// zero would gain for ever.
func (w *worker[T]) gains(old, now []T) (most, mean float64) {
	w.bill.operations(len(old))
	for j, side := range old {
		if side.Subset(now[j]) || side.IsBounded() && !w.wide(int32(j), side) {
			continue
		}
		g := gain(side, now[j])
		most, mean = max(most, g), mean+g/float64(len(old))
	}
	return most, mean
}
