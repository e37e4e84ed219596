package sas_test

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas"
)

func parsed(t rapid.TB, text string) sas.System {
	t.Helper()
	system, err := sas.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return system
}

// A surd is a + b*sqrt(2). Arithmetic on these is the oracle for planted solutions.
type surd struct{ a, b *big.Rat }

func ratSum(x, y, u, v *big.Rat) *big.Rat {
	sum := new(big.Rat).Mul(x, y)
	return sum.Add(sum, new(big.Rat).Mul(u, v))
}

type surds struct{}

func (surds) Const(c *big.Rat) surd { return surd{c, new(big.Rat)} }
func (surds) Add(x, y surd) surd    { return surd{new(big.Rat).Add(x.a, y.a), new(big.Rat).Add(x.b, y.b)} }
func (surds) Mul(x, y surd) surd {
	return surd{ratSum(x.a, y.a, x.b, new(big.Rat).Add(y.b, y.b)), ratSum(x.a, y.b, x.b, y.a)}
}

func (x surd) sign() int {
	if x.a.Sign()*x.b.Sign() >= 0 {
		return max(-1, min(x.a.Sign()+x.b.Sign(), 1))
	}
	return x.a.Sign() * surds{}.Mul(x, surd{x.a, new(big.Rat).Neg(x.b)}).a.Sign()
}

func (x surd) in(r sas.Range) bool {
	above := func(c *big.Rat) int { return surd{new(big.Rat).Sub(x.a, c), x.b}.sign() }
	return above(r.Lo) >= 0 && above(r.Hi) <= 0
}

// drawRoots returns a polynomial in u, its distinct real roots and its factors.
// Roots may be rational, irrational, multiple, very close or not real.
func drawRoots(t *rapid.T, u poly.Poly) (f poly.Poly, roots []surd, factors []poly.Poly) {
	f = u.Ring().Int(1)
	for range rapid.IntRange(1, 2).Draw(t, "factors") {
		a := big.NewRat(rapid.Int64Range(-2, 2).Draw(t, "a"), rapid.Int64Range(1, 3).Draw(t, "denominator"))
		b := ratOf(rapid.SampledFrom([]string{"0", "0", "1", "1/3", "1e-25"}).Draw(t, "b"))
		factor, found := u.Sub(u.Ring().Const(a)), []surd{{a, b}, {a, new(big.Rat).Neg(b)}}
		if twice := u.Ring().Const(ratSum(b, b, b, b)); b.Sign() != 0 && rapid.IntRange(0, 4).Draw(t, "kind") == 4 {
			factor, found = factor.Pow(2).Add(twice), nil
		} else if b.Sign() != 0 {
			factor = factor.Pow(2).Sub(twice)
		}
		f, factors = f.Mul(factor.Pow(rapid.SampledFrom([]int{1, 1, 2}).Draw(t, "multiplicity"))), append(factors, factor)
		for _, r := range found {
			if !slices.ContainsFunc(roots, func(s surd) bool { return r.a.Cmp(s.a) == 0 && r.b.Cmp(s.b) == 0 }) {
				roots = append(roots, r)
			}
		}
	}
	return f, roots, factors
}

// drawPlanted returns a system in x and y with its solutions. Its equations mix
// f(u) and g(v), for u = x + k*y and v = y - x - k*y, and its constraints often
// vanish at a zero of them.
func drawPlanted(t *rapid.T) (system sas.System, solutions [][]surd) {
	ring, _ := poly.NewRing("x", "y")
	x, y, k := ring.Var("x"), ring.Var("y"), ring.Int(rapid.Int64Range(-2, 2).Draw(t, "k"))
	u := x.Add(k.Mul(y))
	f, us, fs := drawRoots(t, u)
	g, vs, gs := drawRoots(t, y.Sub(u))
	mixed := f.Add(g.Mul(rapid.SampledFrom([]poly.Poly{{}, ring.Int(1), x}).Draw(t, "mix")))
	system = sas.System{Vars: ring.Vars(), Constraints: []sas.Constraint{sas.Eq(mixed, poly.Poly{}), sas.Eq(g, mixed.Add(mixed))}}
	if rapid.Bool().Draw(t, "overdetermined") {
		system.Constraints = append(system.Constraints, sas.Eq(f.Mul(y), g))
	}
	for _, p := range us {
		for _, q := range vs {
			at := []surd{p, surds{}.Add(p, q)}
			at[0], _ = poly.Eval(x.Sub(k.Mul(y)), surds{}, at)
			solutions = append(solutions, at)
		}
	}
	for range rapid.IntRange(0, 2).Draw(t, "constraints") {
		h := rapid.SampledFrom(slices.Concat(fs, gs, []poly.Poly{x, y, x.Sub(y), x.Mul(y).Sub(ring.Int(2))})).Draw(t, "h")
		h = h.Add(ring.Const(ratOf(rapid.SampledFrom([]string{"0", "0", "1e-70", "-1e-70"}).Draw(t, "shift"))))
		kind := rapid.IntRange(0, 3).Draw(t, "relation")
		relate := []func(a, b poly.Poly) sas.Constraint{sas.Ne[poly.Poly], sas.Gt[poly.Poly], sas.Ge[poly.Poly], sas.Le[poly.Poly]}[kind]
		system.Constraints = append(system.Constraints, relate(h, poly.Poly{}))
		solutions = slices.DeleteFunc(solutions, func(at []surd) bool {
			value, _ := poly.Eval(h, surds{}, at)
			return !([]bool{value.sign() != 0, value.sign() > 0, value.sign() >= 0, value.sign() <= 0})[kind]
		})
	}
	return system, solutions
}

// checkPlanted checks a solver on planted solutions. It may be undecided only if
// mayDoubt is set, and then not on all but a few systems.
func checkPlanted(t *testing.T, solver sas.Solver, mayDoubt bool) {
	ctx := t.Context()
	var count tally
	defer count.wantDecided(t, "planted systems", 0.16)
	rapid.Check(t, func(t *rapid.T) {
		system, planted := drawPlanted(t)
		limited := ctx
		if mayDoubt {
			var stop func()
			limited, stop = work.WithBudget(ctx, doubtBudget)
			defer stop()
		}
		result, err := solver.Solve(limited, system)
		count.add(result.Status)
		var undecided *sas.UndecidedError
		if doubt := mayDoubt && errors.As(err, &undecided); !doubt && (err != nil || len(result.Solutions) != len(planted)) {
			t.Fatalf("%v\nhas %d solutions; got %d and %v", system, len(planted), len(result.Solutions), err)
		}
		checkBoxes(t, result, solver.Width)
		for _, s := range result.Solutions {
			inside := slices.DeleteFunc(slices.Clone(planted), func(at []surd) bool { return !at[0].in(s.Box[0]) || !at[1].in(s.Box[1]) })
			if len(inside) != 1 {
				t.Fatalf("%v\nhas %d solutions in %v", system, len(inside), s.Box)
			}
			want := inside[0][0].a
			if inside[0][0].b.Sign() != 0 {
				want = nil
			}
			if got, err := s.Rational(ctx, "x"); err != nil || (got == nil) != (want == nil) || got != nil && got.Cmp(want) != 0 {
				t.Fatalf("%v\nx at %v is %v (%v), want %v", system, s.Box, got, err, want)
			}
		}
	})
}

func TestEliminationFindsPlantedSolutions(t *testing.T) {
	checkPlanted(t, sas.Solver{Method: sas.Elimination{}}, false)
	checkPlanted(t, sas.Solver{Method: sas.Elimination{}, Guarantee: sas.Probable}, false)
}

func TestAutoFindsPlantedSolutions(t *testing.T) { checkPlanted(t, sas.Solver{}, false) }

// summary writes a result's solutions to six decimals, or its status.
func summary(result sas.Result) string {
	if result.Status != sas.Finite {
		return result.Status.String()
	}
	var points [][]string
	for _, s := range result.Solutions {
		var point []string
		for _, side := range s.Box {
			mid, _ := ratSum(side.Lo, big.NewRat(1, 2), side.Hi, big.NewRat(1, 2)).Float64()
			point = append(point, fmt.Sprintf("%.6g", mid))
		}
		points = append(points, append(point, s.Cells...))
	}
	return fmt.Sprint(points)
}

func wantSummaries(t *testing.T, solver sas.Solver, want map[string]string) {
	t.Helper()
	for text, want := range want {
		result, err := solver.Solve(t.Context(), parsed(t, text))
		if diff := cmp.Diff(want, summary(result)); diff != "" || (err == nil) != (result.Status == sas.Finite) {
			t.Errorf("%s: %v\n%s", text, err, diff)
		}
	}
}

func TestDomainsAndRadicals(t *testing.T) {
	wantSummaries(t, sas.Solver{}, map[string]string{
		"x^2/x = 0":                                "[]",
		"1/x + 1/(x - 1) = 0":                      "[[0.5]]",
		"x^2 = 1, 1/(x - 1) < 0":                   "[[-1]]",
		"x^2 = 4, (x + 1)/(x + 3) > 0":             "[[2]]",
		"x^-2 = 4":                                 "[[-0.5] [0.5]]",
		"x = 1/(x - x)":                            "[]",
		"x^2 = 1, 0*log(x) = 0":                    "[[1]]",
		"x^3 = x, sqrt(x) >= 0":                    "[[0] [1]]",
		"x^3 = x, x^(-1/2) > 0":                    "[[1]]",
		"x^3 = x, 0^x < 2":                         "[[1]]",
		"x = sqrt(x - x - 2)":                      "[]",
		"sqrt(x) = x - 2":                          "[[4]]",
		"x^(2/3) = 4":                              "[[8]]",
		"x^2 = 2, x >= sqrt(2)":                    "[[1.41421]]",
		"x^2 = 2, x > sqrt(2)":                     "[]",
		"x = sqrt(3 + 2*sqrt(2)), x = 1 + sqrt(2)": "[[2.41421]]",
		"x = sqrt(3 - 2*sqrt(2)), x = 1 - sqrt(2)": "[]",
		"x = sqrt(2/3)*sqrt(6)":                    "[[2]]",
		"(sqrt(2)*sqrt(3) + sqrt(6))*x = 0":        "[[0]]",
		"(sqrt(2)*sqrt(3) - sqrt(6))*x = 0":        "positive-dimensional",
		"sqrt(2)*x = y":                            "positive-dimensional",
		"(x - sqrt(2)*y)*(x - 1) = 0, (x - sqrt(2)*y)*y = 0, x != sqrt(2)*y": "[[1 0]]",
		"x^2 = 10, x > pi": "[[3.16228]]",
		"1 < 2":            "[[]]",
		"sqrt(2) > 1.5":    "[]",
		"x = y, 1 > 2":     "[]",
	})
}

// The solutions where a strict constraint is zero are listed until its sign rules them out.
// With its radical, it was no part of the saturation that removes the plane x = y.
func TestStrictConstraintWithARadicalIsZeroBesideAPlane(t *testing.T) {
	ctx, stop := work.WithBudget(t.Context(), doubtBudget)
	defer stop()
	system := parsed(t, "(x - y)*(x^2 - 2)*(x - 10^200) = 0, (x - y)*((y - x)^2 - 9) = 0, (x - y)*z = 0, x != y, y - 3 > sqrt(2), y < 5")
	result, err := sas.Solver{Method: sas.Elimination{}}.Solve(ctx, system)
	if err != nil || len(result.Solutions) > 0 {
		t.Errorf("got %v, %v; want no solution", result, err)
	}
}

// The rational point lies in the first enclosures of its irrational neighbours.
func TestANearbyRationalSolutionLendsNoSign(t *testing.T) {
	for _, solver := range []sas.Solver{{}, {Method: sas.Elimination{}}} {
		count, err := solver.Count(t.Context(), parsed(t, "y*(y^2 - 2e-200) + x - y = 0, x = y, x != 0"))
		if count != 2 || err != nil {
			t.Errorf("%T: %d solutions, %v", solver.Method, count, err)
		}
	}
}

func TestEndsStayShortEnoughToWrite(t *testing.T) {
	result, err := sas.Solve(t.Context(), parsed(t, "log(x) = -1e8, x in [0, 1]"))
	if diff := cmp.Diff([]string{"[[0, 1/18014398509481984]]"}, boxesOf(result)); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
	var undecided *sas.UndecidedError
	if result, err = sas.Solve(t.Context(), parsed(t, "x = exp(1e8)")); !errors.As(err, &undecided) || len(result.Solutions) > 0 {
		t.Errorf("got %d solutions, %v", len(result.Solutions), err)
	}
}
