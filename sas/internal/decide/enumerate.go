package decide

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/decide/cases"
	"github.com/rootbox/rootbox/sas/internal/decide/simplify"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/nlsat"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// Solutions are real solutions of a system: all of them, or some of infinitely many.
type Solutions struct {
	Points []signs.Point // distinct
	Finite bool
	Method string
}

// Enumerate tells whether the system has finitely many real solutions, and lists them if so.
func (s *System) Enumerate(ctx context.Context) (Solutions, error) {
	var (
		listed []*nlsat.Model
		finite bool
		routes []route
	)
	if s.exact {
		routes = append(routes, route{byEngine, 4, func(ctx context.Context) (*witness.Witness, error) {
			f, err := simplify.BySigns(ctx, s.lowered)
			if err == nil {
				listed, finite, err = nlsat.Enumerate(ctx, f)
			}
			return nil, err
		}})
	}
	if !s.opt.EngineOnly {
		routes = append(routes, route{byDescent, 1, s.findInterior}, route{byRefutation, 2, s.refute})
	}
	verdict, err := race(ctx, routes)
	if err != nil {
		return Solutions{}, err
	}
	switch verdict.Method {
	case byDescent:
		return Solutions{Points: []signs.Point{witness.In(s.table, verdict.Witness.Point)}, Method: byDescent}, nil
	case byRefutation:
		return Solutions{Finite: true, Method: byRefutation}, nil
	}
	found := Solutions{Finite: finite, Method: byEngine}
	for _, model := range listed {
		point := witness.In(s.table, model.Point)
		switch holds, err := s.Holds(ctx, point); {
		case err != nil:
			return Solutions{}, err
		case !holds:
			return Solutions{}, &work.FaultError{Message: "a listed point fails the formula"}
		}
		found.Points = append(found.Points, point)
	}
	return found, nil
}

const byRefutation = "refutation"

// refute is the route that only proves the system empty.
func (s *System) refute(ctx context.Context) (*witness.Witness, error) {
	point, _, err := s.Decide(ctx)
	if point != nil {
		return nil, errFiniteOrNot
	}
	return nil, err
}

var errFiniteOrNot = errors.New("there is a real solution, but no proof that they are finitely or infinitely many")

// findInterior is the route that only proves the solutions infinitely many.
func (s *System) findInterior(ctx context.Context) (*witness.Witness, error) {
	finder, err := s.newFinder(ctx, true)
	if err != nil {
		return nil, err
	}
	return finder.Find(ctx)
}

// isInterior reports whether it can prove that a slice's point is a solution, with
// infinitely many others near it.
//
// The slice has fewer of the system's equations than unknowns, and is regular. By the
// implicit function theorem those equations have infinitely many zeros in every box
// around the point. So it is enough that the formula follows from those equations and
// from conditions that hold throughout one such box.
func (s *System) isInterior(ctx context.Context, w *witness.Witness) (bool, error) {
	const prec, reach = 128, -80
	slice, _ := w.Point.(witness.Isolated) // a generic search makes only slices
	box, _, err := slice.Zero.Enclose(ctx, prec)
	if err != nil || slice.Chosen == 0 {
		return false, err
	}
	box = slices.Clone(box)
	for j, side := range box {
		box[j] = side.Add(interval.Between(-1, 1).Big(prec).Ldexp(reach))
	}
	solved := slice.Zero.Piece.Equations[slice.Chosen:]
	costs := make([]float64, len(s.leaves.Leaves))
	for i, leaf := range s.leaves.Leaves {
		holds := !leaf.Empty
		for _, f := range leaf.Equations {
			holds = holds && slices.ContainsFunc(solved, f.Equal)
		}
		for _, c := range leaf.Conditions {
			value, defined, err := s.table.Eval(ctx, c.Poly, box, prec)
			if err != nil {
				return false, err
			}
			holds = holds && defined && (value.IsPositive() && c.Relation.Holds(1) || value.IsNegative() && c.Relation.Holds(-1))
		}
		if !holds {
			costs[i] = 1
		}
	}
	costs = s.leaves.Costs(costs, nil)
	return costs[len(costs)-1] == 0, nil
}

// Boundary returns pieces, for a system in one unknown, whose solutions cut the line
// into intervals on each of which the system is true throughout or false throughout.
// It fails if a function may jump.
//
// They are the zeros of each polynomial of each leaf, where the guards before it
// hold. Between those, each guard in turn is continuous and keeps its sign. Only the
// zeros in the closure of the required polynomial inequalities matter.
func (s *System) Boundary(ctx context.Context) ([]*pieces.Piece, error) {
	for _, symbol := range s.table.All() {
		if mayJump(symbol.Expr.Op()) {
			return nil, cases.ErrOpen
		}
	}
	var region []pieces.Condition
	for _, c := range s.Required().Conditions {
		if c.Relation != pieces.NotEqual && len(s.table.Occurring(c.Poly)) == 0 {
			region = append(region, pieces.Condition{Poly: c.Poly, Relation: pieces.GreaterEqual})
		}
	}
	var boundary []*pieces.Piece
	for _, leaf := range s.leaves.Leaves {
		for i, c := range leaf.AllConditions() {
			polys := []poly.Poly{c.Poly}
			if c.IfZero != nil {
				polys = append(polys, *c.IfZero)
			}
			for _, f := range polys {
				if leaf.Empty || len(expr.Vars(s.table.ExprOf(f))) == 0 {
					continue
				}
				p, err := s.zerosOf(ctx, f, leaf.Conditions[:min(i, leaf.Guards)], region)
				if err != nil {
					return nil, err
				}
				boundary = append(boundary, p)
			}
		}
	}
	return boundary, nil
}

// mayJump reports whether a function is not continuous on its domain.
func mayJump(op expr.Op) bool { return op == expr.OpSign || op == expr.OpAtan2 }

// zerosOf returns the piece f = 0, within some guards and further conditions.
func (s *System) zerosOf(ctx context.Context, f poly.Poly, guards, further []pieces.Condition) (*pieces.Piece, error) {
	f, err := poly.SquareFree(ctx, f)
	if err != nil {
		return nil, err
	}
	p := pieces.OfEquations(s.table, []poly.Poly{f})
	p.Conditions, p.Guards = slices.Concat(guards, further), len(guards)
	p.Sources = []int{len(p.Conditions)}
	for _, c := range p.AllConditions() {
		p.Constraints = append(p.Constraints, pieces.Constraint{Relation: c.Relation, Expr: s.table.ExprOf(c.Poly)})
	}
	return p, nil
}

// At returns the point with the given coordinates.
func (s *System) At(values ...*big.Rat) signs.Point {
	return witness.In(s.table, algebraic.Rational(s.table.Unknowns.Vars(), values))
}
