package cdcl

import (
	"cmp"
	"math"
	"slices"
)

// A clause is watched at its first two literals. As a reason, it implies the first.
type clause struct {
	lits      []Lit
	glue      int // of a learned clause: the number of levels that it joined
	lastUsed  int // the last conflict in which it took part
	forgotten bool
}

// bytes estimates the memory of a stored clause, with its watches.
func (c *clause) bytes() int64 { return 100 + 4*int64(cap(c.lits)) }

type watch struct {
	clause  *clause
	blocker Lit // another of its literals: if that is true, the visit can be saved
}

// store starts to watch a clause of at least two literals.
func (s *Solver) store(c *clause) {
	s.bytes += c.bytes()
	for _, l := range c.lits {
		s.vars[l.Var()].clauses++
	}
	s.watches[c.lits[0]] = append(s.watches[c.lits[0]], watch{c, c.lits[1]})
	s.watches[c.lits[1]] = append(s.watches[c.lits[1]], watch{c, c.lits[0]})
}

// sortForWatching puts the literals that are not false first, and then the false
// ones by falling level.
func (s *Solver) sortForWatching(lits []Lit) {
	rank := func(l Lit) int32 {
		if s.values[l] >= 0 {
			return math.MaxInt32
		}
		return s.vars[l.Var()].level
	}
	slices.SortStableFunc(lits, func(a, b Lit) int { return cmp.Compare(rank(b), rank(a)) })
}

// watchPending stores the added clauses, and stops at one that is false.
func (s *Solver) watchPending() (conflict []Lit) {
	for len(s.pending) > 0 {
		slices.Sort(s.pending[0])
		lits := slices.Compact(s.pending[0])
		s.pending = s.pending[1:]
		s.unpaid += 100 * int64(len(lits))
		s.sortForWatching(lits)
		c := &clause{lits: lits}
		switch len(lits) {
		case 0:
			return []Lit{}
		case 1:
			s.backtrack(0)
		default:
			s.store(c)
		}
		if s.values[lits[0]] < 0 {
			return lits
		}
		if s.values[lits[0]] == 0 && (len(lits) == 1 || s.values[lits[1]] < 0) {
			s.set(lits[0], c)
		}
	}
	return nil
}

// propagateUnits sets each literal that is the last hope of a clause, and stops at
// a clause that is false.
func (s *Solver) propagateUnits() (conflict []Lit) {
	for s.visited < len(s.trail) && conflict == nil {
		s.visited++
		conflict = s.visit(s.trail[s.visited-1].Not())
	}
	return conflict
}

// visit finds another watch for each clause that watches a false literal.
func (s *Solver) visit(falsified Lit) (conflict []Lit) {
	watches := s.watches[falsified]
	s.unpaid += 20 + 15*int64(len(watches))
	kept := watches[:0]
clauses:
	for _, w := range watches {
		if conflict != nil || s.values[w.blocker] > 0 {
			kept = append(kept, w)
			continue
		}
		lits := w.clause.lits
		if lits[0] == falsified {
			lits[0], lits[1] = lits[1], lits[0]
		}
		w.blocker = lits[0]
		if s.values[lits[0]] <= 0 {
			for i := 2; i < len(lits); i++ {
				if s.values[lits[i]] >= 0 {
					lits[1], lits[i] = lits[i], lits[1]
					s.watches[lits[1]] = append(s.watches[lits[1]], w)
					continue clauses
				}
			}
		}
		kept = append(kept, w)
		switch s.values[lits[0]] {
		case 0:
			s.set(lits[0], w.clause)
		case -1:
			conflict = lits
		}
	}
	s.watches[falsified] = kept
	return conflict
}

// forget drops, at level 0, the half of the learned clauses that has been idle the
// longest, once they are many. That limit rises without bound, so a theory with
// finitely many atoms is still decided.
func (s *Solver) forget() {
	const firstLimit, step, keptGlue = 2000, 300, 2
	if len(s.learned) < firstLimit+step*s.reductions {
		return
	}
	s.reductions++
	slices.SortStableFunc(s.learned, func(a, b *clause) int { return cmp.Compare(a.lastUsed, b.lastUsed) })
	for _, c := range s.learned[:len(s.learned)/2] {
		c.forgotten = c.glue > keptGlue
		if c.forgotten {
			s.bytes -= c.bytes()
			for _, l := range c.lits {
				s.vars[l.Var()].clauses--
			}
		}
	}
	s.learned = slices.DeleteFunc(s.learned, func(c *clause) bool { return c.forgotten })
	for l, watches := range s.watches {
		s.unpaid += 10 * int64(len(watches))
		s.watches[l] = slices.DeleteFunc(watches, func(w watch) bool { return w.clause.forgotten })
	}
}
