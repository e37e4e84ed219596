package shards

import (
	"math"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/shards/census"
	"github.com/rootbox/rootbox/sas/internal/shards/spans"
	"github.com/rootbox/rootbox/sas/internal/shards/wire"
)

// This file is version 1 of the stored format, which docs/cluster.md specifies. It must not change.

// The limits of the format.
const (
	MaxRounds     = 64
	MaxWork       = 1 << 60
	attempts      = 6 // at a path: each of three cautions in each of two homotopies
	cautions      = 3
	maxKeys       = 1 << 24
	maxShardPaths = 1 << 16
	maxShift      = 1 << 28
	maxPairs      = 1<<31 - 1 // in a tally, so that no sum overflows
)

// The codes of the methods.
const byPaths, bySearch = 1, 2

func read(record []byte, kind wire.Kind, fields func(*wire.Codec)) error {
	if err := wire.Read(record, kind, fields); err != nil {
		return &failure.Input{Reason: "the data is not " + kind.String(), Cause: err}
	}
	return nil
}

// ReadPlan reads a record.
func ReadPlan(record []byte) (*Plan, error) {
	p := &Plan{record: slices.Clone(record)}
	return p, read(record, wire.Plan, p.fields)
}

// ReadShard reads a record.
func ReadShard(record []byte) (s Shard, _ error) {
	err := read(record, wire.Shard, s.fields)
	return s, err
}

// ReadOutcome reads a record.
func ReadOutcome(record []byte) (o Outcome, _ error) {
	err := read(record, wire.Outcome, o.fields)
	return o, err
}

// ReadSummary reads a record.
func ReadSummary(record []byte) (s Summary, _ error) {
	err := read(record, wire.Summary, s.fields)
	return s, err
}

// Record returns the stored form.
func (p *Plan) Record() []byte { return slices.Clone(p.record) }

// Record returns the stored form.
func (s Shard) Record() []byte { return wire.Write(wire.Shard, s.fields) }

// Record returns the stored form.
func (o Outcome) Record() []byte { return wire.Write(wire.Outcome, o.fields) }

// Record returns the stored form.
func (s Summary) Record() []byte { return wire.Write(wire.Summary, s.fields) }

func (p *Plan) fields(c *wire.Codec) {
	c.Text(&p.System)
	method := bySearch
	if _, ok := p.part.(*pathPlan); ok {
		method = byPaths
	}
	wire.Int(c, &method, byPaths, bySearch)
	if p.part == nil {
		p.part = map[int]division{byPaths: &pathPlan{}, bySearch: &treePlan{}}[method]
	}
	p.part.fields(c)
}

func (p *pathPlan) fields(c *wire.Codec) {
	floats := func(list *[]float64) { wire.List(c, list, c.Float) }
	st := &p.start
	c.ID(&p.equations)
	wire.Int(c, &st.Bound.Kind, homotopy.BezoutBound, homotopy.MultihomogeneousBound)
	c.Count(&st.Bound.Value)
	wire.List(c, &st.Shifts, func(shift *int) { wire.Int(c, shift, -maxShift, maxShift) })
	wire.Int(c, &p.grid.Keys, 1, maxKeys)
	floats(&p.grid.Weights)
	c.Require(len(p.grid.Weights) == 2*len(st.Shifts), "it does not have two weights for each unknown")
	c.Count(&st.Paths)
	wire.Int(c, &p.shardPaths, 1, maxShardPaths)
	c.Require(st.Paths/p.shardPaths <= maxShards, "it has too many shards")
	wire.List(c, &st.Groups, c.Count)
	wire.List(c, &st.Heights, floats)
	wire.List(c, &st.Cells, func(cell *homotopy.MixedCell) {
		wire.List(c, &cell.Edges, func(edge *[2]int32) {
			wire.Int(c, &edge[0], 0, math.MaxInt32)
			wire.Int(c, &edge[1], 0, math.MaxInt32)
		})
		floats(&cell.Normal)
		wire.Int(c, &cell.Volume, 1, math.MaxInt64)
	})
}

func (p *treePlan) fields(c *wire.Codec) {
	wire.Int(c, &p.work, 1, MaxWork)
	wire.Int(c, &p.rounds, 1, MaxRounds)
	c.Box(&p.domain)
	wire.List(c, &p.first, func(boxes *[]interval.Box) { wire.List(c, boxes, c.Box) })
	wire.List(c, &p.left, c.Box)
	c.Count(&p.examined)
}

func (s *Shard) fields(c *wire.Codec) {
	c.ID(&s.plan)
	wire.Int(c, &s.round, 0, MaxRounds-1)
	setFields(&s.paths, c)
	wire.List(c, &s.boxes, c.Box)
}

func (o *Outcome) fields(c *wire.Codec) {
	wire.Int(c, &o.Key, 0, maxKeys-1)
	wire.Int(c, &o.attempt, 0, attempts-1)
	wire.List(c, &o.arrivals, func(a *arrival) {
		wire.Int(c, &a.Path, 0, math.MaxInt-1)
		c.Box(&a.Box)
	})
	o.notes.fields(c)
}

func (s *Summary) fields(c *wire.Codec) {
	c.ID(&s.plan)
	for a := range attempts {
		setFields(&s.followed[a], c)
		setFields(&s.lost[a], c)
	}
	wire.List(c, &s.tallies, func(t *census.Tally) { tallyFields(t, c) })
	wire.List(c, &s.nodes, func(n *node) { n.fields(c) })
	for i := 1; i < len(s.tallies); i++ {
		c.Require(s.tallies[i-1].Key < s.tallies[i].Key, "its keys do not ascend")
	}
	for i := 1; i < len(s.nodes); i++ {
		c.Require(s.nodes[i-1].shard.Compare(s.nodes[i].shard) < 0, "its shards do not ascend")
	}
}

func setFields(set *spans.Set, c *wire.Codec) {
	end := -1
	wire.List(c, set, func(s *spans.Span) {
		c.Count(&s.From)
		c.Count(&s.To)
		c.Require(end < s.From && s.From < s.To, "its ranges of paths do not ascend")
		end = s.To
	})
}

func tallyFields(t *census.Tally, c *wire.Codec) {
	wire.Int(c, &t.Key, 0, maxKeys-1)
	c.Count(&t.Seen)
	wire.Int(c, &t.Hidden, 0, maxPairs)
	wire.List(c, &t.Shown, c.Box)
}

func (n *node) fields(c *wire.Codec) {
	c.ID(&n.shard)
	wire.List(c, &n.children, c.ID)
	wire.List(c, &n.left, c.Box)
	c.Count(&n.examined)
}
