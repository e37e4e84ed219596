package triangular

import (
	"cmp"
	"slices"

	"github.com/rootbox/rootbox/poly"
)

// A condition is an integer polynomial that must be zero, or must not be.
type condition struct {
	poly.Poly
	vars []int // those that occur
	// settled says that simplification has seen it: it is square-free, primitive
	// in each variable, and coprime to the other settled conditions.
	settled bool
	// implied says that an equation follows from those that are not implied.
	implied bool
}

func conditionsOf(ps ...poly.Poly) []condition {
	cs := make([]condition, len(ps))
	for i, p := range ps {
		cs[i] = condition{Poly: p.Primitive(), vars: support(p)}
	}
	return cs
}

// A branch is a set of points: those that lie over a zero of the tower and meet
// the conditions. Branches are values, and never write to a slice that they hold.
type branch struct {
	tower     *tower
	equations []condition
	nonzero   []condition
	// eliminated lists further equations, each with a variable that no later one
	// and no member of equations has. Their initials are nowhere zero on the set.
	eliminated []pivot
	closed     []bool // for each variable, whether it has a level or is eliminated
	projected  bool   // whether projectSpace has run since a variable closed
	focus      int    // the variable under elimination, or -1
}

type pivot struct {
	f poly.Poly
	v int
}

func (e *engine) newBranch(equations, nonzero []poly.Poly) branch {
	return branch{
		equations: conditionsOf(equations...), nonzero: conditionsOf(nonzero...),
		closed: make([]bool, len(e.names)), focus: -1,
	}
}

func (b branch) on(t *tower) branch {
	b.tower = t
	return b
}

func (b branch) withZero(ps ...poly.Poly) branch {
	b.equations = slices.Concat(b.equations, conditionsOf(ps...))
	return b
}

func (b branch) withNonZero(ps ...poly.Poly) branch {
	b.nonzero = slices.Concat(b.nonzero, conditionsOf(ps...))
	return b
}

// without drops the equations at the given positions.
func (b branch) without(positions ...int) branch {
	b.equations = dropConditions(b.equations, positions...)
	return b
}

func dropConditions(cs []condition, positions ...int) []condition {
	kept := make([]condition, 0, len(cs))
	for i, c := range cs {
		if !slices.Contains(positions, i) {
			kept = append(kept, c)
		}
	}
	return kept
}

func (b branch) closing(v int) branch {
	b.closed = slices.Clone(b.closed)
	b.closed[v], b.projected = true, false
	if b.focus == v {
		b.focus = -1
	}
	return b
}

// open returns the variables of c that are not closed.
func (b branch) open(c condition) []int {
	return slices.DeleteFunc(slices.Clone(c.vars), func(v int) bool { return b.closed[v] })
}

// lastOpen returns how many variables of c are not closed, and one of them.
func (b branch) lastOpen(c condition) (count, v int) {
	for _, w := range c.vars {
		if !b.closed[w] {
			count, v = count+1, w
		}
	}
	return count, v
}

// onTower reports whether every variable of c has a level.
func (b branch) onTower(c condition) bool {
	count, _ := b.lastOpen(c)
	return count == 0 && !slices.ContainsFunc(b.eliminated, func(p pivot) bool { return slices.Contains(c.vars, p.v) })
}

func (b branch) onEach(towers []*tower) []branch {
	parts := make([]branch, len(towers))
	for i, t := range towers {
		parts[i] = b.on(t)
	}
	return parts
}

// Each of the steps below parts a branch into simpler ones, or reports that it
// does not apply.

// decide applies a condition that the tower alone decides.
func (e *engine) decide(b branch) ([]branch, bool) {
	if i := slices.IndexFunc(b.nonzero, b.onTower); i >= 0 {
		_, nonzero := e.split(b.tower, b.nonzero[i].Poly)
		b.nonzero = dropConditions(b.nonzero, i)
		return b.onEach(nonzero), true
	}
	if i := slices.IndexFunc(b.equations, b.onTower); i >= 0 {
		zero, _ := e.split(b.tower, b.equations[i].Poly)
		return b.without(i).onEach(zero), true
	}
	return nil, false
}

// addLevel gives a level to an allowed variable that is the only open one of some
// equations. The level is the square-free part of their gcd. On a part of the
// tower where they all vanish, the variable stays open. With keep set, an
// equation that can be a level as it is stays so.
func (e *engine) addLevel(b branch, allowed func(v int) bool, keep bool) ([]branch, bool) {
	v, least := -1, 0
	for _, c := range b.equations {
		if count, w := b.lastOpen(c); count == 1 && allowed(w) && (v < 0 || e.degree(c.Poly, w) < least) {
			v, least = w, e.degree(c.Poly, w)
		}
	}
	var used []int
	for i, c := range b.equations {
		if count, w := b.lastOpen(c); count == 1 && w == v {
			used = append(used, i)
		}
	}
	slices.SortStableFunc(used, func(i, j int) int {
		return cmp.Compare(e.degree(b.equations[i].Poly, v), e.degree(b.equations[j].Poly, v))
	})
	if len(used) == 0 {
		return nil, false
	}
	// The two smallest give the level, and the others then split it.
	used = used[:min(len(used), 2)]
	common := e.regularParts(b.tower, b.equations[used[0]].Poly, v)
	if len(used) == 2 {
		var both []regularPoly
		for _, d := range common {
			both = append(both, e.gcdOver(d.on, d.p, b.equations[used[1]].Poly, v)...)
		}
		common = both
	}
	var parts []branch
	for _, d := range common {
		if d.p.IsZero() {
			parts = append(parts, b.without(used...).on(d.on))
			continue
		}
		if !keep || d.on != b.tower || len(used) == 2 {
			d.p = e.simplified(d.on, d.p, v)
		}
		parts = append(parts, b.without(used...).closing(v).onEach(e.extend(d.on, d.p, v))...)
	}
	return parts, true
}

// explore applies step to a branch and, depth first, to all that come of it.
func (e *engine) explore(b branch, step func(branch) []branch) {
	for stack := []branch{b}; len(stack) > 0; {
		top := stack[len(stack)-1]
		e.spend(2000 + 100*int64(len(top.equations)+len(top.nonzero)))
		parts := step(top)
		slices.Reverse(parts)
		stack = append(stack[:len(stack)-1], parts...)
	}
}
