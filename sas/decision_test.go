package sas_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas"
)

func ExampleProve() {
	x, y := expr.Var("x"), expr.Var("y")
	disc := sas.System{Constraints: []sas.Constraint{sas.Le(x.Mul(x).Add(y.Mul(y)), expr.Int(2))}}
	claim := sas.Or(sas.Lt(x.Add(y), expr.Int(2)), sas.Lt(x, y))
	decision, err := sas.Prove(context.Background(), disc, claim)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(decision.Verdict, decision.Witness.Box)
	// Output: refuted [[1, 1] [1, 1]]
}

// decider gives up after some seconds' work, so that a fault cannot hang a test.
var decider = sas.Solver{MaxWork: 1 << 32}

func systemFrom(t *testing.T, text string) sas.System {
	t.Helper()
	system, err := sas.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return system
}

func TestDecide(t *testing.T) {
	for text, want := range map[string]sas.Verdict{
		"x^2 + y^2 < 2*x*y":                         sas.Empty,
		"x^2 + y^2 <= 2*x*y, x > 1":                 sas.Satisfiable,
		"(x*y - 1)^2 + x^2 <= 0":                    sas.Empty,
		"y = 1/x, x*y != 1":                         sas.Empty,
		"x = 0, x = 0 or 1/x > 1":                   sas.Satisfiable,
		"x = 0, not (1/x > 1)":                      sas.Empty,
		"x = 0, not (x > 0 and 1/x > 1)":            sas.Satisfiable,
		"x < 0, sqrt(x) > 1 or sqrt(-x) > 1":        sas.Satisfiable,
		"sqrt(x) + sqrt(y) < sqrt(x + y)":           sas.Empty,
		"1 > 2":                                     sas.Empty,
		"vars x; sqrt(2) > 1.4":                     sas.Satisfiable,
		"3 < x^2 + y^2 < 3 + 1e-40, x*y > 1":        sas.Satisfiable,
		"sin(x) + cos(y) > 2":                       sas.Empty,
		"exp(x) = y, x^2 + y^2 = 4":                 sas.Satisfiable,
		"sin(x*y) = x - y^2, x > 1":                 sas.Satisfiable,
		"x in [0, 3], exp(x) < x^2 + 0.9":           sas.Empty,
		"exp(x) <= 1 + x":                           sas.Satisfiable,
		"x^2 = [2, 3], x > 1":                       sas.Satisfiable,
		"x^2 + [2, 3] < 2":                          sas.Empty,
		"x > pi, x < 3.1416 or log(x) < 1":          sas.Satisfiable,
		"x^2 < 1; cell a; x > 1; cell b; x*y^2 < 0": sas.Satisfiable,
	} {
		decision, err := decider.Decide(t.Context(), systemFrom(t, text))
		if err != nil || decision.Verdict != want || (decision.Witness != nil) != (want == sas.Satisfiable) {
			t.Errorf("%s: got %v and the error %v, want %v", text, decision, err, want)
		}
	}
}

func TestDecideLeavesOpenWhatDependsOnACoefficient(t *testing.T) {
	decision, err := sas.Solver{MaxWork: 1 << 24}.Decide(t.Context(), systemFrom(t, "x^2 < [-1, 1]"))
	if decision.Verdict != sas.NoVerdict || !errors.Is(err, sas.ErrWorkLimit) {
		t.Errorf("got %v and the error %v", decision, err)
	}
}

func TestProve(t *testing.T) {
	for text, want := range map[string]sas.Verdict{
		"x > 0; x + 1/x >= 2":                    sas.Proved,
		"x > 0; x + 1/x > 2":                     sas.Refuted,
		"x/x = 1":                                sas.Refuted,
		"not (1/x = 0)":                          sas.Refuted,
		"x != 0 implies x/x = 1":                 sas.Proved,
		"x = 0 or 1/x^2 > 0":                     sas.Proved,
		"sqrt(x) >= 0":                           sas.Refuted,
		"sqrt(x) > 1; x > 1":                     sas.Proved,
		"sqrt(x) > 1 implies x > 1":              sas.Refuted,
		"x >= 0, y >= 0; x^y >= 0":               sas.Refuted,
		"x >= 0, y > 0; x^y >= 0":                sas.Proved,
		"x in [0, 1]; 0 <= x*(1 - x) <= 1/4":     sas.Proved,
		"x in [0, 1]; 0 < x*(1 - x) <= 1/4":      sas.Refuted,
		"x >= 0; log(x) < x":                     sas.Refuted,
		"x > 0; log(x) < x":                      sas.Proved,
		"x in [0.1, 1.5]; tan(x) > x":            sas.Proved,
		"sin(x)^2 + cos(x)^2 = 1":                sas.Proved,
		"cell a; x > 1; cell b; x < -1; x^2 > 1": sas.Proved,
		"abs(x + y) <= abs(x) + abs(y)":          sas.Proved,
		"x = 0 or abs(1/x)*abs(x) = 1":           sas.Proved,
		"max(x, y) + min(x, y) = x + y":          sas.Proved,
		"cbrt(x)^3 = x":                          sas.Proved,
		"cbrt(x) >= 0":                           sas.Refuted,
		"x*sign(x) = abs(x)":                     sas.Proved,
		"x != 0; exp(x) > 1 + x":                 sas.Proved,
		"exp(x) > 1 + x":                         sas.Refuted,
		"0 < x < y; log(x) < log(y)":             sas.Proved,
		"x >= 0; sin(x) >= x - x^3/6":            sas.Proved,
		"cosh(x)^2 - sinh(x)^2 = 1":              sas.Proved,
	} {
		hypotheses, claim, err := sas.Reader{}.ReadClaim(strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		if decision, err := decider.Prove(t.Context(), hypotheses, claim); err != nil || decision.Verdict != want {
			t.Errorf("%s: got %v and the error %v, want %v", text, decision, err, want)
		}
	}
}

// Each function is pinned near its true value, where the only witness is the planted
// one. So nothing that is assumed of a function may exclude its graph.
func TestDecideKeepsTheGraphOfEachFunction(t *testing.T) {
	for f := range elementary.All() {
		call := f.Facts().Name + []string{"(x)", "(x, 2*x - 1)"}[f.Facts().Arity-1]
		e, err := expr.Parse(call)
		if err != nil {
			t.Fatal(err)
		}
		program, _ := expr.Compile(t.Context(), []string{"x"}, e)
		for _, x := range []*big.Rat{big.NewRat(-1, 2), new(big.Rat), big.NewRat(3, 1)} {
			values, domains, _ := program.At(t.Context(), []expr.Expr{expr.Const(x)}, 64)
			want, value := sas.Empty, 0.0
			if domains[0] == expr.Defined {
				want, value = sas.Satisfiable, values[0].Interval().Mid()
			}
			text := fmt.Sprintf("x = %s, x > 9 or (%s - (%.6f))^2 < 1e-6", x.RatString(), call, value)
			if decision, err := decider.Decide(t.Context(), systemFrom(t, text)); err != nil || decision.Verdict != want {
				t.Errorf("%s: got %v and the error %v, want %v", text, decision, err, want)
			}
		}
	}
}

func TestWitnessIsAnExactPoint(t *testing.T) {
	ctx := t.Context()
	decision, err := decider.Decide(ctx, systemFrom(t, "(x^2 - 2)^2 + (3*y - 1)^2 <= 0; cell left; x < 0; cell far; x < -1; cell none; x > 2"))
	if err != nil {
		t.Fatal(err)
	}
	w := decision.Witness
	if diff := cmp.Diff([]string{"left", "far"}, w.Cells); diff != "" {
		t.Error(diff)
	}
	for text, want := range map[string]int{"x^4 - 36*y^2": 0, "x + 1.41421356237309504880168872": -1, "x*y + 1": 1} {
		p, _ := poly.Parse(text)
		if sign, err := w.Sign(ctx, p); sign != want || err != nil {
			t.Errorf("the sign of %s is %d, with the error %v", text, sign, err)
		}
	}
	x, errX := w.Rational(ctx, "x")
	y, errY := w.Rational(ctx, "y")
	if x != nil || errX != nil || errY != nil || y.RatString() != "1/3" {
		t.Errorf("the rational coordinates are %v and %v, with the errors %v and %v", x, y, errX, errY)
	}
	width := new(big.Rat).SetFloat64(1e-100)
	box, err := w.Refine(ctx, width)
	if err != nil {
		t.Fatal(err)
	}
	square := func(r *big.Rat) int { return new(big.Rat).Mul(r, r).Cmp(big.NewRat(2, 1)) }
	if side := box[0]; square(side.Lo) <= 0 || square(side.Hi) >= 0 || new(big.Rat).Sub(side.Hi, side.Lo).Cmp(width) > 0 {
		t.Errorf("the refined side is %v", side)
	}
}

func TestDecideRefusesBadFormulas(t *testing.T) {
	x := sas.Gt(expr.Var("x"), expr.Int(0))
	for name, system := range map[string]sas.System{
		"nil operand":  {Formulas: []sas.Formula{sas.Or(x, nil)}},
		"unlisted":     {Vars: []string{"y"}, Formulas: []sas.Formula{sas.Not(x)}},
		"cell repeats": {Formulas: []sas.Formula{x}, Cells: []sas.Cell{{Name: "a"}, {Name: "a"}}},
	} {
		_, decideErr := sas.Decide(t.Context(), system)
		_, solveErr := sas.Solve(t.Context(), system)
		for _, err := range []error{decideErr, solveErr} {
			if _, ok := errors.AsType[*sas.InputError](err); !ok {
				t.Errorf("%s: got the error %v", name, err)
			}
		}
	}
}

// withoutSummary returns the lines of a result but the last, joined by semicolons.
func withoutSummary(result sas.Result) string {
	lines := strings.Split(result.String(), "\n")
	return strings.Join(strings.Fields(strings.Join(lines[:len(lines)-1], "; ")), " ")
}

func TestSolveWithFormulas(t *testing.T) {
	many := "x^3 = x" + strings.Repeat(", x > 0 or x < 0 or x > 5", 20)
	for text, want := range map[string]string{
		"x = 1 or x^2 = 1 or x = 2":                        "solution 1; x = -1; solution 2; x = 1; solution 3; x = 2",
		"x^3 = x, not (1/x > 0)":                           "solution 1; x = -1",
		"x^3 = x, x != 0 implies 1/x > 0":                  "solution 1; x = 0; solution 2; x = 1",
		"x^2 = 1; cell a; x > 0 or x > -5; cell b; x < 0 ": "solution 1, in cells a, b; x = -1; solution 2, in cell a; x = 1",
		many: "solution 1; x = -1; solution 2; x = 1",
	} {
		system := systemFrom(t, text)
		result, err := decider.Solve(t.Context(), system)
		if got := withoutSummary(result); got != want || err != nil {
			t.Errorf("%s: got %s and the error %v, want %s", text, got, err, want)
		}
		if n, err := decider.Count(t.Context(), system); n != len(result.Solutions) || err != nil {
			t.Errorf("%s: the count is %d, with the error %v", text, n, err)
		}
	}
}

func TestFormulasAreWrittenBack(t *testing.T) {
	for text, want := range map[string]string{
		"not (x > 0 and y > 0) implies x = y or not not y != 0":       "vars x, y\n(not (x > 0 and y > 0)) implies (x - y = 0 or (not (not (y != 0))))\n",
		"vars not, or; ¬(not > 0) ∨ or > 0; cell a; or = 0 or or > 0": "vars not, or\n(¬ (not > 0)) ∨ or > 0\ncell a\nor = 0 ∨ or > 0\n",
	} {
		got := systemFrom(t, text).String()
		if again := systemFrom(t, got).String(); got != want || again != want {
			t.Errorf("%s is written as %q and then %q, want %q", text, got, again, want)
		}
	}
}

func TestRealSolutions(t *testing.T) {
	const root2 = "1.414213562373095..."
	solver := decider
	solver.Real = true
	for _, c := range []struct {
		text   string
		status sas.Status
		want   string
	}{
		{"x^2 + y^2 = 0", sas.Finite, "solution 1; x = 0; y = 0"},
		{"x^2 + y^2 = -1", sas.Finite, ""},
		{"x^2 = 4", sas.Finite, "solution 1; x = -2; solution 2; x = 2"},
		{"(x^2 - 2)^2 + (y - 1)^2 <= 0 or sqrt(x - 5) + y^2 = 0", sas.Finite,
			"solution 1; x = -" + root2 + "; = -sqrt(2); y = 1; solution 2; x = " + root2 + "; = sqrt(2); y = 1; solution 3; x = 5; y = 0"},
		{"x^2 < 2", sas.PositiveDimensional,
			"x in (-" + root2 + ", " + root2 + "); -" + root2 + " is a zero of x^2 - 2; " + root2 + " is a zero of x^2 - 2"},
		{"x^2*(x - 1) >= 0, x != 3", sas.PositiveDimensional, "x = 0; x in [1, 3); x in (3, inf)"},
		{"x <= 1 or x in [1, 2]", sas.PositiveDimensional, "x in (-inf, 2]"},
		{"1/x <= 1", sas.PositiveDimensional, "x in (-inf, 0); x in [1, inf)"},
		{"sqrt(x + 2) > x", sas.PositiveDimensional, "x in [-2, 2)"},
		{"abs(x - 1) > 2 or cbrt(x) = 0", sas.PositiveDimensional, "x in (-inf, -1); x = 0; x in (3, inf)"},
		{"abs(x) + (cbrt(y) + 2)^2 <= 0", sas.Finite, "solution 1; x = 0; y = -8"},
		{"(x - cos(60°))^2 + y^2 <= 0", sas.Finite, "solution 1; x = 1/2; y = 0"},
		{"abs(x - 1) + abs(x + 1) <= 2", sas.PositiveDimensional, "x in [-1, 1]"},
		{"sqrt(x^2) = x", sas.PositiveDimensional, "x in [0, inf)"},
		{"max(x, 0) = min(x^2, 1)*x", sas.PositiveDimensional, "x = 0; x in [1, inf)"},
		{"x > sqrt(2)", sas.PositiveDimensional, "x in (" + root2 + ", inf); " + root2 + " is a zero of x^2 - 2"},
		{"x = x", sas.PositiveDimensional, "x in (-inf, inf)"},
		{"log(x) <= 0, x < 9", sas.PositiveDimensional, "x in (0, 1]"},
	} {
		result, err := solver.Solve(t.Context(), systemFrom(t, c.text))
		infinite := c.status == sas.PositiveDimensional
		if got := withoutSummary(result); got != c.want || result.Status != c.status || result.Complete != sas.Proven ||
			errors.Is(err, sas.ErrPositiveDimensional) != infinite || len(result.Samples) != len(result.Spans) {
			t.Errorf("%s: got %v and the error %v, want %s", c.text, result, err, c.want)
		}
	}
	for _, text := range []string{"x^2 + y^2 = 1", "x^2 = y^2*z, z < 0", "exp(x) + sin(y) = 2", "sin(x) > 0"} {
		result, err := solver.Solve(t.Context(), systemFrom(t, text))
		if !errors.Is(err, sas.ErrPositiveDimensional) || len(result.Samples) == 0 || result.Spans != nil {
			t.Errorf("%s: got %v and the error %v, want samples", text, result, err)
		}
	}
}

func TestDecisionDoesNotDependOnWorkers(t *testing.T) {
	system := systemFrom(t, "x^3 + y^3 + z^3 + x*y*z = 5, x^3*y + y^3*z + z^3*x = 3, x > y")
	var texts []string
	for _, workers := range []int{1, 3} {
		decision, err := sas.Solver{Workers: workers}.Decide(t.Context(), system)
		if err != nil {
			t.Fatal(err)
		}
		texts = append(texts, decision.String())
	}
	if diff := cmp.Diff(texts[0], texts[1]); diff != "" {
		t.Error(diff)
	}
}
