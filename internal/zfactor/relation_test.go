package zfactor

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestRelationFindsAPlantedOne(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		// The last value is a combination of square roots, which have no relation among themselves.
		planted := rapid.SliceOfN(rapid.Int64Range(-1<<20, 1<<20), 1, 6).Draw(rt, "coefficients")
		var values []*big.Int
		last, bits := new(big.Int), uint(40*len(planted)+60)
		for i, c := range planted {
			square := big.NewInt([]int64{2, 3, 5, 7, 11, 13}[i])
			root := new(big.Int).Sqrt(square.Lsh(square, 2*(bits+32)))
			last.Sub(last, new(big.Int).Mul(root, big.NewInt(c)))
			values = append(values, root.Rsh(root, 32))
		}
		got, err := Relation(t.Context(), append(values, last.Rsh(last, 32)))
		if got != nil && got[len(planted)] < 0 {
			for i := range got {
				got[i] = -got[i]
			}
		}
		if want := append(planted, 1); err != nil || !slices.Equal(got, want) {
			rt.Fatalf("got %v and %v, want %v", got, err, want)
		}
	})
}
