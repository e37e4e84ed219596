package interval

import (
	"context"

	"github.com/rootbox/rootbox/internal/gauss"
	"github.com/rootbox/rootbox/interval/internal/dyadic"
)

// ApproxInverse returns a point matrix near the inverse of the center of m: a
// preconditioner, about which nothing is proved. It reports false if m is not
// square and bounded, or if its center seems singular.
func (m Matrix[T]) ApproxInverse() (Matrix[T], bool) {
	return m.ApproxInverseContext(context.Background())
}

// ApproxInverseContext is ApproxInverse, but gives up and reports false once ctx
// has ended.
func (m Matrix[T]) ApproxInverseContext(ctx context.Context) (Matrix[T], bool) {
	if m.Cols != m.Rows || ctx.Err() != nil || !Vector[T](m.Data).IsBounded() {
		return Matrix[T]{}, false
	}
	n := m.Rows
	z, ok := Matrix[T]{n, n, make([]T, len(m.Data))}, false
	if points, small := any(z.Data).([]Interval); small {
		var inverse []float64
		inverse, ok = invert(ctx, gauss.Float64{}, n, mapped(m.Data, func(x T) float64 { return x.Interval().Mid() }), 1)
		for i, v := range inverse {
			points[i] = Point(v)
		}
	} else {
		var prec uint
		for _, x := range m.Data {
			prec = max(prec, x.Prec())
		}
		if ctx.Err() != nil {
			return Matrix[T]{}, false
		}
		like := Big{}.WithPrec(prec)
		var inverse []dyadic.Float
		inverse, ok = invert(ctx, bigRows(like.prec), n, mapped(m.Data, func(x T) dyadic.Float { return x.Big(prec).mid() }), dyadic.FromInt64(1))
		for i, v := range inverse {
			z.Data[i] = any(like.with(v, v)).(T)
		}
	}
	if !ok || !Vector[T](z.Data).IsBounded() {
		return Matrix[T]{}, false
	}
	return z, true
}

// invert returns the inverse of a matrix of order n.
func invert[E any](ctx context.Context, arith gauss.Arithmetic[E], n int, a []E, one E) ([]E, bool) {
	if ctx.Err() != nil {
		return nil, false
	}
	inverse := make([]E, n*n)
	for i := range n {
		inverse[i*n+i] = one
	}
	if !gauss.Solve(ctx, arith, n, a, inverse) {
		return nil, false
	}
	return inverse, true
}

// bigRows is the gauss.Arithmetic of a precision. It rounds towards zero, so that
// nothing overflows.
type bigRows uint

func (p bigRows) Price() int64 { return 150 + int64(p/64)*int64(p/64) }

func (bigRows) Larger(a, b dyadic.Float) bool { return a.Abs().Cmp(b.Abs()) > 0 }

func (p bigRows) mul(a, b dyadic.Float) dyadic.Float {
	return dyadic.Mul(a, b, uint(p), dyadic.Mode(-a.Sign()*b.Sign()))
}

func (p bigRows) Divide(row []dyadic.Float, divisor dyadic.Float) {
	inverse := dyadic.Quo(dyadic.FromInt64(1), divisor, uint(p), dyadic.Mode(-divisor.Sign()))
	for j := range row {
		row[j] = p.mul(row[j], inverse)
	}
}

func (p bigRows) Subtract(target, row []dyadic.Float, factor dyadic.Float) {
	for j, v := range row {
		if v.Sign() != 0 {
			target[j] = dyadic.Sub(target[j], p.mul(factor, v), uint(p), dyadic.Mode(-target[j].Sign()))
		}
	}
}
