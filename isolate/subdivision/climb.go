package subdivision

import (
	"cmp"
	"context"
	"errors"
	"slices"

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

// A climb takes over a cluster that float64 could not resolve.
type climb struct {
	open   []interval.BigBox // with the roots, these hold all its solutions
	budget int
	roots  []*Root
	boxes  int
	err    error
}

// plan returns a climb for each cluster that a finished search has left.
func plan(s *search[interval.Interval], wide []interval.BigBox) []climb {
	var climbs []climb
	for _, c := range gather(s.remaining(), maxClusters) {
		box, budget := c.hull.Big(53), wideBudget
		if flooded := slices.Min(c.members) < len(s.givenUp); flooded || len(c.members) > fewStuck || isNarrow(box) {
			budget = narrowBudget
		}
		climbs = append(climbs, climb{open: []interval.BigBox{box}, budget: budget})
	}
	for _, box := range wide {
		climbs = append(climbs, climb{open: []interval.BigBox{box}, budget: wideBudget})
	}
	return climbs
}

func (p *problem) hasBig() bool {
	return p.maxPrec > 53 && (p.network != nil || p.evalBig != nil)
}

// run searches at doubling precision, for as long as each search ends within
// its budget. At a multiple zero or on a curve, none would end the matter.
func (c *climb) run(ctx context.Context, p *problem, limit int) error {
	if !p.hasBig() {
		return c.settleFloat(ctx, p)
	}
	for prec := min(firstPrec, p.maxPrec); len(c.open) > 0; prec = min(2*prec, p.maxPrec) {
		s := newSearch(ctx, p, interval.Big{}.WithPrec(prec), 1, limit-c.boxes)
		if err := c.settle(s.worker(0), false); err != nil {
			return err
		}
		for _, box := range c.open {
			s.pending = append(s.pending, task[interval.Big]{box: box})
		}
		err := s.survey(c.budget + int(prec))
		for found := 0; err == nil && len(s.roots) > found; {
			more := len(s.roots) - found
			found += more
			err = s.survey(more * rootBudget)
		}
		c.open, c.roots, c.boxes = merge(s.remaining(), maxClusters), append(c.roots, s.roots...), c.boxes+s.boxes
		if err != nil && !errors.Is(err, ErrBoxLimit) {
			return err
		}
		if len(s.stuck) > fewStuck {
			c.budget = narrowBudget
		}
		// Precision does nothing about the width of an interval coefficient.
		futile := p.network != nil && p.network.HasRanges() && !slices.ContainsFunc(c.open, isNarrow)
		if err != nil || futile || len(s.pending) > 0 || prec == p.maxPrec {
			return cmp.Or(c.settle(s.worker(0), true), err)
		}
	}
	return nil
}

func isNarrow[T interval.Number[T]](x interval.Vector[T]) bool { return narrowerThan(x, 10) }

// settle takes out each open box for which one zero is proved to account: one
// in closed form, which need not be regular, or one that Newton's method finds.
// On the last call it also keeps an exact zero that may not be alone.
func (c *climb) settle(w *worker[interval.Big], last bool) error {
	for i := len(c.open) - 1; i >= 0; i-- {
		var root *Root
		if w.model.load(c.open[i]) {
			x := interval.BigBox(slices.Clone(w.x))
			exact, alone, err := w.exactRoot(x)
			if err != nil {
				return err
			}
			if root = exact; !alone {
				root = w.prove(x)
			}
			if root == nil {
				if c.open[i] = x; exact != nil && last && isNarrow(x) {
					c.roots = append(c.roots, exact)
				}
				continue
			}
			c.roots = append(c.roots, root)
		}
		c.open = slices.Delete(c.open, i, i+1)
	}
	return w.ctx.Err()
}

// settleFloat is all that can be done without more precision.
func (c *climb) settleFloat(ctx context.Context, p *problem) error {
	w := newWorker(ctx, p, interval.Interval{})
	c.open = slices.DeleteFunc(c.open, func(x interval.BigBox) bool {
		root := w.prove(x.Interval())
		if root != nil {
			c.roots = append(c.roots, root)
		}
		return root != nil
	})
	return ctx.Err()
}
