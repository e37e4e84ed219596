package formulatest

import (
	"strings"
	"testing"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/formula"
)

// Parse reads clauses such as "x^2 - 2 < 0 | y = 0; x != 0", in the given unknowns.
func Parse(t testing.TB, unknowns, text string) formula.Formula {
	t.Helper()
	ring, _ := poly.NewRing(strings.Fields(unknowns)...)
	g := formula.NewGraph(ring.Vars()...)
	var clauses []formula.Ref
	for clause := range strings.SplitSeq(text, ";") {
		var atoms []formula.Ref
		for atom := range strings.SplitSeq(clause, "|") {
			for relation := formula.Less; relation < formula.Always; relation++ {
				left, found := strings.CutSuffix(strings.TrimSpace(atom), " "+relation.String()+" 0")
				if p, err := ring.Parse(left); found && err == nil {
					atoms = append(atoms, g.Compare(p, relation))
				}
			}
		}
		if len(atoms) != strings.Count(clause, "|")+1 {
			t.Fatalf("cannot read %q", clause)
		}
		clauses = append(clauses, g.Or(atoms...))
	}
	return formula.Formula{Graph: g, Root: g.And(clauses...)}
}
