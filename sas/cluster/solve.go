package cluster

import (
	"cmp"
	"fmt"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/transforms/filter"

	"github.com/rootbox/rootbox/sas"
)

// Solve returns an [Answer] for each distinct [Task], and spreads the work on each over all
// workers. It takes the systems and methods that [sas.Solver.Plan] does; any other gets an answer
// that says so.
//
// A pipeline is a fixed graph, so it has opt.Rounds rounds of shards, and those that are not needed
// stay empty. The solver's limits apply to each step alone. A shard that exceeds them is logged
// and left out, which leaves the answer undecided.
//
// The error is as for [SolveEach], or reports rounds that are not from 0 to 64.
func Solve(s beam.Scope, solver sas.Solver, tasks beam.PCollection, opt sas.ShardOptions) (beam.PCollection, error) {
	const defaultRounds, maxRounds = 6, 64
	sent, err := settingsOf(solver)
	err = cmp.Or(err, checkTasks(s, tasks))
	if err != nil {
		return beam.PCollection{}, err
	}
	opt.Rounds = cmp.Or(opt.Rounds, defaultRounds)
	if opt.Rounds < 0 || opt.Rounds > maxRounds {
		return beam.PCollection{}, &sas.InputError{Reason: "the rounds must be from 0 to 64"}
	}
	s = s.Scope("cluster.Solve")
	plans, shards, totals, refused := beam.ParDo4(s.Scope("plan"), &planFn{Settings: sent, Options: opt}, beam.Reshuffle(s, tasks))
	g := graph{step: step{Settings: sent}, plans: beam.SideInput{Input: plans}, shards: shards, totals: totals}
	for i := range opt.Rounds {
		g.addRound(s.Scope(fmt.Sprint("round ", i+1)))
	}
	concluded := beam.ParDo(s.Scope("conclude"), &concludeFn{Step: g.step}, g.totals, g.plans)
	return beam.Flatten(s, refused, concluded), nil
}

// A graph is the part of a pipeline that Solve has built so far.
type graph struct {
	step   step
	plans  beam.SideInput   // the jobs, by their IDs
	shards beam.PCollection // the parcels for the next round
	totals beam.PCollection // one summary for each ID
	// earlier has the outcomes so far of the jobs that may need them again. It is not valid
	// before the first round.
	earlier beam.PCollection
}

// addRound runs the shards, summarizes each key that has news, and merges that into the totals.
func (g *graph) addRound(s beam.Scope) {
	fresh, rest := beam.ParDo2(s, &runFn{Step: g.step}, beam.Reshuffle(s, g.shards))
	gathered := fresh
	if g.earlier.IsValid() {
		news := beam.SideInput{Input: filter.Distinct(s, beam.DropValue(s, fresh))}
		recalled, kept := beam.ParDo2(s, &recallFn{}, g.earlier, news)
		gathered, g.earlier = beam.Flatten(s, fresh, recalled), beam.Flatten(s, fresh, kept)
	} else {
		g.earlier = fresh
	}
	summaries := beam.ParDo(s, &summarizeFn{Step: g.step}, beam.GroupByKey(s, gathered), g.plans)
	totals, due := beam.ParDo2(s, &mergeFn{Step: g.step}, beam.GroupByKey(s, beam.Flatten(s, g.totals, summaries)), g.plans)
	g.totals, g.shards = totals, beam.Flatten(s, rest, due)
}
