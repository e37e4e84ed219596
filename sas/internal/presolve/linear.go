package presolve

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/linear"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// linearRows solves the equations that are linear with rational coefficients.
//
// They hold exactly when each pivot of their general solution has its value, so that
// substitution takes their place. The rule matches unless it would give the other
// equations more terms than all have now: one dense row can ruin a sparse system.
func (s *solver) linearRows(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	var (
		rows   []int
		forms  []linear.Form
		others []poly.Poly
	)
	allowed := 0.0
	for i, f := range p.Equations {
		allowed += float64(f.Len())
		if f.TotalDegree() > 1 || len(p.Symbols.Occurring(f)) > 0 {
			others = append(others, f)
			continue
		}
		rows, forms = append(rows, i), append(forms, linearForm(p.Unknowns, f))
	}
	if len(rows) == 0 {
		return nil, ErrNoRule
	}
	const name = "linear rows"
	pivots, err := linear.Solve(ctx, forms)
	if errors.Is(err, linear.ErrInconsistent) {
		s.uses(name)
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	values := pivotValues(p.Unknowns, pivots)
	for _, f := range others {
		variables := p.Unknowns.Len() - len(pivots) + len(p.Symbols.Occurring(f))
		allowed -= min(termsAfter(f, values), monomials(variables+1, f.TotalDegree()))
	}
	if allowed < 0 {
		return nil, ErrNoRule
	}
	s.uses(name)
	m, err := newSubstitution(ctx, p, constraintsWithout(p, rows...), values)
	if err != nil {
		return nil, err
	}
	return s.through(ctx, m)
}

func linearForm(unknowns *poly.Ring, f poly.Poly) (form linear.Form) {
	for powers, coefficient := range f.SparseTerms() {
		c := new(big.Rat).Set(coefficient)
		if len(powers) == 0 {
			form.Const = c
		} else {
			form.Terms = append(form.Terms, linear.Term{Unknown: unknowns.Index(f.Ring().Name(powers[0].Var)), Coeff: c})
		}
	}
	return form
}

// pivotValues returns the value of each pivot, in a ring of the free unknowns.
func pivotValues(unknowns *poly.Ring, pivots []linear.Pivot) map[string]poly.Poly {
	names := unknowns.Vars()
	values := make(map[string]poly.Poly)
	for _, pivot := range pivots {
		values[names[pivot.Unknown]] = poly.Poly{}
	}
	free, _ := poly.NewRing(slices.DeleteFunc(unknowns.Vars(), func(name string) bool {
		_, isPivot := values[name]
		return isPivot
	})...)
	for _, pivot := range pivots {
		summands := []poly.Poly{free.Const(pivot.Value.Const)}
		for _, t := range pivot.Value.Terms {
			summands = append(summands, free.Var(names[t.Unknown]).Scale(t.Coeff))
		}
		values[names[pivot.Unknown]] = poly.Sum(summands...)
	}
	return values
}
