//go:build !math_big_pure_go

package bigmul

import (
	"math/big"

	"github.com/remyoudompheng/bigfft"
)

func mulLong(z, x, y *big.Int) *big.Int { return z.Set(bigfft.Mul(x, y)) }
