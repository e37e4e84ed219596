package subdivision

import (
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/effort"
)

// center returns the point about which to linearize: the middle of a bounded
// side, and otherwise its finite end or zero.
func center[T interval.Number[T]](side T) T {
	switch {
	case side.IsBounded():
		return side.Center()
	case side.Lower().IsBounded():
		return side.Lower()
	case side.Upper().IsBounded():
		return side.Upper()
	}
	return side.ConstInt(0)
}

// linearize sets the center and the rows for the present box.
func (w *worker[T]) linearize() {
	for j, side := range w.x {
		w.center[j] = center(side)
	}
	w.rows = w.model.linearize(w.center)
}

// newton is one step of Hansen and Sengupta's interval Newton method, with
// slopes for derivatives. It narrows the box by each row, and then by each row
// of the preconditioned system. Any real combination of equations holds at a
// solution, so nothing depends on the preconditioner being good.
//
// It also reports whether the slopes are so near a regular matrix that the box
// is likely to hold at most one zero.
func (w *worker[T]) newton() (feasible, regular bool) {
	w.linearize()
	w.blurred = false
	for i, r := range w.rows {
		if ended(w.ctx, i) {
			return true, false
		}
		if !w.solveRow(r) {
			return false, false
		}
	}
	if len(w.x) == 1 && len(w.rows) == 1 {
		r := w.rows[0]
		regular = !r.inequality && r.value.IsBounded() && len(r.coefs) == 1 && !r.coefs[0].ContainsZero()
		return w.model.propagate(propagationRatio), regular
	}
	w.radii(w.x)
	if float, ok := any(w).(*worker[interval.Interval]); ok {
		if feasible, v := sparseNewton(float); v != needsDense {
			return feasible && w.model.propagate(propagationRatio), v == allRegular
		}
	}
	if !w.reserveDense(w.rows) {
		return w.model.propagate(propagationRatio), false
	}
	regular = w.pre.factor(w.ctx, w.rows, w.radius) == len(w.x)
	for j, side := range w.x {
		w.offsets[j] = side.Sub(w.center[j])
	}
	for i := 0; i < len(w.pre.sources) && w.ctx.Err() == nil; i++ {
		pivot := w.pre.pivot(i)
		r, rest := w.pre.combine(i, pivot, w.offsets)
		own, others := smears(r, pivot, w.radius)
		others = others.Add(rest.Width().Upper())
		regular = regular && (pivot < 0 || others.StrictPrecedes(own))
		if r.value.ContainsZero() && (pivot < 0 || w.divisible(int32(pivot))) {
			w.blurred = w.blurred || others.Add(own).Less(r.value.Width().Ldexp(2))
		}
		r.value = r.value.Add(rest)
		if !w.solveRow(r) {
			return false, false
		}
		for _, j := range r.columns {
			w.offsets[j] = w.x[j].Sub(w.center[j])
		}
	}
	return w.model.propagate(propagationRatio), regular
}

// reserveDense declares the matrix of a preconditioner, which has a line for each
// equation. If there is no room for it, the search ends with that error.
func (w *worker[T]) reserveDense(rows []row[T]) bool {
	n, m := float64(w.dim), float64(min(len(rows), maxSources*w.dim))
	if err := work.Reserve(w.ctx, int64(min(m*(n+m)*float64(effort.Bytes(w.one.Prec())), 1<<62))); err != nil {
		w.err = err
	}
	return w.err == nil && w.ctx.Err() == nil
}

// solveRow is a Gauss-Seidel step that solves a row for each of its unknowns.
func (w *worker[T]) solveRow(r row[T]) bool {
	if r.value.IsEntire() {
		return true
	}
	// terms[i] is the i-th product, and tails[i] the sum of those after it.
	n := len(r.columns)
	terms, tails := w.terms[:n], w.tails[:n]
	w.bill.operations(4 + 10*n)
	var sum T
	for i := n - 1; i >= 0; i-- {
		j := r.columns[i]
		terms[i], tails[i] = r.coefs[i].Mul(w.x[j].Sub(w.center[j])), sum
		sum = sum.Add(terms[i])
	}
	rest := r.value.Neg()
	if r.inequality {
		rest = rest.Add(w.nonNegative)
	}
	if sum.Disjoint(rest) {
		return false
	}
	for i, j := range r.columns {
		if room := rest.Sub(tails[i]); !terms[i].Subset(room) {
			step := interval.MulRev(r.coefs[i], room, w.x[j].Sub(w.center[j]))
			if !w.model.narrow(j, w.center[j].Add(step)) {
				return false
			}
		}
		rest = rest.Sub(terms[i])
	}
	return true
}

// radii sets radius to positive points that measure the sides of x.
func (w *worker[T]) radii(x []T) {
	for j, side := range x {
		floor := side.Abs().Upper().Ldexp(-int(w.one.Prec())).Max(w.tiny)
		if w.radius[j] = side.Width().Max(floor).Upper(); !w.radius[j].IsBounded() {
			w.radius[j] = w.one.Ldexp(500)
		}
	}
}

// smears returns how far the column pivot moves a row, and how far all others do,
// when each unknown moves by its radius.
func smears[T interval.Number[T]](r row[T], pivot int, radius []T) (own, others T) {
	for k, j := range r.columns {
		if smear := r.coefs[k].Abs().Mul(radius[j]); int(j) == pivot {
			own = smear
		} else {
			others = others.Add(smear)
		}
	}
	return own, others
}

// injective reports whether the equations are proved to have at most one zero
// in x, for each choice of interval coefficients. There may be more of them
// than unknowns.
//
// By the mean value theorem, two zeros differ by a vector in the kernel of some
// J in the interval Jacobian. If Y*J is strictly diagonally dominant for one
// matrix Y and one positive scaling of the columns, that kernel is trivial.
func (w *worker[T]) injective(x []T) bool {
	rows, smooth := w.model.jacobian(x)
	for i := range rows {
		rows[i].value = w.one
	}
	w.radii(x)
	if float, ok := any(w).(*worker[interval.Interval]); ok && smooth {
		if v := sparseInjective(float, any(rows).([]row[interval.Interval])); v != needsDense {
			return v == allRegular
		}
	}
	if !smooth || !w.reserveDense(rows) || w.pre.factor(w.ctx, rows, w.radius) < len(x) || w.ctx.Err() != nil {
		return false
	}
	matrix := make([]row[T], len(x))
	for i, pivot := range w.pre.pivots {
		if ended(w.ctx, i) {
			return false
		}
		r, _ := w.pre.combine(i, pivot, nil)
		matrix[pivot] = row[T]{columns: slices.Clone(r.columns), coefs: slices.Clone(r.coefs)}
	}
	const scalings = 6 // steps towards the Perron vector, which is the best scaling
	for range scalings {
		dominant := true
		for j, r := range matrix {
			w.bill.operations(3 * len(r.columns))
			own, others := smears(r, j, w.radius)
			dominant = dominant && others.StrictPrecedes(own)
			w.terms[j] = others.Div(own).Add(w.one.Ldexp(-2)).Mul(w.radius[j]).Upper()
			if !w.terms[j].IsBounded() || !w.terms[j].IsPositive() || w.ctx.Err() != nil {
				return false
			}
		}
		if dominant {
			return true
		}
		copy(w.radius, w.terms)
	}
	return false
}
