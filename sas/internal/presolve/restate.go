package presolve

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// constraintsWithout returns the constraints of a piece, less those that made the
// listed equations and those that repeat an equation or state an identity. What
// they ask of the domain stays.
func constraintsWithout(p *pieces.Piece, equations ...int) []pieces.Constraint {
	needed := make(map[int]bool)
	for _, source := range p.Sources {
		needed[source] = true
	}
	for _, i := range equations {
		needed[p.Sources[i]] = false
	}
	var kept []pieces.Constraint
	for i, c := range p.Constraints {
		switch {
		case c.Relation != pieces.Equal || needed[i]:
			kept = append(kept, c)
		case p.Guards > 0 && c.Poly == nil:
			kept = append(kept, whereDefined(c.Expr))
		}
	}
	return kept
}

// relate returns the constraint that a polynomial in a piece's unknowns and symbols
// stands in a relation to zero.
func relate(p *pieces.Piece, f poly.Poly, relation pieces.Relation) pieces.Constraint {
	if len(p.Symbols.Occurring(f)) == 0 {
		return pieces.Constraint{Relation: relation, Poly: &f}
	}
	return pieces.Constraint{Relation: relation, Expr: p.Symbols.ExprOf(f)}
}

// whereDefined returns the constraint that holds exactly where e is defined.
func whereDefined(e expr.Expr) pieces.Constraint {
	return pieces.Constraint{Relation: pieces.GreaterEqual, Expr: expr.Int(0).Mul(e)}
}

// expand returns the piece of some constraints.
func expand(ctx context.Context, vars []string, constraints []pieces.Constraint) (*pieces.Piece, error) {
	all, err := pieces.Expand(ctx, vars, pieces.Cell{Constraints: constraints})
	if failure.IsFatal(err) { // the rewrite is at fault, not the input
		return nil, failure.Refuse("presolve", "cannot expand its own system: "+err.Error())
	}
	if err != nil {
		return nil, err
	}
	const passes = 16 // what expansion costs, in readings
	return all[0], work.Spend(ctx, passes*costOfReading(all[0]))
}

// substitute returns the constraints with expressions in place of some unknowns.
func substitute(ctx context.Context, constraints []pieces.Constraint, values map[string]expr.Expr) ([]pieces.Constraint, error) {
	if len(values) == 0 {
		return slices.Clone(constraints), nil
	}
	return replace(ctx, constraints, func(e expr.Expr) (expr.Expr, bool) {
		value, ok := values[e.Name()]
		return value, ok
	})
}

// replace returns the constraints with an image in place of each node that has one.
func replace(ctx context.Context, constraints []pieces.Constraint, imageOf func(expr.Expr) (expr.Expr, bool)) ([]pieces.Constraint, error) {
	const costPerNode = 300
	images := make(map[expr.Expr]expr.Expr)
	result := slices.Clone(constraints)
	var roots []expr.Expr
	for _, c := range constraints {
		roots = append(roots, c.Expression())
	}
	for e := range expr.Nodes(roots...) {
		if err := work.Spend(ctx, costPerNode); err != nil {
			return nil, err
		}
		args, changed := e.Args(), false
		for i, arg := range args {
			if image, ok := images[arg]; ok {
				args[i], changed = image, true
			}
		}
		if value, ok := imageOf(e); ok {
			images[e] = value
		} else if changed {
			images[e] = rebuild(e, args)
		}
	}
	for i, root := range roots {
		if image, ok := images[root]; ok {
			result[i] = pieces.Constraint{Relation: constraints[i].Relation, Expr: image}
		}
	}
	return result, nil
}

// rebuild returns e with other arguments, and with the same domain in terms of them.
func rebuild(e expr.Expr, args []expr.Expr) expr.Expr {
	if e.Op() == expr.OpPow && e.Args()[1].Op() != expr.OpConst && args[1].Op() == expr.OpConst {
		args[1] = notWhole(args[1])
	}
	rebuilt, _ := expr.Apply(e.Op(), args...) // the number of arguments is e's
	return rebuilt
}

// notWhole hides that an exponent may be a constant. Only one that is written as a
// whole number takes a negative base, and 0^0.
func notWhole(exponent expr.Expr) expr.Expr { return exponent.Add(expr.Int(0).Mul(expr.Pi())) }
