package triangular

import (
	"slices"

	"github.com/rootbox/rootbox/poly"
)

// An eliminator takes the steps of [Wu.Decompose]. Each parts a branch into
// disjoint ones with the same points in all, so no choice here affects the zeros.
//
// The steps end. Variables only ever close, and towers only shrink in between.
// While the focus stays, each step lowers the equations' degrees in it or, among
// equations free of it, their number or their total degree. The exception is
// projectSpace, which runs once between two closings.
type eliminator struct {
	*engine
	order []int // nil if the order is free
}

// step reports false only if b has no equations left.
func (x eliminator) step(b branch) ([]branch, bool) {
	for _, step := range []func(branch) ([]branch, bool){x.decide, x.simplify, x.addNextLevel, x.reduceAll, x.eliminate} {
		if parts, ok := step(b); ok {
			return parts, true
		}
	}
	return nil, false
}

// pending returns the open variables in the caller's order.
func (x eliminator) pending(b branch) []int {
	return b.open(condition{vars: x.order})
}

// mayHaveLevel returns a test of whether a variable may have the next level.
func (x eliminator) mayHaveLevel(b branch) func(v int) bool {
	return func(v int) bool { return x.order == nil || v == x.pending(b)[0] }
}

func (x eliminator) addNextLevel(b branch) ([]branch, bool) {
	return x.addLevel(b, x.mayHaveLevel(b), false)
}

// reduceAll reduces the equations modulo the tower.
func (x eliminator) reduceAll(b branch) ([]branch, bool) {
	for i, c := range b.equations {
		if r := x.reduce(b.tower, c.Poly); !r.Equal(c.Poly) {
			return []branch{b.without(i).withZero(r)}, true
		}
	}
	return nil, false
}

// eliminate takes one step towards a single equation in the focus.
func (x eliminator) eliminate(b branch) ([]branch, bool) {
	if len(b.equations) == 0 {
		return nil, false
	}
	if parts, ok := x.projectPlane(b); ok {
		return parts, true
	}
	b.equations = slices.Clone(b.equations)
	for i := range b.equations {
		b.equations[i].implied = false // from here on it may help to reduce the others
	}
	if b.focus < 0 || len(x.having(b, b.focus)) == 0 {
		b.focus = x.chooseFocus(b)
	}
	v := b.focus
	having := x.having(b, v)
	if part, ok := x.projectSpace(b, having, v); ok {
		return []branch{part}, true
	}
	f := b.equations[having[0]].Poly
	// Pseudo-division by f is the step if it eliminates v at once, or if it lowers
	// several equations and swells none.
	if len(having) > 1 && x.degree(f, v) > 1 && (len(having) == 2 || x.initialCost(b, f, v) > 0) {
		return x.eliminatePair(b, having[0], having[1], v), true
	}
	main, others := x.splitOnInitial(b, having[0], v)
	main = main.without(having[1:]...)
	for _, k := range having[1:] {
		main = main.withZero(x.prem(b.equations[k].Poly, f, v))
	}
	if len(having) == 1 || x.degree(f, v) == 1 {
		main = x.setAside(main, f, v)
	}
	return append([]branch{main}, others...), true
}

// setAside moves f, the only equation that has v, to the eliminated ones. If it
// is linear, the other conditions lose v too, so that their factors can be
// removed from the equations to come.
func (x eliminator) setAside(b branch, f poly.Poly, v int) branch {
	b = b.without(x.having(b, v)...).closing(v)
	b.eliminated = append(slices.Clip(b.eliminated), pivot{f, v})
	if x.degree(f, v) == 1 {
		b.nonzero = slices.Clone(b.nonzero)
		for i, c := range b.nonzero {
			if slices.Contains(c.vars, v) {
				b.nonzero[i] = conditionsOf(x.prem(c.Poly, f, v))[0]
			}
		}
	}
	return b
}

// splitOnInitial is Wu's case distinction. It returns the part of b where the
// initial of the i-th equation is not zero and, unless that is all, the part
// where it is zero and the equation loses its leading term.
func (x eliminator) splitOnInitial(b branch, i, v int) (main branch, others []branch) {
	f := b.equations[i].Poly
	initial := x.initial(f, v)
	if initial.IsConstant() {
		return b, nil
	}
	return b.withNonZero(initial), []branch{b.without(i).withZero(initial, x.tail(f, v))}
}

// eliminatePair replaces two equations by their gcd in v. Where one of them keeps
// its degree, that is the first of their subresultants, followed by themselves
// in order of degree, whose principal coefficient is not zero. The coefficients
// before it become equations, which are free of v.
func (x eliminator) eliminatePair(b branch, i, k, v int) []branch {
	f, g := b.equations[i].Poly, b.equations[k].Poly
	if x.initialCost(b, g, v) < x.initialCost(b, f, v) {
		i, k, f, g = k, i, g, f
	}
	main, others := x.splitOnInitial(b, i, v)
	var parts []branch
	rest, name := main.without(i, k), x.names[v]
	m, n := x.degree(f, v), x.degree(g, v)
	var vanishing []poly.Poly
	for j := range min(m, n+1) {
		s := g
		if j < n {
			s = x.subresultant(f, g, v, j)
		}
		c := s.Coeff(name, j)
		if c.IsZero() {
			continue
		}
		if j > 0 {
			parts = append(parts, rest.withZero(vanishing...).withZero(s).withNonZero(c))
		}
		vanishing = append(vanishing, c)
		if x.plainlyEmpty(vanishing) {
			return append(parts, others...)
		}
		if j == 1 && j+1 < min(m, n) && x.givesLevel(b, c) {
			// What is left has few points, and the tower is the cheaper way to them.
			return slices.Concat(parts, []branch{main.withZero(vanishing...)}, others)
		}
	}
	return slices.Concat(parts, []branch{rest.withZero(vanishing...).withZero(f)}, others)
}

// givesLevel reports whether the equation p is sure to close a variable.
func (x eliminator) givesLevel(b branch, p poly.Poly) bool {
	count, v := b.lastOpen(condition{vars: support(p)})
	return count == 1 && x.mayHaveLevel(b)(v) && x.provenNonZero(b.tower, p)
}

// plainlyEmpty reports whether the last polynomial is a constant or all are in
// one variable and coprime. None is zero.
func (x eliminator) plainlyEmpty(ps []poly.Poly) bool {
	common := ps[len(ps)-1]
	for _, p := range ps[:len(ps)-1] {
		if vars := support(common); len(vars) == 1 && slices.Equal(vars, support(p)) {
			common = x.gcd(common, p)
		}
	}
	return common.IsConstant()
}

// projectPlane eliminates between two equations that have the same two open
// variables and no other. That nearly always gives the tower a level, after
// which all else is cheaper, so it goes before the focus.
func (x eliminator) projectPlane(b branch) ([]branch, bool) {
	var best struct {
		i, k, v int
		cost    float64
	}
	for i, f := range b.equations {
		plane := b.open(f)
		for k, g := range b.equations[:i] {
			if len(plane) != 2 || !slices.Equal(plane, b.open(g)) {
				continue
			}
			for side, v := range plane {
				w := plane[1-side]
				if w == b.focus || x.order != nil && !slices.Equal(x.pending(b)[:2], []int{w, v}) {
					continue
				}
				m, n := float64(x.degree(f.Poly, v)), float64(x.degree(g.Poly, v))
				cost := (m*float64(x.degree(g.Poly, w)) + n*float64(x.degree(f.Poly, w))) * min(m, n) * float64(f.Len()+g.Len())
				if best.cost == 0 || cost < best.cost {
					best.i, best.k, best.v, best.cost = i, k, v, cost
				}
			}
		}
	}
	if best.cost == 0 {
		return nil, false
	}
	f, v := b.equations[best.i], best.v
	if g := b.equations[best.k]; g.Len() < f.Len() {
		f = g
	}
	// With a third curve, the gcd of two resultants leaves few roots to lift.
	third := -1
	for i, h := range b.equations {
		if i != best.i && i != best.k && slices.Equal(b.open(h), b.open(f)) && (third < 0 || h.Len() < b.equations[third].Len()) {
			third = i
		}
	}
	if third >= 0 {
		h := b.equations[third]
		b = b.withZero(x.subresultant(f.Poly, h.Poly, v, 0))
		if h.implied { // to check it at each point would cost more than all the rest
			b.equations[third] = conditionsOf(x.ring.Int(0))[0]
		}
	}
	return x.eliminatePair(b, best.i, best.k, v), true
}

// projectSpace adds the resultants in v of three equations that have the same
// three open variables. They may have more zeros than the exact case distinction
// of eliminatePair, but a much lower degree, and the equations stay to reject
// the surplus.
func (x eliminator) projectSpace(b branch, having []int, v int) (branch, bool) {
	if b.projected || len(having) < 3 || x.degree(b.equations[having[0]].Poly, v) == 1 {
		return b, false
	}
	f, g, h := b.equations[having[0]].Poly, b.equations[having[1]].Poly, b.equations[having[2]].Poly
	vars := slices.Concat(support(f), support(g), support(h))
	slices.Sort(vars)
	if count, _ := b.lastOpen(condition{vars: slices.Compact(vars)}); count != 3 {
		return b, false
	}
	b.projected = true
	known := len(b.equations)
	b = b.withZero(x.subresultant(f, g, v, 0), x.subresultant(f, h, v, 0), x.subresultant(g, h, v, 0))
	for i := known; i < len(b.equations); i++ {
		b.equations[i].implied = true
	}
	return b, true
}

// having returns the positions of the equations that have v, by rising rank.
func (x eliminator) having(b branch, v int) []int {
	var positions []int
	ranks := make([][]int, len(b.equations))
	for i, c := range b.equations {
		if slices.Contains(c.vars, v) {
			positions = append(positions, i)
			ranks[i] = []int{x.degree(c.Poly, v), x.initialCost(b, c.Poly, v), c.TotalDegree(), c.Len()}
		}
	}
	slices.SortStableFunc(positions, func(i, k int) int { return slices.Compare(ranks[i], ranks[k]) })
	return positions
}

// initialCost is 0 if the initial of f has no open variable, and otherwise
// grows with the work that multiplying by it and splitting on it bring.
func (x eliminator) initialCost(b branch, f poly.Poly, v int) int {
	initial := x.initial(f, v)
	if count, _ := b.lastOpen(condition{vars: support(initial)}); count == 0 {
		return 0
	}
	return 2*initial.TotalDegree() + min(initial.Len()-1, 1)
}

// chooseFocus returns the variable to eliminate next: the last in the caller's
// order or else the one whose elimination promises the lowest degrees.
func (x eliminator) chooseFocus(b branch) int {
	for _, v := range slices.Backward(x.pending(b)) {
		if len(x.having(b, v)) > 0 {
			return v
		}
	}
	focus, best := -1, []int(nil)
	for v, closed := range b.closed {
		having := x.having(b, v)
		if closed || len(having) == 0 {
			continue
		}
		f := b.equations[having[0]].Poly
		m, growth := x.degree(f, v), 0
		for _, k := range having[1:] {
			g := b.equations[k].Poly
			n := x.degree(g, v)
			growth += (m-1)*(g.TotalDegree()-n) + n*(f.TotalDegree()-1) + m - 1
		}
		score := []int{m, growth, x.initialCost(b, f, v), f.Len()}
		if len(having) == 1 {
			score[0] = 0
		}
		if focus < 0 || slices.Compare(score, best) <= 0 {
			focus, best = v, score
		}
	}
	return focus
}
