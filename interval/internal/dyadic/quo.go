package dyadic

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// Quo returns x / y, rounded. A number other than zero, divided by zero, is
// the infinity of its sign. x and y must not both be zero, nor both infinite.
func Quo(x, y Float, prec uint, mode Mode) Float {
	switch {
	case x.sign == 0 || y.IsInf():
		return Float{}
	case y.sign == 0:
		return Inf(x.Sign())
	case x.IsInf():
		return Inf(x.Sign() * y.Sign())
	}
	z, exp := quotient(x, y, prec)
	return round(z, exp, x.sign*y.sign, prec, mode)
}

// QuoBoth returns x / y rounded down and up, for finite x and y other than zero.
func QuoBoth(x, y Float, prec uint) (lo, hi Float) {
	z, exp := quotient(x, y, prec)
	lo = round(slices.Clone(z), exp, x.sign*y.sign, prec, Down)
	return lo, round(z, exp, x.sign*y.sign, prec, Up)
}

// quotient returns words and an exponent that round to prec bits as |x/y| does:
// at least prec+2 bits of it, the last of which is set if more follow.
func quotient(x, y Float, prec uint) ([]big.Word, int64) {
	pad := max(0, int((prec+1)/wordBits)+2+len(y.mant)-len(x.mant))
	z := make([]big.Word, pad+len(x.mant))
	copy(z[pad:], x.mant)
	inexact := false
	if len(y.mant) == 1 {
		var q, rem uint
		for i := len(z) - 1; i >= 0; i-- {
			q, rem = bits.Div(rem, uint(z[i]), uint(y.mant[0]))
			z[i] = big.Word(q)
		}
		inexact = rem != 0
	} else {
		var q, rem big.Int
		q.QuoRem(new(big.Int).SetBits(z), y.view(), &rem)
		z, inexact = q.Bits(), rem.Sign() != 0
	}
	if inexact {
		z[0] |= 1
	}
	return z, int64(x.exp) - int64(y.exp) - int64(pad)
}

// Sqrt returns the square root of x >= 0, rounded.
func Sqrt(x Float, prec uint, mode Mode) Float {
	if len(x.mant) == 0 {
		return x
	}
	pad := max(0, 2*int((prec+1)/wordBits)+3-len(x.mant))
	pad += (int(x.exp) - pad) & 1
	n := new(big.Int).Lsh(x.view(), uint(pad)*wordBits)
	root, rem := sqrtRem(n)
	z := root.Bits()
	if rem.Sign() != 0 {
		z[0] |= 1
	}
	return round(z, (int64(x.exp)-int64(pad))/2, 1, prec, mode)
}

// sqrtRem returns the floor s of the square root of n > 0, and n - s². It takes
// one Newton step from the root of the leading half, which lands at s or just
// above, where big.Int.Sqrt would take every step at full length.
func sqrtRem(n *big.Int) (root, rem *big.Int) {
	root, rem = new(big.Int), new(big.Int)
	if n.BitLen() <= 64 {
		root.SetUint64(uint64(math.Sqrt(float64(n.Uint64()))) + 1)
	} else {
		shift := uint(n.BitLen()/4 - 2)
		half, _ := sqrtRem(rem.Rsh(n, 2*shift))
		root.Quo(rem.Rsh(n, shift), half)
		root.Add(root, half.Lsh(half, shift)).Rsh(root, 1)
	}
	rem.Sub(n, rem.Mul(root, root))
	for rem.Sign() < 0 {
		rem.Add(rem, root)
		rem.Add(rem, root.Sub(root, big.NewInt(1)))
	}
	return root, rem
}
