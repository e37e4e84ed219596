package sparse

import (
	"context"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// Eliminate encloses the solutions of A x = v, for every A in a and v in b, by Gaussian
// elimination in interval arithmetic with the pivots of y. The elimination of each such
// system stays within the intervals, so if no pivot holds zero, each A is regular.
// Otherwise it reports false, as it does if the rows fill or ctx ends.
//
// It needs no narrow intervals. For an M-matrix, as from a diffusion with a rising
// reaction term, it succeeds however wide they are, where Krawczyk's operator hardly moves.
func (y *Inverse) Eliminate(ctx context.Context, a Matrix, b interval.Box) (interval.Box, bool) {
	var (
		n       = len(a)
		stepOf  = make([]int32, n) // by column
		line    = make(interval.Box, n)
		held    = tape.NewSet(n)
		upper   = make(Matrix, n) // each row divided by its pivot; its columns are steps
		right   = make(interval.Box, n)
		columns = make([]int32, 0, len(y.entries))
		coefs   = make(interval.Box, 0, len(y.entries))
		meter   = work.NewMeter(ctx)
	)
	defer func() { _ = meter.Flush() }() // the caller asks ctx
	for k, s := range y.steps {
		stepOf[s.pivot.index] = int32(k)
	}
	add := func(t int32, x interval.Interval) {
		if !held.Add(t) {
			x = x.Add(line[t])
		}
		line[t] = x
	}
	for k, s := range y.steps {
		for i, j := range a[s.row].Columns {
			add(stepOf[j], a[s.row].Coefs[i])
		}
		rest, updates := b[s.row], 2
		t, ok := held.PopMin()
		for ; ok && int(t) < k; t, ok = held.PopMin() {
			factor := line[t].Neg()
			for i, later := range upper[t].Columns {
				add(later, factor.Mul(upper[t].Coefs[i]))
			}
			rest, updates = rest.Add(factor.Mul(right[t])), updates+1+len(upper[t].Columns)
		}
		if int(t) != k || !ok || line[k].ContainsZero() || len(columns) > 2*len(y.entries)+n {
			return nil, false
		}
		from := len(columns)
		for t, ok = held.PopMin(); ok; t, ok = held.PopMin() {
			columns, coefs = append(columns, t), append(coefs, line[t].Div(line[k]))
		}
		upper[k], right[k] = Row{columns[from:], coefs[from:]}, rest.Div(line[k])
		if meter.Spend(entryPrice*int64(updates+2*len(upper[k].Columns))) != nil {
			return nil, false
		}
	}
	x := make(interval.Box, n)
	for k := n - 1; k >= 0; k-- {
		for i, later := range upper[k].Columns {
			right[k] = right[k].Sub(upper[k].Coefs[i].Mul(right[later]))
		}
		x[y.steps[k].pivot.index] = right[k]
	}
	return x, x.IsBounded()
}
