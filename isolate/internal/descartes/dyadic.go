package descartes

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/rootbox/rootbox/interval"
)

// A dyadic is the number m * 2^e. Its m is never nil and never changes.
//
// It is not the type of an interval's ends, which is normalised and rounds. Here
// arithmetic is exact, and e names the grid on which plus, next and floor step.
type dyadic struct {
	m *big.Int
	e int
}

// newInt returns zero, with room for a short number in the same allocation.
func newInt() *big.Int {
	cell := new(struct {
		n     big.Int
		words [256 / wordBits]big.Word
	})
	return cell.n.SetBits(cell.words[:0])
}

func small(m int64, e int) dyadic { return dyadic{newInt().SetInt64(m), e} }

func pow2(e int) dyadic { return small(1, e) }

// nearFloat returns a multiple of 2^e within 2^e of the finite number f.
func nearFloat(f float64, e int) dyadic {
	mant, exp := math.Frexp(f)
	return small(int64(mant*(1<<53)), exp-53).floor(e)
}

func (x dyadic) sign() int { return x.m.Sign() }

// top returns the e with 2^(e-1) <= |x| < 2^e, if x is not zero.
func (x dyadic) top() int { return x.m.BitLen() + x.e }

// log2 returns an upper bound on log2|x|, with an excess below 2^-40 plus 2^-48
// of its size. x is not zero.
func (x dyadic) log2() float64 {
	l := math.Log2(math.Abs(mantissa(x.m))) + float64(x.top())
	return l + math.Abs(l)*0x1p-50 + 0x1p-45
}

// mantissa returns n / 2^n.BitLen(), with a relative error below 2^-50.
func mantissa(n *big.Int) float64 {
	words, f, unit := n.Bits(), 0.0, 1.0
	if len(words) == 0 {
		return 0
	}
	for i := len(words) - 1; i >= max(0, len(words)-1-64/bits.UintSize); i-- {
		f += float64(words[i]) * unit
		unit /= 1 << bits.UintSize
	}
	return float64(n.Sign()) * f * exp2(-bits.Len(uint(words[len(words)-1])))
}

// exp2 returns 2^e, for e from -1022 to 1023.
func exp2(e int) float64 { return math.Float64frombits(uint64(e+1023) << 52) }

func (x dyadic) neg() dyadic { return dyadic{newInt().Neg(x.m), x.e} }

// scale returns x * 2^k.
func (x dyadic) scale(k int) dyadic { return dyadic{x.m, x.e + k} }

// shift sets z to the floor of n * 2^k and returns z.
func shift(z, n *big.Int, k int) *big.Int {
	if k >= 0 {
		return z.Lsh(n, uint(k))
	}
	return z.Rsh(n, uint(-k))
}

// floor returns the greatest multiple of 2^e that is at most x, with exponent e.
func (x dyadic) floor(e int) dyadic {
	if e == x.e {
		return x
	}
	return dyadic{shift(newInt(), x.m, x.e-e), e}
}

// next returns the least multiple of 2^e that is above x.
func (x dyadic) next(e int) dyadic { return x.floor(e).plus(1) }

// previous returns the greatest multiple of 2^e that is below x.
func (x dyadic) previous(e int) dyadic { return x.neg().next(e).neg() }

// plus adds k to the mantissa.
func (x dyadic) plus(k int64) dyadic {
	m := newInt().SetInt64(k)
	return dyadic{m.Add(m, x.m), x.e}
}

func (x dyadic) add(y dyadic) dyadic { return x.combine(y, (*big.Int).Add) }

func (x dyadic) sub(y dyadic) dyadic { return x.combine(y, (*big.Int).Sub) }

func (x dyadic) combine(y dyadic, op func(z, a, b *big.Int) *big.Int) dyadic {
	z := newInt()
	switch {
	case x.e > y.e:
		return dyadic{op(z, z.Lsh(x.m, uint(x.e-y.e)), y.m), y.e}
	case x.e < y.e:
		return dyadic{op(z, x.m, z.Lsh(y.m, uint(y.e-x.e))), x.e}
	}
	return dyadic{op(z, x.m, y.m), x.e}
}

func (x dyadic) cmp(y dyadic) int {
	switch {
	case x.e == y.e:
		return x.m.Cmp(y.m)
	case x.e < y.e:
		return -y.cmp(x)
	}
	var store [8]big.Word
	var z big.Int
	return z.SetBits(store[:0]).Lsh(x.m, uint(x.e-y.e)).Cmp(y.m)
}

// quo returns the greatest multiple of 2^e that is at most x/y.
func (x dyadic) quo(y dyadic, e int) dyadic {
	if y.sign() < 0 {
		x, y = x.neg(), y.neg()
	}
	z := shift(newInt(), x.m, x.e-y.e-e)
	return dyadic{z.Div(z, y.m), e}
}

// reduced returns x with an odd mantissa, unless it is zero.
func (x dyadic) reduced() dyadic { return x.floor(x.e + int(x.m.TrailingZeroBits())) }

// point returns x exactly, with at least the given precision.
func (x dyadic) point(prec uint) interval.Big {
	return interval.BigFromInt(x.m, max(prec, uint(x.m.BitLen()))).Ldexp(x.e)
}

// fromFloat returns the finite number f.
func fromFloat(f *big.Float) dyadic {
	e := f.MantExp(nil) - int(f.MinPrec())
	m, _ := new(big.Float).SetMantExp(f, -e).Int(nil)
	return dyadic{m, e}
}
