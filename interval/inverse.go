package interval

import (
	"context"
	"math"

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
	if m.Cols != m.Rows || !Vector[T](m.Data).IsBounded() {
		return Matrix[T]{}, false
	}
	z, ok := Matrix[T]{m.Rows, m.Cols, make([]T, len(m.Data))}, false
	if points, small := any(z.Data).([]Interval); small {
		a := mapped(m.Data, func(x T) float64 { return x.Interval().Mid() })
		ok = invert(ctx, floatRows{}, a, m.Rows)
		for i, v := range a {
			points[i] = Point(v)
		}
	} else {
		var prec uint
		for _, x := range m.Data {
			prec = max(prec, x.Prec())
		}
		like := Big{}.WithPrec(prec)
		a := mapped(m.Data, func(x T) dyadic.Float { return x.Big(prec).mid() })
		ok = invert(ctx, bigRows(like.prec), a, m.Rows)
		for i, v := range a {
			z.Data[i] = any(like.with(v, v)).(T)
		}
	}
	if !ok || !Vector[T](z.Data).IsBounded() {
		return Matrix[T]{}, false
	}
	return z, true
}

// rowArithmetic is approximate arithmetic on rows of numbers of type E, whose
// zero value is 0.
type rowArithmetic[E any] interface {
	// larger reports whether |a| > |b|.
	larger(a, b E) bool
	// normalize replaces row[k] by 1, then divides the row by what it was. It
	// reports whether that was possible.
	normalize(row []E, k int) bool
	// subtract takes factor times row from target.
	subtract(target, row []E, factor E)
}

// invert inverts a matrix of order n in place, by Gauss-Jordan elimination with
// partial pivoting.
func invert[E any](ctx context.Context, arith rowArithmetic[E], a []E, n int) bool {
	var zero E
	pivots := make([]int, n)
	for k := range n {
		p := k
		for i := k + 1; i < n; i++ {
			if arith.larger(a[i*n+k], a[p*n+k]) {
				p = i
			}
		}
		pivots[k] = p
		row := a[k*n:][:n]
		for j := range row {
			row[j], a[p*n+j] = a[p*n+j], row[j]
		}
		if !arith.normalize(row, k) {
			return false
		}
		for i := range n {
			if factor := a[i*n+k]; i != k && arith.larger(factor, zero) {
				if ctx.Err() != nil {
					return false
				}
				a[i*n+k] = zero
				arith.subtract(a[i*n:][:n], row, factor)
			}
		}
	}
	for k := n - 1; k >= 0; k-- {
		for i := range n {
			a[i*n+k], a[i*n+pivots[k]] = a[i*n+pivots[k]], a[i*n+k]
		}
	}
	return true
}

// floatRows fuses nothing, so that every processor gives the same inverse.
type floatRows struct{}

func (floatRows) larger(a, b float64) bool { return math.Abs(a) > math.Abs(b) }

func (floatRows) normalize(row []float64, k int) bool {
	pivot := row[k]
	row[k] = 1
	for j := range row {
		row[j] /= pivot
	}
	return pivot != 0
}

func (floatRows) subtract(target, row []float64, factor float64) {
	for j, v := range row[:len(target)] {
		target[j] -= float64(factor * v)
	}
}

// bigRows is a precision. It rounds towards zero, so that nothing overflows.
type bigRows uint

func (bigRows) larger(a, b dyadic.Float) bool { return a.Abs().Cmp(b.Abs()) > 0 }

func (p bigRows) mul(a, b dyadic.Float) dyadic.Float {
	return dyadic.Mul(a, b, uint(p), dyadic.Mode(-a.Sign()*b.Sign()))
}

func (p bigRows) normalize(row []dyadic.Float, k int) bool {
	one := dyadic.FromInt64(1)
	inverse := dyadic.Quo(one, row[k], uint(p), dyadic.Nearest)
	row[k] = one
	for j := range row {
		row[j] = p.mul(row[j], inverse)
	}
	return !inverse.IsInf()
}

func (p bigRows) subtract(target, row []dyadic.Float, factor dyadic.Float) {
	for j, v := range row {
		target[j] = dyadic.Sub(target[j], p.mul(factor, v), uint(p), dyadic.Mode(-target[j].Sign()))
	}
}
