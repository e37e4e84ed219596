package sparse

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
)

// For a matrix A, x = Y(A x) + (I - Y A) x whatever Y is. With A x computed exactly, both
// enclosures must be right for the sum to hold x, and tight for it to be narrow.
func TestOperatorEnclosesTheSolution(t *testing.T) {
	const n = 40
	rapid.Check(t, func(t *rapid.T) {
		columns := rapid.Permutation(slices.Collect(func(yield func(int32) bool) {
			for j := int32(0); j < n && yield(j); j++ {
			}
		})).Draw(t, "columns")
		hub, diagonal := rapid.Bool().Draw(t, "hub"), rapid.SampledFrom([]int64{40, 0, 3}).Draw(t, "diagonal")
		a, x, b := make(Matrix, n), make(interval.Box, n), make(interval.Box, n)
		for j := range x {
			x[j] = interval.Point(float64(j%7 - 3))
		}
		for i := range a {
			sum := new(big.Rat)
			for j, column := range columns {
				if j < i-1 || j > i+2 {
					if !hub || i != 0 && j != 0 {
						continue
					}
				}
				entry := big.NewRat(rapid.Int64Range(-9, 9).Draw(t, "entry"), 7)
				if i == j {
					entry.Add(entry, big.NewRat(diagonal, 1))
				}
				a[i].Columns, a[i].Coefs = append(a[i].Columns, column), append(a[i].Coefs, interval.FromRat(entry))
				sum.Add(sum, entry.Mul(entry, big.NewRat(int64(column%7-3), 1)))
			}
			b[i] = interval.FromRat(sum)
		}
		y, ok := Invert(t.Context(), a)
		if !ok {
			if diagonal == 40 {
				t.Fatal("no factors for a dominant diagonal")
			}
			return
		}
		if solution, ok := y.Eliminate(t.Context(), a, b); ok && !x.Subset(solution) || !ok && diagonal == 40 {
			t.Fatalf("elimination gives %v for %v", solution, x)
		}
		defect, ok := y.Defect(t.Context(), a)
		if !ok {
			return
		}
		for j, side := range y.MulVec(b).Add(defect.MulVec(x)) {
			if !x[j].Subset(side) || diagonal == 40 && side.Wid() > 1e-10 {
				t.Fatalf("got %v for %v", side, x[j])
			}
		}
	})
}

func TestSingularMatricesHaveNoFactors(t *testing.T) {
	a := make(Matrix, 64)
	for i := range a {
		a[i] = Row{[]int32{int32(min(i, 62))}, []interval.Interval{interval.Point(1)}}
	}
	if _, ok := Invert(t.Context(), a); ok {
		t.Error("inverted a matrix with an empty column")
	}
}
