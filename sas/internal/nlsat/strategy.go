package nlsat

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// A strategy is one way to search.
type strategy struct {
	order      []mpoly.Var // in which the unknowns get values, or start to
	dynamic    bool        // unknowns that take part in conflicts move forward
	picksEnds  bool        // a value may be the end of an interval
	quadratics bool        // see cell.Table.SolvesQuadratics
	share      int         // of the work, in the race
	// A restless strategy gives up after some work, and starts again in a random
	// order with more. It escapes from a resultant that is far too large.
	restless    bool
	restartUnit int   // see cdcl.Solver
	patience    int64 // if positive, the first limit on the work of one explanation
}

// usage says how an unknown occurs in the atoms.
type usage struct {
	degree      int // its highest exponent
	totalDegree int // of the terms that hold it, the highest
	terms       int
	atoms       int
}

func (p *problem) usages() []usage {
	usages := make([]usage, len(p.names))
	for _, a := range p.atoms {
		for _, degree := range a.poly.Degrees {
			u := &usages[degree.Var]
			u.degree, u.atoms = max(u.degree, int(degree.Exp)), u.atoms+1
		}
		for _, t := range a.poly.Terms {
			total := t.Degree()
			for _, power := range t.Powers {
				u := &usages[power.Var]
				u.totalDegree, u.terms = max(u.totalDegree, total), u.terms+1
			}
		}
	}
	return usages
}

// orderBy returns the unknowns by falling usage, and otherwise as declared.
func orderBy(usages []usage, compare func(a, b usage) int) []mpoly.Var {
	order := make([]mpoly.Var, len(usages))
	for i := range order {
		order[i] = mpoly.Var(i)
	}
	slices.SortStableFunc(order, func(x, y mpoly.Var) int { return compare(usages[y], usages[x]) })
	return order
}

// byDegree is Brown's rule: eliminate first, and so assign last, what has the lowest degree.
func byDegree(a, b usage) int {
	return cmp.Or(a.degree-b.degree, a.totalDegree-b.totalDegree, a.terms-b.terms)
}

func byAtoms(a, b usage) int { return a.atoms - b.atoms }

// strategies returns the ways to search, the likeliest first. The second is the one
// that is sure to end. They were chosen on 171 QF_NRA files of SMT-LIB and on
// classical inequalities in three to ten unknowns.
func (p *problem) strategies() []strategy {
	usages := p.usages()
	brown := orderBy(usages, byDegree)
	if len(brown) < 2 {
		return []strategy{{order: brown, picksEnds: true}}
	}
	return []strategy{
		{order: brown, dynamic: true, picksEnds: true, quadratics: true, patience: 30e6, share: 4},
		{order: brown, picksEnds: true, quadratics: true, share: 2},
		{order: orderBy(usages, byAtoms), dynamic: true, quadratics: true, patience: 400e3, restartUnit: 16, share: 2},
		{order: brown, restless: true, share: 2},
	}
}

// shuffled returns st in a random order, which depends only on the number of the attempt.
func (st strategy) shuffled(attempt int) strategy {
	random := rand.NewPCG(uint64(attempt), 0)
	st.order = slices.Clone(st.order)
	for i := range st.order {
		j := random.Uint64() % uint64(i+1)
		st.order[i], st.order[j] = st.order[j], st.order[i]
	}
	st.picksEnds, st.quadratics = attempt%2 == 1, attempt%3 != 2
	return st
}
