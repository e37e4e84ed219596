package sas_test

import (
	"context"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/internal/sampletest"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas"
)

// withDense returns a system in x1 and x2 in whose text F and G stand for two dense
// polynomials.
func withDense(t rapid.TB, degree int, text string) sas.System {
	lines := strings.Split(families.Dense(2, degree, 1), "\n")
	side := func(i int) string { return "(" + strings.TrimSuffix(lines[i], " = 0") + ")" }
	return parsed(t, lines[0]+"\n"+strings.NewReplacer("F", side(1), "G", side(2)).Replace(text))
}

// zeroSigns lists constraints that are exactly zero at the solutions of F = G = 0,
// and whether those remain.
var zeroSigns = map[string]bool{
	"G >= 0": true, "F - 3*G > 0": false, "x1*F + (x2 - 1)*G <= 0": true, "F*G + G^2 != 0": false, "sqrt(2)*F + G >= 0": true,
}

// The budget is far below what refinement to the gap bound takes.
func TestOwnEquationsProveZeroSigns(t *testing.T) {
	all, err := sas.Solver{}.Solve(t.Context(), withDense(t, 10, "F = 0, G = 0"))
	if err != nil || len(all.Solutions) == 0 {
		t.Fatal(all, err)
	}
	for constraint, holds := range zeroSigns {
		ctx, stop := work.WithBudget(t.Context(), 1<<27)
		got, err := sas.Solver{}.Solve(ctx, withDense(t, 10, "F = 0, G = 0, "+constraint))
		stop()
		if err != nil || (len(got.Solutions) == len(all.Solutions)) != holds || !holds && len(got.Solutions) > 0 {
			t.Errorf("%s: %d of %d solutions, %v", constraint, len(got.Solutions), len(all.Solutions), err)
		}
	}
}

// No gap bound applies here. The first factor vanishes where the second does not.
func TestAFactorOfAnEquationIsZero(t *testing.T) {
	for constraint, want := range map[string]int{">= 0": 1, "> 0": 0, "<= 0": 2, "!= 0": 1} {
		system := parsed(t, "(exp(x) - 3*x^2)*(x - 2) = 0, x in [1/2, 3], exp(x) - 3*x^2 "+constraint)
		if got, err := (sas.Solver{}).Solve(t.Context(), system); err != nil || len(got.Solutions) != want {
			t.Errorf("%s: %d solutions, %v; want %d", constraint, len(got.Solutions), err, want)
		}
	}
}

// The constraint is zero at some zeros of the chain and nearly zero at the others,
// and the surplus equation makes the gap bound huge.
func TestOneSplitServesAllZerosOfAChain(t *testing.T) {
	const equations = "(x^2 - 2)*(x^2 - 3) + y^2 - x^2 = 0, y = x + (x^2 - 2)*(x^2 - 3), (y - x)*(3^900*x^60*y^50 + 1) = 0, "
	for constraint, want := range map[string]int{"(x*y - 2)/10^40 > 0": 2, "(x*y - 2)*10^40 + 1 >= 1": 4, "x*y <= 2": 2, "x*y - 2 > 1/10^60": 2} {
		got, err := sas.Solver{Method: sas.Elimination{}}.Solve(t.Context(), parsed(t, equations+"x^2 < 4, x^2 > 1, "+constraint))
		if err != nil || len(got.Solutions) != want {
			t.Errorf("%s: %d solutions, %v; want %d", constraint, len(got.Solutions), err, want)
		}
	}
}

// The line passes through two of the solutions, and the third factor makes the gap bound
// huge. In the second system a strict constraint removes a curve that crosses the line.
func TestZerosOfAConstraintAreFoundBySolvingAgain(t *testing.T) {
	const points = "(x^2 - 2)*(x^2 - 3)*(3^400*x^2 + 5^300*y^2 + 1)*C + (y^2 - 2)*C = 0, (y^2 - 2)*(7^200*x^2*y^2 + 1)*C = 0, "
	for _, text := range []string{strings.ReplaceAll(points, "C", "1"), strings.ReplaceAll(points, "C", "(x + y - 1)") + "x + y != 1, "} {
		for constraint, want := range map[string]int{"x >= y": 5, "x > y": 3, "x != y": 6, "x - y >= 1/10^900": 3, "x^3 + sqrt(y + 5) >= y^3 + sqrt(x + 5)": 5} {
			ctx, stop := work.WithBudget(t.Context(), 1<<31)
			got, err := sas.Solver{Method: sas.Elimination{}}.Solve(ctx, parsed(t, text+constraint))
			stop()
			if err != nil || len(got.Solutions) != want {
				t.Errorf("%s%s: %d solutions, %v; want %d", text, constraint, len(got.Solutions), err, want)
			}
		}
	}
}

// The sign at the first root needs millions of bits. Those after it are still decided.
func TestAHardPointHoldsUpNoOther(t *testing.T) {
	system := parsed(t, "(x^2 - 2)*(x^2 - 3) = 0, x^2*y^2 = 6, y > 0, (x + sqrt(3))*(3^3000*y^200 + 5^(1/61) + 7^(1/3)) > 0")
	ctx, stop := work.WithBudget(t.Context(), 1<<28)
	defer stop()
	got, err := sas.Solver{Method: sas.Elimination{}, Workers: 1}.Solve(ctx, system)
	if err == nil || len(got.Solutions) != 3 {
		t.Errorf("%d solutions, %v", len(got.Solutions), err)
	}
}

func TestPowersOfSurdsAreExact(t *testing.T) {
	sampletest.Check(t, func(t *rapid.T) {
		a, b := rapid.Int64Range(-3, 3).Draw(t, "a"), rapid.Int64Range(1, 3).Draw(t, "b")
		n, power := rapid.IntRange(1, 90).Draw(t, "n"), surds{}.Const(big.NewRat(1, 1))
		for range n {
			power = surds{}.Mul(power, surd{big.NewRat(a, 1), big.NewRat(b, 1)})
		}
		root := rapid.SampledFrom([]string{"sqrt(2)", "(2^(1/4))^2", "(sqrt(1 + sqrt(2))^2 - 1)"}).Draw(t, "root")
		left, right := fmt.Sprintf("(%d + %d*%s)", a, b, root), fmt.Sprintf("(%s + %s*x)", power.a.RatString(), power.b.RatString())
		for _, text := range []string{fmt.Sprintf("%s^%d != %s", left, n, right), fmt.Sprintf("%s^(-%d)*%s != 1", left, n, right)} {
			got, err := sas.Solver{}.Solve(context.Background(), parsed(t, "x^2 = 2, x > 0, "+text))
			if err != nil || len(got.Solutions) != 0 {
				t.Fatalf("%s: %d solutions, %v", text, len(got.Solutions), err)
			}
		}
	})
}

// grid returns a system on n by n square cells, whose solutions are their corners.
func grid(t rapid.TB, n int) sas.System {
	var text strings.Builder
	for i := range n {
		for j := range n {
			fmt.Fprintf(&text, "cell c%d_%d, %[1]d <= x <= %[1]d + 1, %[2]d <= y <= %[2]d + 1, (x - %[1]d)*(x - %[1]d - 1) = 0, (y - %[2]d)*(y - %[2]d - 1) = 0\n", i, j)
		}
	}
	return parsed(t, text.String())
}

func TestACornerLiesInAllItsCells(t *testing.T) {
	const n = 5
	got, err := sas.Solver{}.Solve(t.Context(), grid(t, n))
	if err != nil || len(got.Solutions) != (n+1)*(n+1) {
		t.Fatalf("%d solutions, %v", len(got.Solutions), err)
	}
	for k, s := range got.Solutions {
		var want []string
		for i := max(k/(n+1)-1, 0); i <= min(k/(n+1), n-1); i++ {
			for j := max(k%(n+1)-1, 0); j <= min(k%(n+1), n-1); j++ {
				want = append(want, fmt.Sprintf("c%d_%d", i, j))
			}
		}
		if diff := cmp.Diff(want, s.Cells); diff != "" {
			t.Errorf("the cells of %v: %s", s.Box, diff)
		}
	}
}

// BenchmarkCells shows that the time follows the number of cells, and not its square.
func BenchmarkCells(b *testing.B) {
	for _, n := range []int{10, 20, 40} {
		b.Run(fmt.Sprint(n*n), func(b *testing.B) { benchmarkSolve(b, sas.Solver{}, grid(b, n)) })
	}
}

// BenchmarkZeroSigns has gap bounds from a few hundred bits to tens of thousands.
func BenchmarkZeroSigns(b *testing.B) {
	for _, degree := range []int{2, 4, 6, 10} {
		system := withDense(b, degree, "F = 0, G = 0, x1*F + (x2 - 1)*G <= 0")
		b.Run(fmt.Sprint(degree), func(b *testing.B) { benchmarkSolve(b, sas.Solver{}, system) })
	}
}

var multiples = []string{"F^2 + x1*G = 0, G = 0", "x1*F + G = 0, x2*G + F = 0, (x1 + x2)*F + 2*G = 0, 3*x2*F - x1*G = 0"}

func TestASimplerSystemGoesToHomotopy(t *testing.T) {
	want, _ := sas.Solver{}.Solve(t.Context(), withDense(t, 12, "F = 0, G = 0"))
	for _, text := range multiples {
		got, err := sas.Solver{}.Solve(t.Context(), withDense(t, 12, text+", x1*F - G >= 0"))
		if err != nil || got.Method != "groebner; homotopy" || summary(got) != summary(want) {
			t.Errorf("%s: %v by %s, %v; want %v", text, summary(got), got.Method, err, summary(want))
		}
	}
}

// BenchmarkMultiple compares the default with the exact route, by the number of solutions.
func BenchmarkMultiple(b *testing.B) {
	for _, degree := range []int{5, 7, 10, 16} {
		system := withDense(b, degree, multiples[0])
		b.Run(fmt.Sprint(degree*degree, "/auto"), func(b *testing.B) { benchmarkSolve(b, sas.Solver{}, system) })
		b.Run(fmt.Sprint(degree*degree, "/groebner"), func(b *testing.B) { benchmarkSolve(b, sas.Solver{Method: sas.Elimination{}}, system) })
	}
}
