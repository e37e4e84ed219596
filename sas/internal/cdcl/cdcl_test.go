package cdcl

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// hidden is a theory that keeps clauses to itself until they are false. It then
// gives them as conflicts or, if adds is set, as new clauses.
type hidden struct {
	solver  *Solver
	clauses [][]Lit
	adds    bool
}

func (h *hidden) Propagate(context.Context) ([]Lit, error) {
	for _, c := range h.clauses {
		if slices.ContainsFunc(c, func(l Lit) bool { return !h.solver.IsTrue(l.Not()) }) {
			continue
		}
		if !h.adds {
			return c, nil
		}
		h.solver.AddClause(c...)
	}
	return nil, nil
}

func (h *hidden) Decide(_ context.Context, options []Lit) (Lit, error) {
	if len(options) == 0 {
		return None, nil
	}
	return options[0], nil
}

func (h *hidden) Backtrack(int) {}

func allHold(clauses [][]Lit, isTrue func(Lit) bool) bool {
	return !slices.ContainsFunc(clauses, func(c []Lit) bool { return !slices.ContainsFunc(c, isTrue) })
}

func TestSolveAgreesWithTruthTables(t *testing.T) {
	const vars = 8
	literal := rapid.Map(rapid.IntRange(0, 2*vars-1), func(i int) Lit { return Lit(i) })
	clauses := rapid.SliceOfN(rapid.SliceOfN(literal, 2, 4), 8, 30)
	rapid.Check(t, func(t *rapid.T) {
		s := &Solver{RestartUnit: 1}
		for range vars {
			s.NewVar()
		}
		theory := &hidden{s, clauses.Draw(t, "hidden"), rapid.Bool().Draw(t, "adds")}
		all := slices.Clone(theory.clauses)
		for range 3 {
			for _, c := range clauses.Draw(t, "added")[:6] {
				s.AddClause(c...)
				all = append(all, c)
			}
			assumptions := rapid.SliceOfN(literal, 0, 3).Draw(t, "assumptions")
			required := slices.AppendSeq(slices.Clone(all), slices.Chunk(assumptions, 1))
			want := false
			for row := range 1 << vars {
				want = want || allHold(required, func(l Lit) bool { return row>>l.Var()&1 == 1 != l.Negated() })
			}
			got, err := s.Solve(context.Background(), theory, assumptions...)
			if err != nil || got != want || got && !allHold(required, s.IsTrue) {
				t.Fatalf("Solve = %v, %v with %v; want %v", got, err, s.trail, want)
			}
		}
	})
}

func TestEightPigeonsNeedMoreThanSevenHoles(t *testing.T) {
	const holes = 7
	var s Solver
	var inHole [holes][]Var
	for range holes + 1 {
		var somewhere []Lit
		for hole := range holes {
			v := s.NewVar()
			for _, other := range inHole[hole] {
				s.AddClause(v.Lit(false), other.Lit(false))
			}
			inHole[hole] = append(inHole[hole], v)
			somewhere = append(somewhere, v.Lit(true))
		}
		s.AddClause(somewhere...)
	}
	got, err := s.Solve(t.Context(), &hidden{solver: &s})
	if got || err != nil || s.reductions == 0 {
		t.Errorf("Solve = %v, %v after %d reductions; want false after some", got, err, s.reductions)
	}
}
