package ideal

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zpoly"
)

// A macaulay is a matrix whose rows are the multiples of some generators up to a
// degree, and then some targets.
type macaulay struct {
	polys   [][]*big.Int // the coefficients of the generators and the targets
	rows    []macaulayRow
	targets int            // the position of the first
	columns map[uint64]int // by the key of the monomial
	cost    int64          // of eliminating modulo a prime
}

type macaulayRow struct {
	poly   int
	factor []uint32 // the exponents of the monomial that multiplies it
	cols   []int
}

// monomialsUpTo returns the number of monomials in n variables up to a degree.
func monomialsUpTo(n, degree int) float64 {
	if degree < 0 {
		return 0
	}
	count := 1.0
	for i := 1; i <= n; i++ {
		count *= float64(degree+i) / float64(i)
	}
	return count
}

// newMacaulay returns the matrix whose targets are powers of the candidates, or
// nil if it would cost more than the budget. It is incomplete if the context ends.
func newMacaulay(ctx context.Context, vars int, generators, candidates []f4.Poly, power int, budget int64) *macaulay {
	top, rows := 0, float64(len(candidates))
	for _, c := range candidates {
		top = max(top, c.Degree())
	}
	if top >= 1<<16 {
		return nil
	}
	top *= power
	for _, g := range generators {
		rows += monomialsUpTo(vars, top-g.Degree())
	}
	width := monomialsUpTo(vars, top)
	m := &macaulay{columns: map[uint64]int{}, cost: toCost(rows * (rows/20 + 2) * (width + rows))}
	if m.cost > budget || width > 1<<13 || float64(vars)*math.Log2(float64(top+1)) > 63 {
		return nil
	}
	// A monomial's key has its exponents as digits, so that keys add.
	keys := func(p f4.Poly) []uint64 {
		keys := make([]uint64, len(p.Coeffs))
		for i := range keys {
			for _, e := range p.Term(i) {
				keys[i] = keys[i]*uint64(top+1) + uint64(e)
			}
		}
		return keys
	}
	for _, g := range generators {
		terms := keys(g)
		m.polys = append(m.polys, g.Coeffs)
		factor := make([]uint32, vars)
		var multiply func(v, room int, key uint64)
		multiply = func(v, room int, key uint64) {
			if v == vars {
				m.addRow(terms, key, slices.Clone(factor))
				return
			}
			for e := 0; e <= room; e++ {
				factor[v] = uint32(e)
				multiply(v+1, room-e, key*uint64(top+1)+uint64(e))
			}
		}
		multiply(0, top-g.Degree(), 0)
	}
	m.targets = len(m.rows)
	for _, c := range candidates {
		terms, coeffs := raise(ctx, keys(c), c.Coeffs, power)
		m.polys = append(m.polys, coeffs)
		m.addRow(terms, 0, nil)
	}
	return m
}

// addRow adds a multiple of the last polynomial, given the keys of its terms and
// the key and exponents of the factor.
func (m *macaulay) addRow(terms []uint64, factor uint64, exps []uint32) {
	cols := make([]int, len(terms))
	for i, key := range terms {
		col, ok := m.columns[key+factor]
		if !ok {
			col = len(m.columns)
			m.columns[key+factor] = col
		}
		cols[i] = col
	}
	m.rows = append(m.rows, macaulayRow{len(m.polys) - 1, exps, cols})
}

// raise returns a positive power of a polynomial, given by keys and coefficients.
// It stops short if the context ends.
func raise(ctx context.Context, keys []uint64, coeffs []*big.Int, power int) (outKeys []uint64, out []*big.Int) {
	if power == 1 {
		return keys, coeffs
	}
	lowerKeys, lower := raise(ctx, keys, coeffs, power-1)
	places := map[uint64]int{}
	var t big.Int
	for i, x := range lowerKeys {
		if work.Spend(ctx, 80*int64(len(keys))) != nil {
			break
		}
		for j, y := range keys {
			at, ok := places[x+y]
			if !ok {
				at, places[x+y] = len(out), len(out)
				outKeys, out = append(outKeys, x+y), append(out, new(big.Int))
			}
			out[at].Add(out[at], t.Mul(lower[i], coeffs[j]))
		}
	}
	return outKeys, out
}

// solve returns, modulo a prime, the multiples that are independent of those
// before them, and for each target the weights with which they cancel it, or nil
// if none do.
func (m *macaulay) solve(ctx context.Context, f modp.Field) (independent []int, weights [][]uint32, err error) {
	if err := work.Reserve(ctx, 4*int64(len(m.rows))*int64(len(m.rows)+len(m.columns))); err != nil {
		return nil, nil, err
	}
	coeffs := make([][]uint32, len(m.polys))
	for i, p := range m.polys {
		for _, c := range p {
			coeffs[i] = append(coeffs[i], f.FromInt(c))
		}
	}
	e, vector := echelon{field: f, size: len(m.columns)}, make([]uint32, len(m.columns))
	for i, r := range m.rows {
		clear(vector)
		for k, c := range r.cols {
			vector[c] = coeffs[r.poly][k]
		}
		row := e.reduce(vector)
		if w := e.weights(row); i >= m.targets {
			weights = append(weights, w)
		} else if w == nil {
			e.add(row)
			independent = append(independent, i)
		}
		if err := work.Spend(ctx, e.reduceCost()); err != nil {
			return nil, nil, err
		}
	}
	return independent, weights, nil
}

// prove returns the targets that it has shown to be combinations of the multiples.
func (m *macaulay) prove(ctx context.Context, g *guess, budget int64) (proved []Combination, err error) {
	independent, weights, err := m.solve(ctx, g.field)
	var found []int
	for i, w := range weights {
		if w != nil {
			found = append(found, i)
		}
	}
	if len(found) == 0 {
		return nil, err
	}
	pick := func(weights [][]uint32) []uint32 {
		values := []uint32{}
		for _, i := range found {
			values = append(values, weights[i]...)
		}
		return values
	}
	derive := func(ctx context.Context, _ int, im f4.Image) ([]uint32, error) {
		rows, weights, err := m.solve(ctx, im.Field)
		if err != nil || !slices.Equal(rows, independent) || slices.ContainsFunc(found, func(i int) bool { return weights[i] == nil }) {
			return nil, err
		}
		return pick(weights), nil
	}
	sizes, limit := slices.Repeat([]int{len(independent)}, len(found)), int(min(budget/m.cost, maxPrimes))
	l, err := lift(ctx, g, recipe{new(f4.Program), derive, m.cost}, pick(weights), sizes, limit)
	if err != nil {
		return nil, err
	}
	for k, group := range l.groups {
		sum, scales := zpoly.New(len(m.columns)), append(slices.Clip(group.Nums), group.Den)
		var t big.Int
		for j, i := range append(slices.Clip(independent), m.targets+found[k]) {
			for term, c := range m.rows[i].cols {
				sum[c].Add(sum[c], t.Mul(scales[j], m.polys[m.rows[i].poly][term]))
			}
			if err := work.Spend(ctx, 50*int64(len(m.rows[i].cols))); err != nil {
				return nil, err
			}
		}
		if len(sum.Trim()) > 0 {
			return nil, f4.ErrUnlucky
		}
		proved = append(proved, Combination{found[k], m.factors(independent, group.Nums)})
	}
	return proved, nil
}

// factors returns what each generator is multiplied by in a weighted sum of some rows.
func (m *macaulay) factors(rows []int, weights []*big.Int) []f4.Poly {
	factors := make([]f4.Poly, m.rows[m.targets].poly)
	for j, i := range rows {
		if p := &factors[m.rows[i].poly]; weights[j].Sign() != 0 {
			p.Exps, p.Coeffs = append(p.Exps, m.rows[i].factor...), append(p.Coeffs, weights[j])
		}
	}
	return factors
}
