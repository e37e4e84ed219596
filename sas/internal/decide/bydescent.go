package decide

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/decide/descent"
	"github.com/rootbox/rootbox/sas/internal/decide/linear"
	"github.com/rootbox/rootbox/sas/internal/decide/normal"
	"github.com/rootbox/rootbox/sas/internal/decide/numeric"
	"github.com/rootbox/rootbox/sas/internal/decide/simplify"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// withFinder returns a route that makes the numerical search for f, and uses it.
func withFinder(f formula.Formula, use func(*numeric.Finder, context.Context) (*witness.Witness, error)) func(context.Context) (*witness.Witness, error) {
	return func(ctx context.Context) (*witness.Witness, error) {
		if err := work.Spend(ctx, 2*f.PassCost()); err != nil {
			return nil, err
		}
		return use(newFinder(f), ctx)
	}
}

// newFinder returns the numerical search for a solution of f.
func newFinder(f formula.Formula) *numeric.Finder {
	g := f.Graph
	ring, _ := poly.NewRing(g.Unknowns()...) // a graph's unknowns are distinct
	p := numeric.Problem{
		Table: pieces.NewSymbols(ring), Bools: g.Bools(),
		Accepts: func(ctx context.Context, w *witness.Witness) (bool, error) { return w.Satisfies(ctx, f) },
		Complete: func(ctx context.Context, values []*big.Rat) (*witness.Witness, error) {
			return complete(ctx, f, values)
		},
	}
	p.Nonlinear, _ = linear.Cover(f)
	p.Goals = normal.Map(normal.Of(f), func(r formula.Ref) descent.Goal {
		if g.Kind(r) == formula.KindAtom {
			atom := g.Atom(r)
			p.Polys = append(p.Polys, atom.Poly)
			return descent.Goal{Function: descent.Polynomial(atom.Poly, atom.Unknowns), Relation: g.Relation(r)}
		}
		p.Polys = append(p.Polys, poly.Poly{})
		goal := descent.Goal{Function: descent.Coordinate(ring.Len() + g.BoolIndex(r)), Relation: formula.Greater}
		if r.Negated() {
			goal.Relation = formula.Less
		}
		return goal
	})
	return numeric.New(p)
}

// complete returns a solution of f that has the values which are not nil, or nil.
func complete(ctx context.Context, f formula.Formula, values []*big.Rat) (*witness.Witness, error) {
	names, constants := f.Graph.Unknowns(), map[string]*big.Rat{}
	for j, value := range values {
		constants[names[j]] = value
	}
	rest, err := simplify.Substitute(ctx, f, constants)
	if err != nil {
		return nil, err
	}
	solve := linear.Refine
	if nonlinear, _ := linear.Cover(rest); slices.Contains(nonlinear, true) {
		solve = reduceAndConstruct
	}
	w, err := solve(ctx, rest)
	if w == nil || err != nil {
		return nil, err
	}
	point, err := w.Algebraic(ctx)
	if err != nil {
		return nil, err
	}
	for j, value := range values {
		if value != nil {
			point = point.With(names[j], value)
		}
	}
	return &witness.Witness{Point: point.Select(names), Bools: w.Bools}, nil
}
