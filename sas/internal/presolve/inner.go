package presolve

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/subdivision"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// innerFunction splits a piece on an equation f(g) = 0, whose unknowns are all inside g.
// So sin(x + y) = 1, which touches zero, becomes x + y = pi/2, which crosses it.
//
// A search in one unknown finds all zeros of f over the range of g. The equation holds
// exactly where g is one of them. So each zero c that is known in closed form gives a
// piece with g = c. The other zeros share one more: the original, with g kept away from
// each c by less than its distance from them. These pieces exclude each other.
func (s *solver) innerFunction(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	const maxEquations = 32 // each may cost a search
	if !isTranscendental(p) || len(p.Equations) > maxEquations {
		return nil, ErrNoRule
	}
	var ranges map[string]interval.Interval
	for equation, source := range p.Sources {
		g := newGraph()
		whole := g.intern(p.Constraints[source].Expression())
		inner, ok := g.innerFunction(whole)
		if err := work.Spend(ctx, 2*g.work()); err != nil {
			return nil, err
		}
		if !ok || inner.Op() == expr.OpVar && p.Unknowns.Len() == 1 {
			continue
		}
		if ranges == nil {
			var err error
			if ranges, err = rangesOf(ctx, p); ranges == nil {
				return nil, cmp.Or(err, ErrNoRule)
			}
		}
		zeros, ok, err := outerZeros(ctx, whole, inner, ranges)
		if err != nil {
			return nil, err
		}
		if ok {
			s.uses("inner functions")
			s.notes.Note(methods.Findings{Proof: methods.ProofExhaustion})
			return s.splitOnZeros(ctx, p, equation, inner, zeros)
		}
	}
	return nil, ErrNoRule
}

// innerFunction returns the largest part of e that holds all its unknowns, and of which
// e is no affine function.
func (g *graph) innerFunction(e expr.Expr) (expr.Expr, bool) {
	// Each node leads to its largest proper part that holds all its unknowns, and at
	// last to the zero Expr. That is the tree of dominators.
	next, depth := make(map[expr.Expr]expr.Expr), make(map[expr.Expr]int)
	for node := range expr.Nodes(e) {
		var common expr.Expr
		for i, a := range g.varying(node) {
			if i == 0 {
				common = a
			}
			for a != common {
				if depth[a] < depth[common] {
					a, common = common, a
				}
				a = next[a]
			}
		}
		if g.varies[node] {
			next[node], depth[node] = common, depth[common]+1
		}
	}
	for ; g.varies[next[e]]; e = next[e] {
		varying := g.varying(e)
		isAffine := e.Op() == expr.OpSum || e.Op() == expr.OpNeg || e.Op() == expr.OpProduct || e.Op() == expr.OpDiv && !g.varies[e.Args()[1]]
		if !isAffine || len(varying) > 1 {
			return next[e], true
		}
	}
	return e, false
}

// An outerZero is a zero of the outer function.
type outerZero struct {
	side  interval.Big
	exact []expr.Expr // its closed form, or nil
}

// outerZeros returns the zeros of whole as a function of inner, if a short search finds
// them all and they are of use: all have closed forms, or one that is singular has.
func outerZeros(ctx context.Context, whole, inner expr.Expr, ranges map[string]interval.Interval) (zeros []outerZero, ok bool, _ error) {
	const name, budget, maxZeros, precision = "inner", 1 << 24, 32, 128
	restated, err := replace(ctx, []pieces.Constraint{{Expr: whole}}, lookUp(map[expr.Expr]expr.Expr{inner: expr.Var(name)}))
	if err != nil {
		return nil, false, err
	}
	outer := restated[0].Expr
	values, _ := encloseOn(ranges, inner)
	values = values.Add(interval.Between(-slack, slack)) // so that no simple zero is on an end
	system := subdivision.System{Vars: []string{name}, Box: interval.Box{values}, Equations: []expr.Expr{outer}}
	short, stop := work.WithBudget(ctx, budget)
	defer stop()
	result, err := subdivision.Solve(short, system, subdivision.Options{Workers: 1, MaxBoxes: 8 * maxZeros, MaxPrecision: precision})
	if err != nil || len(result.Unresolved)+len(result.Borderline) > 0 || len(result.Roots) > maxZeros {
		return nil, false, ctx.Err()
	}
	all, singular := true, false
	for _, root := range result.Roots {
		exact, err := root.Exact(ctx)
		if err != nil {
			return nil, false, err
		}
		box, _, err := isolate.EncloseLoosely(ctx, root, precision)
		if err != nil {
			return nil, false, err
		}
		slope, domain := encloseOn(map[string]interval.Interval{name: box[0].Interval()}, outer.Derivative(name))
		zeros, all = append(zeros, outerZero{box[0], exact}), all && exact != nil
		singular = singular || exact != nil && (slope.ContainsZero() || domain < expr.Defined)
	}
	return zeros, all || singular, nil
}

// splitOnZeros solves a piece whose equation holds exactly where inner is one of the zeros.
func (s *solver) splitOnZeros(ctx context.Context, p *pieces.Piece, equation int, inner expr.Expr, zeros []outerZero) ([]isolate.Root, error) {
	var points []isolate.Root
	others := slices.DeleteFunc(slices.Clone(zeros), func(z outerZero) bool { return z.exact != nil })
	shared := slices.Delete(slices.Clone(p.Constraints), p.Sources[equation], p.Sources[equation]+1)
	rest := slices.Clone(p.Constraints)
	for _, z := range zeros {
		if z.exact == nil {
			continue
		}
		offset := inner.Sub(z.exact[0])
		more, err := s.solveAs(ctx, p, append(slices.Clip(shared), pieces.Constraint{Relation: pieces.Equal, Expr: offset}))
		if err != nil {
			return nil, err
		}
		points = append(points, more...)
		rest = append(rest, pieces.Constraint{Relation: pieces.Greater, Expr: offset.Pow(expr.Int(2)).Sub(expr.Const(clearance(z, others)))})
	}
	if len(others) == 0 {
		return points, nil
	}
	more, err := s.solveDirectly(ctx, p, rest)
	return append(points, more...), err
}

// clearance returns a number below the squares of the distances from z to the others,
// or 0 if their enclosures show none.
func clearance(z outerZero, others []outerZero) *big.Rat {
	least := interval.Point(1)
	for _, other := range others {
		least = least.Min(other.side.Sub(z.side).Sqr().Interval())
	}
	return new(big.Rat).SetFloat64(least.Ldexp(-2).Inf())
}
