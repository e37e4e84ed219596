package cases

import (
	"context"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// maxWeak is the most weak inequalities whose subsets are tried.
const maxWeak = 8

// Critical returns a decider for pieces without symbols, whatever their dimension.
// It hands systems for critical points to finite, a decider of finite pieces.
//
// Let c be any point and p run through the polynomials that must not vanish. Then
//
//	f(x) = |x - c|²/2 - Σ log|p(x)|
//
// is continuous on the solutions, and grows without bound towards infinity and
// towards the zeros of each p. So if there is a solution, f has a least value at
// one. Let g run through the equations and the weak inequalities that vanish there.
// The point is a local minimum of f on g = 0, so by Lagrange's theorem either the
// gradients of the g are dependent there, or with t = 1/p
//
//	x - c = Σ t ∇p + Σ λ ∇g.
//
// So the piece is empty if, for each choice of the g, it has no such point.
func Critical(finite Decider) Decider {
	return func(ctx context.Context, p *pieces.Piece) (*witness.Witness, error) {
		p = withIdleAtZero(p)
		var weak []poly.Poly
		for _, c := range p.Conditions {
			if c.Relation == pieces.GreaterEqual {
				weak = append(weak, c.Poly)
			}
		}
		if len(weak) > maxWeak || len(p.Equations) >= p.Unknowns.Len() {
			return nil, ErrOpen
		}
		return Any(ctx, func(yield func(Case, error) bool) {
			for _, active := range subsets(weak, p.Unknowns.Len()-len(p.Equations)) {
				if err := work.Spend(ctx, setUpCost(p)); err != nil {
					yield(Case{}, err)
					return
				}
				for _, system := range criticalSystems(p, slices.Concat(p.Equations, active)) {
					if !yield(system.expand(ctx, p)) {
						return
					}
				}
			}
		}, finite)
	}
}

// subsets returns those of at most the given size, the smallest first.
func subsets(all []poly.Poly, most int) [][]poly.Poly {
	var found [][]poly.Poly
	for members := range uint(1) << len(all) {
		if bits.OnesCount(members) > most {
			continue
		}
		var subset []poly.Poly
		for i, p := range all {
			if members>>i&1 == 1 {
				subset = append(subset, p)
			}
		}
		found = append(found, subset)
	}
	slices.SortStableFunc(found, func(a, b []poly.Poly) int { return len(a) - len(b) })
	return found
}

// A system has equations in a piece's unknowns and in multipliers.
type system struct {
	ring      *poly.Ring
	equations []poly.Poly
}

// multiplier adds an unknown.
func (s *system) multiplier() poly.Poly {
	own, _ := poly.NewRing(s.ring.Fresh("multiplier")) // one name that is not empty is valid
	s.ring = s.ring.Union(own)
	return s.ring.Var(own.Vars()[0])
}

// expand returns the case in which both the system and the piece hold.
func (s system) expand(ctx context.Context, p *pieces.Piece) (Case, error) {
	constraints := slices.Clone(p.Constraints)
	for _, f := range s.equations {
		constraints = append(constraints, pieces.Constraint{Relation: pieces.Equal, Poly: &f})
	}
	expanded, err := pieces.Expand(ctx, s.ring.Vars(), pieces.Cell{Constraints: constraints})
	if err != nil {
		return Case{}, err
	}
	return Case{Piece: expanded[0]}, nil
}

// criticalSystems returns systems that hold at each local minimum of f on the zeros
// of g. Where the g are as many as the unknowns, their zeros serve as they are, and
// include those of every larger choice.
func criticalSystems(p *pieces.Piece, g []poly.Poly) []system {
	names := p.Unknowns.Vars()
	if len(g) == len(names) {
		return []system{{p.Unknowns, g}}
	}
	// combination returns Σ factors[i] ∇ps[i].
	combination := func(factors, ps []poly.Poly) []poly.Poly {
		sums := make([]poly.Poly, len(names))
		for j, name := range names {
			for i, q := range ps {
				sums[j] = sums[j].Add(q.Derivative(name).Mul(factors[i]))
			}
		}
		return sums
	}
	regular := system{p.Unknowns, slices.Clone(g)}
	all := slices.Concat(g, p.NonZero())
	factors := make([]poly.Poly, len(all))
	for i, q := range all {
		factors[i] = regular.multiplier()
		if i >= len(g) {
			regular.equations = append(regular.equations, q.Mul(factors[i]).Sub(q.Ring().Int(1)))
		}
	}
	random := rand.New(rand.NewPCG(uint64(len(names)), uint64(len(all))))
	for j, sum := range combination(factors, all) {
		c := p.Unknowns.Const(big.NewRat(random.Int64N(61)-30, 7))
		regular.equations = append(regular.equations, p.Unknowns.Var(names[j]).Sub(c).Sub(sum))
	}
	systems := []system{regular}
	// In a dependence among the gradients, the last multiplier that is not 0 may be 1.
	for last := range g {
		singular := system{p.Unknowns, slices.Clone(g)}
		for i := range last {
			factors[i] = singular.multiplier()
		}
		factors[last] = p.Unknowns.Int(1)
		singular.equations = append(singular.equations, combination(factors, g[:last+1])...)
		systems = append(systems, singular)
	}
	return systems
}
