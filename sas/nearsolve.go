package sas

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/triangular"
)

// NearSolve counts the distinct real solutions of a system as the zero [Solver]
// does with [Solver.NearSolve].
func NearSolve(ctx context.Context, system System) (int, error) {
	return Solver{}.NearSolve(ctx, system)
}

// NearSolve returns the number of distinct real solutions by the method of Xia
// and Hou, which never locates one. It makes the system regular, moves each root
// of a chain's first polynomial to a rational number that is near enough to
// change no count, and goes on with one unknown fewer. The count is proven.
//
// The chains come from [triangular.Wu] unless the solver's method is an
// [Elimination] with a decomposer. The system may have radicals and cells, but no
// other functions and no interval coefficients. The errors are those of
// [Solver.Solve]; with an [*UndecidedError] the count is that proved so far.
func (s Solver) NearSolve(ctx context.Context, system System) (int, error) {
	n := nearSolver{workers: s.Workers}
	if m, ok := s.Method.(Elimination); ok {
		n.decomposer = m.Decomposer
	}
	err := s.supervise(ctx, func(ctx context.Context) error {
		pieces, err := expandSystem(ctx, system)
		pieces = slices.DeleteFunc(pieces, func(p *piece) bool { return p.empty })
		for i := 0; err == nil && i < len(pieces); i++ {
			err = n.countPiece(ctx, pieces[i], pieces[:i])
		}
		return err
	})
	if errors.Is(err, ErrPositiveDimensional) {
		return 0, err
	}
	return n.count, err
}

type nearSolver struct {
	decomposer Decomposer
	workers    int
	count      int
}

// regularSystems stand for the union of their solutions, which are distinct.
type regularSystems []triangular.System

// countPiece adds the solutions of a piece that solve none of the earlier ones.
func (n *nearSolver) countPiece(ctx context.Context, p *piece, earlier []*piece) error {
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
		if count, err := countRegular(ctx, s, n.workers); err != nil {
			return nil, err
		} else if count > 0 {
			kept = append(kept, s)
		}
	}
	return kept, nil
}

// regularize returns the solutions of a piece, with radicals as further unknowns.
func (n *nearSolver) regularize(ctx context.Context, p *piece) (regularSystems, error) {
	refuse := func(reason string) error { return &MethodError{Method: "nearsolve", Reason: reason} }
	if slices.ContainsFunc(p.allConditions(), func(c condition) bool { return c.ifZero != nil || !allAlgebraic(p.behind(c.p)) }) {
		return nil, refuse("takes only rational functions and radicals")
	}
	a, _ := p.algebra(p.strict()...)
	d, err := n.decompose(ctx, a, a.within(p.strict()))
	switch {
	case errors.Is(err, ErrPositiveDimensional) && a.hasBranches():
		return nil, refuse("cannot tell which branches of the radicals have infinitely many solutions")
	case d.Proof == triangular.Unverified && (err == nil || errors.Is(err, ErrPositiveDimensional)):
		return nil, refuse("needs a decomposition that is proved")
	case err != nil:
		return nil, err
	}
	var systems regularSystems
	for _, chain := range d.Chains {
		systems = append(systems, triangular.System{Chain: chain})
	}
	var conditions []condition
	for _, s := range a.symbols {
		conditions = append(conditions, condition{p: a.ring.Var(s.name), relation: GreaterEqual})
	}
	for _, c := range append(conditions, p.conditions...) {
		if systems, err = systems.where(ctx, p.symbols, c); err != nil {
			return nil, err
		}
	}
	return systems, nil
}

func (n *nearSolver) decompose(ctx context.Context, a algebra, nonzero []poly.Poly) (triangular.Decomposition, error) {
	equations := append(slices.Clip(a.equations), a.ring.Int(0)) // the ring, even with no equation
	if n.decomposer != nil {
		return n.decomposer.Decompose(ctx, equations, nonzero)
	}
	if d, ok, err := triangular.Recognize(ctx, equations); ok || err != nil {
		return d, err
	}
	return triangular.Wu{}.Decompose(ctx, equations, nonzero)
}

// outside keeps the solutions that do not solve a piece, sorted by the first of
// its conditions that they break.
func (systems regularSystems) outside(ctx context.Context, p *piece) (regularSystems, error) {
	var kept regularSystems
	for _, c := range p.allConditions() {
		opposite := [...]Relation{Equal: NotEqual, NotEqual: Equal, Greater: GreaterEqual, GreaterEqual: Greater}
		broken, err := systems.where(ctx, p.symbols, condition{p: c.p.Neg(), relation: opposite[c.relation]})
		if err == nil {
			systems, err = systems.where(ctx, p.symbols, c)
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
func (systems regularSystems) where(ctx context.Context, table *symbols, c condition) (regularSystems, error) {
	needed := table.behind(c.p)
	for _, s := range table.list {
		var err error
		if slices.Contains(needed, s) {
			systems, err = systems.refine(func(chain triangular.Chain) ([]triangular.System, error) { return adjoin(ctx, chain, s) })
		}
		if err != nil {
			return nil, err
		}
	}
	return systems.refine(func(chain triangular.Chain) ([]triangular.System, error) {
		s, ps := triangular.System{Chain: chain}, []poly.Poly{c.p}
		switch c.relation {
		case Greater:
			s.Positive = ps
		case GreaterEqual:
			s.NonNegative = ps
		case NotEqual:
			s.NonZero = ps
		default:
			zero, _, err := triangular.Split(ctx, chain, c.p)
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
func adjoin(ctx context.Context, chain triangular.Chain, s *symbol) ([]triangular.System, error) {
	if chain.Ring().Index(s.name) >= 0 {
		return []triangular.System{{Chain: chain}}, nil
	}
	ring, err := poly.NewRing(append(chain.Ring().Vars(), s.name)...)
	if err != nil {
		return nil, err
	}
	longer := append(slices.Clone(chain), s.definition)
	for i, f := range longer {
		longer[i] = ring.Import(f)
	}
	return triangular.Regularize(ctx, triangular.System{Chain: longer, NonNegative: []poly.Poly{ring.Var(s.name)}})
}
