package sas

import (
	"context"
	"iter"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/sas/internal/boxes"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// Solutions yields the real solutions of a system as they are proved, in an order that
// may differ from run to run. To leave the loop ends the work, so that is the way to
// ask for any one solution, or the first few, of a long search.
//
// Each box holds exactly one solution, and no solution comes twice. If the loop ends by
// itself with no error, they were all. Otherwise the last pair has the error that
// [Solver.Solve] would return, and no solution.
func (s Solver) Solutions(ctx context.Context, system System) iter.Seq2[Solution, error] {
	return func(yield func(Solution, error) bool) {
		ctx, cancel := context.WithCancel(ctx)
		found, abandoned := make(chan Solution), make(chan struct{})
		var err error
		go func() {
			defer close(found)
			_, err = s.solve(ctx, system, request{boxes: true, deliver: func(solution Solution) {
				select {
				case found <- solution:
				case <-abandoned:
				}
			}})
		}()
		defer func() {
			close(abandoned)
			cancel()
			for range found { // until the work has ended
				continue
			}
		}()
		for solution := range found {
			if !yield(solution, nil) {
				return
			}
		}
		if err != nil {
			yield(Solution{}, err)
		}
	}
}

// earlyBacklog is how many points can become solutions within the grace period.
const earlyBacklog = 1 << 7

// startEarly makes the run take points as they are found, if the caller wants them so
// or may interrupt it.
func (r *run) startEarly(ctx context.Context) {
	if !r.boxes || ctx.Done() == nil {
		return
	}
	r.early = &boxes.Early{Pieces: r.pieces, Cells: r.cells, Width: r.Width, Backlog: earlyBacklog}
	if r.deliver != nil {
		r.early.Backlog, r.early.Deliver = 0, func(s *boxes.Placed) { r.deliver(solutionOf(s)) }
	}
}

// listener returns what a method on a piece calls with each point that it finds, or nil.
func (r *run) listener(ctx context.Context, p *pieces.Piece) func(enclosure.Root) {
	if r.early == nil {
		return nil
	}
	return func(root enclosure.Root) { r.early.Offer(ctx, signs.Point{Root: root, Piece: p}) }
}

// withEarly returns the solutions of the result, given those that the last stages made.
// After an interruption those may be fewer than the ones found early.
func (r *run) withEarly(ctx context.Context, solutions []Solution) ([]Solution, error) {
	if r.early == nil {
		return solutions, nil
	}
	for i := 0; r.deliver != nil && i < len(solutions); i++ {
		isNew, err := r.early.Lacks(ctx, solutions[i].point)
		if err != nil {
			return solutions, err
		}
		if isNew {
			r.deliver(solutions[i])
		}
	}
	if ctx.Err() == nil {
		return solutions, nil
	}
	if r.early.Len() > len(solutions) {
		solutions = nil
		for _, s := range r.early.Solutions() {
			solutions = append(solutions, solutionOf(s))
		}
	}
	return solutions, nil
}
