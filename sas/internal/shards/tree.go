package shards

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/subdivision"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/methods/search"
	"github.com/rootbox/rootbox/sas/internal/shards/wire"
)

// This file divides a search by subdivision into a tree of shards.
//
// A shard is named by the hash of its record, and so of its plan and its boxes. A node states that
// every solution in the boxes of a shard lies in a box that it has left, or in a box of one of its
// children. The plan states the same of the whole space and the first shards.
//
// Theorem. Go down from the plan, a generation at a time, through any one node for each shard.
// If every shard that is met has a node, and some generation has no children, then every solution
// lies in a box that the plan or one of those nodes has left.
//
// Indeed, by induction, a solution lies in a box that was left before some generation or in a shard
// of that generation. Nodes that are repeated, or that are not met, play no part.
//
// Whoever concludes then searches the boxes that were left, as a local solve would. So each root is
// proved there, and one on a face between two shards is found twice and listed once.

// A treePlan is the division of a search.
type treePlan struct {
	work     int64 // for a shard
	rounds   int   // the generations of shards; the last has no limit on work
	domain   interval.Box
	first    [][]interval.Box
	left     []interval.Box
	examined int
}

// A node is the outcome of a shard of boxes.
type node struct {
	shard    wire.ID
	children []wire.ID
	left     []interval.Box
	examined int
}

const (
	// fanOut is the most children of a shard. Six generations then have room for millions.
	fanOut = 16
	// planShare is the part of a shard's work that the plan does, on one machine, to have boxes to deal out.
	planShare = 8
	// treeKeys spreads the nodes, which need not meet.
	treeKeys = 1 << 10
)

// PlanSearch divides the search of a problem, whose system has the given text.
func PlanSearch(ctx context.Context, system string, p methods.Problem, opt Options) (*Plan, error) {
	part := &treePlan{work: opt.Work, rounds: opt.Rounds}
	if p.Piece.Empty || p.Piece.Unknowns.Len() == 0 { // no method is asked about those
		return newPlan(system, part), nil
	}
	s, options := search.System(p), subdivision.Options{Workers: p.Workers}
	f, err := subdivision.Begin(ctx, s, options)
	if err == nil {
		f, err = f.Advance(ctx, s, 1+opt.Work/planShare, options)
	}
	if err != nil {
		return nil, search.Refusal("subdivision", err, s.Vars, f.Pending)
	}
	part.domain, part.first, part.left, part.examined = f.Domain, deal(f.Pending), f.Left, f.Boxes
	return newPlan(system, part), nil
}

// deal shares out boxes in turn, so that each hand gets some of every size and from every region.
func deal(boxes []interval.Box) [][]interval.Box {
	hands := make([][]interval.Box, min(len(boxes), fanOut))
	for i, box := range boxes {
		hands[i%fanOut] = append(hands[i%fanOut], box)
	}
	return hands
}

func shardsOf(plan wire.ID, round int, hands [][]interval.Box) (shards []Shard) {
	for _, boxes := range hands {
		shards = append(shards, Shard{plan: plan, round: round, boxes: boxes})
	}
	return shards
}

func (s Shard) id() wire.ID { return wire.IDOf(s.Record()) }

func idsOf(shards []Shard) (ids []wire.ID) {
	for _, s := range shards {
		ids = append(ids, s.id())
	}
	return ids
}

func (s Summary) nodeOf(shard wire.ID) (node, bool) {
	i, found := slices.BinarySearchFunc(s.nodes, shard, func(n node, id wire.ID) int { return n.shard.Compare(id) })
	if !found {
		return node{}, false
	}
	return s.nodes[i], true
}

// due returns the first shards that have no node. A summary has only the names of later ones.
func (p *treePlan) due(plan wire.ID, done Summary) ([]Shard, error) {
	return slices.DeleteFunc(shardsOf(plan, 0, p.first), func(s Shard) bool {
		_, found := done.nodeOf(s.id())
		return found
	}), nil
}

// fits reports whether the domain and some boxes have a side for each unknown.
func (p *treePlan) fits(problem methods.Problem, boxes []interval.Box) bool {
	n := problem.Piece.Unknowns.Len()
	return !slices.ContainsFunc(boxes, func(box interval.Box) bool { return n == 0 || len(box) != n || len(p.domain) != n })
}

func (p *treePlan) run(ctx context.Context, problem methods.Problem, s Shard) ([]Outcome, []Shard, error) {
	if s.round >= p.rounds || len(s.boxes) == 0 || !p.fits(problem, s.boxes) {
		return nil, nil, errShape
	}
	budget := p.work
	if s.round == p.rounds-1 {
		budget = 0
	}
	f := subdivision.Frontier{Domain: p.domain, Pending: s.boxes}
	f, err := f.Advance(ctx, search.System(problem), budget, subdivision.Options{Workers: problem.Workers})
	if err != nil {
		return nil, nil, err
	}
	children := shardsOf(s.plan, s.round+1, deal(f.Pending))
	n := node{shard: s.id(), children: idsOf(children), left: f.Left, examined: f.Boxes}
	key := int(binary.LittleEndian.Uint16(n.shard[:])) % treeKeys
	return []Outcome{{Key: key, notes: Summary{plan: s.plan, nodes: []node{n}}}}, children, nil
}

// summarize is called only for arrivals, and a search has none.
func (p *treePlan) summarize(context.Context, []Outcome) (Summary, error) { return Summary{}, errShape }

// account goes down the tree. It returns what is left, and the number of shards that lack a node.
func (p *treePlan) account(plan wire.ID, done Summary) (f subdivision.Frontier, missing int) {
	f = subdivision.Frontier{Domain: p.domain, Left: slices.Clone(p.left), Boxes: p.examined}
	generation := idsOf(shardsOf(plan, 0, p.first))
	for range p.rounds {
		var next []wire.ID
		for _, shard := range generation {
			n, found := done.nodeOf(shard)
			if !found {
				missing++
			}
			next, f.Left, f.Boxes = append(next, n.children...), append(f.Left, n.left...), f.Boxes+n.examined
		}
		slices.SortFunc(next, wire.ID.Compare)
		generation = slices.Compact(next)
	}
	return f, missing + len(generation)
}

func (p *treePlan) conclude(ctx context.Context, problem methods.Problem, plan wire.ID, done Summary) (methods.Findings, error) {
	f, missing := p.account(plan, done)
	if !p.fits(problem, f.Left) {
		return methods.Findings{}, errShape
	}
	found, err := search.FindBy(ctx, problem, subdivision.Options{}, f.Finish)
	if err == nil && missing > 0 {
		found.Proof = ""
		err = failure.Refuse(found.Method, fmt.Sprintf("has no outcome for %d of its shards", missing))
	}
	return found, err
}
