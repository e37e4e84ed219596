package subdivision

import (
	"math"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/lifted"
	"github.com/rootbox/rootbox/isolate/internal/lp"
)

// A relaxer narrows each side of a box to the extent of a polytope that holds every
// solution. That still cuts where the box is too wide for Newton's method, and it sees
// at once what propagation would pass along a chain of equations bit by bit.
//
// The coordinates of the polytope are the unknowns, scaled to [-1, 1], and then any
// others that the lifted relaxation keeps.
type relaxer struct {
	program lp.Program
	lifted  *lifted.Relaxation // or nil
	box     []interval.Interval
	reached [][2]bool // a point of the polytope is near that end of the side
	row     []float64
}

// relax narrows the box of c, which is the worker's sweeper or else its model.
func relax(w *worker[interval.Interval], c contractor[interval.Interval]) bool {
	r := &w.relaxer
	r.box = append(r.box[:0], c.state().values[:w.dim]...)
	if w.dim > maxColumns || !interval.Box(r.box).IsBounded() {
		return true
	}
	r.reached = append(r.reached[:0], make([][2]bool, w.dim)...)
	inside, empty := r.start(w, c)
	for i, idle := 0, 0; i < 2*w.dim && inside && idle < relaxPatience && w.ctx.Err() == nil; i++ {
		j, end := w.order[i%w.dim], i/w.dim
		for k, t := range r.program.Point()[:w.dim] {
			r.reached[k] = [2]bool{r.reached[k][0] || t < 2*leastCut-1, r.reached[k][1] || t > 1-2*leastCut}
		}
		if r.reached[j][end] || r.box[j].IsPoint() {
			continue
		}
		sign := float64(1 - 2*end)
		r.program.Minimize(j, sign)
		inside, empty = r.tighten(w, relaxRounds)
		idle++
		if bound := r.program.Bound(j, sign); bound > 2*leastCut-1 {
			idle = 0
			t := interval.Between(sign*min(bound, 1), sign)
			empty = empty || !c.narrow(int32(j), r.box[j].Center().Add(t.Mul(interval.Point(r.box[j].Rad()))))
			inside = inside && !empty
		}
	}
	w.bill.pay(r.program.Spent())
	return !empty && c.propagate(propagationRatio)
}

// start finds a first point of the polytope.
func (r *relaxer) start(w *worker[interval.Interval], c contractor[interval.Interval]) (inside, empty bool) {
	s, ok := c.(*sweeper)
	if r.lifted == nil && ok {
		r.lifted = lifted.NewRelaxation(s.System, maxColumns)
	}
	if !ok {
		r.lifted = nil
		r.program.Reset(w.dim, rowsPerColumn*w.dim+spareRows)
		r.addCorners(w)
		return r.tighten(w, 0)
	}
	n := r.lifted.Columns()
	r.program.Reset(n, rowsPerColumn*n+spareRows)
	r.lifted.SetUp(s.values, s.functions)
	return r.tighten(w, firstRelaxRounds)
}

// tighten moves the point into the polytope, and cuts it off with further inequalities
// for at most that many rounds.
func (r *relaxer) tighten(w *worker[interval.Interval], rounds int) (inside, empty bool) {
	inside, empty = r.program.Restore()
	for added := r.lifted != nil; inside && added && rounds > 0 && w.ctx.Err() == nil; rounds-- {
		added = false
		r.lifted.Separate(r.program.Point(), func(a []float64, b float64) {
			added = r.program.Add(a, b, leastDepth) || added
		})
		inside, empty = r.program.Restore()
		w.bill.pay(r.program.Spent() + r.lifted.Spent())
	}
	return inside, empty
}

// addCorners adds inequalities from the model's slopes about two opposite corners of
// the box. There each x - c has one sign, so one end of each slope bounds a row (the
// X-Newton method of Araya, Trombettoni and Neveu).
func (r *relaxer) addCorners(w *worker[interval.Interval]) {
	r.row = slices.Grow(r.row[:0], w.dim)[:w.dim]
	for _, flip := range []uint64{0, ^uint64(0)} {
		upper := hashOf(r.box) ^ flip
		for j, side := range r.box {
			if w.center[j] = side.Lower(); upper>>(j%64)&1 == 1 {
				w.center[j] = side.Upper()
			}
		}
		for _, row := range w.model.linearize(w.center) {
			w.bill.operations(16 * len(row.columns))
			r.addRow(row, -1, w.center, upper)
			if !row.inequality {
				r.addRow(row, 1, w.center, upper)
			}
		}
	}
}

// addRow adds what follows from sign * row <= 0.
func (r *relaxer) addRow(row row[interval.Interval], sign float64, corner []interval.Interval, upper uint64) {
	clear(r.row)
	rest := row.value.Mul(interval.Point(sign))
	for i, j := range row.columns {
		slopes := row.coefs[i].Mul(interval.Point(sign))
		slope := slopes.Lower() // the member that makes slope*(x - c) least
		if upper>>(j%64)&1 == 1 {
			slope = slopes.Upper()
		}
		// With x = mid + rad*t, that is a*t and a remainder.
		a := slope.Mul(interval.Point(r.box[j].Rad()))
		r.row[j] = a.Mid()
		rest = rest.Add(slope.Mul(r.box[j].Center().Sub(corner[j]))).Add(interval.Between(-a.Rad(), a.Rad()))
		if !slopes.IsBounded() {
			return
		}
	}
	if !rest.IsEmpty() {
		r.program.Add(r.row, -rest.Inf(), 0)
	}
}

// hashOf returns bits that are arbitrary, but a function of the box.
func hashOf[T interval.Number[T]](box []T) (hash uint64) {
	for _, side := range box {
		hash = (hash ^ math.Float64bits(side.Interval().Mid())) * 0x9e3779b97f4a7c15
		hash ^= hash >> 32
	}
	return hash
}
