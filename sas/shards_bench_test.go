package sas_test

import (
	"encoding"
	"flag"
	"maps"
	"slices"
	"testing"
	"time"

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
			var m shardMetrics
			for b.Loop() {
				m = measureShards(b, solver, system)
			}
			for unit, value := range m {
				b.ReportMetric(value, unit)
			}
		})
	}
}

type shardMetrics map[string]float64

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
