package algebraic

// This file is the fast path for rationals that fit in machine words. A search on
// a formula with many unknowns and low degrees meets little else.
//
// Unlike a simplex.Number, a fraction is not kept in lowest terms and never grows into
// a big.Rat. Most are needed only for their sign, and what does not fit is better left
// to intervals.

import (
	"math/big"
	"math/bits"

	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// A fraction is num/den, both below 2^62 in magnitude and with den > 0. A zero den
// stands for a number that does not fit, and so does any result computed from one.
type fraction struct{ num, den int64 }

const fractionBits = 62

func magnitude(n int64) uint64 { return uint64(max(n, -n)) }

// times returns x*y, and whether that surely fits.
func times(x, y int64) (int64, bool) {
	return x * y, bits.Len64(magnitude(x))+bits.Len64(magnitude(y)) <= fractionBits
}

func smallInt(n *big.Int) fraction {
	if n.BitLen() > fractionBits {
		return fraction{}
	}
	return fraction{n.Int64(), 1}
}

func smallRat(r *big.Rat) fraction {
	if r.IsInt() {
		return smallInt(r.Num())
	}
	return fraction{smallInt(r.Num()).num, smallInt(r.Num()).den * smallInt(r.Denom()).num}
}

func (f fraction) mul(g fraction) fraction {
	num, numFits := times(f.num, g.num)
	den, denFits := times(f.den, g.den)
	if !numFits || !denFits {
		return fraction{}
	}
	return fraction{num, den}
}

func (f fraction) add(g fraction) fraction {
	if f.den == 0 || g.den == 0 {
		return fraction{}
	}
	if f.den != g.den {
		common := gcd(f.den, g.den)
		f, g = f.mul(fraction{g.den / common, g.den / common}), g.mul(fraction{f.den / common, f.den / common})
	}
	if f.den != g.den || bits.Len64(magnitude(f.num+g.num)) > fractionBits {
		return fraction{}
	}
	return fraction{f.num + g.num, f.den}
}

func (f fraction) sign() int { return int(max(-1, min(1, f.num))) }

// gcd returns the greatest common divisor of x >= 0 and y > 0.
func gcd(x, y int64) int64 {
	for x != 0 {
		x, y = y%x, x
	}
	return y
}

// smallValue returns the value of p if it can be computed in machine words.
func (a *Assignment) smallValue(p *mpoly.Poly) fraction {
	sum := fraction{0, 1}
terms:
	for _, t := range p.Terms {
		product := fraction{1, 1}
		for _, power := range t.Powers {
			value := a.values[power.Var].small
			if value.num == 0 && value.den != 0 {
				continue terms
			}
			for e := power.Exp; e > 0 && product.den != 0; e-- {
				product = product.mul(value)
			}
		}
		sum = sum.add(product.mul(smallInt(t.Coeff)))
		if sum.den == 0 {
			break
		}
	}
	return sum
}

// shared returns a fraction as a Number. Equal ones are mostly the same pointer, so
// they compare at once, and what is remembered about a value is found again.
func (a *Assignment) shared(f fraction) *Number {
	const mostRemembered = 1 << 16
	if f.den != 1 {
		common := gcd(max(f.num, -f.num), f.den)
		f = fraction{f.num / common, f.den / common}
	}
	n, ok := a.rationals[f]
	if !ok {
		if a.rationals == nil || len(a.rationals) >= mostRemembered {
			a.rationals = map[fraction]*Number{}
		}
		n = NewRational(big.NewRat(f.num, f.den))
		a.rationals[f] = n
	}
	return n
}

// smallLinearFibre returns the fibre of slope*x + constant if machine words are enough.
func (a *Assignment) smallLinearFibre(constant, slope *mpoly.Poly) (Fibre, bool) {
	b, m := a.smallValue(constant), a.smallValue(slope)
	if b.den == 0 || m.den == 0 {
		return Fibre{}, false
	}
	if m.num == 0 {
		return Fibre{Degree: b.sign()*b.sign() - 1, Signs: []int{b.sign()}}, true
	}
	root := b.mul(fraction{-m.den * int64(m.sign()), max(m.num, -m.num)})
	if root.den == 0 {
		return Fibre{}, false
	}
	parts := &struct { // in one allocation
		roots [1]*Number
		signs [2]int
	}{[1]*Number{a.shared(root)}, [2]int{-m.sign(), m.sign()}}
	return Fibre{Degree: 1, Roots: parts.roots[:], Signs: parts.signs[:]}, true
}
