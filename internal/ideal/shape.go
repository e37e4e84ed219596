package ideal

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
)

// A Shape is what the leading monomials of a basis tell of the complex solutions.
type Shape struct {
	// Dimension is -1 if there are none, and 0 if there are finitely many.
	Dimension int
	// Degree is their number with multiplicity if that is finite, and otherwise
	// 0. It stops at math.MaxInt.
	Degree int
}

// ShapeOf returns the shape of an ideal from its leading monomials.
func ShapeOf(ctx context.Context, vars int, leads [][]uint32) (Shape, error) {
	if slices.ContainsFunc(leads, isOne) {
		return Shape{Dimension: -1}, nil
	}
	c := cover{ctx: ctx, best: vars, state: make([]int8, vars)}
	for _, m := range leads {
		var support []int
		for v, e := range m {
			if e > 0 {
				support = append(support, v)
			}
		}
		c.supports = append(c.supports, support)
	}
	if err := c.search(0); err != nil || c.best < vars {
		return Shape{Dimension: vars - c.best}, err
	}
	degree, err := countStandard(ctx, slices.Clone(leads), vars)
	return Shape{Degree: degree}, err
}

func isOne(m []uint32) bool { return !slices.ContainsFunc(m, func(e uint32) bool { return e > 0 }) }

// A cover searches for the fewest variables of which each leading monomial has
// one. The other variables are as many as the dimension.
type cover struct {
	ctx      context.Context
	supports [][]int
	state    []int8 // of each variable: 1 if taken, -1 if ruled out
	best     int
}

func (c *cover) search(taken int) error {
	if err := work.Spend(c.ctx, 30*int64(len(c.supports))); err != nil {
		return err
	}
	// Branch on the uncovered monomial with the fewest open variables. Those with
	// no open variable in common need one each, which bounds the search.
	var branch, open []int
	claimed, needed := make([]bool, len(c.state)), 0
	for _, support := range c.supports {
		if slices.ContainsFunc(support, func(v int) bool { return c.state[v] > 0 }) {
			continue
		}
		open = slices.DeleteFunc(append(open[:0], support...), func(v int) bool { return c.state[v] < 0 })
		if needed == 0 || len(open) < len(branch) {
			branch = append(branch[:0], open...)
		}
		if !slices.ContainsFunc(open, func(v int) bool { return claimed[v] }) {
			needed++
			for _, v := range open {
				claimed[v] = true
			}
		}
	}
	if needed == 0 {
		c.best = min(c.best, taken)
	}
	for _, v := range branch {
		if taken+needed >= c.best {
			break
		}
		c.state[v] = 1
		if err := c.search(taken + 1); err != nil {
			return err
		}
		c.state[v] = -1
	}
	for _, v := range branch {
		c.state[v] = 0
	}
	return nil
}

// countStandard counts the monomials in the first n variables that none of the
// leads divides, once those are cut down to these variables too. There must be
// finitely many. It reorders leads.
func countStandard(ctx context.Context, leads [][]uint32, n int) (int, error) {
	if n == 0 {
		return 1, work.Spend(ctx, 100+30*int64(len(leads)))
	}
	// Between two exponents of the last variable the same leads apply.
	slices.SortFunc(leads, func(a, b []uint32) int { return cmp.Compare(a[n-1], b[n-1]) })
	total, from := 0, uint32(0)
	for i, m := range leads {
		if to := m[n-1]; to > from {
			slice, err := countStandard(ctx, leads[:i], n-1)
			if err != nil {
				return 0, err
			}
			if slice > (math.MaxInt-total)/int(to-from) {
				return math.MaxInt, nil
			}
			total, from = total+slice*int(to-from), to
		}
		if isOne(m[:n-1]) {
			break
		}
	}
	return total, nil
}
