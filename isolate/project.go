package isolate

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/interval"
)

// Project returns the point whose i-th coordinate is the one of root at
// positions[i], counted from 0. With the positions that triangular.Chain gives,
// it puts a zero of a chain in the caller's order of unknowns.
//
// If coordinates are dropped, a box of the result may also hold the projections
// of other zeros. A position that root lacks makes Enclose fail with an
// [*InputError].
func Project(root Root, positions []int) Root {
	return &projection{root: root, positions: slices.Clone(positions)}
}

type projection struct {
	root      Root
	positions []int
}

func (p *projection) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	if p.root == nil {
		return nil, inputErrorf("the root to project is nil")
	}
	all, err := p.root.Enclose(ctx, prec)
	if all == nil {
		return nil, err
	}
	box := make(interval.BigBox, len(p.positions))
	for i, position := range p.positions {
		if position < 0 || position >= len(all) {
			return nil, inputErrorf("a root with %d coordinates has no position %d", len(all), position)
		}
		box[i] = all[position]
	}
	return box, err
}
