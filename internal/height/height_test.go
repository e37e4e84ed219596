package height

import (
	"iter"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

// univariate lists coefficients from the constant one up.
func univariate(coefficients ...*big.Rat) iter.Seq2[[]int, *big.Rat] {
	return func(yield func([]int, *big.Rat) bool) {
		for k, c := range coefficients {
			if c.Sign() != 0 && !yield([]int{k}, c) {
				return
			}
		}
	}
}

func TestOfClearsContent(t *testing.T) {
	got := Of(univariate(big.NewRat(10, 3), new(big.Rat), big.NewRat(-5, 2))) // 4 - 3x^2
	if got.Degree != 2 || got.LogNorm < math.Log2(7) || got.LogNorm > 2.81 {
		t.Errorf("got %+v", got)
	}
}

// Convergents come as near to a square root as any fraction can.
func TestGapHoldsAtConvergents(t *testing.T) {
	bound := Isolated([]Size{Of(univariate(big.NewRat(-2, 1), new(big.Rat), big.NewRat(1, 1)))}, 1)
	p, q := big.NewRat(1, 1), big.NewRat(1, 1)
	for range 200 {
		// |q*sqrt(2) - p| = 1/(q*sqrt(2) + p), which is above 1/(3p).
		bits := Log2(new(big.Int).Mul(p.Num(), big.NewInt(3)))
		if gap := bound.Gap(Of(univariate(new(big.Rat).Neg(p), q))); gap < bits {
			t.Fatalf("at %v/%v the gap is %v bits, but the value may need %v", p, q, gap, bits)
		}
		sum := new(big.Rat).Add(p, q)
		p, q = new(big.Rat).Add(sum, q), sum
	}
}

// The solution of a*x1 = 1, x(k+1) = xk^d(k) is as small as its size allows.
func TestGapHoldsOnRepeatedPowers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		logA := rapid.Float64Range(1, 1000).Draw(t, "log a")
		sizes, bits := []Size{{Degree: 1, LogNorm: logA}}, logA
		for _, d := range rapid.SliceOfN(rapid.IntRange(1, 9), 0, 6).Draw(t, "degrees") {
			sizes, bits = append(sizes, Size{Degree: d, LogNorm: 1}), bits*float64(d)
		}
		n := len(sizes)
		for _, d := range rapid.SliceOfN(rapid.IntRange(-1, 9), 0, 2).Draw(t, "further equations") {
			sizes = append(sizes, Size{Degree: d})
		}
		if gap := Isolated(sizes, n).Gap(Size{Degree: 1}); gap <= bits {
			t.Fatalf("the gap is %v bits, but the last coordinate is 2^-%v", gap, bits)
		}
	})
}
