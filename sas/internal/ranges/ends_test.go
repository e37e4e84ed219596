package ranges

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

func drawDyadic(t *rapid.T) *big.Float {
	f := new(big.Float).SetPrec(100).SetInt64(rapid.Int64().Draw(t, "mantissa"))
	return f.SetMantExp(f, rapid.IntRange(-1200, 1200).Draw(t, "exponent"))
}

func TestEndsConvertAndCompareAsRationalsDo(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := drawDyadic(t)
		x, _ := f.Rat(nil)
		if got := dyadicRat(f); got.String() != x.String() {
			t.Fatalf("got %v, want %v", got, x)
		}
		y, _ := drawDyadic(t).Rat(nil)
		if y.Quo(y, big.NewRat(3, 1)); rapid.Bool().Draw(t, "offset") {
			y.Add(x, y)
		}
		if got, want := Compare(x, y), x.Cmp(y); got != want {
			t.Fatalf("%v against %v: got %d, want %d", x, y, got, want)
		}
	})
}
