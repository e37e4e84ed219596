package modp

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/internal/bigmul"
	"github.com/rootbox/rootbox/internal/work"
)

// Margin is the number of bits by which a lifted value must be shorter than the
// modulus to be believed. A random residue passes with a chance of about
// 2^-Margin for each bit of the modulus.
const Margin = 44

// halfGCDBits is the length from which Euclid's algorithm recurs on the leading
// bits of its operands. See BenchmarkRational.
const halfGCDBits = 3000

// Rational looks for a fraction num/den that is a modulo m and has
// |num|*den < m/2^Margin, give or take two bits. Numerator and denominator need
// not be of a size: such a fraction shows as a huge quotient in Euclid's
// algorithm (Monagan 2004). The result is a guess for the caller to verify. den
// is positive; if a is the image of a fraction that small, that fraction comes
// back in lowest terms but for the chance that [Margin] states. None is
// found once the context has ended.
func Rational(ctx context.Context, a, m *big.Int) (num, den *big.Int, ok bool) {
	var e euclid
	e.r[0].Set(m)
	e.r[1].Mod(a, m)
	e.cofactors = make([][2]big.Int, 1)
	e.cofactors[0][1].SetInt64(1)
	meter := work.NewMeter(ctx)
	e.run(meter, 0)
	num, den = &e.r[1], &e.cofactors[0][1]
	if den.Sign() < 0 {
		num.Neg(num)
		den.Neg(den)
	}
	if meter.Flush() != nil || num.BitLen()+den.BitLen()+Margin-2 > m.BitLen() {
		return nil, nil, false
	}
	return num, den, true
}

// A euclid holds two remainders, r[0] >= r[1] >= 0, and further pairs that
// undergo the same unimodular row operations.
type euclid struct {
	r         [2]big.Int
	cofactors [][2]big.Int
	s, t, u   big.Int
}

// run reduces until r[1] has at most floor bits or the next quotient is huge.
func (e *euclid) run(meter *work.Meter, floor int) {
	var m [2][2]big.Int // by columns
	for {
		n := e.r[0].BitLen()
		if e.r[1].BitLen() <= floor || n-e.r[1].BitLen() >= Margin {
			return
		}
		// The leading 2k bits, and some to spare, determine the steps that shed k.
		if k := min((n-floor)*2/3, n/4); n >= halfGCDBits && k > 8*Margin {
			top := euclid{cofactors: make([][2]big.Int, 2)}
			top.r[0].Rsh(&e.r[0], uint(n-2*k-3*Margin))
			top.r[1].Rsh(&e.r[1], uint(n-2*k-3*Margin))
			top.cofactors[0][0].SetInt64(1)
			top.cofactors[1][1].SetInt64(1)
			top.run(meter, k+3*Margin)
			if meter.Spend(8*bigmul.Cost(n, k)) != nil {
				return
			}
			e.transform((*[2][2]big.Int)(top.cofactors))
		} else if n > 64 && e.lehmer(&m) {
			e.transform(&m)
			_ = meter.Spend(500 + int64(n/4)) // only short numbers take many of these steps
		}
		if e.r[0].BitLen() == n && e.r[1].Sign() > 0 && n-e.r[1].BitLen() < Margin {
			e.divide()
		}
	}
}

// lehmer sets m to the steps that the leading word of the remainders determines,
// and reports whether there are any.
func (e *euclid) lehmer(m *[2][2]big.Int) bool {
	shift := uint(e.r[0].BitLen() - 62)
	x, y := e.s.Rsh(&e.r[0], shift).Int64(), e.t.Rsh(&e.r[1], shift).Int64()
	a, b, c, d := int64(1), int64(0), int64(0), int64(1)
	for y>>33 > 0 {
		q := x / y
		if (x-q*y)>>33 == 0 {
			break
		}
		x, y, a, b, c, d = y, x-q*y, c, d, a-q*c, b-q*d
	}
	m[0][0].SetInt64(a)
	m[1][0].SetInt64(b)
	m[0][1].SetInt64(c)
	m[1][1].SetInt64(d)
	return b != 0
}

// divide makes one step of Euclid's algorithm.
func (e *euclid) divide() {
	e.s.Quo(&e.r[0], &e.r[1])
	e.each(func(v *[2]big.Int) {
		v[0].Sub(&v[0], e.t.Mul(&e.s, &v[1]))
		v[0], v[1] = v[1], v[0]
	})
}

// transform multiplies by the matrix with the columns m. It came from truncated
// remainders, so signs and order may need repair.
func (e *euclid) transform(m *[2][2]big.Int) {
	e.each(func(v *[2]big.Int) {
		e.u.Add(e.s.Mul(&m[0][0], &v[0]), e.t.Mul(&m[1][0], &v[1]))
		v[1].Add(e.s.Mul(&m[0][1], &v[0]), e.t.Mul(&m[1][1], &v[1]))
		v[0], e.u = e.u, v[0]
	})
	for i := range e.r {
		if e.r[i].Sign() < 0 {
			e.each(func(v *[2]big.Int) { v[i].Neg(&v[i]) })
		}
	}
	if e.r[0].Cmp(&e.r[1]) < 0 {
		e.each(func(v *[2]big.Int) { v[0], v[1] = v[1], v[0] })
	}
}

func (e *euclid) each(f func(*[2]big.Int)) {
	f(&e.r)
	for i := range e.cofactors {
		f(&e.cofactors[i])
	}
}
