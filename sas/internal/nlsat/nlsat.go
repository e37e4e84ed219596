// Package nlsat decides quantifier-free polynomial formulas over the reals.
package nlsat

import (
	"context"
	"errors"

	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/formula"
)

// A Model is a solution of a formula.
type Model struct {
	Point algebraic.Point // has every unknown of the graph, in its order
	Bools []bool          // by formula.Graph.BoolIndex
}

// Satisfies reports, exactly, whether f holds at m.
func (m *Model) Satisfies(ctx context.Context, f formula.Formula) (bool, error) {
	return f.Eval(func(a formula.Atom) (int, error) { return m.Point.Sign(ctx, a.Poly) }, m.Bools)
}

// Solve returns a solution of f, or nil if it is proved that there is none. Given
// time and memory it always ends. It pays through work.Spend, and only reads f.
func Solve(ctx context.Context, f formula.Formula) (*Model, error) {
	return nil, errors.ErrUnsupported
}

// Enumerate returns all the real solutions of f, in no particular order, if they
// are finitely many, and otherwise some of them. Solutions that differ only in
// Boolean variables count as one. With an error it returns those found so far.
func Enumerate(ctx context.Context, f formula.Formula) (models []*Model, finite bool, err error) {
	return nil, false, errors.ErrUnsupported
}

// An Interval is a connected set of real numbers that is not empty.
type Interval struct {
	Lo, Hi             *algebraic.Point // nil for an infinite end, and the same for a single point
	LoClosed, HiClosed bool
	Sample             algebraic.Point // a member, rational unless it is the only one
}

// Line returns the connected components, in rising order, of the solutions of f,
// whose graph has one unknown and no Boolean variable.
func Line(ctx context.Context, f formula.Formula) ([]Interval, error) {
	return nil, errors.ErrUnsupported
}
