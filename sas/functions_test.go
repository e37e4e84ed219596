package sas_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas"
)

func TestSystemsWithFunctions(t *testing.T) {
	wantAnswers(t, sas.Solver{}, knownSystems(t, "functions/*", "trigonometric/*"))
}

// The conditions that the solver draws from the table must be the domain that
// expressions have, which is compared with package math elsewhere.
func TestEachFunctionHasItsDomainInASystem(t *testing.T) {
	for f := range elementary.All() {
		call := f.Facts().Name + []string{"(x)", "(x, 2*x)"}[f.Facts().Arity-1]
		e, err := expr.Parse(call)
		if err != nil {
			t.Fatal(err)
		}
		program, _ := expr.Compile(t.Context(), []string{"x"}, e)
		want := 0
		for x := range int64(5) {
			if _, domains, _ := program.At(t.Context(), []expr.Expr{expr.Int(x - 2)}, 64); domains[0] == expr.Defined {
				want++
			}
		}
		system := parsed(t, "x*(x^2 - 1)*(x^2 - 4) = 0, "+call+" < 100")
		if got, err := (sas.Solver{Method: sas.Elimination{}}).Solve(t.Context(), system); err != nil || len(got.Solutions) != want {
			t.Errorf("%s is defined at %d of the integers from -2 to 2 (%v), want %d", call, len(got.Solutions), err, want)
		}
	}
}

func TestKinksAndCubeRootsAreExact(t *testing.T) {
	systems := map[string]string{
		"abs(x^2 - 2) + (x^2 - 2)^2 = 0":    "[[-1.41421] [1.41421]]",
		"max(x, x^2) = 1":                   "[[-1] [1]]",
		"abs(1/x - 1) = 3":                  "[[-0.5] [0.25]]",
		"cbrt(x) = x":                       "[[-1] [0] [1]]",
		"x^2 = 8, cbrt(x) <= -sqrt(2)":      "[[-2.82843]]",
		"x^2 = 2, abs(x - 1) > sqrt(2) - 1": "[[-1.41421]]",
		"x^2 = 3/4, x >= cos(30°)":          "[[0.866025]]",
		"x = abs(-3)*sign(-2) + cbrt(-8)":   "[[-5]]",
	}
	wantSummaries(t, sas.Solver{Method: sas.Elimination{}}, systems)
	for text, summary := range systems {
		if count, err := sas.NearSolve(t.Context(), parsed(t, text)); err != nil || count != strings.Count(summary, "[")-1 {
			t.Errorf("%s: counted %d solutions (%v), want %s", text, count, err, summary)
		}
	}
}

func TestTaylorTakesTheFunctionsOfTwoArguments(t *testing.T) {
	system := parsed(t, "atan2(y, x) = 1, max(x, y) + erf(min(x, y)) = 2, x in [0.1, 3], y in [0.1, 3]")
	result, err := sas.Solver{Method: sas.Taylor{}}.Solve(t.Context(), system)
	if _, incomplete := errors.AsType[*sas.MethodError](err); !incomplete || len(result.Solutions) != 1 {
		t.Errorf("got %v, %v", result, err)
	}
}

func TestAFunctionCannotBeWrittenBesideAnUnknownOfItsName(t *testing.T) {
	largest := expr.Var("max")
	system := sas.System{Constraints: []sas.Constraint{sas.Eq(largest, largest.Max(expr.Int(1)))}}
	if _, err := system.WriteTo(io.Discard); !strings.Contains(fmt.Sprint(err), "both an unknown and a function") {
		t.Errorf("got %v", err)
	}
}
