package presolve

import (
	"context"
	"math"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// An incidence says which unknowns each constraint of a piece mentions.
type incidence struct {
	names       []string // of the unknowns
	constraints []pieces.Constraint
	mentions    [][]int // for each constraint, its unknowns
	equations   []int   // the constraints that are equations
}

func incidenceOf(p *pieces.Piece) incidence {
	in := incidence{names: p.Unknowns.Vars(), constraints: constraintsWithout(p)}
	for i, c := range in.constraints {
		var unknowns []int
		for _, name := range c.Vars() {
			unknowns = append(unknowns, p.Unknowns.Index(name))
		}
		in.mentions = append(in.mentions, unknowns)
		if c.Relation == pieces.Equal {
			in.equations = append(in.equations, i)
		}
	}
	return in
}

// match gives each unknown an equation of its own that mentions it, by augmenting
// paths. It returns ErrNoRule if that cannot be done, as the equations are then too
// few to fix the unknowns.
func (in incidence) match(ctx context.Context) (equationOf []int, _ error) {
	equationOf = slices.Repeat([]int{-1}, len(in.names))
	visitedBy := slices.Repeat([]int{-1}, len(in.names))
	var (
		steps   int64
		augment func(equation, search int) bool
	)
	augment = func(equation, search int) bool {
		unknowns := in.mentions[equation]
		steps += int64(len(unknowns))
		if k := slices.IndexFunc(unknowns, func(j int) bool { return equationOf[j] < 0 }); k >= 0 {
			equationOf[unknowns[k]] = equation
			return true
		}
		for _, j := range unknowns {
			if visitedBy[j] == search {
				continue
			}
			visitedBy[j] = search
			if augment(equationOf[j], search) {
				equationOf[j] = equation
				return true
			}
		}
		return false
	}
	for _, equation := range in.equations {
		steps = 0
		augment(equation, equation)
		if err := work.Spend(ctx, 4*steps); err != nil {
			return nil, err
		}
	}
	if slices.Contains(equationOf, -1) {
		return nil, ErrNoRule
	}
	return equationOf, nil
}

// strongComponents returns those of the graph in which an unknown leads to the ones
// that it needs, each after all that it needs (Tarjan's algorithm).
func strongComponents(n int, needs func(unknown int) []int) (components [][]int) {
	const unvisited, assigned = 0, math.MaxInt
	var (
		stack []int
		visit func(j int)
	)
	low := make([]int, n) // the lowest place on the stack, from 1, that each unknown reaches
	visit = func(j int) {
		stack = append(stack, j)
		place := len(stack)
		low[j] = place
		for _, k := range needs(j) {
			if low[k] == unvisited {
				visit(k)
			}
			low[j] = min(low[j], low[k])
		}
		if low[j] < place {
			return
		}
		component := slices.Sorted(slices.Values(stack[place-1:]))
		for _, k := range component {
			low[k] = assigned
		}
		stack, components = stack[:place-1], append(components, component)
	}
	for j := range n {
		if low[j] == unvisited {
			visit(j)
		}
	}
	return components
}

// A block is some unknowns, and the constraints that can be decided once they and
// those of the earlier blocks are known.
type block struct {
	positions   []int // of the unknowns, among the piece's
	unknowns    []string
	constraints []pieces.Constraint
}

// blocks returns one for each group of unknowns, in their order.
func (in incidence) blocks(groups [][]int) []block {
	blocks, blockOf := make([]block, len(groups)), make([]int, len(in.names))
	for b, group := range groups {
		blocks[b].positions = group
		for _, j := range group {
			blockOf[j], blocks[b].unknowns = b, append(blocks[b].unknowns, in.names[j])
		}
	}
	for i, c := range in.constraints {
		last := 0
		for _, j := range in.mentions[i] {
			last = max(last, blockOf[j])
		}
		blocks[last].constraints = append(blocks[last].constraints, c)
	}
	return blocks
}
