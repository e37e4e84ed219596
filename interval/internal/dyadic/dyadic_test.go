package dyadic

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

// draw returns a number whose words favour the values at which carries run.
func draw(t *rapid.T, words int) Float {
	word := rapid.OneOf(rapid.SampledFrom([]uint{0, 1, math.MaxUint, 1 << (wordBits - 1)}), rapid.Uint())
	z := make([]big.Word, rapid.IntRange(words, words+8).Draw(t, "length"))
	for i := range z {
		z[i] = big.Word(word.Draw(t, "word"))
	}
	return round(z, rapid.Int64Range(-12, 12).Draw(t, "exp"), rapid.SampledFrom([]int8{1, -1}).Draw(t, "sign"), Exact, Down)
}

func check(t *rapid.T, name string, got Float, want *big.Float) {
	if n := len(got.mant); n > 0 && (got.mant[0] == 0 || got.mant[n-1] == 0) {
		t.Fatalf("%s: the mantissa %x is not trimmed", name, got.mant)
	}
	if got.Big(1).Cmp(want) != 0 || FromBig(want).Cmp(got) != 0 {
		t.Fatalf("%s: got %x, want %x", name, got.Big(1).Text('p', 0), want.Text('p', 0))
	}
}

func TestAgainstBigFloat(t *testing.T) {
	modes := map[Mode]big.RoundingMode{Down: big.ToNegativeInf, Nearest: big.ToNearestEven, Up: big.ToPositiveInf}
	rapid.Check(t, func(t *rapid.T) {
		x, y := draw(t, 0), draw(t, 0)
		a, b := x.Big(1), y.Big(1)
		if x.Cmp(y) != a.Cmp(b) {
			t.Fatalf("Cmp gives %d", x.Cmp(y))
		}
		for _, prec := range []uint{1, 53, 64, 128, rapid.UintRange(1, 600).Draw(t, "prec")} {
			for mode, bigMode := range modes {
				z := func() *big.Float { return new(big.Float).SetPrec(prec).SetMode(bigMode) }
				check(t, "round", x.Round(prec, mode), z().Set(a))
				check(t, "add", Add(x, y, prec, mode), z().Add(a, b))
				check(t, "sub", Sub(x, y, prec, mode), z().Add(a, y.Neg().Big(1)))
				check(t, "mul", Mul(x, y, prec, mode), z().Mul(a, b))
				if y.Sign() != 0 {
					check(t, "quo", Quo(x, y, prec, mode), z().Quo(a, b))
				}
				check(t, "sqrt", Sqrt(Mul(x, x, Exact, Down), prec, mode), z().Set(x.Abs().Big(1)))
			}
		}
	})
}

func TestOneProductForBothEnds(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := draw(t, nearWords), draw(t, nearWords)
		c, d := Add(a, draw(t, 0), Exact, Down), Add(b, draw(t, 0), Exact, Down)
		prec := rapid.UintRange(1, 3*nearWords*wordBits).Draw(t, "prec")
		lo, hi := MulPair(&a, &b, &c, &d, prec)
		check(t, "lower", lo, Mul(a, b, prec, Down).Big(1))
		check(t, "upper", hi, Mul(c, d, prec, Up).Big(1))
	})
}

func operands(words int) (lo, hi Float) { return FromRat(big.NewRat(1000, 3001), uint(words)*wordBits) }

func BenchmarkProduct(b *testing.B) {
	for _, n := range []int{2, 3, 4, 5, 6, 8} {
		x, y := operands(n)
		z := make([]big.Word, len(x.mant)+len(y.mant))
		for name, f := range map[string]func(){
			"school": func() { clear(z); schoolProduct(z, x.mant, y.mant) },
			"big":    func() { bigProduct(z, x.mant, y.mant) },
		} {
			b.Run(fmt.Sprintf("%d/%s", n, name), func(b *testing.B) {
				for b.Loop() {
					f()
				}
			})
		}
	}
}

func BenchmarkMulPair(b *testing.B) {
	for _, n := range []int{64, 128, 192, 256, 512} {
		x, y := operands(n)
		prec := uint(n) * wordBits
		for name, f := range map[string]func(){
			"two":  func() { Mul(x, y, prec, Down); Mul(y, x, prec, Up) },
			"near": func() { mulNear(x, y, y, x, prec) },
		} {
			b.Run(fmt.Sprintf("%d/%s", n, name), func(b *testing.B) {
				for b.Loop() {
					f()
				}
			})
		}
	}
}
