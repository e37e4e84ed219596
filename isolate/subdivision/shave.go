package subdivision

import (
	"slices"
)

// shave tries the unknowns in the given order, over and over, and stops where that
// no longer pays.
//
// Which unknown will gain is hard to tell beforehand, so it stakes work on the
// search for one. The alternative is a cut, whose two boxes each cost as much as
// this one has. So idle shaving may go on until it has cost that much: a whole pass
// in a sparse system, where it is cheap, and a few unknowns in a dense one. Each gain
// adds to the stake.
func (w *worker[T]) shave(c contractor[T], order []int) bool {
	x := c.state().values[:w.dim]
	base := float64(w.bill.spent - w.spentBefore)
	credit, idle := float64(shaveStake*base), 0
	for i := 0; i < shaveRounds*len(order) && idle < len(order) && w.ctx.Err() == nil; i++ {
		if i >= shavePatience && credit < 0 {
			break
		}
		copy(w.previous, x)
		before := w.bill.spent
		if !w.shaveSide(c, int32(order[i%len(order)])) {
			return false
		}
		most, mean := w.gains(w.previous, x)
		if idle++; most > shaveGain {
			idle = 0
		}
		credit += float64(shaveReward*mean*base) - float64(w.bill.spent-before)
	}
	return true
}

// shaveSide is 3BCID on one unknown. It refutes slices from both ends of that
// side, propagates on the outermost ones that survive and on what lies between
// them, and narrows every slot to the hull of those three outcomes.
func (w *worker[T]) shaveSide(c contractor[T], j int32) bool {
	side := c.state().values[j]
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
	w.bill.operations(4 * shaveSlices)

	s := c.state()
	hull, survivors := w.hull[:0], 0
	try := func(from, to int) bool {
		s.trying = true
		defer s.undo()
		if !c.narrow(j, cuts[from].Hull(cuts[to])) || !c.propagate(shaveRatio) {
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
		if !c.narrow(e.slot, e.value) {
			return false
		}
	}
	return c.propagate(propagationRatio)
}
