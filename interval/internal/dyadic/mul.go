package dyadic

import (
	"math/big"
	"math/bits"

	"github.com/rootbox/rootbox/internal/bigmul"
)

// Thresholds in words; BenchmarkProduct and BenchmarkMulPair measure them.
const (
	schoolWords = 6   // up to here, a loop in Go beats the call into math/big
	nearWords   = 256 // from here on, one product serves for both ends
)

// Mul returns x * y, rounded. Zero times an infinity is zero, as it is for the
// ends of intervals.
func Mul(x, y Float, prec uint, mode Mode) Float {
	return mul(make([]big.Word, len(x.mant)+len(y.mant)), &x, &y, prec, mode)
}

// MulPair returns a * b rounded down and c * d rounded up.
func MulPair(a, b, c, d *Float, prec uint) (lo, hi Float) {
	if min(len(a.mant), len(b.mant)) >= nearWords && near(a, c) && near(b, d) {
		return mulNear(*a, *b, *c, *d, prec)
	}
	n, m := len(a.mant)+len(b.mant), len(c.mant)+len(d.mant)
	if max(n, m) <= 2*schoolWords && min(len(a.mant), len(b.mant), len(c.mant), len(d.mant)) > 0 {
		// Allocation is most of the cost here, so keep only what survives rounding.
		var scratch [4 * schoolWords]big.Word
		p, q := scratch[:n], scratch[n:n+m]
		schoolProduct(p, a.mant, b.mant)
		schoolProduct(q, c.mant, d.mant)
		u := round(p, int64(a.exp)+int64(b.exp), a.sign*b.sign, prec, Down)
		v := round(q, int64(c.exp)+int64(d.exp), c.sign*d.sign, prec, Up)
		z := make([]big.Word, len(u.mant)+len(v.mant))
		n = copy(z, u.mant)
		copy(z[n:], v.mant)
		return Float{z[:n], u.exp, u.sign}, Float{z[n:], v.exp, v.sign}
	}
	z := make([]big.Word, n+m)
	return mul(z[:n], a, b, prec, Down), mul(z[n:], c, d, prec, Up)
}

// near reports whether x and y, of ordinary size, share the leading three
// quarters of their words.
func near(x, y *Float) bool {
	const ordinary = 1 << 20
	n, m := len(x.mant), len(y.mant)
	shared := max(n, m) * 3 / 4
	if x.sign != y.sign || x.top() != y.top() || min(n, m) <= shared || x.exp < -ordinary || x.top() > ordinary {
		return false
	}
	for i := 1; i <= shared; i++ {
		if x.mant[n-i] != y.mant[m-i] {
			return false
		}
	}
	return true
}

// mulNear is MulPair for a near c and b near d. It uses the exact identity
// cd = ab + a(d-b) + (c-a)d, in which both differences are short.
func mulNear(a, b, c, d Float, prec uint) (lo, hi Float) {
	ab := Mul(a, b, Exact, Down)
	left := Mul(a, Sub(d, b, Exact, Down), Exact, Down)
	right := Mul(Sub(c, a, Exact, Down), d, Exact, Down)
	return ab.Round(prec, Down), Add(ab, Add(left, right, Exact, Down), prec, Up)
}

// mul computes x * y in z, which has as many words as both together.
func mul(z []big.Word, x, y *Float, prec uint, mode Mode) Float {
	if len(x.mant) == 0 || len(y.mant) == 0 {
		return Inf(x.Sign() * y.Sign())
	}
	if len(z) <= 2*schoolWords {
		schoolProduct(z, x.mant, y.mant)
	} else {
		z = bigProduct(z, x.mant, y.mant)
	}
	return round(z, int64(x.exp)+int64(y.exp), x.sign*y.sign, prec, mode)
}

// bigProduct returns x * y, in z if it can.
func bigProduct(z, x, y []big.Word) []big.Word {
	var p, a, b big.Int
	p.SetBits(z[:0:len(z)])
	a.SetBits(x)
	if &x[0] == &y[0] && len(x) == len(y) {
		return bigmul.Mul(&p, &a, &a).Bits()
	}
	return bigmul.Mul(&p, &a, b.SetBits(y)).Bits()
}

// schoolProduct sets z, which holds len(x) + len(y) zeros, to x * y. It takes
// two rows at a time, which halves the passes over z.
func schoolProduct(z, x, y []big.Word) {
	if len(x)&1 != 0 {
		var carry, low uint
		for j, v := range y {
			carry, low = mulAdd(uint(x[0]), uint(v), carry, 0)
			z[j] = big.Word(low)
		}
		z[len(y)] = big.Word(carry)
		x, z = x[1:], z[1:]
	}
	for ; len(x) >= 2; x, z = x[2:], z[2:] {
		row, u0, u1 := z[:len(y)+2], uint(x[0]), uint(x[1])
		var c0, c1 uint
		for j, v := range y {
			high, low := mulAdd(u0, uint(v), uint(row[j]), c0)
			row[j] = big.Word(low)
			c1, c0 = mulAdd(u1, uint(v), c1, high)
		}
		row[len(y)], row[len(y)+1] = big.Word(c0), big.Word(c1)
	}
}

// mulAdd returns a*b + c + d, which fits in two words.
func mulAdd(a, b, c, d uint) (hi, lo uint) {
	hi, lo = bits.Mul(a, b)
	lo, carry := bits.Add(lo, c, 0)
	hi, _ = bits.Add(hi, 0, carry)
	lo, carry = bits.Add(lo, d, 0)
	hi, _ = bits.Add(hi, 0, carry)
	return hi, lo
}
