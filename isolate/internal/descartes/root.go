package descartes

import (
	"context"
	"sync"

	"github.com/rootbox/rootbox/interval"
)

// A Root is a real root of a polynomial. It is safe for concurrent use.
type Root struct {
	first    bracket // of its magnitude, as isolated
	negative bool

	mu   sync.Mutex
	best *bracket // the narrowest so far, or nil
}

// Relative returns an interval that holds r, and no other root, and is no wider
// than 2^-prec * |r|. It depends on prec alone, not on earlier calls.
func (r *Root) Relative(ctx context.Context, prec int) (interval.Big, error) {
	return r.within(ctx, r.first.lo.top()-1-prec)
}

// Enclose is Relative for a width of 2^-prec * max(1, |x|), at each member x.
func (r *Root) Enclose(ctx context.Context, prec int) (interval.Big, error) {
	return r.within(ctx, max(r.first.lo.top()-1, 0)-prec)
}

// within returns the first bracket if it is no wider than 2^e, and otherwise its
// part in the cell of the grid 2^e that holds the root.
func (r *Root) within(ctx context.Context, e int) (interval.Big, error) {
	lo, hi := r.first.lo, r.first.hi
	if !r.first.exact() && r.first.logWidth() > e {
		b := r.first
		r.mu.Lock()
		if r.best != nil {
			b = *r.best
		}
		r.mu.Unlock()
		if err := b.narrow(ctx, e); err != nil {
			return interval.Big{}, err
		}
		r.mu.Lock()
		if r.best == nil || r.best.lo.cmp(b.lo) <= 0 && b.hi.cmp(r.best.hi) <= 0 {
			r.best = &b
		}
		r.mu.Unlock()
		cell := b.lo.floor(e)
		if cell.cmp(lo) > 0 {
			lo = cell
		}
		if cell = b.hi.previous(e).plus(1); cell.cmp(hi) < 0 {
			hi = cell
		}
	}
	x := lo.point(interval.DefaultPrec).Hull(hi.point(interval.DefaultPrec))
	if r.negative {
		x = x.Neg()
	}
	return x, nil
}

// Cancellation guesses how many bits are lost when the terms of the derivative
// are summed at r. Related polynomials tend to lose as many.
func (r *Root) Cancellation() int { return r.first.loss }
