package sas_test

import (
	"fmt"
	"testing"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/sas"
)

func TestAutoOnKnownSystems(t *testing.T) {
	known := knownSystems(t, "*", "hard/*", "transcendental/*")
	wantAnswers(t, sas.Solver{}, known)
	wantAnswers(t, sas.Solver{Guarantee: sas.Probable, Width: ratOf("1e-40")}, without(known, "ji-4.5-circuit"))
}

func TestAutoChoosesByStructure(t *testing.T) {
	ring := ""
	for i := range 40 {
		ring += fmt.Sprintf("x%d^3 + 5*x%[1]d = x%d^2 + 1, x%[1]d in [-2, 2]\n", i, (i+1)%40)
	}
	for _, c := range []struct {
		text, method string
		count        int
	}{
		{"y^2 = x, x^2 = 2", "triangular", 2},
		{families.Katsura(7), "homotopy", 32},
		{"(x^2 + y^2 - 3)^2 = (x*y - 1)^2, (x^2 + y^2 - 3)*(x*y - 1) = 0", "groebner", 4},
		{"x^2 + y^2 = pi, x*y = 1", "homotopy", 4},
		{"cos(x) = x", "subdivision", 1},
		{ring, "subdivision", 1},
		{"x^2 + y^2 = 1, x > 2", "subdivision", 0},
	} {
		result, err := sas.Solve(t.Context(), parsed(t, c.text))
		if err != nil || result.Method != c.method || len(result.Solutions) != c.count {
			t.Errorf("%.80s: %d solutions by %s, %v", c.text, len(result.Solutions), result.Method, err)
		}
	}
}
