package triangular

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/poly"
)

var errNotTriangular = errors.New("triangular: not triangular")

// Recognize decomposes equations that are triangular already: the unknowns, which
// are the variables of their ring, have an order in which each is the last
// unknown of some equation. The equations may come in any order, and there may
// be more of them than unknowns.
//
// It reports false for other input, and where the equations that should fix an
// unknown all vanish at a zero of those before them.
//
// That a chain is regular and square-free is nearly always proved modulo one
// prime. Its polynomials then stay as they are, up to positive constants.
// Otherwise it is split, exactly.
func Recognize(ctx context.Context, equations []poly.Poly) (Decomposition, bool, error) {
	result := Decomposition{Proof: Exact}
	err := compute(ctx, equations, func(e *engine, equations []poly.Poly) {
		if !e.looksTriangular(equations) {
			failOn(errNotTriangular)
		}
		towers := e.buildTowers(e.newBranch(equations, nil))
		e.testZeros(towers, equations)
		result.Chains = e.chainsOf(towers)
	})
	switch {
	case errors.Is(err, errNotTriangular):
		return Decomposition{}, false, nil
	case err != nil:
		return Decomposition{}, false, err
	}
	return result, true, nil
}

// looksTriangular reports whether every variable can be closed, in turn, by an
// equation in which it is the only open one.
func (e *engine) looksTriangular(equations []poly.Poly) bool {
	b := branch{closed: make([]bool, len(e.names))}
	for _, p := range equations {
		e.spend(2 * int64(len(e.names)))
		b.equations = append(b.equations, condition{vars: support(p)})
	}
	for progress := true; progress; {
		e.spend(10 * int64(len(b.equations)))
		progress = false
		for _, c := range b.equations {
			if count, v := b.lastOpen(c); count == 1 {
				b.closed[v], progress = true, true
			}
		}
	}
	return !slices.Contains(b.closed, false)
}

// buildTowers returns towers for the points of a branch, without elimination. It
// fails with errNotTriangular if that leaves a variable open.
func (e *engine) buildTowers(start branch) (towers []*tower) {
	e.explore(start, func(b branch) []branch {
		if parts, ok := e.decide(b); ok {
			return parts
		}
		if parts, ok := e.addLevel(b, func(int) bool { return true }, true); ok {
			return parts
		}
		if slices.Contains(b.closed, false) {
			failOn(errNotTriangular)
		}
		towers = append(towers, b.tower)
		return nil
	})
	return towers
}
