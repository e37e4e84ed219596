package modp

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/modvec"
	"github.com/rootbox/rootbox/internal/work"
)

// blockLength is the length of the shorter factor from which a product is computed
// a block of coefficients at a time. See BenchmarkProduct.
const blockLength = 12

// passCost returns the work of adding a multiple of a polynomial to another.
func passCost(length int) int64 { return 40 + int64(length/2) }

// A Ring has the operations on polynomials that take quadratic time. It pays for
// them with [work.Spend], and cuts them short when the context ends. Their results
// are then arbitrary polynomials that are safe to pass on, so the caller must look
// at the context before it draws a conclusion.
type Ring struct {
	Field
	ctx   context.Context
	arena *Arena // or nil
}

// Ring returns the polynomials over f, for as long as the context lasts.
func (f Field) Ring(ctx context.Context) Ring { return Ring{Field: f, ctx: ctx} }

// In returns the ring whose products lie in an arena.
func (f Ring) In(a *Arena) Ring {
	f.arena = a
	return f
}

// settle pays what an operation still owes. One that took under a microsecond is
// free, since paying would take about as long.
func settle(meter *work.Meter) {
	if meter.Owed() > 1000 {
		_ = meter.Flush() // the caller looks at the context
	}
}

// Product returns a*b.
func (f Ring) Product(a, b Poly) Poly {
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	if len(a) > len(b) {
		a, b = b, a
	}
	if len(a) >= blockLength && f.p > 2 {
		return f.blockProduct(a, b)
	}
	meter := work.NewMeter(f.ctx)
	defer settle(meter)
	_ = meter.Spend(int64(len(a)) * passCost(len(b))) // too short to be worth cutting
	return f.rowProduct(a, b)
}

func (f Ring) blockProduct(a, b Poly) Poly {
	const lanes = modvec.Lanes
	m, n := modvec.NewModulus(f.p), len(a)+len(b)-1
	z, padded := f.arena.Zeros(n+lanes), f.arena.Zeros(len(b)+2*lanes)
	copy(padded[lanes:], b)
	meter := work.NewMeter(f.ctx)
	defer settle(meter)
	for k := 0; k < n; k += lanes {
		from, to := max(k-len(b)+1, 0), min(k+lanes, len(a))
		if meter.Spend(int64(50+2*(to-from))) != nil {
			return Poly{1}
		}
		m.Combine((*modvec.Vec)(z[k:]), padded, lanes+k-from, -1, a[from:to])
	}
	return z[:n]
}

func (f Ring) rowProduct(a, b Poly) Poly {
	z := f.arena.Zeros(len(a) + len(b) - 1)
	for i, c := range a {
		if c != 0 {
			f.AddMul(z[i:], b, c)
		}
	}
	return z
}

// DivRem returns the quotient and the remainder of a by b, which is not zero.
func (f Ring) DivRem(a, b Poly) (q, r Poly) {
	meter := work.NewMeter(f.ctx)
	defer settle(meter)
	q = make(Poly, max(len(a)-len(b)+1, 0))
	return q, f.divide(meter, q, slices.Clone(a), b)
}

// Rem returns the remainder of a by b, which is not zero.
func (f Ring) Rem(a, b Poly) Poly {
	meter := work.NewMeter(f.ctx)
	defer settle(meter)
	return f.divide(meter, nil, slices.Clone(a), b)
}

// divide overwrites a with its remainder by b and returns that. Unless q is
// nil it receives the quotient.
func (f Field) divide(meter *work.Meter, q, a, b Poly) Poly {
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
		if meter.Spend(passCost(n)) != nil {
			return nil
		}
	}
	return a[:n].Trim()
}

// GCD returns the monic greatest common divisor of a and b, or zero if both are.
func (f Ring) GCD(a, b Poly) Poly {
	meter := work.NewMeter(f.ctx)
	defer settle(meter)
	a, b = slices.Clone(a), slices.Clone(b)
	for len(b) > 0 {
		a, b = b, f.divide(meter, nil, a, b)
	}
	return f.Monic(a)
}

// InverseMod returns the inverse of a modulo m, which has positive degree. It
// reports false if they have a common factor.
func (f Ring) InverseMod(a, m Poly) (Poly, bool) {
	r, t := f.cofactor(slices.Clone(m), f.Rem(a, m), 1)
	if len(r) == 0 {
		return nil, false
	}
	return f.Scale(t, f.Inv(r[0])), true
}

// Recurrence returns the monic polynomial m of least degree for which the sum of
// m[j]*s[k+j] over j is zero for every k. The sequence s must be the start of
// one that has such a polynomial of degree at most len(s)/2.
func (f Ring) Recurrence(s []uint32) Poly {
	power, reversed := make(Poly, len(s)+1), Poly(slices.Clone(s))
	power[len(s)] = 1
	slices.Reverse(reversed)
	_, m := f.cofactor(power, reversed.Trim(), len(s)/2)
	return f.Monic(m)
}

// cofactor runs Euclid's algorithm on r0 and r1, of lower degree, which it
// overwrites. It returns the first remainder r of degree below limit, and the t
// for which r is t*r1 modulo r0.
func (f Ring) cofactor(r0, r1 Poly, limit int) (r, t Poly) {
	meter := work.NewMeter(f.ctx)
	defer settle(meter)
	t0, t1 := make(Poly, 0, len(r0)), append(make(Poly, 0, len(r0)), 1)
	for len(r1) > limit {
		n := r1.Degree()
		inv := f.Neg(f.Inv(r1[n]))
		t0 = t0[:len(t1)+len(r0)-len(r1)]
		for i := len(r0) - 1; i >= n; i-- {
			if meter.Spend(100+passCost(n+len(t1))) != nil {
				return Poly{1}, Poly{1}
			}
			if c := f.Mul(r0[i], inv); c != 0 {
				f.AddMul(r0[i-n:], r1[:n], c)
				f.AddMul(t0[i-n:], t1, c)
			}
		}
		r0, r1, t0, t1 = r1, r0[:n].Trim(), t1, t0
	}
	return r1, t1
}
