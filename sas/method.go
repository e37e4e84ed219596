package sas

import (
	"context"
	"strconv"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/methods"
)

// A Guarantee says how sure it is that no solution is missing.
type Guarantee int

// The guarantees, from the strongest down.
const (
	// Proven means that there is a proof.
	Proven Guarantee = iota
	// Probable means that the count agrees with one modulo random primes.
	Probable
	// Incomplete means that solutions may be missing. A [Solver] that asks for no more
	// stops when its search has found what it can.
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
//
// The solver trusts a method's proof, but makes the cheap checks. A point that
// plainly misses the equations is a [*FaultError]. A repeated point, or an answer
// that names no proof, is undecided.
type Method interface {
	// Find returns a nil error exactly when every solution of the problem is among the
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
	// Presolve names the rules by which the method simplified the problem.
	Presolve []string
	// Complex counts the distinct regular complex zeros that were certified.
	Complex int
	// Exhausted tells that the method has searched as far as it can, and that its error
	// only says that solutions may be missing. Under the guarantee [Incomplete] that is
	// an answer.
	Exhausted bool
}

// A Problem is what a method is asked to solve: a system without cells, or one
// piece of a system with them.
type Problem struct{ problem methods.Problem }

// Vars returns the unknowns, in the order of a point's coordinates.
func (p *Problem) Vars() []string { return p.problem.Piece.Unknowns.Vars() }

// Constraints returns the constraints as they were given.
func (p *Problem) Constraints() []Constraint {
	var constraints []Constraint
	for _, c := range p.problem.Piece.Constraints {
		constraints = append(constraints, Constraint{given: c})
	}
	return constraints
}

// Equations returns polynomials in the unknowns that have the same zeros as the
// equations, wherever all constraints are defined. It returns false if the
// equations are not rational functions with rational coefficients.
func (p *Problem) Equations() ([]poly.Poly, bool) {
	equations, params, ok := p.ParametricEquations()
	if params != nil {
		return nil, false
	}
	return equations, ok
}

// ParametricEquations is [Problem.Equations] for any real coefficients, such as
// sqrt(2), pi or an interval. Those are further variables, after the unknowns, and
// their values are the coordinates of params, which is nil if there are none. That
// is the form that [isolate.Polynomials] takes. It returns false if the equations
// are not rational functions of the unknowns.
func (p *Problem) ParametricEquations() (equations []poly.Poly, params isolate.Root, ok bool) {
	form, ok := p.problem.Piece.Parametric()
	return form.Equations, form.Params, ok
}

// Guarantee returns how sure the method must be that it loses no solution.
func (p *Problem) Guarantee() Guarantee {
	switch {
	case p.problem.Heuristic:
		return Incomplete
	case p.problem.Probable:
		return Probable
	}
	return Proven
}

// Workers returns how many goroutines the method may keep busy.
func (p *Problem) Workers() int { return p.problem.Workers }

// Report passes a method's progress to [Solver.Progress], if that is set. The
// context is the one that the method was given, or one made from it.
func (p *Problem) Report(ctx context.Context, progress Progress) {
	if progress.Proving {
		ctx = work.Proving(ctx)
	}
	work.Report(ctx, progress.Stage, progress.Done, progress.Total)
}
