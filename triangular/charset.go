package triangular

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/poly"
)

// CharacteristicSet returns a characteristic set of the polynomials in Wu's
// sense, for the order of their ring. It is a triangular set, as [Remainder]
// defines it, whose members have a lower degree in each earlier main variable
// than the member that has it as its main one. It vanishes at every common zero
// of the polynomials, and each of those has the remainder 0 with respect to it.
// So where no initial vanishes, it has the same zeros as they have.
//
// If the reduction reaches a constant, there is no zero and the set is {1}.
func CharacteristicSet(ctx context.Context, polys []poly.Poly) ([]poly.Poly, error) {
	var set []poly.Poly
	err := compute(ctx, polys, func(e *engine, polys []poly.Poly) { set = e.characteristicSet(polys) })
	return set, err
}

// characteristicSet adds to a basic set the remainders by it. They are reduced,
// so the next basic set has a lower rank, and ranks are well ordered.
func (e *engine) characteristicSet(polys []poly.Poly) []poly.Poly {
	polys = slices.DeleteFunc(slices.Clone(polys), poly.Poly.IsZero)
	for pool := polys; ; {
		if slices.ContainsFunc(pool, poly.Poly.IsConstant) {
			return []poly.Poly{e.ring.Int(1)}
		}
		basic := e.basicSet(pool)
		remainders := e.remainders(pool, basic)
		if len(remainders) == 0 { // only now are the costly ones needed
			remainders = e.remainders(polys, basic)
		}
		if len(remainders) == 0 {
			return basic
		}
		pool = append(basic, remainders...)
	}
}

// remainders returns the square-free parts of the remainders that are not 0.
func (e *engine) remainders(polys, set []poly.Poly) (found []poly.Poly) {
	for _, p := range polys {
		e.poll()
		for _, f := range slices.Backward(set) {
			p = e.prem(p, f, class(f))
		}
		p = must(poly.SquareFree(e.ctx, p))
		if !p.IsZero() && !slices.ContainsFunc(found, p.Equal) {
			found = append(found, p)
		}
	}
	return found
}

// basicSet returns an ascending set of least rank among polynomials that are
// not constant.
func (e *engine) basicSet(pool []poly.Poly) (basic []poly.Poly) {
	rank := func(p poly.Poly) []int { return []int{class(p), e.degree(p, class(p)), p.Len()} }
	for pool = slices.Clone(pool); len(pool) > 0; {
		f := slices.MinFunc(pool, func(p, q poly.Poly) int { return slices.Compare(rank(p), rank(q)) })
		v := class(f)
		basic = append(basic, f.Primitive())
		pool = slices.DeleteFunc(pool, func(p poly.Poly) bool { return class(p) <= v || e.degree(p, v) >= e.degree(f, v) })
	}
	return basic
}

// A Component is the set of complex zeros of a characteristic set at which no
// polynomial of NonZero vanishes, and so no initial of the set does either.
// Its dimension is the number of variables less the size of the set.
type Component struct {
	Set     []poly.Poly
	NonZero []poly.Poly
}

// ZeroDecomposition is Wu's zero decomposition, for the order of the
// polynomials' ring. It parts their complex zeros, finitely many or not, into
// disjoint components, none of them empty: the zeros of a [CharacteristicSet]
// where no initial vanishes and, in turn, those where each initial does.
//
// For finitely many zeros [Wu] is much faster, and gives regular chains.
func ZeroDecomposition(ctx context.Context, polys []poly.Poly) ([]Component, error) {
	var components []Component
	err := compute(ctx, polys, func(e *engine, polys []poly.Poly) { components = e.components(polys, nil) })
	return components, err
}

func (e *engine) components(polys, nonzero []poly.Poly) []Component {
	set := e.characteristicSet(polys)
	if len(set) == 1 && set[0].IsConstant() {
		return nil
	}
	var rest []Component
	var pivots []pivot
	for _, f := range set {
		v := class(f)
		pivots = slices.Insert(pivots, 0, pivot{f, v})
		initial := must(poly.SquareFree(e.ctx, e.initial(f, v)))
		for _, known := range nonzero {
			initial = e.quo(initial, e.gcd(initial, known))
		}
		if !initial.IsConstant() {
			rest = append(rest, e.components(slices.Concat(polys, set, []poly.Poly{initial}), nonzero)...)
			nonzero = append(slices.Clip(nonzero), initial)
		}
	}
	main := e.newBranch(nil, nonzero)
	main.eliminated = pivots
	if len(e.genericTowers(main)) == 0 {
		return rest
	}
	return slices.Insert(rest, 0, Component{Set: set, NonZero: slices.Clone(nonzero)})
}
