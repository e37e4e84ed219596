package simplex

import (
	"cmp"
	"math/big"
	"math/bits"
)

// A Number is an immutable rational that is fast while it is small. The zero
// value is 0.
type Number struct {
	num   int64
	extra int64    // the denominator less one
	large *big.Rat // if set, it is the value, which has a part above smallBits bits
}

// smallBits leaves room in an int64 for the sum of two numbers.
const smallBits = 62

// Int returns n.
func Int(n int32) Number { return Number{num: int64(n)} }

var one = Int(1)

// FromRat returns r.
func FromRat(r *big.Rat) Number {
	if r.Num().BitLen() > smallBits || r.Denom().BitLen() > smallBits {
		return Number{large: new(big.Rat).Set(r)}
	}
	return adopt(r)
}

// adopt is FromRat, and may keep r.
func adopt(r *big.Rat) Number {
	if r.Num().BitLen() > smallBits || r.Denom().BitLen() > smallBits {
		return Number{large: r}
	}
	return Number{num: r.Num().Int64(), extra: r.Denom().Int64() - 1}
}

// Rat returns a, which the caller must not change.
func (a Number) Rat() *big.Rat {
	if a.large != nil {
		return a.large
	}
	return big.NewRat(a.num, a.den())
}

func (a Number) den() int64 { return a.extra + 1 }

func magnitude(n int64) uint64 { return uint64(max(n, -n)) }

// fits reports whether the sum of two products like a*b is small.
func fits(a, b int64) bool { return bits.Len64(magnitude(a))+bits.Len64(magnitude(b)) < smallBits }

// gcd returns the greatest common divisor of n and a positive d.
func gcd(n, d int64) int64 {
	if d == 1 {
		return 1
	}
	a, b := magnitude(n), uint64(d)
	for a != 0 {
		a, b = b%a, a
	}
	return int64(b)
}

// Sign returns -1, 0 or +1.
func (a Number) Sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return cmp.Compare(a.num, 0)
}

// Neg returns -a.
func (a Number) Neg() Number {
	if a.large != nil {
		return Number{large: new(big.Rat).Neg(a.large)}
	}
	return Number{num: -a.num, extra: a.extra}
}

// Inverse returns 1/a, for an a that is not zero.
func (a Number) Inverse() Number {
	switch {
	case a.large != nil:
		return Number{large: new(big.Rat).Inv(a.large)}
	case a.num < 0:
		return Number{num: -a.den(), extra: -a.num - 1}
	}
	return Number{num: a.den(), extra: a.num - 1}
}

// crossFits reports whether a and b are small over a common denominator.
func crossFits(a, b Number) bool {
	return a.large == nil && b.large == nil && fits(a.num, b.den()) && fits(b.num, a.den()) && fits(a.den(), b.den())
}

// Add returns a+b.
func (a Number) Add(b Number) Number {
	switch {
	case b == Number{}:
		return a
	case a == Number{}:
		return b
	case !crossFits(a, b):
		return adopt(new(big.Rat).Add(a.Rat(), b.Rat()))
	}
	num, den := a.num*b.den()+b.num*a.den(), a.den()*b.den()
	if common := gcd(num, den); common != 1 {
		num, den = num/common, den/common
	}
	return Number{num: num, extra: den - 1}
}

// Sub returns a-b.
func (a Number) Sub(b Number) Number { return a.Add(b.Neg()) }

// Mul returns a*b.
func (a Number) Mul(b Number) Number {
	switch {
	case a == Number{} || b == Number{}:
		return Number{}
	case a.large != nil || b.large != nil:
		return adopt(new(big.Rat).Mul(a.Rat(), b.Rat()))
	}
	p, q, r, s := a.num, a.den(), b.num, b.den()
	if common := gcd(p, s); common != 1 {
		p, s = p/common, s/common
	}
	if common := gcd(r, q); common != 1 {
		r, q = r/common, q/common
	}
	if !fits(p, r) || !fits(q, s) {
		return adopt(new(big.Rat).Mul(a.Rat(), b.Rat()))
	}
	return Number{num: p * r, extra: q*s - 1}
}

// Cmp returns the sign of a-b.
func (a Number) Cmp(b Number) int {
	switch {
	case a.large == nil && b.large == nil && a.extra == b.extra:
		return cmp.Compare(a.num, b.num)
	case crossFits(a, b):
		return cmp.Compare(a.num*b.den(), b.num*a.den())
	}
	return a.Rat().Cmp(b.Rat())
}

// Cost estimates the work of a product and a sum with a, in the units of work.Spend.
func (a Number) Cost() int64 {
	switch {
	case a.large != nil:
		words := int64(a.large.Num().BitLen()+a.large.Denom().BitLen()) / 64
		return 1200 + words*(300+4*words)
	case a.extra != 0:
		return 60 + 20*int64(bits.Len64(uint64(a.extra)))
	}
	return 30
}

// bytes estimates the memory of a in a row.
func (a Number) bytes() int64 {
	if a.large == nil {
		return 32
	}
	return 128 + int64(a.large.Num().BitLen()+a.large.Denom().BitLen())/8
}

// A Value is Real + Shift*δ for a positive δ that is as small as need be. With it,
// x < c is the weak bound x <= c - δ.
type Value struct{ Real, Shift Number }

// Cmp returns the sign of v-w.
func (v Value) Cmp(w Value) int {
	if order := v.Real.Cmp(w.Real); order != 0 {
		return order
	}
	return v.Shift.Cmp(w.Shift)
}

// Above returns v+δ.
func (v Value) Above() Value { return Value{v.Real, v.Shift.Add(one)} }

// At returns v for a given δ.
func (v Value) At(delta Number) Number { return v.Real.Add(v.Shift.Mul(delta)) }

func (v Value) minus(w Value) Value { return Value{v.Real.Sub(w.Real), v.Shift.Sub(w.Shift)} }

// plus returns v + factor*w.
func (v Value) plus(factor Number, w Value) Value {
	return Value{v.Real.Add(factor.Mul(w.Real)), v.Shift.Add(factor.Mul(w.Shift))}
}
