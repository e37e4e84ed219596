package subdivision

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
)

// This file narrows the box of a root to nearly the hull of its branch x(p), by branch
// and bound on each end of each side.
//
// Only parameters are cut, so each box holds x(p) for all its p that the coefficients
// allow. Where the derivatives by x are regular, those of x(p) lie in -inverse times the
// derivatives by p. One that keeps its sign shows at which end of a parameter the
// extreme is, and together they give a mean value form.

const (
	hullTolerance = 0.005   // of the width, at each end
	hullBudget    = 1 << 28 // units of work for one root
	hullCuts      = 256     // for one end
)

// narrowed returns a root with a box near the hull of its branch.
func (f *family) narrowed(ctx context.Context, r *Root) (*Root, error) {
	source := branch{proof: r.source}
	if b, ok := r.source.(branch); ok {
		source.proof = b.proof
	}
	box := f.lift(r.box.Box().Interval())
	h := hullSearch{family: f, reached: slices.Repeat(interval.Box{interval.Empty()}, f.n)}
	for j := range f.n {
		for _, direction := range []float64{-1, 1} {
			short, stop := work.WithBudget(ctx, hullBudget/int64(2*f.n))
			h.worker = newWorker(short, f.problem, interval.Interval{})
			box[j] = box[j].Intersect(h.bound(slices.Clone(box), j, direction))
			stop()
		}
	}
	source.hull = box[:f.n].Big(53).Intersect(r.box.Box())
	narrow := &Root{problem: r.problem, source: source, box: enclosure.Pack(source.hull), region: r.region, admission: r.admission}
	narrow.exact.Store(cmp.Or(r.exact.Load(), new([]expr.Expr)))
	if narrow.admission == undecided {
		return narrow, narrow.judge(ctx)
	}
	return narrow, ctx.Err()
}

// A hullSearch works on one branch.
type hullSearch struct {
	*family
	worker  *worker[interval.Interval]
	reached interval.Box // an estimate of the hull from within
}

// bound returns a half-line that holds side j of the branch, which lies in box. Its end
// is near the farthest that the side goes in the direction.
func (h *hullSearch) bound(box interval.Box, j int, direction float64) interval.Interval {
	extent := func(x interval.Box) float64 { return x[j].Mul(interval.Point(direction)).Sup() }
	farthest := func(a, b interval.Box) int { return cmp.Compare(extent(a), extent(b)) }
	parts := []interval.Box{box}
	for cuts := 0; cuts < hullCuts && h.worker.ctx.Err() == nil; cuts++ {
		slices.SortFunc(parts, farthest)
		last := len(parts) - 1
		if cuts > 0 && extent(parts[last])-extent(h.reached) <= hullTolerance*h.reached[j].Wid() {
			break
		}
		smaller, progress := h.improve(parts[last], j, direction)
		if last+len(smaller) == 0 { // only what rounding has added to a coefficient was left
			break
		}
		parts = append(parts[:last], smaller...)
		if !progress {
			break
		}
	}
	return interval.Between(math.Inf(-1), extent(slices.MaxFunc(parts, farthest))).Mul(interval.Point(direction))
}

// improve returns smaller boxes, of which one holds the farthest point of side j in box.
// It reports false if no parameter can be narrowed further.
func (h *hullSearch) improve(box interval.Box, j int, direction float64) (smaller []interval.Box, progress bool) {
	box, slopes := h.contract(box)
	if box == nil {
		return nil, true
	}
	fixed, steepest, most := false, -1, 0.0
	for k := h.n; k < len(box); k++ {
		if isThin(box[k], box[k].Mag()) {
			continue
		}
		ends := h.ends[k-h.n]
		weight := box[k].Wid() / ends[0].Hull(ends[1]).Wid()
		if slopes != nil {
			slope := slopes.At(j, k-h.n).Mul(interval.Point(direction))
			if slope.Inf() >= 0 || slope.Sup() <= 0 {
				box[k], fixed = endOf(box[k], ends, slope.Inf() >= 0), true
				continue
			}
			weight = slope.Mag() * box[k].Wid()
		}
		if weight > most {
			steepest, most = k, weight
		}
	}
	parts := []interval.Box{box}
	if !fixed && steepest >= 0 {
		left, right := box.Bisect(steepest)
		parts = []interval.Box{left, right}
	}
	for _, part := range parts {
		if part, _ = h.contract(part); part != nil {
			smaller = append(smaller, part)
		}
	}
	return smaller, fixed || steepest >= 0
}

// endOf encloses the upper or the lower end of what a side holds of a coefficient.
func endOf(side interval.Interval, ends [2]interval.Interval, upper bool) interval.Interval {
	end, own := side.Lower(), ends[0]
	if upper {
		end, own = side.Upper(), ends[1]
	}
	if end.Subset(own) {
		return own.Intersect(side)
	}
	return end
}

// contract narrows a box, or returns nil if it holds no zero. If it can, it also encloses
// the derivative of each unknown by each parameter.
func (h *hullSearch) contract(box interval.Box) (interval.Box, *interval.Matrix[interval.Interval]) {
	if box = h.enclose(box); box == nil {
		return nil, nil
	}
	// Where a side is thin, its middle may be no value of the coefficient.
	middle := slices.Clone(box)
	for k := h.n; k < len(box); k++ {
		if ends := h.ends[k-h.n]; ends[0].StrictPrecedes(box[k].Center()) && box[k].Center().StrictPrecedes(ends[1]) {
			middle[k] = box[k].Center()
		}
	}
	if !middle.Equal(box) {
		middle = h.enclose(middle)
	}
	if middle != nil {
		h.reached = h.reached.Hull(middle[:h.n].Center())
	}
	l, regular := h.linearizeOn(h.worker.ctx, box)
	if !regular || middle == nil {
		return box, nil
	}
	slopes := l.inverse.Mul(l.byParameter)
	for i, x := range slopes.Data {
		slopes.Data[i] = x.Neg()
	}
	copy(box, box[:h.n].Intersect(middle[:h.n].Add(slopes.MulVec(box[h.n:].Sub(middle[h.n:])))))
	if box.IsEmpty() {
		return nil, nil
	}
	return box, &slopes
}

// enclose returns a part of box that holds its zeros, or nil if there are none. Where
// Newton's method does not apply at once, it takes the hull over a few cuts of the unknowns.
func (h *hullSearch) enclose(box interval.Box) (hull interval.Box) {
	const maxCuts = 8
	w := h.worker
	defer w.bill.settle()
	for cuts, pending := 0, []interval.Box{box}; len(pending) > 0; pending = pending[1:] {
		if !w.model.load(pending[0]) {
			continue
		}
		if feasible, _ := w.iterate(); !feasible {
			continue
		}
		part := interval.Box(slices.Clone(w.x))
		if cuts < maxCuts {
			if _, regular := h.linearizeOn(w.ctx, part); !regular {
				left, right := part.Bisect(widestShare(part[:h.n], box))
				cuts, pending = cuts+1, append(pending, left, right)
				continue
			}
		}
		if hull == nil {
			hull = part
		}
		hull = hull.Hull(part)
	}
	return hull
}

// widestShare returns the side of part that has kept the most of its width in box.
func widestShare(part, box interval.Box) (widest int) {
	most := 0.0
	for j, side := range part {
		if share := side.Wid() / box[j].Wid(); share > most && !isThin(side, reach(part)) {
			widest, most = j, share
		}
	}
	return widest
}
