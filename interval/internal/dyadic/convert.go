package dyadic

import (
	"math"
	"math/big"
	"math/bits"
)

// Exact is a precision at which nothing that fits in memory is rounded.
const Exact = math.MaxUint32

// scaled returns sign * m * 2^n, rounded. It neither changes nor keeps m.
func scaled(m []big.Word, n int64, sign int8, prec uint, mode Mode) Float {
	words, shift := splitExp(n)
	z := make([]big.Word, len(m)+1)
	for i, w := range m {
		z[i] |= w << shift
		z[i+1] = w >> (wordBits - shift)
	}
	return round(z, words, sign, prec, mode)
}

func fromUint64(u uint64, n int64, negative bool) Float {
	var m [64 / wordBits]big.Word
	for i := range m {
		m[i] = big.Word(u >> (i * wordBits))
	}
	if negative {
		return scaled(m[:], n, -1, Exact, Down)
	}
	return scaled(m[:], n, 1, Exact, Down)
}

// FromInt64 returns n.
func FromInt64(n int64) Float { return fromUint64(uint64(max(n, -n)), 0, n < 0) }

// FromInt returns m * 2^n, rounded.
func FromInt(m *big.Int, n int64, prec uint, mode Mode) Float {
	return scaled(m.Bits(), n, int8(m.Sign()), prec, mode)
}

// FromFloat64 returns f, which is not a NaN.
func FromFloat64(f float64) Float {
	switch {
	case f == 0:
		return Float{}
	case math.IsInf(f, 0):
		return Inf(int(math.Copysign(1, f)))
	}
	frac, e := math.Frexp(math.Abs(f))
	return fromUint64(uint64(frac*(1<<53)), int64(e)-53, f < 0)
}

// FromBig returns f.
func FromBig(f *big.Float) Float {
	if f.IsInf() {
		return Inf(f.Sign())
	}
	var frac big.Float
	e, n := f.MantExp(&frac), int(f.MinPrec())
	m, _ := frac.SetMantExp(&frac, n).Int(nil)
	return FromInt(m, int64(e)-int64(n), Exact, Down)
}

// Ldexp returns x * 2^n, rounded.
func (x Float) Ldexp(n int64, prec uint, mode Mode) Float {
	if len(x.mant) == 0 {
		return x
	}
	n = max(-1<<40, min(1<<40, n)) // as far out of range as any, and safe to add to
	return scaled(x.mant, n+int64(x.exp)*wordBits, x.sign, prec, mode)
}

// view returns the mantissa of x as an integer, which must not be changed.
func (x Float) view() *big.Int { return new(big.Int).SetBits(x.mant) }

// Big returns x exactly, with a precision of at least prec.
func (x Float) Big(prec uint) *big.Float {
	z := new(big.Float).SetPrec(max(prec, x.MinPrec()))
	if x.IsInf() {
		return z.SetInf(x.sign < 0)
	}
	if x.sign == 0 {
		return z
	}
	m := x.view()
	z.SetInt(m).SetMantExp(z, -m.BitLen()).SetMantExp(z, int(x.Exp()))
	if x.sign < 0 {
		z.Neg(z)
	}
	return z
}

// Fixed returns x * 2^n rounded towards zero. x must be finite, and the result
// of a size that the caller can afford.
func (x Float) Fixed(n int64) *big.Int {
	z := new(big.Int)
	if x.Exp()+n <= 0 {
		return z
	}
	if shift := n + int64(x.exp)*wordBits; shift >= 0 {
		z.Lsh(x.view(), uint(shift))
	} else {
		z.Rsh(x.view(), uint(-shift))
	}
	if x.sign < 0 {
		z.Neg(z)
	}
	return z
}

// Float64 returns x rounded Down or Up to a float64.
func (x Float) Float64(mode Mode) float64 {
	if x.sign == 0 {
		return 0
	}
	sign, e := float64(x.Sign()), x.Exp()
	away := int(mode) == x.Sign()
	switch {
	case x.IsInf() || e > 1024 && away:
		return math.Inf(x.Sign())
	case e > 1024:
		return sign * math.MaxFloat64
	case e <= -1074 && away:
		return sign * math.SmallestNonzeroFloat64
	case e <= -1074:
		return 0
	}
	var head uint64 // the leading 64 bits
	free := 64 + bits.LeadingZeros(uint(x.mant[len(x.mant)-1]))
	for i := len(x.mant) - 1; i >= 0 && free > 0; i-- {
		if free -= wordBits; free >= 0 {
			head |= uint64(x.mant[i]) << free
		} else {
			head |= uint64(x.mant[i]) >> -free
		}
	}
	keep := uint(min(53, e+1074))
	m := head >> (64 - keep)
	if away && x.MinPrec() > keep {
		m++
	}
	// The leading bit of a normal number carries into the exponent field.
	return sign * math.Float64frombits(uint64(max(0, e+1021))<<52+m)
}

// viewInt returns n, sharing its words. The result is only fit to be read by
// Quo and CmpRat, and must not be kept.
func viewInt(n *big.Int) Float {
	m, exp := n.Bits(), int32(0)
	for len(m) > 0 && m[0] == 0 {
		m, exp = m[1:], exp+1
	}
	return Float{m, exp, int8(n.Sign())}
}

// FromRat returns r rounded down and up.
func FromRat(r *big.Rat, prec uint) (lo, hi Float) {
	if r.IsInt() {
		return Enclose(FromInt(r.Num(), 0, Exact, Down), prec)
	}
	return QuoBoth(viewInt(r.Num()), viewInt(r.Denom()), prec)
}

// Enclose returns x rounded down and up.
func Enclose(x Float, prec uint) (lo, hi Float) { return x.Round(prec, Down), x.Round(prec, Up) }

// CmpRat returns the sign of x - r.
func (x Float) CmpRat(r *big.Rat) int {
	num := viewInt(r.Num())
	if x.sign != num.sign || x.sign == 0 || r.IsInt() {
		return x.Cmp(num)
	}
	// An overflow gives an infinity, which compares as the true product does.
	return Mul(x, viewInt(r.Denom()), Exact, Mode(x.sign)).Cmp(num)
}

// FromFraction returns the sum of digits[i] * 2^(-64i).
func FromFraction(digits []uint64) Float {
	const per = 64 / wordBits
	z := make([]big.Word, per*len(digits))
	for i := range z {
		z[i] = big.Word(digits[len(digits)-1-i/per] >> (i % per * wordBits))
	}
	return round(z, int64(per-len(z)), 1, Exact, Down)
}
