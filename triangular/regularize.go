package triangular

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/poly"
)

// A System is a triangular semi-algebraic system: the zeros of a chain at which
// some polynomials, in its variables, have given signs.
//
// It is regular if the chain is regular and square-free, all constraints are in
// Positive, and none of them vanishes at a complex zero of the chain.
type System struct {
	Chain       Chain
	NonNegative []poly.Poly
	Positive    []poly.Poly
	NonZero     []poly.Poly
}

// Regularize returns regular systems whose real solutions are those of s. No two
// share a solution, so their counts add. This is Section 3 of Xia and Hou's "A
// complete algorithm for counting real solutions of polynomial systems of
// equations and inequalities": a constraint in NonNegative joins Positive on the
// chains where it is nowhere zero, and is dropped on those where it is zero.
//
// The chain of s need not be regular or square-free. The error is
// [ErrPositiveDimensional] if it has infinitely many complex zeros at which no
// polynomial of Positive or NonZero vanishes.
func Regularize(ctx context.Context, s System) ([]System, error) {
	var regular []System
	all := slices.Concat(s.Chain, s.Positive, s.NonZero, s.NonNegative)
	err := compute(ctx, all, func(e *engine, all []poly.Poly) {
		ring, n, strict := s.Chain.Ring(), len(s.Chain), len(all)-len(s.NonNegative)
		checkChain(all[:n], ring.Len())
		checkVars(ring, all[n:]...)
		type part struct {
			*tower
			positive []poly.Poly
		}
		positive := make([]poly.Poly, len(s.Positive))
		for i, p := range s.Positive {
			positive[i] = ring.Import(p)
		}
		var parts []part
		for _, t := range e.triangularTowers(all[:n], all[n:strict]) {
			parts = append(parts, part{t, slices.Clone(positive)})
		}
		for _, p := range all[strict:] {
			var next []part
			for _, old := range parts {
				zero, nonzero := e.split(old.tower, p.Primitive())
				for _, t := range zero {
					next = append(next, part{t, slices.Clone(old.positive)})
				}
				for _, t := range nonzero {
					next = append(next, part{t, append(slices.Clip(old.positive), ring.Import(p))})
				}
			}
			parts = next
		}
		found := make([]System, len(parts))
		for i, p := range parts {
			found[i] = System{Chain: e.chainOf(p.tower), Positive: p.positive}
		}
		regular = found
	})
	return regular, err
}

// triangularTowers returns towers, in the order of the ring, for the zeros of a
// triangular set at which no polynomial of nonzero vanishes.
func (e *engine) triangularTowers(set, nonzero []poly.Poly) (towers []*tower) {
	x := eliminator{engine: e, order: classes(set)}
	e.explore(e.newBranch(set, nonzero), func(b branch) []branch {
		keep := func(b branch) ([]branch, bool) { return x.addLevel(b, x.mayHaveLevel(b), true) }
		for _, step := range []func(branch) ([]branch, bool){x.decide, keep, x.step} {
			if parts, ok := step(b); ok {
				return parts
			}
		}
		towers = append(towers, e.finish(b)...)
		return nil
	})
	return towers
}

// Critical returns polynomials in the first variable of a system's chain whose
// product has the roots of its critical polynomial (Xia and Hou, Definition 2.4).
// They are the resultants, with respect to the rest of the chain, of the later
// polynomials' initials and discriminants and of the constraints. They are
// square-free, and those that are constant but not 0 are left out.
//
// Leave out the chain's first polynomial and move its variable through an
// interval where none of them vanishes. The real zeros of the others then move
// continuously without meeting, and no constraint changes its sign at one. In a
// regular system no root of the first polynomial is a root of one of these.
func Critical(ctx context.Context, s System) ([]poly.Poly, error) {
	var critical []poly.Poly
	err := compute(ctx, slices.Concat(s.Chain, s.Positive, s.NonZero, s.NonNegative), func(e *engine, all []poly.Poly) {
		chain, constraints := all[:len(s.Chain)], all[len(s.Chain):]
		checkChain(chain, s.Chain.Ring().Len())
		checkVars(s.Chain.Ring(), constraints...)
		var found []poly.Poly
		var project func(p poly.Poly)
		project = func(p poly.Poly) {
			factors := []poly.Poly{p}
			if !p.IsZero() {
				factors = e.factors(p)
			}
			for _, f := range factors {
				if v := class(f); v > 0 {
					project(must(poly.Resultant(ctx, f, chain[v], e.names[v])))
				} else if !slices.ContainsFunc(found, f.Equal) {
					found = append(found, f)
				}
			}
		}
		for v := 1; v < len(chain); v++ {
			project(e.initial(chain[v], v))
			project(must(poly.Discriminant(ctx, chain[v], e.names[v])))
		}
		for _, p := range constraints {
			project(p)
		}
		critical = found
	})
	return critical, err
}
