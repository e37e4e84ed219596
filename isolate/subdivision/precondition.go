package subdivision

import (
	"cmp"
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/gauss"
	"github.com/rootbox/rootbox/interval"
)

// A preconditioner combines equations so that the centers of their coefficients
// are in reduced echelon form. For a regular square system that is the inverse
// of the midpoint matrix; it also serves singular and non-square ones, and it
// skips zeros, so a banded system costs a quadratic number of steps.
type preconditioner[T interval.Number[T]] struct {
	sources []row[T]
	// Each line holds n centers and then the weights of the sources. All are
	// points, and nothing about them is proved.
	lines   [][]T
	pivots  []int // the column of each of the first lines
	data    []T
	order   []int
	columns []int32 // 0, 1, ..., n-1
	coefs   []T
}

// maxSources bounds the equations that are combined, as a multiple of the
// unknowns: the work is quadratic in their number.
const maxSources = 8

// factor works out the combinations of those rows that are bounded equations,
// and returns the rank. The radius of each unknown guides the choice of pivots.
func (p *preconditioner[T]) factor(ctx context.Context, rows []row[T], radius []T) int {
	p.setUp(rows, radius)
	var zero T
	p.pivots = gauss.Reduce(ctx, centers[T]{}, p.lines, p.order, zero)
	return len(p.pivots)
}

func (p *preconditioner[T]) setUp(rows []row[T], radius []T) {
	n := len(radius)
	p.sources, p.lines = p.sources[:0], p.lines[:0]
	for _, r := range rows {
		if !r.inequality && r.value.IsBounded() && interval.Vector[T](r.coefs).IsBounded() && len(p.sources) < maxSources*n {
			p.sources = append(p.sources, r)
		}
	}
	if p.coefs == nil {
		p.coefs = make([]T, n)
		for j := range n {
			p.columns, p.order = append(p.columns, int32(j)), append(p.order, j)
		}
	}
	width := n + len(p.sources)
	p.data = append(p.data[:0], make([]T, width*len(p.sources))...)
	clear(p.coefs) // here, how much each unknown moves the equations
	for i, r := range p.sources {
		line := p.data[i*width : (i+1)*width]
		line[n+i] = radius[0].ConstInt(1)
		var total T
		for k, j := range r.columns {
			line[j] = r.coefs[k].Center()
			smear := r.coefs[k].Abs().Mul(radius[j])
			total, p.coefs[j] = total.Add(smear), p.coefs[j].Add(smear)
		}
		// Scaled so, the equations compete fairly for a pivot.
		if total.IsBounded() && total.IsPositive() {
			centers[T]{}.Divide(line, total.Upper())
		}
		p.lines = append(p.lines, line)
	}
	slices.Sort(p.order)
	if len(p.sources) < n {
		slices.SortStableFunc(p.order, func(a, b int) int {
			return cmp.Compare(p.coefs[b].Interval().Sup(), p.coefs[a].Interval().Sup())
		})
	}
}

// centers is the gauss.Arithmetic of intervals that are points.
type centers[T interval.Number[T]] struct{}

func (centers[T]) Larger(a, b T) bool { return !a.IsZero() && b.Abs().StrictPrecedes(a.Abs()) }

func (centers[T]) Divide(line []T, divisor T) {
	for k, v := range line {
		if !v.IsZero() {
			line[k] = v.Div(divisor).Center()
		}
	}
}

func (centers[T]) Subtract(line, source []T, factor T) {
	if fast, ok := any(&line).(*[]interval.Interval); ok {
		f := factor.Interval().Sup()
		for k, s := range *any(&source).(*[]interval.Interval) {
			(*fast)[k] = interval.Point((*fast)[k].Sup() - float64(f*s.Sup()))
		}
		return
	}
	for k, s := range source {
		if !s.IsZero() {
			line[k] = line[k].Sub(factor.Mul(s)).Center()
		}
	}
}

func (p *preconditioner[T]) len() int { return len(p.lines) }

// row returns the i-th combination as a dense row, valid until the next call,
// with the column of its pivot or -1.
func (p *preconditioner[T]) row(i int) (r row[T], pivot int) {
	clear(p.coefs)
	for s, weight := range p.lines[i][len(p.coefs):] {
		if weight.IsZero() {
			continue
		}
		source := &p.sources[s]
		r.value = r.value.Add(weight.Mul(source.value))
		for k, j := range source.columns {
			p.coefs[j] = p.coefs[j].Add(weight.Mul(source.coefs[k]))
		}
	}
	r.columns, r.coefs = p.columns, p.coefs
	if i >= len(p.pivots) {
		return r, -1
	}
	return r, p.pivots[i]
}
