package schedule

import (
	"slices"

	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// hopelessPaths is the Bézout number from which a method that visits every complex
// solution has no chance, unless they are far fewer.
const hopelessPaths = 1 << 26

// bezout returns the Bézout number, or hopelessPaths if that is less.
func bezout(a pieces.Algebraic) int64 {
	return int64(min(pieces.Bezout(a.Equations, a.Ring.Len()), hopelessPaths))
}

// hasInequalities reports whether a condition limits the solutions to a part of space.
func hasInequalities(p *pieces.Piece) bool {
	return slices.ContainsFunc(p.Conditions, func(c pieces.Condition) bool { return c.Relation != pieces.NotEqual })
}

// bounded reports whether inequalities plainly bound each unknown on both sides.
// It only guides the choice of a method.
func bounded(p *pieces.Piece) bool {
	below, above := make(map[string]bool), make(map[string]bool)
	for _, c := range p.Conditions {
		if c.Relation == pieces.NotEqual {
			continue
		}
		unknowns := slices.DeleteFunc(c.Poly.Vars(), func(name string) bool { return p.Unknowns.Index(name) < 0 })
		for _, name := range unknowns {
			lead, degree := c.Poly.LeadingCoeff(name), c.Poly.Degree(name)
			negative := lead.IsConstant() && lead.Constant().Sign() < 0
			switch {
			case degree%2 == 0 && negative: // as in a ball
				below[name], above[name] = true, true
			case degree%2 == 0 || len(unknowns) > 1:
			case negative:
				above[name] = true
			default:
				below[name] = true
			}
		}
	}
	return len(below) == p.Unknowns.Len() && len(above) == p.Unknowns.Len()
}
