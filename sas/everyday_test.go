package sas_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/sampletest"
	"github.com/rootbox/rootbox/sas"
)

func TestSystemsWithoutBounds(t *testing.T) {
	wantAnswers(t, sas.Solver{}, knownSystems(t, "unbounded/*"))
}

func TestSystemsWithEdgesAndPoles(t *testing.T) {
	wantAnswers(t, sas.Solver{}, knownSystems(t, "edges/*"))
}

func TestSystemsWithTangenciesAndFaces(t *testing.T) {
	wantAnswers(t, sas.Solver{}, knownSystems(t, "tangent/*"))
}

func TestATailLeavesTheRestSolved(t *testing.T) {
	for text, want := range map[string]struct {
		first float64
		says  string
	}{
		"sin(x) = 0.5":                 {math.Pi / 6, "needs bounds on x; any solution that it has not found has x in [-inf, -"},
		"exp(-x)*sin(x) = 0, x > 57":   {19 * math.Pi, "needs bounds on x; any solution that it has not found has x in [1"},
		"sin(x*y) = 0.5, x = y, z = 1": {math.Sqrt(math.Pi / 6), "needs bounds on x, y;"},
	} {
		result, err := sas.Solver{Method: sas.Subdivision{}}.Solve(t.Context(), parsed(t, text))
		if _, ok := errors.AsType[*sas.MethodError](err); !ok || !strings.Contains(err.Error(), want.says) {
			t.Errorf("%s: got %v, want %q", text, err, want.says)
		}
		if !slices.ContainsFunc(result.Solutions, func(s sas.Solution) bool { return math.Abs(s.Box.Center()[0]-want.first) < 1e-12 }) {
			t.Errorf("%s: %v is not among %v", text, want.first, result.Solutions)
		}
	}
}

// Each hull is in closed form. Its ends are reached at ends of the coefficients, since the
// solution is monotonic in each, except where a comment says otherwise.
func TestBoxesAreNearTheHull(t *testing.T) {
	type hull [][2]float64
	for text, want := range map[string][]hull{
		"[1, 10]*x = 1":             {{{0.1, 1}}},
		"[1, 3]*x = 1, 0 < x <= 1":  {{{1.0 / 3, 1}}},
		"log((x + 2)^3) = [-6, -3]": {{{math.Exp(-2) - 2, math.Exp(-1) - 2}}},
		"x^2 = [1, 4]":              {{{-2, -1}}, {{1, 2}}},
		"[1e-14, 2e-14] = 3*c":      {{{1e-14 / 3, 2e-14 / 3}}},
		"abs(x - 1) + 2*x = [0, 6]": {{{-1, 7.0 / 3}}},
		// The age of a sample, from its share of carbon 14.
		"exp(-t*log(2)/[5690, 5770]) = [0.2, 0.6]": {{{-5690 * math.Log2(0.6), -5770 * math.Log2(0.2)}}},
		// A voltage divider of resistors within 20%.
		"vars i, v\n[11, 13] = [80, 120]*i + v, v = [160, 240]*i": {{{11.0 / 360, 13.0 / 240}, {11 * 160.0 / 280, 13 * 240.0 / 320}}},
		// The times at which a thrown ball is at some height.
		"[18, 22]*t - 5*t^2 = [4, 12]": {
			{{(22 - math.Sqrt(404)) / 10, (18 - math.Sqrt(84)) / 10}},
			{{(18 + math.Sqrt(84)) / 10, (22 + math.Sqrt(404)) / 10}},
		},
		// The range of a throw is greatest at 45 degrees, inside the coefficient.
		"let a = [0.5, 1.2]\n10*d = 400*2*sin(a)*cos(a)": {{{40 * math.Sin(2.4), 40}}},
		// A fix from a distance and a bearing.
		"x^2 + y^2 = [4, 9], y = [0.5, 2]*x, x > 0": {{{2 / math.Sqrt(5), 6 / math.Sqrt(5)}, {2 / math.Sqrt(5), 6 / math.Sqrt(5)}}},
		// Barth and Nuding's system, whose solutions form a star with tips at 4 and -4.
		"[2, 4]*x + [-2, 1]*y = [-2, 2], [-1, 2]*x + [2, 4]*y = [-2, 2]": {{{-4, 4}, {-4, 4}}},
	} {
		result, err := sas.Solve(t.Context(), parsed(t, text))
		if err != nil || len(result.Solutions) != len(want) {
			t.Errorf("%s: got %v, %v", text, result.Solutions, err)
			continue
		}
		for i, s := range result.Solutions {
			for j, ends := range want[i] {
				lo, _ := s.Box[j].Lo.Float64()
				hi, _ := s.Box[j].Hi.Float64()
				width := ends[1] - ends[0]
				if lo > ends[0]+1e-12*width || hi < ends[1]-1e-12*width || hi-lo > 1.02*width {
					t.Errorf("%s: got [%v, %v] for the hull %v", text, lo, hi, ends)
				}
			}
		}
	}
}

// For any one choice of the coefficients there must be one solution in each box, and no other.
func TestWideCoefficientsHoldEachChoice(t *testing.T) {
	var decided tally
	sampletest.Check(t, func(t *rapid.T) {
		shape := drawOne(t, "x^3 + @*x = @", "@*exp(x) + @*x = 3", "x*exp(-x) = @/9", "x^2 + @*y^2 = 4, y = @*x + @",
			"@*x + sin(y) = @, x - @*y = 1", "abs(x - @) + x^2 = @ + 4", "x^(@ + 3) = @ + 4")
		wide, chosen := shape, shape
		for range strings.Count(shape, "@") {
			lo, width := rapid.IntRange(-20, 30).Draw(t, "tenths"), drawOne(t, 1, 4, 15)
			wide = strings.Replace(wide, "@", fmt.Sprintf("[%d/10, %d/10]", lo, lo+width), 1)
			chosen = strings.Replace(chosen, "@", fmt.Sprintf("(%d/10 + 0*pi)", lo+rapid.IntRange(0, width).Draw(t, "choice")), 1)
		}
		solver := sas.Solver{Method: sas.Subdivision{MaxBoxes: 300}}
		got, _ := solver.Solve(t.Context(), parsed(t, wide))
		decided.add(got.Status)
		if len(got.Solutions) == 0 && got.Status != sas.Finite {
			return
		}
		want, err := solver.Solve(t.Context(), parsed(t, chosen))
		if err != nil {
			return
		}
		for _, s := range got.Solutions {
			if inside := slices.DeleteFunc(slices.Clone(want.Solutions), func(w sas.Solution) bool { return !meets(w.Box, s.Box) }); len(inside) != 1 {
				t.Fatalf("%s: %v holds %d solutions of %s", wide, s.Box, len(inside), chosen)
			}
		}
		if got.Status == sas.Finite && len(got.Solutions) != len(want.Solutions) {
			t.Fatalf("%s has %v, but %s has %v", wide, got.Solutions, chosen, want.Solutions)
		}
	})
	decided.wantDecided(t, "wide coefficients", 0.5)
}

// A ring of n buses has n*2^(n-2) complex solutions, 40 for 5, which is far
// below the mixed volume in rectangular coordinates.
func TestPowerFlowMeetsTheIsotropicBound(t *testing.T) {
	const buses = 5
	statements := []string{"let e0 = 1", "let f0 = 0"}
	for i := 1; i < buses; i++ {
		var active, reactive string
		for _, j := range []int{i - 1, (i + 1) % buses} {
			along := fmt.Sprintf("(e%d^2 + f%[1]d^2 - e%[1]d*e%[2]d - f%[1]d*f%[2]d)", i, j)
			across := fmt.Sprintf("(f%d*e%d - e%[1]d*f%[2]d)", i, j)
			g, b := 1+i*j%4, 8+i+j
			active += fmt.Sprintf(" + %d*%s + %d*%s", g, along, b, across)
			reactive += fmt.Sprintf(" + %d*%s - %d*%s", b, along, g, across)
		}
		statements = append(statements, fmt.Sprintf("%s = -%d/10", active, i), reactive+" = -1/7")
	}
	system := parsed(t, strings.Join(statements, "\n"))
	got, err := sas.Solver{Method: sas.Homotopy{}}.Solve(t.Context(), system)
	want, _ := sas.Solver{Method: sas.Elimination{}, Guarantee: sas.Probable}.Solve(t.Context(), system)
	if err != nil || !strings.Contains(got.Proof, "isotropic mixed volume, 40") || len(got.Solutions) != len(want.Solutions) {
		t.Errorf("got %v (%v), want %v", got, err, want)
	}
}
