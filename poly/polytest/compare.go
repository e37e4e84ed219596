package polytest

import (
	"math/big"
	"slices"

	"github.com/google/go-cmp/cmp"

	"github.com/rootbox/rootbox/poly"
)

// Equal returns a go-cmp option under which polynomials are equal when
// [poly.Poly.Equal] says so, rings when they list the same variables, and
// *big.Rat and *big.Int values when they are the same number.
func Equal() cmp.Option { return options(func(p poly.Poly) poly.Poly { return p }) }

// EqualUpToScale is [Equal], except that a polynomial also equals its multiples
// by constants other than zero. That is how far a gcd or an equation is defined.
func EqualUpToScale() cmp.Option {
	return options(func(p poly.Poly) poly.Poly {
		if _, lead := sortedVars(p).LeadingTerm(poly.Lex); lead.Sign() != 0 {
			return p.Scale(lead.Inv(lead))
		}
		return p
	})
}

// options compares polynomials through text, so that a diff shows them as they
// are written and not their fields.
func options(normal func(poly.Poly) poly.Poly) cmp.Option {
	valid := func(p, q poly.Poly) bool { return p.Err() == nil && q.Err() == nil }
	return cmp.Options{
		cmp.FilterValues(valid, cmp.Transformer("String", func(p poly.Poly) string { return sortedVars(normal(p)).String() })),
		cmp.Transformer("Vars", (*poly.Ring).Vars),
		cmp.Comparer(func(x, y *big.Rat) bool { return x == y || x != nil && y != nil && x.Cmp(y) == 0 }),
		cmp.Comparer(func(x, y *big.Int) bool { return x == y || x != nil && y != nil && x.Cmp(y) == 0 }),
	}
}

// sortedVars returns p in the ring of its own variables in alphabetical order.
func sortedVars(p poly.Poly) poly.Poly {
	ring, err := poly.NewRing(slices.Sorted(slices.Values(p.Vars()))...)
	if err != nil {
		return p
	}
	return ring.Import(p)
}
