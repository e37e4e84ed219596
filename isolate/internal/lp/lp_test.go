package lp

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// Every inequality holds at one point, often with no slack at all.
func TestBoundsKeepEveryPoint(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 6).Draw(t, "n")
		point := rapid.SliceOfN(rapid.Float64Range(-1, 1), n, n).Draw(t, "point")
		var p Program
		p.Reset(n, 2*n)
		for range 4 * n {
			a, exact := rapid.SliceOfN(rapid.Float64Range(-1e3, 1e3), n, n).Draw(t, "a"), new(big.Rat)
			for j, x := range a {
				term := new(big.Rat).SetFloat64(x)
				exact.Add(exact, term.Mul(term, new(big.Rat).SetFloat64(point[j])))
			}
			b, _ := exact.Float64()
			p.Add(a, math.Nextafter(b, math.Inf(1))+rapid.SampledFrom([]float64{0, 0, 1}).Draw(t, "slack"), 0)
			inside, empty := p.Restore()
			j, sign := rapid.IntRange(0, n-1).Draw(t, "j"), rapid.SampledFrom([]float64{1, -1}).Draw(t, "sign")
			if inside {
				p.Minimize(j, sign)
			}
			if bound := p.Bound(j, sign); empty || bound > sign*point[j] {
				t.Fatalf("empty: %v; the bound on %v*t[%d] is %v", empty, sign, j, bound)
			}
		}
	})
}

func TestBoundsOfATriangle(t *testing.T) {
	var p Program
	p.Reset(2, 8)
	// Its corners are (-1/4, -1/2), (1/2, -1/2) and (-1/4, 1/4).
	for _, row := range [][]float64{{-4, 0, 1}, {0, -2, 1}, {1, 1, 0}} {
		p.Add(slices.Clone(row[:2]), row[2], 0)
	}
	if inside, _ := p.Restore(); !inside {
		t.Fatal("found no point")
	}
	for i, want := range []float64{-0.25, -0.5, -0.5, -0.25} {
		j, sign := i/2, float64(1-i%2*2)
		p.Minimize(j, sign)
		if got := p.Bound(j, sign); got > want || got < want-1e-12 {
			t.Errorf("the bound on %v*t[%d] is %v, want %v", sign, j, got, want)
		}
	}
	p.Add([]float64{-1, -1}, -0.01, 0)
	if _, empty := p.Restore(); !empty {
		t.Error("x + y <= 0 and x + y >= 0.01 are not refuted")
	}
}
