package sas

import (
	"slices"
	"sync"
)

// An origin is what the solutions of one answer share: the system that they solve, as it
// was then. One that was read from JSON has only the unknowns.
type origin struct {
	system    System
	positions func() map[string]int // of the unknowns, by name
}

// originOf takes a system whose unknowns are listed.
func originOf(system System) *origin {
	o := &origin{system: System{
		Vars:        slices.Clone(system.Vars),
		Constraints: slices.Clone(system.Constraints),
		Formulas:    slices.Clone(system.Formulas),
	}}
	for _, cell := range system.Cells {
		o.system.Cells = append(o.system.Cells, Cell{cell.Name, slices.Clone(cell.Constraints), slices.Clone(cell.Formulas)})
	}
	o.positions = sync.OnceValue(func() map[string]int {
		positions := make(map[string]int, len(o.system.Vars))
		for i, name := range o.system.Vars {
			positions[name] = i
		}
		return positions
	})
	return o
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
func (o *origin) claim(s *Solution) { s.origin = o }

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
