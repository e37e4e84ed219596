package ideal

import (
	"context"

	"github.com/rootbox/rootbox/internal/f4"
)

// LexBasis returns a Gröbner basis in the lexicographic order. It need not be
// reduced.
//
// A graded basis, made homogeneous by a new last variable, generates the
// homogenised ideal. On homogeneous polynomials the graded lexicographic order
// picks the same leading terms as the lexicographic one, so a basis of that ideal
// becomes one of this when the new variable is set to 1.
func (id *Ideal) LexBasis(ctx context.Context, opt Options) ([]f4.Poly, error) {
	basis, err := id.Basis(ctx, opt)
	if err != nil {
		return nil, err
	}
	for k, p := range basis {
		degree := p.Degree()
		basis[k] = pad(p, 0, 1)
		for i := range p.Coeffs {
			basis[k].Term(i)[id.vars] = uint32(degree - f4.Degree(p.Term(i)))
		}
	}
	opt.Order = f4.Deglex
	if basis, err = New(id.vars+1, basis).Basis(ctx, opt); err != nil {
		return nil, err
	}
	for k, p := range basis {
		basis[k].Exps = nil
		for i := range p.Coeffs {
			basis[k].Exps = append(basis[k].Exps, p.Term(i)[:id.vars]...)
		}
	}
	return basis, nil
}
