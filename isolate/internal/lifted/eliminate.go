package lifted

import (
	"cmp"
	"math"
	"math/big"
	"slices"
)

// Equations that share atoms are combined so that these cancel. Any combination of
// equations holds at a solution, and one with fewer parts contracts better. If each
// equation has the same long sum, their differences have two unknowns. If two have
// the same product, their difference is linear.

// The cost of a row is that of its parts.
const (
	unknownCost = 2 // an unknown that has terms of its own
	curvedCost  = 1 // more, if they are not all linear
	mixedCost   = 8 // an atom in several unknowns
)

const eliminationPasses = 3

// withCombinations returns the written rows and those combinations of the expanded
// ones that cost less. It drops a written row whose combination costs far less.
func (g *graph) withCombinations(written, expanded []row) []row {
	e := eliminator{graph: g, rows: slices.Clone(expanded), seen: make([]uint8, g.program.Vars())}
	changed := make([]bool, len(written))
	for pass, again := 0, true; pass < eliminationPasses && again; pass++ {
		again = false
		e.index()
		for i := len(e.rows) - 1; i >= 0 && !g.failed(); i-- {
			if e.rows[i].equation && e.improve(i) {
				changed[i], again = true, true
			}
		}
	}
	var rows []row
	for i, r := range written {
		before, after := e.cost(r.sum), e.cost(e.rows[i].sum)
		if !changed[i] || 2*after > before {
			rows = append(rows, r)
		}
		if changed[i] && (after < before || g.isLinear(e.rows[i].sum)) {
			rows = append(rows, e.rows[i])
		}
	}
	return rows
}

func (g *graph) isLinear(s sum) bool {
	return !slices.ContainsFunc(s.variable(), func(t term) bool { return g.atoms[t.atom].kind != Free })
}

type eliminator struct {
	*graph
	rows    []row
	holders [][]int // the equations that held each atom when the pass began
	seen    []uint8 // scratch: the cost of each unknown so far
}

func (e *eliminator) index() {
	e.holders = make([][]int, len(e.atoms))
	for i, r := range e.rows {
		for _, t := range r.sum.variable() {
			if r.equation {
				e.holders[t.atom] = append(e.holders[t.atom], i)
			}
		}
	}
}

// cost looks at the atoms of s alone, which need not be sorted.
func (e *eliminator) cost(s sum) (cost int) {
	for _, t := range s.variable() {
		switch a := &e.atoms[t.atom]; a.base {
		case none:
		case several:
			cost += mixedCost
		default:
			own := uint8(unknownCost)
			if a.kind != Free {
				own += curvedCost
			}
			if own > e.seen[a.base] {
				cost, e.seen[a.base] = cost+int(own-e.seen[a.base]), own
			}
		}
	}
	for _, t := range s.variable() {
		if base := e.atoms[t.atom].base; base >= 0 {
			e.seen[base] = 0
		}
	}
	return cost
}

// partners returns a few equations that share an atom with equation i: for each
// atom the first that holds it, and the neighbours of i among those that do.
func (e *eliminator) partners(i int) []int {
	const most = 12
	var list []int
	for _, t := range e.rows[i].sum.variable() {
		holders := e.holders[t.atom]
		at, _ := slices.BinarySearch(holders, i)
		for _, k := range [...]int{0, at - 1, at + 1} {
			if k >= 0 && k < len(holders) && holders[k] != i && len(list) < most && !slices.Contains(list, holders[k]) {
				list = append(list, holders[k])
			}
		}
	}
	slices.Sort(list)
	return list
}

// improve subtracts from equation i the multiple of another that lowers its cost
// most, and reports whether there is one. Of equal partners it takes the first, so
// that the results meet in one equation and do not form a long chain.
func (e *eliminator) improve(i int) bool {
	s := e.rows[i].sum
	before := e.cost(s)
	best, pivot, least := -1, int32(0), before
	for _, p := range e.partners(i) {
		if atom, cost := e.forecast(s, e.rows[p].sum); cost < least {
			best, pivot, least = p, atom, cost
		}
	}
	if best < 0 {
		return false
	}
	partner := e.rows[best].sum
	factor := new(big.Rat).Quo(s.coef(pivot), partner.coef(pivot))
	e.pay(2 * termPrice * int64(len(partner)))
	s = s.plus(factor.Neg(factor), partner)
	if factor.Num().BitLen()+factor.Denom().BitLen() > maxCoefBits/8 || e.cost(s) >= before {
		return false
	}
	e.rows[i].sum = s
	return true
}

// forecast finds, in float64, the multiple of t that cancels most of s. It returns
// one of the atoms that cancel, and the cost of what is left.
func (e *eliminator) forecast(s, t sum) (pivot int32, cost int) {
	type match struct {
		atom  int32
		ratio float64
	}
	var matches []match
	var left sum
	e.pay(termPrice / 4 * int64(len(s)+len(t)))
	for s, t = s.variable(), t.variable(); len(s) > 0 && len(t) > 0; {
		switch {
		case s[0].atom < t[0].atom:
			left, s = append(left, s[0]), s[1:]
		case s[0].atom > t[0].atom:
			left, t = append(left, t[0]), t[1:]
		default:
			matches = append(matches, match{s[0].atom, nearest(s[0].coef) / nearest(t[0].coef)})
			s, t = s[1:], t[1:]
		}
	}
	if len(matches) == 0 {
		return 0, math.MaxInt
	}
	slices.SortStableFunc(matches, func(a, b match) int { return cmp.Compare(a.ratio, b.ratio) })
	var from, to, most int // the run of equal ratios whose atoms cost most
	for i, end := 0, 0; i < len(matches); i = end {
		var run sum
		for ; end < len(matches) && (end == i || matches[end].ratio-matches[i].ratio <= 0x1p-48*math.Abs(matches[i].ratio)); end++ {
			run = append(run, term{atom: matches[end].atom})
		}
		if c := e.cost(run); c > most {
			from, to, most = i, end, c
		}
	}
	for _, m := range slices.Concat(matches[:from], matches[to:]) {
		left = append(left, term{atom: m.atom})
	}
	return matches[from].atom, e.cost(slices.Concat(left, s, t))
}
