// Package polytest helps to test code that uses package poly. It has rapid
// generators of polynomials and points, and go-cmp options that compare
// polynomials by value.
//
// The generators seek the edges: zero, constants, single terms, terms that
// cancel, and coefficients beside the limits of machine words. They shrink
// towards few terms, low degrees and small integers.
package polytest

import (
	"cmp"
	"math/big"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/poly"
)

// Options limit what a generator draws. A field that is not positive takes its
// default.
type Options struct {
	MaxTerms  int  // of a polynomial; 6 by default
	MaxDegree int  // total degree of a polynomial; 4 by default
	MaxBits   int  // of a numerator or denominator; 80 by default
	Integer   bool // draw no fractions
}

func (o Options) withDefaults() Options {
	o.MaxTerms = cmp.Or(max(o.MaxTerms, 0), 6)
	o.MaxDegree = min(cmp.Or(max(o.MaxDegree, 0), 4), poly.MaxExponent)
	o.MaxBits = cmp.Or(max(o.MaxBits, 0), 80)
	return o
}

// drawMagnitude draws a positive integer of at most maxBits bits.
func drawMagnitude(t *rapid.T, maxBits int) *big.Int {
	const smallBits = 3
	one := big.NewInt(1)
	kind := rapid.IntRange(0, 3).Draw(t, "kind")
	if kind < 2 || maxBits <= smallBits {
		return big.NewInt(rapid.Int64Range(1, 1<<min(maxBits, smallBits)-1).Draw(t, "small"))
	}
	n := new(big.Int)
	if kind == 2 {
		shift := min(rapid.SampledFrom([]int{8, 31, 32, 53, 63, 64, maxBits}).Draw(t, "power"), maxBits-1)
		return n.Add(n.Lsh(one, uint(shift)), big.NewInt(rapid.Int64Range(-1, 1).Draw(t, "offset")))
	}
	bits := rapid.IntRange(1, maxBits).Draw(t, "bits")
	size := (bits + 7) / 8
	n.SetBytes(rapid.SliceOfN(rapid.Byte(), size, size).Draw(t, "bytes"))
	return n.SetBit(n.Rsh(n, uint(8*size-bits)), bits-1, 1)
}

func drawNonZero(t *rapid.T, opt Options) *big.Rat {
	num, den := drawMagnitude(t, opt.MaxBits), big.NewInt(1)
	if rapid.Bool().Draw(t, "negative") {
		num.Neg(num)
	}
	if !opt.Integer && rapid.IntRange(0, 2).Draw(t, "fraction") == 2 {
		den = drawMagnitude(t, opt.MaxBits)
	}
	return new(big.Rat).SetFrac(num, den)
}

// Rat generates rational numbers, zero among them.
func Rat(opt Options) *rapid.Generator[*big.Rat] {
	opt = opt.withDefaults()
	return rapid.Custom(func(t *rapid.T) *big.Rat {
		if rapid.IntRange(0, 15).Draw(t, "nonzero") == 0 {
			return new(big.Rat)
		}
		return drawNonZero(t, opt)
	})
}

// Point generates points with one coordinate for each variable of the ring.
func Point(ring *poly.Ring, opt Options) *rapid.Generator[[]*big.Rat] {
	return rapid.SliceOfN(Rat(opt), ring.Len(), ring.Len())
}

// Term generates polynomials of the ring that have exactly one term.
func Term(ring *poly.Ring, opt Options) *rapid.Generator[poly.Poly] {
	opt = opt.withDefaults()
	return rapid.Custom(func(t *rapid.T) poly.Poly {
		term, vars := ring.Const(drawNonZero(t, opt)), ring.Vars()
		if len(vars) == 0 {
			return term
		}
		for left := rapid.IntRange(0, opt.MaxDegree).Draw(t, "degree"); left > 0; {
			k := rapid.IntRange(1, left).Draw(t, "exponent")
			term = term.Mul(ring.Var(rapid.SampledFrom(vars).Draw(t, "variable")).Pow(k))
			left -= k
		}
		return term
	})
}

// Poly generates polynomials of the ring, zero and constants among them.
func Poly(ring *poly.Ring, opt Options) *rapid.Generator[poly.Poly] {
	return sums(ring, opt.withDefaults(), 0)
}

// NonZero is [Poly] without zero.
func NonZero(ring *poly.Ring, opt Options) *rapid.Generator[poly.Poly] {
	return sums(ring, opt.withDefaults(), 1).Filter(func(p poly.Poly) bool { return !p.IsZero() })
}

// NonConstant is [Poly] without constants. The ring must have a variable.
func NonConstant(ring *poly.Ring, opt Options) *rapid.Generator[poly.Poly] {
	return rapid.Custom(func(t *rapid.T) poly.Poly {
		p := NonZero(ring, opt).Draw(t, "polynomial")
		if p.IsConstant() {
			return p.Mul(ring.Var(rapid.SampledFrom(ring.Vars()).Draw(t, "variable")))
		}
		return p
	})
}

func sums(ring *poly.Ring, opt Options, minTerms int) *rapid.Generator[poly.Poly] {
	return rapid.Map(rapid.SliceOfN(Term(ring, opt), minTerms, opt.MaxTerms), func(terms []poly.Poly) poly.Poly {
		return ring.Import(poly.Sum(terms...))
	})
}

// Vanishing generates polynomials of the ring that are zero at a point, to plant
// a known solution in a random system. Each is one of [NonConstant] less its
// value there, so the options do not limit its constant term. The test fails if
// the point does not have one coordinate for each variable.
func Vanishing(ring *poly.Ring, point []*big.Rat, opt Options) *rapid.Generator[poly.Poly] {
	return rapid.Custom(func(t *rapid.T) poly.Poly {
		p := NonConstant(ring, opt).Draw(t, "polynomial")
		value, err := p.At(point...)
		if err != nil {
			t.Fatal(err)
		}
		return p.Sub(ring.Const(value))
	})
}
