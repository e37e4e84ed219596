package mpoly

// This file finds shapes that make a polynomial smaller than it looks.

import "slices"

// Degree returns the sum of the exponents.
func (t Term) Degree() int {
	sum := 0
	for _, power := range t.Powers {
		sum += int(power.Exp)
	}
	return sum
}

func (p *Poly) isHomogeneous() bool {
	return !slices.ContainsFunc(p.Terms, func(t Term) bool { return t.Degree() != p.Terms[0].Degree() })
}

// spareUnknown returns an unknown other than x that can be set to 1 and restored
// afterwards, because all the polynomials are homogeneous. It picks the one of the
// highest degree in the first. One unknown less divides the cost of a resultant by
// about that degree.
func spareUnknown(x Var, ps ...*Poly) (spare Var, ok bool) {
	var best Power
	for _, degree := range ps[0].Degrees {
		if degree.Var != x && degree.Exp > best.Exp {
			best = degree
		}
	}
	return best.Var, best.Exp > 0 && !slices.ContainsFunc(ps, func(p *Poly) bool { return !p.isHomogeneous() })
}

// withExponents returns p with a new exponent of y in each term.
func (p *Poly) withExponents(y Var, exponent func(Term) int) *Poly {
	terms := make([]Term, len(p.Terms))
	for i, t := range p.Terms {
		terms[i] = Term{t.Coeff, withExponent(t.Powers, y, exponent(t))}
	}
	return collect(terms)
}

// dehomogenize sets y to 1. In a homogeneous polynomial no terms merge.
func (p *Poly) dehomogenize(y Var) *Poly { return p.withExponents(y, func(Term) int { return 0 }) }

// homogenize raises each term of p, which lacks y, to a total degree.
func (p *Poly) homogenize(y Var, degree int) *Poly {
	return p.withExponents(y, func(t Term) int { return degree - t.Degree() })
}

// Halve returns the polynomial q with p = q(x^2), or nil if there is none.
func (p *Poly) Halve(x Var) *Poly {
	exponent := func(t Term) int {
		_, exp := find(t.Powers, x)
		return exp
	}
	if slices.ContainsFunc(p.Terms, func(t Term) bool { return exponent(t)%2 == 1 }) {
		return nil
	}
	return p.withExponents(x, func(t Term) int { return exponent(t) / 2 })
}
