package modp

import (
	"slices"

	"github.com/rootbox/rootbox/internal/modvec"
)

// blockLength is the length of the shorter factor from which a product is
// computed a block of coefficients at a time. See BenchmarkProduct.
const blockLength = 12

// A Poly is a dense polynomial over a [Field], constant term first. Its last
// coefficient is not zero, so the zero polynomial is empty. The methods of
// Field leave their arguments unchanged and return new slices.
type Poly []uint32

// Degree returns the degree of a, or -1 if a is zero.
func (a Poly) Degree() int { return len(a) - 1 }

// Trim returns a without its leading zeros.
func (a Poly) Trim() Poly {
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}

// Eval returns a(x).
func (f Field) Eval(a Poly, x uint32) uint32 {
	var r uint32
	for _, c := range slices.Backward(a) {
		r = f.Reduce(uint64(r)*uint64(x) + uint64(c))
	}
	return r
}

// Scale returns c*a.
func (f Field) Scale(a Poly, c uint32) Poly { return f.Combine(nil, a, c) }

// Combine returns a + c*b.
func (f Field) Combine(a, b Poly, c uint32) Poly {
	z := make(Poly, max(len(a), len(b)))
	copy(z, a)
	f.AddMul(z, b, c)
	return z.Trim()
}

// Monic returns a divided by its leading coefficient, or zero if a is.
func (f Field) Monic(a Poly) Poly {
	if len(a) == 0 {
		return nil
	}
	return f.Scale(a, f.Inv(a[len(a)-1]))
}

// Derivative returns a'.
func (f Field) Derivative(a Poly) Poly {
	z := make(Poly, max(len(a)-1, 0))
	for i := range z {
		z[i] = f.Reduce(uint64(i+1) * uint64(a[i+1]))
	}
	return z.Trim()
}

// Product returns a*b.
func (f Field) Product(a, b Poly) Poly {
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	if len(a) > len(b) {
		a, b = b, a
	}
	if len(a) >= blockLength && f.p > 2 {
		return f.blockProduct(a, b)
	}
	return f.rowProduct(a, b)
}

func (f Field) blockProduct(a, b Poly) Poly {
	const lanes = modvec.Lanes
	m, n := modvec.NewModulus(f.p), len(a)+len(b)-1
	z, padded := make(Poly, n+lanes), make([]uint32, len(b)+2*lanes)
	copy(padded[lanes:], b)
	for k := 0; k < n; k += lanes {
		from, to := max(k-len(b)+1, 0), min(k+lanes, len(a))
		m.Combine((*modvec.Vec)(z[k:]), padded, lanes+k-from, -1, a[from:to])
	}
	return z[:n]
}

func (f Field) rowProduct(a, b Poly) Poly {
	z := make(Poly, len(a)+len(b)-1)
	for i, c := range a {
		if c != 0 {
			f.AddMul(z[i:], b, c)
		}
	}
	return z
}

// DivRem returns the quotient and the remainder of a by b, which is not zero.
func (f Field) DivRem(a, b Poly) (q, r Poly) {
	q = make(Poly, max(len(a)-len(b)+1, 0))
	return q, f.divide(q, slices.Clone(a), b)
}

// Rem returns the remainder of a by b, which is not zero.
func (f Field) Rem(a, b Poly) Poly { return f.divide(nil, slices.Clone(a), b) }

// divide overwrites a with its remainder by b and returns that. Unless q is
// nil it receives the quotient.
func (f Field) divide(q, a, b Poly) Poly {
	n := b.Degree()
	if len(a) <= n {
		return a
	}
	inv := f.Inv(b[n])
	for i := len(a) - 1; i >= n; i-- {
		if a[i] == 0 {
			continue
		}
		c := f.Mul(a[i], inv)
		if q != nil {
			q[i-n] = c
		}
		f.AddMul(a[i-n:], b[:n], f.Neg(c))
	}
	return a[:n].Trim()
}

// GCD returns the monic greatest common divisor of a and b, or zero if both are.
func (f Field) GCD(a, b Poly) Poly {
	a, b = slices.Clone(a), slices.Clone(b)
	for len(b) > 0 {
		a, b = b, f.divide(nil, a, b)
	}
	return f.Monic(a)
}

// InverseMod returns the inverse of a modulo m, which has positive degree. It
// reports false if they have a common factor.
func (f Field) InverseMod(a, m Poly) (Poly, bool) {
	r, t := f.cofactor(slices.Clone(m), f.Rem(a, m), 1)
	if len(r) == 0 {
		return nil, false
	}
	return f.Scale(t, f.Inv(r[0])), true
}

// Recurrence returns the monic polynomial m of least degree for which the sum of
// m[j]*s[k+j] over j is zero for every k. The sequence s must be the start of
// one that has such a polynomial of degree at most len(s)/2.
func (f Field) Recurrence(s []uint32) Poly {
	power, reversed := make(Poly, len(s)+1), Poly(slices.Clone(s))
	power[len(s)] = 1
	slices.Reverse(reversed)
	_, m := f.cofactor(power, reversed.Trim(), len(s)/2)
	return f.Monic(m)
}

// cofactor runs Euclid's algorithm on r0 and r1, of lower degree, which it
// overwrites. It returns the first remainder r of degree below limit, and the t
// for which r is t*r1 modulo r0.
func (f Field) cofactor(r0, r1 Poly, limit int) (r, t Poly) {
	t0, t1 := make(Poly, 0, len(r0)), append(make(Poly, 0, len(r0)), 1)
	for len(r1) > limit {
		n := r1.Degree()
		inv := f.Neg(f.Inv(r1[n]))
		t0 = t0[:len(t1)+len(r0)-len(r1)]
		for i := len(r0) - 1; i >= n; i-- {
			if c := f.Mul(r0[i], inv); c != 0 {
				f.AddMul(r0[i-n:], r1[:n], c)
				f.AddMul(t0[i-n:], t1, c)
			}
		}
		r0, r1, t0, t1 = r1, r0[:n].Trim(), t1, t0
	}
	return r1, t1
}
