package sas

import (
	"cmp"
	"context"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/schedule"
	"github.com/rootbox/rootbox/sas/internal/shards"
)

// ShardOptions say how [Solver.Plan] divides a solve. The zero value is the default.
type ShardOptions struct {
	// Work is about how much one shard gets, in the units of [Solver.MaxWork]. Zero means
	// 2e9, or some two seconds of one core.
	Work int64
	// Rounds is the most generations of the shards of a search, up to 64. Those of the last
	// run to their end. Zero means 6, which is also as many as a homotopy has a use for.
	Rounds int
}

// Plan divides the solve of a system into shards, which can run on different machines. Module
// sas/cluster runs them on Apache Beam. Any other way to run them takes these steps:
//
//  1. [ShardPlan.Shards] of the zero summary gives the first shards.
//  2. [Solver.RunShard] gives the outcomes of each, and perhaps further shards to run.
//  3. [Solver.Summarize] takes all the outcomes so far that have one key.
//  4. [MergeSummaries] makes one summary. If [ShardPlan.Shards] of that gives any, go back to 2.
//  5. [Solver.Conclude] turns the summary into a result.
//
// The solver's method must be [Homotopy], [Subdivision] without a limit, or [Auto], which
// chooses between those two and rewrites nothing. The system must have one cell at most, and
// no "or". The error is an [*InputError], a [*FaultError] or an [*UndecidedError], as when
// the method does not apply.
func (s Solver) Plan(ctx context.Context, system System, opt ShardOptions) (*ShardPlan, error) {
	const defaultWork, defaultRounds = 2e9, 6
	options := shards.Options{Work: min(cmp.Or(opt.Work, defaultWork), shards.MaxWork), Rounds: cmp.Or(opt.Rounds, defaultRounds)}
	if options.Work < 0 || options.Rounds < 0 || options.Rounds > shards.MaxRounds {
		return nil, &InputError{Reason: "the work of a shard must not be negative, and the rounds must be from 0 to 64"}
	}
	text, err := system.MarshalText()
	if err != nil {
		return nil, err
	}
	plan, err := openPlan(string(text)) // as every other machine will read it
	if err != nil {
		return nil, err
	}
	err = s.onPiece(ctx, plan, func(ctx context.Context, p methods.Problem) (err error) {
		divide := shards.PlanSearch
		byPaths, err := s.plansPaths(p.Piece)
		if err != nil {
			return err
		}
		if byPaths && !p.Piece.Empty && p.Piece.Unknowns.Len() > 0 {
			divide = shards.PlanPaths
		}
		plan.plan, err = divide(ctx, string(text), p, options)
		return err
	})
	if err != nil {
		return nil, err
	}
	return plan, nil
}

var errRealShards = &InputError{Reason: "a solve in shards cannot ask about the real solutions only"}

// plansPaths reports whether the solver's method comes to homotopy, and not to subdivision.
func (s Solver) plansPaths(p *pieces.Piece) (bool, error) {
	switch m := s.Method.(type) {
	case nil, Auto:
		return schedule.PrefersPaths(p), nil
	case Homotopy:
		return true, nil
	case Subdivision:
		if m.MaxBoxes <= 0 {
			return false, nil
		}
	}
	return false, &InputError{Reason: "only Auto, Homotopy and Subdivision without MaxBoxes run in shards"}
}

// onPiece calls f with the problem of a plan's system, under the solver's limits.
func (s Solver) onPiece(ctx context.Context, plan *ShardPlan, f func(context.Context, methods.Problem) error) error {
	if s.Real {
		return errRealShards
	}
	return s.supervise(ctx, func(ctx context.Context) error {
		piece, err := plan.piece(ctx)
		if err != nil {
			return err
		}
		return f(ctx, methods.Problem{Piece: piece, Workers: work.Workers(s.Workers)})
	})
}

// Shards returns those that are due, given a summary of all outcomes so far. For the zero summary
// they are the first. Later they are paths that were lost, for as long as the root bound is not
// met and more care may help, and any first shards that lack an outcome. The shards that
// [Solver.RunShard] returns are not among them. The error is an [*InputError].
func (p *ShardPlan) Shards(done ShardSummary) ([]Shard, error) {
	if p.isZero() {
		return nil, errNoPlan
	}
	due, err := p.plan.Due(done.summary)
	return publicShards(due), publicError(err)
}

func publicShards(list []shards.Shard) (public []Shard) {
	for _, shard := range list {
		public = append(public, Shard{shard})
	}
	return public
}

// RunShard does the work of one shard. It returns the outcomes and, for what a search has not
// finished within its budget, further shards that must be run too. With an error it returns
// neither, and the shard can be run again. A shard of another plan is an [*InputError].
//
// Of the solver it uses Workers, the limits and Progress.
func (s Solver) RunShard(ctx context.Context, plan *ShardPlan, shard Shard) (outcomes []ShardOutcome, rest []Shard, _ error) {
	if plan.isZero() {
		return nil, nil, errNoPlan
	}
	err := s.onPiece(ctx, plan, func(ctx context.Context, p methods.Problem) error {
		found, more, err := plan.plan.Run(ctx, p, shard.shard)
		for _, o := range found {
			outcomes = append(outcomes, ShardOutcome{o})
		}
		rest = publicShards(more)
		return err
	})
	return outcomes, rest, err
}

// Summarize tells which of the solutions in some outcomes are distinct, and keeps of most only their
// number. It should get all the outcomes so far that have one [ShardOutcome.Key], those of earlier
// rounds included, and may get several keys at once. Their order and repeats make no difference.
// With fewer the summary is still true, but may not suffice for a proof.
func (s Solver) Summarize(ctx context.Context, plan *ShardPlan, outcomes ...ShardOutcome) (summary ShardSummary, _ error) {
	if plan.isZero() {
		return summary, errNoPlan
	}
	inner := make([]shards.Outcome, len(outcomes))
	for i, o := range outcomes {
		inner[i] = o.outcome
	}
	err := s.supervise(ctx, func(ctx context.Context) (err error) {
		summary.summary, err = plan.plan.Summarize(ctx, inner)
		return err
	})
	return summary, err
}

// MergeSummaries returns one summary for several. It is associative, commutative and idempotent,
// and the zero summary changes nothing. Of two summaries of one key it keeps the one that was made
// from more. Summaries of different plans are an [*InputError].
func MergeSummaries(summaries ...ShardSummary) (ShardSummary, error) {
	inner := make([]shards.Summary, len(summaries))
	for i, s := range summaries {
		inner[i] = s.summary
	}
	merged, err := shards.Merge(inner)
	return ShardSummary{merged}, publicError(err)
}

// Conclude is [Solver.Solve] for the system of a plan, given a summary of its shards. It proves each
// real solution again, and decides the constraints and makes the boxes as any solve does. The
// solver's method plays no part.
//
// The answer is complete only if the summary meets a count or accounts for the whole search.
// Otherwise the error is an [*UndecidedError], and comes with the solutions that are proved.
func (s Solver) Conclude(ctx context.Context, plan *ShardPlan, summary ShardSummary) (Result, error) {
	switch {
	case plan.isZero():
		return Result{Complete: Incomplete}, errNoPlan
	case s.Real:
		return Result{Complete: Incomplete}, errRealShards
	}
	method, err := plan.plan.Method(summary.summary)
	if err == nil {
		err = s.supervise(ctx, func(ctx context.Context) error {
			_, err := plan.piece(ctx) // the summary is about one piece
			return err
		})
	}
	if err != nil {
		return Result{Complete: Incomplete}, publicError(err)
	}
	s.Method = concluding(method)
	return s.Solve(ctx, plan.system)
}

// concluding is the method that takes its points from a summary.
type concluding methods.Method

func (m concluding) Find(ctx context.Context, p *Problem) (Findings, error) {
	return publicFindings(m(ctx, p.problem))
}
