package mixed

import (
	"math"
	"math/bits"
)

// A walker explores subtrees depth first.
type walker struct {
	*search
	stack  []*node // the first depth are waiting; the rest are spare
	depth  int
	normal []int64 // det·α at t = 0
	values []value // one for each point
	coords []int64 // det times the coordinates of the entering point in the edges
}

// A value is det·α·point, as at0 + t·rate.
type value struct{ at0, rate int64 }

func newWalker(s *search) *walker {
	return &walker{search: s, normal: make([]int64, s.n), values: make([]value, len(s.points)), coords: make([]int64, s.n)}
}

func (w *walker) push(v *node) *node {
	if w.depth == len(w.stack) {
		w.stack = append(w.stack, v.clone())
	} else {
		w.stack[w.depth].set(v)
	}
	w.depth++
	return w.stack[w.depth-1]
}

// walk calls visit with each descendant of a node that has completed the given
// number of stages.
func (w *walker) walk(from *node, stages int, visit func(*node)) error {
	const batch = 64
	steps := int64(0)
	for w.push(from); w.depth > 0; {
		v := w.stack[w.depth-1]
		switch {
		case !w.settled(v):
			w.advance(v)
			if steps++; steps == batch {
				if err := w.spend(steps); err != nil {
					return err
				}
				steps = 0
			}
		case v.stage+1 == stages:
			visit(v)
			w.depth--
		default:
			w.nextStage(v)
		}
	}
	return w.spend(steps)
}

// settled reports whether v has left the simplex, and so will stay as it is for
// the rest of its stage.
func (w *walker) settled(v *node) bool {
	return v.stage < 0 || int(min(v.edges[v.stage][0], v.edges[v.stage][1])) > w.n
}

func (w *walker) nextStage(v *node) {
	n := w.n
	if v.stage >= 0 {
		v.edges[v.stage][0] -= int32(n + 1)
		v.edges[v.stage][1] -= int32(n + 1)
	}
	v.stage++
	degree := w.stages[v.stage].degree
	v.det *= degree
	size := v.det
	for k := range n {
		if k != v.stage {
			row := v.dual[k*n:][:n]
			for j := range row {
				row[j] *= degree
				size = max(size, row[j], -row[j])
			}
		}
	}
	w.checkSize(size)
}

// checkSize drops the top node if it has grown too large.
func (w *walker) checkSize(size int64) {
	if size > w.limit {
		w.overflow.Store(true)
		w.depth--
	}
}

func (w *walker) findNormal(v *node) {
	normal := w.normal
	clear(normal)
	for k, edge := range v.edges {
		columns := w.columns(k, v.stage)
		drop := columns[edge[0]].height - columns[edge[1]].height
		for j, d := range v.dual[k*len(normal):][:len(normal)] {
			normal[j] += drop * d
		}
	}
}

// nextEvent finds the column that first becomes as low as the edge of its
// support. It returns a negative support if there is none, or if there is a tie.
func (w *walker) nextEvent(v *node) (support, entering int) {
	w.findNormal(v)
	moving := w.stages[v.stage].during
	sign := int64(moving[v.edges[v.stage][0]].raised - moving[v.edges[v.stage][1]].raised)
	direction, values, normal := v.dual[v.stage*w.n:][:w.n], w.values, w.normal
	evaluate(w.points, values, normal, direction, sign)
	// An event is at t = slack/fall, of two exact integers. The margin covers
	// many times the rounding of that quotient and of the test before it.
	const margin, never = 0x1p-46, 0x1p100
	first, second, horizon := never, 2*never, never
	support = -1
	for k, edge := range v.edges {
		if sign == 0 && k != v.stage {
			continue
		}
		columns := w.columns(k, v.stage)
		base := columns[edge[0]].level(values, v.det)
		for c := 0; ; c++ {
			if c += firstBelow(columns[c:], values, v.det, base, horizon); c == len(columns) {
				break
			}
			at := columns[c].level(values, v.det)
			if t := float64(at.at0-base.at0) / float64(base.rate-at.rate); t < first {
				first, second, support, entering = t, first, k, c
				horizon = t + math.Abs(t)*margin + margin
			} else {
				second = min(second, t)
			}
		}
	}
	if second <= horizon {
		w.tie.Store(true)
		return -1, 0
	}
	return support, entering
}

// evaluate sets the value of each point, for the α that is normal + t·sign·direction.
// Like firstBelow it stands apart so that its loop has the registers to itself.
//
//go:noinline
func evaluate(points []point, values []value, normal, direction []int64, sign int64) {
	values, direction = values[:len(points)], direction[:len(normal)]
	for i := 1; i < len(points); i++ {
		p := &points[i]
		from := values[p.parent]
		values[i] = value{from.at0 + p.step*normal[p.axis], from.rate + sign*p.step*direction[p.axis]}
	}
}

// level returns det times the sum of α·point and the height.
func (c *column) level(values []value, det int64) value {
	at := values[c.point]
	return value{at.at0 + det*c.height, at.rate + det*int64(c.raised)}
}

// firstBelow returns the index of the first column that falls below a level before the
// time horizon, or the number of columns.
//
//go:noinline
func firstBelow(columns []column, values []value, det int64, base value, horizon float64) int {
	for c := range columns {
		at := columns[c].level(values, det)
		if fall := base.rate - at.rate; float64(at.at0-base.at0) < horizon*float64(fall) && fall > 0 {
			return c
		}
	}
	return len(columns)
}

// advance replaces the top node by its children, of which it has at most two.
func (w *walker) advance(v *node) {
	k, c := w.nextEvent(v)
	if k < 0 {
		w.depth--
		return
	}
	columns := w.columns(k, v.stage)
	p, q := v.edges[k][0], v.edges[k][1]
	clear(w.coords)
	w.addCoordinates(v, columns[c].point, 1)
	w.addCoordinates(v, columns[p].point, -1)
	// Along the curve p is at 0, q at det and c at the position below. Of two
	// cells that merge, the one whose outer point has the lower index goes on.
	position := w.coords[k]
	keepP := position > 0 && (position <= v.det || int(p) < c)
	keepQ := position < v.det && (position >= 0 || int(q) < c)
	switch {
	case keepP && keepQ:
		w.pivot(w.push(v), k, c)
		if w.stack[w.depth-1] != v { // the copy survives: put it under v
			w.stack[w.depth-2], w.stack[w.depth-1] = w.stack[w.depth-1], v
		}
		fallthrough
	case keepQ:
		v.edges[k] = [2]int32{q, p}
		for j := k * w.n; j < (k+1)*w.n; j++ {
			v.dual[j] = -v.dual[j]
		}
		w.coords[k] = v.det - position
		fallthrough
	case keepP:
		w.pivot(v, k, c)
	default:
		w.depth--
	}
}

func (w *walker) addCoordinates(v *node, index int32, sign int64) {
	for ; index != 0; index = w.points[index].parent {
		p := w.points[index]
		for m := range w.coords {
			w.coords[m] += sign * p.step * v.dual[m*w.n+int(p.axis)]
		}
	}
}

// pivot makes column c the second end of edge k in the top node v.
func (w *walker) pivot(v *node, k, c int) {
	n, det := w.n, w.coords[k]
	// The divisions by the old determinant are exact: each is a shift and a
	// product with the inverse of its odd part modulo 2^64.
	shift := bits.TrailingZeros64(uint64(v.det)) & 63
	odd := v.det >> shift
	inverse := odd
	for odd*inverse != 1 {
		inverse *= 2 - odd*inverse
	}
	size, pivotRow := det, v.dual[k*n:][:n]
	for m, factor := range w.coords {
		if m == k || factor == 0 && det == v.det {
			continue
		}
		row := v.dual[m*n:][:n]
		for j, d := range pivotRow {
			x := (det*row[j] - factor*d) >> shift * inverse
			row[j], size = x, max(size, x, -x)
		}
	}
	v.det, v.edges[k][1] = det, int32(c)
	w.checkSize(size)
}

// cell converts a node that has completed the last stage.
func (w *walker) cell(v *node) Cell {
	w.findNormal(v)
	cell := Cell{Edges: make([][2]int32, w.n), Normal: make([]float64, w.n), Volume: v.det}
	for k, edge := range v.edges {
		if k == v.stage {
			edge = [2]int32{edge[0] - int32(w.n+1), edge[1] - int32(w.n+1)}
		}
		indices := w.stages[k].indices
		cell.Edges[w.stages[k].support] = [2]int32{indices[edge[0]], indices[edge[1]]}
		cell.Normal[k] = float64(w.normal[k]) / float64(v.det) / w.unit
	}
	return cell
}
