package signs

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// Satisfies reports whether the point solves a piece: its own or another. One
// constraint that fails outweighs any that cannot be decided.
func (pt Point) Satisfies(ctx context.Context, p *pieces.Piece) (bool, error) {
	if p.Empty || p == pt.Piece && pt.Solves {
		return !p.Empty, nil
	}
	conditions := p.Conditions
	if p != pt.Piece {
		conditions = p.AllConditions()
	}
	var box interval.BigBox
	if len(conditions) > 1 { // a plain failure spares the exact work on the others
		var err error
		if box, _, err = pt.Enclose(ctx, pieces.FirstPrec); err != nil {
			return false, err
		}
		box = pieces.AtLeast(box, pieces.FirstPrec+pieces.GuardBits) // once for all conditions
		if fails, err := pt.Piece.Symbols.Excludes(ctx, conditions, box, pieces.FirstPrec); fails || err != nil {
			return false, err
		}
	}
	var undecided error
	for i, c := range conditions {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		if box != nil && pt.plainlyHolds(ctx, c, box) {
			continue
		}
		holds, err := pt.holds(ctx, c)
		switch {
		case errors.Is(err, ErrUndecided) && p == pt.Piece && p.Symbols.HasIntervals() && pt.holdsAsGiven(ctx):
			return true, nil
		case errors.Is(err, errPostponed) && i >= p.Guards:
			undecided = err
		case errors.Is(err, ErrUndecided) && i >= p.Guards:
			undecided = cmp.Or(undecided, err)
		case err != nil || !holds:
			return false, err
		}
	}
	return undecided == nil, undecided
}

// PlainlyFails reports whether one interval evaluation shows that a condition fails.
func (pt Point) PlainlyFails(ctx context.Context, conditions []pieces.Condition) (bool, error) {
	box, _, err := pt.Enclose(ctx, pieces.FirstPrec)
	if err != nil {
		return false, err
	}
	return pt.Piece.Symbols.Excludes(ctx, conditions, box, pieces.FirstPrec)
}

// plainlyHolds reports whether a condition holds because its value is positive on a box
// around the point. Its symbols must be defined at the point.
func (pt Point) plainlyHolds(ctx context.Context, c pieces.Condition, box interval.BigBox) bool {
	if !c.Relation.Holds(1) {
		return false
	}
	value, _, err := pt.Piece.Symbols.Eval(ctx, c.Poly, box, pieces.FirstPrec)
	return err == nil && !value.IsEmpty() && value.IsPositive()
}

func (pt Point) holds(ctx context.Context, c pieces.Condition) (bool, error) {
	sign, err := pt.Sign(ctx, c.Poly)
	if err == nil && sign == 0 && c.IfZero != nil {
		sign, err = pt.Sign(ctx, *c.IfZero)
		return sign > 0, err
	}
	return c.Relation.Holds(sign), err
}

// holdsAsGiven reports whether the piece's constraints, as they were given, are defined on
// all of the point's box, and its inequalities hold there. With interval coefficients the
// box is wide: a condition that is multiplied out may then hide its sign, and one may be
// zero for some choices only.
func (pt Point) holdsAsGiven(ctx context.Context) bool {
	var exprs []expr.Expr
	for _, c := range pt.Piece.Constraints {
		exprs = append(exprs, c.Expression())
	}
	program, err := expr.Compile(ctx, pt.Piece.Unknowns.Vars(), exprs...)
	if err != nil || len(exprs) == 0 {
		return false
	}
	box, _, err := pt.Enclose(ctx, 2*pieces.FirstPrec)
	if err != nil {
		return false
	}
	evaluator := expr.NewEvaluator(program, interval.Big{}.WithPrec(4*pieces.FirstPrec))
	evaluator.Eval(box)
	for i, c := range pt.Piece.Constraints {
		value, domain := evaluator.Value(i)
		signs := value.Sign().Interval()
		fails := func(sign int) bool { return interval.Point(float64(sign)).Subset(signs) && !c.Relation.Holds(sign) }
		if domain < expr.Defined || c.Relation != pieces.Equal && slices.ContainsFunc([]int{-1, 0, 1}, fails) {
			return false
		}
	}
	return true
}

// Keep returns those zeros of own's equations that also solve another piece, and
// boxes around those where that is undecided.
func Keep(ctx context.Context, own *pieces.Piece, roots []isolate.Root, other *pieces.Piece, workers int) (kept []isolate.Root, doubtful []interval.BigBox, err error) {
	keep, boxes := make([]bool, len(roots)), make([]interval.BigBox, len(roots))
	points := make([]Point, len(roots))
	for i, root := range roots {
		points[i] = Point{Root: root, Piece: own}
	}
	err = decideAll(ctx, points, workers, func(i int, pt Point) (err error) {
		keep[i], err = pt.Satisfies(ctx, other)
		if errors.Is(err, ErrUndecided) {
			boxes[i], _, err = pt.Enclose(ctx, 2*pieces.FirstPrec)
		}
		return err
	})
	for i, root := range roots {
		switch {
		case keep[i]:
			kept = append(kept, root)
		case boxes[i] != nil:
			doubtful = append(doubtful, boxes[i])
		}
	}
	return kept, doubtful, err
}
