// Package sparse preconditions large sparse interval matrices in float64.
//
// Interval Newton methods need some real matrix Y near the inverse, which is dense.
// Here Y is the exact inverse of L*U, for computed triangular factors L and U. It is
// never formed: substitution in interval arithmetic encloses Y*v, and I - Y*A is Y times
// the sparse matrix L*U - A. Nothing needs to be proved about the factors.
//
// Substitution overestimates where terms of opposite signs should cancel. It does not
// for an M-matrix, and little for chains, narrow bands and arrows. Where it does, a test
// fails that the dense inverse would pass.
package sparse

import (
	"context"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
)

// A Row holds the entries of a row that may not be zero, each column once.
type Row struct {
	Columns []int32
	Coefs   []interval.Interval
}

// A Matrix is a square interval matrix.
type Matrix []Row

// MinOrder is the order from which sparse factors cost less than a dense inverse.
// BenchmarkSolve in package subdivision has systems on both sides.
const MinOrder = 32

// entryPrice is the work of an interval product and a sum.
const entryPrice = 20

// FromDense returns the matrix of order n whose entries are given row after row.
func FromDense(n int, entries []interval.Interval) Matrix {
	m := make(Matrix, n)
	for at, x := range entries {
		if r := &m[at/n]; !x.IsZero() {
			r.Columns, r.Coefs = append(r.Columns, int32(at%n)), append(r.Coefs, x)
		}
	}
	return m
}

// Entries returns the number of entries that m holds.
func (m Matrix) Entries() (count int) {
	for _, r := range m {
		count += len(r.Columns)
	}
	return count
}

// MulVec encloses the products of members of m and x.
func (m Matrix) MulVec(x interval.Box) interval.Box {
	y := make(interval.Box, len(m))
	for i, r := range m {
		for k, j := range r.Columns {
			y[i] = y[i].Add(r.Coefs[k].Mul(x[j]))
		}
	}
	return y
}

// A Defect stands for I - Y*A, for every A in an interval matrix.
type Defect struct {
	inverse *Inverse
	gap     Matrix // L*U - A
}

// Defect returns I - y*a. It reports false if a is not bounded or ctx ends.
func (y *Inverse) Defect(ctx context.Context, a Matrix) (*Defect, bool) {
	d := &Defect{inverse: y, gap: make(Matrix, len(a))}
	sum, held := make(interval.Box, len(a)), make([]bool, len(a))
	columns := make([]int32, 0, len(y.entries)+len(a))
	coefs := make(interval.Box, 0, cap(columns))
	meter := work.NewMeter(ctx)
	add := func(j int32, x interval.Interval) {
		if !held[j] {
			held[j], columns = true, append(columns, j)
		}
		sum[j] = sum[j].Add(x)
	}
	addUpper := func(s *step, factor float64) {
		add(s.pivot.index, interval.Point(factor).Mul(interval.Point(s.pivot.value)))
		for _, e := range y.upper(s) {
			add(e.index, interval.Point(factor).Mul(interval.Point(e.value)))
		}
		_ = meter.Spend(entryPrice * int64(2+len(y.upper(s)))) // ctx is asked below
	}
	for k := range y.steps {
		s, from := &y.steps[k], len(columns)
		for _, e := range y.lower(s) {
			addUpper(&y.steps[e.index], e.value)
		}
		addUpper(s, 1)
		for i, j := range a[s.row].Columns {
			add(j, a[s.row].Coefs[i].Neg())
		}
		for _, j := range columns[from:] {
			coefs, sum[j], held[j] = append(coefs, sum[j]), interval.Interval{}, false
		}
		d.gap[s.row] = Row{columns[from:], coefs[from:]}
		if ctx.Err() != nil {
			return nil, false
		}
	}
	return d, meter.Flush() == nil && coefs.IsBounded()
}

// MulVec encloses the products of members of d and x.
func (d *Defect) MulVec(x interval.Box) interval.Box { return d.inverse.MulVec(d.gap.MulVec(x)) }

// Price returns the work of MulVec, in the units of work.Spend.
func (d *Defect) Price() int64 { return d.inverse.Price() + entryPrice*int64(d.gap.Entries()) }

// Estimate guesses the magnitudes that MulVec would give, without the overestimation
// of substitution, on the box with the given radii. Nothing about it is proved.
func (d *Defect) Estimate(radii interval.Box) []float64 {
	spread := d.gap.MulVec(radii)
	sizes, v := make([]float64, len(spread)), make(interval.Box, len(spread))
	// Equal signs find the smooth directions in which Y is large, and mixed ones the others.
	for _, pattern := range []uint32{0, 0x9e3779b9} {
		for i, x := range spread {
			if v[i] = interval.Point(x.Mag()); uint32(i*i)*pattern>>31 == 1 {
				v[i] = v[i].Neg()
			}
		}
		for j, x := range d.inverse.MulVec(v) {
			sizes[j] = max(sizes[j], x.Center().Mag())
		}
	}
	return sizes
}
