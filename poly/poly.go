package poly

import (
	"iter"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/monomial"
)

// A Poly is a polynomial with rational coefficients. The zero value is 0.
type Poly struct {
	ring *Ring
	// Term i is coef[i]/den times the monomial with the exponents exp(i). The
	// terms fall strictly in lexicographic order and no coefficient is zero.
	// Slices and integers are shared between polynomials and never changed.
	exps []uint32
	coef []*big.Int
	den  *big.Int // nil for 1; otherwise above 1, and coprime to the gcd of coef
	err  error    // if set, there are no terms
}

func (p Poly) exp(i int) []uint32 {
	n := p.ring.Len()
	return p.exps[i*n : (i+1)*n : (i+1)*n]
}

// collect returns the sum of the terms over den, which is positive or nil. They
// may come in any order, repeat or be zero. It keeps its arguments.
func (r *Ring) collect(exps []uint32, coef []*big.Int, den *big.Int) Poly {
	in := Poly{ring: r, exps: exps, coef: coef, den: den}
	sorted := true
	for i := 0; sorted && i < len(coef); i++ {
		sorted = coef[i].Sign() != 0 && (i == 0 || slices.Compare(in.exp(i-1), in.exp(i)) > 0)
	}
	if sorted {
		return in.lowestTerms()
	}
	order := in.sortedTerms(Lex)
	out := Poly{ring: r, exps: make([]uint32, 0, len(exps)), coef: make([]*big.Int, 0, len(coef)), den: den}
	for k := 0; k < len(order); {
		e, c := in.exp(order[k]), coef[order[k]]
		for k++; k < len(order) && slices.Equal(e, in.exp(order[k])); k++ {
			c = new(big.Int).Add(c, coef[order[k]])
		}
		out.push(e, c)
	}
	return out.lowestTerms()
}

// push appends a term to a polynomial under construction, unless it is zero.
func (p *Poly) push(e []uint32, c *big.Int) {
	if c.Sign() != 0 {
		p.exps, p.coef = append(p.exps, e...), append(p.coef, c)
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
	return p.IsZero() || len(p.coef) == 1 && monomial.Degree(p.exp(0)) == 0
}

// Constant returns the term of p in which no variable occurs.
func (p Poly) Constant() *big.Rat {
	if last := len(p.coef) - 1; last >= 0 && monomial.Degree(p.exp(last)) == 0 {
		return setRatio(new(big.Rat), p.coef[last], p.den)
	}
	return new(big.Rat)
}

// Equal reports whether p and q are the same polynomial, whatever their rings.
func (p Poly) Equal(q Poly) bool {
	if firstErr(p, q) != nil || len(p.coef) != len(q.coef) {
		return false
	}
	p, q = align(p, q)
	same := func(x, y *big.Int) bool { return x == y || x != nil && y != nil && x.Cmp(y) == 0 }
	return same(p.den, q.den) && slices.Equal(p.exps, q.exps) && slices.EqualFunc(p.coef, q.coef, same)
}

// Terms yields the terms in falling lexicographic order: an exponent for each
// variable of the ring, and a coefficient that is not zero. Both are reused for
// the next term, so copy what you keep.
func (p Poly) Terms() iter.Seq2[[]int, *big.Rat] {
	return func(yield func([]int, *big.Rat) bool) {
		e, c := make([]int, p.ring.Len()), new(big.Rat)
		for i := range p.coef {
			if !yield(p.term(i, e, c)) {
				return
			}
		}
	}
}

// term stores the i-th term in e and c.
func (p Poly) term(i int, e []int, c *big.Rat) ([]int, *big.Rat) {
	for j, k := range p.exp(i) {
		e[j] = int(k)
	}
	return e, setRatio(c, p.coef[i], p.den)
}

// LeadingTerm returns the exponents and the coefficient of the largest term in
// the given order, or nil and 0 if p has no terms.
func (p Poly) LeadingTerm(order Order) ([]int, *big.Rat) {
	if len(p.coef) == 0 {
		return nil, new(big.Rat)
	}
	return p.term(p.leading(order), make([]int, p.ring.Len()), new(big.Rat))
}

// Vars returns the variables that occur in p, in the order of its ring.
func (p Poly) Vars() []string {
	var vars []string
	for j, d := range p.Degrees() {
		if d > 0 {
			vars = append(vars, p.ring.vars[j])
		}
	}
	return vars
}

// Degrees returns the highest exponent of each variable of the ring.
func (p Poly) Degrees() []int {
	degrees := make([]int, p.ring.Len())
	for i := range p.coef {
		for j, k := range p.exp(i) {
			degrees[j] = max(degrees[j], int(k))
		}
	}
	return degrees
}

// Degree returns the degree of p in a variable, or -1 if p has no terms.
func (p Poly) Degree(name string) int {
	if len(p.coef) == 0 {
		return -1
	}
	d := uint32(0)
	if j := p.ring.Index(name); j >= 0 {
		for ; j < len(p.exps); j += len(p.ring.vars) {
			d = max(d, p.exps[j])
		}
	}
	return int(d)
}

// TotalDegree returns the largest sum of a term's exponents, or -1 if p has no
// terms.
func (p Poly) TotalDegree() int { return int(p.totalDegree()) }

func (p Poly) totalDegree() int64 {
	d := int64(-1)
	for i := range p.coef {
		d = max(d, monomial.Degree(p.exp(i)))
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
