package nlsat

import (
	"context"
	"errors"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/cdcl"
	"github.com/rootbox/rootbox/sas/internal/cell"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// errImpatient ends a run of the solver, which should start again with what it has learned.
var errImpatient = errors.New("nlsat: an explanation took too long")

// explainPatiently is cell.Table.Explain within the search's patience. One unlucky
// projection can cost more than a whole search in another order. So when its patience
// runs out, the search moves some unknowns forward at random, and becomes more patient.
func (s *search) explainPatiently(ctx context.Context, x mpoly.Var, constraints []cell.Constraint) ([]int, []cell.Constraint, error) {
	if s.patience == 0 || s.solver.Level() == 0 { // a restart would not meet a conflict of level 0 again
		return s.table.Explain(ctx, x, constraints)
	}
	limited, stop := work.WithBudget(ctx, s.patience)
	defer stop()
	core, conditions, err := s.table.Explain(limited, x, constraints)
	if err == nil || limited.Err() == nil || ctx.Err() != nil {
		return core, conditions, err
	}
	s.patience += s.patience / 8
	const mostWeight = 1024 // far above what the recent conflicts have given
	s.solver.Bump(cdcl.Var(x), mostWeight)
	for _, degree := range constraints[len(constraints)-1].Poly.Degrees {
		s.solver.Bump(cdcl.Var(degree.Var), float64(s.random.Uint64()%mostWeight))
	}
	return nil, nil, errImpatient
}
