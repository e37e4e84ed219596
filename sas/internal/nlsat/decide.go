package nlsat

// This file holds the choices of a search. None of them bears on its soundness.

import (
	"context"

	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/cdcl"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// Decide implements cdcl.Theory.
func (s *search) Decide(ctx context.Context, options []cdcl.Lit) (cdcl.Lit, error) {
	if len(options) > 1 {
		return s.firstFeasible(ctx, options)
	}
	for len(s.forced) > 0 {
		x := s.forced[len(s.forced)-1]
		s.forced = s.forced[:len(s.forced)-1]
		if s.table.Values.Value(x) == nil {
			return marker(x), nil
		}
	}
	if len(options) == 0 {
		if count := len(s.table.Values.Order()); count < len(s.unknowns) {
			return marker(s.strategy.order[count]), nil
		}
		return cdcl.None, nil
	}
	l := options[0]
	if int(l.Var()) < len(s.unknowns) {
		return marker(mpoly.Var(l.Var())), nil
	}
	return l, nil
}

// marker returns the literal whose decision gives x a value.
func marker(x mpoly.Var) cdcl.Lit { return cdcl.Var(x).Lit(true) }

// firstFeasible returns the first literal that does not plainly leave an unknown
// without a value, or the first of all if they all do.
func (s *search) firstFeasible(ctx context.Context, options []cdcl.Lit) (cdcl.Lit, error) {
	for _, l := range options {
		if a := s.atoms[l.Var()]; a == nil || a.family.missing != 1 {
			return l, nil
		}
		_, left, ok, err := s.narrowed(ctx, l)
		if !ok || len(left) > 0 {
			return l, err
		}
	}
	return options[0], nil
}

// chooseValue returns a value within the bounds of x: its last one if possible, since
// what is known about that still holds.
func (s *search) chooseValue(ctx context.Context, x mpoly.Var) (*algebraic.Number, error) {
	feasible := s.feasible(x)
	if last := s.unknowns[x].last; last != nil {
		ok, err := s.table.Contains(ctx, feasible, last)
		if ok || err != nil {
			return last, err
		}
	}
	return s.table.Pick(ctx, feasible, s.strategy.picksEnds)
}

// rewardUnknowns moves forward the unknowns of the atoms in the last conflict.
func (s *search) rewardUnknowns() {
	involved := s.solver.Involved()
	if !s.strategy.dynamic {
		return
	}
	for _, v := range involved {
		if s.atoms[v] == nil {
			continue
		}
		f := s.atoms[v].family
		if f.rewards == nil {
			f.rewards = rewards(f.poly.Poly)
		}
		for i, degree := range f.poly.Degrees {
			s.solver.Bump(cdcl.Var(degree.Var), f.rewards[i])
		}
		s.unpaid += 30 * int64(len(f.rewards))
	}
}

// rewards shares a reward among the unknowns of p by their degrees. One that is
// multiplied by another gets more: once those have values, the rest is linear and
// cheap to explain. The weight was chosen on the LassoRanker, UltimateAutomizer and
// zankl files of SMT-LIB.
func rewards(p *mpoly.Poly) []float64 {
	const productWeight = 4
	multiplied := map[mpoly.Var]bool{}
	for _, t := range p.Terms {
		for _, power := range t.Powers {
			multiplied[power.Var] = multiplied[power.Var] || len(t.Powers) > 1
		}
	}
	weights := make([]float64, len(p.Degrees))
	for i, degree := range p.Degrees {
		weights[i] = float64(degree.Exp) / float64(len(p.Degrees))
		if multiplied[degree.Var] {
			weights[i] *= productWeight
		}
	}
	return weights
}
