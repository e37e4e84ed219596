package groups

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/isolate/internal/terms"
)

// Search returns the partition with the lowest Bézout number that it finds before
// ctx ends, or nil. To find the best is NP-hard, so it makes two guesses, and
// moves single unknowns in each for as long as that helps.
func Search(ctx context.Context, monomials [][]terms.Monomial) (best *Partition) {
	for _, guess := range [][]int{apart(monomials), make([]int, len(monomials))} {
		if p := descend(ctx, monomials, guess); p != nil && (best == nil || p.Bezout < best.Bezout) {
			best = p
		}
	}
	return best
}

// apart puts each unknown in the first group with none of whose members it shares
// a monomial. That finds the groups of a multilinear system.
func apart(monomials [][]terms.Monomial) []int {
	n := len(monomials)
	multiplied := make([]bool, n*n)
	for _, m := range slices.Concat(monomials...) {
		for k, f := range m {
			for _, earlier := range m[:k] {
				multiplied[f.Variable*n+earlier.Variable] = true
			}
		}
	}
	groups := make([]int, n)
	for j := range groups {
		taken := make([]bool, n)
		for k, g := range groups[:j] {
			taken[g] = taken[g] || multiplied[j*n+k]
		}
		groups[j] = slices.Index(taken, false)
	}
	return groups
}

func descend(ctx context.Context, monomials [][]terms.Monomial, groups []int) *Partition {
	best, err := New(ctx, monomials, groups)
	if err != nil {
		return nil
	}
	n := len(groups)
	for j, unmoved := 0, 0; unmoved < n; j = (j + 1) % n {
		unmoved++
		for g := range min(slices.Max(best.Groups)+2, n) {
			moved := slices.Clone(best.Groups)
			moved[j] = g
			p, err := New(ctx, monomials, moved)
			if err != nil {
				return best
			}
			if p.Bezout < best.Bezout {
				best, unmoved = p, 0
			}
		}
	}
	return best
}
