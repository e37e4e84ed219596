package decide

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/decide/cases"
	"github.com/rootbox/rootbox/sas/internal/decide/descent"
	"github.com/rootbox/rootbox/sas/internal/decide/normal"
	"github.com/rootbox/rootbox/sas/internal/decide/numeric"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// A System is a formula over constraints as they were written, which may divide and
// call functions. A leaf holds where its constraint is defined and true.
type System struct {
	opt    Options
	table  *pieces.Symbols
	leaves normal.Form[*pieces.Piece]
	// lowered is a polynomial formula in the unknowns and the symbols. Each solution
	// of the system extends to one of it. If exact is set, it does so in one way
	// only, and there are no others.
	lowered formula.Formula
	exact   bool
}

// NewSystem prepares a formula in the given unknowns.
func NewSystem(ctx context.Context, vars []string, form normal.Form[pieces.Constraint], opt Options) (*System, error) {
	conjunctions := slices.Collect(slices.Chunk(form.Leaves, 1))
	table, all, err := expandEach(ctx, vars, conjunctions)
	if err != nil {
		return nil, err
	}
	symbols := symbolsOf(table, all...)
	impossible, err := impossibilities(ctx, symbols)
	if err != nil {
		return nil, err
	}
	if len(impossible) > 0 {
		table, all, err = expandEach(ctx, vars, append(conjunctions, impossible...))
		if err != nil {
			return nil, err
		}
	}
	leaves := normal.Form[*pieces.Piece]{Leaves: all[:len(form.Leaves)], Nodes: form.Nodes}
	s := &System{opt: opt, table: table, leaves: leaves, exact: pieces.AllAlgebraic(symbols)}
	s.lowered, err = s.lower(ctx, all[len(form.Leaves):])
	return s, err
}

// expandEach returns a piece for each conjunction, and the symbols that they share.
func expandEach(ctx context.Context, vars []string, conjunctions [][]pieces.Constraint) (*pieces.Symbols, []*pieces.Piece, error) {
	cells := []pieces.Cell{{}} // so that there is a table even without a conjunction
	for i, constraints := range conjunctions {
		cells = append(cells, pieces.Cell{Name: strconv.Itoa(i), Constraints: constraints})
	}
	all, err := pieces.Expand(ctx, vars, cells...)
	if err != nil {
		return nil, nil, err
	}
	return all[0].Symbols, all[1:], nil
}

// Required returns the piece of the constraints that stand under no "or".
func (s *System) Required() *pieces.Piece { return cases.Conjoin(s.table, s.leaves.Required()) }

// A Truth is the outcome of an exact test, which a transcendental function may leave open.
type Truth uint8

// The truths.
const (
	True Truth = iota
	Open
	False
)

// Truths evaluates the formula at a point. It returns a truth for each node.
func (s *System) Truths(ctx context.Context, point signs.Point) ([]Truth, error) {
	costs := make([]float64, len(s.leaves.Leaves))
	for i, leaf := range s.leaves.Leaves {
		switch holds, err := point.Satisfies(ctx, leaf); {
		case errors.Is(err, signs.ErrUndecided):
			costs[i] = 1
		case err != nil:
			return nil, err
		case !holds:
			costs[i] = math.Inf(1)
		}
	}
	truths := make([]Truth, len(s.leaves.Nodes))
	for i, cost := range s.leaves.Costs(costs, nil) {
		switch {
		case math.IsInf(cost, 1):
			truths[i] = False
		case cost > 0:
			truths[i] = Open
		}
	}
	return truths, nil
}

// Holds reports whether a point is a solution. The error may be signs.ErrUndecided.
func (s *System) Holds(ctx context.Context, point signs.Point) (bool, error) {
	truths, err := s.Truths(ctx, point)
	switch {
	case err != nil:
		return false, err
	case truths[len(truths)-1] == Open:
		return false, signs.ErrUndecided
	}
	return truths[len(truths)-1] == True, nil
}

func (s *System) accepts(ctx context.Context, w *witness.Witness) (bool, error) {
	return s.Holds(ctx, witness.In(s.table, w.Point))
}

// Decide returns a solution, or nil if it proves that there is none, and the name
// of the route that did so.
func (s *System) Decide(ctx context.Context) (*signs.Point, string, error) {
	routes, err := s.routes(ctx)
	if err != nil {
		return nil, "", err
	}
	verdict, err := race(ctx, routes)
	if verdict.Witness == nil || err != nil {
		return nil, verdict.Method, err
	}
	point := witness.In(s.table, verdict.Witness.Point)
	return &point, verdict.Method, nil
}

// routes returns those for the lowered formula, and those for the constraints as
// written, which intervals like better and which have the true functions.
func (s *System) routes(ctx context.Context) ([]route, error) {
	routes, err := s.opt.polynomialRoutes(ctx, s.lowered)
	if err != nil {
		return nil, err
	}
	if s.exact && len(routes) == 1 {
		return []route{routes[0].checked(s.accepts, true)}, nil
	}
	needless := []string{bySubdivision}
	if !s.exact {
		needless = append(needless, byDescent, byMagnitudes, byPinning, byFiniteSolver, byCriticalPoint)
	}
	routes = slices.DeleteFunc(routes, func(r route) bool { return slices.Contains(needless, r.name) })
	if !s.exact {
		routes = slices.Insert(routes, 0, route{byDescent, 4, func(ctx context.Context) (*witness.Witness, error) {
			finder, err := s.newFinder(ctx, false)
			if err != nil {
				return nil, err
			}
			return finder.Find(ctx)
		}})
	}
	routes = append(routes, s.caseRoutes()...)
	for i := range routes {
		routes[i] = routes[i].checked(s.accepts, s.exact)
	}
	return routes, nil
}

// caseRoutes returns the routes that take one written conjunction at a time.
func (s *System) caseRoutes() []route {
	if s.exact && s.leaves.CountCases() > maxCases {
		return nil
	}
	all := func(yield func(cases.Case, error) bool) {
		for leaves := range s.leaves.Cases() {
			if !yield(cases.Case{Piece: cases.Conjoin(s.table, leaves)}, nil) {
				return
			}
		}
	}
	subdivide := func(ctx context.Context) (*witness.Witness, error) {
		finder, err := s.newFinder(ctx, false)
		if err != nil {
			return nil, err
		}
		return cases.Any(ctx, all, cases.Subdivide(finder.From, s.opt.Workers))
	}
	if s.exact {
		return []route{{bySubdivision, 2, subdivide}}
	}
	routes := []route{{bySubdivision, 16, subdivide}}
	if s.opt.Finite != nil {
		routes = append(routes, route{byFiniteSolver, 8, func(ctx context.Context) (*witness.Witness, error) {
			return cases.Any(ctx, all, cases.Finite(s.opt.Finite, s.opt.Workers))
		}})
	}
	return routes
}

// newFinder returns the numerical search for a solution, or for one that is proved
// to have infinitely many others near it.
func (s *System) newFinder(ctx context.Context, interior bool) (*numeric.Finder, error) {
	p := numeric.Problem{Table: s.table, Accepts: s.accepts, Generic: interior}
	if interior {
		p.Accepts = s.isInterior
	}
	var failed error
	add := func(goals *normal.Form[descent.Goal], e expr.Expr, relation pieces.Relation, zeros poly.Poly) int {
		function, err := descent.Expression(ctx, e, s.table.Unknowns)
		failed = cmp.Or(failed, err)
		p.Polys = append(p.Polys, zeros)
		return goals.AddLeaf(descent.Goal{Function: function, Relation: witness.RelationOf(relation)})
	}
	// The guards show the way to where a constraint is defined.
	p.Goals = normal.Replace(s.leaves, func(goals *normal.Form[descent.Goal], leaf *pieces.Piece) int {
		if failed = cmp.Or(failed, ctx.Err()); failed != nil || leaf.Empty {
			return goals.Join(normal.Or)
		}
		var parts []int
		for _, guard := range leaf.Conditions[:leaf.Guards] {
			if failed == nil {
				parts = append(parts, add(goals, s.table.ExprOf(guard.Poly), guard.Relation, guard.Poly))
			}
		}
		if len(leaf.Conditions) > leaf.Guards {
			parts = append(parts, add(goals, leaf.Constraints[0].Expression(), leaf.Constraints[0].Relation, poly.Poly{}))
		}
		for _, f := range leaf.Equations {
			parts = append(parts, add(goals, leaf.Constraints[0].Expression(), pieces.Equal, f))
		}
		return goals.Join(normal.And, parts...)
	})
	if failed != nil {
		return nil, failed
	}
	return numeric.New(p), nil
}

// Failures returns conjunctions of constraints, of which one holds just where c is
// undefined or false. Where c is undefined, the first of its guards to fail is
// itself defined.
func Failures(ctx context.Context, vars []string, c pieces.Constraint) ([][]pieces.Constraint, error) {
	expanded, err := pieces.Expand(ctx, vars, pieces.Cell{Constraints: []pieces.Constraint{c}})
	if err != nil {
		return nil, err
	}
	p := expanded[0]
	if p.Empty {
		return [][]pieces.Constraint{nil}, nil
	}
	failures := [][]pieces.Constraint{{c.Not()}}
	for _, guard := range p.Conditions[:p.Guards] {
		e := p.Symbols.ExprOf(guard.Poly)
		failures = append(failures, []pieces.Constraint{pieces.Constraint{Relation: guard.Relation, Expr: e}.Not()})
		if guard.IfZero != nil {
			positive := pieces.Constraint{Relation: pieces.Greater, Expr: p.Symbols.ExprOf(*guard.IfZero)}
			failures = append(failures, []pieces.Constraint{{Relation: pieces.Equal, Expr: e}, positive.Not()})
		}
	}
	return failures, nil
}
