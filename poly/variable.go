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
	j, n := p.ring.Index(name), p.ring.Len()
	if j < 0 {
		return map[int]Poly{0: p}
	}
	parts := make(map[int]Poly)
	for i, c := range p.coef {
		k := int(p.exp(i)[j])
		part := parts[k]
		part.push(p.exp(i), c)
		part.exps[len(part.exps)-n+j] = 0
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
	j, n := p.ring.Index(name), p.ring.Len()
	if j < 0 && k == 0 {
		return p
	}
	part := Poly{ring: p.ring, den: p.den, err: p.err}
	for i := 0; j >= 0 && i < len(p.coef); i++ {
		if int(p.exp(i)[j]) == k {
			part.push(p.exp(i), p.coef[i])
			part.exps[len(part.exps)-n+j] = 0
		}
	}
	return part.lowestTerms()
}

// LeadingCoeff returns the coefficient of the highest power of a variable.
func (p Poly) LeadingCoeff(name string) Poly { return p.Coeff(name, max(p.Degree(name), 0)) }

// Derivative returns the partial derivative of p by a variable.
func (p Poly) Derivative(name string) Poly {
	j, n := p.ring.Index(name), p.ring.Len()
	d := Poly{ring: p.ring, den: p.den, err: p.err}
	for i := 0; j >= 0 && i < len(p.coef); i++ {
		if k := p.exp(i)[j]; k > 0 {
			c := big.NewInt(int64(k))
			d.push(p.exp(i), c.Mul(c, p.coef[i]))
			d.exps[len(d.exps)-n+j]--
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
	parts := p.byPower(name)
	result, above := Poly{ring: p.ring}, max(p.Degree(name), 0)
	for _, k := range slices.Backward(slices.Sorted(maps.Keys(parts))) {
		result, above = result.Mul(q.Pow(above-k)).Add(parts[k]), k
	}
	return result.Mul(q.Pow(above))
}
