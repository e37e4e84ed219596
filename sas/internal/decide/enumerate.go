package decide

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/sas/internal/decide/simplify"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/nlsat"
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
