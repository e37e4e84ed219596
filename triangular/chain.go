// Package triangular turns polynomial equations into triangular sets: through a
// Gröbner basis, by the method of Wu and Ritt, or by recognising that they
// already are one. It also splits such sets and makes them regular.
package triangular

import (
	"errors"

	"github.com/rootbox/rootbox/poly"
)

// ErrPositiveDimensional means that the equations have infinitely many complex
// solutions.
var ErrPositiveDimensional = errors.New("triangular: the equations have infinitely many complex solutions")

// A Chain is a triangular set f1(v1), f2(v1, v2), ..., fn(v1, ..., vn). Its
// polynomials lie in one ring, whose variables are v1, ..., vn in that order,
// and the i-th has a positive degree in vi.
//
// A chain is regular if no polynomial's leading coefficient vanishes at a zero
// of those before it, and square-free if no polynomial has a repeated root
// there.
type Chain []poly.Poly

// Ring returns the ring of the chain's polynomials.
func (c Chain) Ring() *poly.Ring {
	if len(c) == 0 {
		return nil
	}
	return c[0].Ring()
}

// Positions returns the place, counted from 0, of each named variable among the
// coordinates of the chain's zeros. isolate.Project takes the result. A name
// that the chain lacks gives a [*poly.VariableError].
func (c Chain) Positions(names ...string) ([]int, error) {
	positions := make([]int, len(names))
	for i, name := range names {
		positions[i] = c.Ring().Index(name)
		if positions[i] < 0 {
			return nil, &poly.VariableError{Name: name, Reason: "is not a variable of the chain"}
		}
	}
	return positions, nil
}

// A Decomposition describes finitely many complex points as the zeros of
// regular, square-free chains. No point belongs to two of them.
//
// A chain's ring has every unknown, in an order of its own. It may have further
// variables, whose values the unknowns determine: the rational univariate form
// of a set of points is the chain w(t), w'(t)*x1 - v1(t), ..., w'(t)*xn - vn(t).
type Decomposition struct {
	Chains []Chain
	// Proof says why the points are the solutions. It also speaks for the error
	// [ErrPositiveDimensional].
	Proof Proof
}

// A Proof names the argument behind a decomposition.
type Proof int

const (
	// Unverified means that the result agrees with the equations modulo random
	// primes. Neither that its points are solutions nor that they are all of
	// them is proved.
	Unverified Proof = iota
	// Exact means that the chains come from exact elimination over the rationals.
	Exact
	// Verified means that the result was computed modulo primes and then proved
	// to hold every solution and nothing else.
	Verified
)
