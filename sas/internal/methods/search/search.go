// Package search is the method sas.Subdivision: branch and prune on the
// constraints as they were given.
package search

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/subdivision"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// Find is the method. It has the problem's workers, whatever the options say.
func Find(ctx context.Context, p methods.Problem, opt subdivision.Options) (methods.Findings, error) {
	return FindBy(ctx, p, opt, subdivision.Solve)
}

// FindBy is Find with a function in the place of subdivision.Solve.
func FindBy(ctx context.Context, p methods.Problem, opt subdivision.Options, solve func(context.Context, subdivision.System, subdivision.Options) (subdivision.Result, error)) (methods.Findings, error) {
	opt.Workers = p.Workers
	result, err := solve(p.Listening(ctx), System(p), opt)
	found := methods.Findings{Method: "subdivision", Proof: methods.ProofExhaustion, Unresolved: result.Unresolved, Boxes: result.Boxes}
	found.Points = methods.AsRoots(slices.Concat(result.Roots, result.Borderline))
	found.Exhausted = errors.Is(err, subdivision.ErrBoxLimit)
	var open []interval.Box
	for _, box := range result.Unresolved {
		open = append(open, box.Interval())
	}
	return found, Refusal(found.Method, err, p.Piece.Unknowns.Vars(), open)
}

// System sorts the constraints by their relation.
func System(p methods.Problem) subdivision.System {
	s := subdivision.System{Vars: p.Piece.Unknowns.Vars()}
	for _, c := range p.Piece.Constraints {
		switch e := c.Expression(); c.Relation {
		case pieces.Equal:
			s.Equations = append(s.Equations, e)
		case pieces.NotEqual:
			s.NonZero = append(s.NonZero, e)
		case pieces.Greater:
			s.Positive = append(s.Positive, e)
		case pieces.GreaterEqual:
			s.NonNegative = append(s.NonNegative, e)
		}
	}
	// Expanded, the equations lose their multiples and identities. If that leaves
	// a square system it serves instead, within the domain of the given one.
	if len(s.Equations) > len(s.Vars) && len(p.Piece.Equations) == len(s.Vars) {
		for _, e := range s.Equations {
			s.NonNegative = append(s.NonNegative, expr.Int(0).Mul(e))
		}
		s.Equations = nil
		for _, f := range p.Piece.Equations {
			s.Equations = append(s.Equations, p.Piece.Symbols.ExprOf(f))
		}
	}
	return s
}
