package subdivision

import (
	"math"
	"slices"

	"github.com/rootbox/rootbox/interval"
)

// A relaxation is a polytope that holds every solution in a box. About a corner
// of the box each x - c has one sign, so a row of slopes gives linear
// inequalities (the X-Newton method of Araya, Trombettoni and Neveu). It still
// cuts where the box is too wide for Newton's method, and it sees at once what
// propagation would pass along a chain of equations bit by bit.
type relaxation struct {
	simplex
	planes  []plane
	entries []float64 // the planes' coefficients, end to end
	indices []int32
	weights []float64
	origin  []interval.Interval // the lower corner
	width   []float64
	reached [][2]bool // a point of the polytope is near that end of the side
	sum     row[interval.Interval]
}

// A plane says that a . (x - origin) <= bound at every solution, where a is
// entries[from:to]. The simplex has it divided by norm.
type plane struct {
	from, to    int
	bound, norm float64
}

// maxTableau bounds the entries of a dense tableau, each of which every pivot touches.
const maxTableau = 1 << 18

// relax narrows each side to the extent of the relaxation. Each bound is proved
// from the simplex method's weights in interval arithmetic, after Neumaier and
// Shcherbina.
func relax(w *worker[interval.Interval]) bool {
	r := &w.relaxation
	if 4*len(w.rows)*w.dim > maxTableau || !interval.Box(w.x).IsBounded() {
		return true
	}
	r.setUp(w)
	apply := func() bool {
		r.combine()
		return w.solveRow(r.sum)
	}
	if !r.start(w.ctx, r.weights) {
		return apply() && w.model.propagate(propagationRatio)
	}
	idle := 0
	for end, sign := range []float64{1, -1} {
		for j := 0; j < w.dim && idle < relaxPatience; j++ {
			for k, z := range r.value[:w.dim] {
				r.reached[k] = [2]bool{r.reached[k][0] || z < leastCut, r.reached[k][1] || z > 1-leastCut}
			}
			if r.reached[j][end] || r.width[j] == 0 {
				continue
			}
			r.minimize(w.ctx, j, sign, r.weights)
			if idle++; math.Abs(r.value[j]-float64(end)) >= leastCut {
				idle = 0
				if !apply() {
					return false
				}
			}
		}
	}
	return w.model.propagate(propagationRatio)
}

// setUp linearizes about two opposite corners, and leaves the worker's center
// at the origin.
func (r *relaxation) setUp(w *worker[interval.Interval]) {
	r.bill = w.bill
	r.reset(w.dim)
	r.planes, r.entries, r.indices, r.origin, r.width = r.planes[:0], r.entries[:0], r.indices[:0], r.origin[:0], r.width[:0]
	r.reached = append(r.reached[:0], make([][2]bool, w.dim)...)
	var hash uint64 // picks the corners: arbitrary, but a function of the box
	for _, side := range w.x {
		r.origin, r.width = append(r.origin, side.Lower()), append(r.width, side.Wid())
		hash = (hash ^ math.Float64bits(side.Mid())) * 0x9e3779b97f4a7c15
		hash ^= hash >> 32
	}
	for range 2 {
		upper := func(j int32) bool { return hash>>(j%64)&1 == 1 }
		for j, side := range w.x {
			w.center[j] = side.Lower()
			if upper(int32(j)) {
				w.center[j] = side.Upper()
			}
		}
		for _, row := range w.model.linearize(w.center) {
			r.addPlane(row, -1, w.center, upper)
			if !row.inequality {
				r.addPlane(row, 1, w.center, upper)
			}
		}
		hash = ^hash
	}
	copy(w.center, r.origin)
	r.weights = append(r.weights[:0], make([]float64, len(r.planes))...)
}

// addPlane adds what follows from sign * row <= 0, unless all the box meets it.
func (r *relaxation) addPlane(row row[interval.Interval], sign float64, corner []interval.Interval, upper func(int32) bool) {
	p := plane{from: len(r.entries)}
	bound := row.value.Mul(interval.Point(-sign))
	most := 0.0
	r.bill.operations(4 * len(row.columns))
	for i, j := range row.columns {
		slope := row.coefs[i].Mul(interval.Point(sign))
		a := slope.Inf() // the member that makes a*(x - c) least
		if upper(j) {
			a = slope.Sup()
			bound = bound.Add(interval.Point(a).Mul(corner[j].Sub(r.origin[j])))
		}
		r.entries, r.indices = append(r.entries, a), append(r.indices, j)
		p.norm, most = p.norm+math.Abs(a*r.width[j]), most+max(0, a*r.width[j])
	}
	if p.to, p.bound = len(r.entries), bound.Sup(); !(p.bound < most && p.norm > 0x1p-1000 && p.norm < 0x1p1000) || bound.IsEmpty() {
		r.entries, r.indices = r.entries[:p.from], r.indices[:p.from]
		return
	}
	a := r.add(p.bound / p.norm)
	for i, j := range row.columns {
		a[j] = r.entries[p.from+i] * r.width[j] / p.norm
	}
	r.planes = append(r.planes, p)
}

// combine sets sum to the weighted sum of the planes, as a row about the origin.
func (r *relaxation) combine() {
	if r.sum.coefs == nil {
		r.sum = row[interval.Interval]{coefs: slices.Clone(r.origin), inequality: true}
		for j := range r.origin {
			r.sum.columns = append(r.sum.columns, int32(j))
		}
	}
	clear(r.sum.coefs)
	r.sum.value = interval.Interval{}
	for i, p := range r.planes {
		if !(r.weights[i] > 0) {
			continue
		}
		r.bill.operations(2 * (p.to - p.from))
		weight := interval.Point(r.weights[i] / p.norm)
		r.sum.value = r.sum.value.Add(weight.Mul(interval.Point(p.bound)))
		for k := p.from; k < p.to; k++ {
			j := r.indices[k]
			r.sum.coefs[j] = r.sum.coefs[j].Sub(weight.Mul(interval.Point(r.entries[k])))
		}
	}
}
