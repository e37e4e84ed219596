package decide

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/decide/cases"
	"github.com/rootbox/rootbox/sas/internal/decide/linear"
	"github.com/rootbox/rootbox/sas/internal/decide/normal"
	"github.com/rootbox/rootbox/sas/internal/decide/numeric"
	"github.com/rootbox/rootbox/sas/internal/decide/simplify"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/nlsat"
)

// The names of the routes.
const (
	bySigns         = "signs and bounds"
	byEngine        = "model construction"
	byReduction     = "reduction and model construction"
	byLinearization = "linearization"
	byPinning       = "simple values"
	byDescent       = "descent"
	byMagnitudes    = "orders of magnitude"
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
	scaling := 1
	if hasLongAtom(f) {
		scaling = 12
	}
	routes := []route{
		{byEngine, 12, procedure(construct).on(f)},
		{byDescent, descending, withFinder(f, (*numeric.Finder).Find)},
		{byReduction, 8, procedure(constructIfReduced).on(f)},
		{byLinearization, linearizing, procedure(normalizeAndRefine).on(f)},
		{byPinning, linearizing, procedure(linear.Pin).on(f)},
		{byMagnitudes, scaling, withFinder(f, (*numeric.Finder).FindByMagnitudes)},
	}
	return append(routes, opt.caseRoutes(f)...)
}

// hasLongAtom reports whether f has a polynomial with so many terms and unknowns that
// its projections are out of reach, as in the Sturm-MBO files of SMT-LIB.
func hasLongAtom(f formula.Formula) bool {
	const manyTerms, manyUnknowns = 64, 6
	return slices.ContainsFunc(f.Nodes(), func(r formula.Ref) bool {
		if f.Graph.Kind(r) != formula.KindAtom {
			return false
		}
		atom := f.Graph.Atom(r)
		return atom.Poly.Len() >= manyTerms && len(atom.Unknowns) >= manyUnknowns && atom.Poly.TotalDegree() > 2
	})
}

func normalize(ctx context.Context, f formula.Formula) (formula.Formula, error) {
	if err := work.Spend(ctx, f.PassCost()); err != nil {
		return f, err
	}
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
