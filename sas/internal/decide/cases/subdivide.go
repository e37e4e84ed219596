package cases

import (
	"cmp"
	"context"
	"errors"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/subdivision"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/methods/search"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// A Probe seeks a solution of the whole formula near a point. It returns nil if it finds none.
type Probe func(ctx context.Context, x []float64) (*witness.Witness, error)

// Subdivide returns a decider that proves a piece empty if branch and prune discards
// every box. It tries ever more boxes, and probes some of those that are left.
func Subdivide(probe Probe, workers int) Decider {
	const firstBoxes, growth, probes = 32, 8, 4
	return func(ctx context.Context, p *pieces.Piece) (*witness.Witness, error) {
		never := func(interval.Box) bool { return false }
		for limit := firstBoxes; limit > 0; limit *= growth {
			if err := work.Spend(ctx, setUpCost(p)); err != nil {
				return nil, err
			}
			system := search.System(methods.Problem{Piece: withIdleAtZero(p)})
			left, _, stopped := subdivision.Cover(ctx, system, never, subdivision.Options{Workers: workers, MaxBoxes: limit})
			if stopped == nil && len(left) == 0 {
				return nil, nil
			}
			for i := 0; i < len(left) && ctx.Err() == nil; i += len(left)/probes + 1 {
				if w, err := probe(ctx, center(left[i])); w != nil || err != nil {
					return w, err
				}
			}
			if !errors.Is(stopped, subdivision.ErrBoxLimit) {
				return nil, cmp.Or(search.Refusal("subdivision", stopped, system.Vars, left), ErrOpen)
			}
		}
		return nil, ErrOpen
	}
}

// center returns a point of the box that is of moderate size if a side is unbounded.
func center(box interval.Box) []float64 {
	x := make([]float64, len(box))
	for j, side := range box {
		x[j] = min(max(0, side.Inf()), side.Sup())
		if side.IsBounded() {
			x[j] = side.Mid()
		}
	}
	return x
}
