package subdivision

import (
	"slices"

	"github.com/rootbox/rootbox/interval"
)

// squeeze applies the costlier contractions. At higher precision, cuts and
// Newton steps narrow a small box for less.
func (w *worker[T]) squeeze() bool {
	float, ok := any(w).(*worker[interval.Interval])
	if !ok && isNarrow(w.x) {
		return true
	}
	w.rank()
	if ok && w.dim > 1 {
		return squeezeFloat(float)
	}
	return w.shave(w.model, w.order)
}

// squeezeFloat relaxes and shaves, on the lifted system if there is one.
func squeezeFloat(w *worker[interval.Interval]) bool {
	s := sweeperOf(w)
	if s == nil {
		return relaxAndShave(w, w.model, w.order)
	}
	for _, j := range slices.Backward(s.Tears) { // these are shaved first
		copy(w.order[1:], w.order[:slices.Index(w.order, j)])
		w.order[0] = j
	}
	x := s.values[:w.dim]
	copy(x, w.x)
	if !w.use(basics, x, func() bool { return s.load(w.x) }) {
		return false
	}
	order := w.order
	if w.shooting = shoots(w, s); w.shooting {
		order = order[:1]
	}
	if !relaxAndShave(w, s, order) {
		return false
	}
	for j, side := range x {
		if !w.model.narrow(int32(j), side) {
			return false
		}
	}
	return w.model.propagate(propagationRatio)
}

func relaxAndShave(w *worker[interval.Interval], c contractor[interval.Interval], order []int) bool {
	x := c.state().values[:w.dim]
	return w.use(relaxing, x, func() bool { return relax(w, c) }) && w.use(shaving, x, func() bool { return w.shave(c, order) })
}

// shoots reports whether a thin slice of the only tear narrows every side. Cuts of that
// tear alone then solve the box, where the smear would cut each link of a chain in turn.
// A slice that is refuted counts only along stencils: most other chains magnify an error
// in each link, so that all slices are refuted but those too thin for float64.
func shoots(w *worker[interval.Interval], s *sweeper) bool {
	if len(s.Tears) != 1 || !w.divisible(int32(s.Tears[0])) {
		return false
	}
	side := s.values[s.Tears[0]]
	slice := side.Center().Add(side.Sub(side.Center()).Ldexp(-shotWidth))
	s.trying = true
	defer s.undo()
	if !s.narrow(int32(s.Tears[0]), slice) || !s.propagate(shaveRatio) {
		return s.Stencils
	}
	for j, old := range w.x {
		if w.divisible(int32(j)) && gain(old, s.values[j]) < shotGain {
			return false
		}
	}
	return true
}

// sweeperOf returns the worker's sweeper, or nil if no lifted system covers its box.
func sweeperOf(w *worker[interval.Interval]) *sweeper {
	if w.lift == nil {
		return nil
	}
	system, err := w.lift()
	if err != nil {
		w.err = err
	}
	if system == nil || !interval.Box(w.x).Subset(system.Domain) {
		return nil
	}
	if w.sweeper == nil || w.sweeper.System != system {
		w.sweeper, w.relaxer.lifted = newSweeper(w.ctx, system, w.bill), nil
	}
	return w.sweeper
}
