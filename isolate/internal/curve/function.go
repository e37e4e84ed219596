// Package curve handles functions of one unknown in float64. Where the unknown
// occurs several times, plain interval arithmetic overestimates the function and
// can hardly invert it. A table of the stretches on which it rises and falls gives
// its exact range and preimage, from its values at points.
package curve

import (
	"math"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// A Function evaluates a program with one unknown and one output. It is not safe
// for concurrent use.
type Function struct {
	machine *tape.Machine[interval.Interval]
	price   int64
	spent   int64
	x, row  [1]interval.Interval
	// The ends of an interval come up again and again.
	recent [8]sample
}

// A sample encloses a function at a point.
type sample struct {
	x float64
	y interval.Interval
}

// NewFunction returns the function that p computes.
func NewFunction(p *tape.Program) *Function {
	f := &Function{machine: tape.NewMachine(p, interval.Interval{}), price: p.Price(53)}
	for i := range f.recent {
		f.recent[i].x = math.NaN()
	}
	return f
}

// Spent returns the work done since the last call, in the units of work.Spend. It
// does not depend on what f happened to remember.
func (f *Function) Spent() int64 {
	spent := f.spent
	f.spent = 0
	return spent
}

// value encloses f on x, wherever it is defined there. It is Machine.Run without the
// work on domains, which would double its cost.
func (f *Function) value(x interval.Interval) interval.Interval {
	v := f.machine.Values
	v[0] = x
	for k, in := range f.machine.Code() {
		switch {
		case in.Fixed || k == 0:
		case in.Op == tape.Add:
			v[k] = v[in.A].Add(v[in.B])
		case in.Op == tape.Mul:
			v[k] = v[in.A].Mul(v[in.B])
		default:
			v[k] = tape.Apply(in, v[in.A], v[in.B])
		}
	}
	return v[f.machine.Outputs()[0]]
}

func (f *Function) at(x float64) sample {
	f.spent += f.price
	s := &f.recent[math.Float64bits(x)*0x9e3779b97f4a7c15>>61]
	if s.x != x {
		*s = sample{x, f.value(interval.Point(x))}
	}
	return *s
}

// derivative encloses f' on x, and reports whether the mean value theorem holds there.
func (f *Function) derivative(x interval.Interval) (interval.Interval, bool) {
	f.spent += 4 * f.price
	f.x[0] = x
	f.machine.Run(f.x[:])
	if !f.machine.Lipschitz(f.machine.Outputs()[0]) {
		return interval.Entire(), false
	}
	f.machine.Differentiate()
	f.machine.Row(0, f.row[:])
	return f.row[0], true
}

// A Vertex is a corner of two polygonal lines, one below a graph and one above it.
type Vertex struct{ X, Below, Above float64 }

// Outline appends, from left to right, the vertices of two lines that enclose the
// graph of f over the bounded interval x. It cuts x into that many cells, and appends
// nothing unless f and its derivative are bounded on each.
//
// On a cell [p, q] the mean value theorem puts the graph above the line through
// (p, f(p)) with the least derivative, and above that through (q, f(q)) with the
// greatest. A vertex in the middle that is below both serves, and likewise above.
func (f *Function) Outline(vertices []Vertex, x interval.Interval, cells int) []Vertex {
	before := len(vertices)
	left := f.at(x.Inf())
	vertices = append(vertices, Vertex{left.x, left.y.Inf(), left.y.Sup()})
	for i := cells - 1; i >= 0; i-- {
		right := f.at(max(left.x, x.Sup()-float64(x.Wid()/float64(cells)*float64(i))))
		cell := interval.Between(left.x, right.x)
		d, ok := f.derivative(cell)
		middle := cell.Center()
		y := left.y.Add(d.Mul(middle.Sub(cell.Lower()))).Hull(right.y.Add(d.Mul(middle.Sub(cell.Upper()))))
		if !ok || !y.IsBounded() {
			return vertices[:before]
		}
		vertices = append(vertices, Vertex{middle.Inf(), y.Inf(), y.Sup()}, Vertex{right.x, right.y.Inf(), right.y.Sup()})
		left = right
	}
	return vertices
}
