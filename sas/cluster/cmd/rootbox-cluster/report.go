package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/sas/cluster"
)

func init() { register.Function1x2(lineOf) }

// A line is an answer in the output file.
type line struct {
	Name    string          `json:"name"`
	Failure cluster.Failure `json:"failure,omitempty"`
	Reason  string          `json:"reason,omitempty"`
	Result  json.RawMessage `json:"result"`
}

func lineOf(a cluster.Answer) (string, error) {
	text, err := json.Marshal(line{Name: a.Name, Failure: a.Failure, Reason: a.Reason, Result: json.RawMessage(a.JSON)})
	return string(text), err
}

// readAnswers returns those in the output file, by name.
func readAnswers(ctx context.Context, file string) (_ map[string]cluster.Answer, err error) {
	fs, err := filesystem.New(ctx, file)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, fs.Close()) }()
	data, err := filesystem.Read(ctx, fs, file)
	if err != nil {
		return nil, err
	}
	answers := make(map[string]cluster.Answer)
	for text := range bytes.Lines(data) {
		var l line
		if err := json.Unmarshal(text, &l); err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
		answers[l.Name] = cluster.Answer{Name: l.Name, JSON: string(l.Result), Failure: l.Failure, Reason: l.Reason}
	}
	return answers, nil
}

// report prints the answers in the order of the tasks, and returns the exit status.
func report(ctx context.Context, opt options, tasks []cluster.Task) (status int) {
	answers, err := readAnswers(ctx, opt.output)
	if err != nil {
		return fail(exitFault, err)
	}
	statuses := map[cluster.Failure]int{cluster.Fault: exitFault, cluster.BadInput: exitBadInput, cluster.Infinite: exitInfinite, cluster.Undecided: exitUndecided}
	for _, task := range tasks {
		answer, found := answers[task.Name]
		if !found {
			return fail(exitFault, fmt.Errorf("%s has no answer for %s", opt.output, task.Name))
		}
		if err := printAnswer(answer, opt.json, len(tasks) > 1); err != nil {
			return fail(exitFault, err)
		}
		if answer.Failure != "" {
			failed := fail(statuses[answer.Failure], fmt.Errorf("%s: %s", task.Name, answer.Reason))
			status = cmp.Or(status, failed)
		}
	}
	return status
}

func printAnswer(answer cluster.Answer, asJSON, named bool) (err error) {
	var text string
	switch {
	case asJSON:
		text, err = lineOf(answer)
	case answer.Failure == cluster.BadInput || answer.Failure == cluster.Fault:
		return nil
	default:
		var result sas.Result
		err = result.UnmarshalJSON([]byte(answer.JSON))
		text = strings.TrimSuffix(result.String(), "\n")
		if named {
			text = "== " + answer.Name + "\n" + text
		}
	}
	if err == nil {
		_, err = fmt.Println(text)
	}
	return err
}
