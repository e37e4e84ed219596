package presolve

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// repeats simplifies constraints in which a subexpression occurs more than once, since
// intervals take each occurrence for another number. It multiplies nothing out.
//
// Where an equation says that g is a constant, that constant may stand for g in all the
// other constraints. And a factor that all terms of an equation share may be taken out,
// after which each factor that has no zero may go. Either step keeps the solutions, for
// each choice of interval coefficients, as long as what it drops is still required to be
// defined.
func (s *solver) repeats(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	const maxEquations = 32 // each step passes over all constraints
	if isAlgebraic(p) || len(p.Equations) > maxEquations {
		return nil, ErrNoRule
	}
	r := simplifier{graph: newGraph(), piece: p}
	var err error
	if r.constraints, err = r.share(ctx, p.Constraints); err != nil {
		return nil, err
	}
	steps := 0
	for before := -1; steps > before; {
		before = steps
		for i := range r.constraints {
			changed, err := r.use(ctx, i)
			if err != nil {
				return nil, err
			}
			if changed {
				steps++
			}
		}
	}
	if steps == 0 {
		return nil, ErrNoRule
	}
	if p.Guards > 0 {
		for _, e := range r.dropped {
			if _, domain := encloseOn(everywhere(p), e); domain < expr.Defined {
				r.constraints = append(r.constraints, whereDefined(e))
			}
		}
	}
	s.uses("repeated parts")
	return s.solveAs(ctx, p, r.constraints)
}

// A simplifier holds constraints whose equal parts are one node.
type simplifier struct {
	*graph
	piece       *pieces.Piece
	constraints []pieces.Constraint
	dropped     []expr.Expr
	ranges      map[string]interval.Interval // of the unknowns; nil until needed
}

// use takes both steps for one constraint, and reports whether either has applied.
func (r *simplifier) use(ctx context.Context, i int) (changed bool, err error) {
	c := &r.constraints[i]
	if c.Relation != pieces.Equal || !r.varies[c.Expr] {
		return false, nil
	}
	if factors := r.factorsOf(c.Expr); len(factors) > 1 {
		if r.ranges == nil {
			if r.ranges, err = rangesOf(ctx, r.piece); r.ranges == nil {
				return false, err
			}
		}
		var kept, dropped []expr.Expr
		for _, f := range factors {
			if value, _ := encloseOn(r.ranges, f); value.ContainsZero() && f.Op() != expr.OpExp {
				kept = append(kept, f)
			} else {
				dropped = append(dropped, f)
			}
		}
		if changed = len(dropped) > 0; changed {
			c.Expr, r.dropped = r.intern(expr.Product(kept...)), append(r.dropped, dropped...)
		}
	}
	values := r.valuesStatedBy(c.Expr)
	for j := range r.constraints {
		if other := &r.constraints[j]; j != i && len(values) > 0 {
			before := other.Expr
			other.Expr = r.substitute(before, values)
			changed = changed || other.Expr != before
		}
	}
	return changed, work.Spend(ctx, r.work())
}

// factorsOf returns the factors of a product, or those that the terms of a sum share
// and the sum of what is left of them. The signs of the factors are arbitrary.
func (r *simplifier) factorsOf(e expr.Expr) []expr.Expr {
	if e.Op() != expr.OpSum {
		return slices.DeleteFunc(multiplicands(e), func(f expr.Expr) bool { return f.Op() == expr.OpConst && f != (expr.Expr{}) })
	}
	var terms [][]expr.Expr
	for _, term := range e.Args() {
		terms = append(terms, multiplicands(term))
	}
	var shared []expr.Expr
	for _, f := range slices.Clone(terms[0]) {
		if !r.varies[f] || slices.ContainsFunc(terms, func(term []expr.Expr) bool { return !slices.Contains(term, f) }) {
			continue
		}
		shared = append(shared, f)
		for k, term := range terms {
			at := slices.Index(term, f)
			terms[k] = slices.Delete(term, at, at+1)
		}
	}
	var rest []expr.Expr
	for _, term := range terms {
		rest = append(rest, expr.Product(term...))
	}
	return append(shared, expr.Sum(rest...))
}

// multiplicands returns numbers whose product is e.
func multiplicands(e expr.Expr) []expr.Expr {
	var factors []expr.Expr
	if e.Op() == expr.OpNeg {
		factors, e = []expr.Expr{expr.Int(-1)}, e.Args()[0]
	}
	if e.Op() == expr.OpProduct {
		return append(factors, e.Args()...)
	}
	return append(factors, e)
}

// valuesStatedBy returns the constants that the equation e = 0 gives to parts of itself:
// to the whole, and to its only term that varies. Other rules see to a lone unknown.
func (r *simplifier) valuesStatedBy(e expr.Expr) map[expr.Expr]expr.Expr {
	if !r.varies[e] || e.Op() == expr.OpVar {
		return nil
	}
	values := map[expr.Expr]expr.Expr{e: {}}
	if varying := r.varying(e); e.Op() == expr.OpSum && len(varying) == 1 && varying[0].Op() != expr.OpVar {
		constants := slices.DeleteFunc(e.Args(), func(a expr.Expr) bool { return r.varies[a] })
		values[varying[0]] = r.intern(expr.Sum(constants...).Neg())
	}
	return values
}

// substitute returns e with values in place of some nodes. A product that gets the
// factor 0 becomes 0.
func (r *simplifier) substitute(e expr.Expr, values map[expr.Expr]expr.Expr) expr.Expr {
	return r.rewrite(e, func(node expr.Expr, args []expr.Expr) (expr.Expr, bool) {
		if value, ok := values[node]; ok {
			return value, true
		}
		zero := expr.Expr{}
		if node.Op() == expr.OpProduct && slices.Contains(args, zero) && !slices.Contains(node.Args(), zero) {
			r.dropped = append(r.dropped, args...)
			return zero, true
		}
		return zero, false
	})
}
