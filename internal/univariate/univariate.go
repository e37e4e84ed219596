// Package univariate joins package ideal to package poly: it gives the solutions of
// equations as the chain of a rational univariate form.
package univariate

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/ideal"
	"github.com/rootbox/rootbox/poly"
)

// A Form describes finitely many points.
type Form struct {
	// Chain is w(t), w'(t)*x1 - v1(t), ..., w'(t)*xn - vn(t), or nil if there is no point.
	// The one point of a space with no unknowns has an empty chain.
	Chain []poly.Poly
	// Proved is false only if the options allow it. It also speaks for ideal.ErrInfinite.
	Proved bool
	// Saturated is that of [ideal.Points].
	Saturated bool
}

// Solve is [ideal.Ideal.Solve] in the variables of the polynomials' rings.
func Solve(ctx context.Context, equations, nonzero []poly.Poly, opt ideal.Options) (Form, error) {
	ring, all, err := poly.Align(slices.Concat(equations, nonzero)...)
	if err != nil {
		return Form{}, err
	}
	equations = all[:len(equations)]
	form := Form{Proved: !opt.Probable}
	if ring.Len() == 0 {
		if !slices.ContainsFunc(equations, func(p poly.Poly) bool { return !p.IsZero() }) {
			form.Chain = []poly.Poly{}
		}
		return form, nil
	}
	integers, err := ideal.Integers(ctx, all)
	if err != nil {
		return Form{}, err
	}
	points, err := ideal.New(ring.Len(), integers[:len(equations)]).Solve(ctx, integers[len(equations):], opt)
	form.Proved, form.Saturated = form.Proved || points.Proved, points.Saturated
	if err == nil && len(points.W) > 0 {
		form.Chain, err = chainOf(ring, points)
	}
	return form, err
}

// chainOf returns the chain of points whose coordinates are the variables
// of a ring.
func chainOf(unknowns *poly.Ring, points ideal.Points) ([]poly.Poly, error) {
	names, coordinates := unknowns.Vars(), points.V
	t := unknowns.Fresh("t")
	if i := points.Variable; i >= 0 {
		t = names[i]
		names, coordinates = slices.Delete(names, i, i+1), slices.Delete(coordinates, i, i+1)
	}
	ring, err := poly.NewRing(append([]string{t}, names...)...)
	if err != nil {
		return nil, err
	}
	// level returns a*x + b for the i-th variable x, with its terms in the ring's order.
	level := func(i int, a, b []*big.Int) poly.Poly {
		var exps []uint32
		var coeffs []*big.Int
		for k := max(len(a), len(b)) - 1; k >= 0; k-- {
			for part, p := range [][]*big.Int{a, b} {
				if k < len(p) && p[k].Sign() != 0 {
					exps, coeffs = append(exps, make([]uint32, ring.Len())...), append(coeffs, p[k])
					term := exps[len(exps)-ring.Len():]
					term[i] = uint32(1 - part)
					term[0] = uint32(k)
				}
			}
		}
		return ring.FromIntTerms(exps, coeffs)
	}
	chain, derivative := []poly.Poly{level(0, nil, points.W)}, points.W.Derivative()
	for i, v := range coordinates {
		chain = append(chain, level(i+1, derivative, v.Scale(big.NewInt(-1))))
	}
	return chain, nil
}
