package cluster

import (
	"crypto/sha256"
	"encoding"
	"fmt"
	"slices"
	"strings"

	"github.com/rootbox/rootbox/sas"
)

// This file has what travels between the steps of Solve. A record is the binary form of a value of
// package sas. That of a summary is paired with the ID of its job, and that of an outcome with a
// string that also has its key.

type (
	emitter = func(id string, record []byte)
	records = func(*[]byte) bool
	jobs    = func(id string) func(*job) bool
)

// A job is a task that has been planned.
type job struct {
	Name string
	Plan []byte
}

func (j job) id() string {
	sum := sha256.Sum256(append(fmt.Appendf(nil, "%q", j.Name), j.Plan...))
	return fmt.Sprintf("%x", sum[:12])
}

// keyOf returns the string under which an outcome travels, and jobOf the ID in that.
func keyOf(id string, o sas.ShardOutcome) string { return fmt.Sprint(id, "/", o.Key()) }

func jobOf(key string) string {
	id, _, _ := strings.Cut(key, "/")
	return id
}

// A parcel has shards with their job. A side input would spare those copies, but Prism keeps a
// core busy for as long as a step that has one is running.
type parcel struct {
	Job    job
	Shards [][]byte
}

// planBytesPerShard is the most of a plan that travels for each shard, which takes a few
// milliseconds. Nearly all plans are smaller, and their parcels have one shard.
const planBytesPerShard = 1 << 18

func emitParcels(to func(parcel), j job, shards []sas.Shard) error {
	for chunk := range slices.Chunk(shards, 1+len(j.Plan)/planBytesPerShard) {
		p := parcel{Job: j}
		for _, shard := range chunk {
			record, err := shard.MarshalBinary()
			if err != nil {
				return err
			}
			p.Shards = append(p.Shards, record)
		}
		to(p)
	}
	return nil
}

func emit(to emitter, id string, value encoding.BinaryMarshaler) error {
	record, err := value.MarshalBinary()
	if err == nil {
		to(id, record)
	}
	return err
}

func drain(next records) (all [][]byte) {
	for {
		var record []byte
		if !next(&record) {
			return all
		}
		all = append(all, record)
	}
}

func readAll[T any, P interface {
	*T
	encoding.BinaryUnmarshaler
}](all [][]byte) ([]T, error) {
	values := make([]T, len(all))
	for i, record := range all {
		if err := P(&values[i]).UnmarshalBinary(record); err != nil {
			return nil, err
		}
	}
	return values, nil
}
