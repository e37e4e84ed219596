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
	method, m, err := s.search(ctx, o.lowering, o.roots)
	switch {
	case err != nil:
		return err
	case m == nil:
		o.response, o.method = unsat, method
	case slices.ContainsFunc(s.scope.levels, func(l *level) bool { return l.lacksAssertion }):
		return errLostAssertion
	default:
		o.response, o.method, o.model = sat, method, m
	}
	return nil
}

var errNoModel error = &work.FaultError{Message: "a model fails an assertion"}

// search returns a model of some lowered terms, or nil if there is none, and the
// route that found it.
//
// If a solution of their formulas is no model, then the first term whose value differs
// from that of its lowering is a quotient by zero that disagrees with an older one.
// The search starts again with that ruled out.
func (s *session) search(ctx context.Context, l *lowering, roots []*term) (method string, m *model, err error) {
	for {
		verdict, err := decide.Formula(ctx, l.conjunction(roots), decide.Options{Workers: s.Workers, Finite: schedule.Find})
		if verdict.Witness == nil || err != nil {
			return verdict.Method, nil, err
		}
		m = newModel(l, verdict.Witness)
		if err := m.evaluate(ctx, l.quotients...); err != nil {
			return "", nil, err
		}
		if holds, err := m.satisfies(ctx, roots); holds || err != nil {
			return verdict.Method, m, err
		}
		progress := false
		for _, pair := range m.alike {
			progress = l.relate(pair) || progress
		}
		if !progress {
			return "", nil, errNoModel
		}
	}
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
