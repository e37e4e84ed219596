package sas_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/internal/work"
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
		{"(x^3 - y^3 - x + y) = 0, x^4 - y^4 - 3*x^2*y + 3*x*y^2 = 0, x >= y + 1/5000, x in [-2, 2], y in [-2, 2]", "subdivision", 2},
	} {
		result, err := sas.Solve(t.Context(), parsed(t, c.text))
		if err != nil || result.Method != c.method || len(result.Solutions) != c.count {
			t.Errorf("%.80s: %d solutions by %s, %v", c.text, len(result.Solutions), result.Method, err)
		}
	}
}

// lines returns the format filled in with i, i+1 and i+2, for each i below n.
func lines(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format+"\n", i, i+1, i+2)
	}
	return text.String()
}

// Each of these is easy by one route and out of reach by the others. The limit is on
// work and not on time.
func TestAutoHasNoCliffs(t *testing.T) {
	for name, c := range map[string]struct {
		text  string
		count int
		rule  string
	}{
		"independent pairs":    {lines(20, "x%[1]d^2 + y%[1]d^2 = %[3]d, x%[1]d*y%[1]d = 1/2, x%[1]d > y%[1]d > 0"), 1, "blocks"},
		"a cascade of pairs":   {"x0^2 = 2, x0 > 0\n" + lines(12, "x%[2]d^2 + y%[2]d^2 = 3 + x%[1]d, x%[2]d*y%[2]d = 1, x%[2]d > y%[2]d > 0"), 1, "blocks"},
		"nested roots":         {"x0^2 = 3\n" + lines(30, "x%[2]d^2 = x%[1]d + 2, x%[1]d > 0"), 2, "blocks"},
		"a banded linear one":  {"x0 = 0, x301 = 1\n" + lines(300, "3*x%[2]d - x%[1]d - x%[3]d = 1"), 1, "linear rows"},
		"a recurrence":         {"x0^3 = 2\n" + lines(20, "x%[2]d = sin(x%[1]d)"), 1, "definitions"},
		"complementarity":      {"x0 = 1\n" + lines(20, "x%[2]d*(x%[2]d - x%[1]d - 1) = 0, x%[2]d >= x%[1]d"), 1, "factors"},
		"zeros on the bounds":  {families.Katsura(9) + "\n" + lines(9, "x%[2]d >= 0"), 5, "pinned coordinates"},
		"powers as of a fluid": {"a^1.85 + 2*b^1.85 = 10, a + b = 4, a^1.85 > 3*b^1.85", 1, ""},
	} {
		ctx, stop := work.WithBudget(t.Context(), 2e9)
		result, err := sas.Solve(ctx, parsed(t, c.text))
		stop()
		if err != nil || len(result.Solutions) != c.count || c.rule != "" && !slices.Contains(result.Presolve, c.rule) {
			t.Errorf("%s: %d solutions after %v, %v", name, len(result.Solutions), result.Presolve, err)
		}
	}
}
