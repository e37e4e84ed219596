package linear

import (
	"context"
	"slices"
	"testing"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/formula/formulatest"
)

func TestRefineAndPinAgreeWithPlantedTruth(t *testing.T) {
	seeds := uint64(90)
	if testing.Short() {
		seeds = 24
	}
	for name, solve := range map[string]func(context.Context, formula.Formula) (*witness.Witness, error){"Refine": Refine, "Pin": Pin} {
		decided := map[formulatest.Truth]int{}
		for seed := range seeds {
			c := formulatest.New(seed)
			if c.Truth == formulatest.Unknown {
				continue
			}
			ctx, stop := work.WithBudget(t.Context(), 1<<21)
			w, err := solve(ctx, c.Formula)
			spent := ctx.Err() != nil
			stop()
			if spent {
				continue
			}
			holds := false
			if w != nil {
				holds, err = w.Satisfies(t.Context(), c.Formula)
			}
			if err != nil || holds != (w != nil) || holds != (c.Truth == formulatest.Satisfiable) {
				t.Errorf("%s gives %v and the error %v for %s", name, w, err, c.Script)
			}
			decided[c.Truth]++
		}
		if decided[formulatest.Satisfiable] == 0 || decided[formulatest.Empty] == 0 {
			t.Errorf("%s decided only %v", name, decided)
		}
	}
}

func TestCoverLeavesOneUnknownInATerm(t *testing.T) {
	for seed := range uint64(100) {
		f := formulatest.New(seed).Formula
		covered, _ := Cover(f)
		for _, r := range f.Nodes() {
			if f.Graph.Kind(r) != formula.KindAtom {
				continue
			}
			atom := f.Graph.Atom(r)
			for term := range atom.Poly.SparseTerms() {
				left := slices.DeleteFunc(powersOf(atom, term), func(p power) bool { return covered[p.unknown] })
				if len(left) > 1 || len(left) == 1 && left[0].exponent > 1 {
					t.Fatalf("seed %d: %v is not linear outside %v", seed, atom.Poly, covered)
				}
			}
		}
	}
}

func TestCoverPrefersTheMultipliers(t *testing.T) {
	covered, _ := Cover(formulatest.Parse(t, "x y a b", "a >= 0; b >= 0; a*x + b*y - 7 = 0; a*y - b*x > 0"))
	if want := []bool{false, false, true, true}; !slices.Equal(covered, want) {
		t.Errorf("got %v, want %v", covered, want)
	}
}
