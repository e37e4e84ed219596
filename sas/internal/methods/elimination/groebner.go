package elimination

import (
	"context"
	"errors"

	"github.com/rootbox/rootbox/internal/ideal"
	"github.com/rootbox/rootbox/internal/univariate"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/triangular"
)

// manyZeros is the number of complex solutions from which tracking them beats lifting
// them. See BenchmarkMultiple in package sas.
const manyZeros = 128

// throughProvedForm is the Gröbner route with a proof.
func (m Method) throughProvedForm(ctx context.Context, p methods.Problem, a pieces.Algebraic) (methods.Findings, error) {
	opt := ideal.Options{Workers: p.Workers}
	if m.Simpler != nil && len(a.Symbols) == 0 {
		opt.SimplerFrom = manyZeros
	}
	found, avoided, err := m.isolateForm(ctx, p, a, a.Within(p.Piece.NonZero()), opt)
	if simpler, ok := errors.AsType[*ideal.SimplerError](err); ok {
		return m.handOver(ctx, p, a, simpler)
	}
	if err == nil {
		found.Points = enlist(p, a, found.Points, avoided)
	}
	return found, err
}

// isolateForm returns the real zeros of the univariate form of a. It may leave out those
// at which a polynomial of nonzero vanishes, and then returns these polynomials too.
func (m Method) isolateForm(ctx context.Context, p methods.Problem, a pieces.Algebraic, nonzero []poly.Poly, opt ideal.Options) (_ methods.Findings, avoided []poly.Poly, _ error) {
	form, err := univariate.Solve(ctx, a.Equations, nonzero, opt)
	d := triangular.Decomposition{Proof: triangular.Verified}
	if errors.Is(err, ideal.ErrInfinite) {
		err = triangular.ErrPositiveDimensional
	}
	if err != nil {
		return findingsOf(d, m.Name), nil, err
	}
	if form.Chain != nil {
		d.Chains = []triangular.Chain{form.Chain}
	}
	if form.Saturated {
		avoided = nonzero
	}
	found, err := m.isolate(ctx, p, a, d, m.Name)
	return found, avoided, err
}

// handOver has m.Simpler solve a square system with the zeros of a.
func (m Method) handOver(ctx context.Context, p methods.Problem, a pieces.Algebraic, simpler *ideal.SimplerError) (methods.Findings, error) {
	var cell pieces.Cell
	for _, f := range simpler.Equations {
		equation := a.Ring.FromIntTerms(f.Exps, f.Coeffs)
		cell.Constraints = append(cell.Constraints, pieces.Constraint{Relation: pieces.Equal, Poly: &equation})
	}
	square, err := pieces.Expand(ctx, a.Ring.Vars(), cell)
	if err != nil {
		return methods.Findings{}, err
	}
	found := methods.Findings{Method: m.Name, Proof: methods.ProofVerified}
	more, err := m.Simpler(ctx, methods.Problem{Piece: square[0], Workers: p.Workers})
	found.Note(more)
	found.Points, found.Unresolved = more.Points, more.Unresolved
	return found, err
}
