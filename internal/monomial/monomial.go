// Package monomial divides and orders monomials, each given by its exponents.
// Two monomials that meet in a call have equally many.
package monomial

import (
	"cmp"
	"slices"
)

// An Exponent is the power of one variable. It is not negative.
type Exponent interface{ int | uint32 }

// Degree returns the total degree of m. A sum of exponents may exceed 32 bits.
func Degree[E Exponent](m []E) int64 {
	var degree int64
	for _, e := range m {
		degree += int64(e)
	}
	return degree
}

// Divides reports whether a divides b.
func Divides[E Exponent](a, b []E) bool {
	for v, e := range a {
		if e > b[v] {
			return false
		}
	}
	return true
}

// LCM returns the least common multiple of a and b.
func LCM[E Exponent](a, b []E) []E {
	lcm := slices.Clone(a)
	for v, e := range b {
		lcm[v] = max(lcm[v], e)
	}
	return lcm
}

// Grevlex returns -1, 0 or +1 as a is below, equal to or above b in the graded
// reverse lexicographic order: the higher total degree is above, and then the
// lower power of the last variable in which they differ. The lexicographic order
// is [slices.Compare].
func Grevlex[E Exponent](a, b []E) int {
	c := cmp.Compare(Degree(a), Degree(b))
	for v := len(a) - 1; c == 0 && v >= 0; v-- {
		c = cmp.Compare(b[v], a[v])
	}
	return c
}
