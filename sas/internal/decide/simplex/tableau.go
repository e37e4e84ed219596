// Package simplex decides, exactly, whether bounds on linear forms can all hold.
// Bounds come and go as a search for Boolean values makes and undoes its choices.
//
// It is the general simplex method of Dutertre and de Moura (2006). Each form is a
// variable. The tableau gives the basic variables in terms of the others, and these
// always lie within their bounds.
package simplex

import (
	"slices"

	"github.com/rootbox/rootbox/sas/internal/cdcl"
)

// A Var is an unknown or a linear form of unknowns. They are numbered from 0.
type Var int32

// A Term is a multiple of a variable.
type Term struct {
	Var         Var
	Coefficient Number
}

// A Bound limits a variable on one side for as long as its reason is true.
type Bound struct {
	Value  Value
	Reason cdcl.Lit // cdcl.None if there is no bound
}

// A Side tells the two bounds of a variable apart.
type Side uint8

// The sides.
const (
	Lower Side = iota
	Upper
)

func (s Side) opposite() Side { return 1 - s }

// outward is the sign of a step across a bound on this side.
func (s Side) outward() int { return 2*int(s) - 1 }

type variable struct {
	value  Value
	bounds [2]Bound
	form   []Term // nil for an unknown
	// A form without bounds cannot cause a conflict, so its row and its value are
	// not kept up: it is dormant until it gets one.
	dormant bool
	basic   bool
	suspect bool   // it is in Tableau.suspects
	row     []Term // if it is basic: over the others, by rising variable
	column  []Var  // if it is not: the rows that hold it, among others and with repeats
	bytes   int64  // the most that its row has taken
	visit   int    // the last pass over a column that met it
}

// A Tableau holds variables, their bounds and values for them. The zero value has none.
type Tableau struct {
	vars     []variable
	suspects []Var // includes the basic variables that are beyond a bound
	history  []change
	visits   int
	scratch  []Term
	unpaid   int64 // work not yet passed to work.Spend
	unkept   int64 // bytes not yet passed to work.Keep
}

// A change remembers the bound that a tighter one replaced.
type change struct {
	v    Var
	side Side
	old  Bound
}

// NewUnknown returns a new variable without bounds.
func (t *Tableau) NewUnknown() Var {
	const bytesPerVariable = 400
	t.unkept += bytesPerVariable
	t.vars = append(t.vars, variable{bounds: [2]Bound{{Reason: cdcl.None}, {Reason: cdcl.None}}})
	return Var(len(t.vars) - 1)
}

// NewForm returns a variable for a sum of multiples of distinct unknowns, which it keeps.
func (t *Tableau) NewForm(terms []Term) Var {
	v := t.NewUnknown()
	t.vars[v].form, t.vars[v].dormant = terms, true
	return v
}

// Value returns the present value of v.
func (t *Tableau) Value(v Var) Value {
	if !t.vars[v].dormant {
		return t.vars[v].value
	}
	var sum Value
	for _, term := range t.vars[v].form {
		value := t.vars[term.Var].value
		sum = sum.plus(term.Coefficient, value)
		t.unpaid += value.Real.Cost()
	}
	return sum
}

// Bound returns the present bound on one side of v.
func (t *Tableau) Bound(v Var, side Side) Bound { return t.vars[v].bounds[side] }

// beyond returns 1 if x lies outside the bound, 0 if on it, and -1 otherwise.
func (b Bound) beyond(side Side, x Value) int {
	if b.Reason == cdcl.None {
		return -1
	}
	return x.Cmp(b.Value) * side.outward()
}

// Restrict adds a bound and returns nil. If it contradicts the opposite one, it
// returns the clause that says so instead.
func (t *Tableau) Restrict(v Var, side Side, b Bound) (conflict []cdcl.Lit) {
	x := &t.vars[v]
	t.unpaid += 60
	if x.bounds[side].beyond(side, b.Value) >= 0 {
		return nil
	}
	if other := x.bounds[side.opposite()]; other.beyond(side.opposite(), b.Value) > 0 {
		return []cdcl.Lit{b.Reason.Not(), other.Reason.Not()}
	}
	if x.dormant {
		t.wake(v)
	}
	t.history = append(t.history, change{v, side, x.bounds[side]})
	x.bounds[side] = b
	switch {
	case b.beyond(side, x.value) <= 0:
	case x.basic:
		t.suspect(v)
	default:
		t.move(v, b.Value)
	}
	return nil
}

// Mark returns a point in time for [Tableau.Undo].
func (t *Tableau) Mark() int { return len(t.history) }

// Undo takes back the bounds that were added since the mark.
func (t *Tableau) Undo(mark int) {
	for _, c := range slices.Backward(t.history[mark:]) {
		t.vars[c.v].bounds[c.side] = c.old
	}
	t.history = t.history[:mark]
}

// Delta returns a positive δ for which the values, which [Tableau.Check] has
// accepted, lie within their bounds. It is a power of two.
func (t *Tableau) Delta() Number {
	delta, half := one, Int(2).Inverse()
	for _, c := range t.history {
		x := &t.vars[c.v]
		excess := x.value.minus(x.bounds[c.side].Value)
		for excess.At(delta).Sign() == c.side.outward() {
			delta = delta.Mul(half)
		}
		t.unpaid += 2 * excess.Real.Cost()
	}
	return delta
}

func (t *Tableau) suspect(v Var) {
	if !t.vars[v].suspect {
		t.vars[v].suspect = true
		t.suspects = append(t.suspects, v)
	}
}
