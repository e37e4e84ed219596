// Package dyadic is binary floating point of any precision with directed
// rounding: the ends of a big interval.
//
// It exists beside big.Float because an interval needs both ends from one
// allocation, sums whose cost does not grow with the distance between the
// exponents, and overflow and underflow that respect the rounding direction.
// Exponents count whole words, so that a sum shifts nothing.
package dyadic

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

const wordBits = bits.UintSize

// A Float is a dyadic rational or an infinity. It is immutable, and the zero
// value is 0. Every finite Float is within the range of big.Float.
type Float struct {
	mant []big.Word // least significant first; the first and last are not 0
	exp  int32      // the magnitude is mant * 2^(wordBits*exp)
	sign int8       // 0, ±1 if finite, ±infinite
}

const infinite = 2

// A Mode is a rounding direction.
type Mode int8

// The directions.
const (
	Down    Mode = -1 // towards -Inf
	Nearest Mode = 0  // ties go to an even mantissa
	Up      Mode = 1  // towards +Inf
)

// Inf returns the infinity of the given sign, which is -1 or +1.
func Inf(sign int) Float { return Float{sign: int8(infinite * sign)} }

// Pow2 returns 2^n, for n from big.MinExp-1 to big.MaxExp-1.
func Pow2(n int64) Float {
	words, rest := splitExp(n)
	return Float{[]big.Word{1 << rest}, int32(words), 1}
}

// Largest returns the largest finite number of prec bits.
func Largest(prec uint) Float { return overflow(1, prec, Down) }

// splitExp writes n as words*wordBits + rest with 0 <= rest < wordBits.
func splitExp(n int64) (words int64, rest uint) {
	rest = uint(n & (wordBits - 1))
	return (n - int64(rest)) / wordBits, rest
}

// Sign returns -1, 0 or +1.
func (x Float) Sign() int { return int(max(-1, min(1, x.sign))) }

// IsInf reports whether x is an infinity.
func (x Float) IsInf() bool { return x.sign == infinite || x.sign == -infinite }

// IsPosInf reports whether x is +Inf.
func (x Float) IsPosInf() bool { return x.sign == infinite }

// IsInt reports whether x is an integer.
func (x Float) IsInt() bool { return x.exp >= 0 && !x.IsInf() }

// Neg returns -x.
func (x Float) Neg() Float { return Float{x.mant, x.exp, -x.sign} }

// Abs returns |x|.
func (x Float) Abs() Float { return Float{x.mant, x.exp, max(x.sign, -x.sign)} }

// Exp returns the e with 2^(e-1) <= |x| < 2^e. For zero it is below, and for
// an infinity above, that of every other number.
func (x Float) Exp() int64 {
	switch {
	case x.sign == 0:
		return 2 * big.MinExp
	case x.IsInf():
		return 2 * big.MaxExp
	}
	return int64(x.top()-1)*wordBits + int64(bits.Len(uint(x.mant[len(x.mant)-1])))
}

// MinPrec returns the number of bits that x needs: 0 for zero and infinities.
func (x Float) MinPrec() uint {
	if len(x.mant) == 0 {
		return 0
	}
	return uint(x.Exp()-int64(x.exp)*wordBits) - uint(bits.TrailingZeros(uint(x.mant[0])))
}

// top returns the position of the first word above x.
func (x Float) top() int { return int(x.exp) + len(x.mant) }

// Cmp returns the sign of x - y, and 0 for equal infinities.
func (x Float) Cmp(y Float) int {
	if x.sign != y.sign || len(x.mant) == 0 {
		return cmp.Compare(x.sign, y.sign)
	}
	return int(x.sign) * cmpAbs(&x, &y)
}

// cmpAbs compares the magnitudes of finite numbers other than zero.
func cmpAbs(x, y *Float) int {
	if c := cmp.Compare(x.top(), y.top()); c != 0 {
		return c
	}
	i, j := len(x.mant)-1, len(y.mant)-1
	for ; i >= 0 && j >= 0; i, j = i-1, j-1 {
		if x.mant[i] != y.mant[j] {
			return cmp.Compare(x.mant[i], y.mant[j])
		}
	}
	return cmp.Compare(i, j)
}

// Min returns the smaller of x and y.
func Min(x, y Float) Float {
	if x.Cmp(y) <= 0 {
		return x
	}
	return y
}

// Max returns the larger of x and y.
func Max(x, y Float) Float {
	if x.Cmp(y) >= 0 {
		return x
	}
	return y
}

// Round returns x rounded to prec bits.
func (x Float) Round(prec uint, mode Mode) Float {
	if x.MinPrec() <= prec {
		return x
	}
	// The words that go only matter in that they are not all zero.
	drop := max(0, len(x.mant)-int(prec/wordBits)-4)
	z := append([]big.Word(nil), x.mant[drop:]...)
	if drop > 0 {
		z[0] |= 1
	}
	return round(z, int64(x.exp)+int64(drop), x.sign, prec, mode)
}

// RoundInt returns x rounded to an integer. An infinity stays as it is.
func (x Float) RoundInt(mode Mode) Float {
	switch e := x.Exp(); {
	case x.exp >= 0:
		return x
	case e > 0:
		return x.Round(uint(e), mode)
	case int8(mode) == x.sign, mode == Nearest && e == 0 && x.MinPrec() > 1:
		return FromInt64(int64(x.sign))
	}
	return Float{}
}

// round returns sign * z * 2^(wordBits*exp) rounded to prec >= 1 bits. It
// changes and keeps z.
func round(z []big.Word, exp int64, sign int8, prec uint, mode Mode) Float {
	n := len(z)
	for n > 0 && z[n-1] == 0 {
		n--
	}
	if n == 0 {
		return Float{}
	}
	z = z[:n]
	low := 0
	if size := uint(n)*wordBits - uint(bits.LeadingZeros(uint(z[n-1]))); size > prec {
		low = int((size - prec) / wordBits)
		unit := big.Word(1) << ((size - prec) % wordBits)
		var away bool
		if mode == Nearest {
			away = nearestIsAway(z, size-prec)
		} else if int8(mode) == sign {
			away = z[low]&(unit-1) != 0 || anyWord(z[:low])
		}
		z[low] &^= unit - 1
		if away {
			z[low] += unit
			for z[low] == 0 && low < n-1 {
				low++
				z[low]++
			}
			if z[low] == 0 {
				z[low] = 1
				exp++
			}
		}
	}
	for z[low] == 0 {
		low++
	}
	if top := exp + int64(n); top >= big.MaxExp/wordBits || top <= big.MinExp/wordBits+1 {
		switch e := top*wordBits - int64(bits.LeadingZeros(uint(z[n-1]))); {
		case e > big.MaxExp:
			return overflow(sign, prec, mode)
		case e < big.MinExp:
			return underflow(sign, mode)
		}
	}
	return Float{z[low:], int32(exp) + int32(low), sign}
}

func anyWord(z []big.Word) bool {
	for _, w := range z {
		if w != 0 {
			return true
		}
	}
	return false
}

// nearestIsAway reports whether dropping the low drop >= 1 bits of z to the
// nearest increases it.
func nearestIsAway(z []big.Word, drop uint) bool {
	i, half := (drop-1)/wordBits, big.Word(1)<<((drop-1)%wordBits)
	odd := z[drop/wordBits]>>(drop%wordBits)&1 != 0
	return z[i]&half != 0 && (odd || z[i]&(half-1) != 0 || anyWord(z[:i]))
}

// overflow rounds a number beyond the largest finite one.
func overflow(sign int8, prec uint, mode Mode) Float {
	if int8(mode) != -sign {
		return Inf(int(sign))
	}
	// Every bit from low up to big.MaxExp is set.
	low, skip := splitExp(big.MaxExp - int64(prec))
	high, rest := splitExp(big.MaxExp)
	z := make([]big.Word, high-low+1)
	for i := range z {
		z[i] = math.MaxUint
	}
	z[0] <<= skip
	z[len(z)-1] &= 1<<rest - 1
	return Float{z, int32(low), sign}
}

// underflow rounds a number between zero and the least positive one.
func underflow(sign int8, mode Mode) Float {
	if int8(mode) != sign {
		return Float{}
	}
	z := Pow2(big.MinExp - 1)
	z.sign = sign
	return z
}
