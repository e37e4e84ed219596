package elimination

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
	"github.com/rootbox/rootbox/triangular"
)

// A projection shows some coordinates of a zero of a chain, in an order of its own.
// It is a signs.Shadow.
type projection struct {
	root         isolate.Root
	axes         []int
	*sharedChain // that root is a zero of
}

// A sharedChain is a chain with the splits that its real zeros have asked for.
type sharedChain struct {
	chain  triangular.Chain
	zeros  int // the number of real ones
	splits work.Memo[string, *split]
}

// A split parts a chain into those on which a polynomial vanishes and the others.
type split struct{ zero, nonzero []triangular.Chain }

// Enclose implements isolate.Root.
func (p projection) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	return isolate.Project(p.root, p.axes).Enclose(ctx, prec)
}

// Rational returns the coordinates if they are simple fractions, or nil.
func (p projection) Rational(ctx context.Context) []*big.Rat {
	box, err := p.root.Enclose(ctx, 2*pieces.FirstPrec)
	if err != nil {
		return nil
	}
	coords := signs.RationalZero(p.chain.Ring(), p.chain, box)
	if coords == nil {
		return nil
	}
	shown := make([]*big.Rat, len(p.axes))
	for i, axis := range p.axes {
		shown[i] = coords[axis]
	}
	return shown
}

// withRefinementBudget returns a context that ends after the work of refining all the
// zeros to the gap bound of g.
func (c *sharedChain) withRefinementBudget(ctx context.Context, g poly.Poly, gap float64) (context.Context, func()) {
	if gap >= signs.MaxGap {
		return ctx, func() {}
	}
	cost := float64(pieces.EvalCost(g, gap))
	for _, f := range c.chain {
		cost += float64(pieces.EvalCost(f, gap))
	}
	return work.WithBudget(ctx, int64(min(cost*float64(c.zeros), 1<<60)))
}

// splitBy returns the split by g, or nil if refinement is cheaper.
func (c *sharedChain) splitBy(ctx context.Context, g poly.Poly, gap float64) (*split, error) {
	return c.splits.Get(ctx, g.String(), func() (*split, error) {
		limited, stop := c.withRefinementBudget(ctx, g, gap)
		defer stop()
		zero, nonzero, err := triangular.Split(limited, c.chain, g)
		if err != nil && limited.Err() != nil {
			return nil, ctx.Err()
		}
		return &split{zero, nonzero}, err
	})
}

// Vanishes splits the chain into those on which g vanishes and those on which it
// does not, once for all its zeros. The root is a zero of exactly one of them, so
// refinement rules out all of one kind.
func (p projection) Vanishes(ctx context.Context, g poly.Poly, gap float64) (signs.Answer, error) {
	g = p.chain.Ring().Import(g)
	if gap <= signs.QuickGap || g.Err() != nil {
		return signs.Unknown, nil
	}
	parts, err := p.splitBy(ctx, g, gap)
	if parts == nil || err != nil {
		return signs.Unknown, err
	}
	zeros, others := slices.Clone(parts.zero), slices.Clone(parts.nonzero)
	table := pieces.NewSymbols(p.chain.Ring())
	for prec := uint(2 * pieces.FirstPrec); err == nil && len(zeros) > 0 && len(others) > 0; prec *= 2 {
		var box interval.BigBox
		box, err = p.root.Enclose(ctx, prec)
		misses := func(chain triangular.Chain) (excluded bool) {
			if err == nil {
				excluded, err = table.Excludes(ctx, pieces.OfEquations(table, chain).AllConditions(), box, prec)
			}
			return excluded
		}
		zeros, others = slices.DeleteFunc(zeros, misses), slices.DeleteFunc(others, misses)
	}
	if len(others) > 0 {
		return signs.No, err
	}
	return signs.Yes, err
}
