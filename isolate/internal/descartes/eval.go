package descartes

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"sync"

	"github.com/rootbox/rootbox/internal/bigmul"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zpoly"
)

const wordBits = bits.UintSize

// A function is a polynomial prepared for evaluation.
type function struct {
	coeffs zpoly.Poly
	terms  []term // the non-zero ones, by ascending power

	once       sync.Once
	derivative *function
}

// A term is about mant * 2^bits * x^power, with 1/2 <= |mant| <= 1.
type term struct {
	power, bits int
	mant        float64
}

func newFunction(p zpoly.Poly) *function {
	f := &function{coeffs: p, terms: make([]term, 0, min(len(p), 1024))}
	for i, c := range p {
		if c.Sign() != 0 {
			f.terms = append(f.terms, term{i, c.BitLen(), mantissa(c)})
		}
	}
	return f
}

func (f *function) degree() int { return f.coeffs.Degree() }

// mapped returns the function with the same powers as f, less drop, whose
// coefficients are set by set. Negative powers are left out.
func (f *function) mapped(drop int, set func(z, c *big.Int, power int)) *function {
	p, store := make(zpoly.Poly, len(f.coeffs)-drop), make([]big.Int, len(f.terms)+1)
	for i := range p {
		p[i] = &store[len(f.terms)]
	}
	for i, t := range f.terms {
		if t.power >= drop {
			p[t.power-drop] = &store[i]
			set(&store[i], f.coeffs[t.power], t.power)
		}
	}
	return newFunction(p)
}

// slope returns the derivative of f, which is not constant.
func (f *function) slope() *function {
	f.once.Do(func() {
		var k big.Int
		f.derivative = f.mapped(1, func(z, c *big.Int, power int) { z.Mul(c, k.SetInt64(int64(power))) })
	})
	return f.derivative
}

// mirrored returns f(-x).
func (f *function) mirrored() *function {
	return f.mapped(0, func(z, c *big.Int, power int) { view(z, c.Bits(), c.Sign() < 0 != (power%2 == 1)) })
}

// reversed returns x^n f(1/x). The constant term of f is not zero.
func (f *function) reversed() *function {
	p := slices.Clone(f.coeffs)
	slices.Reverse(p)
	return newFunction(p)
}

// view makes z the integer with the given words, which it shares, and returns z.
func view(z *big.Int, words []big.Word, negative bool) *big.Int {
	z.SetBits(words)
	if negative {
		z.Neg(z)
	}
	return z
}

// ceiling returns an e such that every term is below 2^e wherever log2|x| is at
// most logX.
func (f *function) ceiling(logX float64) int {
	e := math.Inf(-1)
	for _, t := range f.terms {
		if size := float64(t.bits) + float64(t.power)*logX; size > e {
			e = size
		}
	}
	return int(e) + 2
}

// eval returns f(x) for x != 0, with an error of at most 2^unit, and reports
// whether there is none.
//
// It is Horner's rule with each partial result cut to the words that matter. An
// error made at the power j is multiplied by x^j in the end, so words below
// 2^unit / x^j can go, from the coefficient too. The cost thus follows the
// cancellation in f(x), not the length of the coefficients.
func (f *function) eval(ctx context.Context, x dyadic, unit int) (value dyadic, exact bool, err error) {
	var (
		logX = x.log2()
		// Three cuts a term, and a bit for the rounding of the logarithms.
		floor = float64(unit - bits.Len(uint(3*len(f.terms))) - 1)
		step  = aligned(x)
		// The partial result is acc * 2^(at*wordBits).
		acc, product, left, right, padded big.Int
		at                                int
		// leap is the power of x that spanned the last gap between terms.
		leap struct {
			gap, prec int
			power     dyadic
			exact     bool
		}
	)
	exact = true
	meter := work.NewMeter(ctx)
	cut := func(z, n *big.Int, words int) *big.Int {
		digits := n.Bits()
		words = min(words, len(digits))
		exact = exact && !slices.ContainsFunc(digits[:words], func(w big.Word) bool { return w != 0 })
		return view(z, digits[words:], n.Sign() < 0)
	}
	raise := func(n *big.Int, words int) *big.Int { return padded.Lsh(n, uint(words*wordBits)) }
	previous := f.degree()
	for i := len(f.terms) - 1; i >= -1; i-- {
		if err := meter.Spend(50 + bigmul.Cost(acc.BitLen(), step.m.BitLen())); err != nil {
			return dyadic{}, false, err
		}
		power := 0
		if i >= 0 {
			power = f.terms[i].power
		} else if previous == 0 {
			break
		}
		keep := int(math.Floor((floor - float64(power)*logX) / wordBits))
		by := step
		if gap := previous - power; gap > 1 && acc.Sign() != 0 {
			need := acc.BitLen() + (at-keep)*wordBits + int(float64(gap)*logX) + 2
			if gap != leap.gap || need > leap.prec && !leap.exact {
				leap.gap, leap.prec = gap, max(need, 0)+2*wordBits
				leap.power, leap.exact = powerOf(x, gap, leap.prec)
				leap.power = aligned(leap.power)
				_ = meter.Spend(int64(bits.Len(uint(gap))) * bigmul.Cost(leap.prec, leap.prec)) // the next term asks
			}
			by, exact = leap.power, exact && leap.exact
			_ = meter.Spend(bigmul.Cost(acc.BitLen(), by.m.BitLen()))
		}
		previous = power
		bigmul.Mul(&product, &acc, by.m)
		at += by.e / wordBits
		if product.Sign() == 0 {
			at = 0
		}
		to := max(keep, min(at, 0))
		var a, b *big.Int
		if to >= at {
			a = cut(&left, &product, to-at)
		} else {
			a = product.Lsh(&product, uint((at-to)*wordBits))
		}
		if c := f.coeffs[power]; to >= 0 {
			b = cut(&right, c, to)
		} else {
			b = raise(c, -to)
		}
		acc.Add(a, b)
		at = to
	}
	return dyadic{&acc, at * wordBits}, exact, meter.Flush()
}

// aligned returns x with an exponent that is a whole number of words.
func aligned(x dyadic) dyadic { return x.floor(x.e &^ (wordBits - 1)) }

// powerOf returns x^n for x != 0 and n > 0, with a relative error below 2^-prec,
// and reports whether there is none. Each of the at most 2 log2(n) cuts errs by
// a relative 2^(1-width), and they count fewer than 2n times in all.
func powerOf(x dyadic, n, prec int) (power dyadic, exact bool) {
	width := prec + bits.Len(uint(n)) + 3
	exact = true
	trim := func(z *big.Int, e int) dyadic {
		extra := max(0, z.BitLen()-width)
		exact = exact && z.TrailingZeroBits() >= uint(extra)
		return dyadic{z.Rsh(z, uint(extra)), e + extra}
	}
	power = x
	for i := bits.Len(uint(n)) - 2; i >= 0; i-- {
		power = trim(bigmul.Mul(new(big.Int), power.m, power.m), 2*power.e)
		if n>>i&1 != 0 {
			power = trim(bigmul.Mul(new(big.Int), power.m, x.m), power.e+x.e)
		}
	}
	return power, exact
}

// approximate returns f(x) for x != 0 with a relative error below 2^-prec, so
// with the right sign, zero included. It is fastest if |f(x)| is near 2^guess.
func (f *function) approximate(ctx context.Context, x dyadic, prec, guess int) (dyadic, error) {
	x, guess = x.reduced(), min(guess, f.ceiling(x.log2()))
	for fall := 64; ; fall *= 2 {
		unit := guess - prec - 24
		value, exact, err := f.eval(ctx, x, unit)
		switch {
		case err != nil || exact || value.sign() != 0 && value.top() > unit+prec+2:
			return value, err
		case value.sign() != 0 && value.top() > unit+2:
			guess = value.top()
		case x.m.BitLen() <= 32 && f.degree() < 1<<15/x.m.BitLen():
			// A short point may well be a root, and only exactness shows that.
			guess = min(unit-fall, min(x.e, 0)*f.degree()-4*wordBits)
		default:
			guess = unit - fall
		}
	}
}
