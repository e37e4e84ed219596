package shards

import (
	"cmp"
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/sas/internal/shards/census"
	"github.com/rootbox/rootbox/sas/internal/shards/spans"
)

// This file handles the arrivals of one key: it counts them, and finds paths that have met.

// A visit is an arrival in some attempt.
type visit struct {
	arrival
	attempt int
	// place tells the solution, and which of two conjugates it is.
	place int
}

func (p *pathPlan) summarize(ctx context.Context, outcomes []Outcome) (Summary, error) {
	const costPerSide = 100 // to sort the boxes and find their levels
	key := outcomes[0].Key
	var visits []visit
	for _, o := range outcomes {
		for _, a := range o.arrivals {
			if key >= p.grid.Keys || !p.grid.Fits(a.Box) {
				return Summary{}, errShape
			}
			visits = append(visits, visit{arrival: a, attempt: o.attempt})
		}
		if err := work.Spend(ctx, costPerSide*int64(len(o.arrivals))*int64(len(p.grid.Weights))); err != nil {
			return Summary{}, err
		}
	}
	order := func(a, b visit) int { return cmp.Or(census.Compare(a.Box, b.Box), a.attempt-b.attempt, a.Path-b.Path) }
	slices.SortFunc(visits, order)
	visits = slices.CompactFunc(visits, func(a, b visit) bool { return order(a, b) == 0 })
	boxes := make([]interval.Box, len(visits))
	for i, v := range visits {
		boxes[i] = v.Box
	}
	tally, twins := p.grid.Tally(key, boxes)
	for i, twin := range twins {
		visits[i].place = 2 * twin
		if boxes[i].Disjoint(boxes[twin]) {
			visits[i].place++
		}
	}
	return Summary{tallies: []census.Tally{tally}, lost: meetings(visits)}, ctx.Err()
}

// meetings returns, for each attempt, the paths that shared a solution with another path of the
// same homotopy. One of them has left its track, so all get the next attempt, and their earlier
// arrivals no longer matter.
func meetings(visits []visit) (lost [attempts]spans.Set) {
	destination := func(a, b visit) int { return cmp.Or(a.place-b.place, a.attempt/cautions-b.attempt/cautions) }
	slices.SortFunc(visits, func(a, b visit) int { return cmp.Or(destination(a, b), a.attempt-b.attempt) })
	var (
		met     [attempts][]int
		present []int // the paths at the destination in hand
	)
	for i, v := range visits {
		present = append(present, v.Path)
		last := i+1 == len(visits) || destination(v, visits[i+1]) != 0
		if !last && visits[i+1].attempt == v.attempt {
			continue
		}
		crowded := slices.Min(present) != slices.Max(present)
		if crowded {
			met[v.attempt] = append(met[v.attempt], present...)
		}
		if crowded || last {
			present = present[:0]
		}
	}
	for attempt, paths := range met {
		lost[attempt] = spans.Of(paths)
	}
	return lost
}
