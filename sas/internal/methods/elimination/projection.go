package elimination

import (
	"context"
	"math/big"
	"slices"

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
	root  isolate.Root
	axes  []int
	chain triangular.Chain // that root is a zero of
}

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

// splitGap is the gap bound from which splitting a chain is likely to cost less
// than refinement.
const splitGap = 1 << 18

// Vanishes splits the chain into those on which g vanishes and those on which it
// does not. The root is a zero of exactly one of them, so refinement rules out
// all of one kind.
func (p projection) Vanishes(ctx context.Context, g poly.Poly, gap float64) (signs.Answer, error) {
	g = p.chain.Ring().Import(g)
	if gap < splitGap || g.Err() != nil {
		return signs.Unknown, nil
	}
	zeros, others, err := triangular.Split(ctx, p.chain, g)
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
