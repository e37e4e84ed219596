package poly

import (
	"slices"
	"strconv"

	"github.com/rootbox/rootbox/internal/monomial"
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

func (o Order) compare(a, b []uint32) int {
	if o == Lex {
		return slices.Compare(a, b)
	}
	return monomial.Grevlex(a, b)
}

// sortedTerms returns the indices of the terms, from the largest down.
func (p Poly) sortedTerms(o Order) []int {
	indices := make([]int, len(p.coef))
	for i := range indices {
		indices[i] = i
	}
	slices.SortFunc(indices, func(i, j int) int { return o.compare(p.exp(j), p.exp(i)) })
	return indices
}

// leading returns the index of the largest term.
func (p Poly) leading(o Order) int {
	lead := 0
	for i := 1; o != Lex && i < len(p.coef); i++ {
		if o.compare(p.exp(i), p.exp(lead)) > 0 {
			lead = i
		}
	}
	return lead
}
