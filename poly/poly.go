package poly

import (
	"math/big"
	"slices"
)

// A Poly is a polynomial with rational coefficients. The zero value is 0. Its size
// follows its terms and the variables that occur in each, not the size of its ring.
type Poly struct {
	ring *Ring
	// Term i is coef[i]/den times monos[i]. The terms fall strictly in
	// lexicographic order and no coefficient is zero. Slices and integers are
	// shared between polynomials and never changed.
	monos []monomial
	coef  []*big.Int
	den   *big.Int // nil for 1; otherwise above 1, and coprime to the gcd of coef
	err   error    // if set, there are no terms
}

// collect returns the sum of the terms over den, which is positive or nil. They
// may come in any order, repeat or be zero. It keeps its arguments.
func (r *Ring) collect(monos []monomial, coef []*big.Int, den *big.Int) Poly {
	sorted := true
	for i := 0; sorted && i < len(coef); i++ {
		sorted = coef[i].Sign() != 0 && (i == 0 || slices.Compare(monos[i-1], monos[i]) > 0)
	}
	if sorted {
		return Poly{ring: r, monos: monos, coef: coef, den: den}.lowestTerms()
	}
	order := make([]int, len(monos))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return slices.Compare(monos[j], monos[i]) })
	out := Poly{ring: r, monos: make([]monomial, 0, len(monos)), coef: make([]*big.Int, 0, len(coef)), den: den}
	for k := 0; k < len(order); {
		m, c := monos[order[k]], coef[order[k]]
		for k++; k < len(order) && slices.Equal(m, monos[order[k]]); k++ {
			c = new(big.Int).Add(c, coef[order[k]])
		}
		out.push(m, c)
	}
	return out.lowestTerms()
}

// push appends a term to a polynomial under construction, unless it is zero. It
// keeps its arguments.
func (p *Poly) push(m monomial, c *big.Int) {
	if c.Sign() != 0 {
		p.monos, p.coef = append(p.monos, m), append(p.coef, c)
	}
}

// lowestTerms cancels what the denominator shares with all coefficients.
func (p Poly) lowestTerms() Poly {
	if isOne(p.den) {
		p.den = nil
		return p
	}
	g := gcdOf(p.den, p.coef)
	p.coef, p.den = divideInts(p.coef, g), cofactor(p.den, g)
	return p
}

// Ring returns the ring that p lies in.
func (p Poly) Ring() *Ring { return p.ring }

// Err returns why p could not be computed, or nil. A polynomial with an error
// has no terms, yet is not zero, not constant and equal to nothing.
func (p Poly) Err() error { return p.err }

// Len returns the number of terms.
func (p Poly) Len() int { return len(p.coef) }

// IsZero reports whether p is 0.
func (p Poly) IsZero() bool { return p.err == nil && len(p.coef) == 0 }

// IsConstant reports whether no variable occurs in p.
func (p Poly) IsConstant() bool {
	return p.IsZero() || len(p.coef) == 1 && len(p.monos[0]) == 0
}

// Constant returns the term of p in which no variable occurs.
func (p Poly) Constant() *big.Rat {
	if last := len(p.coef) - 1; last >= 0 && len(p.monos[last]) == 0 {
		return setRatio(new(big.Rat), p.coef[last], p.den)
	}
	return new(big.Rat)
}

// Equal reports whether p and q are the same polynomial, whatever their rings.
func (p Poly) Equal(q Poly) bool {
	if firstErr(p, q) != nil || len(p.coef) != len(q.coef) {
		return false
	}
	q = p.ring.Import(q)
	same := func(x, y *big.Int) bool { return x == y || x != nil && y != nil && x.Cmp(y) == 0 }
	return q.err == nil && same(p.den, q.den) &&
		slices.EqualFunc(p.monos, q.monos, slices.Equal) && slices.EqualFunc(p.coef, q.coef, same)
}

// Vars returns the variables that occur in p, in the order of its ring.
func (p Poly) Vars() []string { return p.ring.namesAt(support(p)) }

// Degrees returns the highest exponent of each variable of the ring.
func (p Poly) Degrees() []int {
	degrees := make([]int, p.ring.Len())
	for _, m := range p.monos {
		for _, w := range m {
			degrees[w.variable()] = max(degrees[w.variable()], int(w.exponent()))
		}
	}
	return degrees
}

// Degree returns the degree of p in a variable, or -1 if p has no terms.
func (p Poly) Degree(name string) int {
	j, degree := p.ring.Index(name), -1
	for _, m := range p.monos {
		degree = max(degree, int(m.exponent(j)))
	}
	return degree
}

// TotalDegree returns the largest sum of a term's exponents, or -1 if p has no
// terms.
func (p Poly) TotalDegree() int { return int(p.totalDegree()) }

func (p Poly) totalDegree() int64 {
	d := int64(-1)
	for _, m := range p.monos {
		d = max(d, m.degree())
	}
	return d
}

// Content returns the positive rational c for which p/c has coprime integer
// coefficients, or 0 if p has no terms.
func (p Poly) Content() *big.Rat {
	if len(p.coef) == 0 {
		return new(big.Rat)
	}
	return setRatio(new(big.Rat), p.integerContent(), p.den)
}

func (p Poly) integerContent() *big.Int { return gcdOf(p.coef[len(p.coef)-1], p.coef) }

// Primitive returns p divided by its content: it has coprime integer
// coefficients, and the sign of p at every point.
func (p Poly) Primitive() Poly {
	if len(p.coef) > 0 {
		p.coef, p.den = divideInts(p.coef, p.integerContent()), nil
	}
	return p
}
