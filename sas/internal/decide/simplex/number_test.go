package simplex

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

// drawRat favours parts near the sizes at which a Number changes its form.
func drawRat(t *rapid.T) *big.Rat {
	part := func() *big.Int {
		n := new(big.Int).Lsh(big.NewInt(1), rapid.SampledFrom([]uint{0, 2, 30, 31, 32, 60, 61, 62, 63, 64}).Draw(t, "bits"))
		return n.Add(n, big.NewInt(rapid.Int64Range(-3, 3).Draw(t, "offset")))
	}
	numerator, denominator := part(), part()
	if denominator.Sign() == 0 {
		denominator.SetInt64(-1)
	}
	return new(big.Rat).SetFrac(numerator, denominator)
}

func TestNumberAgreesWithRat(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := drawRat(t)
		got := FromRat(want)
		for range 12 {
			r := drawRat(t)
			switch operand := FromRat(r); rapid.IntRange(0, 3).Draw(t, "op") {
			case 0:
				got, want = got.Add(operand), new(big.Rat).Add(want, r)
			case 1:
				got, want = got.Sub(operand), new(big.Rat).Sub(want, r)
			case 2:
				got, want = got.Mul(operand), new(big.Rat).Mul(want, r)
			case 3:
				if r.Sign() != 0 {
					got, want = operand.Inverse(), new(big.Rat).Inv(r)
				}
			}
			if got.Rat().Cmp(want) != 0 || got.Sign() != want.Sign() || got.Cmp(FromRat(r)) != want.Cmp(r) || got.Cmp(FromRat(want)) != 0 {
				t.Fatalf("got %v, want %v, beside %v", got.Rat(), want, r)
			}
		}
	})
}
