package cluster

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/rootbox/rootbox/sas"
)

// This file has a DoFn for each step that sas.Solver.Plan describes. An error fails the bundle,
// which the runner may then try again.

func init() {
	beam.RegisterType(reflect.TypeFor[job]())
	beam.RegisterType(reflect.TypeFor[parcel]())
	register.DoFn6x1[context.Context, Task, func(string, job), func(parcel), emitter, func(Answer), error](&planFn{})
	register.DoFn4x1[context.Context, parcel, emitter, func(parcel), error](&runFn{})
	register.DoFn5x0[string, []byte, func(*string) bool, emitter, emitter](&recallFn{})
	register.DoFn5x1[context.Context, string, records, jobs, emitter, error](&summarizeFn{})
	register.DoFn5x1[string, records, jobs, emitter, func(parcel), error](&mergeFn{})
	register.DoFn4x2[context.Context, string, []byte, jobs, Answer, error](&concludeFn{})
	register.Emitter1[Answer]()
	register.Emitter1[parcel]()
	register.Emitter2[string, job]()
	register.Emitter2[string, []byte]()
	register.Iter1[[]byte]()
	register.Iter1[string]()
	register.Iter1[job]()
}

// planFn emits a job with its first shards and its empty total, or else an answer.
type planFn struct {
	Settings settings
	Options  sas.ShardOptions
}

func (f *planFn) ProcessElement(ctx context.Context, task Task, emitJob func(string, job), emitShards func(parcel), emitTotal emitter, emitAnswer func(Answer)) error {
	var plan *sas.ShardPlan
	system, err := sas.Parse(task.Text)
	if err == nil {
		plan, err = f.Settings.solver().Plan(ctx, system, f.Options)
	}
	if err != nil {
		answer, unwritable := refusal(task.Name, err)
		emitAnswer(answer)
		return errors.Join(unwritable, ctx.Err())
	}
	record, err := plan.MarshalBinary()
	if err != nil {
		return err
	}
	first, err := plan.Shards(sas.ShardSummary{})
	if err != nil {
		return err
	}
	planned := job{Name: task.Name, Plan: record}
	id := planned.id()
	emitJob(id, planned)
	return errors.Join(emitParcels(emitShards, planned, first), emit(emitTotal, id, sas.ShardSummary{}))
}

// A step is what the later DoFns share: the solver, and the job that they have last opened.
type step struct {
	Settings settings

	id   string
	job  job
	plan *sas.ShardPlan
}

// open makes a job the current one.
func (s *step) open(j job) error {
	if s.plan != nil && j.Name == s.job.Name && bytes.Equal(j.Plan, s.job.Plan) {
		return nil
	}
	plan := new(sas.ShardPlan)
	if err := plan.UnmarshalBinary(j.Plan); err != nil {
		return err
	}
	s.id, s.job, s.plan = j.id(), j, plan
	return nil
}

// find opens the job that has an ID.
func (s *step) find(id string, all jobs) error {
	if id == s.id {
		return nil
	}
	var found job
	if !all(id)(&found) {
		return fmt.Errorf("cluster: no job has the ID %q", id)
	}
	return s.open(found)
}

// overLimit reports whether work has ended at one of the solver's own limits, and logs that.
// Another try would end there too.
func (s *step) overLimit(ctx context.Context, err error) bool {
	_, undecided := errors.AsType[*sas.UndecidedError](err)
	if !undecided || ctx.Err() != nil {
		return false
	}
	log.Warnf(ctx, "a part of the work on %q is left out: %v", s.job.Name, err)
	return true
}

// runFn emits the outcomes of some shards, and the shards that they leave.
type runFn struct{ Step step }

func (f *runFn) ProcessElement(ctx context.Context, p parcel, emitOutcome emitter, emitShards func(parcel)) error {
	for _, record := range p.Shards {
		var shard sas.Shard
		if err := errors.Join(f.Step.open(p.Job), shard.UnmarshalBinary(record)); err != nil {
			return err
		}
		outcomes, rest, err := f.Step.Settings.solver().RunShard(ctx, f.Step.plan, shard)
		if f.Step.overLimit(ctx, err) {
			continue
		}
		for _, o := range outcomes {
			err = errors.Join(err, emit(emitOutcome, keyOf(f.Step.id, o), o))
		}
		if err := errors.Join(err, emitParcels(emitShards, p.Job, rest)); err != nil {
			return err
		}
	}
	return nil
}

// recallFn gets the outcomes of earlier rounds, and the keys of this one's. It recalls an outcome if
// its key is among those, and keeps it for later rounds unless its job has none and so has ended.
type recallFn struct{ active map[string]bool } // keys and IDs

func (f *recallFn) ProcessElement(key string, record []byte, news func(*string) bool, recall, keep emitter) {
	if f.active == nil {
		f.active = make(map[string]bool)
		for fresh := ""; news(&fresh); {
			f.active[fresh], f.active[jobOf(fresh)] = true, true
		}
	}
	if f.active[key] {
		recall(key, record)
	}
	if f.active[jobOf(key)] {
		keep(key, record)
	}
}

// summarizeFn emits the summary of one key.
type summarizeFn struct{ Step step }

func (f *summarizeFn) ProcessElement(ctx context.Context, key string, next records, all jobs, emitSummary emitter) error {
	outcomes, err := readAll[sas.ShardOutcome](drain(next))
	err = errors.Join(err, f.Step.find(jobOf(key), all))
	if err != nil {
		return err
	}
	summary, err := f.Step.Settings.solver().Summarize(ctx, f.Step.plan, outcomes...)
	if f.Step.overLimit(ctx, err) {
		return nil
	}
	return errors.Join(err, emit(emitSummary, jobOf(key), summary))
}

// mergeFn emits the total of a job, and the shards that are due after it.
type mergeFn struct{ Step step }

func (f *mergeFn) ProcessElement(id string, next records, all jobs, emitTotal emitter, emitShards func(parcel)) error {
	gathered := drain(next)
	if len(gathered) == 1 { // the last total alone, so the job has ended
		emitTotal(id, gathered[0])
		return nil
	}
	summaries, err := readAll[sas.ShardSummary](gathered)
	err = errors.Join(err, f.Step.find(id, all))
	if err != nil {
		return err
	}
	total, err := sas.MergeSummaries(summaries...)
	if err != nil {
		return err
	}
	due, err := f.Step.plan.Shards(total)
	return errors.Join(err, emit(emitTotal, id, total), emitParcels(emitShards, f.Step.job, due))
}

// concludeFn turns the last total of a job into its answer.
type concludeFn struct{ Step step }

func (f *concludeFn) ProcessElement(ctx context.Context, id string, record []byte, all jobs) (Answer, error) {
	var total sas.ShardSummary
	if err := errors.Join(f.Step.find(id, all), total.UnmarshalBinary(record)); err != nil {
		return Answer{}, err
	}
	result, err := f.Step.Settings.solver().Conclude(ctx, f.Step.plan, total)
	if ctx.Err() != nil {
		return Answer{}, ctx.Err()
	}
	return answerOf(f.Step.job.Name, result, err)
}
