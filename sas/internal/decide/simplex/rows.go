package simplex

import (
	"context"

	"github.com/rootbox/rootbox/sas/internal/cdcl"
)

// coefficientIn returns the coefficient of v in a row, which is zero if it lacks v.
func coefficientIn(row []Term, v Var) Number {
	lo, hi := 0, len(row)
	for lo < hi {
		if middle := (lo + hi) / 2; row[middle].Var < v {
			lo = middle + 1
		} else {
			hi = middle
		}
	}
	if lo < len(row) && row[lo].Var == v {
		return row[lo].Coefficient
	}
	return Number{}
}

// rowsWith returns the basic variables whose rows hold v. On the way it cleans the
// column, and puts forms without bounds to sleep.
func (t *Tableau) rowsWith(v Var) []Var {
	t.visits++
	column := t.vars[v].column
	t.unpaid += 25 * int64(len(column))
	kept := column[:0]
	for _, b := range column {
		x := &t.vars[b]
		switch {
		case !x.basic || x.visit == t.visits:
		case x.form != nil && x.bounds[Lower].Reason == cdcl.None && x.bounds[Upper].Reason == cdcl.None:
			x.dormant, x.basic, x.row = true, false, x.row[:0]
		case coefficientIn(x.row, v).Sign() != 0:
			x.visit = t.visits
			kept = append(kept, b)
		}
	}
	t.vars[v].column = kept
	return kept
}

// wake gives a dormant form its value and its row.
func (t *Tableau) wake(v Var) {
	x := &t.vars[v]
	x.value = t.Value(v)
	x.dormant, x.basic = false, true
	for _, term := range x.form {
		if unknown := &t.vars[term.Var]; unknown.basic {
			t.addToRow(v, term.Coefficient, unknown.row)
		} else {
			t.addToRow(v, term.Coefficient, []Term{{term.Var, one}})
		}
	}
}

// addToRow adds a multiple of some terms, which rise, to the row of b.
func (t *Tableau) addToRow(b Var, factor Number, terms []Term) {
	row, sum := t.vars[b].row, t.scratch[:0]
	t.unpaid += 6 * int64(len(row))
	for _, term := range terms {
		for len(row) > 0 && row[0].Var < term.Var {
			sum, row = append(sum, row[0]), row[1:]
		}
		c := factor.Mul(term.Coefficient)
		t.unpaid += c.Cost()
		if len(row) > 0 && row[0].Var == term.Var {
			c, row = c.Add(row[0].Coefficient), row[1:]
		} else {
			t.enroll(b, term.Var)
		}
		if c.Sign() != 0 {
			sum = append(sum, Term{term.Var, c})
		}
	}
	t.scratch = append(sum, row...)
	x := &t.vars[b]
	x.row = append(x.row[:0], t.scratch...)
	if len(x.row) > 0 { // the entries of a row grow alike
		growth := max(int64(len(x.row))*x.row[len(x.row)/2].Coefficient.bytes()-x.bytes, 0)
		x.bytes, t.unkept = x.bytes+growth, t.unkept+growth
	}
}

// enroll notes that the row of b holds v. It drops the repeats from a column that
// has grown longer than any clean one.
func (t *Tableau) enroll(b, v Var) {
	x := &t.vars[v]
	x.column = append(x.column, b)
	if len(x.column) <= 2*len(t.vars) {
		return
	}
	t.visits++
	kept := x.column[:0]
	for _, row := range x.column {
		if t.vars[row].visit != t.visits {
			t.vars[row].visit = t.visits
			kept = append(kept, row)
		}
	}
	x.column = kept
}

// move gives a new value to a variable that is not basic.
func (t *Tableau) move(v Var, value Value) {
	step := value.minus(t.vars[v].value)
	t.vars[v].value = value
	for _, b := range t.rowsWith(v) {
		x := &t.vars[b]
		x.value = x.value.plus(coefficientIn(x.row, v), step)
		t.unpaid += 30 + x.value.Real.Cost() + x.value.Shift.Cost()
		t.suspect(b)
	}
}

// pivot sets the basic variable leaving to a value by moving entering, which is in
// its row, and then exchanges their roles. An error leaves the tableau unusable.
func (t *Tableau) pivot(ctx context.Context, leaving, entering Var, value Value) error {
	out, in := &t.vars[leaving], &t.vars[entering]
	inverse := coefficientIn(out.row, entering).Inverse()
	t.move(entering, in.value.plus(inverse, value.minus(out.value)))

	// The identity is 0 = -entering + the new row of entering.
	identity := make([]Term, 0, len(out.row)+1)
	placed := false
	for _, term := range out.row {
		if !placed && term.Var > leaving {
			identity, placed = append(identity, Term{leaving, inverse}), true
		}
		identity = append(identity, Term{term.Var, term.Coefficient.Mul(inverse).Neg()})
	}
	if !placed {
		identity = append(identity, Term{leaving, inverse})
	}
	out.basic, out.row = false, out.row[:0]
	in.basic, in.row = true, append(in.row[:0], Term{entering, one})
	t.addToRow(entering, one, identity)
	for _, b := range in.column { // move has just cleaned it
		if b != leaving {
			t.addToRow(b, coefficientIn(t.vars[b].row, entering), identity)
		}
		if err := t.Pay(ctx); err != nil {
			return err
		}
	}
	in.column = in.column[:0]
	t.suspect(entering)
	return nil
}
