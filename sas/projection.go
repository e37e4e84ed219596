package sas

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/triangular"
)

// A projection shows some coordinates of a root, in an order of its own. Unlike
// those of other roots, its boxes may hold further zeros of the equations: they
// isolate it only once they are disjoint from those of all the other solutions.
type projection struct {
	root  isolate.Root
	axes  []int
	chain triangular.Chain // that root is a zero of
}

func (p projection) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	all, err := p.root.Enclose(ctx, prec)
	if all == nil {
		return nil, err
	}
	return pick(all, p.axes), err
}

// rational returns the coordinates if they are simple fractions, or nil.
func (p projection) rational(ctx context.Context) []*big.Rat {
	box, err := p.root.Enclose(ctx, 2*firstPrec)
	if err != nil {
		return nil
	}
	coords := rationalZero(p.chain.Ring(), p.chain, box)
	if coords == nil {
		return nil
	}
	return pick(coords, p.axes)
}

// splitGap is the gap bound from which splitting a chain is likely to cost less
// than refinement.
const splitGap = 1 << 18

// vanishes splits the chain into those on which g vanishes and those on which it
// does not. The root is a zero of exactly one of them, so refinement rules out
// all of one kind.
func (p projection) vanishes(ctx context.Context, g poly.Poly, gap float64) (zero, known bool, err error) {
	if g = p.chain.Ring().Import(g); gap < splitGap || g.Err() != nil {
		return false, false, nil
	}
	zeros, others, err := triangular.Split(ctx, p.chain, g)
	table := newSymbols(p.chain.Ring())
	for prec := uint(2 * firstPrec); err == nil && len(zeros) > 0 && len(others) > 0; prec *= 2 {
		var box interval.BigBox
		box, err = p.root.Enclose(ctx, prec)
		misses := func(chain triangular.Chain) (excluded bool) {
			if err == nil {
				part := newPiece(table, chain)
				excluded, err = part.excludes(ctx, part.allConditions(), box, prec)
			}
			return excluded
		}
		zeros, others = slices.DeleteFunc(zeros, misses), slices.DeleteFunc(others, misses)
	}
	return err == nil && len(others) == 0, err == nil, err
}

func pick[S ~[]T, T any](all S, indices []int) S {
	picked := make(S, len(indices))
	for i, index := range indices {
		picked[i] = all[index]
	}
	return picked
}
