// Package modp computes modulo primes below 2^31 and lifts the results back to
// the integers and the rationals.
package modp

import (
	"math/big"
	"math/bits"

	"github.com/rootbox/rootbox/internal/modvec"
)

// A Field is the integers modulo a prime p below 2^31. Its elements are the
// uint32 values below p; every method takes and returns such values.
type Field struct {
	p          uint32
	reciprocal uint64 // floor((2^64-1) / p)
}

// NewField returns the field with p elements. p must be a prime below 2^31.
func NewField(p uint32) Field {
	return Field{p: p, reciprocal: ^uint64(0) / uint64(p)}
}

// Prime returns p.
func (f Field) Prime() uint32 { return f.p }

// Reduce returns x mod p, for any x.
func (f Field) Reduce(x uint64) uint32 {
	q, _ := bits.Mul64(x, f.reciprocal) // the quotient, or one less
	r := uint32(x) - uint32(q)*f.p
	return min(r, r-f.p)
}

// Add returns a + b.
func (f Field) Add(a, b uint32) uint32 { return min(a+b, a+b-f.p) }

// Sub returns a - b.
func (f Field) Sub(a, b uint32) uint32 { return min(a-b, a-b+f.p) }

// Neg returns -a.
func (f Field) Neg(a uint32) uint32 { return f.Sub(0, a) }

// Mul returns a * b.
func (f Field) Mul(a, b uint32) uint32 { return f.Reduce(uint64(a) * uint64(b)) }

// Pow returns a^n, with 0^0 = 1.
func (f Field) Pow(a uint32, n uint64) uint32 {
	r := uint32(1)
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			r = f.Mul(r, a)
		}
		a = f.Mul(a, a)
	}
	return r
}

// Inv returns 1/a, or 0 if a is 0.
func (f Field) Inv(a uint32) uint32 {
	r0, r1 := f.p, a
	t0, t1 := int32(0), int32(1)
	for r1 != 0 {
		q := r0 / r1
		r0, r1 = r1, r0-q*r1
		t0, t1 = t1, t0-int32(q)*t1
	}
	if t0 < 0 {
		return uint32(t0) + f.p
	}
	return uint32(t0)
}

// FromInt64 returns n mod p.
func (f Field) FromInt64(n int64) uint32 {
	if n < 0 {
		return f.Neg(f.Reduce(-uint64(n)))
	}
	return f.Reduce(uint64(n))
}

// FromInt returns n mod p.
func (f Field) FromInt(n *big.Int) uint32 {
	var r uint32
	words := n.Bits()
	for i := len(words) - 1; i >= 0; i-- {
		w := uint64(words[i])
		if r == 0 {
			r = f.Reduce(w)
			continue
		}
		if bits.UintSize == 64 {
			r = f.Reduce(uint64(r)<<32 | w>>32)
		}
		r = f.Reduce(uint64(r)<<32 | w&(1<<32-1))
	}
	if n.Sign() < 0 {
		return f.Neg(r)
	}
	return r
}

// Dot returns the sum of x[i]*y[i]. y must be at least as long as x.
func (f Field) Dot(x, y []uint32) uint32 {
	var low, high uint64 // the halves of the products, summed apart
	y = y[:len(x)]
	for i, v := range x {
		t := uint64(v) * uint64(y[i])
		low += t & (1<<32 - 1)
		high += t >> 32
	}
	return f.Reduce(uint64(f.Reduce(high))<<32 + uint64(f.Reduce(low)))
}

// AddMul adds c*x[i] to z[i]. z must be at least as long as x.
func (f Field) AddMul(z, x []uint32, c uint32) { modvec.AddMul(z, x, c, f.p) }
