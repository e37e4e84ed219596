package poly

import (
	"cmp"
	"math"
	"slices"
)

// A varPower is a variable to a positive power, in one word: the complement of the
// variable's position above the exponent. So the larger word is the larger monomial
// in lexicographic order.
type varPower uint64

func newVarPower(variable int, exponent uint32) varPower {
	return varPower(^uint32(variable))<<32 | varPower(exponent)
}

func (w varPower) variable() int    { return int(^uint32(w >> 32)) }
func (w varPower) exponent() uint32 { return uint32(w) }

// A monomial lists the variables that occur in it, in the order of the ring, so 1
// is empty. The lexicographic order of monomials is [slices.Compare].
type monomial []varPower

func (m monomial) degree() int64 {
	var degree int64
	for _, w := range m {
		degree += int64(w.exponent())
	}
	return degree
}

// exponent returns that of the j-th variable.
func (m monomial) exponent(j int) uint32 {
	for _, w := range m {
		if w.variable() == j {
			return w.exponent()
		}
	}
	return 0
}

// appendPower multiplies m by a power of a variable that follows all of its own.
func (m monomial) appendPower(j int, exponent uint32) monomial {
	if exponent == 0 {
		return m
	}
	return append(m, newVarPower(j, exponent))
}

// appendProduct appends a*b to m.
func (m monomial) appendProduct(a, b monomial) monomial {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].variable() < b[0].variable():
			m, a = append(m, a[0]), a[1:]
		case a[0].variable() > b[0].variable():
			m, b = append(m, b[0]), b[1:]
		default:
			m, a, b = append(m, a[0]+varPower(b[0].exponent())), a[1:], b[1:]
		}
	}
	return append(append(m, a...), b...)
}

// appendQuotient appends a/b to m, where b divides a.
func (m monomial) appendQuotient(a, b monomial) monomial {
	for _, w := range a {
		m = m.appendPower(w.variable(), w.exponent()-b.exponent(w.variable()))
	}
	return m
}

// appendGCD appends the greatest common divisor of a and b to m, which may be a[:0].
func (m monomial) appendGCD(a, b monomial) monomial {
	for _, w := range a {
		m = m.appendPower(w.variable(), min(w.exponent(), b.exponent(w.variable())))
	}
	return m
}

// divides reports whether m divides n.
func (m monomial) divides(n monomial) bool {
	return !slices.ContainsFunc(m, func(w varPower) bool { return n.exponent(w.variable()) < w.exponent() })
}

// ordered turns a list of powers in any order into their product, in place. An
// exponent that overflows stays above MaxExponent.
func (m monomial) ordered() monomial {
	slices.SortFunc(m, func(a, b varPower) int { return cmp.Compare(b, a) })
	product := m[:0]
	for _, w := range m {
		if last := len(product) - 1; last >= 0 && product[last].variable() == w.variable() {
			sum := uint64(product[last].exponent()) + uint64(w.exponent())
			product[last] = newVarPower(w.variable(), uint32(min(sum, math.MaxUint32)))
		} else {
			product = append(product, w)
		}
	}
	return product
}

// An arena makes monomials in shared blocks. The zero value is ready to use.
type arena struct {
	free monomial
	size int // of the last block
}

// room returns an empty monomial to which n powers can be appended in place.
func (a *arena) room(n int) monomial {
	const maxBlock = 1 << 12
	if n > len(a.free) {
		a.size = max(n, min(2*a.size+n, maxBlock))
		a.free = make(monomial, a.size)
	}
	m := a.free[:0:n]
	a.free = a.free[n:]
	return m
}

func (a *arena) clone(m monomial) monomial { return append(a.room(len(m)), m...) }

func (a *arena) product(m, n monomial) monomial {
	return a.room(len(m)+len(n)).appendProduct(m, n)
}

func (a *arena) quotient(m, n monomial) monomial { return a.room(len(m)).appendQuotient(m, n) }

// withExponent returns m with another exponent for the j-th variable.
func (a *arena) withExponent(m monomial, j int, exponent uint32) monomial {
	before := 0
	for before < len(m) && m[before].variable() < j {
		before++
	}
	after := m[before:]
	if len(after) > 0 && after[0].variable() == j {
		after = after[1:]
	} else if exponent == 0 {
		return m
	}
	switch {
	case exponent == 0 && before == 0:
		return after
	case exponent == 0 && len(after) == 0:
		return m[:before:before]
	}
	return append(append(a.room(before+1+len(after)), m[:before]...).appendPower(j, exponent), after...)
}
