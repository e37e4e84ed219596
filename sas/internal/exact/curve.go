package exact

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math/bits"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// This file finds the multiplicity where n - 1 of the equations in n unknowns have independent
// gradients, as at most tangencies and always in one unknown. Those equations describe a smooth
// curve, and the multiplicity is the least order to which one of the others vanishes along it.
//
// The cofactors of the gradients are a vector field that is tangent to the curve and not zero.
// So the order of a function at a zero is one more than that of its derivative along the field.
// It is also that of its numerator.

// maxOrder ends the derivatives, unless they are of polynomials in one unknown. A function may
// be zero on the curve without looking so.
const maxOrder = 256

var errTooManyMinors = errors.New("the cofactors are too large")

// orderOnCurve takes the positions of the equations that describe the curve.
func orderOnCurve(ctx context.Context, pt signs.Point, equations []pieces.Constraint, curve []int) (int, error) {
	vars := pt.Piece.Unknowns.Vars()
	var (
		along  []expr.Expr
		others []pieces.Constraint
	)
	for i, c := range equations {
		if slices.Contains(curve, i) {
			along = append(along, c.Expression())
		} else {
			others = append(others, c)
		}
	}
	field, err := cofactors(ctx, along, vars)
	if err != nil {
		return 0, err
	}
	pt, list, err := numerators(ctx, pt, others)
	for k := 1; err == nil && len(list) > 0; k++ {
		if k > maxOrder && len(vars)+len(pt.Piece.Symbols.Occurring(list...)) > 1 {
			return 0, errNotIsolated
		}
		derivatives := make([]pieces.Constraint, len(list))
		for i, f := range list {
			if derivatives[i].Expr, err = derivative(ctx, pt.Piece.Symbols, f, field); err != nil {
				return 0, err
			}
		}
		pt, list, err = numerators(ctx, pt, derivatives)
		if err != nil {
			return 0, err
		}
		switch zero, err := allVanish(ctx, pt, list); {
		case err != nil:
			return 0, err
		case !zero:
			return k, nil
		}
	}
	return 0, cmp.Or(err, errNotIsolated)
}

// derivative returns that of f along a vector field.
func derivative(ctx context.Context, table *pieces.Symbols, f poly.Poly, field []expr.Expr) (expr.Expr, error) {
	e := table.ExprOf(f)
	terms := make([]expr.Expr, len(field))
	for j, component := range field {
		if err := work.Spend(ctx, pieces.EvalCost(f, pieces.FirstPrec)); err != nil {
			return expr.Expr{}, err
		}
		terms[j] = component.Mul(e.Derivative(table.Unknowns.Name(j)))
	}
	return expr.Sum(terms...), nil
}

// cofactors takes one function fewer than unknowns, and returns the signed minors of their
// derivatives that lack each column. It expands them row by row, with no division.
func cofactors(ctx context.Context, functions []expr.Expr, vars []string) ([]expr.Expr, error) {
	const maxMinors, termCost = 1 << 10, 1000
	if len(vars) >= 64 {
		return nil, errTooManyMinors
	}
	minors := map[uint64]expr.Expr{0: expr.Int(1)} // of the rows so far, by their set of columns
	for _, f := range functions {
		next := map[uint64]expr.Expr{}
		for j, name := range vars {
			entry := f.Derivative(name)
			for _, columns := range slices.Sorted(maps.Keys(minors)) {
				if entry == (expr.Expr{}) || columns>>j&1 == 1 {
					continue
				}
				term := entry.Mul(minors[columns])
				if bits.OnesCount64(columns>>j)%2 == 1 {
					term = term.Neg()
				}
				next[columns|1<<j] = next[columns|1<<j].Add(term)
			}
		}
		if err := work.Spend(ctx, termCost*int64(len(vars))*int64(len(minors))); err != nil {
			return nil, err
		}
		if len(next) > maxMinors {
			return nil, errTooManyMinors
		}
		minors = next
	}
	field := make([]expr.Expr, len(vars))
	for j := range field {
		field[j] = minors[1<<len(vars)-1-1<<j]
		if j%2 == 1 {
			field[j] = field[j].Neg()
		}
	}
	return field, nil
}

// allVanish reports whether each polynomial is zero at the point. One that is not outweighs
// any that cannot be decided.
func allVanish(ctx context.Context, pt signs.Point, list []poly.Poly) (bool, error) {
	undecided := false
	for _, f := range list {
		switch sign, err := pt.Sign(ctx, f); {
		case errors.Is(err, signs.ErrUndecided):
			undecided = true
		case err != nil || sign != 0:
			return false, err
		}
	}
	if undecided {
		return false, errTranscendental
	}
	return true, nil
}
