package enclosure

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
		var sides interval.BigBox
		for range rapid.IntRange(0, 3).Draw(t, "sides") {
			end := func() interval.Big {
				shift := rapid.SampledFrom([]int{0, 0, 70, -70, 1 << 30, -1 << 30}).Draw(t, "shift")
				return interval.BigFromRat(fraction(), rapid.UintRange(2, 300).Draw(t, "precision")).Ldexp(shift)
			}
			side := end().Hull(end())
			beyond := side.Max(side.ConstEntire())
			sides = append(sides, rapid.SampledFrom([]interval.Big{side, side, side.ConstInt(0), beyond, beyond.Neg(), side.ConstEntire(), side.ConstEmpty()}).Draw(t, "side"))
		}
		got := Pack(sides).Box()
		if len(got) != len(sides) {
			t.Fatalf("got %d sides, want %d", len(got), len(sides))
		}
		for i, x := range sides {
			if !x.Subset(got[i]) || !got[i].Subset(x) || x.Prec() != got[i].Prec() {
				t.Fatalf("side %d differs", i)
			}
		}
	})
}
