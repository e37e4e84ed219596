// Package bigmul multiplies integers of any size, by FFT where that beats the
// Karatsuba method of math/big. It also has a gcd that a context can end.
package bigmul

import (
	"math/big"
	"math/bits"
)

// fftWords is the length, in words, that both factors must reach for the FFT
// to win. BenchmarkMul measures it.
const fftWords = 3200

// Mul sets z to x*y and returns z, which may be x or y.
func Mul(z, x, y *big.Int) *big.Int {
	if len(x.Bits()) < fftWords || len(y.Bits()) < fftWords {
		return z.Mul(x, y)
	}
	return mulLong(z, x, y)
}

// Cost returns about the nanoseconds of a product and a sum, given the bits of the factors.
func Cost(x, y int) int64 {
	long, short := int64(max(x, y)/64+1), int64(min(x, y)/64+1)
	if short > 64 { // Karatsuba
		short = 8 << ((bits.Len64(uint64(short)) + 1) / 2)
	}
	return 25 + long*(short+1)
}
