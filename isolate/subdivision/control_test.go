package subdivision_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/subdivision"
)

// The limits on boxes are about three times what is needed: they fail if a
// contraction stops working.
func TestFamilies(t *testing.T) {
	for _, c := range []struct {
		name         string
		system       subdivision.System
		roots, boxes int
	}{
		{"bratu", bratu(t, 30), 2, 50},
		{"broyden-banded", broydenBanded(t, 100), 1, 20},
		{"brown", brown(t, 8), 2, 50},
		{"economics", economics(t, 6), 4, 200},
		{"trigonometric", trigonometric(t, 6), 4, 30},
	} {
		r, err := subdivision.Solve(t.Context(), c.system, subdivision.Options{MaxBoxes: c.boxes})
		if err != nil || len(r.Roots) != c.roots || len(r.Borderline)+len(r.Unresolved) > 0 {
			t.Errorf("%s: %d roots and %d unresolved boxes, error %v; want %d roots", c.name, len(r.Roots), len(r.Unresolved), err, c.roots)
		}
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	for _, s := range []subdivision.System{kuramoto(t, 3), system(t, -2, 2, "x^2 + y^2 - 1"), system(t, 0, 5, "sin(x^2) - 1")} {
		for _, limit := range []int{0, 100} {
			var want string
			for _, workers := range []int{1, 5} {
				ctx, spent := work.WithTally(t.Context())
				r, err := subdivision.Solve(ctx, s, subdivision.Options{Workers: workers, MaxBoxes: limit, MaxPrecision: 128})
				got := fmt.Sprint(r.Boxes, spent(), err, enclosures(t, r.Roots), r.Unresolved)
				if workers == 1 {
					want = got
				} else if got != want {
					t.Errorf("%d workers give %s, but one gives %s", workers, got, want)
				}
			}
		}
	}
}

func TestAnUnfinishedSearchAccountsForEveryRoot(t *testing.T) {
	s := system(t, 0.5, 400.5, "sin(pi*x)", "y - x")
	check := func(r subdivision.Result, err, want error) {
		t.Helper()
		if !errors.Is(err, want) {
			t.Errorf("the error is %v, want %v", err, want)
		}
		boxes := slices.Concat(enclosures(t, r.Roots), r.Unresolved)
		for k := 1.0; k <= 400; k++ {
			if !covered(boxes, []float64{k, k}) {
				t.Fatalf("after %v, the root %v is lost", err, k)
			}
		}
	}
	for _, limit := range []int{1, 30, 300} {
		r, err := subdivision.Solve(t.Context(), s, subdivision.Options{MaxBoxes: limit})
		if check(r, err, subdivision.ErrBoxLimit); r.Boxes != limit || limit == 300 && len(r.Roots) == 0 {
			t.Errorf("a limit of %d gives %d boxes and %d roots", limit, r.Boxes, len(r.Roots))
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	ctx = work.WithProgress(ctx, func(_ string, done, _ int, _ bool) {
		if done > 300 {
			cancel()
		}
	})
	for range 2 { // the second search finds the context ended
		r, err := subdivision.Solve(ctx, s, subdivision.Options{})
		check(r, err, context.Canceled)
	}
}

func TestZerosThatPileUp(t *testing.T) {
	r, err := subdivision.Solve(t.Context(), system(t, 0, 1, "sin(1/x)"), subdivision.Options{MaxBoxes: 50000})
	if err != nil || len(r.Roots) == 0 || !covered(r.Unresolved, []float64{1e-30}) {
		t.Errorf("got %d roots, %v and %v", len(r.Roots), r.Unresolved, err)
	}
}

func TestBadInput(t *testing.T) {
	solve := func(s subdivision.System) error {
		_, err := subdivision.Solve(t.Context(), s, subdivision.Options{})
		return err
	}
	_, sides := subdivision.SolveFunction(t.Context(), &tangent{}, nil, subdivision.Options{})
	got := []error{
		solve(system(t, math.Inf(-1), math.Inf(1), "x^2 - 2", "sin(y) - x/2")),
		solve(subdivision.System{Vars: []string{"x"}, Box: make(interval.Box, 2)}),
		solve(subdivision.System{NonZero: []expr.Expr{expr.Var("z")}}),
		solve(subdivision.System{Vars: []string{"x"}, Box: interval.Box{interval.Empty()}}),
		sides,
	}
	want := []error{
		&subdivision.UnboundedError{Index: 1, Name: "y"}, &subdivision.BoxError{Sides: 2, Unknowns: 1},
		&expr.VariableError{Name: "z"}, nil, &subdivision.BoxError{Unknowns: 2},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if _, err := subdivision.SolveFunction(t.Context(), nil, nil, subdivision.Options{}); !errors.Is(err, subdivision.ErrNilFunction) {
		t.Errorf("a nil function gives %v", err)
	}
}

// tangent is tan(x) = y, y = x, in float64 alone.
type tangent struct{ panics atomic.Bool }

func (*tangent) Dim() int { return 2 }

func (f *tangent) Eval(x, value, jacobian []interval.Interval) bool {
	if f.panics.Load() {
		panic("broken")
	}
	tan, one := x[0].Tan(), interval.Point(1)
	value[0], value[1] = tan.Sub(x[1]), x[1].Sub(x[0])
	copy(jacobian, []interval.Interval{one.Add(tan.Sqr()), one.Neg(), one.Neg(), one})
	return tan.IsBounded()
}

func TestSolveFunction(t *testing.T) {
	f, box := &tangent{}, interval.Box{interval.Between(2, 8), interval.Between(0, 9)}
	r, err := subdivision.SolveFunction(t.Context(), f, box, subdivision.Options{})
	want := points{{4.493409457909064, 4.493409457909064}, {7.725251836937707, 7.725251836937707}}
	if diff := cmp.Diff(want, midpoints(t, r.Roots), cmpopts.EquateApprox(1e-12, 0)); diff != "" || err != nil {
		t.Error(diff, err)
	}
	// An enclosure over a pole is the whole line, so only those places are left.
	if len(r.Unresolved) != 2 || !covered(r.Unresolved, []float64{1.5 * math.Pi, 1.5 * math.Pi}) {
		t.Errorf("unresolved: %v", r.Unresolved)
	}
	var precision *isolate.PrecisionError
	if _, err := r.Roots[0].Enclose(t.Context(), 100); !errors.As(err, &precision) {
		t.Errorf("100 bits from float64 give %v", err)
	}

	f.panics.Store(true)
	var fault *work.FaultError
	if _, err := subdivision.SolveFunction(t.Context(), f, box, subdivision.Options{}); !errors.As(err, &fault) {
		t.Errorf("a panic gives %v", err)
	}
}

func TestABigFunctionRaisesThePrecision(t *testing.T) {
	s := system(t, 0, 3, "(x - 1)^2 - 1e-50")
	program, _ := expr.Compile(t.Context(), s.Vars, s.Equations...)
	f, _ := program.Function()
	r, err := subdivision.SolveFunction(t.Context(), f, s.Box, subdivision.Options{})
	if err != nil || len(r.Roots) != 2 || len(r.Unresolved) > 0 {
		t.Errorf("got %d roots, %v and %v", len(r.Roots), r.Unresolved, err)
	}
}

func TestExact(t *testing.T) {
	r, err := subdivision.Solve(t.Context(), system(t, 0, 2, "(6*x - pi)*(3*x - 2)*(cos(x) - x)*(x - 1 - 1e-300*sin(x))"), subdivision.Options{})
	var got []string
	for _, root := range r.Roots {
		point, err := root.Exact(t.Context())
		got = append(got, fmt.Sprint(point, err))
	}
	if diff := cmp.Diff([]string{"[1/6*pi] <nil>", "[2/3] <nil>", "[] <nil>", "[] <nil>"}, got); diff != "" || err != nil {
		t.Error(diff, err)
	}
}

func TestCover(t *testing.T) {
	small := func(x interval.Box) bool { return x[x.Widest()].Wid() < 0.1 }
	boxes, _, err := subdivision.Cover(t.Context(), system(t, -2, 2, "x^2 + y^2 - 1"), small, subdivision.Options{})
	if err != nil || len(boxes) > 400 || slices.ContainsFunc(boxes, func(x interval.Box) bool { return !small(x) }) {
		t.Fatalf("got %d boxes and %v", len(boxes), err)
	}
	for k := range 100 {
		angle := interval.Point(float64(k))
		if !slices.ContainsFunc(boxes, func(x interval.Box) bool { return !x.Disjoint(interval.Box{angle.Cos(), angle.Sin()}) }) {
			t.Errorf("the angle %d is not covered", k)
		}
	}
}
