package sas_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/sas"
)

// curveAndPoints has a circle of solutions, and four regular ones, of which two are real.
const curveAndPoints = "(x^2 + y^2 - 3)*(x^4 - 16) = 0, (x^2 + y^2 - 3)*(y - x) = 0"

func TestWithoutGuarantee(t *testing.T) {
	for _, c := range []struct {
		text           string
		method         sas.Method
		count, complex int // complex is -1 if that depends on the winner
		complete       sas.Guarantee
	}{
		{families.Katsura(6), sas.Auto{}, 16, 32, sas.Proven},
		{families.Reimer(4), sas.Homotopy{}, 8, 36, sas.Incomplete},
		{curveAndPoints, sas.Auto{}, 2, 4, sas.Incomplete},
		{curveAndPoints + ", x > 0", sas.Homotopy{}, 1, 4, sas.Incomplete},
		{"(y - x^2)*(y + x - 6) = 0, y^3 + x*y + y = 0, x > -1", sas.Auto{}, 2, -1, sas.Proven},
		{"sin(x) = 1/2, x in [0, 3]", sas.Taylor{}, 2, 0, sas.Incomplete},
		{"x^2 + y^2 = 2, (x + y - 2)*(x - 2*y) = 0, x in [0, 3], y in [0, 3]", sas.Subdivision{}, 2, 0, sas.Incomplete},
	} {
		r, err := sas.Solver{Method: c.method, Guarantee: sas.Incomplete}.Solve(t.Context(), parsed(t, c.text))
		claimsAll := r.Status == sas.Finite || r.Proof != ""
		if err != nil || len(r.Solutions) != c.count || c.complex >= 0 && r.Complex != c.complex || r.Complete != c.complete || claimsAll != (c.complete == sas.Proven) {
			t.Errorf("%s: %d complex, %v, %v", c.text, r.Complex, r, err)
		}
	}
}

func TestWithoutGuaranteeFailuresStay(t *testing.T) {
	solver := sas.Solver{Guarantee: sas.Incomplete}
	for _, text := range []string{"x^2 + y^2 = 1", "x*y = 1, x^2*y^2 = 1"} {
		if _, err := solver.Solve(t.Context(), parsed(t, text)); !errors.Is(err, sas.ErrPositiveDimensional) {
			t.Errorf("%s: got %v, want infinitely many", text, err)
		}
	}
	solver.MaxWork = 1e5
	if _, err := solver.Solve(t.Context(), parsed(t, families.Katsura(8))); !errors.Is(err, sas.ErrWorkLimit) {
		t.Errorf("got %v, want the limit on work", err)
	}
	solver = sas.Solver{Method: sas.Homotopy{}, Guarantee: sas.Incomplete}
	var refusal *sas.MethodError
	if _, err := solver.Solve(t.Context(), parsed(t, "sin(x) = x/2")); !errors.As(err, &refusal) {
		t.Errorf("got %v, want a method that does not apply", err)
	}
}

func TestJSONCountsComplexSolutions(t *testing.T) {
	r, _ := sas.Solve(t.Context(), parsed(t, families.Katsura(4)))
	if text, _ := r.MarshalJSON(); !strings.Contains(string(text), `"complex": 8`) {
		t.Errorf("got %s", text)
	}
}

// The context ends when the solutions are certified and the count has yet to begin.
func TestAnInterruptedProofKeepsTheSolutions(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	solver := sas.Solver{Method: sas.Homotopy{}, Progress: func(p sas.Progress) {
		if p.Certified == 36 && p.Stage != "certifying solutions" {
			cancel()
		}
	}}
	delivered := 0
	var last error
	for _, err := range solver.Solutions(ctx, parsed(t, families.Reimer(4))) {
		if last = err; err == nil {
			delivered++
		}
	}
	if delivered != 8 || !errors.Is(last, context.Canceled) {
		t.Errorf("got %d solutions and %v; want 8 and an interruption", delivered, last)
	}
}
