//go:build math_big_pure_go

package bigmul

import "math/big"

// mulLong does without bigfft, which links to the assembly of math/big.
func mulLong(z, x, y *big.Int) *big.Int { return z.Mul(x, y) }
