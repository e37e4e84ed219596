package sparse

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// An Inverse is the real matrix Y = (L*U)^-1, up to the order of rows and columns.
type Inverse struct {
	steps   []step
	entries []entry
}

// A step is one row of both factors. In L it is 1 and entries[from:middle], which name
// earlier steps. In U it is the pivot and entries[middle:to], which name the columns of
// later pivots. All are finite, and no pivot is zero.
type step struct {
	row              int32
	pivot            entry
	from, middle, to int
}

type entry struct {
	index int32
	value float64
}

func (y *Inverse) lower(s *step) []entry { return y.entries[s.from:s.middle] }
func (y *Inverse) upper(s *step) []entry { return y.entries[s.middle:s.to] }

// Suits reports whether a matrix of order n with that many entries is worth a try.
func Suits(n, entries int) bool { return n >= MinOrder && entries/n <= n/4 }

// Invert factors the center of a. It reports false if that seems singular, if the
// factors fill so that a dense inverse costs less, or if ctx ends.
//
// It eliminates row after row, and the long rows last. A pivot should be large, and in a
// column that few rows to come have. That keeps to the diagonal of a band for as long as
// it is safe, and leaves the column of a hub to the end.
func Invert(ctx context.Context, a Matrix) (*Inverse, bool) {
	n, entries := len(a), a.Entries()
	y := &Inverse{steps: make([]step, n), entries: make([]entry, 0, entries)}
	toCome, stepOf := make([]int, n), slices.Repeat([]int32{-1}, n) // by column
	for i, r := range a {
		y.steps[i].row = int32(i)
		for _, j := range r.Columns {
			toCome[j]++
		}
	}
	excess := func(s step) int { return max(0, len(a[s.row].Columns)-3*entries/n) }
	slices.SortStableFunc(y.steps, func(s, t step) int { return cmp.Compare(excess(s), excess(t)) })

	var (
		line, held = make([]float64, n), make([]bool, n)
		due        = tape.NewSet(n) // the steps whose columns the line has
		free       []int32          // its other columns
		meter      = work.NewMeter(ctx)
		budget     = int64(n) * int64(n) * int64(n) / 32 // of updates
	)
	add := func(j int32, x float64) {
		line[j] += x
		if stepOf[j] >= 0 {
			due.Add(stepOf[j])
		} else if !held[j] {
			held[j], free = true, append(free, j)
		}
	}
	for k := range y.steps {
		s := &y.steps[k]
		s.from, free = len(y.entries), free[:0]
		updates := len(a[s.row].Columns)
		for i, j := range a[s.row].Columns {
			add(j, a[s.row].Coefs[i].Mid())
			toCome[j]--
		}
		for t, ok := due.PopMin(); ok; t, ok = due.PopMin() {
			earlier := &y.steps[t]
			factor := line[earlier.pivot.index] / earlier.pivot.value
			line[earlier.pivot.index] = 0
			for _, e := range y.upper(earlier) {
				add(e.index, -float64(factor*e.value))
			}
			y.entries, updates = append(y.entries, entry{t, factor}), updates+1+len(y.upper(earlier))
		}
		s.middle = len(y.entries)
		best := 0.0
		for _, j := range free {
			if merit := math.Abs(line[j]) / (float64(1+toCome[j]) * float64(1+toCome[j])); merit > best {
				best, s.pivot = merit, entry{j, line[j]}
			}
		}
		for _, j := range free {
			if j != s.pivot.index && line[j] != 0 {
				y.entries = append(y.entries, entry{j, line[j]})
			}
			line[j], held[j] = 0, false
		}
		s.to, stepOf[s.pivot.index] = len(y.entries), int32(k)
		budget -= int64(updates)
		if best == 0 || budget < 0 || meter.Spend(int64(40+6*updates)) != nil || work.Reserve(ctx, 64*int64(len(y.entries))) != nil {
			return nil, false
		}
	}
	wild := func(e entry) bool { return !(math.Abs(e.value) <= math.MaxFloat64) }
	wildPivot := func(s step) bool { return wild(s.pivot) }
	return y, meter.Flush() == nil && !slices.ContainsFunc(y.entries, wild) && !slices.ContainsFunc(y.steps, wildPivot)
}

// MulVec encloses the products of y and members of v.
func (y *Inverse) MulVec(v interval.Box) interval.Box {
	w, x := make(interval.Box, len(v)), make(interval.Box, len(v))
	subtract := func(rest interval.Interval, entries []entry, known interval.Box) interval.Interval {
		for _, e := range entries {
			rest = rest.Sub(interval.Point(e.value).Mul(known[e.index]))
		}
		return rest
	}
	for k := range y.steps {
		s := &y.steps[k]
		w[k] = subtract(v[s.row], y.lower(s), w)
	}
	for k := len(y.steps) - 1; k >= 0; k-- {
		s := &y.steps[k]
		x[s.pivot.index] = subtract(w[k], y.upper(s), x).Div(interval.Point(s.pivot.value))
	}
	return x
}

// Price returns the work of MulVec, in the units of work.Spend.
func (y *Inverse) Price() int64 { return entryPrice * int64(len(y.entries)+2*len(y.steps)) }
