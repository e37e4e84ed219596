package monomial_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/rootbox/rootbox/internal/monomial"
)

func TestGrevlex(t *testing.T) {
	// 1 < z < y < x < z² < yz < xz < y² < xy < x², and then a degree beyond 32 bits.
	rising := [][]uint32{
		{0, 0, 0}, {0, 0, 1}, {0, 1, 0}, {1, 0, 0}, {0, 0, 2}, {0, 1, 1}, {1, 0, 1}, {0, 2, 0}, {1, 1, 0}, {2, 0, 0},
		{math.MaxInt32, math.MaxInt32, 2},
	}
	for i, a := range rising {
		for j, b := range rising {
			if got := monomial.Grevlex(a, b); got != cmp.Compare(i, j) {
				t.Errorf("Grevlex(%v, %v) = %d", a, b, got)
			}
		}
	}
}

func TestDivision(t *testing.T) {
	a, b := []int{2, 0, 1}, []int{1, 3, 1}
	lcm := monomial.LCM(a, b)
	if !slices.Equal(lcm, []int{2, 3, 1}) || a[1] != 0 {
		t.Fatalf("LCM(%v, %v) = %v", a, b, lcm)
	}
	if !monomial.Divides(a, lcm) || !monomial.Divides(b, b) || monomial.Divides(a, b) || monomial.Divides(b, a) {
		t.Error("Divides is wrong")
	}
}
