package lifted

import (
	"math"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/curve"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// A Relaxation is a polytope that holds every solution in a box: each node lies above
// and below some planes in its operands. With a coordinate for each node that would be
// a large linear program. So only the unknowns and the nodes that several sums share
// are kept. The others are projected out, by finding for a given point the inequalities
// of the projection that it violates. A Relaxation is not safe for concurrent use.
type Relaxation struct {
	linearization
	system *System
	kept   []int32
	column []int32 // of each node, or -1

	// For each literal, the least value that the planes allow it at the last point,
	// and the plane that says so or else -1.
	least   []float64
	binding []int32

	weights []float64 // of the nodes in a cut under construction
	pending tape.Set
	row     []float64
}

// sharedPerUnknown bounds the shared nodes that are kept. Of more than that, none is.
const sharedPerUnknown = 2

// NewRelaxation returns a Relaxation for s, of at most maxColumns coordinates unless
// the unknowns alone are more.
func NewRelaxation(s *System, maxColumns int) *Relaxation {
	n := len(s.Nodes)
	r := &Relaxation{
		system: s, column: slices.Repeat([]int32{-1}, n), least: make([]float64, 2*n), binding: make([]int32, 2*n),
		weights: make([]float64, n), pending: tape.NewSet(n),
	}
	for k, node := range s.Nodes {
		sums := 0
		for _, user := range s.Users[k] {
			if s.Nodes[user].Kind == Sum {
				sums++
			}
		}
		if k < len(s.Domain) || sums > 1 && (node.Kind == Call || node.Kind == Curve) {
			r.kept = append(r.kept, int32(k))
		}
	}
	if len(r.kept) > min((1+sharedPerUnknown)*len(s.Domain), maxColumns) {
		r.kept = r.kept[:len(s.Domain)]
	}
	for j, k := range r.kept {
		r.column[k] = int32(j)
	}
	r.row = make([]float64, len(r.kept))
	return r
}

// Columns returns the number of coordinates. The first are the unknowns. Each is
// scaled to [-1, 1]: it is (value - Mid) / Rad of the node's interval.
func (r *Relaxation) Columns() int { return len(r.kept) }

// SetUp starts on the intervals of the nodes, with a function for each that has a Program.
func (r *Relaxation) SetUp(values []interval.Interval, functions []*curve.Function) {
	r.setUp(r.system, values, functions)
}

// Spent returns the work done since the last call, in the units of work.Spend.
func (r *Relaxation) Spent() int64 {
	spent := r.spent
	r.spent = 0
	return spent
}

// Separate calls cut with inequalities a . t <= b that hold at every solution and that
// the point seems to violate. The callee may change a, but must not keep it.
func (r *Relaxation) Separate(point []float64, cut func(a []float64, b float64)) {
	r.spent += int64(4*len(r.least) + 2*len(r.planes) + len(r.slopes))
	for l := range literal(len(r.least)) {
		k := l.node()
		radius := r.radius[k]
		least, binding := -radius, int32(-1)
		for i := r.first[l]; i < r.first[l+1]; i++ {
			p := &r.planes[i]
			value := p.constant
			for _, s := range r.slopes[p.from:p.to] {
				value += float64(s.coef * r.least[s.literal])
			}
			if value > least {
				least, binding = value, i
			}
		}
		r.least[l], r.binding[l] = least, binding
		most := radius
		if j := r.column[k]; j >= 0 && radius < maxMagnitude {
			most = l.sign() * point[j] * radius
			r.least[l] = most
		}
		if binding >= 0 && least-most > 0x1p-8*radius {
			bound := r.project(l)
			cut(r.row, bound)
		}
	}
}

// project sets row to the inequality that the binding plane of l lies below l, and
// returns its bound. From the last node down, each that is not kept gives way to its
// own binding plane, or to an end of its interval.
//
// Each rounding errs by at most 2^-53 times its result, and then counts with the
// radius of its node. Size adds these up, and the last margin is for underflow.
func (r *Relaxation) project(l literal) float64 {
	var constant, size float64 // the weighted nodes plus the constant are at most zero
	addConstant := func(c float64) {
		constant += c
		size += math.Abs(c) + math.Abs(constant)
	}
	addLiteral := func(l literal, weight float64) {
		k := l.node()
		if r.pending.Add(k) {
			r.weights[k] = 0
		}
		r.weights[k] += float64(l.sign() * weight)
		size += float64((weight + math.Abs(r.weights[k])) * r.radius[k])
	}
	addPlane := func(p plane, weight float64) {
		addConstant(float64(weight * p.constant))
		for _, s := range r.slopes[p.from:p.to] {
			addLiteral(s.literal, float64(weight*s.coef))
		}
		r.spent += int64(12 + 6*(p.to-p.from))
	}
	addPlane(r.planes[r.binding[l]], 1)
	if k := l.node(); r.column[k] >= 0 {
		addLiteral(l^1, 1)
	} else {
		addConstant(-r.radius[k])
	}
	clear(r.row)
	for k, ok := r.pending.PopMax(); ok; k, ok = r.pending.PopMax() {
		weight := r.weights[k]
		switch binding := r.binding[literalOf(k, weight)]; {
		case r.column[k] >= 0:
			r.row[r.column[k]] = weight * r.radius[k]
			size += math.Abs(r.row[r.column[k]])
		case binding >= 0:
			addPlane(r.planes[binding], math.Abs(weight))
		default:
			addConstant(-float64(math.Abs(weight) * r.radius[k]))
		}
	}
	return -constant + (float64(0x1p-51*size) + 0x1p-700)
}
