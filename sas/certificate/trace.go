package certificate

import (
	"cmp"
	"math/big"
	"slices"
)

// Whatever a trace says, each polynomial that it yields is a linear combination of
// multiples of earlier ones. So it is a member of the equations' ideal.

// A multiple is a monomial times the polynomial at a position.
type multiple struct {
	position int
	factor   monomial
}

// A row is a polynomial by the columns of its monomials, which rise.
type row[C any] struct {
	columns      []int32
	coefficients []C
}

// An arithmetic has coefficients of type C.
type arithmetic[C any] interface {
	// convert returns a multiple of p, by a number other than zero.
	convert(p polynomial) polynomialOver[C]
	// reduce returns such a multiple of r, less multiples of pivots, with no column that
	// has a pivot. pivots[k] is empty or starts in column k.
	reduce(r row[C], pivots []row[C]) row[C]
}

// A round is a [Round] that has been read.
type round struct {
	multiples []multiple // the pivots, and then the rows
	pivots    int
	// The layout of the last run, which serves again if the monomials are the same.
	sources   [][]monomial // those of each multiple's polynomial
	columns   [][]int32    // those of each multiple
	monomials []monomial   // that of each column, falling
}

// readTrace reads a trace that starts from so many polynomials in n variables.
func (c *checker) readTrace(rounds []Round, known, n int) (trace []round) {
	for _, given := range rounds {
		r := round{pivots: len(given.Pivots)}
		for _, text := range slices.Concat(given.Pivots, given.Rows) {
			name, factor := c.readProduct(text, n)
			r.multiples = append(r.multiples, multiple{readIndex(name, "f", known), factor})
		}
		trace, known = append(trace, r), known+len(given.Rows)
	}
	return trace
}

// derive returns the equations, followed by what a trace yields over the integers.
func (c *checker) derive(rounds []Round, equations []polynomial, n int) []polynomial {
	derived, ok := runTrace(c, c.readTrace(rounds, len(equations), n), integers{c}, equations)
	require(ok, "a row of a trace reduces to zero")
	return derived
}

// runTrace returns the equations followed by the results of all rows, or false if one of
// those is zero.
func runTrace[C any](c *checker, trace []round, a arithmetic[C], equations []polynomial) ([]polynomialOver[C], bool) {
	c.spend(200 * int64(len(equations)))
	known := mapped(equations, a.convert)
	for i := range trace {
		c.spend(100)
		results, ok := runRound(c, &trace[i], a, known)
		if !ok {
			return nil, false
		}
		known = append(known, results...)
	}
	return known, true
}

// runRound reduces each row, which then is a pivot for the next. At the end it reduces
// the results by each other.
func runRound[C any](c *checker, r *round, a arithmetic[C], known []polynomialOver[C]) ([]polynomialOver[C], bool) {
	c.layOut(r, mapped(r.multiples, func(m multiple) []monomial { return known[m.position].monomials }))
	pivots := make([]row[C], len(r.monomials))
	var leading []int32 // the first column of each result
	for i, m := range r.multiples {
		next := row[C]{r.columns[i], known[m.position].coefficients}
		if i >= r.pivots {
			next = a.reduce(next, pivots)
			if len(next.columns) == 0 {
				return nil, false
			}
			leading = append(leading, next.columns[0])
		}
		if len(next.columns) > 0 {
			pivots[next.columns[0]] = next
		}
	}
	for _, k := range slices.Backward(slices.Sorted(slices.Values(leading))) {
		result := pivots[k]
		pivots[k] = row[C]{}
		pivots[k] = a.reduce(result, pivots)
	}
	monomialOf := func(column int32) monomial { return r.monomials[column] }
	return mapped(leading, func(k int32) polynomialOver[C] {
		return polynomialOver[C]{mapped(pivots[k].columns, monomialOf), pivots[k].coefficients}
	}), true
}

// layOut numbers the monomials of a round's multiples, given those of their polynomials.
func (c *checker) layOut(r *round, sources [][]monomial) {
	same := func(a, b []monomial) bool {
		c.spend(100 + 4*int64(len(a)))
		return slices.Equal(a, b)
	}
	if slices.EqualFunc(sources, r.sources, same) {
		return
	}
	r.sources, r.columns, r.monomials = sources, make([][]int32, len(sources)), nil
	numbers := map[monomial]int32{} // in order of appearance
	for i, source := range sources {
		c.hold(100 + 4*int64(len(source)))
		r.columns[i] = make([]int32, len(source))
		for j, m := range source {
			m = m.times(r.multiples[i].factor)
			number, seen := numbers[m]
			if !seen {
				c.hold(200 + int64(len(m)))
				within(len(numbers) < 1<<30, "Memory")
				number = int32(len(numbers))
				numbers[m], r.monomials = number, append(r.monomials, m)
			}
			c.spend(100 + int64(len(m)))
			r.columns[i][j] = number
		}
	}
	slices.SortFunc(r.monomials, func(a, b monomial) int { return cmp.Compare(b, a) })
	columnOf := make([]int32, len(numbers))
	for column, m := range r.monomials {
		columnOf[numbers[m]] = int32(column)
	}
	for _, columns := range r.columns {
		for j, number := range columns {
			columns[j] = columnOf[number]
		}
	}
}

// remainder returns a multiple of g, by a number other than zero, less multiples of the
// divisors. Each monomial is cancelled by the first divisor whose lead divides it.
func (c *checker) remainder(g polynomial, divisors []polynomial) polynomial {
	defer c.releaseTo(c.held)
	c.spend(100 * int64(len(divisors)))
	r, seen := round{}, map[monomial]bool{}
	for pending := slices.Clone(g.monomials); len(pending) > 0; pending = pending[1:] {
		m := pending[0]
		if seen[m] {
			continue
		}
		seen[m] = true
		for position, d := range divisors {
			c.spend(100 + int64(len(m)))
			if len(d.monomials) == 0 {
				continue
			}
			c.spend(int64(len(d.monomials[0])))
			if factor, divisible := m.over(d.monomials[0]); divisible {
				r.multiples = append(r.multiples, multiple{position, factor})
				for _, n := range d.monomials[1:] {
					c.hold(32 + int64(len(n)+len(factor)))
					pending = append(pending, n.times(factor))
				}
				break
			}
		}
	}
	r.pivots, r.multiples = len(r.multiples), append(r.multiples, multiple{len(divisors), one})
	results, nonZero := runRound[*big.Int](c, &r, integers{c}, append(slices.Clip(divisors), g))
	if !nonZero {
		return polynomial{}
	}
	return results[0]
}

// consequences returns the equations of a stage, which hold wherever the given ones do.
func (c *checker) consequences(stage Stage, equations []polynomial, n int) []polynomial {
	require(0 <= stage.Power && stage.Power <= maxDegree, "a power is out of range")
	derived := c.derive(stage.Trace, equations, n)
	at := func(position int) polynomial { return pick(derived, position) }
	radicals, divisors := c.readPolynomials(stage.Radicals, n), mapped(stage.Divisors, at)
	for _, g := range radicals {
		held := c.held
		// rest is a multiple of g^k less multiples of the divisors. If it is zero, g vanishes with them.
		for k, rest := 1, c.remainder(g, divisors); len(rest.monomials) > 0; k++ {
			require(k < stage.Power, "the power of a radical leaves a remainder")
			product := sum{}
			for i, m := range g.monomials {
				c.addMultiple(product, g.coefficients[i], m, rest)
			}
			rest = c.remainder(product.polynomial(), divisors)
		}
		c.releaseTo(held)
	}
	return append(mapped(stage.Keep, at), radicals...)
}
