package cdcl

import "slices"

// learn derives a clause from a conflict by resolution, stores it, and backtracks
// until it is no longer false.
//
// Mostly one literal is then open, and is set. But several literals may have been
// evaluated at the conflict's level, and resolution cannot remove those. They all
// become open and are returned: the next decision must make one of them true, or
// the theory could choose the same value again.
func (s *Solver) learn(conflict []Lit) (open []Lit) {
	s.conflicts++
	s.involved = s.involved[:0]
	lits, level, atLevel := conflict, 0, 0
	for atLevel == 0 {
		level = 0
		for _, l := range lits {
			level = max(level, s.LevelOf(l.Var()))
		}
		if level == 0 {
			s.refuted = true
			return nil
		}
		lits, atLevel = s.resolve(lits, level)
	}
	s.order.decay()
	s.sortForWatching(lits)
	c := &clause{lits: lits, glue: s.countLevels(lits), lastUsed: s.conflicts}
	if len(lits) == 1 {
		s.backtrack(0)
		s.set(lits[0], c)
		return nil
	}
	s.store(c)
	s.learned = append(s.learned, c)
	if atLevel > 1 {
		s.backtrack(level - 1)
		return slices.Clone(lits[:atLevel])
	}
	s.backtrack(s.LevelOf(lits[1].Var()))
	s.set(lits[0], c)
	return nil
}

// resolve replaces the literals of a false clause that were implied at its highest
// level by their reasons, latest first, until one literal of that level is left or
// only evaluated ones are. It returns the new clause and how many are left.
func (s *Solver) resolve(conflict []Lit, level int) (lits []Lit, atLevel int) {
	first := len(s.involved)
	evaluated, unresolved := 0, 0
	include := func(clause []Lit) {
		s.unpaid += 40 * int64(len(clause))
		for _, l := range clause {
			v := &s.vars[l.Var()]
			if v.seen || v.level == 0 {
				continue
			}
			v.seen = true
			s.involved = append(s.involved, l.Var())
			s.order.bump(l.Var(), 1)
			switch {
			case int(v.level) < level:
				lits = append(lits, l)
			case v.evaluated:
				lits = append(lits, l)
				evaluated++
			default:
				unresolved++
			}
		}
	}
	include(conflict)
	for i := len(s.trail) - 1; unresolved > 0; i-- {
		v := &s.vars[s.trail[i].Var()]
		if !v.seen || v.evaluated || int(v.level) != level {
			continue
		}
		unresolved--
		if unresolved == 0 && evaluated == 0 {
			lits = append(lits, s.trail[i].Not())
			atLevel = 1
			break
		}
		v.reason.lastUsed = s.conflicts
		include(v.reason.lits)
	}
	lits = slices.DeleteFunc(lits, func(l Lit) bool { return s.LevelOf(l.Var()) < level && s.isRedundant(l) })
	for _, v := range s.involved[first:] {
		s.vars[v].seen = false
	}
	return lits, atLevel + evaluated
}

// isRedundant reports whether the rest of the clause being learned implies that l is false.
func (s *Solver) isRedundant(l Lit) bool {
	reason := s.vars[l.Var()].reason
	if reason == nil {
		return false
	}
	for _, other := range reason.lits {
		if v := &s.vars[other.Var()]; !v.seen && v.level > 0 {
			return false
		}
	}
	return true
}

// countLevels returns the number of levels among literals that are sorted by level.
func (s *Solver) countLevels(lits []Lit) int {
	count := 1
	for i := 1; i < len(lits); i++ {
		if s.LevelOf(lits[i].Var()) != s.LevelOf(lits[i-1].Var()) {
			count++
		}
	}
	return count
}
