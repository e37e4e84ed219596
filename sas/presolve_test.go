package sas_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/sampletest"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas"
)

// drawPolynomial returns a small one in the given unknowns, of at most a degree.
func drawPolynomial(t *rapid.T, degree int, unknowns ...string) string {
	terms := []string{fmt.Sprint(rapid.IntRange(-2, 2).Draw(t, "constant"))}
	for range rapid.IntRange(1, 3).Draw(t, "terms") {
		factors := rapid.SliceOfN(rapid.SampledFrom(unknowns), 1, degree).Draw(t, "monomial")
		terms = append(terms, fmt.Sprintf("(%d)*%s", rapid.SampledFrom([]int{1, -1, 2}).Draw(t, "coefficient"), strings.Join(factors, "*")))
	}
	return "(" + strings.Join(terms, " + ") + ")"
}

// shapes draws, for each rule, equations in x, y and z that it matches.
var shapes = []struct {
	rule string
	draw func(p func(degree int, unknowns ...string) string) []string
}{
	{"linear rows", func(p func(int, ...string) string) []string {
		return []string{"x = " + p(1, "y", "z"), "y = " + p(1, "x", "z"), "z^2 = " + p(2, "x", "y", "z")}
	}},
	{"coordinates", func(p func(int, ...string) string) []string {
		return []string{
			"let u = 3*x + " + p(2, "y", "z") + " + y", "let v = " + p(1, "z") + " - y/2", "let w = z + 5",
			"u^3 + v = " + p(1, "u", "w"), "v^2 + w*v = " + p(1, "u", "v"), "w^2 = 2 + " + p(1, "v"),
		}
	}},
	{"definitions", func(p func(int, ...string) string) []string {
		return []string{"x = y*z + " + p(1, "y"), "y^2 + x = " + p(1, "z"), "z^2 = " + p(1, "x", "y")}
	}},
	{"definitions", func(p func(int, ...string) string) []string {
		return []string{"x = sqrt" + p(1, "y"), "y^2 + x = " + p(1, "z"), "z = x + " + p(1, "y")}
	}},
	{"blocks", func(p func(int, ...string) string) []string { // independent parts
		return []string{"x^2 + y^2 = " + p(1, "x", "y"), "x*y = " + p(1, "x", "y"), "z^3 = " + p(2, "z")}
	}},
	{"blocks", func(p func(int, ...string) string) []string { // a cascade
		return []string{"x^2 = 2 + " + p(1, "x"), "y^2 + x*z = 3 + " + p(1, "x"), "z^2 + x*y = 5 + " + p(1, "x", "z")}
	}},
	{"factors", func(p func(int, ...string) string) []string {
		return []string{"x*" + p(1, "x", "y", "z") + " = 0", "y*" + p(1, "x", "y") + "/" + p(1, "z") + " = 0", "z^2 = " + p(1, "x", "y")}
	}},
	{"factors", func(p func(int, ...string) string) []string { // crossings
		f, g := "(x^2 + "+p(1, "y", "z")+")", p(1, "x", "y", "z")+"*"+p(1, "x", "z")
		combination := func() string { return p(1, "x", "y") + "*" + f + " + " + p(1, "y", "z") + "*" + g + " = 0" }
		return []string{combination(), f + "*" + g + " = 0", combination(), "z^2 + y^2 = " + p(1, "x", "y")}
	}},
}

// Each rule must give the solutions of the system as it is, with the same signs and
// rational coordinates.
func TestPresolveAgreesWithTheUnreducedSolve(t *testing.T) {
	for _, shape := range shapes {
		t.Run(shape.rule, func(t *testing.T) { checkShape(t, shape.rule, shape.draw) })
	}
}

func checkShape(t *testing.T, rule string, draw func(p func(int, ...string) string) []string) {
	ring, _ := poly.NewRing("x", "y", "z")
	bounded := ring.Vars()
	if rule == "coordinates" {
		bounded = []string{"u", "v", "w"}
	}
	var used tally
	defer used.wantDecided(t, rule, 0.4)
	sampletest.Check(t, func(t *rapid.T) {
		used.all++
		p := func(degree int, unknowns ...string) string { return drawPolynomial(t, degree, unknowns...) }
		statements := append([]string{"vars x, y, z"}, draw(p)...)
		for range rapid.IntRange(0, 2).Draw(t, "inequalities") {
			statements = append(statements, p(1, bounded...)+rapid.SampledFrom([]string{" > 0", " >= 0", " != 0"}).Draw(t, "relation"))
		}
		system := parsed(t, strings.Join(statements, "\n"))
		want, _ := sas.Solver{Method: sas.Elimination{}, Width: ratOf("1e-60")}.Solve(t.Context(), system)
		ctx, stop := work.WithBudget(t.Context(), doubtBudget)
		defer stop()
		got, err := sas.Solver{Method: sas.Presolved{}}.Solve(ctx, system)
		if _, undecided := errors.AsType[*sas.UndecidedError](err); undecided || want.Status == sas.Undecided {
			return
		}
		if want.Status == sas.PositiveDimensional && got.Status == sas.Finite {
			return // the real solutions can be finitely many all the same
		}
		if got.Status != want.Status || len(got.Solutions) != len(want.Solutions) {
			t.Fatalf("%v\ngot %v, %v\nwant %v", system, got, err, want)
		}
		if slices.Contains(got.Presolve, rule) {
			used.decided++
		}
		checkBoxes(t, got, nil)
		probe, _ := ring.Parse(p(2, "x", "y", "z"))
		for _, s := range got.Solutions {
			i := slices.IndexFunc(want.Solutions, func(w sas.Solution) bool { return meets(w.Box, s.Box) })
			if i < 0 {
				t.Fatalf("%v\nhas no solution in %v", system, s.Box)
			}
			if diff := cmp.Diff(exactFacts(t, want.Solutions[i], probe), exactFacts(t, s, probe)); diff != "" {
				t.Fatalf("%v\nat %v, with %v:\n%s", system, s.Box, probe, diff)
			}
		}
	})
}

// exactFacts returns the sign of a polynomial at a solution, and which coordinates are rational.
func exactFacts(t *rapid.T, s sas.Solution, probe poly.Poly) []string {
	facts := []string{fmt.Sprint(s.Sign(t.Context(), probe))}
	for _, name := range probe.Ring().Vars() {
		facts = append(facts, fmt.Sprint(s.Rational(t.Context(), name)))
	}
	return facts
}

// The first equation vanishes where x is a, and the bound on x is a or just beside it.
func TestPinnedCoordinatesAgreeWithTheUnreducedSolve(t *testing.T) {
	pinned := 0
	rapid.Check(t, func(t *rapid.T) {
		a := rapid.SampledFrom([]string{"0", "1/3", "(-2)"}).Draw(t, "a")
		offset := rapid.SampledFrom([]string{"0", "0", "1e-40", "-1e-40"}).Draw(t, "offset")
		system := parsed(t, fmt.Sprintf("vars x, y; (x - %[1]s)*(y + 7 + x) + (%[2]s) = 0, y^2 + x*y + x^2 = 9 + %[3]s, x %[4]s %[1]s",
			a, offset, drawPolynomial(t, 1, "x", "y"), rapid.SampledFrom([]string{">", ">=", "<=", "!="}).Draw(t, "relation")))
		want, _ := sas.Solver{Method: sas.Elimination{}, Width: ratOf("1e-100")}.Solve(t.Context(), system)
		if _, fault := (rival{solver: sas.Solver{}, floor: 1}).compare(t.Context(), system, want); fault != "" {
			t.Fatalf("%v\n%s", system, fault)
		}
		if got, _ := sas.Solve(t.Context(), system); slices.Contains(got.Presolve, "pinned coordinates") {
			pinned++
		}
	})
	if pinned == 0 {
		t.Error("no coordinate was pinned")
	}
}

func TestCoordinatesAreTradedOnlyOneToOne(t *testing.T) {
	wantSummaries(t, sas.Solver{Method: sas.Presolved{}}, map[string]string{
		"let u = x - 3*y + 10; u^5 = 1, y^2 = 1":         "[[-12 -1] [-6 1]]",
		"let u = x - 3*y + 10; u^5 = 1, y^2 = 1, x > -7": "[[-6 1]]",
		"let u = x*y + 1; u^5 = 1, y^2 = y":              "positive-dimensional",
		"let u = 0*x + y + 1; u^5 = 1, y^2 = y":          "positive-dimensional",
		"let u = x + 1/y; u^5 = 1, y^2 = y":              "[[0 1]]",
		"let u = x + x + y; u^5 = 1, y^2 = y":            "[[0 1] [0.5 0]]",
	})
}

func TestPresolveKeepsDomains(t *testing.T) {
	wantSummaries(t, sas.Solver{Method: sas.Presolved{}}, map[string]string{
		"x = 2, z = -1, y = z^x":              "[]", // only a written whole exponent takes any base
		"x = 0, y = x^x":                      "[]",
		"x = 1, y = 1/(x - 1)":                "[]",
		"y = log(x), x^2 = 4":                 "[[0.693147 2]]",
		"y = x, (y - x)/(x - 1) = 0, x^2 = 1": "[[-1 -1]]",
		"x*exp(-x) = 0":                       "[[0]]",
		"x*log(x) = 0":                        "[[1]]",
		"x*y = 0, x*(x - 1) = y":              "[[0 0] [1 0]]",
		"x + y = 1, 2*x + 2*y = 3":            "[]",
		"x + y = 1, 2*x + 2*y = 2":            "positive-dimensional",
		"x^2 = 2, y^2 = 2, x >= y":            "[[-1.41421 -1.41421] [1.41421 -1.41421] [1.41421 1.41421]]",
	})
}
