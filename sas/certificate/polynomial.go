package certificate

import (
	"cmp"
	"encoding/binary"
	"maps"
	"math/big"
	"slices"
)

// A power is a variable, by its position, with a positive exponent.
type power struct{ variable, exponent int }

// A monomial is encoded in words of four bytes: the total degree, and then, from the
// last variable to the first, the complements of each power's variable and exponent.
// So as strings, monomials compare in the graded reverse lexicographic order.
type monomial string

const one monomial = "\x00\x00\x00\x00"

// newMonomial returns the product of powers whose variables rise.
func newMonomial(powers []power) monomial {
	text, degree := make([]byte, 4, 128), 0
	for _, p := range slices.Backward(powers) {
		text = binary.BigEndian.AppendUint32(text, ^uint32(p.variable))
		text = binary.BigEndian.AppendUint32(text, ^uint32(p.exponent))
		degree += p.exponent
		require(degree <= maxDegree, "a degree is too high")
	}
	binary.BigEndian.PutUint32(text, uint32(degree))
	return monomial(text)
}

func variable(v int) monomial { return newMonomial([]power{{v, 1}}) }

func (m monomial) word(at int) uint32 { return binary.BigEndian.Uint32([]byte(m[at : at+4])) }

func (m monomial) degree() int { return int(m.word(0)) }

// powers appends those of m to a list, with rising variables.
func (m monomial) powers(list []power) []power {
	for at := len(m) - 8; at > 0; at -= 8 {
		list = append(list, power{int(^m.word(at)), int(^m.word(at + 4))})
	}
	return list
}

// combine returns m*n if sign is 1. If sign is -1 it returns m/n, or false if that is
// no monomial.
func (m monomial) combine(n monomial, sign int) (monomial, bool) {
	var room [3][16]power
	rest, result := m.powers(room[0][:0]), room[1][:0]
	for _, p := range n.powers(room[2][:0]) {
		for len(rest) > 0 && rest[0].variable < p.variable {
			result, rest = append(result, rest[0]), rest[1:]
		}
		p.exponent *= sign
		if len(rest) > 0 && rest[0].variable == p.variable {
			p.exponent, rest = p.exponent+rest[0].exponent, rest[1:]
		}
		if p.exponent < 0 {
			return one, false
		}
		if p.exponent > 0 {
			result = append(result, p)
		}
	}
	return newMonomial(append(result, rest...)), true
}

func (m monomial) times(n monomial) monomial {
	product, _ := m.combine(n, 1)
	return product
}

func (m monomial) over(n monomial) (quotient monomial, divisible bool) { return m.combine(n, -1) }

// valueOf returns the value of m. known has those of 1 and of each variable, and
// receives those that are computed on the way.
func valueOf[T any](c *checker, m monomial, known map[monomial]T, times func(a, b T) T) T {
	const steep = 16 // the exponent from which it pays to halve it
	c.spend(int64(len(m)))
	if value, isKnown := known[m]; isKnown {
		return value
	}
	c.hold(200 + 2*int64(len(m)))
	first := m.powers(nil)[0]
	part := variable(first.variable)
	if first.exponent >= steep {
		part = newMonomial([]power{{first.variable, first.exponent / 2}})
	}
	rest, _ := m.over(part)
	known[m] = times(valueOf(c, part, known, times), valueOf(c, rest, known, times))
	return known[m]
}

// A polynomialOver has falling monomials, and no coefficient that is zero.
type polynomialOver[C any] struct {
	monomials    []monomial
	coefficients []C
}

// A polynomial has integer coefficients, which are never changed.
type polynomial = polynomialOver[*big.Int]

// degree returns the total degree, which is 0 for the zero polynomial.
func (p polynomialOver[C]) degree() int {
	if len(p.monomials) == 0 {
		return 0
	}
	return p.monomials[0].degree()
}

// A sum gathers terms.
type sum map[monomial]*big.Int

func (s sum) polynomial() (p polynomial) {
	for _, m := range slices.Backward(slices.Sorted(maps.Keys(s))) {
		if s[m].Sign() != 0 {
			p.monomials, p.coefficients = append(p.monomials, m), append(p.coefficients, s[m])
		}
	}
	return p
}

// addMultiple adds a*m*p to s, and returns s.
func (c *checker) addMultiple(s sum, a *big.Int, m monomial, p polynomial) sum {
	for i, n := range p.monomials {
		product, term := m.times(n), c.product(a, p.coefficients[i])
		if s[product] == nil {
			c.hold(int64(len(product)) + 64 + bytesOf(term))
		}
		s[product] = plus(cmp.Or(s[product], new(big.Int)), term)
		c.spend(150 + int64(len(product)) + bytesOf(s[product]))
	}
	return s
}

// gradient returns the partial derivatives of p by its n variables.
func (c *checker) gradient(p polynomial, n int) []polynomial {
	c.hold(48 * int64(n))
	gradient := make([]polynomial, n)
	for i, m := range p.monomials {
		for _, w := range m.powers(nil) {
			lower, _ := m.over(variable(w.variable)) // which keeps the order of the terms
			coefficient := c.product(p.coefficients[i], big.NewInt(int64(w.exponent)))
			c.hold(int64(len(m)) + bytesOf(coefficient))
			d := &gradient[w.variable]
			d.monomials, d.coefficients = append(d.monomials, lower), append(d.coefficients, coefficient)
		}
	}
	return gradient
}

// logNorm bounds from above log2 of the sum of the magnitudes of p's coefficients.
func logNorm(p polynomial) *big.Int {
	norm := new(big.Int)
	for _, a := range p.coefficients {
		norm.Add(norm, new(big.Int).Abs(a))
	}
	return big.NewInt(int64(norm.BitLen()))
}
