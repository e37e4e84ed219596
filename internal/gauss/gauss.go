// Package gauss is approximate Gaussian elimination. It serves preconditioners,
// scalings and guesses: nothing about its results is proved.
package gauss

import (
	"context"
	"math"

	"github.com/rootbox/rootbox/internal/work"
)

// An Arithmetic works on rows of numbers of type E, whose zero value is 0.
type Arithmetic[E any] interface {
	// Price is the work, in the units of work.Spend, of subtracting one entry.
	Price() int64
	// Larger reports whether |a| > |b|.
	Larger(a, b E) bool
	// Divide divides each entry of row by a divisor that is not zero.
	Divide(row []E, divisor E)
	// Subtract takes factor times row from target, which is as long.
	Subtract(target, row []E, factor E)
}

// Reduce brings rows of equal length into reduced echelon form, in place and
// with partial pivoting. It seeks a pivot in each of the given columns in turn,
// and takes none that is as small as negligible. It returns the columns of the
// pivots, which are 1 and lie in the first rows. It skips zeros, so a banded
// matrix costs a quadratic number of steps. If ctx ends it stops short.
func Reduce[E any](ctx context.Context, arith Arithmetic[E], rows [][]E, columns []int, negligible E) (pivots []int) {
	meter := work.NewMeter(ctx)
	pivots = make([]int, 0, min(len(rows), len(columns)))
	for _, j := range columns {
		if ctx.Err() != nil {
			break
		}
		rank, best, largest := len(pivots), -1, negligible
		for i := rank; i < len(rows); i++ {
			if arith.Larger(rows[i][j], largest) {
				best, largest = i, rows[i][j]
			}
		}
		if best < 0 {
			continue
		}
		rows[rank], rows[best] = rows[best], rows[rank]
		arith.Divide(rows[rank], largest)
		clearColumn(meter, arith, rows[rank+1:], rows[rank], j)
		pivots = append(pivots, j)
	}
	for i := len(pivots) - 1; i > 0 && ctx.Err() == nil; i-- {
		clearColumn(meter, arith, rows[:i], rows[i], pivots[i])
	}
	_ = meter.Flush() // the caller asks ctx
	return pivots
}

// clearColumn subtracts multiples of source, which is 1 in column j, from rows.
func clearColumn[E any](meter *work.Meter, arith Arithmetic[E], rows [][]E, source []E, j int) {
	var zero E
	from, to := 0, len(source)
	for from < j && !arith.Larger(source[from], zero) {
		from++
	}
	for to > j+1 && !arith.Larger(source[to-1], zero) {
		to--
	}
	const comparison = 4 // the price of a look at an entry
	_ = meter.Spend(comparison * int64(2*len(rows)+len(source)))
	for _, row := range rows {
		if arith.Larger(row[j], zero) && meter.Spend(arith.Price()*int64(to-from+comparison)) == nil {
			arith.Subtract(row[from:to], source[from:to], row[j])
			row[j] = zero
		}
	}
}

// Solve replaces b by the solution of a·x = b. The matrix a has order n, and b
// has n rows; both are stored by rows. It reports false, and leaves b alone, if a
// seems singular or ctx ends.
func Solve[E any](ctx context.Context, arith Arithmetic[E], n int, a, b []E) bool {
	if n == 0 {
		return true
	}
	sides := len(b) / n
	rows, columns, data := make([][]E, n), make([]int, n), make([]E, 0, len(a)+len(b))
	for i := range rows {
		if i%16 == 15 && ctx.Err() != nil {
			return false
		}
		data = append(append(data, a[i*n:][:n]...), b[i*sides:][:sides]...)
		rows[i], columns[i] = data[i*(n+sides):], i
	}
	var zero E
	if len(Reduce(ctx, arith, rows, columns, zero)) < n || ctx.Err() != nil {
		return false
	}
	for i, row := range rows {
		copy(b[i*sides:], row[n:])
	}
	return true
}

// Float64 is the [Arithmetic] of float64. It fuses nothing, so that every
// processor gives the same results.
type Float64 struct{}

// Price implements [Arithmetic].
func (Float64) Price() int64 { return 1 }

// Larger implements [Arithmetic].
func (Float64) Larger(a, b float64) bool { return math.Abs(a) > math.Abs(b) }

// Divide implements [Arithmetic].
func (Float64) Divide(row []float64, divisor float64) {
	for j := range row {
		row[j] /= divisor
	}
}

// Subtract implements [Arithmetic].
func (Float64) Subtract(target, row []float64, factor float64) {
	for j, v := range row[:len(target)] {
		target[j] -= float64(factor * v)
	}
}
