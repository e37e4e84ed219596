package sas_test

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas"
)

// wantEnclosed asks only that every solution is in a box of either kind.
func wantEnclosed(t *testing.T, solver sas.Solver, known []knownSystem) {
	solveEach(t, solver, known, func(t *testing.T, a answer, result sas.Result, err error) {
		for _, point := range a.checkSound(t, result) {
			if !slices.ContainsFunc(result.Unresolved, func(box sas.Box) bool { return a.holds(box, point) }) {
				t.Errorf("no box holds %v: %v", point, err)
			}
		}
	})
}

func TestHansenOnKnownSystems(t *testing.T) {
	solver := sas.Solver{Method: sas.Hansen{}}
	wantAnswers(t, solver, knownSystems(t, "jaeger-ratz-6.[1-5]*", "jaeger-ratz-7*", "zhang-wang-*"))
	wantEnclosed(t, solver, knownSystems(t, "jaeger-ratz-2*", "jaeger-ratz-6.6*"))
}

func TestSlackOnKnownSystems(t *testing.T) {
	solver := sas.Solver{Method: sas.Slack{}}
	wantAnswers(t, solver, knownSystems(t, "zhang-wang-*", "ji-4.4*", "ji-3.2", "xia-hou-4.1", "hard/box-edge"))
	wantEnclosed(t, solver, knownSystems(t, "xia-hou-4.4"))
	wantSummaries(t, solver, map[string]string{
		"x^2 = pi, x > 0":                         "[[1.77245]]",
		"x^2 = 2, x*y = 1, 2*y = x, x > 0, y > 0": "[[1.41421 0.707107]]",
		"x^2 = 2, y = x, x > 0":                   "undecided",
	})
}

func TestRealCoefficients(t *testing.T) {
	wantSummaries(t, sas.Solver{}, map[string]string{
		"x^2 = pi":                            "[[-1.77245] [1.77245]]",
		"x*y = exp(1), x - y = log(2), x > 0": "[[2.03133 1.33818]]",
		"x^2 = pi, x^2 >= pi, x > 0":          "[[1.77245]]",
		"x = pi, y = 3.2, x = y":              "[]",
		"[1, 2]*x = 3, x < 0":                 "[]",
	})
	result, err := sas.Solver{Width: ratOf("1e-60")}.Solve(t.Context(), parsed(t, "x^2 = pi^2, x > 0"))
	if err != nil || result.Solutions[0].Box[0].Lo.FloatString(50) != "3.14159265358979323846264338327950288419716939937511" {
		t.Errorf("got %v, %v", boxesOf(result), err)
	}
}

func TestIntervalCoefficients(t *testing.T) {
	for _, c := range []struct {
		text                  string
		width                 *big.Rat
		solutions, unresolved int
		decided               bool
	}{
		{"[2.645, 2.646]*x - [2.236, 2.237]*y = 0, [2.236, 2.237]*y + [1.732, 1.733] = 0", nil, 1, 0, true},
		{"x^2 = [1.9, 2.1]", nil, 2, 0, true},
		{"x^2 = [1.9, 2.1]", ratOf("1e-9"), 2, 0, false},
		{"x^2 = [1.9, 2.1], x > 1.4", nil, 0, 1, false},
		{"x^2 = [-0.1, 0.1]", nil, 0, 1, false},
		{"x = [1, 2], x = [1, 2]", nil, 0, 1, false},
	} {
		result, err := sas.Solver{Width: c.width}.Solve(t.Context(), parsed(t, c.text))
		if len(result.Solutions) != c.solutions || len(result.Unresolved) != c.unresolved || (err == nil) != c.decided {
			t.Errorf("%s: %v, unresolved %v, %v", c.text, boxesOf(result), result.Unresolved, err)
		}
	}
}

// drawFamily returns a system with interval coefficients, and one of its members.
func drawFamily(t *rapid.T) (family, member sas.System) {
	x, y := expr.Var("x"), expr.Var("y")
	family.Vars, member.Vars = []string{"x", "y"}, []string{"x", "y"}
	for _, lead := range []expr.Expr{x.Mul(x), rapid.SampledFrom([]expr.Expr{y, x.Mul(y), y.Mul(y)}).Draw(t, "lead")} {
		var loose, exact expr.Expr
		for _, monomial := range []expr.Expr{lead, x, y, expr.Int(1)} {
			lo := big.NewRat(rapid.Int64Range(-3, 3).Draw(t, "lo"), 1)
			width := ratOf(rapid.SampledFrom([]string{"0", "1e-9", "1/1000", "1/4"}).Draw(t, "width"))
			at := func(quarters int64) *big.Rat { return ratSum(lo, big.NewRat(1, 1), width, big.NewRat(quarters, 4)) }
			loose = loose.Add(expr.Range(lo, at(4)).Mul(monomial))
			exact = exact.Add(expr.Const(at(rapid.Int64Range(0, 4).Draw(t, "choice"))).Mul(monomial))
		}
		family.Constraints = append(family.Constraints, sas.Eq(loose, expr.Expr{}))
		member.Constraints = append(member.Constraints, sas.Eq(exact, expr.Expr{}))
	}
	return family, member
}

func TestBoxesEncloseEveryChoiceOfCoefficients(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		family, member := drawFamily(t)
		exact, err := sas.Solver{Method: sas.Elimination{}, Width: ratOf("1e-60")}.Solve(ctx, member)
		if errors.Is(err, sas.ErrPositiveDimensional) {
			return
		}
		method := rapid.SampledFrom([]sas.Method{sas.Auto{}, sas.Hansen{}}).Draw(t, "method")
		limited, stop := work.WithBudget(ctx, doubtBudget)
		defer stop()
		result, failure := sas.Solver{Method: method}.Solve(limited, family)
		if limited.Err() != nil {
			t.Skip() // solutions may then lie anywhere
		}
		var undecided *sas.UndecidedError
		if err != nil || failure != nil && !errors.As(failure, &undecided) {
			t.Fatalf("%v\n%v, %v", family, err, failure)
		}
		report := fmt.Sprint(family, member, boxesOf(exact), boxesOf(result), result.Unresolved, failure)
		others := exact.Solutions
		for _, s := range result.Solutions {
			before := len(others)
			if others = slices.DeleteFunc(others, func(e sas.Solution) bool { return meets(e.Box, s.Box) }); len(others) != before-1 {
				t.Fatalf("a box does not hold exactly one solution: %s", report)
			}
		}
		for _, e := range others {
			if !slices.ContainsFunc(result.Unresolved, func(box sas.Box) bool { return meets(e.Box, box) }) {
				t.Fatalf("a solution is lost: %s", report)
			}
		}
	})
}
