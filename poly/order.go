package poly

import (
	"cmp"
	"slices"
	"strconv"
)

// An Order is a monomial order. In each, a ring's first variable is its largest.
type Order int

const (
	// Grevlex compares total degrees, and then prefers the monomial with the
	// smaller exponent in the last variable where they differ.
	Grevlex Order = iota
	// Lex compares the exponents of the first variable where they differ.
	Lex
)

// String returns "grevlex" or "lex".
func (o Order) String() string {
	switch o {
	case Grevlex:
		return "grevlex"
	case Lex:
		return "lex"
	}
	return "Order(" + strconv.Itoa(int(o)) + ")"
}

func (o Order) compare(a, b monomial) int {
	if o == Lex {
		return slices.Compare(a, b)
	}
	c := cmp.Compare(a.degree(), b.degree())
	for i, j := len(a)-1, len(b)-1; c == 0 && i >= 0; i, j = i-1, j-1 {
		// With equal degrees, neither list ends before they differ.
		c = cmp.Or(cmp.Compare(b[j].variable(), a[i].variable()), cmp.Compare(b[j].exponent(), a[i].exponent()))
	}
	return c
}

// leading returns the index of the largest term.
func (p Poly) leading(o Order) int {
	lead := 0
	for i := 1; o != Lex && i < len(p.coef); i++ {
		if o.compare(p.monos[i], p.monos[lead]) > 0 {
			lead = i
		}
	}
	return lead
}
