package cell

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// A link is a span of values that one constraint rules out. In a chain of links the
// first starts at minus infinity, the last ends at plus infinity, and each reaches the next.
type link struct {
	index int // of the constraint
	span
}

var errNoClash = errors.New("cell: the constraints leave a value")

// Explain takes constraints that leave no value for x, which has none yet, while
// their other unknowns have values. It returns the indices of a few of them, and
// conditions on the other unknowns that hold at the values.
//
// At no real point do those constraints and the conditions all hold.
func (t *Table) Explain(ctx context.Context, x mpoly.Var, constraints []Constraint) (core []int, conditions []Constraint, err error) {
	candidates, err := t.cheapestClash(ctx, x, constraints)
	if err != nil {
		return nil, nil, err
	}
	chain, err := t.cover(ctx, x, constraints, candidates)
	if err != nil {
		return nil, nil, err
	}
	for _, l := range chain {
		if !slices.Contains(core, l.index) {
			core = append(core, l.index)
		}
	}
	c := clash{Table: t, x: x, constraints: constraints, core: core, chain: chain, degrees: make([]int, len(constraints)), equation: -1}
	for _, i := range core {
		fibre, err := t.fibre(ctx, constraints[i].Poly, x)
		if err != nil {
			return nil, nil, err
		}
		c.degrees[i] = fibre.Degree
		isEquation := constraints[i].Relation == formula.Equal && !constraints[i].IfAbsent && fibre.Degree > 0
		if isEquation && (c.equation < 0 || fibre.Degree < c.degrees[c.equation]) {
			c.equation = i
		}
	}
	conditions, ok, err := c.bySigns(ctx)
	if !ok && err == nil {
		conditions, err = c.byCell(ctx)
	}
	return core, conditions, err
}

// cheapestClash returns the indices of the cheapest constraints that leave no value.
func (t *Table) cheapestClash(ctx context.Context, x mpoly.Var, constraints []Constraint) ([]int, error) {
	order := make([]int, len(constraints))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return compareCost(constraints[i].Poly, constraints[j].Poly, x) })
	// The constraint at which the set becomes empty is needed. With it put first, fewer
	// of the others may do. That is repeated until only needed ones are left.
	var needed []int
	for start := Everything(); len(start) > 0; {
		left, count := start, 0
		var allowed Set
		for ; len(left) > 0; count++ {
			if count == len(order) {
				return nil, errNoClash
			}
			var err error
			allowed, err = t.Allowed(ctx, constraints[order[count]], x)
			if err == nil {
				left, err = t.Intersect(ctx, left, allowed)
			}
			if err != nil {
				return nil, err
			}
		}
		needed, order = append(needed, order[count-1]), order[:count-1]
		var err error
		start, err = t.Intersect(ctx, start, allowed)
		if err != nil {
			return nil, err
		}
	}
	return needed, nil
}

// cover returns a shortest chain of links from the chosen constraints.
func (t *Table) cover(ctx context.Context, x mpoly.Var, constraints []Constraint, chosen []int) ([]link, error) {
	var links, chain []link
	for _, i := range chosen {
		excluded, err := t.Allowed(ctx, constraints[i].Not(), x)
		if err != nil {
			return nil, err
		}
		for _, part := range excluded {
			links = append(links, link{i, part})
		}
	}
	for reached := minusInfinity; reached != plusInfinity; {
		next := link{-1, span{hi: reached}}
		for _, l := range links {
			start, err := t.compareCuts(ctx, l.lo, reached)
			if err != nil {
				return nil, err
			}
			if start > 0 {
				continue
			}
			end, err := t.compareCuts(ctx, l.hi, next.hi)
			if err != nil {
				return nil, err
			}
			if end > 0 {
				next = l
			}
		}
		if next.index < 0 {
			return nil, errNoClash
		}
		chain, reached = append(chain, next), next.hi
	}
	return chain, nil
}

// A clash is a few constraints that leave no value for x.
type clash struct {
	*Table
	x           mpoly.Var
	constraints []Constraint
	core        []int // the indices of those that take part
	chain       []link
	degrees     []int // by index: of its polynomial in x at the values, or 0 outside the core
	equation    int   // the index of one that holds only at roots of its polynomial, or -1
}

// byCell explains a clash by a cell, in the terms of cell.go.
//
// Over the cell, the factors of each constraint's reductum are delineable and keep
// the order of their roots. So the constraint rules out the spans between the same
// roots everywhere. The roots of neighbours in the chain keep their order too, so
// each link still reaches the next.
//
// If one constraint holds only at its own roots, it is enough that the others keep
// their truth on those. For a sign, theorem 3 gives that without delineability.
func (c *clash) byCell(ctx context.Context) ([]Constraint, error) {
	b, err := c.newBuilder(ctx)
	if err != nil {
		return nil, err
	}
	factors := make([][]*Poly, len(c.constraints))
	for _, i := range c.core {
		factors[i], err = b.regularFactors(ctx, c.constraints[i].Poly, c.x)
		if err == nil && (c.equation < 0 || c.equation == i || c.constraints[i].Root > 0) {
			err = b.delineateAll(ctx, factors[i], c.x)
		}
		if err != nil {
			return nil, err
		}
	}
	var neighbours [][2]int
	if c.equation >= 0 {
		for _, i := range c.core {
			neighbours = append(neighbours, [2]int{c.equation, i})
		}
	} else {
		for k, l := range c.chain[1:] {
			neighbours = append(neighbours, [2]int{c.chain[k].index, l.index})
		}
	}
	for _, n := range neighbours {
		for _, p := range factors[n[0]] {
			for _, q := range factors[n[1]] {
				if err := b.keepApart(ctx, p, q, c.x); err != nil {
					return nil, err
				}
			}
		}
	}
	return b.build(ctx)
}
