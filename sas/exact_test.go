package sas_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/sampletest"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas"
)

func ExampleResult_Exact() {
	ctx := context.Background()
	system, _ := sas.Parse("(x^2 - x - 1)^2 = 0, y^3 = x, x > 0")
	result, _ := sas.Solve(ctx, system)
	result, _ = result.Exact(ctx)
	listing, _, _ := strings.Cut(result.String(), "1 real")
	fmt.Print(listing)
	// Output:
	// solution 1, of multiplicity 2
	//   x = 1.618033988749894...
	// 	= (1 + sqrt(5))/2
	//   y = 1.173984996705328...
	// 	a zero of y^6 - y^3 - 1
}

// answers asks each solution of a text, and writes "?" where the answer is the given cause.
func answers[T any](t *testing.T, solver sas.Solver, text string, cause error, ask func(sas.Solution) (T, error)) string {
	t.Helper()
	result, err := solver.Solve(t.Context(), parsed(t, text))
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	var all []string
	for _, s := range result.Solutions {
		switch answer, err := ask(s); {
		case errors.Is(err, cause):
			all = append(all, "?")
		case err != nil:
			all = append(all, err.Error())
		default:
			all = append(all, fmt.Sprint(answer))
		}
	}
	return strings.Join(all, "; ")
}

func TestMultiplicity(t *testing.T) {
	multiplicity := func(s sas.Solution) (int, error) { return s.Multiplicity(t.Context()) }
	for text, want := range map[string]string{
		"(x^2 - 2)^3*(x - 1) = 0":                    "3; 1; 3",
		"x^5 = 0, x^3*(x - 1) = 0":                   "3",
		"x^3/x = 0 or x = 1, (x - 1)^4/(x + 1) = 0":  "4",
		"(x - sqrt(2))^2 = 0":                        "2",
		"x^2 - 2*sqrt(2)*x + 2 = 0":                  "2",
		"(x - 1)*(x - 1 - 1e-200) = 0":               "1; 1",
		"x^2 + y^2 = 1, x + y = sqrt(2)":             "2",
		"y = x^2, y = 0":                             "2",
		"x^2 = y^3, y^2 = x^3":                       "4; 1",
		"x^2 = 0, x*y = 0, y^2 = 0":                  "3",
		"(x^2 - 2)*(x - y) = 0, y^2 = 2":             "2; 1; 1; 2", // the same coordinates, but not conjugate
		"sqrt(x) = y, 2*y = x + 1":                   "2",
		"x^3 = 0, x*y = 0, y^2*(y - 1) = 0, y > 1/2": "1",
		"x^2 = [2, 3], x > 0":                        "1",
		"cos(x) = x":                                 "1",
		"1 - cos(x) = 0, x in [-1, 1]":               "2",
		"(x^2 - 2)^2 = (y - x)^3, (y - x)^2 = 0":     "4; 4",
		"(x - 1)^2 = z, (y + 2)^3 = z*y, z = 0":      "6",
		"x*z = y, z = x^2, y + z*y = 2*x^4":          "3; 2",
		"pi*x^2 = 0, sqrt(2)*(y - 1)^2 = 0":          "4",
		"y = sin(x), y = x, x in [-1, 1]":            "3",
		"sqrt(x) = 0":                                "?",
		"abs(x) + 2*x = 0":                           "?",
		"x^2 + y^2 = 0":                              "?",
		"x^2 + y^2 = 0, x^3 + x*y^2 = 0":             "?",
		"cell a; x^2*(x - 1)^3 = 0; cell b; x = 0":   "?; 3",
		"x^2 = 0; cell a; x >= 0; cell b; x <= 0":    "2",
	} {
		if got := answers(t, sas.Solver{Real: true}, text, sas.ErrNoMultiplicity, multiplicity); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

// The curves u^a = 0 and v^b = u*w meet with multiplicity a*b, if u and v are coordinates there.
func TestPlantedMultiplicities(t *testing.T) {
	sampletest.Check(t, func(rt *rapid.T) {
		small := rapid.IntRange(-3, 3)
		a, b := rapid.IntRange(1, 3).Draw(rt, "a"), rapid.IntRange(1, 2).Draw(rt, "b")
		text := fmt.Sprintf("vars x, y; let s = x + %d*y; let u = s^2 - %d; let v = y - %d*s; u^%d = 0; v^%d = u*(x + %d)",
			small.Draw(rt, "shear"), rapid.IntRange(1, 5).Draw(rt, "square"), small.Draw(rt, "slope"), a, b, small.Draw(rt, "shift"))
		got := answers(t, sas.Solver{}, text, sas.ErrNoMultiplicity, func(s sas.Solution) (int, error) { return s.Multiplicity(t.Context()) })
		if want := fmt.Sprintf("%d; %d", a*b, a*b); got != want {
			rt.Fatalf("%s: got %s, want %s", text, got, want)
		}
	})
}

func TestMinimalPolynomial(t *testing.T) {
	minimal := func(s sas.Solution) (fmt.Stringer, error) { return s.MinimalPolynomial(t.Context(), "x") }
	const long = "123456789012345678901"
	for text, want := range map[string]string{
		"(3*x - 1)*(x^3 - 2) = 0":                       "3*x - 1; x^3 - 2",
		"x = sqrt(2) + sqrt(3)":                         "x^4 - 10*x^2 + 1",
		"(x^13 - x - 1)*(x^2 + 1) = 0":                  "x^13 - x - 1",
		"x^2 + y^2 = " + long + ", x*y = 1, x > y > 0":  "x^4 - " + long + "*x^2 + 1",
		"y^2 + x*y = 1, x^2 = " + long + ", x*y > 0":    "x^2 - " + long + "; x^2 - " + long,
		"(x^3 - " + long + ")^2 + (y - x)^2 = 0":        "x^3 - " + long,
		"x^3 = " + long + ", y = exp(x/1e7)":            "x^3 - " + long,
		"x^2 = 1 + 1e-200*x, x > 0, y = 2*x + 1, y > 0": "1" + strings.Repeat("0", 200) + "*x^2 - x - 1" + strings.Repeat("0", 200),
		"x = pi":     "?",
		"x = [1, 2]": "?",
	} {
		if got := answers(t, sas.Solver{Real: true}, text, sas.ErrNoMinimalPolynomial, minimal); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestEveryMethodGivesTheSameDetails(t *testing.T) {
	system := parsed(t, "x^2 + y^2 = 3, x^2*y = 1, x in [0, 3], y in [1, 3]")
	for _, method := range []sas.Method{sas.Auto{}, sas.Elimination{}, sas.Homotopy{}, sas.Subdivision{}, sas.Hansen{}} {
		result, err := sas.Solver{Method: method}.Solve(t.Context(), system)
		if err == nil {
			result, err = result.Exact(t.Context())
		}
		if err != nil || len(result.Solutions) != 1 {
			t.Fatal(result, err)
		}
		s := throughJSON(t, result).Solutions[0]
		multiplicity, _ := s.Multiplicity(t.Context())
		x, _ := s.MinimalPolynomial(t.Context(), "x")
		y, _ := s.MinimalPolynomial(t.Context(), "y")
		if got, want := fmt.Sprint(multiplicity, x, y), "1 x^6 - 3*x^4 + 1 y^3 - 3*y + 1"; got != want {
			t.Errorf("%T: got %s, want %s", method, got, want)
		}
	}
}

// A closed form in the text, read as an expression, must equal the coordinate.
func TestClosedFormsAreTheCoordinates(t *testing.T) {
	sampletest.Check(t, func(rt *rapid.T) {
		a, b, c := rapid.Int64Range(1, 60).Draw(rt, "a"), rapid.Int64Range(-60, 60).Draw(rt, "b"), rapid.Int64Range(-60, -1).Draw(rt, "c")
		result, err := sas.Solve(t.Context(), parsed(rt, fmt.Sprintf("%d*x^2 + %d*x + %d = 0", a, b, c)))
		if err != nil {
			rt.Fatal(err)
		}
		root := new(big.Int).Sqrt(big.NewInt(b*b - 4*a*c)).Int64()
		blocks := strings.Split(result.String(), "solution ")
		for i, s := range result.Solutions {
			block := blocks[i+1]
			line, _, _ := strings.Cut(block[strings.LastIndex(block, "=")+1:], "\n")
			form, err := expr.Parse(line)
			if err != nil || strings.Contains(line, "sqrt") == (root*root == b*b-4*a*c) {
				rt.Fatalf("%q: %v", line, err)
			}
			if sign, err := s.SignOf(t.Context(), form.Sub(expr.Var("x"))); sign != 0 || err != nil {
				rt.Fatalf("%q is not the coordinate: %d, %v", line, sign, err)
			}
		}
	})
}

// The square of this root is so near a simple fraction that the first guess is wrong.
func TestClosedFormSurvivesAChanceRelation(t *testing.T) {
	result, err := sas.Solve(t.Context(), parsed(t, "7*x^2 + 12*x = 1, x > 0"))
	if want := "(-6 + sqrt(43))/7"; err != nil || !strings.Contains(result.String(), want) {
		t.Errorf("got %v, %v; want %s", result, err, want)
	}
}

func TestTextShowsOnlyWhatIsProved(t *testing.T) {
	var got []string
	for _, text := range []string{"x^2 = 2 + 1e-40", "4*x^2 = 18", "x^2 = 1234567", "x^2 = 2*x + 1", "(x^2 - 3)^2 = 0"} {
		result, _ := sas.Solve(t.Context(), parsed(t, text+", x < 0"))
		got = append(got, withoutSummary(result))
	}
	want := []string{
		"solution 1; x = -1.414213562373095...",
		"solution 1; x = -2.121320343559642...; = -3*sqrt(2)/2",
		"solution 1; x = -1111.110705555481...; = -sqrt(1234567)",
		"solution 1; x = -0.4142135623730950...; = 1 - sqrt(2)",
		"solution 1, of multiplicity 2; x = -1.732050807568877...; = -sqrt(3)",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestSignOfAnExpression(t *testing.T) {
	for _, text := range []string{"x^2 = 2, y = 3*x, x > 0", "(x^2 - 2)^2 + (y - 3*x)^2 = 0, x > 0"} {
		for e, want := range map[string]string{
			"y/x - 3": "0", "sin(x) - 1": "-1", "1/(y - x)": "1", "pi - y": "-1", "0": "0", "x - [0, 1]": "1", "log(y - 3*x)": "?", "x/(x^2 - 2)": "?",
		} {
			parsedExpr, err := expr.Parse("vars x, y; " + e)
			if err != nil {
				t.Fatal(err)
			}
			sign := func(s sas.Solution) (int, error) { return s.SignOf(t.Context(), parsedExpr) }
			if got := answers(t, sas.Solver{Real: true}, text, sas.ErrUndefined, sign); got != want {
				t.Errorf("%s at %s: got %s, want %s", e, text, got, want)
			}
		}
	}
}

// BenchmarkWriting measures what the text of an answer spends on details.
func BenchmarkWriting(b *testing.B) {
	for name, text := range map[string]string{
		"regular":  "x^3 + y*z = 2, y^3 + x*z = 3, z^3 + x*y = 5",
		"surds":    "x^2 + y^2 = 3, x*y = 1",
		"singular": "x^2 + y^2 = 1, x + y = sqrt(2)",
	} {
		result, _ := sas.Solve(b.Context(), parsed(b, text))
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_ = result.String()
			}
		})
	}
}
