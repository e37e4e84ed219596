// Package cluster solves systems in Apache Beam pipelines.
//
// [Solve] spreads the paths or the boxes of each system over the workers, and [SolveEach] gives
// each system to one worker. Both turn a collection of [Task] into one of [Answer], with the
// guarantees of package sas. The runner does all scheduling, transport and retries.
//
// The collections must be bounded and in the global window. Beam's in-process Prism runner
// listens on every network interface, without authentication; the command rootbox-cluster
// keeps it from that, and a program of yours should too.
package cluster

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/rootbox/rootbox/sas"
)

func init() {
	beam.RegisterType(reflect.TypeFor[Task]())
	beam.RegisterType(reflect.TypeFor[Answer]())
}

// A Task is a system to solve.
type Task struct {
	// Name is handed on to the answer.
	Name string
	// Text is what [sas.Parse] reads, such as the result of [sas.System.MarshalText].
	Text string
}

// An Answer is what came of a task. Bad input gives an answer too, and does not fail the pipeline.
type Answer struct {
	// Name is that of the task.
	Name string
	// JSON is the result, as [sas.Result.MarshalJSON] writes it.
	JSON string
	// Failure is the kind of error that came with the result, and Reason its text.
	Failure Failure
	Reason  string
}

// A Failure is a kind of error of [sas.Solver.Solve], or empty for none.
type Failure string

// The kinds of error.
const (
	BadInput  Failure = "input"     // a [*sas.InputError] or a [*sas.ParseError]
	Undecided Failure = "undecided" // a [*sas.UndecidedError]
	Infinite  Failure = "infinite"  // [sas.ErrPositiveDimensional]
	Fault     Failure = "fault"     // a [*sas.FaultError]
)

func answerOf(name string, result sas.Result, err error) (Answer, error) {
	data, unwritable := result.MarshalJSON()
	a := Answer{Name: name, JSON: string(data)}
	if err == nil {
		return a, unwritable
	}
	a.Failure, a.Reason = BadInput, err.Error()
	if errors.Is(err, sas.ErrPositiveDimensional) {
		a.Failure = Infinite
	} else if undecided, ok := errors.AsType[*sas.UndecidedError](err); ok {
		a.Failure, a.Reason = Undecided, undecided.Cause.Error()
	} else if fault, ok := errors.AsType[*sas.FaultError](err); ok {
		a.Failure, a.Reason = Fault, fault.Message
	}
	return a, unwritable
}

// refusal is the answer to a task whose solve has not begun.
func refusal(name string, err error) (Answer, error) {
	return answerOf(name, sas.Result{Complete: sas.Incomplete}, err)
}

// Result returns what [sas.Solver.Solve] would. The result is as [sas.Result.UnmarshalJSON] reads
// it, and of the error's cause only the text is left. Bad input is always a [*sas.InputError].
func (a Answer) Result() (sas.Result, error) {
	result := sas.Result{Complete: sas.Incomplete}
	if err := result.UnmarshalJSON([]byte(a.JSON)); err != nil {
		return result, err
	}
	switch a.Failure {
	case "":
		return result, nil
	case Infinite:
		return result, sas.ErrPositiveDimensional
	case Undecided:
		return result, &sas.UndecidedError{Cause: errors.New(a.Reason)}
	case Fault:
		return result, &sas.FaultError{Message: a.Reason}
	}
	return result, &sas.InputError{Reason: "bad task", Cause: errors.New(a.Reason)}
}

// checkTasks returns an error unless a transform can take the collection.
func checkTasks(s beam.Scope, tasks beam.PCollection) error {
	switch {
	case !s.IsValid() || !tasks.IsValid():
		return &sas.InputError{Reason: "the scope or the collection of tasks is not valid"}
	case tasks.Type().Type() != reflect.TypeFor[Task]():
		return &sas.InputError{Reason: fmt.Sprintf("the collection holds %v, and not cluster.Task", tasks.Type())}
	}
	return nil
}
