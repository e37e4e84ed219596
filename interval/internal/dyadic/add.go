package dyadic

import (
	"math/big"
	"math/bits"
)

// Add returns x + y, rounded. They must not be opposite infinities.
func Add(x, y Float, prec uint, mode Mode) Float {
	return add(make([]big.Word, sumWords(&x, &y, prec)), &x, &y, prec, mode)
}

// Sub returns x - y, rounded. They must not be equal infinities.
func Sub(x, y Float, prec uint, mode Mode) Float { return Add(x, y.Neg(), prec, mode) }

// AddPair returns a + b rounded down and c + d rounded up, in one allocation.
func AddPair(a, b, c, d *Float, prec uint) (lo, hi Float) {
	n := sumWords(a, b, prec)
	z := make([]big.Word, n+sumWords(c, d, prec))
	return add(z[:n], a, b, prec, Down), add(z[n:], c, d, prec, Up)
}

// horizon returns a word position at or below the last word of x such that all
// numbers of one sign below it, added to x, round to the same prec bits.
func horizon(x *Float, prec uint) int { return min(int(x.exp), x.top()-int(prec/wordBits)-3) }

// sumWords returns the number of words that add needs.
func sumWords(x, y *Float, prec uint) int {
	if len(x.mant) == 0 || len(y.mant) == 0 {
		return 0
	}
	if x.top() < y.top() {
		x, y = y, x
	}
	if h := horizon(x, prec); y.top() <= h {
		return x.top() - h + 2
	}
	return x.top() - int(min(x.exp, y.exp)) + 1
}

// add computes x + y in z, which holds sumWords zeros.
func add(z []big.Word, x, y *Float, prec uint, mode Mode) Float {
	if len(z) == 0 {
		if x.sign == 0 || y.IsInf() {
			x = y
		}
		return x.Round(prec, mode)
	}
	if x.top() < y.top() || x.top() == y.top() && x.sign != y.sign && cmpAbs(x, y) < 0 {
		x, y = y, x
	}
	exp := x.top() + 1 - len(z)
	copy(z[int(x.exp)-exp:], x.mant)
	small, tail := []big.Word{1}, z // stands for any y below the horizon
	if y.top() > horizon(x, prec) {
		small, tail = y.mant, z[int(y.exp)-exp:]
	}
	if x.sign == y.sign {
		addInto(tail, small)
	} else {
		subFrom(tail, small)
	}
	return round(z, int64(exp), x.sign, prec, mode)
}

// addInto adds y to z. The sum must fit.
func addInto(z, y []big.Word) {
	var carry uint
	for len(y) >= 4 && len(z) >= 4 { // the carry stays in the flags within a block
		z0, c := bits.Add(uint(z[0]), uint(y[0]), carry)
		z1, c := bits.Add(uint(z[1]), uint(y[1]), c)
		z2, c := bits.Add(uint(z[2]), uint(y[2]), c)
		z3, c := bits.Add(uint(z[3]), uint(y[3]), c)
		z[0], z[1], z[2], z[3] = big.Word(z0), big.Word(z1), big.Word(z2), big.Word(z3)
		z, y, carry = z[4:], y[4:], c
	}
	for i, w := range y {
		s, c := bits.Add(uint(z[i]), uint(w), carry)
		z[i], carry = big.Word(s), c
	}
	for i := len(y); i < len(z); i++ {
		z[i] += big.Word(carry)
		if z[i] >= big.Word(carry) {
			break
		}
	}
}

// subFrom takes y from z, which must not be smaller.
func subFrom(z, y []big.Word) {
	var borrow uint
	for len(y) >= 4 && len(z) >= 4 {
		z0, b := bits.Sub(uint(z[0]), uint(y[0]), borrow)
		z1, b := bits.Sub(uint(z[1]), uint(y[1]), b)
		z2, b := bits.Sub(uint(z[2]), uint(y[2]), b)
		z3, b := bits.Sub(uint(z[3]), uint(y[3]), b)
		z[0], z[1], z[2], z[3] = big.Word(z0), big.Word(z1), big.Word(z2), big.Word(z3)
		z, y, borrow = z[4:], y[4:], b
	}
	for i, w := range y {
		d, b := bits.Sub(uint(z[i]), uint(w), borrow)
		z[i], borrow = big.Word(d), b
	}
	for i := len(y); i < len(z); i++ {
		old := z[i]
		z[i] -= big.Word(borrow)
		if old >= big.Word(borrow) {
			break
		}
	}
}
