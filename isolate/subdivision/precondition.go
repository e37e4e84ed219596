package subdivision

import (
	"cmp"
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/gauss"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/effort"
)

// A preconditioner combines equations so that the centers of their coefficients
// are in reduced echelon form. For a regular square system that is the inverse
// of the midpoint matrix; it also serves singular and non-square ones, and it
// skips zeros, so a banded system costs a quadratic number of steps.
//
// Nothing is proved about the weights. Any real combination of equations holds
// at a solution, and each is enclosed with all rounding accounted for.
type preconditioner[T interval.Number[T]] struct {
	combiner[T]
	sources []row[T]
	scales  []T       // how much the box moves each source
	moves   []float64 // how much each unknown moves them all
	order   []int     // in which the columns are offered as pivots
	pivots  []int     // the column of each of the first combinations
}

// A combiner does the dense arithmetic of a preconditioner in one type of number.
type combiner[T any] interface {
	// reduce finds the weights, with each source divided by its scale so that all
	// compete fairly for a pivot, and returns the columns of the pivots.
	reduce(ctx context.Context, sources []row[T], scales []T, order []int) (pivots []int)
	// combine returns combination i, valid until the next call. Given offsets, it
	// may leave out columns other than pivot that matter little. Their terms at
	// those offsets then lie in rest.
	combine(i, pivot int, offsets []T) (r row[T], rest T)
}

func newPreconditioner[T interval.Number[T]](n int, like T, bill *account) preconditioner[T] {
	p := preconditioner[T]{moves: make([]float64, n), order: make([]int, n)}
	if like.Prec() > 53 {
		p.combiner = any(&bigCombiner{bill: bill, one: like.ConstInt(1).Big(like.Prec())}).(combiner[T])
	} else {
		p.combiner = any(&floatCombiner{bill: bill}).(combiner[T])
	}
	return p
}

// maxSources bounds the equations that are combined, as a multiple of the
// unknowns: the work is quadratic in their number.
const maxSources = 8

// factor works out the combinations of those rows that are bounded equations,
// and returns the rank. Once ctx has
// ended there may be none to use. The radius of each unknown guides the choice of pivots.
func (p *preconditioner[T]) factor(ctx context.Context, rows []row[T], radius []T) int {
	p.sources, p.scales = p.sources[:0], p.scales[:0]
	clear(p.moves)
	for i, r := range rows {
		if ended(ctx, i) {
			return 0
		}
		if r.inequality || !r.value.IsBounded() || !interval.Vector[T](r.coefs).IsBounded() || len(p.sources) == maxSources*len(radius) {
			continue
		}
		var scale T
		for k, j := range r.columns {
			smear := r.coefs[k].Abs().Mul(radius[j]).Upper()
			scale = scale.Add(smear)
			p.moves[j] += smear.Interval().Sup()
		}
		if !scale.IsBounded() || !scale.IsPositive() {
			scale = r.value.ConstInt(1)
		}
		p.sources, p.scales = append(p.sources, r), append(p.scales, scale.Upper())
	}
	for j := range p.order {
		p.order[j] = j
	}
	if len(p.sources) < len(radius) {
		slices.SortStableFunc(p.order, func(a, b int) int { return cmp.Compare(p.moves[b], p.moves[a]) })
	}
	p.pivots = p.reduce(ctx, p.sources, p.scales, p.order)
	return len(p.pivots)
}

// pivot returns the column of the pivot of combination i, or -1.
func (p *preconditioner[T]) pivot(i int) int {
	if i >= len(p.pivots) {
		return -1
	}
	return p.pivots[i]
}

// A bigCombiner is the combiner of any precision. It leaves no column out.
type bigCombiner struct {
	bill    *account
	one     interval.Big
	sources []row[interval.Big]
	lines   [][]interval.Big // points: a center for each column, then a weight for each source
	sum     row[interval.Big]
}

func (c *bigCombiner) reduce(ctx context.Context, sources []row[interval.Big], scales []interval.Big, order []int) []int {
	n, arith := len(order), bigPoints(c.one.Prec())
	c.sources, c.lines = sources, c.lines[:0]
	for j := len(c.sum.columns); j < n; j++ {
		c.sum.columns, c.sum.coefs = append(c.sum.columns, int32(j)), append(c.sum.coefs, interval.Big{})
	}
	for i, r := range sources {
		if ctx.Err() != nil {
			return nil
		}
		line := make([]interval.Big, n+len(sources))
		line[n+i] = c.one
		for k, j := range r.columns {
			line[j] = r.coefs[k].Center()
		}
		arith.Divide(line, scales[i])
		c.lines = append(c.lines, line)
	}
	return gauss.Reduce(ctx, arith, c.lines, order, interval.Big{})
}

func (c *bigCombiner) combine(i, _ int, _ []interval.Big) (r row[interval.Big], rest interval.Big) {
	r = c.sum
	clear(r.coefs)
	for s, weight := range c.lines[i][len(r.coefs):] {
		if weight.IsZero() {
			continue
		}
		source := &c.sources[s]
		r.value = r.value.Add(weight.Mul(source.value))
		for k, j := range source.columns {
			r.coefs[j] = r.coefs[j].Add(weight.Mul(source.coefs[k]))
		}
		c.bill.operations(2 + 2*len(source.columns))
	}
	return r, rest
}

// bigPoints is the gauss.Arithmetic of points of that precision.
type bigPoints uint

func (p bigPoints) Price() int64 { return 3 * effort.Operation(uint(p)) }

func (bigPoints) Larger(a, b interval.Big) bool { return b.Abs().StrictPrecedes(a.Abs()) }

func (bigPoints) Divide(line []interval.Big, divisor interval.Big) {
	for k, v := range line {
		if !v.IsZero() {
			line[k] = v.Div(divisor).Center()
		}
	}
}

func (bigPoints) Subtract(line, source []interval.Big, factor interval.Big) {
	for k, s := range source {
		if !s.IsZero() {
			line[k] = line[k].Sub(factor.Mul(s)).Center()
		}
	}
}
