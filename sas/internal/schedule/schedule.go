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
	"github.com/rootbox/rootbox/triangular"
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
	delay      int64
	understudy bool
	// admits tells that the method returns only points that meet the conditions.
	admits bool
	// tracks tells that the method is homotopy, which ends the race when it is exhausted
	// if the problem needs no proof.
	tracks bool
	// seeksPoints tells that an answer of "infinitely many" does not end the race.
	seeksPoints bool
	// settlesForBoxes tells that an outcome with unresolved boxes ends the race, after a wait.
	settlesForBoxes bool
}

// An outcome is what one entrant returned.
type outcome struct {
	found methods.Findings
	err   error
}

// A merit says how good an outcome is.
type merit int

const (
	absent   merit = iota // the method did not run, or does not apply
	partial               // solutions may be missing anywhere
	enclosed              // every solution is among the points or in an unresolved box
	infinite              // there are infinitely many complex solutions
	decided               // the points are the solutions
	fatal                 // a fault or bad input, which must not be hidden
)

func (o *outcome) merit() merit {
	switch {
	case o == nil || errors.Is(o.err, presolve.ErrNoRule):
		return absent
	case failure.IsFatal(o.err):
		return fatal
	case o.err == nil && len(o.found.Unresolved) == 0:
		return decided
	case errors.Is(o.err, triangular.ErrPositiveDimensional):
		return infinite
	case o.err == nil || errors.Is(o.err, signs.ErrUndecided):
		return enclosed
	}
	return partial
}

// better reports whether o says more than other.
func (o *outcome) better(other *outcome) bool {
	if o.merit() != other.merit() || o.merit() == absent {
		return o.merit() > other.merit()
	}
	if len(o.found.Points) != len(other.found.Points) {
		return len(o.found.Points) > len(other.found.Points)
	}
	if o.merit() == enclosed {
		return len(o.found.Unresolved) == 0 && len(other.found.Unresolved) > 0
	}
	return len(o.found.Unresolved) > 0 && len(other.found.Unresolved) == 0 // it says where to look
}

// run returns the entrant's outcome. A method has not decided a problem before the
// conditions at its points are decided, for another's points may make that far cheaper.
func (e entrant) run(ctx context.Context, p methods.Problem) *outcome {
	found, err := e.find(ctx, p)
	if errors.Is(err, signs.ErrUndecided) { // from a method it does not mean that all points are there
		err = failure.Refuse(found.Method, "cannot tell a value from zero")
	}
	if err == nil && !e.admits {
		found, err = presolve.Admit(ctx, p, found)
	}
	if errors.Is(err, signs.ErrUndecided) && len(found.Unresolved) > 0 {
		err = nil // the boxes are the graver reason, and the points are tested again
	}
	return &outcome{found: found, err: err}
}

// ending reports whether an outcome of the entrant ends the race, and after what wait.
func (e entrant) ending(p methods.Problem, o *outcome) (wait int64, ends bool) {
	switch {
	case e.tracks && p.Heuristic && o.found.Exhausted:
		return shortWait, true
	case e.seeksPoints && !e.tracks && o.merit() == infinite:
		return 0, false
	case e.settlesForBoxes && o.merit() == enclosed:
		return longWait, true
	}
	return 0, o.merit() >= infinite
}

// race returns the outcome of the first entrant to answer, or else the best one.
func race(ctx context.Context, p methods.Problem, field []entrant) (methods.Findings, error) {
	var (
		runners []work.Runner
		winner  atomic.Pointer[outcome]
	)
	outcomes := make([]*outcome, len(field))
	for i, e := range field {
		runners = append(runners, work.Runner{Share: e.share, Delay: e.delay, Understudy: e.understudy, Run: func(ctx context.Context) bool {
			o := e.run(ctx, p)
			outcomes[i] = o
			wait, ends := e.ending(p, o)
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

// choose returns the outcome of the winner or, if that is nil, the best of all. What a
// loser returns once it is stopped depends on timing, but for its count of complex
// solutions, which grows only by work that is paid for.
func choose(winner *outcome, outcomes []*outcome) *outcome {
	best, certified := winner, 0
	emptyHanded := winner != nil && winner.found.Exhausted && winner.found.Complex == 0 && len(winner.found.Points) == 0
	for _, o := range outcomes {
		if o == nil {
			continue
		}
		certified = max(certified, o.found.Complex)
		if (winner == nil || emptyHanded && o.merit() == infinite) && o.better(best) {
			best = o
		}
	}
	if best != nil {
		best.found.Complex = certified
	}
	return best
}

// searchRealPoints makes a search after an answer of "infinitely many", since few of the
// complex solutions, or none, may be real and meet the inequalities. It is short, unless
// there are as many equations as unknowns and a box. Their curves are then degenerate ones,
// which often miss the box.
func searchRealPoints(ctx context.Context, p methods.Problem, answer *outcome) *outcome {
	const boxesInAll, minBoxes, longSearch = 1 << 9, 16, 1 << 34
	n := p.Piece.Unknowns.Len()
	opt := subdivision.Options{MaxBoxes: max(boxesInAll/n, minBoxes)}
	if len(p.Piece.Equations) >= n && bounded(p.Piece) {
		opt = subdivision.Options{StopAtCurve: true}
	}
	limited, stop := work.WithBudget(ctx, longSearch)
	defer stop()
	searching := entrant{find: func(ctx context.Context, p methods.Problem) (methods.Findings, error) {
		return search.Find(ctx, p, opt)
	}}
	if o := searching.run(limited, p); o.better(answer) {
		return o
	}
	return answer
}
