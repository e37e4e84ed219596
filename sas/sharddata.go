package sas

import (
	"context"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/shards"
)

// A ShardPlan holds a system, and says how [Solver.Plan] has divided its solve. Every machine that
// takes part needs it.
//
// A plan, a [Shard], a [ShardOutcome] and a [ShardSummary] each have a binary form, with a version and a
// checksum, which later releases read with the same meaning. To unmarshal data that is corrupt, or is
// of another kind, is an [*InputError] and changes nothing. The checksum is no signature: it does not
// keep a machine from lying.
type ShardPlan struct {
	plan     *shards.Plan
	system   System
	expanded *work.Memo[struct{}, *pieces.Piece]
}

// A Shard is a part of the work of a plan: some paths of a homotopy, or some boxes of a search.
type Shard struct{ shard shards.Shard }

// A ShardOutcome is a part of what a shard has proved.
type ShardOutcome struct{ outcome shards.Outcome }

// A ShardSummary is what some outcomes have proved together. It has the real solutions, and of nearly
// all the complex ones only their number. The zero value stands for no outcome of any plan.
type ShardSummary struct{ summary shards.Summary }

var errNoPlan = &InputError{Reason: "the plan was neither made by Solver.Plan nor read"}

func (p *ShardPlan) isZero() bool { return p == nil || p.plan == nil }

// openPlan returns a plan that has only its system so far.
func openPlan(text string) (*ShardPlan, error) {
	system, err := Parse(text)
	if err != nil {
		return nil, &InputError{Reason: "the system of the plan cannot be read", Cause: err}
	}
	return &ShardPlan{system: system, expanded: new(work.Memo[struct{}, *pieces.Piece])}, nil
}

// piece returns the only piece of the system, which it expands once.
func (p *ShardPlan) piece(ctx context.Context) (*pieces.Piece, error) {
	return p.expanded.Get(ctx, struct{}{}, func() (*pieces.Piece, error) {
		all, err := p.system.expand(ctx)
		if err != nil {
			return nil, err
		}
		if len(all) != 1 {
			return nil, &InputError{Reason: `a solve in shards takes one cell at most, and no "or"; solve the cells of System.Cases one by one`}
		}
		return all[0], nil
	})
}

// Text returns the system in the .sas format.
func (p *ShardPlan) Text() string {
	if p.isZero() {
		return ""
	}
	return p.plan.System
}

// Key says which outcomes must meet in [Solver.Summarize]. It is from 0 to 2^24 - 1.
func (o ShardOutcome) Key() int { return o.outcome.Key }

// MarshalBinary implements [encoding.BinaryMarshaler].
func (p *ShardPlan) MarshalBinary() ([]byte, error) {
	if p.isZero() {
		return nil, errNoPlan
	}
	return p.plan.Record(), nil
}

// MarshalBinary implements [encoding.BinaryMarshaler]. It never fails.
func (s Shard) MarshalBinary() ([]byte, error) { return s.shard.Record(), nil }

// MarshalBinary implements [encoding.BinaryMarshaler]. It never fails.
func (o ShardOutcome) MarshalBinary() ([]byte, error) { return o.outcome.Record(), nil }

// MarshalBinary implements [encoding.BinaryMarshaler]. It never fails.
func (s ShardSummary) MarshalBinary() ([]byte, error) { return s.summary.Record(), nil }

// UnmarshalBinary implements [encoding.BinaryUnmarshaler].
func (p *ShardPlan) UnmarshalBinary(data []byte) error {
	read, err := shards.ReadPlan(data)
	if err != nil {
		return publicError(err)
	}
	opened, err := openPlan(read.System)
	if err != nil {
		return err
	}
	opened.plan = read
	*p = *opened
	return nil
}

// UnmarshalBinary implements [encoding.BinaryUnmarshaler].
func (s *Shard) UnmarshalBinary(data []byte) error { return readInto(&s.shard, data, shards.ReadShard) }

// UnmarshalBinary implements [encoding.BinaryUnmarshaler].
func (o *ShardOutcome) UnmarshalBinary(data []byte) error {
	return readInto(&o.outcome, data, shards.ReadOutcome)
}

// UnmarshalBinary implements [encoding.BinaryUnmarshaler].
func (s *ShardSummary) UnmarshalBinary(data []byte) error {
	return readInto(&s.summary, data, shards.ReadSummary)
}

// readInto sets the target, unless the data is bad.
func readInto[T any](target *T, data []byte, read func([]byte) (T, error)) error {
	value, err := read(data)
	if err == nil {
		*target = value
	}
	return publicError(err)
}
