package sas_test

import (
	"errors"
	"math"
	"testing"

	"github.com/rootbox/rootbox/sas"
)

func TestTaylorFindsKnownSolutionsAndClaimsNoMore(t *testing.T) {
	known := knownSystems(t, "transcendental/*", "ji-4.5-circuit", "ji-3.1-gt")
	solveEach(t, sas.Solver{Method: sas.Taylor{}}, known, func(t *testing.T, a answer, result sas.Result, err error) {
		var method *sas.MethodError
		if !errors.As(err, &method) || result.Complete != sas.Incomplete || result.Status != sas.Undecided {
			t.Errorf("got %v and %v, with the error %v", result.Status, result.Complete, err)
		}
		if missing := a.checkSound(t, result); missing != nil {
			t.Errorf("no box holds %v", missing)
		}
	})
}

// The two roots of each system share a box that is far from converged, so only
// the Taylor polynomial can lead Newton's method to both.
func TestTaylorPolynomialsSeparateCloseRoots(t *testing.T) {
	for _, text := range []string{
		"exp(x) = 1 + x + 1e-5",
		"log(x + 1) = x - 1e-5",
		"2/(x + 1) = 2 - 2*x + 1e-5",
		"(x + 1)^(x + 1) = 1 + x + 1e-5",
		"sqrt(x + 1)*pi = pi*(1 + x/2) - 1e-5",
		"(x + 1)^-2 = 1 - 2*x + [1e-5, 1.001e-5]",
	} {
		result, _ := sas.Solver{Method: sas.Taylor{}}.Solve(t.Context(), parsed(t, text+", x in [-1/50, 1/50]"))
		if len(result.Solutions) != 2 {
			t.Errorf("%s: got %d solutions, want 2", text, len(result.Solutions))
		}
	}
}

func TestTaylorRefuses(t *testing.T) {
	var (
		method *sas.MethodError
		input  *sas.InputError
	)
	if _, err := (sas.Solver{Method: sas.Taylor{}}).Solve(t.Context(), parsed(t, "exp(x) = y")); !errors.As(err, &method) {
		t.Errorf("one equation in two unknowns gives %v", err)
	}
	if _, err := (sas.Solver{Method: sas.Taylor{Tolerance: math.NaN()}}).Solve(t.Context(), parsed(t, "exp(x) = 2")); !errors.As(err, &input) {
		t.Errorf("a tolerance of NaN gives %v", err)
	}
}
