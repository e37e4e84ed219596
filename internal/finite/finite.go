// Package finite takes floating-point numbers into exact arithmetic.
package finite

import (
	"errors"
	"math/big"
)

// Err reports a float64 that is no real number.
var Err = errors.New("a number is NaN or infinite")

// Rat returns the rational that x equals, or Err.
func Rat(x float64) (*big.Rat, error) {
	r := new(big.Rat).SetFloat64(x)
	if r == nil {
		return nil, Err
	}
	return r, nil
}
