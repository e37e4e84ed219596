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
		w.analyzer = growth.NewAnalyzer(w.network.Program, w.network.nonZero, func(units int64) error {
			w.bill.pay(units)
			return w.ctx.Err()
		})
	}
	narrower, feasible := growth.Narrow(w.analyzer, w.model.state().values)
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
	return w.weigh() && (w.analyzer == nil || !w.analyzer.RefutesDirections())
}
