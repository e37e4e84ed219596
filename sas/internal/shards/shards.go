// Package shards divides a solve into parts that run anywhere, and concludes from what they report.
//
// A shard is only advice on what to do. What is relied on are statements about the system, which
// stay true however often, in whatever order and by whichever release they were made:
//
//   - A plan states a root bound, or boxes that hold every solution.
//   - An outcome of paths states boxes that each hold a regular complex solution.
//   - An outcome of a search states where the solutions in its shard lie.
//
// Each record has a checksum and names its plan by a hash. The theorems are in package census,
// in paths.go and in tree.go.
package shards

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/presolve"
	"github.com/rootbox/rootbox/sas/internal/shards/spans"
	"github.com/rootbox/rootbox/sas/internal/shards/wire"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// A Plan says how the work on one system is divided. It does not change once it is made.
type Plan struct {
	System string // in the .sas format
	part   division
	record []byte
}

// A division is the part of a plan that depends on the method. Its functions get only records
// of that plan, and check that those have the right shape.
type division interface {
	fields(c *wire.Codec)
	// due returns the shards that a summary calls for.
	due(plan wire.ID, done Summary) ([]Shard, error)
	run(ctx context.Context, p methods.Problem, s Shard) ([]Outcome, []Shard, error)
	// summarize returns what the arrivals of one key add to their notes.
	summarize(ctx context.Context, outcomes []Outcome) (Summary, error)
	conclude(ctx context.Context, p methods.Problem, plan wire.ID, done Summary) (methods.Findings, error)
}

// A Shard is some paths or some boxes.
type Shard struct {
	plan  wire.ID
	round int // for paths, the number of the attempt
	paths spans.Set
	boxes []interval.Box
}

// An Outcome is the part of what a shard has found that goes to one key.
type Outcome struct {
	Key      int
	attempt  int
	arrivals []arrival
	notes    Summary // all that needs no other outcome, and the plan
}

// Options are those of sas.ShardOptions, with the defaults filled in.
type Options struct {
	Work   int64
	Rounds int
}

// The ways in which records can be wrong although their checksums are right.
var (
	errForeign = &failure.Input{Reason: "a shard, an outcome or a summary belongs to another plan"}
	errShape   = &failure.Input{Reason: "a shard, an outcome or a summary does not fit its plan"}
)

func newPlan(system string, part division) *Plan {
	p := &Plan{System: system, part: part}
	p.record = wire.Write(wire.Plan, p.fields)
	return p
}

func (p *Plan) id() wire.ID { return wire.IDOf(p.record) }

// owns reports whether a summary is the plan's. The zero Summary is every plan's.
func (p *Plan) owns(s Summary) bool { return s.plan == p.id() || s.isZero() }

// Due returns the shards that a summary calls for.
func (p *Plan) Due(done Summary) ([]Shard, error) {
	if !p.owns(done) {
		return nil, errForeign
	}
	return p.part.due(p.id(), done)
}

// Run returns the outcomes of a shard, and new shards for what it has not finished.
func (p *Plan) Run(ctx context.Context, problem methods.Problem, s Shard) ([]Outcome, []Shard, error) {
	if s.plan != p.id() {
		return nil, nil, errForeign
	}
	return p.part.run(ctx, problem, s)
}

// Summarize returns the summary of some outcomes.
func (p *Plan) Summarize(ctx context.Context, outcomes []Outcome) (Summary, error) {
	var parts []Summary
	byKey := make(map[int][]Outcome)
	for _, o := range outcomes {
		if o.notes.plan != p.id() {
			return Summary{}, errForeign
		}
		parts = append(parts, o.notes)
		if len(o.arrivals) > 0 {
			byKey[o.Key] = append(byKey[o.Key], o)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(byKey)) {
		part, err := p.part.summarize(ctx, byKey[key])
		if err != nil {
			return Summary{}, err
		}
		part.plan = p.id()
		parts = append(parts, part)
	}
	return Merge(parts)
}

// Method returns the method that concludes from a summary.
func (p *Plan) Method(done Summary) (methods.Method, error) {
	if !p.owns(done) {
		return nil, errForeign
	}
	return func(ctx context.Context, problem methods.Problem) (methods.Findings, error) {
		found, err := p.part.conclude(ctx, problem, p.id(), done)
		if err != nil {
			return found, err
		}
		// In a large system only pinned coordinates show soon that a solution lies on a bound.
		found, err = presolve.Admit(ctx, problem, found)
		if errors.Is(err, signs.ErrUndecided) {
			err = nil // those points are kept, and the solver tests them again
		}
		return found, err
	}, nil
}
