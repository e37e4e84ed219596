package normal

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/sas/internal/formula"
)

func TestFormCasesAndCheapestAgreeWithEvaluation(t *testing.T) {
	const variables = 3
	rapid.Check(t, func(t *rapid.T) {
		g, refs := formula.NewGraph(), []formula.Ref{formula.False}
		for range variables {
			refs = append(refs, g.NewBool())
		}
		pick := func() formula.Ref {
			return refs[len(refs)-1-rapid.IntRange(0, len(refs)-1).Draw(t, "operand")].NotIf(rapid.Bool().Draw(t, "negated"))
		}
		for range 4 {
			joined := []formula.Ref{g.And(pick(), pick()), g.Iff(pick(), pick()), g.Ite(pick(), pick(), pick())}
			refs = append(refs, rapid.SampledFrom(joined).Draw(t, "connective"))
		}
		f := formula.Formula{Graph: g, Root: pick()}
		form := Of(f)
		all := slices.Collect(form.Cases())
		if float64(len(all)) > form.CountCases() {
			t.Fatalf("there are %d cases, above the bound %v", len(all), form.CountCases())
		}
		for bits := range 1 << variables {
			bools := []bool{bits&1 != 0, bits&2 != 0, bits&4 != 0}
			want, _ := f.Eval(nil, bools)
			fails := func(r formula.Ref) bool { return bools[g.BoolIndex(r)] == r.Negated() }
			if got := slices.ContainsFunc(all, func(c []formula.Ref) bool { return !slices.ContainsFunc(c, fails) }); got != want {
				t.Fatalf("at %v the cases give %v", bools, got)
			}
			costs := form.Costs(Map(form, func(r formula.Ref) float64 {
				return map[bool]float64{true: math.Inf(1)}[fails(r)]
			}).Leaves, nil)
			if got := costs[len(costs)-1] == 0; got != want {
				t.Fatalf("at %v the costs give %v", bools, got)
			}
			chosenFails := slices.ContainsFunc(form.Cheapest(costs), func(i int) bool { return fails(form.Leaves[i]) })
			if want && (chosenFails || slices.ContainsFunc(form.Required(), fails)) {
				t.Fatalf("at the solution %v a cheapest or required leaf fails", bools)
			}
		}
	})
}
