package hansen_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/sampletest"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/interval/intervaltest"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/hansen"
)

// check compares a result with the exact solutions of one choice of coefficients.
func check(t rapid.TB, result hansen.Result, solutions []interval.BigBox) {
	t.Helper()
	var roots []interval.BigBox
	for _, r := range result.Roots {
		box := enclosure(r)
		if n := meeting(solutions, box); n != 1 || meeting(roots, box) != 0 {
			t.Fatalf("the root in %v meets %d solutions and %d earlier roots", box, n, meeting(roots, box))
		}
		roots = append(roots, box)
	}
	for _, s := range solutions {
		if meeting(roots, s)+meeting(result.Unresolved, s) == 0 {
			t.Fatalf("the solution %.9g is in none of %.9g and %.9g", s, roots, result.Unresolved)
		}
	}
	for _, u := range result.Unresolved {
		if meeting(result.Unresolved, u) != 1 {
			t.Fatalf("the unresolved boxes %v overlap", result.Unresolved)
		}
	}
}

const (
	brownVars = "a b c d e"
	brown     = "2*a+b+c+d+e-6; a+2*b+c+d+e-6; a+b+2*c+d+e-6; a+b+c+2*d+e-6; a*b*c*d*e-1"
	katsura   = "a+2*b+2*c+2*d-1; a^2+2*b^2+2*c^2+2*d^2-a; 2*a*b+2*b*c+2*c*d-b; b^2+2*a*c+2*b*d-c"
	degree9   = "5*x^9-6*x^5*y^2+x*y^4+2*x*z; -2*x^6*y+2*x^2*y^3+2*y*z; x^2+y^2-0.265625"
)

func TestSolveRationalSystems(t *testing.T) {
	for name, c := range map[string]struct {
		vars, text string
		count      int
	}{
		"2.6":              {"x y z", "x^2-z; x^2-y^2; y-z^2", 3},
		"6.1 circles":      {"x y", "x^2-20*x+y^2-2*y+100; x^2-22*x+y^2-2*y+121", 2},
		"6.2 spheres":      {"x y z", "x^2-2*x+y^2+z^2; x^2+y^2+z^2-2*z; x^2+y^2+z^2-1", 2},
		"6.3 Brown":        {brownVars, brown, 3},
		"6.4 degree 9":     {"x y z", degree9, 12},
		"6.5 Feigenbaum":   {"x y z", "-3.84*x^2+3.84*x-y; -3.84*y^2+3.84*y-z; -3.84*z^2+3.84*z-x", 8},
		"inconsistent":     {"x y", "x*y-1; x", 0},
		"no real solution": {"x y", "x^2+y^2+1; x-y", 0},
		"overdetermined":   {"x y", "x^2-2; y^2-2; x*y-2; 0", 2},
		"multiple":         {"x y", "(x^2-2)^3; (3*y-1)^2", 2},
		"cluster":          {"x y", "(3*x-1)*(3*x-1-1e-70); y-x^2", 2},
		"tiny and huge":    {"x y", "x^2-1e-200; x*y-3", 2},
		"Wilkinson":        {"x", "(x-1)*(x-2)*(x-3)*(x-4)*(x-5)*(x-6)*(x-7)*(x-8)*(x-9)*(x-10)*(x-11)*(x-12)*(x-13)*(x-14)*(x-15)-1/3", 15},
		"Katsura":          {"a b c d", katsura, 6},
		"cyclic":           {"x y z", "x+y+z-6; x*y+y*z+z*x-11; x*y*z-6", 6},
	} {
		t.Run(name, func(t *testing.T) {
			eqs := parse(c.vars, c.text)
			result := must(hansen.Solve(t.Context(), asInput(eqs), eqs[0].Ring().Len(), nil, hansen.Options{}))
			t.Logf("%+v", result.Stats)
			if len(result.Roots) != c.count || len(result.Unresolved) != 0 || result.Infinite {
				t.Errorf("%d roots and the unresolved boxes %.5g, want %d roots", len(result.Roots), result.Unresolved, c.count)
			}
			solutions, _ := exactSolutions(eqs)
			check(t, result, solutions)
		})
	}
}

// squarings returns a system whose one solution has xi = 2^(2^(i-1)).
func squarings(n int) (vars, text string) {
	vars, text = "x1", "x1-2"
	for i := 2; i <= n; i++ {
		vars, text = fmt.Sprintf("%s x%d", vars, i), fmt.Sprintf("%s; x%d-x%d^2", text, i, i-1)
	}
	return vars, text
}

// The last coordinate of the longer chain, 2^1024, is beyond float64.
func TestSolveHyperexponential(t *testing.T) {
	for _, n := range []int{10, 11} {
		vars, text := squarings(n)
		result := must(hansen.Solve(t.Context(), equations(vars, text), n, nil, hansen.Options{}))
		want := interval.Point(1).Big(64).Ldexp(1 << (n - 1))
		if len(result.Roots) != 1 || len(result.Unresolved) != 0 || !want.Subset(enclosure(result.Roots[0])[n-1]) {
			t.Errorf("%d unknowns: got %+v", n, result)
		}
	}
}

// As an integer, x30 alone would take 64 MB.
func TestHugeCoefficientsStayShort(t *testing.T) {
	vars, text := squarings(30)
	eqs := equations(vars+" y", text+"; y^2-3*x30")
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	result := must(hansen.Solve(t.Context(), eqs, 31, nil, hansen.Options{Workers: 1}))
	runtime.ReadMemStats(&after)
	if used := (after.TotalAlloc - before.TotalAlloc) >> 20; len(result.Roots) != 2 || len(result.Unresolved) != 0 || used >= 64 {
		t.Errorf("%d roots and %d unresolved boxes in %d MB, want 2 roots", len(result.Roots), len(result.Unresolved), used)
	}
}

func TestSolveWithParameters(t *testing.T) {
	for name, c := range map[string]struct {
		vars, text string
		params     isolate.Root
		roots      int
		holds      [][]string // each lies in a box of the result
		within     []string   // and, if given, every box lies in this one
	}{
		"2.10": {
			"x y a b c", "a*x-b*y; -b*y-c; -3*b*y-3*c", squareRoots{7, 5, 3}, 0,
			[][]string{{"-0.65465367070797714379829?1", "-0.77459666924148337703585?1"}},
			[]string{"-0.654653670707977143798?1", "-0.774596669241483377036?1"},
		},
		"2.10 in four digits": {
			"x y a b c d e", "a*x-b*y; -d*y-c; -3*e*y-3*c",
			ranges(boxOf("[2.645, 2.646]", "[2.236, 2.237]", "[1.732, 1.733]", "[2.236, 2.237]", "[2.236, 2.237]")), 0,
			[][]string{{"-0.6554915", "-0.7750447"}, {"-0.6542804", "-0.7742513"}},
			[]string{"[-0.6554916, -0.6542803]", "[-0.7750448, -0.7742512]"},
		},
		"2.10 with one interval for √5": {
			"x y a b c", "a*x-b*y; -b*y-c", ranges(boxOf("[2.645, 2.646]", "[2.236, 2.237]", "[1.732, 1.733]")), 1,
			[][]string{{"-0.6551984", "-0.7750447"}, {"-0.6545730", "-0.7742513"}},
			[]string{"[-0.6554916, -0.6542803]", "[-0.7750448, -0.7742512]"},
		},
		"6.6 Powell": {
			"x y z w a b", "x+10*y; a*(z-w); (y-2*z)^2; b*(x-w)^2", squareRoots{5, 10}, 1,
			[][]string{{"0", "0", "0", "0"}}, nil,
		},
		"Zhang and Wang's first cell": {
			"x y a b", "x^2+a*y^2-b; y^3-x", squareRoots{2, 3}, 2,
			[][]string{{"0.750844342643886?1", "0.908901117973662?1"}}, nil,
		},
		"leading terms that cancel": {
			"x y a", "a*x^2+a*y^2-4; a*x^2+a*y^2-x-y-2", squareRoots{2}, 2, nil, nil,
		},
		"circle and parabola": {
			"x y a b", "a*x^2+y^2-4; y-b*x^2", ranges(boxOf("[0.95, 1.05]", "[0.95, 1.05]")), 2,
			[][]string{{"1.2496?1", "1.5615?1"}}, []string{"[-1.4, 1.4]", "[1.4, 1.7]"},
		},
		"a fourfold solution": {
			"x y a", "(x-a)^4; y-1", ranges(boxOf("1.00000000000000000000000000000000000?1")), 0, [][]string{{"1", "1"}}, []string{"1.0000000?1", "1"},
		},
		"two solutions or none": {
			"x a", "x^2-a", ranges(boxOf("[-1, 1]")), 0, [][]string{{"-1"}, {"0"}, {"1"}}, []string{"[-1.1, 1.1]"},
		},
		"a leading coefficient that holds zero": {
			"x a", "a*x^2+x-1", ranges(boxOf("[-0.01, 0.01]")), 1, [][]string{{"1"}, {"-1e300"}, {"1e300"}}, nil,
		},
		"equal intervals are different numbers": {
			"x a b", "a*x+1; b*x+2", ranges(boxOf("[1, 2]", "[1, 2]")), 0, [][]string{{"-1"}}, []string{"-1"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			n := len(strings.Fields(c.vars)) - len(enclosure(c.params))
			result := must(hansen.Solve(t.Context(), equations(c.vars, c.text), n, c.params, hansen.Options{}))
			t.Logf("%+v, unresolved %.8g", result.Stats, result.Unresolved)
			if len(result.Roots) != c.roots || c.roots == 2 && len(result.Unresolved) > 0 {
				t.Errorf("%d roots, want %d", len(result.Roots), c.roots)
			}
			boxes := result.Unresolved
			for _, r := range result.Roots {
				boxes = append(boxes, enclosure(r))
			}
			for _, p := range c.holds {
				if meeting(boxes, boxOf(p...)) == 0 {
					t.Errorf("%v is in none of %.8g", p, boxes)
				}
			}
			for _, b := range boxes {
				if c.within != nil && !b.Subset(boxOf(c.within...)) {
					t.Errorf("%.9g is not within %v", b, c.within)
				}
			}
		})
	}
}

// On these systems the lexicographic basis loses its leading coefficients, or is
// cut short, so that the graded one has to serve.
func TestSolveThroughGradedBasis(t *testing.T) {
	narrow := ranges(boxOf("[0.999, 1.001]", "[1.999, 2.001]"))
	for _, c := range []struct {
		vars, text string
		params     isolate.Root
		p, q       string // one choice of the parameters
		opt        hansen.Options
	}{
		{"x y", "p*x^5+q*x*y+3*y^4-x-5; q*x^3*y^2-x*y^2-p*y^5+y-1", ranges(boxOf("1.4142135623?1", "1.7320508075?1")), "1.4142135623", "1.7320508075", hansen.Options{}},
		{"x y", "p*x^3+q*x*y+3*y^3-x-5; q*x^3-x*y^2-p*y^2+y-1", narrow, "1", "2.001", hansen.Options{}},
		{"a b c d", "a+2*b+2*c+2*d-p; a^2+2*b^2+2*c^2+q*d^2-a; 2*a*b+2*b*c+2*c*d-b; b^2+2*a*c+2*b*d-c", narrow, "0.999", "2", hansen.Options{}},
		{"a b c d", katsura, squareRoots{2, 3}, "", "", hansen.Options{MaxTerms: 2500}},
	} {
		result := must(hansen.Solve(t.Context(), equations(c.vars+" p q", c.text), len(strings.Fields(c.vars)), c.params, c.opt))
		solutions, _ := exactSolutions(parse(c.vars, strings.NewReplacer("p", c.p, "q", c.q).Replace(c.text)))
		if len(result.Unresolved) > 0 || len(solutions) == 0 {
			t.Errorf("%s: %d solutions, and %.5g are unresolved", c.text, len(solutions), result.Unresolved)
		}
		check(t, result, solutions)
	}
}

func TestSolveInfinitelyMany(t *testing.T) {
	result := must(hansen.Solve(t.Context(), equations("x y", "x*y-x; y^2-y"), 2, nil, hansen.Options{}))
	if !result.Infinite || meeting(result.Unresolved, boxOf("1e99", "1")) != 1 || meeting(result.Unresolved, boxOf("1", "2")) != 0 {
		t.Errorf("got %+v", result)
	}
	if result = must(hansen.Solve(t.Context(), nil, 1, nil, hansen.Options{})); !result.Infinite || !result.Unresolved[0][0].IsEntire() {
		t.Errorf("no equation: got %+v", result)
	}
}

// Whichever coefficients are picked from the intervals, every solution lies in a
// returned box, and each root's box holds exactly one.
func TestEverySolutionOfEveryChoiceIsEnclosed(t *testing.T) {
	proved := 0
	sampletest.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 3).Draw(t, "unknowns")
		vars := "x y z"[:2*n-1]
		monomials := [][]string{
			{"1", "x", "x^2", "x^3", "x^5"},
			{"1", "x", "y", "x*y", "x^2", "y^2", "x^2*y"},
			{"1", "x", "y", "z", "x*y", "z^2"},
		}[n-1]
		radius := rapid.SampledFrom([]float64{0x1p-10, 0x1p-40, 0x1p-4, 1.5}).Draw(t, "radius")
		var (
			box  interval.BigBox
			pick []string
		)
		for range 3 {
			side := interval.Between(-radius, radius).Add(interval.Point(float64(rapid.IntRange(-4, 4).Draw(t, "center"))))
			box = append(box, side.Big(64))
			// The oracle's boxes are narrow enough to separate solutions of this size.
			at := big.NewRat(rapid.Int64Range(-3, 3).Draw(t, "pick"), 3)
			at.Mul(at, new(big.Rat).SetFloat64(radius)).Add(at, new(big.Rat).SetFloat64(side.Mid()))
			pick = append(pick, "("+at.RatString()+")")
		}
		coeff := rapid.SampledFrom([]string{"1", "a", "-1", "b", "2", "c", "-3", "0", "0", "1/3"})
		var eqs []string
		for range n + rapid.SampledFrom([]int{0, 0, 0, 0, 0, 0, 0, 1}).Draw(t, "extra") {
			var terms []string
			for _, m := range monomials {
				terms = append(terms, "("+coeff.Draw(t, "coefficient")+")*"+m)
			}
			eqs = append(eqs, strings.Join(terms, "+"))
		}
		text := strings.Join(eqs, ";")
		opt := hansen.Options{MaxPrecision: rapid.SampledFrom([]uint{128, 20, 256}).Draw(t, "precision"), MaxSteps: 300, MaxTerms: rapid.SampledFrom([]int{3000, 60}).Draw(t, "terms")}
		result := must(hansen.Solve(t.Context(), equations(vars+" a b c", text), n, ranges(box), opt))
		proved += len(result.Roots)
		chosen := strings.NewReplacer("a", pick[0], "b", pick[1], "c", pick[2]).Replace(text)
		if solutions, finite := exactSolutions(parse(vars, chosen)); finite {
			check(t, result, solutions)
		} else if len(result.Unresolved) == 0 && n == 1 {
			t.Fatal("the whole line is lost")
		}
	})
	if proved == 0 {
		t.Error("no root was ever proved")
	}
}

// A solution is planted at a random point, so that this also covers systems with
// infinitely many.
func TestPlantedSolutionIsEnclosed(t *testing.T) {
	sampletest.Check(t, func(t *rapid.T) {
		p := intervaltest.Points(interval.Box{interval.Between(-9, 9), interval.Between(-9, 9)}).Filter(func(p []*big.Rat) bool {
			return p[0].Denom().BitLen()+p[1].Denom().BitLen() < 60
		}).Draw(t, "point")
		factor := rapid.SampledFrom([]string{"0", "1", "a", "X", "Y", "x-y", "X*Y", "a*y+1"})
		var eqs []string
		for range rapid.IntRange(1, 3).Draw(t, "equations") {
			eqs = append(eqs, fmt.Sprintf("(%s)*X+(%s)*Y", factor.Draw(t, "u"), factor.Draw(t, "v")))
		}
		text := strings.NewReplacer("X", "(x-("+p[0].RatString()+"))", "Y", "(y-("+p[1].RatString()+"))").Replace(strings.Join(eqs, ";"))
		result := must(hansen.Solve(t.Context(), equations("x y a", text), 2, squareRoots{2}, hansen.Options{MaxPrecision: 130}))
		boxes := result.Unresolved
		for _, r := range result.Roots {
			boxes = append(boxes, enclosure(r))
		}
		for _, b := range boxes {
			if b.Contains(p) {
				return
			}
		}
		t.Fatalf("%s: %v is in none of %v", text, p, boxes)
	})
}

func TestWorkersDoNotChangeTheResult(t *testing.T) {
	show := func(workers int) (s string) {
		for _, r := range must(hansen.Solve(t.Context(), equations("x y z", degree9), 3, nil, hansen.Options{Workers: workers})).Roots {
			s += fmt.Sprintf("%x\n", enclosure(r))
		}
		return s
	}
	if one, four := show(1), show(4); one != four {
		t.Errorf("one worker:\n%sfour:\n%s", one, four)
	}
}

func TestSolveStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	eqs := equations("x y z w", "(x+y+z+w+1)^5-x; (x-2*y+z+3*w)^5-y-1; (3*x+y-z+w-2)^5-z; (x+y+5*z-w)^5-w-3")
	if _, err := hansen.Solve(ctx, eqs, 4, nil, hansen.Options{}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestBadInput(t *testing.T) {
	ctx, xy := t.Context(), equations("x y", "x-y")
	second := func(_ any, err error) error { return err }
	for want, err := range map[string]error{
		"0 unknowns":      second(hansen.Solve(ctx, xy, 0, nil, hansen.Options{})),
		"uses variable 2": second(hansen.Solve(ctx, xy, 1, nil, hansen.Options{})),
		"is nil":          second(hansen.Solve(ctx, []isolate.Polynomial{nil}, 1, nil, hansen.Options{})),
		"each of the 2":   second(hansen.Solve(ctx, xy, 2, nil, hansen.Options{Order: []int{1, 1}})),
		"not a box":       second(hansen.Solve(ctx, xy, 1, ranges{interval.BigEmpty()}, hansen.Options{})),
		"exponent":        second(hansen.Solve(ctx, []isolate.Polynomial{parse("x", "x")[0].Pow(1 << 25)}, 1, nil, hansen.Options{})),
		"NonNegative":     second(hansen.TriangularZeros(ctx, xy, 2, nil, hansen.Options{NonNegative: []int{2}})),
		"is empty":        second(hansen.Buchberger(ctx, []hansen.Poly{{{Coeff: interval.BigEmpty()}}}, 1, hansen.Options{})),
		"leading term":    second(hansen.SPolynomial(nil, nil)),
		"function is nil": second(hansen.Zeros(ctx, nil, interval.Entire(), hansen.Options{})),
	} {
		if e, ok := errors.AsType[*isolate.InputError](err); !ok || !strings.Contains(e.Error(), want) {
			t.Errorf("got %v, want an InputError that says %q", err, want)
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	for name, c := range map[string][2]string{"Brown": {brownVars, brown}, "degree9": {"x y z", degree9}} {
		eqs := equations(c[0], c[1])
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				must(hansen.Solve(b.Context(), eqs, len(eqs), nil, hansen.Options{}))
			}
		})
	}
}
