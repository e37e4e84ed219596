package linear

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/modp"
)

// rank is that of the first columns of a matrix, by plain elimination.
func rank(matrix [][]*big.Rat, columns int) int {
	var rows [][]*big.Rat
	for _, r := range matrix {
		rows = append(rows, slices.Clone(r))
	}
	found := 0
	for j := range columns {
		i := slices.IndexFunc(rows, func(r []*big.Rat) bool { return r[j].Sign() != 0 })
		if i < 0 {
			continue
		}
		pivot := rows[i]
		rows, found = slices.Delete(rows, i, i+1), found+1
		for _, r := range rows {
			ratio := new(big.Rat).Quo(r[j], pivot[j])
			for k := range r {
				r[k] = new(big.Rat).Sub(r[k], new(big.Rat).Mul(ratio, pivot[k]))
			}
		}
	}
	return found
}

// checkSolution substitutes the pivots into each equation.
func checkSolution(t rapid.TB, equations []Form, pivots []Pivot) {
	values := map[int]Form{}
	for _, p := range pivots {
		values[p.Unknown] = p.Value
		if reduced := new(big.Rat).SetFrac(p.Value.Const.Num(), p.Value.Const.Denom()); reduced.Denom().Cmp(p.Value.Const.Denom()) != 0 {
			t.Fatalf("%v is not in lowest terms", p.Value.Const)
		}
	}
	for _, equation := range equations {
		const constant = -1
		sums := map[int]*big.Rat{constant: new(big.Rat).Set(equation.Const)}
		for _, term := range equation.Terms {
			value, isPivot := values[term.Unknown]
			if !isPivot {
				value = Form{Terms: []Term{{term.Unknown, big.NewRat(1, 1)}}, Const: new(big.Rat)}
			}
			for _, inner := range append(slices.Clone(value.Terms), Term{constant, value.Const}) {
				if _, isPivot := values[inner.Unknown]; isPivot {
					t.Fatalf("a value has the pivot %d", inner.Unknown)
				}
				if sums[inner.Unknown] == nil {
					sums[inner.Unknown] = new(big.Rat)
				}
				sums[inner.Unknown].Add(sums[inner.Unknown], new(big.Rat).Mul(term.Coeff, inner.Coeff))
			}
		}
		for unknown, sum := range sums {
			if sum.Sign() != 0 {
				t.Fatalf("%v keeps %v times unknown %d", equation, sum, unknown)
			}
		}
	}
}

func TestAgainstPlainElimination(t *testing.T) {
	small := rapid.Custom(func(t *rapid.T) *big.Rat { return big.NewRat(rapid.Int64Range(-2, 2).Draw(t, "n"), 1) })
	large := rapid.Custom(func(t *rapid.T) *big.Rat {
		return big.NewRat(rapid.Int64().Draw(t, "n"), rapid.Int64Min(1).Draw(t, "d"))
	})
	number := rapid.OneOf(rapid.Just(new(big.Rat)), small, large)
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 6).Draw(t, "unknowns")
		matrix := rapid.SliceOfN(rapid.SliceOfN(number, n+1, n+1), 0, 6).Draw(t, "rows")
		if len(matrix) > 1 { // a dependent row, which may be inconsistent
			sum := make([]*big.Rat, n+1)
			for j := range sum {
				sum[j] = new(big.Rat).Add(matrix[0][j], matrix[1][j])
			}
			sum[n].Add(sum[n], number.Draw(t, "offset"))
			matrix = append(matrix, sum)
		}
		var equations []Form
		for _, r := range matrix {
			form := Form{Const: r[n]}
			for j, c := range slices.Backward(r[:n]) { // each term in two parts
				form.Terms = append(form.Terms, Term{7 * j, new(big.Rat).Sub(c, r[n])}, Term{7 * j, r[n]})
			}
			equations = append(equations, form)
		}
		pivots, err := Solve(context.Background(), equations)
		switch want := rank(matrix, n); {
		case rank(matrix, n+1) > want:
			if !errors.Is(err, ErrInconsistent) {
				t.Fatalf("got %v, %v for an inconsistent system", pivots, err)
			}
		case err != nil || len(pivots) != want:
			t.Fatalf("got %v, %v for the rank %d", pivots, err, want)
		default:
			checkSolution(t, equations, pivots)
		}
	})
}

func TestBadPrimeDecidesNothing(t *testing.T) {
	const p = 1<<31 - 1
	one := big.NewRat(1, 1)
	rows := []row{ // inconsistent modulo p alone
		integerRow(Form{Terms: []Term{{0, one}, {1, one}}}),
		integerRow(Form{Terms: []Term{{0, one}, {1, big.NewRat(p+1, 1)}}, Const: one}),
	}
	if _, err := splitBlocks(rows)[0].solveWith(context.Background(), modp.NewField(p)); !errors.Is(err, errBadPrime) {
		t.Errorf("got %v", err)
	}
}

// banded returns m random equations in n unknowns, within a width of the diagonal.
func banded(m, n, width int) []Form {
	random := rand.New(rand.NewPCG(1, 2))
	number := func() *big.Rat { return big.NewRat((random.Int64N(9)+1)*(2*random.Int64N(2)-1), 1) }
	equations := make([]Form, m)
	for i := range equations {
		equations[i].Const = number()
		for j := max(i*n/m-width, 0); j < min(i*n/m+width+1, n); j++ {
			equations[i].Terms = append(equations[i].Terms, Term{j, number()})
		}
	}
	random.Shuffle(m, func(i, j int) { equations[i], equations[j] = equations[j], equations[i] })
	return equations
}

func TestLargerSystems(t *testing.T) {
	for _, equations := range [][]Form{banded(150, 150, 1), banded(30, 30, 30), banded(20, 40, 3)} {
		pivots, err := Solve(context.Background(), equations)
		if err != nil || len(pivots) != len(equations) {
			t.Fatalf("got %d pivots and %v", len(pivots), err)
		}
		checkSolution(t, equations, pivots)
	}
}

func TestEndedContext(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := Solve(ctx, banded(3, 3, 1)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, c := range []struct {
		name      string
		equations []Form
	}{
		{"dense-3", banded(3, 3, 3)},
		{"tridiagonal-2000", banded(2000, 2000, 1)},
		{"dense-500", banded(500, 500, 500)},
		{"definitions-1000x2000", banded(1000, 2000, 1)},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Solve(context.Background(), c.equations); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
