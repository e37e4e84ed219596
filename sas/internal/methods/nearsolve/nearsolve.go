// Package nearsolve counts real solutions by the method of Xia and Hou, which never
// locates one: see sas.Solver.NearSolve.
package nearsolve

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/methods/elimination"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/triangular"
)

// Count returns the number of distinct real solutions of the pieces, or with an
// error the number proved so far. A nil decompose means Wu's method.
func Count(ctx context.Context, all []*pieces.Piece, decompose elimination.Decomposer, workers int) (count int, err error) {
	n := nearSolver{decomposer: decompose, workers: workers}
	all = slices.DeleteFunc(all, func(p *pieces.Piece) bool { return p.Empty })
	for i := 0; err == nil && i < len(all); i++ {
		err = n.countPiece(ctx, all[i], all[:i])
	}
	return n.count, err
}

type nearSolver struct {
	decomposer elimination.Decomposer
	workers    int
	count      int
}

// regularSystems stand for the union of their solutions, which are distinct.
type regularSystems []triangular.System

// countPiece adds the solutions of a piece that solve none of the earlier ones.
func (n *nearSolver) countPiece(ctx context.Context, p *pieces.Piece, earlier []*pieces.Piece) error {
	systems, err := n.regularize(ctx, p)
	for i := 0; err == nil && i < len(earlier); i++ {
		if systems, err = n.solvable(ctx, systems); err == nil {
			systems, err = systems.outside(ctx, earlier[i])
		}
	}
	for i := 0; err == nil && i < len(systems); i++ {
		work.Report(ctx, "counting at near roots", i, len(systems))
		var count int
		count, err = countRegular(ctx, systems[i], n.workers)
		n.count += count
	}
	return err
}

// solvable drops the systems that have no solution.
func (n *nearSolver) solvable(ctx context.Context, systems regularSystems) (kept regularSystems, _ error) {
	for _, s := range systems {
		count, err := countRegular(ctx, s, n.workers)
		if err != nil {
			return nil, err
		}
		if count > 0 {
			kept = append(kept, s)
		}
	}
	return kept, nil
}

// regularize returns the solutions of a piece, with radicals as further unknowns.
func (n *nearSolver) regularize(ctx context.Context, p *pieces.Piece) (regularSystems, error) {
	refuse := func(reason string) error { return failure.Refuse("nearsolve", reason) }
	if slices.ContainsFunc(p.AllConditions(), func(c pieces.Condition) bool {
		return c.IfZero != nil || !pieces.AllAlgebraic(p.Symbols.Needed(c.Poly))
	}) {
		return nil, refuse("takes only rational functions and radicals")
	}
	a, _ := p.Algebraic(p.NonZero()...)
	d, err := n.decompose(ctx, a, a.Within(p.NonZero()))
	switch {
	case errors.Is(err, triangular.ErrPositiveDimensional) && a.HasBranches():
		return nil, refuse("cannot tell which branches of the radicals have infinitely many solutions")
	case d.Proof == triangular.Unverified && (err == nil || errors.Is(err, triangular.ErrPositiveDimensional)):
		return nil, refuse("needs a decomposition that is proved")
	case err != nil:
		return nil, err
	}
	var systems regularSystems
	for _, chain := range d.Chains {
		systems = append(systems, triangular.System{Chain: chain})
	}
	for _, c := range append(a.Principal(), p.Conditions...) {
		if systems, err = systems.where(ctx, p.Symbols, c); err != nil {
			return nil, err
		}
	}
	return systems, nil
}

func (n *nearSolver) decompose(ctx context.Context, a pieces.Algebraic, nonzero []poly.Poly) (triangular.Decomposition, error) {
	equations := append(slices.Clip(a.Equations), a.Ring.Int(0)) // the ring, even with no equation
	if n.decomposer != nil {
		return n.decomposer(ctx, equations, nonzero)
	}
	if d, ok, err := triangular.Recognize(ctx, equations); ok || err != nil {
		return d, err
	}
	return triangular.Wu{}.Decompose(ctx, equations, nonzero)
}

// outside keeps the solutions that do not solve a piece, sorted by the first of
// its conditions that they break.
func (systems regularSystems) outside(ctx context.Context, p *pieces.Piece) (regularSystems, error) {
	var kept regularSystems
	for _, c := range p.AllConditions() {
		opposite := [...]pieces.Relation{pieces.Equal: pieces.NotEqual, pieces.NotEqual: pieces.Equal, pieces.Greater: pieces.GreaterEqual, pieces.GreaterEqual: pieces.Greater}
		broken, err := systems.where(ctx, p.Symbols, pieces.Condition{Poly: c.Poly.Neg(), Relation: opposite[c.Relation]})
		if err == nil {
			systems, err = systems.where(ctx, p.Symbols, c)
		}
		if err != nil {
			return nil, err
		}
		kept = append(kept, broken...)
	}
	return kept, nil
}

// where keeps the solutions that meet a condition, whose symbols are defined at
// all of them.
func (systems regularSystems) where(ctx context.Context, table *pieces.Symbols, c pieces.Condition) (regularSystems, error) {
	needed := table.Needed(c.Poly)
	for _, s := range table.All() {
		var err error
		if slices.Contains(needed, s) {
			systems, err = systems.refine(func(chain triangular.Chain) ([]triangular.System, error) { return adjoin(ctx, chain, s) })
		}
		if err != nil {
			return nil, err
		}
	}
	return systems.refine(func(chain triangular.Chain) ([]triangular.System, error) {
		s, ps := triangular.System{Chain: chain}, []poly.Poly{c.Poly}
		switch c.Relation {
		case pieces.Greater:
			s.Positive = ps
		case pieces.GreaterEqual:
			s.NonNegative = ps
		case pieces.NotEqual:
			s.NonZero = ps
		default:
			zero, _, err := triangular.Split(ctx, chain, c.Poly)
			parts := make([]triangular.System, len(zero))
			for i, part := range zero {
				parts[i].Chain = part
			}
			return parts, err
		}
		return triangular.Regularize(ctx, s)
	})
}

// refine replaces each chain by regular systems on it, which inherit its constraints.
func (systems regularSystems) refine(f func(triangular.Chain) ([]triangular.System, error)) (regularSystems, error) {
	var refined regularSystems
	for _, s := range systems {
		parts, err := f(s.Chain)
		if err != nil {
			return nil, err
		}
		for _, part := range parts {
			refined = append(refined, triangular.System{Chain: part.Chain, Positive: slices.Concat(s.Positive, part.Positive)})
		}
	}
	return refined, nil
}

// adjoin extends a chain by the value of a radical, unless it has that.
func adjoin(ctx context.Context, chain triangular.Chain, s *pieces.Symbol) ([]triangular.System, error) {
	if chain.Ring().Index(s.Name) >= 0 {
		return []triangular.System{{Chain: chain}}, nil
	}
	ring, err := poly.NewRing(append(chain.Ring().Vars(), s.Name)...)
	if err != nil {
		return nil, err
	}
	longer := append(slices.Clone(chain), s.Definition)
	for i, f := range longer {
		longer[i] = ring.Import(f)
	}
	system := triangular.System{Chain: longer}
	if !s.AnySign {
		system.NonNegative = []poly.Poly{ring.Var(s.Name)}
	}
	return triangular.Regularize(ctx, system)
}
