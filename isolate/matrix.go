package isolate

import (
	"context"
	"math"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/effort"
)

// defectOf encloses I - y*a. It skips the zeros of a, so that a sparse system
// costs n operations for each entry of its Jacobian matrix.
func defectOf[T interval.Number[T]](ctx context.Context, y, a interval.Matrix[T]) (interval.Matrix[T], bool) {
	if y, ok := any(y).(interval.Matrix[interval.Interval]); ok {
		defect, ok := floatDefect(ctx, y, any(a).(interval.Matrix[interval.Interval]))
		return any(defect).(interval.Matrix[T]), ok
	}
	n := a.Rows
	defect := interval.Identity(n, y.Data[0].ConstInt(1))
	for at, entry := range a.Data {
		if entry.IsZero() {
			continue
		}
		if work.Spend(ctx, 2*int64(n)*effort.Operation(entry.Prec())) != nil {
			return defect, false
		}
		k, j := at/n, at%n
		for i := range n {
			defect.Data[i*n+j] = defect.Data[i*n+j].Sub(y.Data[i*n+k].Mul(entry))
		}
	}
	return defect, true
}

// floatDefect is defectOf in midpoint-radius form, with y a point matrix.
//
// With u = 2^-53, a sum of k products in floating point, fused or not, is off
// by at most k*u/(1 - k*u) times the sum of their magnitudes, and by 2^-1075
// for each product that underflows. Each entry's radius is widened to cover the
// first, and the sum of the radii is corrected for both.
func floatDefect(ctx context.Context, y, a interval.Matrix[interval.Interval]) (interval.Matrix[interval.Interval], bool) {
	n := a.Rows
	buffer := make([]float64, n*n+2*n)
	columns, mid, rad := buffer[:n*n], buffer[n*n:n*n+n], buffer[n*n+n:]
	for i := range n {
		for k, entry := range y.Row(i) {
			columns[k*n+i] = entry.Inf()
		}
	}
	defect := interval.NewMatrix[interval.Interval](n, n)
	for j := range n {
		terms := 2
		for k := range n {
			if !a.Data[k*n+j].IsZero() {
				terms++
			}
		}
		if work.Spend(ctx, int64(n)*int64(terms+30)) != nil {
			return defect, false
		}
		slack := float64(terms) * 0x1p-53
		clear(buffer[n*n:])
		for k := range n {
			entry := a.Data[k*n+j]
			if entry.IsZero() {
				continue
			}
			m := entry.Inf()/2 + entry.Sup()/2
			r := max(entry.Sup()-m, m-entry.Inf()) + slack*math.Abs(m) + 0x1p-1070
			for i, v := range columns[k*n : (k+1)*n] {
				mid[i] -= v * m
				rad[i] += math.Abs(v) * r
			}
		}
		for i := range n {
			r := rad[i]*(1+0x1p-20) + 0x1p-1020
			defect.Data[i*n+j] = interval.Point(mid[i]).Add(interval.Between(-r, r))
		}
		defect.Data[j*n+j] = defect.Data[j*n+j].Add(interval.Point(1))
	}
	return defect, interval.Box(defect.Data).IsBounded()
}
