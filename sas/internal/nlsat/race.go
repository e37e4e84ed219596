package nlsat

import (
	"cmp"
	"context"

	"github.com/rootbox/rootbox/internal/work"
)

// A job is what to do with a new search.
type job[T any] func(*search, context.Context) (T, error)

// race does a job with each strategy, and returns the first result. If none comes,
// it returns what the first strategy returned with its error. A search that fails
// only drops out, since the searches share nothing that changes.
func race[T any](ctx context.Context, p *problem, strategies []strategy, do job[T]) (T, error) {
	results, errs := make([]T, len(strategies)), make([]error, len(strategies))
	runners := make([]work.Runner, len(strategies))
	for i, st := range strategies {
		errs[i] = context.Canceled // until it runs
		runners[i] = work.Runner{Share: st.share, Run: func(ctx context.Context) bool {
			results[i], errs[i] = do.follow(ctx, p, st)
			errs[i] = cmp.Or(errs[i], ctx.Err()) // a search that ends after the race has lost
			return errs[i] == nil
		}}
	}
	if fault := work.Race(ctx, runners...); fault != nil {
		return results[0], fault
	}
	for i, err := range errs {
		if err == nil {
			return results[i], nil
		}
	}
	return results[0], cmp.Or(ctx.Err(), errs[0])
}

// follow does the job with one strategy.
func (do job[T]) follow(ctx context.Context, p *problem, st strategy) (T, error) {
	if !st.restless {
		return do.once(ctx, p, st)
	}
	const firstBudget, perAtom = 5e6, 50e3 // what most small problems need, and a first descent
	budget := firstBudget + perAtom*int64(len(p.atoms))
	for attempt := 0; ; attempt++ {
		limited, stop := work.WithBudget(ctx, budget)
		result, err := do.once(limited, p, st.shuffled(attempt))
		spent := limited.Err() != nil
		stop()
		if err == nil || !spent || ctx.Err() != nil {
			return result, err
		}
		budget += budget / 8
	}
}

func (do job[T]) once(ctx context.Context, p *problem, st strategy) (result T, err error) {
	ctx, release := work.WithMemoryScope(ctx)
	defer release()
	s, err := newSearch(ctx, p, st)
	if err != nil {
		return result, err
	}
	return do(s, ctx)
}
