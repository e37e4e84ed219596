package f4

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
)

// A Program is a trace: linear algebra with every pivot and every position
// fixed. Its registers hold the coefficients of polynomials, whose monomials it
// no longer needs. Its results are monic. It is immutable.
type Program struct {
	inputs  [][]*big.Int // the contents of the first registers
	sizes   []int        // the most terms that each register holds
	steps   []step
	results []element
	field   modp.Field // the one in which it was learned
	cost    int64
}

// A step is one matrix.
type step struct {
	width   int
	entries int64
	pivots  []row
	ops     []op
}

// A row places the coefficients in a register in rising columns.
type row struct {
	id   int32
	cols []int32
}

// An op reduces src by the pivots and stores the result, made monic, in out,
// which becomes the pivot of its first column. If out has no columns, the
// result is zero. If src has none, the result is the monomial of out's first
// column less its normal form.
type op struct{ src, out row }

func (o *op) first() int32 {
	if len(o.src.cols) == 0 {
		return o.out.cols[0]
	}
	return o.src.cols[0]
}

// register returns a new register.
func (p *Program) register(size int) int32 {
	p.sizes = append(p.sizes, size)
	return int32(len(p.sizes) - 1)
}

// record appends a step, less the pivots and the columns that no op can reach. It
// returns the matrix's column for each of the step's.
func (p *Program) record(ctx context.Context, width int, pivots []sparse, ops []op) (origins []int32, _ error) {
	place := make([]int32, width) // 1 if reached, later the new column
	pivotAt := make([]int32, width)
	for i, r := range pivots {
		pivotAt[r.cols[0]] = int32(i + 1)
	}
	var s step
	reach := func(cols []int32) {
		for _, c := range cols {
			place[c] = 1
		}
		s.entries += int64(len(cols))
	}
	for _, o := range ops {
		reach(o.src.cols)
		reach(o.out.cols)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	for c, i := range pivotAt {
		if place[c] == 0 {
			continue
		}
		if i > 0 {
			var err error
			if s.pivots, err = grow(ctx, s.pivots, 1); err != nil || ctx.Err() != nil {
				return nil, cmp.Or(err, ctx.Err())
			}
			s.pivots = append(s.pivots, pivots[i-1].row)
			reach(pivots[i-1].cols)
		}
		place[c] = int32(s.width)
		s.width++
		origins = append(origins, int32(c))
	}
	if err := work.Reserve(ctx, 4*s.entries); err != nil {
		return nil, err
	}
	arena := make([]int32, s.entries)
	move := func(r *row) {
		cols := arena[:len(r.cols):len(r.cols)]
		for k, c := range r.cols {
			cols[k] = place[c]
		}
		r.cols, arena = cols, arena[len(cols):]
	}
	for i := range s.pivots {
		move(&s.pivots[i])
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	s.ops = slices.Clone(ops)
	for i := range s.ops {
		move(&s.ops[i].src)
		move(&s.ops[i].out)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	p.steps = append(p.steps, s)
	p.cost += int64(len(ops)) * (s.entries/2 + int64(s.width) + opCost)
	return origins, nil
}

func (p *Program) finish(field modp.Field, results []element) { p.field, p.results = field, results }

// opCost is the work of an op that does not depend on its size: an inverse in each lane.
const opCost = 1000

// inputCost returns the work of reducing a coefficient in each lane.
func inputCost(c *big.Int) int64 { return Lanes * int64(4+c.BitLen()/200) }

// Cost estimates the work of one [Machine.Run], in the unit of [Options].Budget.
func (p *Program) Cost() int64 { return p.cost }

// An Image holds the results of a program modulo one prime.
type Image struct {
	Field   modp.Field
	Results [][]uint32 // the coefficients of each, from the leading 1 down
}

// newImage returns an image with room for the results.
func (p *Program) newImage() Image {
	total := 0
	for _, e := range p.results {
		total += len(e.coeffs)
	}
	im, flat := Image{Results: make([][]uint32, len(p.results))}, make([]uint32, total)
	for i, e := range p.results {
		im.Results[i], flat = flat[:len(e.coeffs)], flat[len(e.coeffs):]
	}
	return im
}

// Learned returns the results modulo the prime of the first run.
func (p *Program) Learned() Image {
	im := p.newImage()
	im.Field = p.field
	scale := p.field.Inv(montgomery(p.field, 1))
	for i, e := range p.results {
		p.field.AddMul(im.Results[i], e.coeffs, scale)
	}
	return im
}
