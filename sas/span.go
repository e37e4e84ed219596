package sas

import (
	"context"
	"math"
	"math/big"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// A Span is a connected set of real numbers: an interval, or a single point.
type Span struct {
	// Lo and Hi are its ends, or nil where it has no bound. They are the same
	// pointer if it is a single point.
	Lo, Hi *End
}

// An End is one end of a [Span]. It is an exact point, which can be refined and asked
// for signs, though it is a solution only if Closed is set.
type End struct {
	Solution
	Closed bool
	// ZeroOf vanishes at the end and nowhere else in its box. Where the system has
	// only polynomials, quotients and roots it is the end's minimal polynomial.
	ZeroOf expr.Expr
}

// spans returns the solutions of a system in one unknown, from left to right, and a
// member of each span.
func (s Solver) spans(ctx context.Context, q query) (spans []Span, samples []Solution, err error) {
	cuts, err := s.cuts(ctx, q)
	if err != nil {
		return nil, nil, err
	}
	var members []signs.Point
	for i := 0; i <= len(cuts); i++ {
		var before, after *End
		if i > 0 {
			before = cuts[i-1]
		}
		if i < len(cuts) {
			after = cuts[i]
		}
		x, err := between(ctx, before, after)
		if err != nil {
			return nil, nil, err
		}
		holds, err := q.Holds(ctx, q.At(x))
		switch {
		case err != nil:
			return nil, nil, err
		case holds && before != nil && before.Closed: // the last span goes on
			members[len(members)-1] = q.At(x)
		case holds:
			spans, members = append(spans, Span{Lo: before}), append(members, q.At(x))
		case after != nil && after.Closed:
			spans, members = append(spans, Span{Lo: after}), append(members, after.point.Point)
		default:
			continue
		}
		spans[len(spans)-1].Hi = after
	}
	samples, err = s.place(ctx, q, members)
	return spans, samples, err
}

// cuts returns, from left to right, points between which the system's truth does not change.
func (s Solver) cuts(ctx context.Context, q query) ([]*End, error) {
	boundary, err := q.Boundary(ctx)
	if err != nil {
		return nil, err
	}
	s.Guarantee = Proven
	var zeros Result
	r := run{Solver: s, request: request{boxes: true}, result: &zeros, pieces: boundary, cells: boundary}
	if err := r.solve(ctx); err != nil {
		return nil, err
	}
	cuts := make([]*End, len(zeros.Solutions))
	for i, zero := range zeros.Solutions {
		zero.Cells = nil
		cuts[i] = &End{Solution: zero}
		if cuts[i].Closed, err = q.Holds(ctx, zero.point.Point); err != nil {
			return nil, err
		}
		if cuts[i].ZeroOf, err = vanishingFactor(ctx, zero.point.Point); err != nil {
			return nil, err
		}
	}
	return cuts, nil
}

// vanishingFactor returns the simplest part of a point's equation that vanishes there.
func vanishingFactor(ctx context.Context, point signs.Point) (expr.Expr, error) {
	table, equation := point.Piece.Symbols, point.Piece.Equations[0]
	_, factors, err := poly.IrreducibleFactors(ctx, equation)
	if err != nil {
		return expr.Expr{}, err
	}
	for _, factor := range factors {
		if sign, err := point.Sign(ctx, factor.Poly); sign == 0 && err == nil {
			return table.ExprOf(factor.Poly), nil
		}
	}
	return table.ExprOf(equation), ctx.Err()
}

// between returns a simple fraction between two ends, of which either may be nil.
func between(ctx context.Context, before, after *End) (*big.Rat, error) {
	var lo, hi *big.Rat
	reach := func(x *big.Rat) *big.Rat { return new(big.Rat).Add(new(big.Rat).Abs(x), big.NewRat(4, 1)) }
	switch {
	case before == nil && after == nil:
		return new(big.Rat), nil
	case before == nil:
		hi = after.Box[0].Lo
		lo = new(big.Rat).Sub(hi, reach(hi))
	case after == nil:
		lo = before.Box[0].Hi
		hi = new(big.Rat).Add(lo, reach(lo))
	default:
		lo, hi = before.Box[0].Hi, after.Box[0].Lo
	}
	margin := new(big.Rat).Sub(hi, lo)
	margin.Quo(margin, big.NewRat(8, 1))
	return enclosure.Simplest(ctx, new(big.Rat).Add(lo, margin), new(big.Rat).Sub(hi, margin), math.MaxInt32)
}
