package subdivision

import (
	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/sparse"
)

// In a large sparse system the combinations of a preconditioner are dense, and cost far
// more than all else. Krawczyk's operator needs only products with them, which sparse
// factors give.

// sparseOperator returns Y and I - Y*S for the coefficients S of the equations among
// the rows, with the values of those. It reports false unless they are square, bounded
// and sparse, and seem regular.
func sparseOperator(w *worker[interval.Interval], rows []row[interval.Interval]) (*sparse.Inverse, *sparse.Defect, interval.Box, bool) {
	if w.dim < sparse.MinOrder {
		return nil, nil, nil, false
	}
	matrix, values := make(sparse.Matrix, 0, w.dim), make(interval.Box, 0, w.dim)
	for _, r := range rows {
		if !r.inequality {
			matrix, values = append(matrix, sparse.Row{Columns: r.columns, Coefs: r.coefs}), append(values, r.value)
		}
	}
	if len(matrix) != w.dim || !sparse.Suits(w.dim, matrix.Entries()) {
		return nil, nil, nil, false
	}
	inverse, ok := sparse.Invert(w.ctx, matrix)
	if !ok {
		return nil, nil, nil, false
	}
	defect, ok := inverse.Defect(w.ctx, matrix)
	return inverse, defect, values, ok
}

// A verdict is what the sparse operator makes of a box.
type verdict uint8

const (
	needsDense  verdict = iota // it does not apply, or a dense one may do much better
	tooWide                    // no operator would contract
	contracting                // every matrix of the coefficients is regular
)

// judgeDefect needs the worker's radii.
func judgeDefect(w *worker[interval.Interval], defect *sparse.Defect) verdict {
	radii := make(interval.Box, w.dim)
	for j, r := range w.radius {
		radii[j] = r.Hull(r.Neg())
	}
	w.bill.pay(2 * defect.Price())
	if enclosure.Shrinks(w.ctx, defect.MulVec, defect.Price(), radii) {
		return contracting
	}
	for j, size := range defect.Estimate(radii) {
		if !(size < radii[j].Sup()/4) {
			return tooWide
		}
	}
	return needsDense
}

// sparseNewton narrows the box by Krawczyk's operator for the worker's rows. Each solution
// x has v + S(x - c) = 0 for some v and S in them, so x - c = -Y v + (I - Y S)(x - c).
func sparseNewton(w *worker[interval.Interval]) (feasible bool, v verdict) {
	inverse, defect, values, ok := sparseOperator(w, w.rows)
	if !ok {
		if w.dim > maxDenseOrder && !isNarrow(w.x) {
			return true, tooWide
		}
		return true, needsDense
	}
	step := inverse.MulVec(values)
	w.bill.pay(inverse.Price() + defect.Price())
	for j, offset := range defect.MulVec(interval.Box(w.x).Sub(w.center)) {
		if !w.model.narrow(int32(j), w.center[j].Add(offset.Sub(step[j]))) {
			return false, tooWide
		}
	}
	if v = judgeDefect(w, defect); v == tooWide && isNarrow(w.x) && w.dim <= maxDenseOrder {
		v = needsDense // which can tell a singular zero
	}
	return true, v
}

// sparseInjective is the test of injective on rows of derivatives.
func sparseInjective(w *worker[interval.Interval], rows []row[interval.Interval]) verdict {
	_, defect, _, ok := sparseOperator(w, rows)
	if !ok {
		return needsDense
	}
	return judgeDefect(w, defect)
}
