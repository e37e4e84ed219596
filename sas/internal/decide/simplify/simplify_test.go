package simplify

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/formula/formulatest"
	"github.com/rootbox/rootbox/sas/internal/nlsat"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Each formula gets random bounds, at values that the sample points take too.
func TestBySignsKeepsTheTruthAtEachPoint(t *testing.T) {
	solutions := 0
	for seed := range uint64(100) {
		f, random := formulatest.New(seed).Formula, rand.New(rand.NewPCG(seed, 0))
		g := f.Graph
		ring := must(poly.NewRing(g.Unknowns()...))
		for _, name := range ring.Vars()[:1+random.IntN(ring.Len())] {
			bound := ring.Var(name).Sub(ring.Int(random.Int64N(3) - 1))
			f.Root = g.And(f.Root, g.Compare(bound, formula.Relation(1+random.IntN(6))))
		}
		simpler := must(BySigns(t.Context(), f))
		for range 20 {
			values := make([]*big.Rat, ring.Len())
			for j := range values {
				values[j] = big.NewRat(random.Int64N(5)-2, 1)
			}
			w := witness.Witness{Point: algebraic.Rational(ring.Vars(), values)}
			want := must(w.Satisfies(t.Context(), f))
			if got := must(w.Satisfies(t.Context(), simpler)); got != want {
				t.Fatalf("seed %d: at %v the truth changes to %v", seed, values, got)
			}
			if want {
				solutions++
			}
		}
	}
	if solutions < 20 {
		t.Errorf("only %d points were solutions", solutions)
	}
}

func TestReduceRemovesUnknownsAndRestoresThem(t *testing.T) {
	for text, want := range map[string]bool{
		"z - x*y - 1 = 0; z^2 - 2 = 0; x - y - 3 = 0":     true,
		"x^2*y + z^4 - 5 = 0; y^3 - x^2 > 0; z^2 - 1 > 0": true,
		"x^2 + y = 0; y - 1 > 0 | z^2 < 0":                false,
		"x^4 + 3*x^2 + 1 = 0":                             false,
	} {
		f := formulatest.Parse(t, "x y z", text)
		reduction := must(Reduce(t.Context(), f))
		model := must(nlsat.Solve(t.Context(), reduction.Formula))
		if reduction.IsIdle() || (model != nil) != want {
			t.Fatalf("%s: got the model %v after removing %v", text, model, reduction.removed)
		}
		if want {
			w := witness.Witness{Point: must(reduction.Restore(t.Context(), model.Point))}
			if !must(w.Satisfies(t.Context(), f)) {
				t.Errorf("%s: the restored point is no solution", text)
			}
		}
	}
}

func TestNormalizeKeepsASolution(t *testing.T) {
	for text, isFree := range map[string]bool{
		"x^2 - 2*y^2 = 0; x*y < 0; z - 7*x > 0":   true,
		"y - 5*x^2 = 0; z - 3*x*y = 0; x < 0":     true,
		"x*y - 9*z^2 = 0; z > 0":                  true, // in two ways
		"x^2 + y^2 = 0; z < 0":                    true,
		"x*y - 7 = 0; x*z + 5 = 0; y > 0":         true, // with weights of both signs
		"x - 3 = 0; x*y - 7 = 0; z^2 - y - 1 > 0": false,
	} {
		f := formulatest.Parse(t, "x y z", text)
		normalized := must(Normalize(t.Context(), f, []int{0, 1, 2}))
		model := must(nlsat.Solve(t.Context(), normalized))
		if model == nil || (normalized != f) != isFree {
			t.Fatalf("%s: got the model %v; the scale was fixed: %v", text, model, normalized != f)
		}
		if w := (witness.Witness{Point: model.Point}); !must(w.Satisfies(t.Context(), f)) {
			t.Errorf("%s: the model is no solution", text)
		}
	}
}
