package linear

import (
	"cmp"
	"container/heap"
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
)

// An entry is a number modulo the prime, at some position.
type entry struct {
	at    int32
	value uint32
}

// A factorization records a Gaussian elimination modulo a prime.
type factorization struct {
	field modp.Field
	steps []step
	size  int64 // the number of entries in the steps
}

// A step is one pivot. Its row, plus multiples of the reduced rows of earlier steps,
// is its own reduced row, which has no column of an earlier step.
type step struct {
	row, column int
	inverse     uint32  // of the pivot
	lower       []entry // those multiples, by step
	upper       []entry // the reduced row, by column
}

// solve sets x, by column, to the solution of the pivots' rows with the right-hand
// sides y, by step, where the free columns are zero. It overwrites y.
func (f *factorization) solve(x, y []uint32) {
	for k := range f.steps {
		y[k] = f.field.Add(y[k], f.dot(f.steps[k].lower, y))
	}
	clear(x)
	for k := len(f.steps) - 1; k >= 0; k-- {
		s := &f.steps[k]
		x[s.column] = f.field.Mul(f.field.Sub(y[k], f.dot(s.upper, x)), s.inverse)
	}
}

func (f *factorization) dot(entries []entry, x []uint32) uint32 {
	var low, high uint64 // the halves of the products, summed apart
	for _, e := range entries {
		product := uint64(e.value) * uint64(x[e.at])
		low, high = low+product&(1<<32-1), high+product>>32
	}
	return f.field.Reduce(uint64(f.field.Reduce(high))<<32 + uint64(f.field.Reduce(low)))
}

// An elimination holds the rows that are not yet pivots.
type elimination struct {
	factorization
	rows     [][]entry // by column; nil for a pivot's
	lower    [][]entry // the multiples that were added to each row
	rowsWith [][]int32 // for each column the rows that have it, and some that had
	counts   []int     // of the rows that have each column
	// Each row and column is queued with its present size, and perhaps earlier ones.
	shortRows, shortColumns queue
	scratch                 []entry
}

// eliminate factors the block's matrix modulo a prime.
func eliminate(ctx context.Context, field modp.Field, b *block) (*factorization, error) {
	e := &elimination{
		factorization: factorization{field: field},
		rows:          make([][]entry, len(b.rows)), lower: make([][]entry, len(b.rows)),
		rowsWith: make([][]int32, len(b.unknowns)), counts: make([]int, len(b.unknowns)),
	}
	for i, r := range b.rows {
		for k, column := range r.columns {
			if value := field.FromInt(r.coeffs[k]); value != 0 {
				e.rows[i] = append(e.rows[i], entry{int32(column), value})
				e.enter(i, int32(column))
			}
		}
		e.shortRows.add(i, len(e.rows[i]))
	}
	for column, count := range e.counts {
		e.shortColumns.add(column, count)
	}
	meter := work.NewMeter(ctx)
	for {
		i, column, found := e.choosePivot()
		if !found {
			return &e.factorization, meter.Flush()
		}
		if err := e.pivot(meter, i, column); err != nil {
			return nil, err
		}
	}
}

func (e *elimination) enter(i int, column int32) {
	e.rowsWith[column] = append(e.rowsWith[column], int32(i))
	e.counts[column]++
}

// value returns the entry of a row in a column.
func (e *elimination) value(i, column int) uint32 {
	k, found := slices.BinarySearchFunc(e.rows[i], column, func(x entry, column int) int { return int(x.at) - column })
	if !found {
		return 0
	}
	return e.rows[i][k].value
}

// choosePivot follows Markowitz: a pivot adds at most the product of the other
// entries in its row and in its column. It looks at the shortest row and the
// shortest column.
func (e *elimination) choosePivot() (i, column int, found bool) {
	i, found = e.shortRows.least(func(i int) int { return len(e.rows[i]) })
	if !found {
		return 0, 0, false
	}
	fill := func(i, column int) int64 { return int64(len(e.rows[i])-1) * int64(e.counts[column]-1) }
	column = int(slices.MinFunc(e.rows[i], func(a, b entry) int {
		// A column that earlier pivots' rows have would lengthen their values.
		return cmp.Or(e.counts[a.at]-e.counts[b.at], len(e.rowsWith[a.at])-len(e.rowsWith[b.at]))
	}).at)
	shortest, _ := e.shortColumns.least(func(column int) int { return e.counts[column] })
	for _, other := range e.rowsWith[shortest] {
		if e.value(int(other), shortest) != 0 && fill(int(other), shortest) < fill(i, column) {
			i, column = int(other), shortest
		}
	}
	return i, column, true
}

// pivot clears a column with a row, and records the step.
func (e *elimination) pivot(meter *work.Meter, i, column int) error {
	s := step{row: i, column: column, inverse: e.field.Inv(e.value(i, column)), lower: e.lower[i], upper: e.rows[i]}
	e.rows[i] = nil
	for _, other := range e.rowsWith[column] {
		value := e.value(int(other), column)
		if value == 0 {
			continue
		}
		multiple := e.field.Neg(e.field.Mul(value, s.inverse))
		e.lower[other] = append(e.lower[other], entry{int32(len(e.steps)), multiple})
		e.addMultiple(int(other), s.upper, multiple)
		if err := meter.Spend(200 + 3*int64(len(s.upper)+len(e.rows[other]))); err != nil {
			return err
		}
	}
	e.rowsWith[column] = nil
	for _, x := range s.upper {
		e.counts[x.at]--
		e.shortColumns.add(int(x.at), e.counts[x.at])
	}
	e.steps, e.size = append(e.steps, s), e.size+int64(len(s.lower)+len(s.upper))
	return meter.Spend(500)
}

// addMultiple adds a multiple of the entries to a row.
func (e *elimination) addMultiple(i int, entries []entry, multiple uint32) {
	field, old, sum := e.field, e.rows[i], e.scratch[:0]
	for _, x := range entries {
		for len(old) > 0 && old[0].at < x.at {
			sum, old = append(sum, old[0]), old[1:]
		}
		value := uint64(x.value) * uint64(multiple)
		if len(old) > 0 && old[0].at == x.at {
			value, old = value+uint64(old[0].value), old[1:]
		} else {
			e.enter(i, x.at)
		}
		if reduced := field.Reduce(value); reduced != 0 {
			sum = append(sum, entry{x.at, reduced})
		} else {
			e.counts[x.at]--
		}
	}
	e.scratch = append(sum, old...)
	e.rows[i] = append(e.rows[i][:0], e.scratch...)
	e.shortRows.add(i, len(e.rows[i]))
}

// A queue is a heap of rows or columns, the shortest first.
type queue []sized

type sized struct{ size, index int32 }

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q queue) Less(i, j int) bool {
	return q[i].size < q[j].size || q[i].size == q[j].size && q[i].index < q[j].index
}

// Push does nothing, as add has appended the item, and Pop only shortens the heap.
func (q *queue) Push(any) {}
func (q *queue) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}

// add queues an index, unless it is empty.
func (q *queue) add(index, size int) {
	if size > 0 {
		*q = append(*q, sized{int32(size), int32(index)})
		heap.Push(q, nil)
	}
}

// least returns the index of the least size, and drops those whose size has changed.
func (q *queue) least(size func(index int) int) (index int, found bool) {
	for len(*q) > 0 {
		if top := (*q)[0]; size(int(top.index)) == int(top.size) {
			return int(top.index), true
		}
		heap.Pop(q)
	}
	return 0, false
}
