package lifted

import (
	"math"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/curve"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// A literal is the deviation of a node from the center of its interval, numbered
// twice the node, or the negative of that, numbered one more.
type literal int32

func literalOf(node int32, sign float64) literal {
	if sign < 0 {
		return literal(2*node + 1)
	}
	return literal(2 * node)
}

func (l literal) node() int32   { return int32(l >> 1) }
func (l literal) sign() float64 { return float64(1 - 2*(l&1)) }

// A plane says that at every solution a literal is at least the constant plus the
// slopes[from:to], which name literals of earlier nodes.
type plane struct {
	from, to int32
	constant float64
}

type slope struct {
	literal literal
	coef    float64 // not negative
}

// A linearization holds the planes of all literals on one box.
type linearization struct {
	center, radius []float64 // the radius of a node that is too wide to use is +Inf
	planes         []plane
	first          []int32 // the planes of literal l are planes[first[l]:first[l+1]]
	slopes         []slope
	spent          int64

	vertices []curve.Vertex
	hull     []point
}

type point struct{ x, y float64 }

const (
	maxMagnitude = 0x1p200 // of a radius or a slope
	outlineCells = 4
)

func (l *linearization) setUp(s *System, values []interval.Interval, functions []*curve.Function) {
	l.center, l.radius, l.planes, l.slopes, l.first = l.center[:0], l.radius[:0], l.planes[:0], l.slopes[:0], append(l.first[:0], 0)
	for k, v := range values {
		center, radius := 0.0, math.Inf(1)
		if v.Mag() < maxMagnitude {
			center, radius = v.Mid(), v.Rad()
		}
		l.center, l.radius = append(l.center, center), append(l.radius, radius)
		n := &s.Nodes[k]
		if l.vertices = l.vertices[:0]; n.Program != nil && !isSquare(n) && values[n.Instr.A].IsBounded() {
			l.vertices = functions[k].Outline(l.vertices, values[n.Instr.A], outlineCells)
			l.spent += functions[k].Spent()
		}
		for _, sign := range [2]float64{1, -1} {
			if radius < maxMagnitude {
				l.addPlanes(int32(k), n, sign, values)
			}
			l.first = append(l.first, int32(len(l.planes)))
		}
	}
	l.spent += int64(20*len(values) + 20*len(l.planes) + 15*len(l.slopes))
}

func isSquare(n *Node) bool { return n.Kind == Call && n.Instr.Op == tape.Pown && n.Instr.K == 2 }

// addPlanes adds the planes below sign times node k.
func (l *linearization) addPlanes(k int32, n *Node, sign float64, values []interval.Interval) {
	a, b := n.Instr.A, n.Instr.B
	x, y := values[a], values[b]
	switch {
	case n.Kind == Sum:
		l.add(k, sign, n.Offset, n.Terms...)
	case isSquare(n) && sign < 0: // (x - lo)(hi - x) >= 0
		l.add(k, sign, -float64(x.Inf()*x.Sup()), Term{a, x.Inf()}, Term{a, x.Sup()})
	case isSquare(n): // (x - p)^2 >= 0
		for i := range outlineCells + 1 {
			p := x.Inf() + float64(x.Wid()*float64(i)/outlineCells)
			l.add(k, sign, -float64(p*p), Term{a, 2 * p})
		}
	case n.Program != nil:
		l.addHull(k, a, sign)
	case n.Kind == Call && n.Instr.Op == tape.Mul:
		// McCormick's planes: at a corner (p, q), (x - p)(y - q) has a known sign.
		for _, c := range corners(x, y, sign) {
			l.add(k, sign, -float64(c.x*c.y), Term{a, c.y}, Term{b, c.x})
		}
	case n.Kind == Call && n.Instr.Op == tape.Div && y.Mig() > 1/maxMagnitude:
		// The same for x = z*y, solved for z.
		for _, c := range corners(values[k], y, -sign*math.Copysign(1, y.Inf())) {
			l.add(k, sign, c.x, Term{a, 1 / c.y}, Term{b, -c.x / c.y})
		}
	}
}

// corners returns those at which (a - p)(b - q) has the given sign throughout x and y.
func corners(x, y interval.Interval, sign float64) [2]point {
	if sign > 0 {
		return [2]point{{x.Inf(), y.Inf()}, {x.Sup(), y.Sup()}}
	}
	return [2]point{{x.Inf(), y.Sup()}, {x.Sup(), y.Inf()}}
}

// add adds the plane sign*node >= sign*(constant + terms), unless it is of no use.
//
// Each given number may be off by a relative 2^-53, or by an underflow. That and the
// roundings here are covered by (terms + 4) * 2^-52 times the sum of all magnitudes.
func (l *linearization) add(k int32, sign, constant float64, terms ...Term) {
	from := len(l.slopes)
	size := math.Abs(constant) + math.Abs(l.center[k])
	for _, t := range terms {
		center, radius := l.center[t.Node], l.radius[t.Node]
		if !(radius < maxMagnitude && math.Abs(t.Coef) < maxMagnitude) {
			l.slopes = l.slopes[:from]
			return
		}
		constant += float64(t.Coef * center)
		size += float64(math.Abs(t.Coef) * (math.Abs(center) + radius))
		l.slopes = append(l.slopes, slope{literalOf(t.Node, sign*t.Coef), math.Abs(t.Coef)})
	}
	margin := float64(float64(len(terms)+4)*0x1p-52*size) + 0x1p-700
	l.planes = append(l.planes, plane{int32(from), int32(len(l.slopes)), float64(sign*(constant-l.center[k])) - margin})
}

// addHull adds a plane for each edge of the lower hull of sign times the outline. The
// hull only proposes a slope. A line of that slope below all vertices is below the outline.
func (l *linearization) addHull(k, operand int32, sign float64) {
	height := func(v curve.Vertex) float64 {
		if sign > 0 {
			return v.Below
		}
		return -v.Above
	}
	h := l.hull[:0]
	for _, v := range l.vertices {
		p := point{v.X, height(v)}
		for n := len(h); n >= 2 && float64((h[n-1].y-h[n-2].y)*(p.x-h[n-1].x)) >= float64((p.y-h[n-1].y)*(h[n-1].x-h[n-2].x)); n-- {
			h = h[:n-1]
		}
		h = append(h, p)
	}
	l.hull = h
	for i := 1; i < len(h); i++ {
		rise := (h[i].y - h[i-1].y) / (h[i].x - h[i-1].x)
		least := math.Inf(1)
		for _, v := range l.vertices {
			y, run := height(v), float64(rise*v.X)
			least = min(least, y-run-float64(0x1p-50*(math.Abs(y)+math.Abs(run))))
		}
		if math.Abs(least) < math.MaxFloat64 {
			l.add(k, sign, sign*least, Term{operand, sign * rise})
		}
	}
	l.spent += int64(4 * len(h) * len(l.vertices))
}
