package cdcl

import "slices"

// Blamed returns, after [Solver.Solve] has failed under the given assumptions, some
// of them that cannot all hold. There are none if it fails without any.
func (s *Solver) Blamed(assumptions []Lit) []Lit {
	if s.refuted {
		return nil
	}
	failed := assumptions[s.Level()]
	blamed := []Lit{failed}
	reached := make([]bool, len(s.vars))
	reached[failed.Var()] = true
	for _, l := range slices.Backward(s.trail) {
		switch v := s.vars[l.Var()]; {
		case !reached[l.Var()] || v.level == 0:
		case v.reason == nil: // every decision so far is an assumption
			blamed = append(blamed, l)
		default:
			for _, premise := range v.reason.lits {
				reached[premise.Var()] = true
			}
		}
	}
	return blamed
}
