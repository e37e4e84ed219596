package ideal

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
)

// LexBasis returns a Gröbner basis in the lexicographic order, and whether it is
// known to be reduced and by rising leading monomial.
func (id *Ideal) LexBasis(ctx context.Context, opt Options) (basis []f4.Poly, reduced bool, err error) {
	if basis, err = id.Basis(ctx, opt); err != nil {
		return nil, false, err
	}
	graded := New(id.vars, basis)
	shape, err := ShapeOf(ctx, id.vars, leadsOf(basis))
	if err != nil || shape.Dimension < 0 || len(basis) == 0 {
		return basis, true, err
	}
	if shape.Dimension > 0 || shape.Degree > maxConversion {
		basis, err = graded.lexByHomogenising(ctx, opt)
		return basis, false, err
	}
	basis, err = retry(ctx, graded, opt, func(g *guess) ([]f4.Poly, error) {
		if g.shape != shape {
			return nil, f4.ErrUnlucky
		}
		return lexByConversion(ctx, g)
	})
	return basis, true, err
}

// maxConversion is the largest number of solutions for which a change of order
// uses dense linear algebra, at a cubic cost. Beyond it only a sparse basis is in
// reach.
const maxConversion = 2000

// lexByHomogenising changes the order of a graded basis.
//
// Made homogeneous by a new last variable, such a basis generates the homogenised
// ideal. On homogeneous polynomials the graded lexicographic order picks the same
// leading terms as the lexicographic one, so a basis of that ideal becomes one of
// this when the new variable is set to 1.
func (id *Ideal) lexByHomogenising(ctx context.Context, opt Options) ([]f4.Poly, error) {
	forms := make([]f4.Poly, len(id.polys))
	for k, p := range id.polys {
		degree := p.Degree()
		forms[k] = pad(p, 0, 1)
		for i := range p.Coeffs {
			forms[k].Term(i)[id.vars] = uint32(degree - f4.Degree(p.Term(i)))
		}
	}
	opt.Order = f4.Deglex
	basis, err := New(id.vars+1, forms).Basis(ctx, opt)
	for k, p := range basis {
		basis[k].Exps = nil
		for i := range p.Coeffs {
			basis[k].Exps = append(basis[k].Exps, p.Term(i)[:id.vars]...)
		}
	}
	return basis, err
}

// lexByConversion changes the order of a basis with finitely many solutions. The
// result has as many standard monomials, so it is a basis if it lies in the ideal.
func lexByConversion(ctx context.Context, g *guess) ([]f4.Poly, error) {
	q, err := newQuotient(ctx, g, g.basis, g.vars, 0)
	if err != nil {
		return nil, err
	}
	start := func(_ context.Context, _ int, im f4.Image) (*converter, error) {
		return newConverter(im.Field, g.vars, slices.Compare, unit(g.shape.Degree), multiplier(q.layout, im)), nil
	}
	basis, err := conversion{program: q.layout.Program, start: start}.liftAll(ctx, g)
	if err != nil || g.Probable {
		return basis, err
	}
	return basis, proveMembers(ctx, g, basis, 0)
}
