package subdivision_test

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/subdivision"
)

type points = [][]float64

func midpoints(tb testing.TB, roots []*subdivision.Root) (list points) {
	tb.Helper()
	for _, r := range roots {
		box, err := r.Enclose(tb.Context(), 1100)
		if box == nil {
			tb.Fatal(err)
		}
		point := []float64{}
		for _, side := range box {
			x, _ := side.Mid().Float64()
			point = append(point, x)
		}
		list = append(list, point)
	}
	return list
}

// covered reports whether some box holds the point, give or take its rounding.
func covered(boxes []interval.BigBox, point []float64) bool {
	var x interval.Box
	for _, c := range point {
		x = append(x, interval.Between(c-math.Abs(c)*1e-15, c+math.Abs(c)*1e-15))
	}
	for _, box := range boxes {
		if !box.Interval().Disjoint(x) {
			return true
		}
	}
	return false
}

func TestSolve(t *testing.T) {
	const pi, ln2, sqrt2 = math.Pi, math.Ln2, math.Sqrt2
	inf := math.Inf(1)
	type eqs = []string
	for _, c := range []struct {
		name              string
		lo, hi            float64
		constraints       []string
		roots, borderline points
		open              points // each lies in an unresolved box, and those are no more
	}{
		{name: "poles of tan", lo: 1, hi: 11, constraints: eqs{"tan(x) - x"}, roots: points{{4.493409457909064}, {7.725251836937707}, {10.904121659428899}}},
		{name: "edge of log", lo: -100, hi: 60, constraints: eqs{"log(x) - x + 50"}, roots: points{{1.9287498479639178e-22}, {53.98877617637512}}},
		{name: "overflow and underflow", lo: 0, hi: 1000, constraints: eqs{"exp(x) - 1e320", "log(y) + 720"}, roots: points{{736.8272297580946, 2.0322308024e-313}}},
		{name: "roots on cuts", lo: -4, hi: 4, constraints: eqs{"sin(pi*x/2)", "y - x/2"}, roots: points{{-4, -2}, {-2, -1}, {0, 0}, {2, 1}, {4, 2}}},
		{name: "a pole changes the sign", lo: -1, hi: 1, constraints: eqs{"1/x + x"}},
		{name: "a removable singularity", lo: -4, hi: 4, constraints: eqs{"sin(x)/x"}, roots: points{{-pi}, {pi}}},
		{name: "a cancelled term keeps its domain", lo: -4, hi: 4, constraints: eqs{"x^2 - 1 + log(x) - log(x)"}, roots: points{{1}}},
		{name: "a constraint has a domain", lo: -4, hi: 4, constraints: eqs{"x^3 - x", "1 + 0*log(x) > 0"}, roots: points{{1}}},
		{name: "an undefined constant", lo: -4, hi: 4, constraints: eqs{"sqrt(3 - pi)*x"}},
		{name: "a radicand beside a factor", lo: -4, hi: 4, constraints: eqs{"sqrt(x)*(x + 1)*(x - 2)^2"}, roots: points{{0}, {2}}},
		{name: "a real power", lo: -9, hi: 9, constraints: eqs{"x^(2/3) - 4"}, roots: points{{8}}},
		{name: "a variable exponent", lo: -9, hi: 9, constraints: eqs{"x^x - 27"}, roots: points{{3}}},
		{name: "a large exponent", lo: -9, hi: 9, constraints: eqs{"x^999999 + 1"}, roots: points{{-1}}},
		{name: "hyperbolic", lo: -9, hi: 9, constraints: eqs{"cosh(x) - 5/4", "sinh(y) - 3/4", "tanh(z) - 3/5", "atan(w) + pi/4"}, roots: points{{-1, -ln2, ln2, ln2}, {-1, ln2, ln2, ln2}}},

		{name: "on a closed bound", lo: 0, hi: 9, constraints: eqs{"sin(x)", "pi - x >= 0"}, roots: points{{0}, {pi}}},
		{name: "on an open bound", lo: 0, hi: 9, constraints: eqs{"sin(x)", "x > 0", "2*pi - x > 0"}, roots: points{{pi}}},
		{name: "on a named bound", lo: 0, hi: 9, constraints: eqs{"exp(x) - 2", "log(2) - x >= 0"}, roots: points{{ln2}}},
		{name: "just outside", lo: 0, hi: 9, constraints: eqs{"exp(x) - 2", "log(2) - 1e-60 - x >= 0"}},
		{name: "seemingly on a bound", lo: 0, hi: 9, constraints: eqs{"cos(x) - x", "cos(cos(x)) - x >= 0"}, borderline: points{{0.7390851332151607}}},

		{name: "close roots", lo: 0, hi: 9, constraints: eqs{"x^2 - 2*x + 1 - 1e-80"}, roots: points{{1}, {1}}},
		{name: "close roots in the plane", lo: 0.5, hi: 9, constraints: eqs{"y - exp(x - 1)", "y - x - 1e-100"}, roots: points{{1, 1}, {1, 1}}},
		{name: "a near miss", lo: -1, hi: 1, constraints: eqs{"exp(x) - 1 - x + 1e-70"}},
		{name: "cancellation", lo: 0, hi: 9, constraints: eqs{"sqrt(x + 1e40) - 1e20 - 1e-20"}, roots: points{{2}}},
		{name: "underflow is no zero", lo: -1, hi: 2000, constraints: eqs{"exp(-x)*x - 2*exp(-x)"}, roots: points{{2}}},

		{name: "a square", lo: 0, hi: 9, constraints: eqs{"(exp(x) - 2)^2"}, roots: points{{ln2}}},
		{name: "an exact triple root", lo: -2, hi: 3, constraints: eqs{"sin(x) - x"}, roots: points{{0}}},
		{name: "exact double roots", lo: 0, hi: 9, constraints: eqs{"sin(x) - 1"}, roots: points{{pi / 2}, {5 * pi / 2}}},
		{name: "an expanded power", lo: 0, hi: 9, constraints: eqs{"81*x^4 - 108*x^3 + 54*x^2 - 12*x + 1"}, roots: points{{1.0 / 3}}},
		{name: "a sixfold root", lo: -1, hi: 2, constraints: eqs{"exp(x) - 1 - x - x^2/2 - x^3/6 - x^4/24 - x^5/120"}, roots: points{{0}}},
		{name: "an irrational double root", lo: 0, hi: 9, constraints: eqs{"x^4 - 4*x^2 + 4"}, open: points{{sqrt2}}},
		{name: "a tangency", lo: -2, hi: 3, constraints: eqs{"y - exp(x)", "y - 1 - x"}, roots: points{{0, 1}}, open: points{{0, 1}}},
		{name: "contracted to a point", lo: -2, hi: 3, constraints: eqs{"x^2 + (y - 1)^2"}, roots: points{{0, 1}}},
		{name: "the edge of sqrt", lo: -2, hi: 3, constraints: eqs{"sqrt(x) + sin(x)"}, roots: points{{0}}},
		{name: "a curve and a point", lo: -2, hi: 9, constraints: eqs{"(x^2 + y^2 - 1)*(x - 5)", "(x^2 + y^2 - 1)*(exp(y) - 2)"}, roots: points{{5, ln2}}, open: points{{0.6, 0.8}}},
		{name: "an identity", lo: 0, hi: 9, constraints: eqs{"sin(x)^2 + cos(x)^2 - 1"}, open: points{{4}}},

		{name: "overdetermined and empty", lo: -9, hi: 9, constraints: eqs{"exp(x) - y", "x + y - 2", "x - y"}},
		{name: "overdetermined by a hair", lo: -9, hi: 9, constraints: eqs{"x^2 - 2", "x^4 - 4 - 1e-40"}},
		{name: "overdetermined and exact", lo: 0, hi: 9, constraints: eqs{"3*x - y", "log(y)", "x + y - 4/3"}, roots: points{{1.0 / 3, 1}}},
		{name: "overdetermined and open", lo: 0, hi: 9, constraints: eqs{"x^2 - 2", "x^4 - 4"}, open: points{{sqrt2}}},
		{name: "a repeated equation", lo: 0, hi: 9, constraints: eqs{"x^2 - 2", "x*x - 2", "x - x"}, roots: points{{sqrt2}}},
		{name: "underdetermined and empty", lo: -9, hi: 9, constraints: eqs{"x^2 + y^2 + z^2 - 1", "x + y + z - 1.7321"}},
		{name: "a surface", lo: -9, hi: 9, constraints: eqs{"x^2 + y^2 + z^2 + w^2 - 1"}, open: points{{0.5, 0.5, -0.5, 0.5}}},
		{name: "an inequality is verified", lo: -9, hi: 9, constraints: eqs{"2*x*y - x^2 - y^2 - 1e-3 >= 0"}},
		{name: "a region", lo: -9, hi: 9, constraints: eqs{"1 - x^2 - y^2 > 0"}, open: points{{0, 0}}},
		{name: "no unknowns", constraints: eqs{"sin(pi)"}, roots: points{{}}},
		{name: "no unknowns and false", constraints: eqs{"exp(1) - 3"}},

		{name: "a narrow coefficient", lo: 0, hi: 9, constraints: eqs{"exp(x) - [1.999999999999, 2.000000000001]"}, roots: points{{ln2}}},
		{name: "a coefficient that loses the root", lo: -9, hi: 9, constraints: eqs{"x^2 - [-1, 1]", "y - x"}, open: points{{1, 1}}},
		{name: "a coefficient that loses the bound", lo: 0, hi: 9, constraints: eqs{"x - [-1, 1]"}, borderline: points{{0}}},
		{name: "a coefficient and no root", lo: -9, hi: 9, constraints: eqs{"exp(x) - x - [0, 0.99]"}},

		{name: "the whole line", lo: -inf, hi: inf, constraints: eqs{"exp(x) - x - 2"}, roots: points{{-1.8414056604369606}, {1.1461932206205825}}},
		{name: "the whole line and empty", lo: -inf, hi: inf, constraints: eqs{"exp(x) - x"}},
		{name: "terms that cancel at infinity", lo: -inf, hi: inf, constraints: eqs{"x^3 - 7*x^2 + 10*x + sin(pi*x)/9"}, roots: points{{0}, {2}, {5}}},
		{name: "growth against growth", lo: -inf, hi: inf, constraints: eqs{"2^x - x^2"}, roots: points{{-0.766664695962123}, {2}, {4}}},
		{name: "the whole plane", lo: -inf, hi: inf, constraints: eqs{"x^2 + y^2 - 1", "sin(x) - y"}, roots: points{{-0.7390851332151607, -0.6736120291832148}, {0.7390851332151607, 0.6736120291832148}}},
		{name: "beyond float64", lo: -inf, hi: inf, constraints: eqs{"log(x) - 1000"}, roots: points{{inf}}},
		{name: "a vast box", lo: -1e300, hi: 1e300, constraints: eqs{"x^2 + y^2 - 5", "x*y - 2"}, roots: points{{-2, -1}, {-1, -2}, {1, 2}, {2, 1}}},
	} {
		t.Run(c.name, func(t *testing.T) {
			r, err := subdivision.Solve(t.Context(), system(t, c.lo, c.hi, c.constraints...), subdivision.Options{})
			if err != nil {
				t.Fatal(err)
			}
			got := [2]points{midpoints(t, r.Roots), midpoints(t, r.Borderline)}
			if diff := cmp.Diff([2]points{c.roots, c.borderline}, got, cmpopts.EquateApprox(1e-10, 1e-320)); diff != "" {
				t.Errorf("roots and borderline zeros (-want +got):\n%s", diff)
			}
			if len(r.Unresolved) != len(c.open) {
				t.Errorf("unresolved: %v, want boxes around %v", r.Unresolved, c.open)
			}
			for _, point := range c.open {
				if !covered(r.Unresolved, point) {
					t.Errorf("%v is not in %v", point, r.Unresolved)
				}
			}
		})
	}
}
