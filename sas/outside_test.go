package sas_test

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/sas"
)

// newton is a method from outside the module. It knows that a polynomial of
// degree 1 in one unknown has one root, whatever its coefficients.
type newton struct{}

func (newton) Find(ctx context.Context, p *sas.Problem) (sas.Findings, error) {
	equations, params, ok := p.ParametricEquations()
	if !ok || len(p.Vars()) != 1 || len(equations) != 1 || equations[0].Degree(p.Vars()[0]) != 1 {
		return sas.Findings{}, &sas.MethodError{Method: "newton", Reason: "takes one linear equation"}
	}
	f, err := isolate.Polynomials(isolate.AsPolynomials(equations), params)
	if err != nil {
		return sas.Findings{}, err
	}
	p.Report(ctx, sas.Progress{Stage: "certifying the root"})
	zero, err := isolate.Certify(ctx, f, interval.Box{interval.Point(0)}.Big(53), isolate.Options{})
	if err != nil {
		return sas.Findings{}, err
	}
	return sas.Findings{Points: []isolate.Root{zero}, Method: "newton", Proof: "a regular root of a line is its only one"}, nil
}

func ExampleMethod() {
	system, _ := sas.Parse("sqrt(2)*x = pi")
	solver := sas.Solver{Method: newton{}, Progress: func(p sas.Progress) { fmt.Println(p.Stage) }}
	result, err := solver.Solve(context.Background(), system)
	fmt.Println(result.Solutions[0].Box[0].Lo.FloatString(10), result.Complete, err)
	// Output:
	// certifying the root
	// refining boxes
	// 2.2214414691 proven <nil>
}

func TestOutsideMethodSeesIntervalCoefficients(t *testing.T) {
	result, err := sas.Solver{Method: newton{}}.Solve(t.Context(), parsed(t, "[1.99, 2.01]*x = 1"))
	if err != nil || len(result.Solutions) != 1 || !meets(result.Solutions[0].Box, sas.Box{{Lo: ratOf("100/199"), Hi: ratOf("100/199")}}) {
		t.Errorf("got %v and %v", result, err)
	}
}

// A tampering method changes the right findings.
type tampering func(*sas.Findings) error

func (change tampering) Find(ctx context.Context, p *sas.Problem) (sas.Findings, error) {
	found, err := sas.Homotopy{}.Find(ctx, p)
	if err == nil {
		err = change(&found)
	}
	return found, err
}

// A fixedPoint is a root at a whole number.
type fixedPoint float64

func (x fixedPoint) Enclose(_ context.Context, prec uint) (interval.BigBox, error) {
	return interval.Box{interval.Point(float64(x))}.Big(prec), nil
}

func TestPlainMistakesOfAnOutsideMethodAreNotProven(t *testing.T) {
	for name, c := range map[string]struct {
		change tampering
		fault  bool
		proved int
	}{
		"no findings":       {change: func(f *sas.Findings) error { *f = sas.Findings{}; return nil }},
		"no proof":          {change: func(f *sas.Findings) error { f.Proof = ""; return nil }, proved: 2},
		"a curve, unproved": {change: func(f *sas.Findings) error { *f = sas.Findings{}; return sas.ErrPositiveDimensional }},
		"a point twice":     {change: func(f *sas.Findings) error { f.Points = append(f.Points, f.Points[0]); return nil }, proved: 1},
		"a wrong point":     {change: func(f *sas.Findings) error { f.Points[0] = fixedPoint(5); return nil }, fault: true},
	} {
		solver, system := sas.Solver{Method: c.change}, parsed(t, "x^2 = 2")
		result, err := solver.Solve(t.Context(), system)
		count, countErr := solver.Count(t.Context(), system)
		_, fault := errors.AsType[*sas.FaultError](err)
		_, refusal := errors.AsType[*sas.MethodError](err)
		if fault != c.fault || refusal == c.fault || result.Complete != sas.Incomplete || len(result.Solutions) != c.proved {
			t.Errorf("%s: %v, %v", name, result, err)
		}
		if countErr == nil || count != c.proved {
			t.Errorf("%s: counted %d, %v", name, count, countErr)
		}
	}
}

// A faltering method leaves a box unresolved on the first cell, and fails on the second.
type faltering struct {
	calls int
	fail  func() error
}

func (m *faltering) Find(context.Context, *sas.Problem) (sas.Findings, error) {
	m.calls++
	if m.calls == 1 {
		return sas.Findings{Unresolved: []interval.BigBox{interval.Box{interval.Between(0, 1)}.Big(53)}}, nil
	}
	return sas.Findings{}, m.fail()
}

func TestErrorBlamesUnresolvedBoxesOnlyIfAllSolutionsLieInThem(t *testing.T) {
	system := parsed(t, "cell a\nx = 1/2\ncell b\nx = 3\ncell c\nx = -5")
	refusal := &sas.MethodError{Method: "faltering", Reason: "gives up"}
	if _, err := (sas.Solver{Method: &faltering{fail: func() error { return refusal }}}).Solve(t.Context(), system); !errors.Is(err, refusal) {
		t.Errorf("got %v, want the refusal", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	method := &faltering{fail: func() error { cancel(); return refusal }}
	if _, err := (sas.Solver{Method: method}).Solve(ctx, system); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the interruption", err)
	}
}
