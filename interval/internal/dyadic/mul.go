package dyadic

import (
	"math/big"
	"math/bits"

	"github.com/rootbox/rootbox/internal/bigmul"
)

// Thresholds in words; BenchmarkProduct and BenchmarkMulPair measure them.
const (
	schoolWords = 6  // up to here, a loop in Go beats the call into math/big
	nearWords   = 40 // from here on, one product serves for both ends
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
	n := len(a.mant) + len(b.mant)
	z := make([]big.Word, n+len(c.mant)+len(d.mant))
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

// schoolProduct adds x * y to z, which holds len(x) + len(y) zeros.
func schoolProduct(z, x, y []big.Word) {
	for i, u := range x {
		row := z[i:][:len(y)+1]
		var carry uint
		for j, v := range y {
			hi, lo := bits.Mul(uint(u), uint(v))
			lo, c := bits.Add(lo, uint(row[j]), 0)
			hi, _ = bits.Add(hi, 0, c)
			lo, c = bits.Add(lo, carry, 0)
			carry, _ = bits.Add(hi, 0, c)
			row[j] = big.Word(lo)
		}
		row[len(y)] = big.Word(carry)
	}
}
