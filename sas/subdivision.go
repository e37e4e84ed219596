package sas

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/subdivision"
)

// Subdivision searches the box that the constraints bound, by branch and prune:
// see package [subdivision]. It takes any expressions and any number of
// equations, and its cost does not depend on the number of complex solutions.
// Multiple roots and curves of solutions generally stay unresolved.
type Subdivision struct {
	// MaxBoxes, if positive, ends the search with a [*MethodError] when it needs
	// to examine more boxes than that. Unlike a deadline it is repeatable.
	MaxBoxes int
}

// Find implements [Method].
func (m Subdivision) Find(ctx context.Context, p *Problem) (Findings, error) {
	result, err := subdivision.Solve(ctx, searchSystem(p), subdivision.Options{Workers: p.Workers(), MaxBoxes: m.MaxBoxes})
	found := Findings{Method: "subdivision", Proof: proofExhaustion, Unresolved: result.Unresolved, Boxes: result.Boxes}
	for _, root := range slices.Concat(result.Roots, result.Borderline) {
		found.Points = append(found.Points, root)
	}
	return found, searchError(found.Method, err)
}

// searchSystem sorts the constraints by their relation.
func searchSystem(p *Problem) subdivision.System {
	s := subdivision.System{Vars: p.Vars()}
	for _, c := range p.Constraints() {
		switch e := c.Expr(); c.Relation() {
		case Equal:
			s.Equations = append(s.Equations, e)
		case NotEqual:
			s.NonZero = append(s.NonZero, e)
		case Greater:
			s.Positive = append(s.Positive, e)
		case GreaterEqual:
			s.NonNegative = append(s.NonNegative, e)
		}
	}
	// Expanded, the equations lose their multiples and identities. If that leaves
	// a square system it serves instead, within the domain of the given one.
	if len(s.Equations) > len(s.Vars) && len(p.equations) == len(s.Vars) {
		for _, e := range s.Equations {
			s.NonNegative = append(s.NonNegative, expr.Int(0).Mul(e))
		}
		s.Equations = nil
		for _, f := range p.equations {
			s.Equations = append(s.Equations, p.exprOf(f))
		}
	}
	return s
}

// confirmed returns coords if they are proved to be the root, whose box holds
// them, and otherwise nil. That they solve the piece's equations is not enough.
// A search isolates its roots among the zeros of what is left without the
// denominators, f for f/(1/g), while the piece has f*g, with more zeros.
func confirmed(ctx context.Context, root closedForm, box interval.BigBox, coords []*big.Rat) []*big.Rat {
	if coords == nil || !slices.ContainsFunc(box, func(x interval.Big) bool { return !x.IsPoint() }) {
		return coords
	}
	exact, _ := root.Exact(ctx)
	if !slices.EqualFunc(exact, coords, func(e expr.Expr, r *big.Rat) bool { return e.Op() == expr.OpConst && e.Value().Cmp(r) == 0 }) {
		return nil
	}
	return coords
}

// searchError turns the ways in which a search falls short into a *MethodError.
func searchError(method string, err error) error {
	var unbounded *subdivision.UnboundedError
	switch {
	case errors.As(err, &unbounded):
		return &MethodError{Method: method, Reason: "needs bounds on " + unbounded.Name + ", such as " + unbounded.Name + " in [-10, 10]"}
	case errors.Is(err, subdivision.ErrBoxLimit):
		return &MethodError{Method: method, Reason: "reached its limit on boxes"}
	}
	return err
}
