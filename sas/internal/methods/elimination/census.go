package elimination

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/ideal"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// A census is the real zeros of a piece's equations, as the Gröbner route has listed them.
// It finds those at which a polynomial g vanishes by solving again, with g = 0 added. That
// costs what those few points are worth, where a gcd with the univariate form, or the gap
// bound, works on the long numbers of them all.
//
// Each zero z of the new system is a zero of the old one. So if it is known to be listed,
// and its box meets that of just one listed point, it is that point. At a point that is no z,
// g only seems not to vanish, and it is left to refinement to prove a sign.
type census struct {
	problem methods.Problem
	symbols []*pieces.Symbol // those that the points were found with
	points  []isolate.Root
	// avoided has polynomials that vanish at no point. The zeros at which one does are left out.
	avoided []poly.Poly
	answers work.Memo[string, []signs.Answer]
}

// A listed point is one of a census.
type listed struct {
	projection
	census *census
	index  int
}

// enlist returns the points, which must be projections, as members of a census.
func enlist(p methods.Problem, a pieces.Algebraic, points []isolate.Root, avoided []poly.Poly) []isolate.Root {
	c, members := &census{problem: p, symbols: a.Symbols, points: points, avoided: avoided}, slices.Clone(points)
	for i, root := range points {
		if pt, ok := root.(projection); ok {
			members[i] = listed{pt, c, i}
		}
	}
	return members
}

// Vanishes asks the census.
func (pt listed) Vanishes(ctx context.Context, g poly.Poly, gap float64) (signs.Answer, error) {
	if gap <= signs.QuickGap {
		return signs.Unknown, nil
	}
	answers, err := pt.census.answers.Get(ctx, g.String(), func() ([]signs.Answer, error) {
		limited, stop := pt.withRefinementBudget(ctx, g, gap)
		defer stop()
		answers, err := pt.census.whereZero(limited, g)
		if failure.IsFatal(err) {
			return nil, err
		}
		return answers, ctx.Err()
	})
	if answers == nil || err != nil {
		return signs.Unknown, err
	}
	return answers[pt.index], nil
}

// whereZero says for each point whether g vanishes there. It returns nil if it cannot solve.
func (c *census) whereZero(ctx context.Context, g poly.Poly) ([]signs.Answer, error) {
	piece, involved := c.problem.Piece, []poly.Poly{g}
	for _, s := range c.symbols {
		involved = append(involved, piece.Symbols.Ring(c.symbols).Var(s.Name))
	}
	a, ok := piece.Algebraic(involved...)
	if !ok {
		return nil, nil
	}
	a.Equations = append(a.Equations, a.Ring.Import(g))
	zeros, _, err := Method{}.isolateForm(ctx, c.problem, a, a.Within(c.avoided), ideal.Options{Workers: c.problem.Workers, OnlyZeros: true})
	if err != nil {
		return nil, err
	}
	answers := slices.Repeat([]signs.Answer{signs.No}, len(c.points))
	for _, z := range zeros.Points {
		near, err := c.locate(ctx, z)
		if err != nil {
			return nil, err
		}
		for i, answer := range near {
			if answers[i] != signs.Yes {
				answers[i] = answer
			}
		}
	}
	return answers, nil
}

// locate answers, for each point whose boxes it cannot part from those of z, whether it is z.
func (c *census) locate(ctx context.Context, z isolate.Root) (map[int]signs.Answer, error) {
	const lastPrec = 1 << 12 // a point that is still open then goes on to the gap bound
	near := make(map[int]signs.Answer)
	for i := range c.points {
		near[i] = signs.Unknown
	}
	for prec := uint(pieces.FirstPrec); prec <= lastPrec && len(near) > 0; prec *= 2 {
		box, _, err := isolate.EncloseLoosely(ctx, z, prec)
		if err != nil {
			return nil, err
		}
		for i := range near {
			other, _, err := isolate.EncloseLoosely(ctx, c.points[i], prec)
			if err != nil {
				return nil, err
			}
			if box.Disjoint(other) {
				delete(near, i)
			}
		}
		if len(near) == 1 && c.lists(ctx, box, prec) {
			for i := range near {
				near[i] = signs.Yes
			}
			break
		}
	}
	return near, nil
}

// lists reports whether the census is known to have each zero of its equations in a box.
func (c *census) lists(ctx context.Context, box interval.BigBox, prec uint) bool {
	return !slices.ContainsFunc(c.avoided, func(h poly.Poly) bool {
		value, _, err := c.problem.Piece.Symbols.Eval(ctx, h, box, prec)
		return err != nil || !value.IsPositive() && !value.IsNegative()
	})
}
