package decide

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/decide/cases"
	"github.com/rootbox/rootbox/sas/internal/decide/descent"
	"github.com/rootbox/rootbox/sas/internal/decide/linear"
	"github.com/rootbox/rootbox/sas/internal/decide/normal"
	"github.com/rootbox/rootbox/sas/internal/decide/numeric"
	"github.com/rootbox/rootbox/sas/internal/decide/simplify"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/nlsat"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// The names of the routes.
const (
	bySigns         = "signs and bounds"
	byEngine        = "model construction"
	byReduction     = "reduction and model construction"
	byLinearization = "linearization"
	byPinning       = "simple values"
	byDescent       = "descent"
	bySubdivision   = "subdivision"
	byFiniteSolver  = "finite solver"
	byCriticalPoint = "critical points"
)

// A procedure is a route that takes any polynomial formula.
type procedure func(ctx context.Context, f formula.Formula) (*witness.Witness, error)

func (p procedure) on(f formula.Formula) func(context.Context) (*witness.Witness, error) {
	return func(ctx context.Context) (*witness.Witness, error) { return p(ctx, f) }
}

// polynomialRoutes returns the routes for a formula, each with the check of its witness.
func (opt Options) polynomialRoutes(ctx context.Context, given formula.Formula) ([]route, error) {
	accepts := func(ctx context.Context, w *witness.Witness) (bool, error) { return w.Satisfies(ctx, given) }
	if opt.EngineOnly {
		return []route{route{byEngine, 1, procedure(construct).on(given)}.checked(accepts, true)}, nil
	}
	f, err := simplify.BySigns(ctx, given)
	if err != nil {
		return nil, err
	}
	routes := opt.routesFor(f)
	for i := range routes {
		routes[i] = routes[i].checked(accepts, true)
	}
	return routes, nil
}

// routesFor returns the routes for a simplified formula, the likely winners first.
// The shares were measured on 171 files of the SMT-LIB library in 14 families.
func (opt Options) routesFor(f formula.Formula) []route {
	refine := procedure(linear.Refine)
	switch nonlinear, _ := linear.Cover(f); {
	case f.Root.Node() == formula.False:
		return []route{{bySigns, 1, refine.on(f)}}
	case !slices.Contains(nonlinear, true):
		return []route{{byLinearization, 1, refine.on(f)}}
	}
	// A descent is at its best with few alternatives, and linear arithmetic with many.
	descending, linearizing := 8, 1
	if normal.Of(f).CountCases() > maxCases {
		descending, linearizing = 1, 3
	}
	routes := []route{
		{byEngine, 12, procedure(construct).on(f)},
		{byDescent, descending, func(ctx context.Context) (*witness.Witness, error) { return newFinder(f).Find(ctx) }},
		{byReduction, 8, procedure(constructIfReduced).on(f)},
		{byLinearization, linearizing, procedure(normalizeAndRefine).on(f)},
		{byPinning, linearizing, procedure(linear.Pin).on(f)},
	}
	return append(routes, opt.caseRoutes(f)...)
}

func normalize(ctx context.Context, f formula.Formula) (formula.Formula, error) {
	_, order := linear.Cover(f)
	return simplify.Normalize(ctx, f, order)
}

func normalizeAndRefine(ctx context.Context, f formula.Formula) (*witness.Witness, error) {
	f, err := normalize(ctx, f)
	if err != nil {
		return nil, err
	}
	return linear.Refine(ctx, f)
}

// construct runs the complete engine.
func construct(ctx context.Context, f formula.Formula) (*witness.Witness, error) {
	model, err := nlsat.Solve(ctx, f)
	if model == nil || err != nil {
		return nil, err
	}
	return &witness.Witness{Point: model.Point, Bools: model.Bools}, nil
}

// constructIfReduced runs the complete engine on f with its scale fixed and without
// the unknowns that it defines. It gives up if that leaves f as it is.
func constructIfReduced(ctx context.Context, f formula.Formula) (*witness.Witness, error) {
	normalized, err := normalize(ctx, f)
	if err != nil {
		return nil, err
	}
	reduction, err := simplify.Reduce(ctx, normalized)
	switch {
	case err != nil:
		return nil, err
	case normalized == f && reduction.IsIdle():
		return nil, cases.ErrOpen
	}
	return constructAndRestore(ctx, reduction)
}

func reduceAndConstruct(ctx context.Context, f formula.Formula) (*witness.Witness, error) {
	reduction, err := simplify.Reduce(ctx, f)
	if err != nil {
		return nil, err
	}
	return constructAndRestore(ctx, reduction)
}

func constructAndRestore(ctx context.Context, reduction simplify.Reduction) (*witness.Witness, error) {
	model, err := nlsat.Solve(ctx, reduction.Formula)
	if model == nil || err != nil {
		return nil, err
	}
	point, err := reduction.Restore(ctx, model.Point)
	return &witness.Witness{Point: point, Bools: model.Bools}, err
}

// unknownsOf returns the ring of f's graph.
func unknownsOf(f formula.Formula) *poly.Ring {
	ring, _ := poly.NewRing(f.Graph.Unknowns()...) // a graph's unknowns are distinct
	return ring
}

// newFinder returns the numerical search for a solution of f.
func newFinder(f formula.Formula) *numeric.Finder {
	g, ring := f.Graph, unknownsOf(f)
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
	names, constants := f.Graph.Unknowns(), map[string]poly.Poly{}
	for j, value := range values {
		if value != nil {
			constants[names[j]] = (*poly.Ring)(nil).Const(value)
		}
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
