package homotopy

import (
	"context"
	"errors"
	"math"
	"math/bits"

	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/mixed"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/track"
)

// A start is a root bound and a start system with at least as many paths.
type start struct {
	sys      *system.System
	bound    Bound
	supports [][][]int
	cells    *mixed.Subdivision // nil for the start system of total degree
}

const (
	// polyhedralCost is about how many paths of total degree cost as much as a
	// polyhedral one.
	polyhedralCost = 2.5
	// pathSteps is a typical number of steps on a path.
	pathSteps = 40
	// cellBudget is how many times the cost of all paths of total degree may go
	// into mixed cells. They give the only bound that can be met.
	cellBudget = 4
)

// chooseStart computes mixed cells unless they cannot lower the bound or cost
// too much, and picks the cheaper start system.
func chooseStart(ctx context.Context, sys *system.System, opt Options) (*start, error) {
	bezout, limit := product(sys.Degrees...), opt.maxPaths()
	s := &start{sys: sys, bound: Bound{BezoutBound, bezout}}
	paths := bezout
	if bezout > 0 && !bezoutIsSharp(sys, min(bezout, limit)) {
		n := float64(sys.N)
		pathsCost := float64(min(bezout, limit)) * pathSteps * track.StepCost(sys) / lanes.Width
		steps := (5e6 + cellBudget*pathsCost) / (100 + 4*n*n + float64(sys.Size))
		s.supports = supports(sys)
		cells, err := mixed.Subdivide(ctx, s.supports, mixed.Options{Workers: opt.Workers, Seed: sys.Seed, MaxSteps: int64(steps), MaxCells: limit})
		switch {
		case errors.Is(err, mixed.ErrBudget) || errors.Is(err, mixed.ErrOverflow):
		case err != nil:
			return nil, err
		case cells.Volume < int64(bezout):
			s.bound = Bound{MixedVolumeBound, int(cells.Volume)}
			if bezout > limit || polyhedralCost*float64(cells.Volume) < float64(bezout) {
				s.cells, paths = cells, s.bound.Value
			}
		}
	}
	if paths > limit || paths == math.MaxInt {
		return s, &PathLimitError{Paths: paths, Limit: limit}
	}
	return s, nil
}

// homotopy returns one with the constants that a seed gives.
func (s *start) homotopy(seed uint64) *track.Homotopy {
	if s.cells != nil {
		return track.Polyhedral(s.sys, s.supports, s.cells, seed)
	}
	return track.TotalDegree(s.sys, seed)
}

// bezoutIsSharp reports whether a generic system with the same monomials has no
// solution at infinity, so that the mixed volume is the Bézout number. That is
// so when, for each set of k unknowns, at least k equations have a term of top
// degree in those unknowns alone. It answers false where the test would be slow
// beside the given number of paths.
func bezoutIsSharp(sys *system.System, paths int) bool {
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
