package presolve

import (
	"context"
	"errors"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// A zeroTest asks whether an expression vanishes, at any point of one piece where it is
// defined. Its zero value answers Unknown.
type zeroTest struct {
	own, equation *pieces.Piece // as Beside returns them
}

// newZeroTest returns the test of e, with values in place of some unknowns.
func newZeroTest(ctx context.Context, p *pieces.Piece, e expr.Expr, values map[string]expr.Expr) (zeroTest, error) {
	restated, err := substitute(ctx, []pieces.Constraint{{Relation: pieces.Equal, Expr: e}}, values)
	if err != nil {
		return zeroTest{}, err
	}
	own, equation, err := p.Beside(ctx, restated...)
	if err != nil {
		return zeroTest{}, ctx.Err()
	}
	equation.Conditions, equation.Guards = nil, 0
	return zeroTest{own, equation}, nil
}

func (t zeroTest) at(ctx context.Context, root isolate.Root) (signs.Answer, error) {
	if t.own == nil {
		return signs.Unknown, nil
	}
	holds, err := signs.Point{Root: root, Piece: t.own}.Satisfies(ctx, t.equation)
	switch {
	case errors.Is(err, signs.ErrUndecided):
		return signs.Unknown, nil
	case holds:
		return signs.Yes, err
	}
	return signs.No, err
}

// vanishesAt makes a zeroTest for one point.
func vanishesAt(ctx context.Context, pt signs.Point, e expr.Expr, values map[string]expr.Expr) (signs.Answer, error) {
	t, err := newZeroTest(ctx, pt.Piece, e, values)
	if err != nil {
		return signs.Unknown, err
	}
	return t.at(ctx, pt.Root)
}
