package exact

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/poly/groebner"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// localDimension is the multiplicity of algebraic equations in several unknowns.
//
// Each radical becomes an unknown with its definition. Where the radical is not zero that
// definition is regular, so the local ring stays the same. Let I be the ideal of all these
// equations, and let q_1, ..., q_r vanish at the point and leave of I's zeros only its D
// conjugates, which have the same multiplicity m. Let d(k) be the dimension of the quotient
// by I and the k-th powers of the q_i. If d(k) = d(l) for some l > k, then each q_i^k lies in
// I + (q_1, ..., q_r)(q_1^k, ..., q_r^k). By Nakayama's lemma it lies in I at each conjugate,
// and so d(k) = D*m.
func (f *Finder) localDimension(ctx context.Context, pt signs.Point, equations []pieces.Constraint) (int, error) {
	pt, list, err := numerators(ctx, pt, equations)
	if err != nil {
		return 0, err
	}
	for i, g := range list {
		if list[i], err = withoutConstantFactor(ctx, pt, g); err != nil {
			return 0, err
		}
	}
	ideal, ok := pieces.OfEquations(pt.Piece.Symbols, list).Algebraic()
	switch {
	case !ok:
		return 0, errTranscendental
	case len(ideal.Equations) < ideal.Ring.Len():
		return 0, errNotIsolated
	}
	if point := pt.Rational(ctx); point != nil && len(ideal.Symbols) == 0 {
		return dimensionAt(ctx, ideal.Equations, point)
	}
	for _, s := range ideal.Symbols {
		switch sign, err := pt.Sign(ctx, ideal.Ring.Var(s.Name)); {
		case err != nil:
			return 0, err
		case sign == 0:
			return 0, errNotAnalytic
		}
	}
	cuts, conjugates, err := f.cutOut(ctx, pt, ideal)
	if err != nil {
		return 0, err
	}
	most := float64(conjugates) * pieces.Bezout(ideal.Equations, ideal.Ring.Len())
	for k, last := 1, 0; ; k += (k + 1) / 2 {
		dimension, err := dimensionWith(ctx, ideal.Equations, cuts, k)
		switch {
		case err != nil:
			return 0, err
		case dimension == last:
			return dimension / conjugates, nil
		case float64(dimension) > most:
			return 0, errNotIsolated
		}
		last = dimension
	}
}

// withoutConstantFactor divides f by its factor in constants such as pi, if that is not zero.
func withoutConstantFactor(ctx context.Context, pt signs.Point, f poly.Poly) (_ poly.Poly, err error) {
	table, factor := pt.Piece.Symbols, f
	if len(table.Occurring(f)) == 0 {
		return f, nil
	}
	for _, name := range f.Vars() {
		if len(table.UnknownsIn(f.Ring().Var(name))) == 0 {
			continue
		}
		if factor, err = poly.ContentIn(ctx, factor, name); err != nil {
			return f, err
		}
	}
	if sign, err := pt.Sign(ctx, factor); sign == 0 || err != nil {
		return f, ctx.Err()
	}
	return poly.Quo(ctx, f, factor)
}

// dimensionWith returns that of the quotient by the equations and the k-th powers of the cuts.
func dimensionWith(ctx context.Context, equations, cuts []poly.Poly, k int) (int, error) {
	all := slices.Clone(equations)
	for _, q := range cuts {
		power, err := poly.Power(ctx, q, k)
		if err != nil {
			return 0, err
		}
		all = append(all, power)
	}
	basis, err := groebner.Compute(ctx, all, groebner.Options{})
	if err != nil {
		return 0, err
	}
	return basis.Degree(), nil
}

// cutOut returns polynomials that vanish at the point and leave, of the ideal's zeros, only
// its conjugates, and the number of those.
//
// Each is the minimal polynomial of a linear form, in that form. The conjugates are among
// the zeros that are left, and are at least as many as any of the degrees. So they are all
// that is left once the two numbers agree, as they do for a form that tells the zeros apart.
func (f *Finder) cutOut(ctx context.Context, pt signs.Point, ideal pieces.Algebraic) (cuts []poly.Poly, conjugates int, err error) {
	for i, value := range pt.Rational(ctx) {
		cuts = append(cuts, ideal.Ring.Var(ideal.Ring.Name(i)).Sub(ideal.Ring.Const(value)))
	}
	for i := len(cuts); ; i++ {
		form := linearForm(ideal.Ring, i)
		minimal, err := f.minimal(ctx, pt, form)
		if errors.Is(err, ErrNoMinimalPolynomial) {
			err = errNotIsolated
		}
		if err != nil {
			return nil, 0, err
		}
		cut, err := compose(minimal, form)
		if err != nil {
			return nil, 0, err
		}
		cuts, conjugates = append(cuts, cut), max(conjugates, minimal.Degree(z))
		left, err := countZeros(ctx, slices.Concat(ideal.Equations, cuts))
		if err != nil || left == conjugates {
			return cuts, conjugates, err
		}
	}
}

// linearForm returns the i-th of the variables and then of x_0 + t*x_1 + t^2*x_2 + ... for
// t = 1, 2, ... All but finitely many of those tell any finitely many points apart.
func linearForm(ring *poly.Ring, i int) poly.Poly {
	if i < ring.Len() {
		return ring.Var(ring.Name(i))
	}
	form, t := ring.Int(0), big.NewRat(int64(i-ring.Len()+1), 1)
	for _, name := range slices.Backward(ring.Vars()) {
		form = form.Scale(t).Add(ring.Var(name))
	}
	return form
}

// countZeros returns the number of distinct complex zeros, or 0 if they are infinitely many.
func countZeros(ctx context.Context, equations []poly.Poly) (count int, err error) {
	chains, _, err := decompose(ctx, equations, nil)
	for _, chain := range chains {
		zeros := 1
		for i, f := range chain {
			zeros *= f.Degree(chain.Ring().Name(i))
		}
		count += zeros
	}
	return count, err
}
