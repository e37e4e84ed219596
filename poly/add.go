package poly

import (
	"math/big"
	"slices"
)

// Neg returns -p.
func (p Poly) Neg() Poly {
	p.coef = mapInts(p.coef, (*big.Int).Neg)
	return p
}

// Scale returns c*p. A nil c is zero.
func (p Poly) Scale(c *big.Rat) Poly { return p.Mul(p.ring.Const(c)) }

// Sub returns p-q.
func (p Poly) Sub(q Poly) Poly { return p.Add(q.Neg()) }

// Add returns p+q.
func (p Poly) Add(q Poly) Poly {
	p, q = align(p, q)
	if err := firstErr(p, q); err != nil {
		return p.ring.failed(err)
	}
	switch {
	case len(q.coef) == 0:
		return p
	case len(p.coef) == 0:
		return q
	}
	den := lcm(p.den, q.den)
	a, b := scaleInts(p.coef, cofactor(den, p.den)), scaleInts(q.coef, cofactor(den, q.den))
	sum := Poly{
		ring:  p.ring,
		monos: make([]monomial, 0, len(a)+len(b)),
		coef:  make([]*big.Int, 0, len(a)+len(b)),
		den:   den,
	}
	i, j := 0, 0
	for i < len(a) && j < len(b) {
		switch slices.Compare(p.monos[i], q.monos[j]) {
		case 1:
			sum.push(p.monos[i], a[i])
			i++
		case -1:
			sum.push(q.monos[j], b[j])
			j++
		default:
			sum.push(p.monos[i], new(big.Int).Add(a[i], b[j]))
			i++
			j++
		}
	}
	sum.monos = append(append(sum.monos, p.monos[i:]...), q.monos[j:]...)
	sum.coef = append(append(sum.coef, a[i:]...), b[j:]...)
	return sum.lowestTerms()
}

// Sum returns the sum of the polynomials, in time n log n for n terms in all.
func Sum(ps ...Poly) Poly {
	r, ps, err := Align(ps...)
	if err != nil {
		return r.failed(err)
	}
	var den *big.Int
	terms := 0
	for _, p := range ps {
		den = lcm(den, p.den)
		terms += len(p.coef)
	}
	monos, coef := make([]monomial, 0, terms), make([]*big.Int, 0, terms)
	for _, p := range ps {
		monos = append(monos, p.monos...)
		coef = append(coef, scaleInts(p.coef, cofactor(den, p.den))...)
	}
	return r.collect(monos, coef, den)
}
