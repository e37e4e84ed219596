package exact

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
	"github.com/rootbox/rootbox/triangular"
)

// This file finds a polynomial whose roots are the values of g at all complex zeros of a
// piece's algebraic equations. The point is among those zeros.

// An elimination is the key under which a finder keeps that polynomial's factors.
type elimination struct {
	piece *pieces.Piece
	g     string
}

func (f *Finder) byElimination(ctx context.Context, pt signs.Point, g poly.Poly) (poly.Poly, error) {
	if !pieces.AllAlgebraic(pt.Piece.Symbols.Needed(g)) {
		return poly.Poly{}, ErrNoMinimalPolynomial
	}
	equations, ring := equationsAbout(pt.Piece, g)
	nonzero := pieces.Algebraic{Ring: ring}.Within(pt.Piece.NonZero())
	for _, h := range nonzero { // the point need not be a solution, as at the open end of a span
		sign, err := pt.Sign(ctx, h)
		if err == nil && sign == 0 || errors.Is(err, signs.ErrUndecided) {
			err = ErrNoMinimalPolynomial
		}
		if err != nil {
			return poly.Poly{}, err
		}
	}
	factors, err := f.eliminated.Get(ctx, elimination{pt.Piece, g.String()}, func() ([]poly.Poly, error) {
		return eliminate(ctx, ring, equations, nonzero, g)
	})
	if err != nil {
		return poly.Poly{}, err
	}
	return vanishingFactor(ctx, pt, g, factors)
}

// equationsAbout returns those algebraic equations and definitions of symbols that a path of
// shared variables joins to g, and the ring of all their variables.
func equationsAbout(p *pieces.Piece, g poly.Poly) (joined []poly.Poly, _ *poly.Ring) {
	all := slices.DeleteFunc(slices.Clone(p.Equations), func(f poly.Poly) bool { return !pieces.AllAlgebraic(p.Symbols.Needed(f)) })
	for _, s := range p.Symbols.Needed(append(slices.Clip(all), g)...) {
		all = append(all, s.Definition)
	}
	having := map[string][]int{} // for each variable, its equations
	for i, f := range all {
		for _, name := range f.Vars() {
			having[name] = append(having[name], i)
		}
	}
	names, reached, taken := g.Vars(), map[string]bool{}, make([]bool, len(all))
	var vars []string
	for len(names) > 0 {
		name := names[0]
		names = names[1:]
		if reached[name] {
			continue
		}
		reached[name], vars = true, append(vars, name)
		for _, i := range having[name] {
			if !taken[i] {
				taken[i], joined, names = true, append(joined, all[i]), append(names, all[i].Vars()...)
			}
		}
	}
	// The variables of g come last, since a decomposition seeks the last one's polynomial first.
	slices.Reverse(vars)
	ring, _ := poly.NewRing(vars...) // which are distinct
	return joined, ring
}

// eliminate returns the distinct irreducible factors of a polynomial that vanishes at the
// value of g at each zero of the equations where none of nonzero does. It returns none if those
// zeros are infinitely many.
func eliminate(ctx context.Context, ring *poly.Ring, equations, nonzero []poly.Poly, g poly.Poly) (factors []poly.Poly, err error) {
	value := ring.Fresh("value")
	if names := g.Vars(); len(names) == 1 && g.Equal(ring.Var(names[0])) {
		value = names[0]
	} else {
		ring, _ = poly.NewRing(append(ring.Vars(), value)...) // the name is fresh
		equations = append(slices.Clip(equations), ring.Var(value).Sub(g))
	}
	within := pieces.Algebraic{Ring: ring}.Within
	chains, finite, err := decompose(ctx, within(equations), within(nonzero))
	if err != nil || !finite {
		return nil, err
	}
	for _, chain := range chains {
		f, err := valuesOn(ctx, chain, value)
		if err != nil {
			return nil, err
		}
		more, err := irreducibleFactors(ctx, f)
		if err != nil {
			return nil, err
		}
		for _, factor := range more {
			if !slices.ContainsFunc(factors, factor.Equal) {
				factors = append(factors, factor)
			}
		}
	}
	return factors, nil
}

// decompose returns chains that hold the zeros of the equations where none of nonzero
// vanishes, if those are finitely many.
func decompose(ctx context.Context, equations, nonzero []poly.Poly) (chains []triangular.Chain, finite bool, err error) {
	if len(equations) == 0 {
		return nil, false, nil
	}
	d, ok, err := triangular.Recognize(ctx, equations)
	if err == nil && !ok {
		d, err = triangular.Groebner{}.Decompose(ctx, equations, nonzero)
	}
	if errors.Is(err, triangular.ErrPositiveDimensional) {
		return nil, false, nil
	}
	return d.Chains, true, err
}

// valuesOn returns a polynomial whose roots are the values of a variable at a chain's zeros.
func valuesOn(ctx context.Context, chain triangular.Chain, name string) (poly.Poly, error) {
	if chain.Ring().Index(name) == 0 {
		return onLine(chain[0], name), nil
	}
	root := chain.Ring().Fresh("root")
	ring, _ := poly.NewRing(append(chain.Ring().Vars(), root)...) // the name is fresh
	resultant, err := triangular.Resultant(ctx, ring.Var(root).Sub(ring.Var(name)), chain)
	return onLine(resultant, root), err
}
