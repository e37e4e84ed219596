package sas_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/sas"
)

func TestSubdivisionOnKnownSystems(t *testing.T) {
	wantAnswers(t, sas.Solver{Method: sas.Subdivision{}}, knownSystems(t,
		"transcendental/*", "ji-4.1*", "ji-4.2*", "ji-4.3*", "ji-4.4*", "jaeger-ratz-2.10", "hard/bo*", "hard/constraint-*", "hard/trivial-*"))
	wantAnswersOrDoubt(t, sas.Solver{Method: sas.Subdivision{MaxBoxes: 100}}, without(knownSystems(t, "hard/*"), "denominator-cancels", "overdetermined"))
}

func TestSubdivisionDecidesConstraints(t *testing.T) {
	wantSummaries(t, sas.Solver{Method: sas.Subdivision{}}, map[string]string{
		"sin(x) = 0, 0 <= x <= pi":        "[[0] [3.14159]]",
		"sin(x) = 0, 0 < x < 2*pi":        "[[3.14159]]",
		"sin(x) = x":                      "[[0]]",
		"sin(x) = x, x != 0":              "[]",
		"x^2 = 2, x^4 >= 4, exp(x) > 1":   "[[1.41421]]",
		"x^2 = 2, x^4 > 4":                "[]",
		"exp(x) = 2, 2*exp(x) = 4":        "[[0.693147]]",
		"x^2 = 1, x^2*sqrt(x) = sqrt(x)":  "[[1]]",
		"x^2 + y^2 <= 1, exp(x) + y >= 3": "[]",
		"x^2 + y^2 = 0":                   "[[0 0]]",
		"exp(x) = y, x in [0, 1]":         "undecided",
		"cos(x) = x, cos(cos(x)) >= x":    "undecided",
		"exp(x) = [2, 2.0000001]":         "[[0.693147]]",
		"x in [-4, 4]\ncell a\nsin(x) = 0, x >= 0\ncell b\nx*(x + 1) = 0": "[[-1 b] [0 a b] [3.14159 a]]",
	})
}

// Cleared of fractions, each equation also vanishes at 1, where it is undefined.
func TestSubdivisionKeepsARootBesideAPole(t *testing.T) {
	wantSummaries(t, sas.Solver{Method: sas.Subdivision{}}, map[string]string{
		"(x - 1 - 1e-400)/(1/(x - 1)) = 0":                "[[1]]",
		"(x - 1 - 1e-400)/(1/(x - 1)) = 0, x < 1":         "[]",
		"(x - 1 - 1e-400)/(1 + 1/(x - 1)) = 0, y = x":     "[[1 1]]",
		"(x - 1 - 1e-400)/(exp(x) + (x - 1)^-1) = 0":      "[[1]]",
		"(3*x - 1)/(1/(3*x - 1)) = 0":                     "[]",
		"(3*x - 1)/(1/(x - 1)) = 0, 9*x^2 >= 1, 3*x <= 1": "[[0.333333]]",
	})
}

// Propagation squares the ends of a box around a multiple root at zero, down to
// the least exponent there is.
func TestSubdivisionOnEndsThatUnderflow(t *testing.T) {
	for _, seed := range []uint64{177, 220, 239, 441} {
		result, err := sas.Solver{Method: sas.Subdivision{MaxBoxes: 100}}.Solve(t.Context(), parsed(t, families.Random(seed)))
		var undecided *sas.UndecidedError
		if err != nil && (!errors.As(err, &undecided) || len(result.Unresolved) == 0) {
			t.Errorf("seed %d: %v, with %v unresolved", seed, err, result.Unresolved)
		}
	}
}

func TestSubdivisionSaysWhyItStops(t *testing.T) {
	for want, text := range map[string]string{
		"needs bounds on y": "x^2 = 2, sin(y) = x/2",
		"limit on boxes":    "sin(x) = 1/3, x in [0, 1e6]",
	} {
		result, err := sas.Solver{Method: sas.Subdivision{MaxBoxes: 200}}.Solve(t.Context(), parsed(t, text))
		var method *sas.MethodError
		if !errors.As(err, &method) || !strings.Contains(err.Error(), want) || len(result.Unresolved) == 0 || result.Boxes == 0 {
			t.Errorf("%s: got %v after %d boxes, with %v unresolved; want %q", text, err, result.Boxes, result.Unresolved, want)
		}
	}
}

func ExampleSubdivision() {
	system, err := sas.Parse("x^2 + y^2 = 4, exp(x) + y = 1")
	if err != nil {
		log.Fatal(err)
	}
	result, err := sas.Solver{Method: sas.Subdivision{}}.Solve(context.Background(), system)
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range result.Solutions {
		fmt.Println(s.Box[0].Lo.FloatString(6), s.Box[1].Lo.FloatString(6))
	}
	fmt.Println(result.Complete, "by", result.Proof)
	// Output:
	// -1.816264 0.837368
	// 1.004169 -1.729637
	// proven by box exhausted
}
