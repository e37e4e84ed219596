package lifted

import (
	"math"
	"math/big"
	"slices"
)

// Passed along the rows x[i+1] = 2x[i] - x[i-1] + f(x[i]), as of a boundary value
// problem, the width of an interval grows by 1 + sqrt(2) in each step. In terms of
// d[i] = x[i+1] - x[i] they say d[i] = d[i-1] + f(x[i]), and nothing cancels.

// differences returns the rows that are stencils, in terms of the differences between
// each one's center and its neighbours. It leaves out those that share none.
func (g *graph) differences(rows []row) []row {
	pair := func(a, b int32) [2]int32 { return [2]int32{min(a, b), max(a, b)} }
	uses := map[[2]int32]int{}
	for _, r := range rows {
		center, neighbours := g.stencil(r.sum)
		for _, t := range neighbours {
			uses[pair(center, t.atom)] += len(neighbours)
		}
	}
	var result []row
	for _, r := range rows {
		center, neighbours := g.stencil(r.sum)
		// Some difference must serve two rows, one of them with two neighbours.
		if !slices.ContainsFunc(neighbours, func(t term) bool { return uses[pair(center, t.atom)] > max(len(neighbours), 2) }) {
			continue
		}
		terms := slices.Clone(r.sum)
		for _, t := range neighbours {
			// Add a multiple of d - (x[high] - x[low]), which is zero.
			p, c := pair(center, t.atom), t.coef
			if t.atom < center {
				c = times(minusOne, c)
			}
			d := g.atomOf(sum{{p[0], minusOne}, {p[1], one}})
			terms = append(terms, term{d, c}, term{p[0], c}, term{p[1], new(big.Rat).Neg(c)})
		}
		g.pay(termPrice * int64(len(terms)))
		result = append(result, row{collect(terms), r.equation})
	}
	return result
}

// stencil looks at the linear terms of s. If one, the center, has the opposite sign
// of all others, and these make up for about half of it or more, it returns them.
func (g *graph) stencil(s sum) (center int32, neighbours sum) {
	const maxPoints = 9
	var linear sum
	var largest, total float64
	for _, t := range s.variable() {
		if int(t.atom) >= g.program.Vars() {
			break
		}
		c := nearest(t.coef)
		if math.Abs(c) > math.Abs(largest) {
			center, largest = t.atom, c
		}
		linear, total = append(linear, t), total+c
	}
	neighbours = slices.DeleteFunc(linear, func(t term) bool { return t.atom == center })
	sameSign := func(t term) bool { return (t.coef.Sign() > 0) == (largest > 0) }
	if len(neighbours) >= maxPoints || math.Abs(total) > 0.6*math.Abs(largest) || slices.ContainsFunc(neighbours, sameSign) {
		return 0, nil
	}
	return center, neighbours
}
