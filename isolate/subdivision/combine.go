package subdivision

import (
	"context"
	"math"

	"github.com/rootbox/rootbox/internal/gauss"
	"github.com/rootbox/rootbox/interval"
)

// A floatCombiner is the combiner of float64. It works in midpoint-radius form,
// which takes two floating-point products where intervals take some twenty.
//
// With u = 2^-53, a sum of k products, fused or not, is off by at most
// k*u/(1 - k*u) times the sum of their magnitudes, and by 2^-1075 for each that
// underflows. Each source's radii are widened to cover the first. Each product
// adds the constant underflow to cover the second, and each sum of radii is
// multiplied by roundingMargin, which covers its own rounding.
type floatCombiner struct {
	bill    *account
	sources []row[interval.Interval]
	scales  []float64
	balls   [][]ball    // of each source's coefficients, and then of its value
	lines   [][]float64 // a center for each column, then a weight for each source
	sum     []ball      // a combination, with its value last
	row     row[interval.Interval]

	data     []float64 // holds the lines
	ballData []ball
}

// A ball is the interval [mid - rad, mid + rad].
type ball struct{ mid, rad float64 }

const (
	underflow      = 0x1p-1020
	roundingMargin = 1 + 0x1p-20
	// negligibleWeight is far below the rounding of a row. Leaving such weights out
	// keeps the combinations of a diagonally dominant band sparse.
	negligibleWeight = 0x1p-80
	// minorShare is the share of a row's smear below which a column is left out. So
	// small a term can hardly be narrowed by that row.
	minorShare = 1.0 / 64
)

func (b ball) interval() interval.Interval {
	if math.IsInf(b.mid, 0) { // a partial sum has overflowed
		return interval.Entire()
	}
	r := b.rad * roundingMargin
	return interval.Point(b.mid).Add(interval.Between(-r, r))
}

func (c *floatCombiner) reduce(ctx context.Context, sources []row[interval.Interval], scales []interval.Interval, order []int) []int {
	n, m := len(order), len(sources)
	c.sources, c.scales, c.balls, c.lines, c.ballData = sources, c.scales[:0], c.balls[:0], c.lines[:0], c.ballData[:0]
	c.data = append(c.data[:0], make([]float64, m*(n+m))...)
	c.sum = append(c.sum[:0], make([]ball, n+1)...)
	slack := float64(m+2) * 0x1p-53
	add := func(x interval.Interval) {
		mid := x.Inf()/2 + x.Sup()/2
		c.ballData = append(c.ballData, ball{mid, max(x.Sup()-mid, mid-x.Inf()) + slack*math.Abs(mid) + underflow})
	}
	for i, r := range sources {
		line, scale, first := c.data[i*(n+m):][:n+m], scales[i].Sup(), len(c.ballData)
		line[n+i] = 1
		for k, j := range r.columns {
			add(r.coefs[k])
			line[j] = c.ballData[first+k].mid / scale
		}
		add(r.value)
		c.lines, c.scales, c.balls = append(c.lines, line), append(c.scales, scale), append(c.balls, c.ballData[first:])
	}
	c.bill.operations(4 * len(c.ballData))
	c.bill.pay(int64(len(c.data)))
	return gauss.Reduce(ctx, gauss.Float64{}, c.lines, order, 0)
}

func (c *floatCombiner) combine(i, pivot int, offsets []interval.Interval) (row[interval.Interval], interval.Interval) {
	n := len(c.sum) - 1
	c.accumulate(c.lines[i][n:])
	size := func(j int) float64 {
		return (math.Abs(c.sum[j].mid) + c.sum[j].rad) * max(-offsets[j].Inf(), offsets[j].Sup())
	}
	var minor float64 // stays 0, so that no column is left out, if a size is not finite
	for j := range offsets {
		if c.sum[j].rad != 0 {
			minor += minorShare * size(j)
		}
	}
	if !(minor < math.MaxFloat64) {
		minor = 0
	}
	var rest ball
	r := &c.row
	r.columns, r.coefs, r.value = r.columns[:0], r.coefs[:0], c.sum[n].interval()
	for j, b := range c.sum[:n] {
		switch {
		case b.rad == 0: // no source has this column
		case minor > 0 && j != pivot && size(j) < minor:
			rest.rad += size(j) + underflow
		default:
			r.columns, r.coefs = append(r.columns, int32(j)), append(r.coefs, b.interval())
		}
	}
	c.bill.pay(int64(8 * n))
	c.bill.operations(2 * len(r.columns))
	return *r, rest.interval()
}

// accumulate sets sum to the combination of the scaled sources with those weights.
func (c *floatCombiner) accumulate(weights []float64) {
	clear(c.sum)
	largest, products := 0.0, 0
	for _, w := range weights {
		if math.Abs(w) > largest {
			largest = math.Abs(w)
		}
	}
	for s, w := range weights {
		if !(math.Abs(w) > negligibleWeight*largest) {
			continue
		}
		w /= c.scales[s]
		add := func(to *ball, b ball) {
			to.mid += float64(w * b.mid)
			to.rad += float64(math.Abs(w)*b.rad) + underflow
		}
		columns, balls := c.sources[s].columns, c.balls[s]
		for k, j := range columns {
			add(&c.sum[j], balls[k])
		}
		add(&c.sum[len(c.sum)-1], balls[len(columns)])
		products += len(columns) + 3
	}
	c.bill.pay(int64(2*products + 2*len(weights)))
}
