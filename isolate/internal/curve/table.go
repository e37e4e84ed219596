package curve

import (
	"math"
	"slices"

	"github.com/rootbox/rootbox/interval"
)

// A Table divides the domain of a function into cells. On each the function is
// proved to be monotonic, or the cell is a tiny one around a turning point. A Table
// does not change, so goroutines may share it.
type Table struct {
	knots []sample // cell i lies between knots i and i+1
	cells []cell
	turns []turn
}

type cell struct {
	direction int8 // 1 if the function never falls, -1 if it never rises, or else 0
	image     interval.Interval
}

// A turn holds the values on a cell of no direction, or at a knot between opposite ones.
type turn struct{ x, y interval.Interval }

const (
	maxDepth  = 20  // halvings of a cell around a turning point
	maxProbes = 768 // cells that are examined for one table
)

// NewTable returns the table of f on a bounded domain. It returns nil if f may have
// a pole or a jump there, or turns too often.
func NewTable(f *Function, domain interval.Interval) *Table {
	t := &Table{knots: []sample{f.at(domain.Inf())}}
	probes := 0
	var extend func(to float64, depth int) bool
	extend = func(to float64, depth int) bool {
		from := t.knots[len(t.knots)-1]
		x := interval.Between(from.x, to)
		d, ok := f.derivative(x)
		if probes++; !ok || probes > maxProbes {
			return false
		}
		var c cell
		switch {
		case d.Inf() >= 0:
			c.direction = 1
		case d.Sup() <= 0:
			c.direction = -1
		case depth < maxDepth:
			return extend(x.Mid(), depth+1) && extend(to, depth+1)
		}
		end := f.at(to)
		c.image = from.y.Hull(end.y)
		if c.direction == 0 {
			c.image = from.y.Add(d.Mul(x.Sub(x.Lower())))
			t.turns = append(t.turns, turn{x, c.image})
		} else if last := len(t.cells) - 1; last >= 0 && t.cells[last].direction == -c.direction {
			t.turns = append(t.turns, turn{x.Lower(), from.y})
		}
		t.knots, t.cells = append(t.knots, end), append(t.cells, c)
		return true
	}
	for _, x := range ladder {
		if domain.Inf() < x && x < domain.Sup() && !extend(x, 0) {
			return nil
		}
	}
	if !extend(domain.Sup(), 0) {
		return nil
	}
	return t
}

// ladder holds the first knots. They lie closer together at moderate sizes, so that a
// secant is a fair guess within a cell however wide the domain is.
var ladder = func() []float64 {
	knots := []float64{0}
	for e := -1; e < 1024; e += 1 + max(e, 0)/6 {
		knots = append(knots, math.Ldexp(1, e), -math.Ldexp(1, e))
	}
	slices.Sort(knots)
	return knots
}()

// Bytes returns about the size of t.
func (t *Table) Bytes() int64 { return 48 * int64(len(t.cells)+len(t.turns)) }

// Narrow returns parts of x and y that hold every pair (a, f(a)) that x and y hold.
// One is empty if there is none. The table must be that of f, with x in its domain.
func (t *Table) Narrow(f *Function, x, y interval.Interval) (interval.Interval, interval.Interval) {
	lo, hi := f.at(x.Inf()), f.at(x.Sup())
	image := lo.y.Hull(hi.y)
	for _, turn := range t.turns {
		if !turn.x.Disjoint(x) {
			image = image.Hull(turn.y)
		}
	}
	if y = y.Intersect(image); y.IsEmpty() {
		return x, y
	}
	a, ok := t.advance(f, lo, hi, y)
	if ok {
		hi, ok = t.advance(f, hi, a, y)
	}
	if !ok {
		return interval.Empty(), y
	}
	return interval.Between(a.x, hi.x), y
}

// advance moves from one point towards another for as long as f is proved to stay
// outside y. It reports false if that is so all the way.
func (t *Table) advance(f *Function, from, to sample, y interval.Interval) (sample, bool) {
	if !from.y.Disjoint(y) || from.x == to.x {
		return from, !from.y.Disjoint(y)
	}
	// The next knot, and the cell on this side of it.
	next, _ := slices.BinarySearchFunc(t.knots, from.x, func(knot sample, x float64) int {
		if knot.x < x || knot.x == x && to.x > x {
			return -1
		}
		return 1
	})
	step, behind := 1, -1
	if to.x < from.x {
		next, step, behind = next-1, -1, 0
	}
	span := math.Abs(to.x - from.x)
	for ; ; next += step {
		end, c := t.knots[next], t.cells[next+behind]
		last := end.x == to.x || (end.x > to.x) == (step > 0)
		if last {
			end = to
		}
		switch {
		case c.direction == 0 && !c.image.Disjoint(y):
			return from, true
		case c.direction != 0 && !from.y.Hull(end.y).Disjoint(y):
			return approach(f, from, end, y, span), true
		case last:
			return to, false
		}
		from = end
	}
}

// approach is advance where f is monotonic between the points, and may meet y. It
// takes a few steps of regula falsi (the Illinois variant) that aim just outside y,
// and none that would gain a negligible part of span.
func approach(f *Function, from, to sample, y interval.Interval, span float64) sample {
	const steps, negligible = 8, 1.0 / 256
	below := from.y.Sup() < y.Inf()
	gap := func(s sample) float64 { // positive as long as s is on the same side of y
		if below {
			return y.Inf() - s.y.Sup()
		}
		return s.y.Inf() - y.Sup()
	}
	first := gap(from)
	if !(first > 0) {
		return from
	}
	aim := min(max(y.Wid()/256, first/2048), first/16)
	near, far, side := first-aim, gap(to)-aim, 0
	for i := range steps {
		share := near / (near - far)
		if !(share > 0 && share < 1) {
			share = 0.5
		}
		x := from.x + float64(share*(to.x-from.x))
		if !(min(from.x, to.x) < x && x < max(from.x, to.x)) || i == 0 && math.Abs(x-from.x) < negligible*min(span, math.Abs(x)+1) {
			break
		}
		s := f.at(x)
		switch g := gap(s); {
		case g > 0 && g <= 2*aim:
			return s
		case g > 0:
			if side > 0 {
				far /= 2
			}
			from, near, side = s, g-aim, 1
		default:
			if side < 0 {
				near /= 2
			}
			to, far, side = s, g-aim, -1
		}
	}
	return from
}
