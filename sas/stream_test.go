package sas_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/sas"
)

func TestSolutionsYieldsEachOnce(t *testing.T) {
	for _, text := range []string{
		"sin(x) = 0.3, x in [0, 100]",
		families.Katsura(6),
		"x^2 = 2, y^2 = x",
		"x in [-9, 9]\ncell a\nsin(x) = 0, x <= 0\ncell b\nx*(x - 1) = 0",
	} {
		system := parsed(t, text)
		want, err := sas.Solve(t.Context(), system)
		if err != nil {
			t.Fatal(err)
		}
		missing := want.Solutions
		for s, err := range (sas.Solver{}).Solutions(t.Context(), system) {
			before := len(missing)
			missing = slices.DeleteFunc(missing, func(w sas.Solution) bool { return err == nil && meets(w.Box, s.Box) })
			if len(missing) != before-1 {
				t.Fatalf("%s: %v, %v is not one new solution", text, s.Box, err)
			}
		}
		if len(missing) > 0 {
			t.Errorf("%s: %d solutions are missing", text, len(missing))
		}
	}
}

func TestSolutionsStopsAtTheFirstOfABillion(t *testing.T) {
	count := 0
	for s, err := range (sas.Solver{}).Solutions(t.Context(), parsed(t, "sin(x) = 0.3, x in [0, 3e9]")) {
		if err != nil {
			t.Fatal(err)
		}
		x, _ := s.Box[0].Lo.Float64()
		if math.Abs(math.Sin(x)-0.3) > 1e-5 {
			t.Errorf("%v is no solution", x)
		}
		count++
		break
	}
	if count != 1 {
		t.Errorf("%d solutions", count)
	}
}

func TestSolutionsEndsWithTheError(t *testing.T) {
	var errs []error
	for _, err := range (sas.Solver{}).Solutions(t.Context(), parsed(t, "x = y")) {
		errs = append(errs, err)
	}
	if len(errs) != 1 || !errors.Is(errs[0], sas.ErrPositiveDimensional) {
		t.Errorf("got %v", errs)
	}
}

func TestInterruptedSolveKeepsWhatItFound(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	const examined = 3000
	solver := sas.Solver{Method: sas.Subdivision{}, Progress: func(p sas.Progress) {
		if p.Done > examined {
			cancel()
		}
	}}
	result, err := solver.Solve(ctx, parsed(t, "sin(x) = 0.3, x in [0, 1e6]"))
	if !errors.Is(err, context.Canceled) || len(result.Solutions) < examined/4 {
		t.Errorf("%d solutions, %v", len(result.Solutions), err)
	}
	result.Solutions = result.Solutions[:min(100, len(result.Solutions))]
	checkBoxes(t, result, nil)
}
