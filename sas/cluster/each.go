package cluster

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/rootbox/rootbox/sas"
)

func init() { register.DoFn2x2[context.Context, Task, Answer, error](&solveFn{}) }

// SolveEach returns an [Answer] for each [Task], from [sas.Solver.Solve] on one worker. Set the
// solver's MaxWork, so that one hard system does not hold up the rest.
//
// The error is a [*sas.InputError], for a collection of another type or a solver that cannot be
// sent: one with Progress, a method or part of the caller's, or a decomposer that has options set.
func SolveEach(s beam.Scope, solver sas.Solver, tasks beam.PCollection) (beam.PCollection, error) {
	sent, err := settingsOf(solver)
	if err == nil {
		err = checkTasks(s, tasks)
	}
	if err != nil {
		return beam.PCollection{}, err
	}
	s = s.Scope("cluster.SolveEach")
	return beam.ParDo(s, &solveFn{Settings: sent}, beam.Reshuffle(s, tasks)), nil
}

type solveFn struct{ Settings settings }

func (f *solveFn) ProcessElement(ctx context.Context, task Task) (Answer, error) {
	system, err := sas.Parse(task.Text)
	if err != nil {
		return refusal(task.Name, err)
	}
	result, err := f.Settings.solver().Solve(ctx, system)
	if ctx.Err() != nil { // the runner has withdrawn the work, and may give it to another
		return Answer{}, ctx.Err()
	}
	return answerOf(task.Name, result, err)
}
