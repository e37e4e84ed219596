package subdivision_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/subdivision"
)

// system reads constraints that end in ">= 0", "> 0" or "!= 0", or else are
// equal to zero. Every unknown lies between lo and hi.
func system(tb testing.TB, lo, hi float64, constraints ...string) subdivision.System {
	tb.Helper()
	var s subdivision.System
	var all []expr.Expr
	for _, text := range constraints {
		list := &s.Equations
		for suffix, other := range map[string]*[]expr.Expr{" >= 0": &s.NonNegative, " > 0": &s.Positive, " != 0": &s.NonZero} {
			if rest, ok := strings.CutSuffix(text, suffix); ok {
				text, list = rest, other
			}
		}
		e, err := expr.Parse(text)
		if err != nil {
			tb.Fatal(err)
		}
		*list, all = append(*list, e), append(all, e)
	}
	s.Vars = expr.Vars(all...)
	slices.SortFunc(s.Vars, func(a, b string) int { return strings.Compare(fmt.Sprintf("%8s", a), fmt.Sprintf("%8s", b)) })
	s.Box = slices.Repeat(interval.Box{interval.Between(lo, hi)}, len(s.Vars))
	return s
}

// circuit is Example 4.5 of Ji, Wu, Li and Feng.
func circuit(tb testing.TB) subdivision.System {
	equations := []string{"x1*x3 - x2*x4"}
	for _, g := range [][]any{
		{0.485, 0.369, 5.2095, 23.3037, 28.5132},
		{0.752, 1.254, 10.0677, 101.779, 111.8467},
		{0.869, 0.703, 22.9274, 111.461, 134.3884},
		{0.982, 1.455, 20.2153, 191.267, 211.4823},
	} {
		equations = append(equations,
			fmt.Sprintf("(1 - x1*x2)*x3*(exp(x5*(%[1]v - %[3]v*x7*1e-3 - %[5]v*x8*1e-3)) - 1) - %[5]v + %[4]v*x2", g...),
			fmt.Sprintf("(1 - x1*x2)*x4*(exp(x6*(%[1]v - %[2]v - %[3]v*x7*1e-3 + %[4]v*x9*1e-3)) - 1) - %[5]v*x1 + %[4]v", g...))
	}
	return system(tb, 0, 10, equations...)
}

// family returns n equations. Its function x gives 0 outside 1..n.
func family(n int, equation func(i int, x func(int) string) string) []string {
	x := func(i int) string {
		if i < 1 || i > n {
			return "0"
		}
		return fmt.Sprint("x", i)
	}
	equations := make([]string, n)
	for i := range equations {
		equations[i] = equation(i+1, x)
	}
	return equations
}

// sum joins the terms from lo to hi.
func sum(lo, hi int, term func(int) string) string {
	terms := []string{"0"}
	for j := lo; j <= hi; j++ {
		terms = append(terms, term(j))
	}
	return "(" + strings.Join(terms, " + ") + ")"
}

func bratu(tb testing.TB, n int) subdivision.System {
	return system(tb, 0, 20, family(n, func(i int, x func(int) string) string {
		return fmt.Sprintf("%s + %s - 2*%s + exp(%[3]s)/%d", x(i-1), x(i+1), x(i), (n+1)*(n+1))
	})...)
}

func broydenBanded(tb testing.TB, n int) subdivision.System {
	return system(tb, -100, 100, family(n, func(i int, x func(int) string) string {
		term := func(j int) string { return fmt.Sprintf("%s*(1 + %[1]s)", x(j)) }
		return fmt.Sprintf("%s*(2 + 5*%[1]s^2) + 1 - %s - %s", x(i), sum(i-5, i-1, term), term(i+1))
	})...)
}

func broydenTridiagonal(tb testing.TB, n int) subdivision.System {
	return system(tb, -100, 100, family(n, func(i int, x func(int) string) string {
		return fmt.Sprintf("(3 - 2*%s)*%[1]s - %s - 2*%s + 1", x(i), x(i-1), x(i+1))
	})...)
}

// trigonometric is problem 26 of Moré, Garbow and Hillstrom.
func trigonometric(tb testing.TB, n int) subdivision.System {
	return system(tb, -3, 3, family(n, func(i int, x func(int) string) string {
		cosines := sum(1, n, func(j int) string { return "cos(" + x(j) + ")" })
		return fmt.Sprintf("%d - %s + %d*(1 - cos(%s)) - sin(%[4]s)", n, cosines, i, x(i))
	})...)
}

// brown is Brown's almost linear system.
func brown(tb testing.TB, n int) subdivision.System {
	return system(tb, -10, 10, family(n, func(i int, x func(int) string) string {
		if i == n {
			return strings.Join(family(n, func(j int, _ func(int) string) string { return x(j) }), "*") + " - 1"
		}
		return fmt.Sprintf("%s + %s - %d", x(i), sum(1, n, x), n+1)
	})...)
}

func economics(tb testing.TB, n int) subdivision.System {
	return system(tb, -100, 100, family(n, func(i int, x func(int) string) string {
		if i == n {
			return sum(1, n-1, x) + " + 1"
		}
		products := sum(1, n-i-1, func(j int) string { return x(j) + "*" + x(j+i) })
		return fmt.Sprintf("(%s + %s)*%s - %d", x(i), products, x(n), i)
	})...)
}

// kuramoto gives the equilibria of n+1 coupled oscillators, one of them fixed.
func kuramoto(tb testing.TB, n int) subdivision.System {
	return system(tb, -3.25, 3, family(n, func(i int, x func(int) string) string {
		return fmt.Sprintf("%d/100 + %s", i*i%17-8, sum(0, n, func(j int) string { return "sin(" + x(i) + " - " + x(j) + ")" }))
	})...)
}

// yamamura is a circuit of n tunnel diodes.
func yamamura(tb testing.TB, n int) subdivision.System {
	return system(tb, -100, 100, family(n, func(i int, x func(int) string) string {
		return fmt.Sprintf("2.5*%s^3 - 10.5*%[1]s^2 + 11.8*%[1]s - %d + %s", x(i), i, sum(1, n, x))
	})...)
}
