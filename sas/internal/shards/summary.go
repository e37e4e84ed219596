package shards

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/rootbox/rootbox/sas/internal/shards/census"
	"github.com/rootbox/rootbox/sas/internal/shards/spans"
	"github.com/rootbox/rootbox/sas/internal/shards/wire"
)

// A Summary is what some outcomes have shown, without the bulk of the complex solutions.
type Summary struct {
	plan wire.ID
	// For each attempt, the paths that have had it, and those of them that need the next.
	followed, lost [attempts]spans.Set
	tallies        []census.Tally // by ascending key
	nodes          []node         // by ascending shard
}

func (s Summary) isZero() bool { return s.plan == wire.ID{} && s.isBlank() }

// isBlank reports whether s states nothing.
func (s Summary) isBlank() bool {
	return len(slices.Concat(s.followed[:]...))+len(slices.Concat(s.lost[:]...))+len(s.tallies)+len(s.nodes) == 0
}

// Merge returns one summary for several of one plan. It takes unions of the sets of paths, and
// for each key and each shard the first record in a total order. So it is associative,
// commutative and idempotent. Any record would be true; that order prefers the fuller tally.
func Merge(summaries []Summary) (Summary, error) {
	var all Summary
	for _, s := range summaries {
		if s.isZero() {
			continue
		}
		if s.plan == (wire.ID{}) || s.plan != cmp.Or(all.plan, s.plan) {
			return Summary{}, errForeign
		}
		all.plan, all.tallies, all.nodes = s.plan, append(all.tallies, s.tallies...), append(all.nodes, s.nodes...)
		for a := range attempts {
			all.followed[a], all.lost[a] = append(all.followed[a], s.followed[a]...), append(all.lost[a], s.lost[a]...)
		}
	}
	for a := range attempts {
		all.followed[a], all.lost[a] = spans.Union(all.followed[a]), spans.Union(all.lost[a])
	}
	slices.SortFunc(all.tallies, func(a, b census.Tally) int {
		if order := cmp.Or(a.Key-b.Key, b.Seen-a.Seen); order != 0 {
			return order
		}
		return compareEncodings(&a, &b, tallyFields)
	})
	slices.SortFunc(all.nodes, func(a, b node) int {
		if order := a.shard.Compare(b.shard); order != 0 {
			return order
		}
		return compareEncodings(&a, &b, (*node).fields)
	})
	all.tallies = slices.CompactFunc(all.tallies, func(a, b census.Tally) bool { return a.Key == b.Key })
	all.nodes = slices.CompactFunc(all.nodes, func(a, b node) bool { return a.shard == b.shard })
	return all, nil
}

func compareEncodings[T any](a, b *T, fields func(*T, *wire.Codec)) int {
	return bytes.Compare(wire.Bytes(func(c *wire.Codec) { fields(a, c) }), wire.Bytes(func(c *wire.Codec) { fields(b, c) }))
}
