package subdivision

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
)

const (
	firstPrec      = 128
	defaultMaxPrec = 1024

	// The boxes that one cluster may take at one precision. The larger budget is
	// for a wide cluster of few boxes: there float64 failed for lack of range
	// or by cancellation, and the search has yet to be done.
	narrowBudget, wideBudget = 256, 1 << 12
	fewStuck                 = 16
	rootBudget               = 64 // more for each root found
)

// A retry takes over, at higher precision, a cluster that float64 could not resolve.
type retry struct {
	open   []interval.BigBox // with the roots, these hold all its solutions
	budget int
	roots  []*Root
	boxes  int
	err    error
}

// planRetries returns a retry for each cluster that a finished search has left.
func planRetries(s *search[interval.Interval], wide []interval.BigBox) []retry {
	var retries []retry
	for _, c := range gather(s.remaining(), maxClusters) {
		box, budget := c.hull.Big(53), wideBudget
		if flooded := slices.Min(c.members) < len(s.givenUp); flooded || len(c.members) > fewStuck || isNarrow(box) {
			budget = narrowBudget
		}
		retries = append(retries, retry{open: []interval.BigBox{box}, budget: budget})
	}
	for _, box := range wide {
		retries = append(retries, retry{open: []interval.BigBox{box}, budget: wideBudget})
	}
	return retries
}

func (p *problem) hasBig() bool {
	return p.maxPrec > 53 && (p.network != nil || p.evalBig != nil)
}

// run searches at doubling precision, for as long as each search ends within
// its budget. At a multiple zero or on a curve, none would end the matter.
func (r *retry) run(ctx context.Context, p *problem, limit int) error {
	if !p.hasBig() {
		return r.settleFloat(ctx, p)
	}
	for prec := min(firstPrec, p.maxPrec); len(r.open) > 0; prec = min(2*prec, p.maxPrec) {
		s := newSearch(ctx, p, interval.Big{}.WithPrec(prec), 1, limit-r.boxes)
		if err := r.settle(s.worker(0), false); err != nil {
			return err
		}
		for _, box := range r.open {
			s.pending = append(s.pending, task[interval.Big]{box: box})
		}
		err := s.survey(r.budget + int(prec))
		for found := 0; err == nil && len(s.roots) > found; {
			more := len(s.roots) - found
			found += more
			err = s.survey(more * rootBudget)
		}
		r.open, r.roots, r.boxes = merge(s.remaining(), maxClusters), append(r.roots, s.roots...), r.boxes+s.boxes
		if err != nil && !errors.Is(err, ErrBoxLimit) {
			return err
		}
		if len(s.stuck) > fewStuck {
			r.budget = narrowBudget
		}
		// Precision does nothing about the width of an interval coefficient.
		futile := p.network != nil && p.network.HasRanges() && !slices.ContainsFunc(r.open, isNarrow)
		if err != nil || futile || len(s.pending) > 0 || prec == p.maxPrec {
			return cmp.Or(r.settle(s.worker(0), true), err)
		}
	}
	return nil
}

// isNarrow reports whether x is known to some three digits.
func isNarrow[T interval.Number[T]](x interval.Vector[T]) bool { return enclosure.Accuracy(x...) >= 9 }

// settle takes out each open box for which one zero is proved to account: one
// in closed form, which need not be regular, or one that Newton's method finds.
// On the last call it also keeps an exact zero that may not be alone.
func (r *retry) settle(w *worker[interval.Big], last bool) error {
	defer w.bill.settle()
	for i := len(r.open) - 1; i >= 0; i-- {
		var root *Root
		if w.model.load(r.open[i]) && w.weigh() {
			x := interval.BigBox(slices.Clone(w.x))
			exact, alone, err := w.exactRoot(x)
			if err != nil {
				return err
			}
			root = exact
			if !alone {
				root = w.prove(x)
			}
			if root == nil {
				r.open[i] = x
				if exact != nil && last && isNarrow(x) {
					r.roots = append(r.roots, exact)
				}
				continue
			}
			r.roots = append(r.roots, root)
		}
		r.open = slices.Delete(r.open, i, i+1)
	}
	return w.ctx.Err()
}

// settleFloat is all that can be done without more precision.
func (r *retry) settleFloat(ctx context.Context, p *problem) error {
	w := newWorker(ctx, p, interval.Interval{})
	r.open = slices.DeleteFunc(r.open, func(x interval.BigBox) bool {
		root := w.prove(x.Interval())
		if root != nil {
			r.roots = append(r.roots, root)
		}
		return root != nil
	})
	return ctx.Err()
}
