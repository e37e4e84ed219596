package syntax

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/bits"
)

// Limits bound what a text may ask for. A field that is not positive takes its
// default. sas.Limits documents them for users.
type Limits struct {
	Bytes  int
	Depth  int
	Degree int
	Terms  int
	Digits int
}

// maxDepth caps Limits.Depth where the recursion still fits the stack of a
// 32-bit program, whose overflow no caller could recover from.
const maxDepth = 25_000

// Filled returns l with the defaults in place.
func (l Limits) Filled() Limits {
	or := func(n, fallback int) int { return cmp.Or(max(n, 0), fallback) }
	return Limits{
		Bytes:  or(l.Bytes, 64<<20),
		Depth:  min(or(l.Depth, 5_000), maxDepth),
		Degree: min(or(l.Degree, 1_000_000), math.MaxInt32),
		Terms:  or(l.Terms, 5_000_000),
		Digits: min(or(l.Digits, 100_000), math.MaxInt32/4),
	}
}

// exceed refuses the text for passing a limit at offset pos.
func (p *parser[T]) exceed(pos int, limit string, most int, format string) {
	err := errorAt(p.text, pos, fmt.Sprintf(format, most))
	err.Limit = limit
	panic(err)
}

func (p *parser[T]) checkDepth(pos, depth int) {
	if depth > p.limits.Depth {
		p.exceed(pos, "Depth", p.limits.Depth, "brackets, powers and lets nest deeper than the limit of %d")
	}
}

func (p *parser[T]) checkDigits(pos int, digits float64) {
	if digits > float64(p.limits.Digits) {
		p.exceed(pos, "Digits", p.limits.Digits, "a number here would be longer than the limit of %d digits")
	}
}

func (p *parser[T]) checkTerms(pos int, terms float64) {
	if terms > float64(p.limits.Terms) {
		p.exceed(pos, "Terms", p.limits.Terms, "multiplied out, this could be larger than the limit of %d terms")
	}
}

// digitsPerTerm is how many digits of a coefficient weigh as much as one term.
const digitsPerTerm = 100

// check enforces the limits on s. Where sums were multiplied, every term may
// have a long coefficient, and counts by its length.
func (p *parser[T]) check(pos int, s *size, multiplied bool) {
	if max(s.num.degree, s.den.degree) > float64(p.limits.Degree) {
		p.exceed(pos, "Degree", p.limits.Degree, "the degree here is over the limit of %d")
	}
	if s.opaque {
		*s = opaqueSize
		return
	}
	terms := max(s.num.tighten(), s.den.tighten())
	p.checkTerms(pos, terms)
	p.checkDigits(pos, s.digits)
	if multiplied {
		p.checkTerms(pos, terms*s.digits/digitsPerTerm)
	}
}

// A size tells what an expression becomes when it is multiplied out as a
// fraction of polynomials in atoms: the unknowns and the irrational constants.
// It takes constant time for each operation, so what is shared is measured once.
//
// The degrees are upper bounds, and so are the terms and digits of a polynomial
// with whole coefficients. Otherwise these two leave out the growth of a common
// denominator, which would refuse every long sum of decimals or of fractions.
type size struct {
	num, den extent
	digits   float64 // of the sum of the absolute values of the coefficients
	variable bool    // it holds an unknown
	opaque   bool    // it holds a function of an unknown, so nobody multiplies it out
}

// An extent is the size of one polynomial.
type extent struct {
	degree, terms float64
	atoms         atomSet
}

var (
	unitSize   = size{num: extent{terms: 1}, den: extent{terms: 1}}
	opaqueSize = size{num: extent{degree: 1, terms: 1}, den: extent{terms: 1}, variable: true, opaque: true}
)

func atomSize(id int, variable bool) size {
	s := unitSize
	s.num.degree, s.variable = 1, variable
	if id < 64 {
		s.num.atoms.low = 1 << id
	} else {
		s.num.atoms.high = &atomList{id: id, len: 1}
	}
	return s
}

// add leaves it to the caller to add the logarithm of the number of summands to
// the digits.
func (s *size) add(t *size) {
	s.num.degree = max(s.num.degree+t.den.degree, t.num.degree+s.den.degree)
	s.num.terms += t.num.terms
	s.num.atoms.add(t.num.atoms)
	if s.den.degree += t.den.degree; s.den.degree > 0 {
		s.den.terms = max(s.den.terms, t.den.terms)
		s.den.atoms.add(t.den.atoms)
		s.num.atoms.add(s.den.atoms)
	}
	s.digits = max(s.digits, t.digits)
	s.variable, s.opaque = s.variable || t.variable, s.opaque || t.opaque
}

// mul reports whether it multiplies a sum by a sum.
func (s *size) mul(t *size) bool {
	s.digits += t.digits
	s.variable, s.opaque = s.variable || t.variable, s.opaque || t.opaque
	num, den := s.num.mul(&t.num), s.den.mul(&t.den)
	return num || den
}

func (e *extent) mul(f *extent) bool {
	sums := e.terms > 1 && f.terms > 1
	e.degree += f.degree
	e.terms *= f.terms
	e.atoms.add(f.atoms)
	return sums
}

// pow raises s to the whole power k >= 0. Each term of the power is a monomial
// of degree k in the terms of s.
func (s *size) pow(k float64) {
	s.digits *= k
	for _, e := range [...]*extent{&s.num, &s.den} {
		e.degree *= k
		e.terms = monomials(e.terms-1, k, math.MaxInt64)
	}
}

// tighten lowers the terms to what the degree and the atoms allow.
func (e *extent) tighten() float64 {
	if e.terms > 1 && e.atoms.high.count() < manyAtoms {
		e.terms = monomials(float64(bits.OnesCount64(e.atoms.low)+e.atoms.high.count()), e.degree, e.terms)
	}
	return e.terms
}

// monomials returns how many monomials of degree at most d there are in n
// variables, or most if that is less. The count at least doubles at each step.
func monomials(n, d, most float64) float64 {
	count := 1.0
	for i := 1.0; i <= min(n, d) && count < most; i++ {
		count = math.Round(count * (max(n, d) + i) / i)
	}
	return min(count, most)
}

// An atomSet is a set of the numbers of atoms.
type atomSet struct {
	low  uint64    // the members below 64
	high *atomList // the others; a list of manyAtoms stands for any number
}

const manyAtoms = 32

// An atomList is immutable, so sets share their tails.
type atomList struct {
	id, len int
	next    *atomList
}

func (l *atomList) count() int {
	if l == nil {
		return 0
	}
	return l.len
}

func (a *atomSet) add(b atomSet) {
	a.low |= b.low
	rest := b.high
	if rest.count() > a.high.count() {
		a.high, rest = rest, a.high
	}
	for ; rest != nil && a.high.len < manyAtoms; rest = rest.next {
		same := a.high
		for same != nil && same.id != rest.id {
			same = same.next
		}
		if same == nil {
			a.high = &atomList{rest.id, a.high.len + 1, a.high}
		}
	}
}

// length returns about the decimal logarithm of |n|, and 0 for 0.
func length(n *big.Int) float64 {
	if n.IsInt64() {
		return math.Log10(max(math.Abs(float64(n.Int64())), 1))
	}
	return float64(n.BitLen()-1) * (math.Ln2 / math.Ln10)
}

// lengths returns the length of the numerator and of the denominator of r.
func lengths(r *big.Rat) (num, den float64) {
	if r.IsInt() {
		return length(r.Num()), 0
	}
	return length(r.Num()), length(r.Denom())
}
