package sas

import (
	"slices"
	"sync"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/exact"
)

// An origin is what the solutions of one answer share: the system that they solve, as it
// was then and without its formulas, and the algebra done on it since. One that was read from JSON has only the unknowns.
type origin struct {
	system System
	vars   []string // the answer's own list of the unknowns, which its caller may change
	// The positions of its unknowns and of its cells, by name.
	positions, cellPositions func() map[string]int

	maxMemory int64 // that of the solver
	finder    exact.Finder
	equations work.Memo[int, *exact.Equations] // with those of the cell at a position, or -1
}

// originOf takes a system whose unknowns are listed.
func originOf(system System) *origin {
	o := &origin{vars: system.Vars, system: System{Vars: slices.Clone(system.Vars), Constraints: slices.Clone(system.Constraints)}}
	var cells []string
	for _, cell := range system.Cells {
		o.system.Cells = append(o.system.Cells, Cell{Name: cell.Name, Constraints: slices.Clone(cell.Constraints)})
		cells = append(cells, cell.Name)
	}
	o.positions, o.cellPositions = positionsOf(o.system.Vars), positionsOf(cells)
	return o
}

// positionsOf returns a function that makes, when it is first called, the index of some names.
func positionsOf(names []string) func() map[string]int {
	return sync.OnceValue(func() map[string]int {
		positions := make(map[string]int, len(names))
		for i, name := range names {
			positions[name] = i
		}
		return positions
	})
}

// position returns the place of an unknown among the sides of a box. A nil origin has none.
func (o *origin) position(name string) (int, bool) {
	if o == nil {
		return 0, false
	}
	i, ok := o.positions()[name]
	return i, ok
}

// claim makes o the origin of a point.
func (o *origin) claim(s *Solution) { s.origin, s.Vars = o, o.vars }

// claimAll makes o the origin of every point in a result.
func (o *origin) claimAll(r *Result) {
	for _, points := range [][]Solution{r.Solutions, r.Samples} {
		for i := range points {
			o.claim(&points[i])
		}
	}
	for _, span := range r.Spans {
		for _, end := range []*End{span.Lo, span.Hi} {
			if end != nil {
				o.claim(&end.Solution)
			}
		}
	}
}
