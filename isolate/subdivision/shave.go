package subdivision

import (
	"slices"
)

// shave tries the unknowns in the given order, over and over, and like ACID
// stops where that no longer pays. It judges by this box alone, so that the
// result does not depend on which boxes a worker has seen before.
func (w *worker[T]) shave(order []int) bool {
	idle := 0
	for i := 0; i < shaveRounds*len(order) && idle < min(shavePatience, len(order)) && w.ctx.Err() == nil; i++ {
		copy(w.previous, w.x)
		if !w.shaveSide(int32(order[i%len(order)])) {
			return false
		}
		if most, _ := w.gains(w.previous); most > shaveGain {
			idle = 0
		} else {
			idle++
		}
	}
	return true
}

// shaveSide is 3BCID on one unknown. It refutes slices from both ends of that
// side, propagates on the outermost ones that survive and on what lies between
// them, and narrows every slot to the hull of those three outcomes.
func (w *worker[T]) shaveSide(j int32) bool {
	side := w.x[j]
	if !side.IsBounded() || side.IsPoint() {
		return true
	}
	// The cuts ascend from one end to the other, whatever the rounding.
	cuts := append(w.cuts[:0], side.Lower())
	step := side.Upper().Div(side.ConstInt(int64(shaveSlices))).Sub(side.Lower().Div(side.ConstInt(int64(shaveSlices))))
	for i := 1; i < shaveSlices; i++ {
		cuts = append(cuts, cuts[i-1].Add(step).Upper().Min(side.Upper()))
	}
	cuts = append(cuts, side.Upper())
	w.cuts = cuts

	s := w.model.state()
	hull, survivors := w.hull[:0], 0
	try := func(from, to int) bool {
		s.trying = true
		defer s.undo()
		if !w.model.narrow(j, cuts[from].Hull(cuts[to])) || !w.model.propagate(shaveRatio) {
			return false
		}
		if survivors++; survivors == 1 {
			for _, e := range s.trail {
				hull = append(hull, entry[T]{e.slot, s.values[e.slot]})
			}
			return true
		}
		hull = slices.DeleteFunc(hull, func(e entry[T]) bool { return !s.saved[e.slot] })
		for i, e := range hull {
			hull[i].value = e.value.Hull(s.values[e.slot])
		}
		return true
	}
	left, right := 0, shaveSlices
	for left < right && !try(left, left+1) {
		left++
	}
	for left++; left < right && !try(right-1, right); {
		right--
	}
	if right--; left < right {
		try(left, right)
	}
	w.hull = hull
	if survivors == 0 {
		return false
	}
	for _, e := range hull {
		if !w.model.narrow(e.slot, e.value) {
			return false
		}
	}
	return w.model.propagate(propagationRatio)
}
