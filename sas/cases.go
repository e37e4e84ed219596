package sas

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas/internal/decide/normal"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// maxCases bounds the conjunctions that one system is written out as.
const maxCases = 1 << 14

// Cases returns a system with the same solutions and no formulas. It has a cell for
// each way to choose one branch of every "or", named by its number after the name of
// the cell that it comes from. The error is an [*InputError], or an
// [*UndecidedError] if there are more than 16,384 ways.
func (s System) Cases(ctx context.Context) (System, error) {
	if !s.hasFormulas() {
		return s, nil
	}
	split, _, err := s.cases(ctx)
	return split, finalError(ctx, err)
}

// cases is Cases, and also returns the name of the cell that each comes from.
func (s System) cases(ctx context.Context) (split System, origins []string, err error) {
	split = System{Vars: s.unknowns(), Constraints: s.Constraints}
	cells := s.Cells
	if len(cells) == 0 {
		cells = []Cell{{}}
	}
	for _, cell := range cells {
		if slices.Contains(origins, cell.Name) {
			return split, nil, &InputError{Reason: "two cells are named " + cell.Name}
		}
		own, err := System{Vars: split.Vars, Constraints: cell.Constraints, Formulas: slices.Concat(s.Formulas, cell.Formulas)}.normalize(ctx, nil)
		if err != nil {
			return split, nil, err
		}
		if float64(len(origins))+own.form.CountCases() > maxCases {
			return split, nil, ErrTooManyCases
		}
		ways := slices.Collect(normal.Map(own.form, func(c pieces.Constraint) Constraint { return Constraint{given: c} }).Cases())
		if len(ways) == 0 {
			ways = [][]Constraint{{Ne(expr.Int(0), expr.Int(0))}}
		}
		for _, constraints := range ways {
			origins = append(origins, cell.Name)
			name := strings.TrimPrefix(cell.Name+" "+strconv.Itoa(len(origins)), " ")
			split.Cells = append(split.Cells, Cell{Name: name, Constraints: constraints})
		}
	}
	return split, origins, nil
}

// expandCases returns a piece for each case, with the name of the cell that it comes from.
func (s System) expandCases(ctx context.Context) ([]*pieces.Piece, error) {
	split, origins, err := s.cases(ctx)
	if err != nil {
		return nil, err
	}
	all, err := split.expand(ctx)
	for i, p := range all {
		p.Name = origins[i]
	}
	return all, err
}

// solveFormulas is solveComplex for a system with formulas.
func (s Solver) solveFormulas(ctx context.Context, system System, want request, result *Result) error {
	const fewCases = 16 // that it costs little to solve one by one
	q, err := s.prepare(ctx, system, nil)
	if err != nil {
		return err
	}
	if q.form.CountCases() > fewCases && len(q.Required().Equations) >= len(q.vars) {
		if err := s.solveAndFilter(ctx, q, result); err == nil || isFatal(err) {
			want.deliverAll(result.Solutions)
			return err
		}
	}
	r := run{Solver: s, request: want, result: result}
	if r.pieces, err = system.expand(ctx); err != nil {
		return err
	}
	if len(r.pieces) > 1 || len(system.Cells) > 0 {
		r.cells = r.pieces
	}
	// The cases of one cell all have its name, and those of no cell need none.
	named := func(solution Solution) Solution {
		solution.Cells = slices.Compact(slices.Clone(solution.Cells))
		if len(system.Cells) == 0 {
			solution.Cells = nil
		}
		return solution
	}
	if want.deliver != nil {
		r.deliver = func(solution Solution) { want.deliver(named(solution)) }
	}
	err = r.solve(ctx)
	for i, solution := range result.Solutions {
		result.Solutions[i] = named(solution)
	}
	return err
}

// solveAndFilter is for formulas with many cases. If the constraints under no "or"
// have finitely many solutions, it keeps those at which the formulas are true.
func (s Solver) solveAndFilter(ctx context.Context, q query, result *Result) error {
	all := *result
	r := run{Solver: s, request: request{boxes: true}, result: &all, pieces: []*pieces.Piece{q.Required()}}
	if err := r.solve(ctx); err != nil {
		return err
	}
	var kept []Solution
	for _, solution := range all.Solutions {
		holds, err := q.Holds(ctx, solution.point.Point)
		if holds {
			solution.Cells, err = q.cellsAt(ctx, solution.point.Point)
			kept = append(kept, solution)
		}
		if err != nil {
			return err
		}
	}
	*result = all
	result.Solutions = kept
	return nil
}
