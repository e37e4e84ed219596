package bigmul

import (
	"fmt"
	"math/big"
	"math/bits"
	"math/rand"
	"testing"
)

func random(rng *rand.Rand, words int) *big.Int {
	return new(big.Int).Rand(rng, new(big.Int).Lsh(big.NewInt(1), uint(words*bits.UintSize)))
}

func TestMulAgreesWithMathBig(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	sizes := []int{0, 1, fftWords - 1, fftWords + 1, 3 * fftWords}
	for _, m := range sizes {
		for _, n := range sizes {
			x, y := random(rng, m), random(rng, n)
			x.Neg(x)
			want := new(big.Int).Mul(x, y)
			if Mul(x, x, y).Cmp(want) != 0 {
				t.Errorf("wrong product of %d by %d words", m, n)
			}
		}
	}
}

func BenchmarkMul(b *testing.B) {
	rng := rand.New(rand.NewSource(1))
	for _, n := range []int{2400, 3200, 4000, 16000} {
		x, y, z := random(rng, n), random(rng, n), new(big.Int)
		b.Run(fmt.Sprint("karatsuba/", n), func(b *testing.B) {
			for b.Loop() {
				z.Mul(x, y)
			}
		})
		b.Run(fmt.Sprint("fft/", n), func(b *testing.B) {
			for b.Loop() {
				mulLong(z, x, y)
			}
		})
	}
}
