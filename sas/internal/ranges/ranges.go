// Package ranges holds boxes with rational ends, and makes them from intervals.
package ranges

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/rootbox/rootbox/interval"
)

// A Range is a closed interval. An end that is nil stands for no bound.
type Range struct{ Lo, Hi *big.Rat }

// A Box has one range for each unknown.
type Box []Range

// MaxExponent bounds the ends of a box, at over a million digits. Arithmetic on
// longer ones cannot be interrupted in good time.
const MaxExponent = 1 << 22

// ErrTooLong means that an end lies beyond MaxExponent.
var ErrTooLong = errors.New("an end of a solution's box would have over a million digits")

// Of returns the ends of x, which is not empty, as rationals.
func Of(x interval.Big) (r Range, err error) {
	end := func(f *big.Float) *big.Rat {
		if f.IsInf() || err != nil {
			return nil
		}
		if e := int64(f.MantExp(nil)); max(e, -e) > MaxExponent {
			err = ErrTooLong
			return nil
		}
		return dyadicRat(f)
	}
	r = Range{Lo: end(x.Inf()), Hi: end(x.Sup())}
	return r, err
}

// dyadicRat is f.Rat without its gcd: an odd number over a power of two is in
// lowest terms. It changes f.
func dyadicRat(f *big.Float) *big.Rat {
	r := new(big.Rat).SetInt64(0) // so that Num and Denom are references
	shift := max(int(f.MinPrec())-f.MantExp(nil), 0)
	f.SetMantExp(f, shift).Int(r.Num())
	r.Denom().Lsh(r.Denom(), uint(shift))
	return r
}

// Loose returns a range around x whose ends are short to write down. A search
// that closes in on a multiple root at zero leaves ends as small as 2^-(2^31).
func Loose(x interval.Big) Range {
	const maxExponent = 1 << 14
	end := func(f *big.Float, outward int) *big.Rat {
		if f == nil || f.IsInf() {
			return nil
		}
		if e := f.MantExp(nil); e > maxExponent || e < -maxExponent {
			switch grows := f.Sign() == outward; {
			case grows && e > 0:
				return nil
			case !grows && e < 0:
				return new(big.Rat)
			}
			f = new(big.Float).SetMantExp(big.NewFloat(float64(f.Sign())), max(-maxExponent, min(e, maxExponent)))
		}
		return dyadicRat(f)
	}
	return Range{Lo: end(x.Inf(), -1), Hi: end(x.Sup(), 1)}
}

// Compact moves the digits of a bounded box into one array, with no room to spare. Each
// end can still be changed on its own.
func (b Box) Compact() {
	numbers, words := make([]*big.Int, 0, 4*len(b)), 0
	for _, r := range b {
		numbers = append(numbers, r.Lo.Num(), r.Lo.Denom(), r.Hi.Num(), r.Hi.Denom())
	}
	for _, n := range numbers {
		words += len(n.Bits())
	}
	digits := make([]big.Word, words)
	for _, n := range numbers {
		length, negative := copy(digits, n.Bits()), n.Sign() < 0
		n.SetBits(digits[:length:length])
		if digits = digits[length:]; negative {
			n.Neg(n)
		}
	}
}

// FitsWidth reports whether no side is wider than width.
func (b Box) FitsWidth(width *big.Rat) bool {
	var side big.Rat
	return width == nil || !slices.ContainsFunc(b, func(r Range) bool { return side.Sub(r.Hi, r.Lo).Cmp(width) > 0 })
}

// Meets reports whether two bounded boxes share a point.
func (b Box) Meets(c Box) bool {
	for i := range b {
		if b[i].Hi.Cmp(c[i].Lo) < 0 || c[i].Hi.Cmp(b[i].Lo) < 0 {
			return false
		}
	}
	return true
}

// Within reports whether a bounded box lies in another.
func (b Box) Within(outer Box) bool {
	return slices.EqualFunc(b, outer, func(x, y Range) bool { return Compare(y.Lo, x.Lo) <= 0 && Compare(x.Hi, y.Hi) <= 0 })
}

// Compare is x.Cmp(y). Most ends differ in their leading bits, which spares
// the products.
func Compare(x, y *big.Rat) int {
	if x.Sign() != y.Sign() || x.Sign() == 0 {
		return cmp.Compare(x.Sign(), y.Sign())
	}
	if x.Denom().Cmp(y.Denom()) == 0 { // as for the equal ends of solutions that share a coordinate
		return x.Num().Cmp(y.Num())
	}
	// Each quotient of leading bits is right to 2^-40, or is not a normal number.
	a, b := leading(x.Num())/leading(x.Denom()), leading(y.Num())/leading(y.Denom())
	if min(a, b) > 0x1p-900 && max(a, b) < 0x1p900 && math.Abs(a-b) > 0x1p-30*a {
		return x.Sign() * cmp.Compare(a, b)
	}
	return x.Cmp(y)
}

// leading returns |n| to float64's precision, or +Inf.
func leading(n *big.Int) (f float64) {
	for _, word := range slices.Backward(n.Bits()) {
		f = f*(1<<bits.UintSize) + float64(word)
	}
	return f
}
