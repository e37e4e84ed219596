package gauss

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func TestSolve(t *testing.T) {
	b := []float64{7, 4, 11}
	ok := Solve(t.Context(), Float64{}, 3, []float64{0, 2, 1, 1, 0, 1, 3, 4, 0}, b)
	if diff := cmp.Diff([]float64{1, 2, 3}, b, cmpopts.EquateApprox(0, 1e-14)); !ok || diff != "" {
		t.Error(ok, diff)
	}
	if Solve(t.Context(), Float64{}, 2, []float64{1, 2, 2, 4}, []float64{1, 1}) {
		t.Error("solved a singular system")
	}
}

func TestReducePassesOverNegligibleColumns(t *testing.T) {
	rows := [][]float64{{1e-12, 2, 4}, {0, 1, 3}, {0, 4, 8}}
	pivots := Reduce(t.Context(), Float64{}, rows, []int{0, 1, 2}, 1e-10)
	if diff := cmp.Diff([]int{1, 2}, pivots); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff([][]float64{{0, 1, 0}, {0, 0, 1}, {1e-12, 0, 0}}, rows); diff != "" {
		t.Error(diff)
	}
}
