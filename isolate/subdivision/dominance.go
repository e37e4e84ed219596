package subdivision

import (
	"github.com/rootbox/rootbox/isolate/internal/growth"
)

// maxWeighed is the length of the longest program whose terms are weighed.
const maxWeighed = 1 << 12

// weigh narrows the box by its dominant terms, where it lies far out or holds a pole
// or the edge of a domain. It reports false if no solution is left.
func (w *worker[T]) weigh() bool {
	if w.network == nil || len(w.network.Code()) > maxWeighed {
		return true
	}
	if w.analyzer == nil {
		w.analyzer = growth.NewAnalyzer(w.network.Program, w.network.nonZero)
	}
	narrower, feasible := growth.Narrow(w.analyzer, w.model.state().values)
	w.bill.pay(w.analyzer.Work())
	if !feasible || narrower == nil {
		return feasible
	}
	for k, v := range narrower {
		if !w.model.narrow(int32(k), w.one.ConstBig(v.Big(53))) {
			return false
		}
	}
	return w.model.propagate(propagationRatio)
}

// weighTail is weigh for an unbounded box, in which several unknowns may be large at once.
func (w *worker[T]) weighTail() bool {
	feasible := w.weigh()
	if feasible && w.analyzer != nil {
		feasible = !w.analyzer.RefutesDirections()
		w.bill.pay(w.analyzer.Work())
	}
	return feasible
}
