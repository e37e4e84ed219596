// Package schedule is the method sas.Auto. No rule of thumb tells which method will
// win, so all that suit a problem take turns in a work.Race. A poor guess at the
// likely winner then costs a small factor, and never the answer.
package schedule

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/subdivision"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/methods/search"
	"github.com/rootbox/rootbox/sas/internal/presolve"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// Find is the method. With a nil error and no unresolved box, its points are exactly
// the solutions: it has decided the conditions too. With signs.ErrUndecided every
// solution is among them.
func Find(ctx context.Context, p methods.Problem) (methods.Findings, error) {
	return race(ctx, p, withoutProof(p, withPresolve(p, entrants(p))))
}

// Presolved is the entrant that rewrites the problem first.
func Presolved(ctx context.Context, p methods.Problem) (methods.Findings, error) {
	return presolve.Find(ctx, p, presolve.Methods{Direct: direct, Auto: Find})
}

// direct is Find without presolve.
func direct(ctx context.Context, p methods.Problem) (methods.Findings, error) {
	return race(ctx, p, entrants(p))
}

// An entrant is a method and its place in the race: see work.Runner.
type entrant struct {
	find       methods.Method
	share      int
	onCourse   int // its share then
	delay      int64
	understudy bool
	kind       kind
	ending     ending
}

// A kind is what the race needs to know of a method.
type kind int

const (
	otherKind kind = iota
	tracker        // homotopy
	rewriter       // presolve, which returns only points that meet the conditions
)

// run returns the entrant's outcome. A method has not decided a problem before the
// conditions at its points are decided, for another's points may make that far cheaper.
func (e entrant) run(ctx context.Context, p methods.Problem) *outcome {
	found, err := e.find(ctx, p)
	if errors.Is(err, signs.ErrUndecided) { // from a method it does not mean that all points are there
		err = failure.Refuse(found.Method, "cannot tell a value from zero")
	}
	if err == nil && e.kind != rewriter {
		found, err = presolve.Admit(ctx, p, found)
	}
	if errors.Is(err, signs.ErrUndecided) && len(found.Unresolved) > 0 {
		err = nil // the boxes are the graver reason, and the points are tested again
	}
	return &outcome{found: found, err: err}
}

// race returns the outcome of the first entrant to answer, or else the best one.
func race(ctx context.Context, p methods.Problem, field []entrant) (methods.Findings, error) {
	var (
		runners []work.Runner
		winner  atomic.Pointer[outcome]
	)
	outcomes := make([]*outcome, len(field))
	for i, e := range field {
		runners = append(runners, work.Runner{Share: e.share, ShareOnCourse: e.onCourse, Delay: e.delay, Understudy: e.understudy, Run: func(ctx context.Context) bool {
			o := e.run(ctx, p)
			outcomes[i] = o
			wait, ends := e.ending.judge(o)
			won := ends && work.Spend(ctx, wait) == nil
			if won {
				winner.CompareAndSwap(nil, o)
			}
			return won
		}})
	}
	if err := work.Race(ctx, runners...); err != nil {
		return methods.Findings{}, err
	}
	best := choose(winner.Load(), outcomes)
	switch {
	case best.merit() == infinite && hasInequalities(p.Piece):
		best = searchRealPoints(ctx, p, best)
	case best.merit() == absent:
		return methods.Findings{}, ctx.Err()
	case best.merit() < infinite && ctx.Err() != nil:
		best.err = ctx.Err()
	}
	return best.found, best.err
}

// searchRealPoints makes a search after an answer of "infinitely many", since few of the
// complex solutions, or none, may be real and meet the inequalities. It is short, unless
// there are as many equations as unknowns and a box. Their curves are then degenerate ones,
// which often miss the box.
func searchRealPoints(ctx context.Context, p methods.Problem, answer *outcome) *outcome {
	const boxesInAll, minBoxes, shortSearch, longSearch = 1 << 9, 16, 1 << 25, 1 << 34
	n, budget := p.Piece.Unknowns.Len(), int64(longSearch)
	opt := subdivision.Options{MaxBoxes: max(boxesInAll/n, minBoxes)}
	switch {
	case !bounded(p.Piece): // to look for bounds can take far longer than the boxes
		budget = shortSearch
	case len(p.Piece.Equations) >= n:
		opt = subdivision.Options{StopAtCurve: true}
	}
	limited, stop := work.WithBudget(ctx, budget)
	defer stop()
	searching := entrant{find: func(ctx context.Context, p methods.Problem) (methods.Findings, error) {
		return search.Find(ctx, p, opt)
	}}
	if o := searching.run(limited, p); o.better(answer) {
		return o
	}
	return answer
}
