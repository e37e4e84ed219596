package nlsat

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/sas/internal/cell"
	"github.com/rootbox/rootbox/sas/internal/formula"
)

// Enumerate returns all the real solutions of f, in no particular order, if they
// are finitely many, and otherwise some of them. Solutions that differ only in
// Boolean variables count as one. With an error it returns some that it has found.
func Enumerate(ctx context.Context, f formula.Formula) (models []*Model, finite bool, err error) {
	p, err := newProblem(ctx, f)
	if err != nil {
		return nil, false, err
	}
	// The clause that excludes a point speaks of roots in the order of its search.
	fixed := slices.DeleteFunc(p.strategies(), func(st strategy) bool { return st.dynamic })
	found, err := race(ctx, p, fixed, (*search).enumerate)
	return found.models, found.finite && err == nil, err
}

type enumeration struct {
	models []*Model
	finite bool
}

// enumerate finds one model after another, each with a cell of solutions around it.
// If that is more than a point, it is infinite. Otherwise it is excluded. The cells
// are finitely many, so this ends.
func (s *search) enumerate(ctx context.Context) (enumeration, error) {
	var found enumeration
	for {
		model, err := s.run(ctx)
		if model == nil {
			found.finite = err == nil
			return found, err
		}
		found.models = append(found.models, model)
		conditions, isPoint, err := s.table.Around(ctx, s.supportingPolys())
		if !isPoint || err != nil {
			return found, err
		}
		clause, err := s.deny(ctx, conditions)
		if err != nil {
			return found, err
		}
		s.solver.AddClause(clause...)
	}
}

// supportingPolys returns polynomials whose present signs, with the present Boolean
// values, satisfy every clause of the problem.
func (s *search) supportingPolys() []*cell.Poly {
	var polys []*cell.Poly
	for _, clause := range s.problem.clauses {
		var best *atom
		for _, r := range clause {
			l := s.nodeLiteral(r)
			if !s.solver.IsTrue(l) {
				continue
			}
			a := s.atoms[l.Var()]
			if a == nil {
				best = nil
				break
			}
			if best == nil || len(a.family.poly.Terms) < len(best.family.poly.Terms) {
				best = a
			}
		}
		if best != nil {
			polys = append(polys, best.family.poly)
		}
	}
	return polys
}
