package poly

import (
	"maps"
	"math/big"
	"slices"
)

// This file treats a polynomial as one in a single variable, whose coefficients
// are polynomials in the others.

// byPower returns the coefficients of the powers of a variable that occur.
func (p Poly) byPower(name string) map[int]Poly {
	j := p.ring.Index(name)
	if j < 0 {
		return map[int]Poly{0: p}
	}
	parts := make(map[int]Poly)
	var store arena
	for i, m := range p.monos {
		k := int(m.exponent(j))
		part := parts[k]
		part.push(store.withExponent(m, j, 0), p.coef[i])
		parts[k] = part
	}
	for k, part := range parts {
		part.ring, part.den = p.ring, p.den
		parts[k] = part.lowestTerms()
	}
	return parts
}

// Coeffs returns the coefficients of p in a variable, from the constant one up
// to the leading one. It is empty if p has no terms.
func (p Poly) Coeffs(name string) []Poly {
	parts := p.byPower(name)
	coeffs := make([]Poly, p.Degree(name)+1)
	for k := range coeffs {
		coeffs[k] = parts[k]
		coeffs[k].ring = p.ring
	}
	return coeffs
}

// Coeff returns the coefficient of name^k in p.
func (p Poly) Coeff(name string, k int) Poly {
	j := p.ring.Index(name)
	if j < 0 && k == 0 {
		return p
	}
	part := Poly{ring: p.ring, den: p.den, err: p.err}
	var store arena
	for i, m := range p.monos {
		if int(m.exponent(j)) == k {
			part.push(store.withExponent(m, j, 0), p.coef[i])
		}
	}
	return part.lowestTerms()
}

// LeadingCoeff returns the coefficient of the highest power of a variable.
func (p Poly) LeadingCoeff(name string) Poly { return p.Coeff(name, max(p.Degree(name), 0)) }

// Derivative returns the partial derivative of p by a variable.
func (p Poly) Derivative(name string) Poly {
	j := p.ring.Index(name)
	d := Poly{ring: p.ring, den: p.den, err: p.err}
	var store arena
	for i, m := range p.monos {
		if k := m.exponent(j); k > 0 {
			c := big.NewInt(int64(k))
			d.push(store.withExponent(m, j, k-1), c.Mul(c, p.coef[i]))
		}
	}
	return d.lowestTerms()
}

// Substitute returns p with q in place of a variable.
func (p Poly) Substitute(name string, q Poly) Poly {
	p, q = align(p, q)
	if err := firstErr(p, q); err != nil {
		return p.ring.failed(err)
	}
	result, above := Poly{ring: p.ring}, p.Degree(name)
	if above <= 0 {
		return p
	}
	parts := p.byPower(name)
	for _, k := range slices.Backward(slices.Sorted(maps.Keys(parts))) {
		result, above = result.Mul(q.Pow(above-k)).Add(parts[k]), k
	}
	return result.Mul(q.Pow(above))
}
