package linear

import (
	"slices"

	"github.com/rootbox/rootbox/sas/internal/formula"
)

// Cover chooses unknowns of f's graph such that f is linear once they have values.
// It also returns the unknowns that occur, those first whose values matter most.
//
// It leaves out as many as it can. It would rather leave out those that may be
// negative, since Farkas' lemma, the source of most bilinear formulas, multiplies
// them by others that may not, and for which 0 and 1 mostly suffice.
func Cover(f formula.Formula) (covered []bool, order []int) {
	n := len(f.Graph.Unknowns())
	covered, partners := make([]bool, n), make([][]int, n)
	for _, r := range f.Nodes() {
		if f.Graph.Kind(r) != formula.KindAtom {
			continue
		}
		atom := f.Graph.Atom(r)
		order = append(order, atom.Unknowns...)
		for i, degree := range atom.Poly.Degrees() {
			covered[atom.Unknowns[i]] = covered[atom.Unknowns[i]] || degree > 1
		}
		addPartners(partners, atom)
	}
	order, bounded := slices.Compact(slices.Sorted(slices.Values(order))), hasBound(f)
	for _, x := range order {
		slices.Sort(partners[x])
		partners[x] = slices.Compact(partners[x])
	}
	rank := func(x int) int {
		if bounded[x] && len(partners[x]) > 0 {
			return n + len(partners[x])
		}
		return len(partners[x])
	}
	slices.SortStableFunc(order, func(x, y int) int { return rank(x) - rank(y) })
	for _, x := range order {
		for _, y := range partners[x] {
			covered[y] = covered[y] || !covered[x]
		}
	}
	slices.Reverse(order)
	return covered, order
}

// addPartners appends to the list of each unknown those that share a term of the atom with it.
func addPartners(partners [][]int, atom formula.Atom) {
	// A long polynomial repeats each pair very often. Among its first unknowns, bits
	// tell which pairs are listed.
	var listed [64]uint64
	for term := range atom.Poly.SparseTerms() {
		for _, p := range term {
			for _, q := range term {
				isTracked := max(p.Var, q.Var) < len(listed)
				if p == q || isTracked && listed[p.Var]>>q.Var&1 == 1 {
					continue
				}
				if isTracked {
					listed[p.Var] |= 1 << q.Var
				}
				x := atom.Unknowns[p.Var]
				partners[x] = append(partners[x], atom.Unknowns[q.Var])
			}
		}
	}
}

// hasBound tells the unknowns that one conjunct of f compares with a constant.
func hasBound(f formula.Formula) []bool {
	bounded := make([]bool, len(f.Graph.Unknowns()))
	for _, r := range f.Conjuncts() {
		if f.Graph.Kind(r) == formula.KindAtom && len(f.Graph.Atom(r).Unknowns) == 1 {
			bounded[f.Graph.Atom(r).Unknowns[0]] = true
		}
	}
	return bounded
}
