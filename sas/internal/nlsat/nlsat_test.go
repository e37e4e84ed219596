package nlsat

import (
	"context"
	"errors"
	"flag"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/formula/formulatest"
)

// solveWith runs one search in a random order, and checks its model.
func solveWith(ctx context.Context, f formula.Formula, random *rand.Rand) (satisfiable bool, err error) {
	p, err := newProblem(ctx, f)
	if err != nil {
		return false, err
	}
	strategies := p.strategies()
	st := strategies[random.IntN(len(strategies))].shuffled(random.IntN(1000))
	st.patience /= 100 // so that it runs out on small problems
	model, err := race(ctx, p, []strategy{st}, (*search).run)
	return checked(ctx, f, model, err)
}

func checked(ctx context.Context, f formula.Formula, model *Model, err error) (satisfiable bool, _ error) {
	if model == nil || err != nil {
		return false, err
	}
	holds, err := f.Eval(func(a formula.Atom) (int, error) { return model.Point.Sign(ctx, a.Poly) }, model.Bools)
	if err == nil && !holds {
		err = errors.New("the model is no solution")
	}
	return true, err
}

var orderCount = flag.Uint64("orders", 0, "how many random formulas meet one search each, for a long campaign")

// Each search runs alone, since a race would hide the error of one.
func TestPlantedTruthInRandomOrders(t *testing.T) {
	seeds, planted, decided := max(*orderCount, 600), 0, 0
	if testing.Short() {
		seeds = 90
	}
	for seed := range seeds {
		c := formulatest.New(seed)
		if c.Truth == formulatest.Unknown {
			continue
		}
		planted++
		ctx, stop := work.WithBudget(t.Context(), 20e6)
		got, err := solveWith(ctx, c.Formula, rand.New(rand.NewPCG(seed, 2)))
		if ctx.Err() == nil {
			decided++
			if err != nil || got != (c.Truth == formulatest.Satisfiable) {
				t.Errorf("seed %d: got %v, %v for %s", seed, got, err, c.Script)
			}
		}
		stop()
	}
	if decided < planted*95/100 {
		t.Errorf("decided %d of %d", decided, planted)
	}
}

func TestDegenerateFormulasInManyOrders(t *testing.T) {
	for _, test := range []struct {
		name, unknowns, text string
		want                 bool
	}{
		{"constants", "", "1 > 0", true},
		{"false", "x", "1 < 0", false},
		{"a whole fibre", "x y z", "x*z + y = 0; x^2 + y^2 <= 0; z - 5 > 0", true},
		{"no fibre", "x y z", "x*z + y != 0; x^2 + y^2 <= 0", false},
		{"a discriminant that vanishes on a fibre", "x y z w", "w^2 + x*z + y <= 0; x^2 + y^2 <= 0; w != 0", false},
		{"the handle of Whitney's umbrella", "x y z", "x^2 - y^2*z = 0; z < 0", true},
		{"only the handle", "x y z", "x^2 - y^2*z = 0; z < 0; x != 0 | y != 0", false},
		{"a quadratic that vanishes", "a b c x", "a*x^2 + b*x + c = 0; a*(x+1)^2 + b*(x+1) + c = 0; a*(x-1)^2 + b*(x-1) + c = 0", true},
		{"an irrational touch", "x y", "(x^2 - 2)^2 + (y^2 - x)^2 <= 0", true},
		{"two touches in one field", "x y", "(x^2 - 2)^2 + (y^2 - 2*y - 1)^2 = 0; x - y^3 - 1 > 0", true},
		{"an infimum that is not attained", "x y", "(x*y - 1)^2 + x^2 <= 0", false},
		{"Motzkin's polynomial", "x y", "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1 < 0", false},
		{"equal roots of different polynomials", "x y z", "x^2 - 2 = 0; y^2 - 3 = 0; z^2 - 6 = 0; x*y - z != 0; x*y + z != 0", false},
		{"a gap below float64", "x", "x^2 - 2 > 0; 10^400*(x^2 - 2) - 1 < 0", true},
		{"a value beyond float64", "x y", "x^2 - 10^801 > 0; y^3 - x < 0; y^3 - x + 1 > 0", true},
	} {
		f := formulatest.Parse(t, test.unknowns, test.text)
		for seed := range uint64(12) {
			got, err := solveWith(t.Context(), f, rand.New(rand.NewPCG(seed, 3)))
			if err != nil || got != test.want {
				t.Errorf("%s, seed %d: got %v, %v", test.name, seed, got, err)
			}
		}
	}
}

func TestEnumerate(t *testing.T) {
	for _, test := range []struct {
		unknowns, text string
		want           int // or -1 for infinitely many
	}{
		{"", "1 > 0", 1},
		{"x", "1 > 0", -1},
		{"x y", "x^2 + y^2 < 0", 0},
		{"x y", "x^2 + y^2 = 0", 1},
		{"x y", "x^2 - 2 = 0", -1},
		{"x y", "x^2 + y^2 - 1 = 0", -1},
		{"x y", "(x^2 - 2)^2 + (y^2 - x)^2 <= 0", 2},
		{"x y", "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1 <= 0", 4},
		{"x y", "x^3 - x = 0 | x^2 - 1 = 0; y^2 - x = 0 | x*y - 1 = 0", 4},
		{"x y", "x^2 + y^2 = 0 | (x - 3)^2 + y^2 - 1 <= 0", -1},
		{"x y z", "x^2 - y^2*z = 0; z + 1 = 0", 1},
		{"x y z", "x^2 - y^2*z = 0; z < 0", -1},
		{"x y z", "x^2 + y^2 + z^2 - 3 <= 0; (x*y*z)^2 - 1 >= 0", 8},
	} {
		f := formulatest.Parse(t, test.unknowns, test.text)
		models, finite, err := Enumerate(t.Context(), f)
		if err != nil || finite != (test.want >= 0) || finite && len(models) != test.want || !finite && len(models) == 0 {
			t.Errorf("%s: got %d models, %v, %v; want %d", test.text, len(models), finite, err, test.want)
		}
		for _, model := range models {
			if _, err := checked(t.Context(), f, model, nil); err != nil {
				t.Errorf("%s: %v", test.text, err)
			}
		}
	}
}

// The formula is cut down to a grid, on which evaluation finds all its solutions.
func TestEnumerateAgreesWithEvaluationOnAGrid(t *testing.T) {
	for seed := range uint64(60) {
		f := formulatest.New(seed).Formula
		names := f.Graph.Unknowns()
		ring, _ := poly.NewRing(names...)
		grid := [][]*big.Rat{{}}
		for _, name := range names {
			f.Root = f.Graph.And(f.Root, f.Graph.Compare(ring.Var(name).Pow(3).Sub(ring.Var(name)), formula.Equal))
			var longer [][]*big.Rat
			for _, point := range grid {
				for value := int64(-1); value <= 1; value++ {
					longer = append(longer, append(slices.Clone(point), big.NewRat(value, 1)))
				}
			}
			grid = longer
		}
		want := 0
		for _, point := range grid {
			holds, _ := f.Eval(func(a formula.Atom) (int, error) {
				value, err := ring.Import(a.Poly).At(point...)
				return value.Sign(), err
			}, nil)
			if holds {
				want++
			}
		}
		models, finite, err := Enumerate(t.Context(), f)
		if err != nil || !finite || len(models) != want {
			t.Errorf("seed %d: got %d models, %v, %v; want %d", seed, len(models), finite, err, want)
		}
	}
}

func TestShadow(t *testing.T) {
	for text, needed := range map[string][]string{
		"x^2 + y^2 - 2 <= 0":                   {"x^2 - 2"},
		"x*y - 1 = 0":                          {"x"},
		"y^2 - x^2 = 0; y >= 0; y - x = 0":     {"x"},
		"y^2 - x = 0; y^3 - 2 > 0 | y + 1 = 0": {"x^3 - 4", "x - 1"},
	} {
		polys, err := Shadow(t.Context(), formulatest.Parse(t, "x y", text))
		for _, end := range needed {
			if err != nil || !slices.ContainsFunc(polys, func(p poly.Poly) bool { return p.String() == end }) {
				t.Errorf("%s: got %v and the error %v, without %s", text, polys, err, end)
			}
		}
	}
}

func TestBooleansOfADeepFormula(t *testing.T) {
	f := formulatest.Parse(t, "x", "x^2 - 2 = 0")
	g, want := f.Graph, make([]bool, 20_000)
	var fixed []formula.Ref
	for i := range want {
		b := g.NewBool()
		want[i] = i%2 == 0
		fixed = append(fixed, b.NotIf(!want[i]))
		f.Root = g.Iff(f.Root, b)
	}
	f.Root = g.And(append(fixed, f.Root)...)
	model, err := Solve(t.Context(), f)
	if found, err := checked(t.Context(), f, model, err); !found || err != nil {
		t.Fatalf("got %v, %v", found, err)
	}
	if diff := cmp.Diff(want, model.Bools); diff != "" {
		t.Error(diff)
	}
}

func TestASpentBudgetIsNoVerdict(t *testing.T) {
	f := formulatest.Parse(t, "x y z", "x^2 + y^2 + z^2 - 3 <= 0; (x*y*z)^2 - 1 >= 0")
	for budget := int64(1); ; budget += budget/2 + 1 {
		ctx, stop := work.WithBudget(t.Context(), budget)
		model, err := Solve(ctx, f)
		stop()
		if model != nil {
			return
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("with %d units: got no model and %v", budget, err)
		}
	}
}
