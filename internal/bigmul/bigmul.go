// Package bigmul multiplies integers of any size, by FFT where that beats the
// Karatsuba method of math/big.
package bigmul

import (
	"math/big"

	"github.com/remyoudompheng/bigfft"
)

// fftWords is the length, in words, that both factors must reach for the FFT
// to win. BenchmarkMul measures it.
const fftWords = 3200

// Mul sets z to x*y and returns z, which may be x or y.
func Mul(z, x, y *big.Int) *big.Int {
	if len(x.Bits()) < fftWords || len(y.Bits()) < fftWords {
		return z.Mul(x, y)
	}
	return z.Set(bigfft.Mul(x, y))
}
