package homotopy

import (
	"context"
	"errors"
	"math"
	"math/bits"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/mixed"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/track"
)

// A start is a root bound and a start system with at least as many paths.
type start struct {
	sys        *system.System
	bound      Bound
	supports   [][][]int          // nil until mixed cells are tried
	cells      *mixed.Subdivision // nil unless they are found
	polyhedral bool               // whether they give the start system
}

// BenchmarkSolve shows the effect of these.
const (
	// polyhedralCost is the ratio of the Bézout number to the mixed volume from
	// which the polyhedral homotopy is faster. Its paths cost about twice as much,
	// but those that it saves are the long ones to infinity.
	polyhedralCost = 1.2
	// cellBudget is how many times the cost of all paths of total degree may go
	// into mixed cells. They give the only bound that can be met.
	cellBudget = 2
	// wideRange is the ratio of coefficients, within a scaled equation, from
	// which paths of total degree become long and polyhedral ones do not.
	wideRange = 1 << 16
)

// chooseStart computes mixed cells unless they cannot help or cost too much, and
// picks the cheaper start system.
func chooseStart(ctx context.Context, eqs []isolate.Polynomial, opt Options) (*start, error) {
	sys, err := system.New(ctx, eqs, opt.Params)
	if err == nil {
		sys, err = sys.Reduce(ctx)
	}
	if err != nil {
		return nil, err
	}
	bezout, limit := product(sys.Degrees...), opt.maxPaths()
	s := &start{sys: sys, bound: Bound{BezoutBound, bezout}}
	if bezout == 0 {
		return s, nil
	}
	wide := badlyScaled(sys)
	if wide && bezout <= limit || !bezoutIsSharp(ctx, sys, min(bezout, limit)) {
		if err := s.findCells(ctx, opt); err != nil {
			return nil, err
		}
	}
	paths := bezout
	if s.cells != nil && (wide || bezout > limit || polyhedralCost*float64(s.bound.Value) < float64(bezout)) {
		s.polyhedral, paths = true, s.bound.Value
	}
	if paths > limit {
		return s, &PathLimitError{Paths: paths, Limit: limit}
	}
	return s, nil
}

// findCells computes the mixed cells and lowers the bound, if it has not tried
// to and if that is within the budget.
func (s *start) findCells(ctx context.Context, opt Options) error {
	if s.supports != nil {
		return nil
	}
	s.supports = supports(s.sys)
	limit := opt.maxPaths()
	pathsCost := float64(min(s.bound.Value, limit)) * track.PathCost(s.sys)
	steps := (1e7 + cellBudget*pathsCost) / float64(mixed.StepCost(s.supports))
	cells, err := mixed.Subdivide(ctx, s.supports, mixed.Options{
		Workers: opt.Workers, Seed: s.sys.Seed, Heights: track.Heights(s.sys, s.supports), MaxSteps: int64(steps), MaxCells: limit,
	})
	if errors.Is(err, mixed.ErrBudget) || errors.Is(err, mixed.ErrOverflow) {
		return nil
	}
	s.cells = cells
	if err == nil && cells.Volume < int64(s.bound.Value) {
		s.bound = Bound{MixedVolumeBound, int(cells.Volume)}
	}
	return err
}

// homotopy returns one with the constants that a seed gives.
func (s *start) homotopy(seed uint64) *track.Homotopy {
	if s.polyhedral {
		return track.Polyhedral(s.sys, s.supports, s.cells, seed)
	}
	return track.TotalDegree(s.sys, seed)
}

func badlyScaled(sys *system.System) bool {
	for _, eq := range sys.Equations {
		for _, t := range eq {
			if (math.Abs(t.Mid)+t.Rad)*wideRange < 1 {
				return true
			}
		}
	}
	return false
}

// bezoutIsSharp reports whether a generic system with the same monomials has no
// solution at infinity, so that the mixed volume is the Bézout number. That is
// so when, for each set of k unknowns, at least k equations have a term of top
// degree in those unknowns alone. It answers false where the test would be slow
// beside the given number of paths.
func bezoutIsSharp(ctx context.Context, sys *system.System, paths int) bool {
	n := sys.N
	if n > 62 {
		return paths == 1
	}
	tops := make([][]uint64, n) // the sets of unknowns in those terms
	full := true                // whether equation i has a pure power of unknown i
	for i, eq := range sys.Equations {
		pure := false
		for _, t := range eq {
			if t.Degree < sys.Degrees[i] {
				continue
			}
			var set uint64
			for j, e := range t.Exps {
				set |= uint64(min(e, 1)) << j
			}
			tops[i], pure = append(tops[i], set), pure || set == 1<<i
		}
		full = full && pure
	}
	if full || paths == 1 {
		return true
	}
	if n > min(20, 6+bits.Len(uint(paths))) {
		return false
	}
	for set := uint64(1); set < 1<<n; set++ {
		if set%1024 == 0 && work.Spend(ctx, 1024*10*int64(n)) != nil {
			return false
		}
		missing := bits.OnesCount64(set)
		for i := 0; missing > 0; i++ {
			if n-i < missing {
				return false
			}
			for _, top := range tops[i] {
				if top&^set == 0 {
					missing--
					break
				}
			}
		}
	}
	return true
}
