package boxes

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
)

func TestPackingLosesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		fraction := func() *big.Rat {
			return big.NewRat(rapid.Int64().Draw(t, "numerator"), rapid.Int64Min(1).Draw(t, "denominator"))
		}
		var (
			sides interval.BigBox
			exact []*big.Rat
		)
		for range rapid.IntRange(0, 3).Draw(t, "sides") {
			end := func() interval.Big {
				shift := rapid.SampledFrom([]int{0, 0, 70, -70, 1 << 30, -1 << 30}).Draw(t, "shift")
				return interval.BigFromRat(fraction(), rapid.UintRange(2, 300).Draw(t, "precision")).Ldexp(shift)
			}
			sides, exact = append(sides, end().Hull(end())), append(exact, rapid.SampledFrom([]*big.Rat{nil, fraction()}).Draw(t, "exact"))
		}
		gotSides, gotExact := pack(sides, exact).unpack()
		if len(gotSides) != len(sides) {
			t.Fatalf("got %d sides, want %d", len(gotSides), len(sides))
		}
		for i, x := range sides {
			same := x.Subset(gotSides[i]) && gotSides[i].Subset(x) && x.Prec() == gotSides[i].Prec()
			if !same || (exact[i] == nil) != (gotExact[i] == nil) || exact[i] != nil && exact[i].Cmp(gotExact[i]) != 0 {
				t.Fatalf("side %d differs", i)
			}
		}
	})
}
