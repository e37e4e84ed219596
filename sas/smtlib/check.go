package smtlib

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/decide"
	"github.com/rootbox/rootbox/sas/internal/schedule"
)

// The responses to a check.
const (
	sat     = "sat"
	unsat   = "unsat"
	unknown = "unknown"
)

// An outcome is what a check found.
type outcome struct {
	response string
	method   string
	model    *model // after sat
	reason   string // after unknown, as get-info gives it

	roots       []*term // the assertions and assumptions
	lowering    *lowering
	assumptions []assertion
}

// after returns the outcome of the last check, for a command that needs the given response.
func (s *session) after(e *sexpr, response string) (*outcome, error) {
	if s.last == nil || s.last.response != response {
		return nil, mistake(e.at, "%s needs a check that gave %s, with no change to the assertions since", e.items[0].text, response)
	}
	return s.last, nil
}

// checkSat carries out check-sat and check-sat-assuming.
func (s *session) checkSat(ctx context.Context, e *sexpr) (string, error) {
	o := &outcome{}
	if len(e.items) > 1 {
		var err error
		if o.assumptions, err = s.assumptions(ctx, e.items[1]); err != nil {
			return "", err
		}
	}
	err := s.limited(ctx, func(ctx context.Context) error { return s.check(ctx, o) })
	if _, faulty := errors.AsType[*work.FaultError](err); faulty {
		return "", err
	}
	if err != nil {
		o.response, o.reason = unknown, reasonFor(err)
		s.summary.Unknown++
	}
	s.last = o
	return o.response, nil
}

func (s *session) assumptions(ctx context.Context, texts *sexpr) ([]assertion, error) {
	if texts.kind != listKind {
		return nil, mistake(texts.at, "expected a list of assumptions")
	}
	var assumed []assertion
	for _, text := range texts.items {
		t, err := s.elaborator().termOfSort(ctx, text, boolSort)
		if err != nil {
			return nil, err
		}
		assumed = append(assumed, assertion{term: t, text: text})
	}
	return assumed, nil
}

// limited calls f under the limits on the memory, time and work of one check.
func (s *session) limited(ctx context.Context, f func(context.Context) error) error {
	if s.MaxMemory > 0 {
		var stop func()
		ctx, stop = work.WithMemoryLimit(ctx, s.MaxMemory)
		defer stop()
	}
	if limit := s.options.milliseconds; limit > 0 {
		var stop func()
		ctx, stop = context.WithTimeout(ctx, time.Duration(min(limit, math.MaxInt32))*time.Millisecond)
		defer stop()
	}
	if limit := s.options.resourceLimit; limit > 0 {
		var stop func()
		ctx, stop = work.WithBudget(ctx, limit)
		defer stop()
	}
	err := f(ctx)
	if err != nil && errors.Is(err, ctx.Err()) {
		return context.Cause(ctx)
	}
	return err
}

var errLostAssertion = errors.New("an assertion was not supported, and the others are satisfiable")

// check fills in o, or returns why the response is unknown.
func (s *session) check(ctx context.Context, o *outcome) (err error) {
	o.roots = termsOf(slices.Concat(s.scope.assertions(), o.assumptions))
	if o.lowering, err = lower(ctx, s.limits, o.roots); err != nil {
		return err
	}
	verdict, err := decide.Formula(ctx, o.lowering.conjunction(o.roots), s.routes())
	switch {
	case err != nil:
		return err
	case verdict.Witness == nil:
		o.response, o.method = unsat, verdict.Method
		return nil
	case slices.ContainsFunc(s.scope.levels, func(l *level) bool { return l.lacksAssertion }):
		return errLostAssertion
	}
	o.response, o.method, o.model = sat, verdict.Method, newModel(o.lowering, verdict.Witness)
	return o.model.verify(ctx, o.roots)
}

func termsOf(assertions []assertion) []*term {
	terms := make([]*term, len(assertions))
	for i, a := range assertions {
		terms[i] = a.term
	}
	return terms
}

// reasonFor returns the value of :reason-unknown.
func reasonFor(err error) string {
	_, outOfMemory := errors.AsType[*work.MemoryError](err)
	switch {
	case outOfMemory:
		return "memout"
	case errors.Is(err, context.DeadlineExceeded):
		return "timeout"
	case errors.Is(err, work.ErrBudget):
		return "resourceout"
	}
	return quoteString(err.Error())
}

func (s *session) routes() decide.Options {
	return decide.Options{Workers: s.Workers, Finite: schedule.Find}
}
