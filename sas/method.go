package sas

import (
	"context"
	"slices"
	"strconv"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/poly"
)

// A Guarantee says how sure it is that no solution is missing.
type Guarantee int

// The guarantees, from the strongest down.
const (
	// Proven means that there is a proof.
	Proven Guarantee = iota
	// Probable means that the count agrees with one modulo random primes.
	Probable
	// Incomplete means that solutions may be missing.
	Incomplete
)

// String returns "proven", "probable" or "no".
func (g Guarantee) String() string {
	if g < Proven || g > Incomplete {
		return "Guarantee(" + strconv.Itoa(int(g)) + ")"
	}
	return [...]string{"proven", "probable", "no"}[g]
}

// A Method finds the real zeros of a problem's equations. The solver then
// decides the other constraints at each of them, and makes the boxes.
type Method interface {
	// Find returns a nil error just if every solution of the problem is among the
	// points or in an unresolved box. With an error it returns the points that it
	// has proved, if any. The error [ErrPositiveDimensional] is an answer.
	Find(ctx context.Context, p *Problem) (Findings, error)
}

// Findings are what a method has proved.
type Findings struct {
	// Points are distinct real zeros of all the equations. They need not satisfy
	// the other constraints, but those that do are isolated among the complex zeros.
	Points []isolate.Root
	// Unresolved are boxes that may hold further solutions.
	Unresolved []interval.BigBox
	// Probable tells that the method's claim, that it lost no solution or that
	// there are infinitely many, rests on random primes.
	Probable bool
	// Method names the route, and Proof the argument for that claim.
	Method, Proof string
	// Boxes counts the boxes that a search by subdivision examined.
	Boxes int
}

// The arguments by which a method shows that no solution is missing.
const (
	proofExact       = "exact elimination"
	proofVerified    = "verified modular result"
	proofRootCount   = "root count met"
	proofExhaustion  = "box exhausted"
	proofEnclosure   = "interval elimination"
	proofRandomPrime = "count modulo random primes"
)

// A Problem is what a method is asked to solve: a system without cells, or one
// piece of a system with them.
type Problem struct {
	*piece
	guarantee Guarantee
	workers   int
}

// Vars returns the unknowns, in the order of a point's coordinates.
func (p *Problem) Vars() []string { return p.unknowns.Vars() }

// Constraints returns the constraints as they were given.
func (p *Problem) Constraints() []Constraint { return slices.Clone(p.constraints) }

// Equations returns polynomials in the unknowns that have the same zeros as the
// equations, wherever all constraints are defined. It returns false if the
// equations are not rational functions with rational coefficients.
func (p *Problem) Equations() ([]poly.Poly, bool) {
	a, ok := p.algebra()
	if !ok || len(a.symbols) > 0 {
		return nil, false
	}
	return a.equations, true
}

// Guarantee returns how sure the method must be that it loses no solution.
func (p *Problem) Guarantee() Guarantee { return p.guarantee }

// Workers returns how many goroutines the method may keep busy.
func (p *Problem) Workers() int { return p.workers }
