package subdivision

import (
	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/sparse"
)

// In a large sparse system the combinations of a preconditioner are dense, and cost far
// more than all else. Sparse factors serve instead: for elimination in intervals or,
// where a pivot of that holds zero, for Krawczyk's operator.

// A verdict is what sparse factors make of the rows on a box.
type verdict uint8

const (
	needsDense verdict = iota // they do not apply, or a dense preconditioner may do much better
	tooWide                   // no preconditioner would contract
	allRegular                // every matrix of the coefficients is regular
)

// A sparseSystem is the equations among some rows, with factors of their center.
type sparseSystem struct {
	matrix  sparse.Matrix
	values  interval.Box
	inverse *sparse.Inverse
}

// factorSparse reports false unless the equations are square and sparse, and seem regular.
func factorSparse(w *worker[interval.Interval], rows []row[interval.Interval]) (s sparseSystem, ok bool) {
	if w.dim < sparse.MinOrder {
		return s, false
	}
	s.matrix, s.values = make(sparse.Matrix, 0, w.dim), make(interval.Box, 0, w.dim)
	for _, r := range rows {
		if !r.inequality {
			s.matrix, s.values = append(s.matrix, sparse.Row{Columns: r.columns, Coefs: r.coefs}), append(s.values, r.value)
		}
	}
	if len(s.matrix) == w.dim && sparse.Suits(w.dim, s.matrix.Entries()) {
		s.inverse, ok = sparse.Invert(w.ctx, s.matrix)
	}
	return s, ok
}

// sparseNewton narrows the box by the worker's rows. Each solution x has v + S(x - c) = 0
// for some v and S in them, and so x - c = -Y v + (I - Y S)(x - c) for any matrix Y.
func sparseNewton(w *worker[interval.Interval]) (feasible bool, v verdict) {
	narrow := func(retreat interval.Box) bool { // which encloses c - x
		for j, side := range retreat {
			if !w.model.narrow(int32(j), w.center[j].Sub(side)) {
				return false
			}
		}
		return true
	}
	s, ok := factorSparse(w, w.rows)
	var defect *sparse.Defect
	eliminated := false
	if ok {
		var retreat interval.Box
		if retreat, eliminated = s.inverse.Eliminate(w.ctx, s.matrix, s.values); eliminated && !narrow(retreat) {
			return false, tooWide
		}
		defect, ok = s.inverse.Defect(w.ctx, s.matrix)
	}
	if !ok {
		if w.dim > maxDenseOrder && !isNarrow(w.x) {
			return true, tooWide
		}
		return true, needsDense
	}
	w.bill.pay(s.inverse.Price() + defect.Price())
	if !narrow(s.inverse.MulVec(s.values).Sub(defect.MulVec(interval.Box(w.x).Sub(w.center)))) {
		return false, tooWide
	}
	if eliminated {
		return true, allRegular
	}
	if v = judgeDefect(w, defect); v == tooWide && isNarrow(w.x) && w.dim <= maxDenseOrder {
		v = needsDense // which can tell a singular zero
	}
	return true, v
}

// sparseInjective is the test of injective on rows of derivatives.
func sparseInjective(w *worker[interval.Interval], rows []row[interval.Interval]) verdict {
	s, ok := factorSparse(w, rows)
	if !ok {
		return needsDense
	}
	if _, ok := s.inverse.Eliminate(w.ctx, s.matrix, make(interval.Box, w.dim)); ok {
		return allRegular
	}
	defect, ok := s.inverse.Defect(w.ctx, s.matrix)
	if !ok {
		return needsDense
	}
	return judgeDefect(w, defect)
}

// judgeDefect needs the worker's radii. The estimate comes first, as it costs less.
func judgeDefect(w *worker[interval.Interval], defect *sparse.Defect) verdict {
	radii := make(interval.Box, w.dim)
	for j, r := range w.radius {
		radii[j] = r.Hull(r.Neg())
	}
	w.bill.pay(2 * defect.Price())
	grown, promising := 0, true
	for j, size := range defect.Estimate(radii) {
		if promising = promising && size < radii[j].Sup()/4; !(size < radii[j].Sup()) {
			grown++
		}
	}
	switch {
	case 2*grown < w.dim && enclosure.Shrinks(w.ctx, defect.MulVec, defect.Price(), radii):
		return allRegular
	case promising:
		return needsDense
	}
	return tooWide
}
