package cdcl

import (
	"cmp"
	"context"
	"math/bits"

	"github.com/rootbox/rootbox/internal/work"
)

// Solve reports whether the clauses, the theory and the assumptions can all hold.
// If so, the assignment stays until the next call, which must pass the same theory.
func (s *Solver) Solve(ctx context.Context, theory Theory, assumptions ...Lit) (bool, error) {
	s.theory = theory
	s.backtrack(0)
	var open []Lit // of the clause just learned, if it implies none of them
	restartAt := s.nextRestart()
	for !s.refuted {
		conflict, err := s.propagate(ctx)
		if err != nil {
			return false, err
		}
		switch {
		case conflict != nil:
			open = s.learn(conflict)
			continue
		case s.conflicts >= restartAt:
			s.backtrack(0)
			s.forget()
			s.restarts++
			restartAt, open = s.nextRestart(), nil
			continue
		case s.Level() < len(assumptions):
			assumption := assumptions[s.Level()]
			if s.IsTrue(assumption.Not()) {
				return false, nil
			}
			s.decide(assumption)
			continue
		}
		done, err := s.branch(ctx, open)
		if done || err != nil {
			return err == nil, err
		}
		open = nil
	}
	return false, nil
}

// nextRestart returns the number of conflicts at which to restart. The gaps follow
// Luby's sequence 1, 1, 2, 1, 1, 2, 4, ..., which has no bound.
func (s *Solver) nextRestart() int {
	i := uint(s.restarts + 1)
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len(i)-1) - 1
	}
	return s.conflicts + cmp.Or(s.RestartUnit, 100)*int(i+1)/2
}

// propagate draws the consequences of the clauses and of the theory, until there
// are no more or there is a conflict.
func (s *Solver) propagate(ctx context.Context) ([]Lit, error) {
	for {
		if err := s.pay(ctx); err != nil {
			return nil, err
		}
		if conflict := s.watchPending(); conflict != nil {
			return conflict, nil
		}
		if conflict := s.propagateUnits(); conflict != nil {
			return conflict, nil
		}
		conflict, err := s.theory.Propagate(ctx)
		if conflict != nil || err != nil || s.isQuiet() {
			return conflict, err
		}
	}
}

// pay counts one more step, and passes on the work and the memory once that is worth a call.
func (s *Solver) pay(ctx context.Context) error {
	const perStep, payAbove = 100, 50_000
	s.unpaid += perStep
	if s.unpaid < payAbove {
		return nil
	}
	units, growth := s.unpaid, max(s.bytes-s.kept, 0)
	s.unpaid, s.kept = 0, s.kept+growth
	if err := work.Keep(ctx, growth); err != nil {
		return err
	}
	return work.Spend(ctx, units)
}

// isQuiet reports whether unit propagation has seen every literal and clause.
func (s *Solver) isQuiet() bool { return s.visited == len(s.trail) && len(s.pending) == 0 }

// branch lets the theory choose among the open literals of a clause or, if there
// are none, judge the most active variable. It reports whether the search is done.
func (s *Solver) branch(ctx context.Context, open []Lit) (done bool, err error) {
	var options []Lit
	for _, l := range open {
		if !s.IsSet(l.Var()) {
			options = append(options, l)
		}
	}
	if len(options) == 0 {
		options = s.propose()
	}
	vars := len(s.vars)
	choice, err := s.theory.Decide(ctx, options)
	if err != nil || choice == None {
		return len(options) == 0 && s.isQuiet() && vars == len(s.vars), err
	}
	if s.isQuiet() {
		s.decide(choice)
	}
	return false, nil
}

// propose returns the most active variable that is not set, with its last value.
func (s *Solver) propose() []Lit {
	for len(s.order.heap) > 0 {
		v := s.order.heap[0]
		if !s.IsSet(v) {
			return []Lit{v.Lit(s.vars[v].phase)}
		}
		s.order.pop()
		s.unpaid += 60
	}
	return nil
}

// decide opens a level. It stays empty if l is true already.
func (s *Solver) decide(l Lit) {
	s.starts = append(s.starts, len(s.trail))
	if !s.IsTrue(l) {
		s.set(l, nil)
	}
}
