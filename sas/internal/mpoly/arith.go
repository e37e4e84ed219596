package mpoly

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/internal/bigmul"
)

// Derivative returns the partial derivative of p by x.
func (p *Poly) Derivative(x Var) *Poly {
	var terms []Term
	for _, t := range p.Terms {
		if _, exp := find(t.Powers, x); exp > 0 {
			c := big.NewInt(int64(exp))
			terms = append(terms, Term{c.Mul(c, t.Coeff), withExponent(t.Powers, x, exp-1)})
		}
	}
	return fromSorted(terms)
}

// Primitive returns p divided by the greatest common divisor of its coefficients,
// with a positive first coefficient. So it is p times a number of the sign [Poly.LeadingSign].
func (p *Poly) Primitive(ctx context.Context) (_ *Poly, err error) {
	content := new(big.Int)
	for _, t := range p.Terms {
		if content.BitLen() == 1 {
			break
		}
		if content, err = bigmul.GCD(ctx, content, t.Coeff); err != nil {
			return nil, err
		}
	}
	if p.LeadingSign() < 0 {
		content.Neg(content)
	} else if content.BitLen() <= 1 {
		return p, nil
	}
	terms, coeffs := make([]Term, len(p.Terms)), make([]big.Int, len(p.Terms))
	for i, t := range p.Terms {
		terms[i] = Term{coeffs[i].Quo(t.Coeff, content), t.Powers}
	}
	return &Poly{Terms: terms, Degrees: p.Degrees}, nil
}

// determinant returns a*d - b*c.
func determinant(a, b, c, d *Poly) *Poly {
	terms := appendProducts(make([]Term, 0, len(a.Terms)*len(d.Terms)+len(b.Terms)*len(c.Terms)), a, d)
	positive := len(terms)
	terms = appendProducts(terms, b, c)
	for _, t := range terms[positive:] {
		t.Coeff.Neg(t.Coeff)
	}
	return collect(terms)
}

// appendProducts appends the product of each term of p with each term of q.
func appendProducts(terms []Term, p, q *Poly) []Term {
	for _, s := range p.Terms {
		for _, t := range q.Terms {
			terms = append(terms, Term{new(big.Int).Mul(s.Coeff, t.Coeff), multiplyMonomials(s.Powers, t.Powers)})
		}
	}
	return terms
}

func multiplyMonomials(a, b []Power) []Power {
	if len(a) == 0 {
		return b
	}
	if len(b) == 0 {
		return a
	}
	product := make([]Power, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].Var < b[0].Var:
			product, a = append(product, a[0]), a[1:]
		case a[0].Var > b[0].Var:
			product, b = append(product, b[0]), b[1:]
		default:
			product, a, b = append(product, Power{a[0].Var, a[0].Exp + b[0].Exp}), a[1:], b[1:]
		}
	}
	return append(append(product, a...), b...)
}

// Substitute returns a positive multiple of p with value(x) in place of each
// unknown x for which that is not nil.
func (p *Poly) Substitute(value func(Var) *big.Rat) *Poly {
	// With a value n/d and the degree D, x^e becomes n^e * d^(D-e).
	tables, replaced := make([]scaledPowers, len(p.Degrees)), false
	for i, degree := range p.Degrees {
		tables[i] = scaledPowers{value: value(degree.Var), degree: degree.Exp}
		replaced = replaced || tables[i].value != nil
	}
	if !replaced {
		return p
	}
	terms, coeffs := make([]Term, 0, len(p.Terms)), make([]big.Int, len(p.Terms))
	for k, t := range p.Terms {
		image, rest := Term{Coeff: t.Coeff}, t.Powers
		for i := 0; i < len(tables) && image.Coeff.Sign() != 0; i++ {
			power := Power{Var: p.Degrees[i].Var}
			if len(rest) > 0 && rest[0].Var == power.Var {
				power, rest = rest[0], rest[1:]
			}
			switch table := &tables[i]; {
			case table.value == nil && power.Exp > 0:
				image.Powers = append(image.Powers, power)
			case table.value != nil && (power.Exp > 0 || !table.value.IsInt()):
				image.Coeff = coeffs[k].Mul(image.Coeff, table.at(power.Exp))
			}
		}
		if image.Coeff.Sign() != 0 {
			terms = append(terms, image)
		}
	}
	return collect(terms)
}

// scaledPowers computes n^e * d^(degree-e) for a value n/d, once for each e.
type scaledPowers struct {
	value  *big.Rat
	degree int32
	known  []*big.Int
}

func (s *scaledPowers) at(e int32) *big.Int {
	switch {
	case e == 1 && (s.degree == 1 || s.value.IsInt()):
		return s.value.Num()
	case s.degree == 1:
		return s.value.Denom()
	case s.known == nil:
		s.known = make([]*big.Int, s.degree+1)
	}
	if s.known[e] == nil {
		power := new(big.Int).Exp(s.value.Num(), big.NewInt(int64(e)), nil)
		if !s.value.IsInt() {
			power.Mul(power, new(big.Int).Exp(s.value.Denom(), big.NewInt(int64(s.degree-e)), nil))
		}
		s.known[e] = power
	}
	return s.known[e]
}
