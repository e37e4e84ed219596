package syntax

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"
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
const maxDepth = 50_000

// Filled returns l with the defaults in place.
func (l Limits) Filled() Limits {
	or := func(n, fallback int) int { return cmp.Or(max(n, 0), fallback) }
	return Limits{
		Bytes:  or(l.Bytes, 64<<20),
		Depth:  min(or(l.Depth, 10_000), maxDepth),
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
	if max(s.num, s.den) > float64(p.limits.Degree) {
		p.exceed(pos, "Degree", p.limits.Degree, "the degree here is over the limit of %d")
	}
	if s.opaque {
		*s = opaqueSize
		return
	}
	if s.terms > 1 && !s.atoms.many {
		s.terms = monomials(float64(s.atoms.len()), s.num+s.den, s.terms)
	}
	p.checkTerms(pos, s.terms)
	p.checkDigits(pos, s.digits)
	if multiplied {
		p.checkTerms(pos, s.terms*s.digits/digitsPerTerm)
	}
}

// A size bounds what an expression becomes when it is multiplied out. It takes
// constant time for each operation, so a shared subexpression is measured once.
//
// The terms are those of a polynomial in atoms: the unknowns, each irrational
// constant and each reciprocal. The digits are those of the sum of the absolute
// values of the coefficients; they leave out the growth of a common denominator,
// which would count a long sum of decimals many times over.
type size struct {
	num, den float64 // the degrees of numerator and denominator
	terms    float64
	digits   float64
	atoms    atomSet
	variable bool // it holds an unknown
	opaque   bool // it holds a function of an unknown, so nobody multiplies it out
}

var opaqueSize = size{num: 1, terms: 1, variable: true, opaque: true}

func atomSize(id int, variable bool) size {
	s := size{num: 1, terms: 1, variable: variable}
	if id < 64 {
		s.atoms.low = 1 << id
	} else {
		s.atoms.high = []int{id}
	}
	return s
}

func (s *size) join(t *size) {
	s.atoms.add(&t.atoms)
	s.variable = s.variable || t.variable
	s.opaque = s.opaque || t.opaque
}

// add leaves it to the caller to add the logarithm of the number of summands to
// the digits.
func (s *size) add(t *size) {
	s.num, s.den = max(s.num+t.den, t.num+s.den), s.den+t.den
	s.terms += t.terms
	s.digits = max(s.digits, t.digits)
	s.join(t)
}

func (s *size) mul(t *size) {
	s.num, s.den = s.num+t.num, s.den+t.den
	s.terms *= t.terms
	s.digits += t.digits
	s.join(t)
}

// pow raises s to the whole power k >= 0. Each term of the power is a monomial
// of degree k in the terms of s.
func (s *size) pow(k float64) {
	s.num, s.den, s.digits = s.num*k, s.den*k, s.digits*k
	s.terms = monomials(s.terms-1, k, math.MaxInt64)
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

// An atomSet is a set of small numbers that gives up when it grows large.
type atomSet struct {
	low  uint64 // the members below 64
	high []int  // the others; shared, so never changed in place
	many bool
}

func (a *atomSet) len() int { return bits.OnesCount64(a.low) + len(a.high) }

func (a *atomSet) add(b *atomSet) {
	a.low |= b.low
	a.many = a.many || b.many
	if len(a.high) == 0 {
		a.high = b.high
		return
	}
	for _, id := range b.high {
		if a.many = a.many || len(a.high) >= 64; !a.many && !slices.Contains(a.high, id) {
			a.high = append(slices.Clip(a.high), id)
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
