package decide

import (
	"context"
	"iter"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/decide/cases"
	"github.com/rootbox/rootbox/sas/internal/decide/normal"
	"github.com/rootbox/rootbox/sas/internal/decide/numeric"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// The routes that take one conjunction at a time are for formulas with no more than so
// many of them, and so many unknowns. A sparse fixed-point system in 300 unknowns is
// within reach of subdivision, but not of the finite solver.
const maxCases, maxSubdivided, maxSolved = 256, 400, 64

// caseRoutes returns those routes for a polynomial formula.
func (opt Options) caseRoutes(f formula.Formula) []route {
	if len(f.Graph.Unknowns()) > maxSubdivided || normal.Of(f).CountCases() > maxCases {
		return nil
	}
	byCases := func(decide cases.Decider) procedure {
		return func(ctx context.Context, f formula.Formula) (*witness.Witness, error) {
			return cases.Any(ctx, casesOf(ctx, f), decide)
		}
	}
	subdivide := func(finder *numeric.Finder, ctx context.Context) (*witness.Witness, error) {
		return byCases(cases.Subdivide(finder.From, opt.Workers))(ctx, f)
	}
	routes := []route{{bySubdivision, 2, withFinder(f, subdivide)}}
	if opt.Finite == nil || len(f.Graph.Unknowns()) > maxSolved {
		return routes
	}
	finite := cases.Finite(opt.Finite, opt.Workers)
	return append(routes,
		route{byFiniteSolver, 2, byCases(finite).on(f)},
		route{byCriticalPoint, 2, byCases(cases.Critical(finite)).on(f)})
}

// casesOf yields conjunctions whose disjunction is f.
func casesOf(ctx context.Context, f formula.Formula) iter.Seq2[cases.Case, error] {
	g := f.Graph
	return func(yield func(cases.Case, error) bool) {
		for literals := range normal.Of(f).Cases() {
			if contradict(literals) {
				continue
			}
			c, cell := cases.Case{Bools: make([]bool, g.Bools())}, pieces.Cell{}
			for _, r := range literals {
				if g.Kind(r) == formula.KindBool {
					c.Bools[g.BoolIndex(r)] = !r.Negated()
				} else {
					cell.Constraints = append(cell.Constraints, constraintOf(g.Atom(r).Poly, g.Relation(r)))
				}
			}
			expanded, err := pieces.Expand(ctx, g.Unknowns(), cell)
			if err == nil {
				c.Piece, err = expanded[0], work.Spend(ctx, 20_000*int64(len(literals)))
			}
			if !yield(c, err) {
				return
			}
		}
	}
}

func constraintOf(p poly.Poly, relation formula.Relation) pieces.Constraint {
	if relation == formula.Less || relation == formula.LessEqual {
		p, relation = p.Neg(), relation.Mirror()
	}
	c := pieces.Constraint{Poly: &p}
	for witness.RelationOf(c.Relation) != relation {
		c.Relation++
	}
	return c
}

// contradict reports whether a list has a literal and its negation.
func contradict(literals []formula.Ref) bool {
	sorted := slices.Sorted(slices.Values(literals))
	return slices.ContainsFunc(sorted, func(r formula.Ref) bool {
		_, found := slices.BinarySearch(sorted, r.Not())
		return found
	})
}
