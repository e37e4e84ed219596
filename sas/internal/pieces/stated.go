package pieces

import (
	"context"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/failure"
)

// State expands each constraint and simplifies nothing. It returns, for each, the
// conditions that hold exactly where it is defined and holds: its guards, and last
// its own.
func State(ctx context.Context, vars []string, constraints []Constraint) (*Symbols, [][]Condition, error) {
	unknowns, err := poly.NewRing(vars...)
	if err != nil {
		return nil, nil, &failure.Input{Reason: "bad list of unknowns", Cause: err}
	}
	table, stated := NewSymbols(unknowns), make([][]Condition, len(constraints))
	for i, constraint := range constraints {
		x := expander{table: table, values: make(map[expr.Expr]fraction)}
		own, err := x.constraint(ctx, constraint)
		if err != nil {
			return nil, nil, failure.OfPolynomials(err)
		}
		stated[i] = append(x.guards, own)
	}
	return table, stated, nil
}
