// Package mpoly holds polynomials with integer coefficients in numbered unknowns.
//
// A search over the reals makes thousands of small polynomials, each in a few of
// many unknowns, and mostly evaluates them and takes them apart. This form makes
// that cheap. Division, resultants and factoring are left to package poly.
package mpoly

import (
	"cmp"
	"encoding/binary"
	"math/big"
	"slices"
)

// A Var is the number of an unknown.
type Var int32

// NoVar is no unknown.
const NoVar Var = -1

// A Power is an unknown with a positive exponent.
type Power struct {
	Var Var
	Exp int32
}

// A Term is a coefficient that is not zero times powers of rising unknowns.
type Term struct {
	Coeff  *big.Int
	Powers []Power
}

// A Poly is an immutable polynomial. Its parts may be shared and are read-only.
type Poly struct {
	Terms   []Term  // in falling lexicographic order, in which unknown 0 is the largest
	Degrees []Power // each unknown that occurs, rising, with its highest exponent
}

// compareMonomials compares lexicographically.
func compareMonomials(a, b []Power) int {
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			return cmp.Or(cmp.Compare(b[i].Var, a[i].Var), cmp.Compare(a[i].Exp, b[i].Exp))
		}
	}
	return cmp.Compare(len(a), len(b))
}

// find returns the place of x among powers and its exponent, which is 0 if it is absent.
func find(powers []Power, x Var) (place, exp int) {
	for place < len(powers) && powers[place].Var < x {
		place++
	}
	if place < len(powers) && powers[place].Var == x {
		exp = int(powers[place].Exp)
	}
	return place, exp
}

// withExponent returns the monomial with the exponent of x changed.
func withExponent(powers []Power, x Var, exp int) []Power {
	place, old := find(powers, x)
	before, after := powers[:place:place], powers[place+min(old, 1):]
	switch {
	case exp == old:
		return powers
	case exp > 0:
		return slices.Concat(before, []Power{{x, int32(exp)}}, after)
	case place == 0:
		return after
	}
	return append(before, after...)
}

// fromSorted returns the polynomial with terms that are in order, and keeps them.
func fromSorted(terms []Term) *Poly {
	p := &Poly{Terms: terms}
	for _, t := range terms {
		for _, power := range t.Powers {
			place, exp := find(p.Degrees, power.Var)
			if exp == 0 {
				p.Degrees = slices.Insert(p.Degrees, place, power)
			}
			p.Degrees[place].Exp = max(p.Degrees[place].Exp, power.Exp)
		}
	}
	return p
}

// collect returns the sum of terms in any order, and reuses their list.
func collect(terms []Term) *Poly {
	slices.SortFunc(terms, func(a, b Term) int { return compareMonomials(b.Powers, a.Powers) })
	sums := terms[:0]
	for i := 0; i < len(terms); {
		sum, first := terms[i], i
		for i++; i < len(terms) && slices.Equal(terms[i].Powers, sum.Powers); i++ {
			if i == first+1 {
				sum.Coeff = new(big.Int).Add(sum.Coeff, terms[i].Coeff)
			} else {
				sum.Coeff.Add(sum.Coeff, terms[i].Coeff)
			}
		}
		if sum.Coeff.Sign() != 0 {
			sums = append(sums, sum)
		}
	}
	return fromSorted(sums)
}

// Constant returns the polynomial c, and keeps c.
func Constant(c *big.Int) *Poly { return collect([]Term{{Coeff: c}}) }

// Unknown returns the polynomial x.
func Unknown(x Var) *Poly { return fromSorted([]Term{{big.NewInt(1), []Power{{x, 1}}}}) }

// FromCoeffs returns the sum of coeffs[i] * x^i. No coefficient holds x.
func FromCoeffs(coeffs []*Poly, x Var) *Poly {
	var terms []Term
	for i, c := range coeffs {
		for _, t := range c.Terms {
			terms = append(terms, Term{t.Coeff, withExponent(t.Powers, x, i)})
		}
	}
	return collect(terms)
}

// IsZero reports whether p is 0.
func (p *Poly) IsZero() bool { return len(p.Terms) == 0 }

// IsConstant reports whether no unknown occurs in p.
func (p *Poly) IsConstant() bool { return len(p.Degrees) == 0 }

// LeadingSign returns the sign of the first coefficient, or 0 if p is 0.
func (p *Poly) LeadingSign() int {
	if p.IsZero() {
		return 0
	}
	return p.Terms[0].Coeff.Sign()
}

// Degree returns the degree of p in x, or -1 if p is 0.
func (p *Poly) Degree(x Var) int {
	if p.IsZero() {
		return -1
	}
	_, exp := find(p.Degrees, x)
	return exp
}

// TotalDegree returns the largest sum of a term's exponents, or 0 if p is 0.
func (p *Poly) TotalDegree() int {
	most := 0
	for _, t := range p.Terms {
		most = max(most, t.Degree())
	}
	return most
}

// Words returns the length of all the coefficients in words of 64 bits, at least one each.
func (p *Poly) Words() int64 {
	var words int64
	for _, t := range p.Terms {
		words += int64(t.Coeff.BitLen()/64 + 1)
	}
	return words
}

// Coeffs returns the coefficients of p in x, from the constant to the leading one.
func (p *Poly) Coeffs(x Var) []*Poly {
	terms := make([][]Term, p.Degree(x)+1)
	for _, t := range p.Terms {
		_, exp := find(t.Powers, x)
		terms[exp] = append(terms[exp], Term{t.Coeff, withExponent(t.Powers, x, 0)})
	}
	coeffs := make([]*Poly, len(terms))
	zero := &Poly{}
	for i := range terms {
		coeffs[i] = zero
		if terms[i] != nil {
			coeffs[i] = fromSorted(terms[i])
		}
	}
	return coeffs
}

// AppendKey appends an encoding of p that differs for different polynomials.
func (p *Poly) AppendKey(key []byte) []byte {
	for _, t := range p.Terms {
		for _, power := range t.Powers {
			key = binary.AppendUvarint(key, uint64(power.Exp))
			key = binary.AppendUvarint(key, uint64(power.Var))
		}
		words := t.Coeff.Bits()
		key = binary.AppendVarint(append(key, 0), int64(len(words)*t.Coeff.Sign()))
		for _, word := range words {
			key = binary.AppendUvarint(key, uint64(word))
		}
	}
	return key
}
