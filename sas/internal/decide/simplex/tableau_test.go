package simplex

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/sampletest"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/cdcl"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/nlsat"
)

// Values are checked by evaluation, and conflicts by the engine, which has no simplex.
func TestValuesMeetTheBoundsAndConflictsAreEmpty(t *testing.T) {
	ring, _ := poly.NewRing("x", "y", "z")
	small := rapid.Int32Range(-3, 3)
	sampletest.Check(t, func(t *rapid.T) {
		var (
			tableau Tableau
			atoms   []formula.Ref // by the variable of the reason
			marks   []int
		)
		g := formula.NewGraph(ring.Vars()...)
		for range ring.Len() {
			tableau.NewUnknown()
		}
		for range 14 {
			var (
				terms []Term
				form  poly.Poly
			)
			for x, name := range ring.Vars() {
				if c := small.Draw(t, "coefficient"); c != 0 {
					terms, form = append(terms, Term{Var(x), Int(c)}), form.Add(ring.Var(name).Mul(ring.Int(int64(c))))
				}
			}
			if terms == nil {
				continue
			}
			side, limit := rapid.SampledFrom([]Side{Lower, Upper}).Draw(t, "side"), small.Draw(t, "limit")
			bound := Bound{Value: Value{Real: Int(limit)}, Reason: cdcl.Var(len(atoms)).Lit(true)}
			relation := formula.OfSign(-side.outward()) | formula.Equal
			if rapid.Bool().Draw(t, "strict") {
				bound.Value.Shift, relation = Int(int32(-side.outward())), relation&^formula.Equal
			}
			atoms, marks = append(atoms, g.Compare(form.Sub(ring.Int(int64(limit))), relation)), append(marks, tableau.Mark())
			tableau.Restrict(tableau.NewForm(terms), side, bound)
			conflict, err := tableau.Check(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			if conflict == nil {
				wantSolution(t, &tableau, ring, formula.Formula{Graph: g, Root: g.And(atoms...)})
				continue
			}
			var blamed []formula.Ref
			for _, lit := range conflict {
				blamed = append(blamed, atoms[lit.Var()])
			}
			if model, err := nlsat.Solve(t.Context(), formula.Formula{Graph: g, Root: g.And(blamed...)}); model != nil || err != nil {
				t.Fatalf("the conflict %v has a solution, or the error %v", conflict, err)
			}
			kept := int(slices.Max(conflict).Var())
			tableau.Undo(marks[kept])
			atoms, marks = atoms[:kept], marks[:kept]
		}
	})
}

func wantSolution(t *rapid.T, tableau *Tableau, ring *poly.Ring, f formula.Formula) {
	delta, point := tableau.Delta(), make([]*big.Rat, ring.Len())
	for x := range point {
		point[x] = tableau.Value(Var(x)).At(delta).Rat()
	}
	holds, err := f.Eval(func(a formula.Atom) (int, error) {
		value, err := ring.Import(a.Poly).At(point...)
		return value.Sign(), err
	}, nil)
	if !holds || err != nil {
		t.Fatalf("%v breaks a bound, or has the error %v", point, err)
	}
}
