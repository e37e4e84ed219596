package schedule

import "github.com/rootbox/rootbox/sas/internal/pieces"

// PrefersPaths chooses between homotopy and subdivision where they cannot race. The cost of
// homotopy is known beforehand, so it gets what it takes, unless that is hopeless and bounded.
func PrefersPaths(p *pieces.Piece) bool {
	form, polynomial := p.Parametric()
	n := p.Unknowns.Len()
	return polynomial && len(form.Equations) >= n && (pieces.Bezout(form.Equations, n) < hopelessPaths || !bounded(p))
}
