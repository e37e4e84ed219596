package nlsat

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/cell"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// Shadow projects the solutions of f onto the first unknown of its graph. It returns
// distinct irreducible polynomials in that unknown. Each interval between their zeros
// lies wholly inside the projection or wholly outside it.
func Shadow(ctx context.Context, f formula.Formula) ([]poly.Poly, error) {
	p, err := newProblem(ctx, f)
	if err != nil {
		return nil, err
	}
	declared := strategy{order: make([]mpoly.Var, len(p.names)), quadratics: true}
	for i := range declared.order {
		declared.order[i] = mpoly.Var(i)
	}
	return job[[]poly.Poly]((*search).shadow).once(ctx, p, declared)
}

// shadow finds one model after another, each with a cell of solutions around it. The
// cell is a cylinder over the range that it gives the first unknown, and has a point
// over each value there. So that range is in the projection, and is then excluded.
func (s *search) shadow(ctx context.Context) ([]poly.Poly, error) {
	const first mpoly.Var = 0
	var (
		ends  []*cell.Poly
		polys []poly.Poly
	)
	for {
		model, err := s.run(ctx)
		if model == nil {
			return polys, err
		}
		conditions, _, err := s.table.Around(ctx, s.supportingPolys())
		if err != nil {
			return nil, err
		}
		conditions = slices.DeleteFunc(conditions, func(c cell.Constraint) bool { return s.table.Values.Latest(c.Poly.Poly) != first })
		for _, c := range conditions {
			if !slices.Contains(ends, c.Poly) {
				ends, polys = append(ends, c.Poly), append(polys, c.Poly.Named(s.problem.names))
			}
		}
		clause, err := s.deny(ctx, conditions)
		if err != nil {
			return nil, err
		}
		s.solver.AddClause(clause...)
	}
}
