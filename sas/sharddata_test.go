package sas_test

import (
	"bytes"
	"crypto/sha256"
	"encoding"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/sas"
)

// shardSamples names the folders of testdata/shards/v1, which are stored data: they are never made
// anew, and must give these answers for good.
var shardSamples = map[string]struct {
	proof         string
	real, complex int
}{
	"degree": {"Bezout number, 12", 2, 12}, // with boxes that have several keys
	"groups": {"multihomogeneous Bezout number, 6", 4, 6},
	"cells":  {"mixed volume, 6", 2, 6},
	"search": {"box exhausted", 91, 0}, // in two generations
}

type binaryData[T any] interface {
	*T
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

// storedRecords reads the files of a sample that have an extension. Each must be written back as it is.
func storedRecords[T any, P binaryData[T]](t *testing.T, sample, extension string) []T {
	files := must(filepath.Glob(filepath.Join("testdata", "shards", "v1", sample, "*."+extension)))(t)
	values := make([]T, len(files))
	for i, file := range files {
		data := must(os.ReadFile(file))(t)
		if err := P(&values[i]).UnmarshalBinary(data); err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(must(P(&values[i]).MarshalBinary())(t), data) {
			t.Errorf("%s is written back otherwise", file)
		}
	}
	return values
}

func storedSolve(t *testing.T, sample string) shardedSolve {
	return shardedSolve{
		plan:     &storedRecords[sas.ShardPlan](t, sample, "plan")[0],
		shards:   storedRecords[sas.Shard](t, sample, "shard"),
		outcomes: storedRecords[sas.ShardOutcome](t, sample, "outcome"),
		summary:  storedRecords[sas.ShardSummary](t, sample, "summary")[0],
	}
}

func TestShardsOfVersionOneKeepTheirMeaning(t *testing.T) {
	for sample, want := range shardSamples {
		if testing.Short() && sample == "search" {
			continue
		}
		stored := storedSolve(t, sample)
		local := must(sas.Solve(t.Context(), parsed(t, stored.plan.Text())))(t)
		fresh := runShardsFrom(t, stored.plan, stored.shards)
		for from, summary := range map[string]sas.ShardSummary{
			"its summary":          stored.summary,
			"its outcomes":         stored.summarize(t, stored.outcomes),
			"its shards":           fresh.summary,
			"old and new outcomes": stored.summarize(t, slices.Concat(stored.outcomes, fresh.outcomes)),
		} {
			got, err := stored.conclude(summary)
			wantSameSolutions(t, local, got, err)
			if err != nil || !strings.Contains(got.Proof, want.proof) || len(got.Solutions) != want.real || got.Complex != want.complex {
				t.Errorf("%s from %s: %d real and %d complex solutions by %q (%v)", sample, from, len(got.Solutions), got.Complex, got.Proof, err)
			}
		}
	}
}

// sampleRecords returns some records of each kind, with a value into which each can be read.
func sampleRecords(t *testing.T, sample string) map[encoding.BinaryUnmarshaler][]byte {
	s := storedSolve(t, sample)
	return map[encoding.BinaryUnmarshaler][]byte{
		new(sas.ShardPlan):    must(s.plan.MarshalBinary())(t),
		new(sas.Shard):        must(s.shards[0].MarshalBinary())(t),
		new(sas.ShardOutcome): must(s.outcomes[0].MarshalBinary())(t),
		new(sas.ShardSummary): must(s.summary.MarshalBinary())(t),
	}
}

// resealed returns a record with the checksum of what it now holds.
func resealed(record []byte) []byte {
	body := record[:len(record)-sha256.Size]
	sum := sha256.Sum256(body)
	return slices.Concat(body, sum[:])
}

func TestCorruptShardDataIsRefused(t *testing.T) {
	records := sampleRecords(t, "cells")
	for target, record := range records {
		for i := range record {
			changed := slices.Clone(record)
			changed[i] ^= 1 << (i % 8)
			wantInputError(t, "a flipped bit", target.UnmarshalBinary(changed))
			wantInputError(t, "a cut record", target.UnmarshalBinary(record[:i]))
		}
		later := slices.Clone(record)
		later[4] = 2
		bad := map[string][]byte{
			"has version 2":     resealed(later),
			"checksum":          append(slices.Clone(record), '\n'),
			"converted as text": append([]byte("\ufeff"), record...),
			"after its last":    resealed(slices.Concat(record, []byte{0})),
		}
		for other, data := range records {
			if other != target {
				bad["it holds"] = data
			}
		}
		for reason, data := range bad {
			if err := target.UnmarshalBinary(data); err == nil || !strings.Contains(err.Error(), reason) {
				t.Errorf("%T: got the error %v, want one with %q", target, err, reason)
			}
		}
	}
}

// A faulty writer can give nonsense a right checksum. Its statements are then believed, but nothing may panic.
func TestMalformedShardDataIsNoFault(t *testing.T) {
	var solves []shardedSolve
	for _, sample := range []string{"degree", "groups", "cells", "search"} {
		solves = append(solves, storedSolve(t, sample))
	}
	ctx, solver := t.Context(), sas.Solver{MaxWork: 3e6}
	rapid.Check(t, func(t *rapid.T) {
		s := solves[rapid.IntRange(0, len(solves)-1).Draw(t, "sample")]
		plan, shard, outcome, summary := *s.plan, s.shards[0], s.outcomes[0], s.summary
		targets := []interface {
			encoding.BinaryMarshaler
			encoding.BinaryUnmarshaler
		}{&plan, &shard, &outcome, &summary}
		target := targets[rapid.IntRange(0, 3).Draw(t, "kind")]
		record := must(target.MarshalBinary())(t)
		at := len(record) - 1 - sha256.Size - int(rapid.Uint32().Draw(t, "at")*2654435761>>8)%(len(record)-sha256.Size)
		record[at] = rapid.SampledFrom([]byte{0, 1, 2, 4, record[at] + 2, record[at] - 2, 0x7f, 0xff}).Draw(t, "byte")
		errs := []error{target.UnmarshalBinary(resealed(record))}
		note := func(err error) { errs = append(errs, err) }
		if first, _ := plan.Shards(sas.ShardSummary{}); target == targets[0] && len(first) > 0 {
			shard = first[0]
		}
		_, _, err := solver.RunShard(ctx, &plan, shard)
		note(err)
		_, err = solver.Summarize(ctx, &plan, outcome)
		note(err)
		_, err = plan.Shards(summary)
		note(err)
		_, err = solver.Conclude(ctx, &plan, summary)
		if fault, ok := errors.AsType[*sas.FaultError](errors.Join(append(errs, err)...)); ok {
			t.Fatal(fault, fault.Stack)
		}
	})
}
