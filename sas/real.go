package sas

import (
	"cmp"
	"context"
	"errors"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/decide"
)

// proofRealSet names the argument for a result about the real solutions alone.
const proofRealSet = "exact real decision"

// solveReal fills in the result for a solver whose Real is set. It races the methods,
// which answer if the complex solutions are finitely many, with the decision procedure.
func (s Solver) solveReal(ctx context.Context, system System, result *Result) error {
	var (
		q                   query
		found               decide.Solutions
		methodsErr, realErr error
		decided             bool
	)
	byMethods := *result
	fault := work.Race(ctx,
		work.Runner{Run: func(ctx context.Context) bool {
			methodsErr = s.solveComplex(ctx, system, request{boxes: true}, &byMethods)
			return methodsErr == nil || isFatal(methodsErr)
		}},
		work.Runner{Run: func(ctx context.Context) bool {
			if q, realErr = s.prepare(ctx, system, nil); realErr == nil {
				found, realErr = q.Enumerate(work.WithProgress(ctx, func(string, int, int, bool) {}))
			}
			decided = realErr == nil && ctx.Err() == nil
			return decided || isFatal(realErr)
		}})
	switch {
	case fault != nil:
		return fault
	case isFatal(realErr):
		return realErr
	case decided:
		return s.concludeReal(ctx, q, found, result)
	case errors.Is(methodsErr, ErrPositiveDimensional): // of the complex solutions, which are not the question
		return cmp.Or(ctx.Err(), realErr)
	}
	*result = byMethods
	return methodsErr
}

func (s Solver) concludeReal(ctx context.Context, q query, found decide.Solutions, result *Result) error {
	placed, err := s.place(ctx, q, found.Points)
	if err != nil {
		return err
	}
	result.Complete, result.Method, result.Proof = Proven, found.Method, proofRealSet
	if found.Finite {
		result.Status, result.Solutions = Finite, placed
		return nil
	}
	result.Status, result.Samples = PositiveDimensional, placed
	if len(q.vars) == 1 {
		spans, samples, err := s.spans(ctx, q)
		if isFatal(err) {
			return err
		}
		if err == nil {
			result.Spans, result.Samples = spans, samples
		}
	}
	return ErrPositiveDimensional
}
