package ideal

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/monomial"
	"github.com/rootbox/rootbox/internal/work"
)

// An echelon holds independent vectors modulo a prime in echelon form. Each row has
// size entries, and then the weights with which it combines the vectors.
type echelon struct {
	field  modp.Field
	size   int
	rows   [][]uint32
	pivots []int
}

// reduce returns the row of a further vector.
func (e *echelon) reduce(vector []uint32) []uint32 {
	row := make([]uint32, e.size+len(e.rows)+1)
	copy(row, vector)
	row[len(row)-1] = 1
	for i, pivot := range e.pivots {
		if row[pivot] != 0 {
			e.field.AddMul(row[pivot:], e.rows[i][pivot:], e.field.Neg(row[pivot]))
		}
	}
	return row
}

func firstNonzero(row []uint32) int {
	return slices.IndexFunc(row, func(x uint32) bool { return x != 0 })
}

// reduceCost returns the work of reduce.
func (e *echelon) reduceCost() int64 { return int64(len(e.rows)+1) * int64(20+(e.size+len(e.rows))/6) }

// weights returns those with which the vectors cancel that of a row, or nil if it
// is independent of them.
func (e *echelon) weights(row []uint32) []uint32 {
	if firstNonzero(row) < e.size {
		return nil
	}
	return row[e.size : len(row)-1]
}

// add takes in the row of an independent vector.
func (e *echelon) add(row []uint32) {
	pivot := firstNonzero(row)
	e.field.AddMul(row, row, e.field.Sub(e.field.Inv(row[pivot]), 1))
	e.rows, e.pivots = append(e.rows, row), append(e.pivots, pivot)
}

// A word is a monomial, written as a variable times a standard monomial, its
// parent. The monomial 1 has the parent -1.
type word struct {
	exps             []uint32
	variable, parent int
}

// A relation is a monomial plus a combination of the standard ones below it.
type relation struct {
	word
	coeffs []uint32
}

// A converter finds modulo a prime the reduced Gröbner basis of the polynomials
// that annihilate a vector, one element at a time and the smallest first. It maps
// monomials to vectors and looks for dependences (Faugère, Gianni, Lazard and Mora
// 1993).
type converter struct {
	echelon // of the standard monomials' vectors
	compare func(a, b []uint32) int
	times   func(variable int, x []uint32) []uint32
	one     []uint32

	queue     []word // falling
	standard  []word
	vectors   [][]uint32 // of the standard monomials
	relations []relation
}

func newConverter(f modp.Field, vars int, compare func(a, b []uint32) int, one []uint32, times func(int, []uint32) []uint32) *converter {
	return &converter{echelon: echelon{field: f, size: len(one)}, compare: compare, times: times, one: one, queue: []word{{exps: make([]uint32, vars), parent: -1}}}
}

// next finds another relation, and reports false if there is none.
func (c *converter) next(ctx context.Context) (bool, error) {
	if err := work.Reserve(ctx, 12*int64(c.size)*int64(c.size-len(c.rows))); err != nil {
		return false, err
	}
	for len(c.queue) > 0 {
		m := c.queue[len(c.queue)-1]
		c.queue = c.queue[:len(c.queue)-1]
		if slices.ContainsFunc(c.relations, func(r relation) bool { return monomial.Divides(r.exps, m.exps) }) {
			continue
		}
		vector := c.one
		if m.parent >= 0 {
			vector = c.times(m.variable, c.vectors[m.parent])
		}
		// The end of the context may have cut the product short.
		if err := work.Spend(ctx, c.reduceCost()+int64(c.size)*int64(20+c.size/8)); err != nil {
			return false, err
		}
		row := c.reduce(vector)
		if weights := c.weights(row); weights != nil {
			c.relations = append(c.relations, relation{m, weights})
			return true, nil
		}
		c.add(row)
		c.enqueue(m)
		c.standard, c.vectors = append(c.standard, m), append(c.vectors, vector)
	}
	return false, nil
}

// enqueue adds the multiples of the next standard monomial.
func (c *converter) enqueue(m word) {
	for v := range m.exps {
		exps := slices.Clone(m.exps)
		exps[v]++
		at, found := slices.BinarySearchFunc(c.queue, exps, func(q word, e []uint32) int { return c.compare(e, q.exps) })
		if !found {
			c.queue = slices.Insert(c.queue, at, word{exps, v, len(c.standard)})
		}
	}
}

// poly returns the i-th relation with other coefficients: that of its leading
// monomial, and then those of the standard ones, which rise.
func (c *converter) poly(i int, coeffs []*big.Int) f4.Poly {
	p := f4.Poly{Exps: slices.Clone(c.relations[i].exps), Coeffs: []*big.Int{coeffs[0]}}
	for k, coeff := range slices.Backward(coeffs[1:]) {
		if coeff.Sign() != 0 {
			p.Exps, p.Coeffs = append(p.Exps, c.standard[k].exps...), append(p.Coeffs, coeff)
		}
	}
	return p
}

// A conversion says how to start a converter modulo any prime.
type conversion struct {
	program *f4.Program
	// start returns a converter for the results of the program, or nil if the
	// prime does not suit.
	start     func(ctx context.Context, worker int, im f4.Image) (*converter, error)
	startCost int64
}

// liftAll guesses all relations.
func (job conversion) liftAll(ctx context.Context, g *guess) ([]f4.Poly, error) {
	first, err := job.start(ctx, 0, job.program.Learned())
	var all []int
	for more := err == nil; more; {
		if more, err = first.next(ctx); more {
			all = append(all, len(all))
		}
	}
	if err != nil {
		return nil, err
	}
	return job.lift(ctx, g, first, all, unlimited)
}

// lift guesses the relations at the wanted positions, among those that a converter
// has found modulo the first prime, from at most limit primes. If no proof is to
// follow, it checks them modulo further primes.
func (job conversion) lift(ctx context.Context, g *guess, first *converter, wanted []int, limit int) ([]f4.Poly, error) {
	pick := func(c *converter) []uint32 {
		values := []uint32{}
		for _, i := range wanted {
			values = append(values, c.relations[i].coeffs...)
		}
		return values
	}
	derive := func(ctx context.Context, worker int, im f4.Image) ([]uint32, error) {
		c, err := job.start(ctx, worker, im)
		if c == nil {
			return nil, err
		}
		for i, r := range first.relations {
			if ok, err := c.next(ctx); !ok || !slices.Equal(c.relations[i].exps, r.exps) {
				return nil, err
			}
		}
		return pick(c), nil
	}
	var sizes []int
	for _, i := range wanted {
		sizes = append(sizes, len(first.relations[i].coeffs))
	}
	rows, size := float64(len(first.rows)), float64(len(first.one))
	l, err := lift(ctx, g, recipe{job.program, derive, job.startCost + toCost(rows*(500+size*size/4))}, pick(first), sizes, limit)
	if err == nil && g.Probable {
		_, err = l.check(ctx, g, l.images.Len()+len(g.witnesses(ctx)))
	}
	if err != nil {
		return nil, err
	}
	all, err := l.integers(ctx)
	polys := make([]f4.Poly, len(all))
	for k, coeffs := range all {
		polys[k] = first.poly(wanted[k], coeffs)
	}
	return polys, err
}

// multiplier returns multiplication by a variable in a quotient modulo a prime.
func multiplier(q *f4.Quotient, im f4.Image) func(int, []uint32) []uint32 {
	f := im.Field
	return func(v int, x []uint32) []uint32 {
		z := make([]uint32, len(x))
		for b, product := range q.Products[v] {
			if product >= 0 {
				z[product] = f.Add(z[product], x[b])
			} else if c := uint64(f.Neg(x[b])); c != 0 {
				coeffs := im.Results[^product][1:]
				for k, col := range q.Tails[^product] {
					z[col] = f.Reduce(uint64(z[col]) + c*uint64(coeffs[k]))
				}
			}
		}
		return z
	}
}

// valueAt returns the coordinates of a polynomial in a linear form, in a quotient
// modulo a prime. They are arbitrary if the context ends.
func valueAt(ctx context.Context, q *f4.Quotient, im f4.Image, p modp.Poly, form []int64) []uint32 {
	f, times, value := im.Field, multiplier(q, im), make([]uint32, len(q.Standard)/len(form))
	for k := p.Degree(); k >= 0 && work.Spend(ctx, int64(len(value))*int64(20+len(value)/4)) == nil; k-- {
		next := make([]uint32, len(value))
		next[0] = p[k]
		for v, weight := range form {
			if weight != 0 {
				f.AddMul(next, times(v, value), f.FromInt64(weight))
			}
		}
		value = next
	}
	return value
}

// unit returns the coordinates of 1 in a quotient of the given dimension.
func unit(size int) []uint32 { return append([]uint32{1}, make([]uint32, size-1)...) }
