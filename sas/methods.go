package sas

import (
	"context"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/isolate/subdivision"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/methods/continuation"
	"github.com/rootbox/rootbox/sas/internal/methods/elimination"
	"github.com/rootbox/rootbox/sas/internal/methods/intervalelim"
	"github.com/rootbox/rootbox/sas/internal/methods/search"
	"github.com/rootbox/rootbox/sas/internal/methods/taylor"
	"github.com/rootbox/rootbox/sas/internal/schedule"
	"github.com/rootbox/rootbox/triangular"
)

// Auto lets the methods that suit a problem take turns until one decides it, so it
// takes at most a few times as long as the best of them. The likely winner goes
// first and gets the longest turns. They are measured in work and never by a clock,
// so the answer repeats.
//
// One contestant first simplifies the problem, exactly: it solves linear equations
// and definitions, and splits it into blocks and on factors. [Result.Presolve] names
// the rules that it used.
type Auto struct{}

// Find implements [Method].
func (Auto) Find(ctx context.Context, p *Problem) (Findings, error) {
	return publicFindings(schedule.Find(ctx, p.problem))
}

// A Decomposer describes the complex zeros of equations by triangular sets, as
// [triangular.Groebner] and [triangular.Wu] do.
type Decomposer interface {
	// Decompose returns chains that hold every zero of the equations at which no
	// polynomial of nonzero vanishes, and only zeros of the equations. All the
	// polynomials lie in one ring, whose variables are the unknowns. If there are
	// infinitely many such zeros, the error is [ErrPositiveDimensional].
	Decompose(ctx context.Context, equations, nonzero []poly.Poly) (triangular.Decomposition, error)
}

// An Isolator finds the real zeros of a regular, square-free chain.
type Isolator interface {
	// Isolate returns each real zero once, as [isolate.ChainRoots] does.
	Isolate(ctx context.Context, chain []isolate.Polynomial) ([]isolate.Root, error)
}

// Elimination is the exact method: it turns the equations into triangular sets
// and isolates their real zeros. It takes multiple solutions, overdetermined
// systems and radicals, but no other functions and no interval coefficients.
type Elimination struct {
	// Decomposer makes the triangular sets. If it is nil, equations that are
	// triangular stay so, and others go through a Gröbner basis.
	Decomposer Decomposer
	// Isolator finds their real zeros. Nil means [isolate.ChainRoots].
	Isolator Isolator
}

// Find implements [Method].
func (m Elimination) Find(ctx context.Context, p *Problem) (Findings, error) {
	method := elimination.Method{Name: m.name(), Decompose: m.decomposer()}
	if m.Isolator != nil {
		method.Isolate = m.Isolator.Isolate
	}
	return publicFindings(method.Find(ctx, p.problem))
}

func (m Elimination) decomposer() elimination.Decomposer {
	if m.Decomposer == nil {
		return nil
	}
	return m.Decomposer.Decompose
}

func (m Elimination) name() string {
	switch m.Decomposer.(type) {
	case nil, triangular.Groebner:
		return "groebner"
	case triangular.Wu:
		return "wu"
	}
	return outsideElimination
}

// outsideElimination names the method when its decomposer is not one of ours.
const outsideElimination = "elimination"

// Homotopy is the numerical method of Ji, Wu, Li and Feng, with a proof: it
// tracks paths to all complex solutions, certifies each, and shows that they are
// all by meeting a count. It takes polynomials with any real or interval
// coefficients, and is undecided where a solution is multiple.
type Homotopy struct{}

// Find implements [Method].
func (Homotopy) Find(ctx context.Context, p *Problem) (Findings, error) {
	return publicFindings(continuation.Find(ctx, p.problem, homotopy.Thorough))
}

// Subdivision searches the box that the constraints bound, by branch and prune:
// see package isolate/subdivision. It takes any expressions and any number of
// equations, and its cost does not depend on the number of complex solutions.
// Multiple roots and curves of solutions generally stay unresolved.
type Subdivision struct {
	// MaxBoxes, if positive, ends the search with a [*MethodError] when it needs
	// to examine more boxes than that. Unlike a deadline it is repeatable.
	MaxBoxes int
}

// Find implements [Method].
func (m Subdivision) Find(ctx context.Context, p *Problem) (Findings, error) {
	return publicFindings(search.Find(ctx, p.problem, subdivision.Options{MaxBoxes: m.MaxBoxes}))
}

// Hansen is the combined method of Jäger and Ratz: a Gröbner basis in interval
// arithmetic, then Hansen's interval Newton method, one unknown after another.
// See package isolate/hansen. It takes polynomials with any real or interval
// coefficients. What it cannot prove to be exactly one solution, for every choice
// of them, it leaves in unresolved boxes.
type Hansen struct{}

// Find implements [Method].
func (Hansen) Find(ctx context.Context, p *Problem) (Findings, error) {
	return publicFindings(intervalelim.Hansen(ctx, p.problem))
}

// Slack is the method of Zhang and Wang for polynomial equations on a convex
// polyhedron (Algorithm 4.1), and with cells on a partition (Algorithm 5.1). It
// rewrites the equations in the distances to the faces, makes them triangular and
// encloses their zeros at which no distance is negative. It then lowers its
// tolerance until Krawczyk's test proves one solution or none in each enclosure.
//
// The linear inequalities with rational coefficients give the faces, and must be
// enough to fix a point. Multiple solutions stay unresolved.
type Slack struct{}

// Find implements [Method].
func (Slack) Find(ctx context.Context, p *Problem) (Findings, error) {
	return publicFindings(intervalelim.Slack(ctx, p.problem))
}

// Taylor is the method of Ji, Wu, Li and Feng (Section 4.2) for square systems
// with elementary functions. It narrows the box until each function is close to
// its Taylor polynomial of the first or second order, solves the polynomial
// systems by homotopy, and runs Newton's method from their real roots.
//
// Krawczyk's test then proves each point. Nothing shows that they are all, so
// the method always ends with a [*MethodError]; [Subdivision] has that proof.
type Taylor struct {
	// Tolerance bounds the error of each Taylor polynomial, relative to the
	// function's value where that exceeds 1. Zero means 0.01, as in the paper.
	Tolerance float64
}

// Find implements [Method].
func (m Taylor) Find(ctx context.Context, p *Problem) (Findings, error) {
	return publicFindings(taylor.Find(ctx, p.problem, m.Tolerance))
}

// isOurs reports whether a method has no part from outside the module.
func isOurs(method Method) bool {
	switch m := method.(type) {
	case Auto, Homotopy, Subdivision, Hansen, Slack, Taylor, concluding:
		return true
	case Elimination:
		return m.Isolator == nil && m.name() != outsideElimination
	}
	return false
}

func publicFindings(found methods.Findings, err error) (Findings, error) {
	return Findings(found), publicError(err)
}
