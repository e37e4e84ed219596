package sas_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/sampletest"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas"
)

// checkRule compares presolve, on systems that a rule matches, with a method that does
// not rewrite. Whatever that proves must be found, and if it is complete, nothing else.
// It also checks that a planted solution, which may be nil, is found.
func checkRule(t *testing.T, rule string, unreduced sas.Method, draw func(t *rapid.T) (text string, planted []float64)) {
	var matched tally
	sampletest.Check(t, func(t *rapid.T) {
		text, planted := draw(t)
		system := parsed(t, text)
		ctx, stop := work.WithBudget(t.Context(), doubtBudget)
		defer stop()
		got, _ := sas.Solver{Method: sas.Presolved{}}.Solve(ctx, system)
		if got.Status != sas.Finite || !slices.Contains(got.Presolve, rule) {
			matched.add(sas.Undecided)
			return
		}
		matched.add(got.Status)
		checkBoxes(t, got, nil)
		short, stopShort := work.WithBudget(t.Context(), 1<<24) // a search never ends at a multiple solution
		defer stopShort()
		want, _ := sas.Solver{Method: unreduced}.Solve(short, system)
		isFound := func(w sas.Solution) bool {
			return slices.ContainsFunc(got.Solutions, func(s sas.Solution) bool { return meets(s.Box, w.Box) })
		}
		if len(slices.DeleteFunc(slices.Clone(want.Solutions), isFound)) > 0 || want.Status == sas.Finite && len(want.Solutions) != len(got.Solutions) {
			t.Fatalf("%s\ngot %v\nwant %v", text, got, want)
		}
		isPlanted := func(s sas.Solution) bool {
			return slices.EqualFunc(s.Box, planted, func(side sas.Range, x float64) bool {
				lo, _ := side.Lo.Float64()
				return math.Abs(lo-x) < 1e-9
			})
		}
		if planted != nil && !slices.ContainsFunc(got.Solutions, isPlanted) {
			t.Fatalf("%s\ngot %v, without %v", text, got, planted)
		}
	})
	matched.wantDecided(t, rule, 0.2)
}

func drawOne[T comparable](t *rapid.T, choices ...T) T {
	return rapid.SampledFrom(choices).Draw(t, "choice")
}

// drawEquationsThrough returns two equations in x and y that hold where they have the given
// values. Each has terms that draw makes, with X and Y for the unknowns.
func drawEquationsThrough(t *rapid.T, x, y string, term func() string) string {
	statements := []string{"vars x, y"}
	for range 2 {
		var terms []string
		for range rapid.IntRange(2, 3).Draw(t, "terms") {
			terms = append(terms, fmt.Sprintf("(%d)*%s", drawOne(t, 1, -1, 2, 3), term()))
		}
		sum := strings.Join(terms, " + ")
		statements = append(statements, strings.NewReplacer("X", "x", "Y", "y").Replace(sum)+" = "+strings.NewReplacer("X", "("+x+")", "Y", "("+y+")").Replace(sum))
	}
	return strings.Join(statements, "\n")
}

// The planted angles are often on the edge of their ranges, and often multiple solutions.
func TestAnglesAgreeWithASearch(t *testing.T) {
	checkRule(t, "angles", sas.Subdivision{MaxBoxes: 150}, func(t *rapid.T) (string, []float64) {
		i, j := rapid.IntRange(-6, 6).Draw(t, "sixths"), rapid.IntRange(-2, 2).Draw(t, "halves")
		functions := drawOne(t, "sin cos", "cos", "sin", "sin cos sin tan")
		text := drawEquationsThrough(t, fmt.Sprintf("%d*pi/6", i), fmt.Sprintf("%d*pi/2", j), func() string {
			name := drawOne(t, strings.Fields(functions)...)
			if name == "tan" {
				return "tan(2*X)"
			}
			return name + drawOne(t, "(X)", "(Y)", "(2*X)", "(X - Y)", "(3*Y)", "(X + pi/3)")
		})
		text += fmt.Sprintf("\nx in [%d*pi/6, %d*pi/6]", i-drawOne(t, 0, 1, 12), i+drawOne(t, 0, 5, 12))
		text += fmt.Sprintf("\ny in [%d*pi/2, %s]", j-drawOne(t, 0, 4), drawOne(t, "4", "pi"))
		if i <= 3*j {
			text += drawOne(t, "", "\nx <= y")
		}
		return text, []float64{float64(i) * math.Pi / 6, float64(j) * math.Pi / 2}
	})
}

func TestPolarCoordinatesAgreeWithASearch(t *testing.T) {
	checkRule(t, "angles", sas.Subdivision{MaxBoxes: 150}, func(t *rapid.T) (string, []float64) {
		radius, j := drawOne(t, 1, 2, -1), rapid.IntRange(-2, 2).Draw(t, "halves")
		text := drawEquationsThrough(t, fmt.Sprint(radius), fmt.Sprintf("%d*pi/2", j), func() string {
			return drawOne(t, "X*cos(Y)", "X*sin(Y)", "X^2", "X^2*sin(2*Y)", "X^3*cos(Y)")
		})
		text += fmt.Sprintf("\nx in [%d, 2], y in [-pi, pi]", min(radius, drawOne(t, -3, 0, 1))) + drawOne(t, "", ", x != 0")
		return text, []float64{float64(radius), float64(j) * math.Pi / 2}
	})
}

func TestExponentialsAgreeWithASearch(t *testing.T) {
	checkRule(t, "exponentials", sas.Subdivision{MaxBoxes: 150}, func(t *rapid.T) (string, []float64) {
		y := rapid.IntRange(-1, 2).Draw(t, "y")
		text := drawEquationsThrough(t, "0", fmt.Sprint(y), func() string {
			return drawOne(t, "exp(X)", "2^Y", "4^(-Y)", "exp(-X/2)*2^Y", "cosh(X)", "sinh(X)", "tanh(X/2)", "(1/2)^(Y + 1)")
		})
		return text + fmt.Sprintf("\nx in [%d, 3], y in [-4, %d]", drawOne(t, 0, -3), y+drawOne(t, 0, 2)), []float64{0, float64(y)}
	})
}

func TestCasesAgreeWithTheUnreducedSolve(t *testing.T) {
	draw := func(terms ...string) func(t *rapid.T) (string, []float64) {
		return func(t *rapid.T) (string, []float64) {
			x, y := rapid.IntRange(-1, 1).Draw(t, "x"), rapid.IntRange(-1, 1).Draw(t, "y")
			text := drawEquationsThrough(t, fmt.Sprint(x), fmt.Sprint(y), func() string { return drawOne(t, terms...) })
			return text + "\nx in [-4, 4], y in [-4, 4]", []float64{float64(x), float64(y)}
		}
	}
	checkRule(t, "cases", sas.Elimination{}, draw("abs(X)", "Y", "max(X, Y)", "X^2", "min(X*Y, 1)", "abs(abs(Y) - 1)"))
	checkRule(t, "cases", sas.Subdivision{MaxBoxes: 150}, draw("sign(X)", "Y", "X", "sign(Y - X)*Y", "abs(2*X)", "exp(X) - X"))
}

func TestClearedDenominatorsAgreeWithASearch(t *testing.T) {
	checkRule(t, "denominators", sas.Subdivision{MaxBoxes: 150}, func(t *rapid.T) (string, []float64) {
		term := func() string {
			return drawOne(t, "tan(x)", "sin(x)/x", "x", "sec(x)", "cot(x)", "log(x + 5)/(x - 1)", "x^-1")
		}
		return fmt.Sprintf("%s + x/%d = %d*%s + 1/3\nx in [-4, 4]", term(), drawOne(t, 2, 7), drawOne(t, 2, -3), term()), nil
	})
}

func TestLinearUnknownsAgreeWithASearch(t *testing.T) {
	checkRule(t, "linear unknowns", sas.Subdivision{MaxBoxes: 150}, func(t *rapid.T) (string, []float64) {
		x, y := rapid.IntRange(-1, 2).Draw(t, "x"), rapid.IntRange(-1, 2).Draw(t, "y")
		text := drawEquationsThrough(t, fmt.Sprint(x), fmt.Sprint(y), func() string {
			return drawOne(t, "Y*exp(X)", "X*Y", "Y*atan(X)", "X^2", "Y*(X^2 - 1)", "exp(-X)")
		})
		return text + fmt.Sprintf("\nx in [-2, %d], y in [%d, 3]", x+drawOne(t, 0, 1), y-drawOne(t, 0, 2)), []float64{float64(x), float64(y)}
	})
}

// The outer function touches zero, or meets it at the edge of its domain, where the inner one is 1.
func TestInnerFunctionsAgreeWithASearch(t *testing.T) {
	checkRule(t, "inner functions", sas.Subdivision{MaxBoxes: 40}, func(t *rapid.T) (string, []float64) {
		outer := drawOne(t, "cos(3*@ - 3) - 1", "@*exp(-@) - exp(-1)", "log(@) - @ + 1", "acos(@)", "(cosh(@ - 1) - 1)*(exp(@) - 3*@ - 1)")
		first := strings.ReplaceAll(outer, "@", drawOne(t, "(x + y)", "(x + sin(y))", "(x*exp(y))", "(x^2 - y)"))
		second := drawOne(t, "y - x + 1", "atan(y) + log(x)/3", "y*exp(x)")
		text := fmt.Sprintf("vars x, y\n%s + %s*(%s) = 0\n%[3]s = 0", first, drawOne(t, "0", "2", "y", "log(x + 1)"), second)
		return text + "\nx in [-2, 3], y in [-2, 2]", []float64{1, 0}
	})
}

// The planted numbers may repeat, and make the polynomial's roots multiple.
func TestPowerSumsAgreeWithElimination(t *testing.T) {
	checkRule(t, "power sums", sas.Elimination{}, func(t *rapid.T) (string, []float64) {
		signs := []int{1, drawOne(t, 1, -1), 1, drawOne(t, 1, -1)}
		var planted []float64
		for _, sign := range signs {
			planted = append(planted, float64(sign*rapid.IntRange(1, 4).Draw(t, "value")))
		}
		statements := []string{"vars a, b, c, d", drawOne(t, "", "a <= 4", "a + b + c + d > -99")}
		shift := drawOne(t, 0, 0, 1)
		for _, k := range drawOne(t, [4]int{1, 2, 3, 4}, [4]int{1, 2, 3, 5}, [4]int{1, 3, 5, 7}) {
			sum := shift
			for j, sign := range signs {
				sum += int(math.Pow(float64(sign)*planted[j], float64(k)))
			}
			statements = append(statements, fmt.Sprintf("a^%d + (%d*b)^%[1]d + c^%[1]d + (%[3]d*d)^%[1]d = %[4]d", k, signs[1], signs[3], sum))
		}
		if shift != 0 {
			planted = nil
		}
		return strings.Join(statements, "\n"), planted
	})
}

func TestRulesForFunctions(t *testing.T) {
	wantSummaries(t, sas.Solver{Method: sas.Presolved{}}, map[string]string{
		"sin(x) + cos(x) = 2":                       "[]", // with no bounds
		"sin(x) = 1/2":                              "undecided",
		"sin(x) = 0, 0 < x < 2*pi":                  "[[3.14159]]",
		"sin(x) = 0, x in [0, 3.14159265358979323]": "[[0]]",
		"sin(x/2) = cos(x/3), x in [0, 2]":          "[[1.88496]]",
		"sin(100*pi*t) = 1, t in [0.005, 0.025]":    "[[0.005] [0.025]]",
		"cos(-x) = -1, abs(x) <= pi":                "[[-3.14159] [3.14159]]",
		"tan(x)*cos(x) = 1, x in [0, 3]":            "[]", // the tangent has a pole there
		"sqrt(sin(x)) = cos(x)^2, x in [0, 7]":      "[[0.552584] [2.58901] [6.83577]]",
		"r*cos(t) = 0, r*sin(t) = r^2 - r^4, t > 0": "undecided",
		"4^x - 6*2^x + 8 = 0":                       "[[1] [2]]",
		"4^x = 8":                                   "[[1.5]]",
		"cosh(x) = 1":                               "[[0]]",
		"exp(2*x) - 6*exp(x) = -9, x <= log(3)":     "[[1.09861]]",
		"exp(2*x) - 6*exp(x) = -9, x < log(3)":      "[]",
		"exp(x) + exp(-x) = -2":                     "[]",
		"x + sign(x) = 0":                           "[[0]]",
		"x^2 = 2, sign(x^2 - 2) = 0, sign(x) < 1":   "[[-1.41421]]",
		"abs(x - 1) + abs(x - 3) = 4":               "[[0] [4]]",
		"abs(x) = x":                                "undecided",
		"sin(x)/x = 1, x in [-1, 1]":                "[]",
		"tan(x) = x, x in [1, 5]":                   "[[4.49341]]",
	})
}

func TestRulesForTangenciesAndFaces(t *testing.T) {
	wantSummaries(t, sas.Solver{Method: sas.Presolved{}}, map[string]string{
		"sin(x + 1) = 1, x in [0, 9]":                               "[[0.570796] [6.85398]]",
		"sin(x + 1) = 1, x in [0, 1], x + 1 < pi/2":                 "[]",
		"(1 - cos(x + 1))*(exp(x + 1) - x - 4) = 0, x in [-5, 2]":   "[[-3.94753] [-1] [0.505241]]",
		"(x - cos(x))*(2 + log(x + 1)^2) = 0":                       "[[0.739085]]",
		"(x + cos(x))*(2 + log(x)^2) = 0":                           "[]", // the factor that goes limits the domain
		"x = cos(x), y + log(-y)*(x - cos(x)) = 1":                  "[]",
		"(x - 1)*y = log(x), y^3 + y*exp(x - 1) = 2":                "[[1 1] [1.75708 0.744511]]", // where the coefficient of y is zero
		"exp(x^2)*2^x = -exp(x)":                                    "[]",
		"x^y = 8, x^(y^2) = 512":                                    "[[2 3]]",
		"x^y = 2*x^(y + 1), y = exp(-x)":                            "[[0 1] [0.5 0.606531]]", // both sides vanish with the base
		"sqrt(x + pi) = 1 - x":                                      "[[-0.595613]]",
		"sqrt(x + pi) - sqrt(x) = -1":                               "[]",
		"x^2 + y^2 = pi, x*y = 1, (x + y)^2 = pi + 2, x > y, y > 0": "[[1.66798 0.599527]]",
		"x^2 + y^2 = pi, x*y = 1, (x + y)^2 = pi + 2 + 1e-40":       "[]",
		"x = 2*cos(pi/7), y = 2*sin(pi/7), x^2 + y^2 = 4":           "[[1.80194 0.867767]]",
	})
	wantSummaries(t, sas.Solver{}, map[string]string{
		"sqrt(1 - x^2) = 0.9*acos(x)":                                         "[[0.706198] [1]]",
		"x*sqrt(x) = sin(x), x < 0.5":                                         "[[0]]",
		"x = cos(y), y = cos(x), x < y":                                       "[]",
		"sin(t) + x = cos(x), sin(t)*x/9 + t = pi, t in [2, pi], x in [0, 1]": "[[3.14159 0.739085]]",
		"sin(t) + x = cos(x), sin(t)*x/9 + t = pi, 2 < t < pi, x in [0, 1]":   "[]",
		"x = cos(y), y = cos(x) + 1e-30, x < y":                               "[[0.739085 0.739085]]",
	})
}
