package ideal

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/work"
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
	basis, err = retry(ctx, graded, opt, func(a *attempt) ([]f4.Poly, error) {
		if a.shape != shape {
			return nil, f4.ErrUnlucky
		}
		return a.lexByConversion(ctx)
	})
	return basis, true, err
}

// maxConversion is the largest number of solutions for which a change of order
// uses dense linear algebra, at a cubic cost. Beyond it only a sparse basis is in
// reach.
const maxConversion = 2000

func leadsOf(basis []f4.Poly) [][]uint32 {
	leads := make([][]uint32, len(basis))
	for i, p := range basis {
		leads[i] = p.Term(0)
	}
	return leads
}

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
func (a *attempt) lexByConversion(ctx context.Context) ([]f4.Poly, error) {
	p, err := a.newProber(ctx, a.basis, a.vars, 0)
	if err != nil {
		return nil, err
	}
	job := conversion{program: p.quotient.Program}
	job.start = func(_ context.Context, _ int, im f4.Image) (*converter, error) {
		return newConverter(im.Field, a.vars, slices.Compare, unit(a.shape.Degree), multiplier(p.quotient, im)), nil
	}
	job.first, _ = job.start(ctx, 0, p.image)
	if job.wanted, err = job.first.all(ctx); err != nil {
		return nil, err
	}
	coeffs, err := a.liftRelations(ctx, job)
	if err == nil && !a.Probable {
		err = p.checkRelations(ctx, job.first, coeffs)
	}
	if err != nil {
		return nil, err
	}
	return job.polys(coeffs), nil
}

// checkRelations proves that all relations of a converter, with lifted
// coefficients, have the normal form zero.
func (p *prober) checkRelations(ctx context.Context, c *converter, coeffs [][]*big.Int) error {
	operators, err := p.exactOperators(ctx, 0)
	if err != nil {
		return err
	}
	monomials := slices.Clone(c.standard)
	for _, r := range c.relations {
		monomials = append(monomials, r.word)
	}
	vectors := []vector{operators[0].constant(1)}
	for _, m := range monomials[1:] {
		y, err := operators[m.variable].timesPlus(ctx, vectors[m.parent], new(big.Int))
		if err != nil {
			return err
		}
		vectors = append(vectors, y)
	}
	return work.For(ctx, p.Workers, len(coeffs), func(_, i int) error {
		terms := append([]vector{vectors[len(c.standard)+i]}, vectors[:len(coeffs[i])-1]...)
		sum := operators[0].constant(0)
		for k, y := range terms {
			if coeffs[i][k].Sign() != 0 {
				extendLCM(sum[0], y[0])
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		var scale, t big.Int
		for k, y := range terms {
			scale.Mul(scale.Quo(sum[0], y[0]), coeffs[i][k])
			for b := 1; b < len(y); b++ {
				sum[b].Add(sum[b], t.Mul(&scale, y[b]))
				if err := ctx.Err(); err != nil {
					return err
				}
			}
		}
		if !sum.isZero() {
			return f4.ErrUnlucky
		}
		return nil
	})
}
