package sas_test

import (
	"encoding"
	"flag"
	"fmt"
	"maps"
	"slices"
	"testing"
	"time"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/sas"
)

var (
	shardWork   = flag.Int64("shards.work", 0, "the work of a shard in BenchmarkShards")
	shardSearch = flag.Bool("shards.search", false, "whether BenchmarkShards takes subdivision for polynomials too")
)

// BenchmarkShards runs the shards of each system of -schedule.files one after another, with one
// worker. It reports the seconds of each step, and the bytes that a cluster would move.
func BenchmarkShards(b *testing.B) {
	solver := sas.Solver{Workers: 1}
	if *shardSearch {
		solver.Method = sas.Subdivision{}
	}
	for name, system := range systemsMatching(b, *scheduleFiles) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				measureShards(b, solver, system).report(b)
			}
		})
	}
}

// BenchmarkOneShard takes one shard of a system that is too large to solve through every step.
func BenchmarkOneShard(b *testing.B) {
	solver := sas.Solver{Workers: 1}
	for _, n := range []int{26, 30} {
		b.Run(fmt.Sprint("katsura-", n), func(b *testing.B) {
			for ctx := b.Context(); b.Loop(); {
				m, start := shardMetrics{}, time.Now()
				plan := must(solver.Plan(ctx, parsed(b, families.Katsura(n)), sas.ShardOptions{}))(b)
				shards := must(plan.Shards(sas.ShardSummary{}))(b)
				m.time("plan", start)
				start = time.Now()
				outcomes, _, err := solver.RunShard(ctx, plan, shards[len(shards)/3])
				m.time("run", start)
				for _, o := range must(outcomes, err)(b) {
					m.size(b, "outcome", o)
				}
				start = time.Now()
				summary := must(solver.Summarize(ctx, plan, outcomes...))(b)
				m.time("summarize", start)
				start = time.Now()
				result, _ := solver.Conclude(ctx, plan, summary) // undecided, for lack of the others
				m.time("conclude", start)
				m["shards"], m["solutions"] = float64(len(shards)), float64(len(result.Solutions))
				m["answer-B"] = float64(len(must(result.MarshalJSON())(b)))
				m.report(b)
			}
		})
	}
}

type shardMetrics map[string]float64

func (m shardMetrics) report(b *testing.B) {
	for unit, value := range m {
		b.ReportMetric(value, unit)
	}
}

func (m shardMetrics) time(step string, start time.Time) float64 {
	seconds := time.Since(start).Seconds()
	m[step+"-s"] += seconds
	return seconds
}

func (m shardMetrics) size(b *testing.B, kind string, record encoding.BinaryMarshaler) {
	m[kind+"s"]++
	m[kind+"-B"] += float64(len(must(record.MarshalBinary())(b)))
}

func measureShards(b *testing.B, solver sas.Solver, system sas.System) shardMetrics {
	ctx, m, start := b.Context(), shardMetrics{}, time.Now()
	plan, err := solver.Plan(ctx, system, sas.ShardOptions{Work: *shardWork})
	if err != nil {
		b.Skip(err)
	}
	m.time("plan", start)
	m["plan-B"] = float64(len(must(plan.MarshalBinary())(b)))
	var summary sas.ShardSummary
	byKey := map[int][]sas.ShardOutcome{}
	for due := must(plan.Shards(summary))(b); len(due) > 0; m["rounds"]++ {
		var rest []sas.Shard
		touched, longest := map[int]bool{}, 0.0
		for _, shard := range due {
			start = time.Now()
			outcomes, more, err := solver.RunShard(ctx, plan, shard)
			if err != nil {
				b.Fatal(err)
			}
			longest, rest = max(longest, m.time("run", start)), append(rest, more...)
			m.size(b, "shard", shard)
			for _, o := range outcomes {
				byKey[o.Key()], touched[o.Key()] = append(byKey[o.Key()], o), true
				m.size(b, "outcome", o)
			}
		}
		m["longest-shards-s"] += longest // the time on any number of machines
		start = time.Now()
		parts := []sas.ShardSummary{summary}
		for _, key := range slices.Sorted(maps.Keys(touched)) {
			parts = append(parts, must(solver.Summarize(ctx, plan, byKey[key]...))(b))
		}
		m.time("summarize", start)
		start = time.Now()
		summary = must(sas.MergeSummaries(parts...))(b)
		due = append(rest, must(plan.Shards(summary))(b)...)
		m.time("merge", start)
	}
	m["summary-B"] = float64(len(must(summary.MarshalBinary())(b)))
	start = time.Now()
	result, err := solver.Conclude(ctx, plan, summary)
	m.time("conclude", start)
	if err != nil {
		b.Log(err)
	}
	m["solutions"], m["boxes"] = float64(len(result.Solutions)), float64(result.Boxes)
	return m
}
