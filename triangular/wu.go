package triangular

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
)

// Wu decomposes equations by the method of Wu and Ritt, with no Gröbner basis.
//
// Wu's zero decomposition reduces the equations by one of least rank, and treats
// apart the zeros at which its initial vanishes. [ZeroDecomposition] does just
// that. This decomposer finishes one variable at a time (Wang 1993), takes each
// sequence of pseudo-remainders from the subresultants, splits as soon as it sees
// a factor, and computes modulo a chain once the first variables have one.
//
// It suits systems that are sparse or have few unknowns. On dense ones the degrees
// multiply with each unknown, and from about five on [Groebner] is the way.
type Wu struct {
	// Order lists every unknown, from that of a chain's first polynomial to that
	// of its last. If it is empty, each branch of the decomposition chooses its
	// own order as it goes, which is often much faster.
	Order []string
}

// Decompose returns chains for exactly those complex zeros of the equations at
// which no polynomial of nonzero vanishes, or [ErrPositiveDimensional] if there
// are infinitely many. The unknowns are the variables of the polynomials' rings.
// The proof is always [Exact].
func (w Wu) Decompose(ctx context.Context, equations, nonzero []poly.Poly) (Decomposition, error) {
	var chains []Chain
	err := compute(ctx, slices.Concat(equations, nonzero), func(e *engine, ps []poly.Poly) {
		chains = eliminator{e, e.positions(w.Order)}.decompose(ps[:len(equations)], ps[len(equations):])
	})
	return Decomposition{Chains: chains, Proof: Exact}, err
}

func (x eliminator) decompose(equations, nonzero []poly.Poly) (chains []Chain) {
	steps := 0
	x.explore(x.newBranch(equations, nonzero), func(b branch) []branch {
		steps++
		work.Report(x.ctx, "eliminating", steps, 0)
		parts, ok := x.step(b)
		if !ok {
			towers := x.finish(b)
			x.testZeros(towers, equations)
			chains = append(chains, x.chainsOf(towers)...)
		}
		return parts
	})
	return chains
}

// positions returns where the ring has the names, which are none or all of its
// variables.
func (e *engine) positions(names []string) (order []int) {
	for i, name := range names {
		switch v := e.ring.Index(name); {
		case v < 0:
			failOn(&poly.VariableError{Name: name, Reason: "is in the order but is not an unknown"})
		case slices.Index(names, name) != i:
			failOn(&poly.VariableError{Name: name, Reason: "is listed twice"})
		default:
			order = append(order, v)
		}
	}
	for v, name := range e.names {
		if len(order) > 0 && !slices.Contains(order, v) {
			failOn(&poly.VariableError{Name: name, Reason: "is missing from the order"})
		}
	}
	return order
}

// finish returns the towers of a branch that has only eliminated equations left.
func (e *engine) finish(b branch) []*tower {
	towers := e.genericTowers(b)
	if len(towers) > 0 && slices.Contains(b.closed, false) {
		failOn(ErrPositiveDimensional)
	}
	return towers
}

// genericTowers is finish with the variables that are still open as parameters.
//
// Where no initial vanishes, a triangular set is flat over its parameters, so its
// projection onto them is an open map. The branch is an open subset. It is
// therefore empty if it has no point over generic parameters, and otherwise has
// points over almost all.
func (e *engine) genericTowers(b branch) []*tower {
	var towers []*tower
	e.explore(b, func(b branch) []branch {
		for i, c := range b.nonzero {
			if !slices.ContainsFunc(b.eliminated, func(p pivot) bool { return slices.Contains(c.vars, p.v) }) {
				_, nonzero := e.split(b.tower, c.Poly)
				b.nonzero = dropConditions(b.nonzero, i)
				return b.onEach(nonzero)
			}
		}
		if len(b.eliminated) == 0 {
			towers = append(towers, b.tower)
			return nil
		}
		last := len(b.eliminated) - 1
		p := b.eliminated[last]
		b.eliminated = b.eliminated[:last]
		var extended []*tower
		_, nonzero := e.split(b.tower, e.initial(p.f, p.v))
		for _, t := range nonzero {
			extended = append(extended, e.extend(t, e.simplified(t, p.f, p.v), p.v)...)
		}
		return b.onEach(extended)
	})
	return towers
}
