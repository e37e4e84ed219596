package cluster

import (
	"context"
	"crypto/sha256"
	"encoding"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/rootbox/rootbox/sas"
)

// This file has a DoFn for each step that sas.Solver.Plan describes. An error fails the bundle,
// which the runner may then try again.

type (
	emitter = func(id string, record []byte)
	records = func(*[]byte) bool
	jobs    = func(id string) func(*job) bool
)

func init() {
	beam.RegisterType(reflect.TypeFor[job]())
	register.DoFn6x1[context.Context, Task, func(string, job), emitter, emitter, func(Answer), error](&planFn{})
	register.DoFn6x1[context.Context, string, []byte, jobs, emitter, emitter, error](&runFn{})
	register.DoFn5x0[string, []byte, func(*string) bool, emitter, emitter](&recallFn{})
	register.DoFn5x1[context.Context, string, records, jobs, emitter, error](&summarizeFn{})
	register.DoFn5x1[string, records, jobs, emitter, emitter, error](&mergeFn{})
	register.DoFn4x2[context.Context, string, []byte, jobs, Answer, error](&concludeFn{})
	register.Emitter1[Answer]()
	register.Emitter2[string, job]()
	register.Emitter2[string, []byte]()
	register.Iter1[[]byte]()
	register.Iter1[string]()
	register.Iter1[job]()
}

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

func emitAll[T encoding.BinaryMarshaler](emit emitter, id string, values ...T) error {
	for _, value := range values {
		record, err := value.MarshalBinary()
		if err != nil {
			return err
		}
		emit(id, record)
	}
	return nil
}

func readAll[T any, P interface {
	*T
	encoding.BinaryUnmarshaler
}](next records) (values []T, _ error) {
	for record := []byte(nil); next(&record); {
		var value T
		if err := P(&value).UnmarshalBinary(record); err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}

// planFn emits a job with its first shards and its empty total, or else an answer.
type planFn struct {
	Settings settings
	Options  sas.ShardOptions
}

func (f *planFn) ProcessElement(ctx context.Context, task Task, emitJob func(string, job), emitShard, emitTotal emitter, emitAnswer func(Answer)) error {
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
	return errors.Join(emitAll(emitShard, id, first...), emitAll(emitTotal, id, sas.ShardSummary{}))
}

// A step is what the later DoFns share: the solver, and the job that they have last opened.
type step struct {
	Settings settings

	id, name string
	plan     *sas.ShardPlan
}

func (s *step) open(id string, all jobs) error {
	if id == s.id {
		return nil
	}
	var found job
	if !all(id)(&found) {
		return fmt.Errorf("cluster: no job has the ID %q", id)
	}
	plan := new(sas.ShardPlan)
	if err := plan.UnmarshalBinary(found.Plan); err != nil {
		return err
	}
	s.id, s.name, s.plan = id, found.Name, plan
	return nil
}

// overLimit reports whether work has ended at one of the solver's own limits, and logs that.
// Another try would end there too.
func (s *step) overLimit(ctx context.Context, err error) bool {
	_, undecided := errors.AsType[*sas.UndecidedError](err)
	if !undecided || ctx.Err() != nil {
		return false
	}
	log.Warnf(ctx, "a part of the work on %q is left out: %v", s.name, err)
	return true
}

// runFn emits the outcomes of a shard, and the shards that it leaves.
type runFn struct{ Step step }

func (f *runFn) ProcessElement(ctx context.Context, id string, record []byte, all jobs, emitOutcome, emitShard emitter) error {
	var shard sas.Shard
	if err := errors.Join(f.Step.open(id, all), shard.UnmarshalBinary(record)); err != nil {
		return err
	}
	outcomes, rest, err := f.Step.Settings.solver().RunShard(ctx, f.Step.plan, shard)
	if f.Step.overLimit(ctx, err) {
		return nil
	}
	for _, o := range outcomes {
		err = errors.Join(err, emitAll(emitOutcome, keyOf(id, o), o))
	}
	return errors.Join(err, emitAll(emitShard, id, rest...))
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

func (f *summarizeFn) ProcessElement(ctx context.Context, key string, next records, all jobs, emit emitter) error {
	outcomes, err := readAll[sas.ShardOutcome](next)
	err = errors.Join(err, f.Step.open(jobOf(key), all))
	if err != nil {
		return err
	}
	summary, err := f.Step.Settings.solver().Summarize(ctx, f.Step.plan, outcomes...)
	if f.Step.overLimit(ctx, err) {
		return nil
	}
	return errors.Join(err, emitAll(emit, jobOf(key), summary))
}

// mergeFn emits the total of a job, and the shards that are due after it.
type mergeFn struct{ Step step }

func (f *mergeFn) ProcessElement(id string, next records, all jobs, emitTotal, emitShard emitter) error {
	summaries, err := readAll[sas.ShardSummary](next)
	err = errors.Join(err, f.Step.open(id, all))
	if err != nil {
		return err
	}
	total, err := sas.MergeSummaries(summaries...)
	if err != nil {
		return err
	}
	due, err := f.Step.plan.Shards(total)
	return errors.Join(err, emitAll(emitTotal, id, total), emitAll(emitShard, id, due...))
}

// concludeFn turns the last total of a job into its answer.
type concludeFn struct{ Step step }

func (f *concludeFn) ProcessElement(ctx context.Context, id string, record []byte, all jobs) (Answer, error) {
	var total sas.ShardSummary
	if err := errors.Join(f.Step.open(id, all), total.UnmarshalBinary(record)); err != nil {
		return Answer{}, err
	}
	result, err := f.Step.Settings.solver().Conclude(ctx, f.Step.plan, total)
	if ctx.Err() != nil {
		return Answer{}, ctx.Err()
	}
	return answerOf(f.Step.name, result, err)
}
