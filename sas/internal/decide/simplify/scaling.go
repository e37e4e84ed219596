package simplify

import (
	"context"
	"maps"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/decide/simplex"
	"github.com/rootbox/rootbox/sas/internal/formula"
)

// Normalize returns a formula that implies f, and has a solution if f has. It fixes
// the scale wherever f leaves that free, and would rather do so by the unknowns that
// come first in the given order. Where there is no such freedom it returns f.
//
// Suppose that each unknown x has a weight w, such that all terms of each atom weigh
// the same. Then x -> s^w x keeps every sign, for any s > 0. So among the unknowns
// whose weight is not 0, the first that does not vanish may be taken as 1 or -1.
// Independent weightings are used one after another, each on unknowns to which no
// later one gives a weight.
func Normalize(ctx context.Context, f formula.Formula, order []int) (formula.Formula, error) {
	const maxChain = 6 // each further unknown matters only where all before it vanish
	supports, err := weightings(ctx, f, order)
	if err != nil || len(supports) == 0 {
		return f, err
	}
	if f, err = Substitute(ctx, f, nil); err != nil { // a copy, whose graph may grow
		return f, err
	}
	g, conjuncts := f.Graph, []formula.Ref{f.Root}
	ring, _ := poly.NewRing(g.Unknowns()...) // a graph's unknowns are distinct
	slices.SortStableFunc(supports, func(a, b []int) int { return len(a) - len(b) })
	weighedLater := map[int]bool{}
	for _, support := range supports { // the last to be used comes first
		var options []formula.Ref
		for _, j := range support {
			if !weighedLater[j] && len(options) < maxChain {
				x := ring.Var(g.Unknowns()[j])
				zero := g.Compare(x, formula.Equal)
				isUnit := g.Or(zero, g.Compare(x.Sub(ring.Int(1)), formula.Equal), g.Compare(x.Add(ring.Int(1)), formula.Equal))
				conjuncts = append(conjuncts, g.Or(append(options, isUnit)...))
				options = append(options, zero.Not())
			}
			weighedLater[j] = true
		}
	}
	return BySigns(ctx, formula.Formula{Graph: g, Root: g.And(conjuncts...)})
}

// A weight is a linear form in the weights of the unknowns that are still free.
type weight map[int]simplex.Number

// add adds a multiple of v.
func (w weight) add(factor simplex.Number, v weight) {
	for j, c := range v {
		w[j] = w[j].Add(factor.Mul(c))
		if w[j].Sign() == 0 {
			delete(w, j)
		}
	}
}

// weightings finds a basis of the weights under which all atoms are homogeneous, by
// Gaussian elimination. For each it returns the unknowns that it weighs, in the given
// order, which lists those that occur.
func weightings(ctx context.Context, f formula.Formula, order []int) ([][]int, error) {
	weights, rank := map[int]weight{}, map[int]int{}
	free := len(order) // the dimension of the weights that are left
	for i, j := range order {
		weights[j], rank[j] = weight{j: simplex.Int(1)}, i
	}
	for _, r := range f.Nodes() {
		if f.Graph.Kind(r) != formula.KindAtom {
			continue
		}
		atom, cost := f.Graph.Atom(r), int64(0)
		first, _ := atom.Poly.LeadingTerm(poly.Lex)
		for exponents := range atom.Poly.Terms() {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			difference := weight{} // which must be zero
			for i, e := range exponents {
				if e != first[i] {
					difference.add(simplex.Int(int32(e-first[i])), weights[atom.Unknowns[i]])
				}
			}
			cost += 500 + 200*int64(len(exponents))
			if len(difference) == 0 {
				continue
			}
			bound := slices.MaxFunc(slices.Collect(maps.Keys(difference)), func(a, b int) int { return rank[a] - rank[b] })
			for _, w := range weights {
				if c, ok := w[bound]; ok {
					w.add(c.Mul(difference[bound].Inverse()).Neg(), difference)
				}
			}
			cost, free = cost+50*int64(len(weights)), free-1
			if free == 0 {
				return nil, work.Spend(ctx, cost)
			}
		}
		if err := work.Spend(ctx, cost); err != nil {
			return nil, err
		}
	}
	supports := make([][]int, len(order))
	for _, j := range order {
		for basic := range weights[j] {
			supports[rank[basic]] = append(supports[rank[basic]], j)
		}
	}
	return slices.DeleteFunc(supports, func(support []int) bool { return support == nil }), nil
}
