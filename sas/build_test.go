package sas_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas"
)

func ExampleSubstitute() {
	template, _ := sas.Parse("c*x + y = 7, x = 2")
	for _, c := range []float64{1.5, 0, math.NaN()} {
		system, err := sas.Substitute(template, map[string]float64{"c": c})
		if err != nil {
			fmt.Println(err)
			continue
		}
		result, _ := sas.Solve(context.Background(), system)
		fmt.Println(result.Vars, result.Centers(), result.Solutions[0].Float("y"))
	}
	// Output:
	// [x y] [[2 4]] 4
	// [x y] [[2 7]] 7
	// sas: bad value for c: a number is NaN or infinite
}

func ExampleRelate() {
	ring, _ := poly.NewRing("x")
	x := ring.Var("x")
	fmt.Print(sas.NewSystem(ring.Vars(),
		sas.Relate(x.Pow(2), sas.Equal, expr.Var("x").Cos()),
		sas.Or(sas.Relate(x, sas.Less, -1), sas.Relate(0.5, sas.LessEqual, x)),
	))
	// Output:
	// vars x
	// x^2 - cos(x) = 0
	// -1*x - 1 > 0 or x - 1/2 >= 0
}

func TestRelateTakesEveryKindOfOperand(t *testing.T) {
	ring, _ := poly.NewRing("x")
	p, e := ring.Var("x"), expr.Var("x")
	for r, want := range map[sas.Relation][]float64{
		sas.Equal: {2}, sas.NotEqual: {1, 3}, sas.Greater: {3}, sas.GreaterEqual: {2, 3}, sas.Less: {1}, sas.LessEqual: {1, 2},
	} {
		for _, c := range []sas.Constraint{
			sas.Relate(p, r, 2), sas.Relate(e, r, int64(2)), sas.Relate(p, r, 2.0), sas.Relate(e, r, big.NewRat(2, 1)),
			sas.Relate(p, r, interval.Point(2)), sas.Relate(p, r, expr.Int(4).Sqrt()), sas.Relate(e.Add(e), r, p.Add(ring.Int(2))),
			sas.Relate(-2, r, p.Neg()),
		} {
			system := parsed(t, "(x - 1)*(x - 2)*(x - 3) = 0")
			system.Constraints = append(system.Constraints, c)
			result, err := sas.Solve(t.Context(), system)
			var got []float64
			for _, s := range result.Solutions {
				got = append(got, s.Float("x"))
			}
			if diff := cmp.Diff(want, got); diff != "" || err != nil {
				t.Errorf("%v, made with %v: %v\n%s", c, r, err, diff)
			}
		}
	}
}

func TestWhatIsNoNumberIsRefused(t *testing.T) {
	ring, _ := poly.NewRing("x")
	p, e := ring.Var("x"), expr.Var("x").Exp()
	for i, c := range []sas.Constraint{
		sas.Relate(p, sas.Less, math.Inf(1)), sas.Relate(math.NaN(), sas.Equal, e), sas.Relate(e, sas.Less, (*big.Rat)(nil)),
		sas.Relate(p, sas.Less, interval.Entire()), sas.Relate(e, sas.Less, interval.Empty()), sas.Relate(e, sas.Less, ring.Float(math.NaN())),
		sas.Lt(e, e.Mul(expr.Float(math.NaN())).Sin()), sas.Relate(p, sas.Less, e.Add(expr.Float(math.Inf(1))).Derivative("x")),
		sas.Gt(sas.Relate(p, sas.Less, math.NaN()).Expr(), e),
	} {
		equation := sas.Relate(p, sas.Equal, 1)
		_, solveErr := sas.Solve(t.Context(), sas.NewSystem(ring.Vars(), equation, c))
		_, decideErr := sas.Decide(t.Context(), sas.NewSystem(ring.Vars(), sas.Or(equation, sas.Not(c))))
		_, proveErr := sas.Prove(t.Context(), sas.NewSystem(ring.Vars(), equation), c)
		_, textErr := c.MarshalText()
		for _, err := range []error{solveErr, decideErr, proveErr, textErr} {
			if _, ok := errors.AsType[*sas.InputError](err); !ok || !errors.Is(err, sas.ErrNotFinite) {
				t.Errorf("constraint %d gives %v", i, err)
			}
		}
	}
	if _, err := sas.Solve(t.Context(), sas.NewSystem(ring.Vars(), sas.Relate(p, 9, 1))); !errors.As(err, new(*sas.InputError)) {
		t.Errorf("a bad relation gives %v", err)
	}
}

func TestSubstituteReachesEveryStatement(t *testing.T) {
	template := parsed(t, "vars a, x, b, y; x > a or not (y < b)\ncell c\nx = b*a\ny = 0 implies x = b")
	before := template.String()
	x, z := expr.Var("x"), expr.Var("z")
	got, err := sas.Substitute(template, map[string]expr.Expr{"a": z, "b": expr.Int(3), "x": x.Sin(), "y": x})
	if err != nil {
		t.Fatal(err)
	}
	want := parsed(t, "vars x, z; sin(x) > z or not (x < 3)\ncell c\nsin(x) = 3*z\nx = 0 implies sin(x) = 3")
	if diff := cmp.Diff([]string{want.String(), before}, []string{got.String(), template.String()}); diff != "" {
		t.Error(diff)
	}
	if _, err := sas.Substitute(template, map[string]int{"z": 1}); !errors.As(err, new(*sas.InputError)) {
		t.Errorf("a name that is no unknown gives %v", err)
	}
}

func TestSubstitutedIntervalIsOneNumber(t *testing.T) {
	ring, _ := poly.NewRing("x", "r")
	template := parsed(t, "x = 1 + r - y, y = r")
	template.Constraints = append(template.Constraints, sas.Relate(ring.Var("r").Add(ring.Var("x")), sas.Greater, 0.5))
	system, err := sas.Substitute(template, map[string]interval.Interval{"r": interval.Between(1, 2)})
	if err != nil {
		t.Fatal(err)
	}
	result, err := sas.Solve(t.Context(), system)
	if err != nil || len(result.Solutions) != 1 {
		t.Fatal(result, err)
	}
	if y, ok := result.Solutions[0].Side("y"); !ok || !y.Contains(big.NewRat(1, 1)) || !y.Contains(big.NewRat(2, 1)) {
		t.Errorf("y is in %v", y)
	}
	if text := system.String(); text[:len("vars x, y\nlet")] != "vars x, y\nlet" {
		t.Errorf("the coefficient is not shared in\n%s", text)
	}
}

func TestEveryPointHasItsCoordinatesByName(t *testing.T) {
	ctx := t.Context()
	var points []sas.Solution
	for s, err := range (sas.Solver{}).Solutions(ctx, parsed(t, "y = 1, x = 2")) {
		if err != nil {
			t.Fatal(err)
		}
		points = append(points, s)
	}
	decision, _ := sas.Prove(ctx, parsed(t, "vars y, x; y = 1"), sas.Relate(expr.Var("x"), sas.NotEqual, 2))
	infinite, _ := sas.Solver{Real: true}.Solve(ctx, parsed(t, "x = 2 or x > 3"))
	points = append(points, *decision.Witness, infinite.Samples[0], infinite.Spans[0].Lo.Solution)
	for i, s := range points {
		if _, ok := s.Side("z"); s.Float("x") != 2 || ok || !math.IsNaN(s.Float("z")) {
			t.Errorf("point %d has x = %v and z = %v", i, s.Float("x"), s.Float("z"))
		}
	}
	if s := throughJSON(t, points[0]); s.Float("x") != 2 || s.String() != "y = 1, x = 2" {
		t.Errorf("a solution alone became %v", s)
	}
	if x := (sas.Solution{}).Float("x"); !math.IsNaN(x) {
		t.Errorf("the zero value has x = %v", x)
	}
}

func TestCausesHaveNames(t *testing.T) {
	for _, c := range []struct {
		solver sas.Solver
		text   string
		want   error
	}{
		{sas.Solver{Method: sas.Subdivision{}}, "(x^2 - 2)^2 + y = 0, y = 0, x in [0, 2], y in [-1, 1]", sas.ErrUnresolved},
		{sas.Solver{Width: big.NewRat(1, 100)}, "x = [1, 2]", sas.ErrTooWide},
		{sas.Solver{}, "x = 1, x > [0, 2]", sas.ErrUndecidedSign},
		{sas.Solver{}, lines(15, "x%[1]d = 0 or x%[1]d = 1"), sas.ErrTooManyCases},
	} {
		_, err := c.solver.Solve(t.Context(), parsed(t, c.text))
		if !errors.As(err, new(*sas.UndecidedError)) || !errors.Is(err, c.want) {
			t.Errorf("%.40s: got %v, want %v", c.text, err, c.want)
		}
	}
}
