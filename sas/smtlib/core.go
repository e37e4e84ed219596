package smtlib

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
)

// trialBudget is the work, about a quarter of a second's, that one attempt to
// shrink a core may take. What cannot be dropped within it stays.
const trialBudget = 1 << 28

func (s *session) getUnsatCore(ctx context.Context, e *sexpr) (string, error) {
	last, err := s.after(e, unsat)
	if err != nil {
		return "", err
	}
	// As in other solvers, the core lists the assumptions that it needs too.
	var fixed, optional []assertion
	for _, a := range s.scope.assertions() {
		if a.name == nil {
			fixed = append(fixed, a)
		} else {
			optional = append(optional, assertion{term: a.term, text: a.name})
		}
	}
	return s.core(ctx, fixed, append(optional, last.assumptions...))
}

func (s *session) getUnsatAssumptions(ctx context.Context, e *sexpr) (string, error) {
	last, err := s.after(e, unsat)
	if err != nil {
		return "", err
	}
	return s.core(ctx, s.scope.assertions(), last.assumptions)
}

// core lists some of the optional assertions that contradict the fixed ones, as
// all of them do. It drops ever shorter runs of them while a proof remains, so the
// list is minimal unless an attempt runs out of work.
func (s *session) core(ctx context.Context, fixed, optional []assertion) (string, error) {
	err := s.limited(ctx, func(ctx context.Context) error {
		for run := len(optional); run > 0; run /= 2 {
			for start := 0; start < len(optional); {
				fewer := slices.Concat(optional[:start], optional[min(start+run, len(optional)):])
				refuted, err := s.refutes(ctx, slices.Concat(fixed, fewer))
				switch {
				case err != nil:
					return err
				case refuted:
					optional = fewer
				default:
					start += run
				}
			}
		}
		return nil
	})
	if _, faulty := errors.AsType[*work.FaultError](err); faulty {
		return "", err
	}
	texts := make([]string, len(optional))
	for i, a := range optional {
		texts[i] = a.text.String()
	}
	return list(texts...), nil
}

// refutes reports whether a short search proves that the assertions have no model.
func (s *session) refutes(ctx context.Context, assertions []assertion) (bool, error) {
	trial, stop := work.WithBudget(ctx, trialBudget)
	defer stop()
	_, m, err := s.search(trial, s.last.lowering, termsOf(assertions))
	if _, faulty := errors.AsType[*work.FaultError](err); faulty {
		return false, err
	}
	return err == nil && m == nil, ctx.Err()
}
