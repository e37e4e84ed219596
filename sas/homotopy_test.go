package sas_test

import (
	"strings"
	"testing"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/sas"
)

func TestHomotopyOnKnownSystems(t *testing.T) {
	for _, guarantee := range []sas.Guarantee{sas.Proven, sas.Probable} {
		solver := sas.Solver{Method: sas.Homotopy{}, Guarantee: guarantee}
		wantAnswers(t, solver, without(knownSystems(t, "ji-3.*", "ji-4.[1-4]*", "ji-a*", "zhang-wang-*"), "ji-a3"))
		wantAnswersOrDoubt(t, solver, knownSystems(t, "ji-a3", "jaeger-*", "hard/*"))
	}
}

func TestHomotopyIsNeverWrongOnPlantedSolutions(t *testing.T) {
	checkPlanted(t, sas.Solver{Method: sas.Homotopy{}}, true)
}

func TestHomotopyNamesItsProof(t *testing.T) {
	for _, c := range []struct {
		text      string
		guarantee sas.Guarantee
		count     int
		complete  sas.Guarantee
		proof     string
	}{
		{families.Katsura(6), sas.Probable, 16, sas.Proven, "zout"},
		{families.Cyclic(5), sas.Proven, 10, sas.Proven, "mixed volume"},
		{families.Reimer(4), sas.Proven, 8, sas.Proven, "degree of the ideal, 36"},
		{families.Reimer(4), sas.Probable, 8, sas.Probable, "random primes"},
	} {
		result, err := sas.Solver{Method: sas.Homotopy{}, Guarantee: c.guarantee}.Solve(t.Context(), parsed(t, c.text))
		if err != nil || len(result.Solutions) != c.count || result.Complete != c.complete || !strings.Contains(result.Proof, c.proof) {
			t.Errorf("%s: %d solutions, %v by %q, %v", c.text, len(result.Solutions), result.Complete, result.Proof, err)
		}
	}
}

// Modulo no prime is p*x = 1 allowed to pass for an equation without a solution.
func TestAHugeSolutionIsNotMissed(t *testing.T) {
	for _, method := range []sas.Method{sas.Auto{}, sas.Elimination{}} {
		count, err := sas.Solver{Method: method}.Count(t.Context(), parsed(t, "(x + y)^2 + x = 1, (x + y)^2 + 1e-400*x^2 + y = 2"))
		if count != 2 || err != nil {
			t.Errorf("%T: %d solutions, %v", method, count, err)
		}
	}
}

// The constant was searched for, so that the first prime drawn is the one that
// divides the leading terms of h. Modulo that prime the line h = 0 is not there.
func TestProbableDoesNotRestOnOnePrime(t *testing.T) {
	system := parsed(t, "vars x, y, z; let h = 2147483647*(x + y + z) - 1; h*(x - y) = 0, h*(x + y - 2) = 0, x + 2*y - z = 76452144")
	for _, method := range []sas.Method{sas.Homotopy{}, sas.Elimination{}, sas.Auto{}} {
		if result, err := (sas.Solver{Method: method, Guarantee: sas.Probable}).Solve(t.Context(), system); result.Status == sas.Finite {
			t.Errorf("%T: %v, %v", method, result, err)
		}
	}
}
