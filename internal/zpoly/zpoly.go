// Package zpoly computes with dense polynomials in one variable over the
// integers.
package zpoly

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/rootbox/rootbox/internal/bigmul"
	"github.com/rootbox/rootbox/internal/work"
)

// A Poly lists coefficients, the constant first. None is nil and the last is
// not zero, so the zero polynomial is empty. No function changes its arguments,
// but a result may share coefficients with them: treat all as read-only.
type Poly []*big.Int

// New returns n zero coefficients for the caller to fill in and then Trim.
func New(n int) Poly {
	store, p := make([]big.Int, n), make(Poly, n)
	for i := range p {
		p[i] = &store[i]
	}
	return p
}

// FromInt64s returns the polynomial with the given coefficients, the constant
// first.
func FromInt64s(coeffs ...int64) Poly {
	p := New(len(coeffs))
	for i, c := range coeffs {
		p[i].SetInt64(c)
	}
	return p.Trim()
}

// Trim returns p without its leading zeros.
func (p Poly) Trim() Poly {
	for len(p) > 0 && p[len(p)-1].Sign() == 0 {
		p = p[:len(p)-1]
	}
	return p
}

// Degree returns the degree of p, or -1 if p is zero.
func (p Poly) Degree() int { return len(p) - 1 }

// Lead returns the leading coefficient of p, which is not zero.
func (p Poly) Lead() *big.Int { return p[len(p)-1] }

// Bits returns the length of the longest coefficient.
func (p Poly) Bits() int {
	n := 0
	for _, c := range p {
		n = max(n, c.BitLen())
	}
	return n
}

// Equal reports whether p and q are the same polynomial.
func (p Poly) Equal(q Poly) bool {
	if len(p) != len(q) {
		return false
	}
	for i := range p {
		if p[i].Cmp(q[i]) != 0 {
			return false
		}
	}
	return true
}

// Add returns p + q.
func (p Poly) Add(q Poly) Poly { return p.combine(q, (*big.Int).Add) }

// Sub returns p - q.
func (p Poly) Sub(q Poly) Poly { return p.combine(q, (*big.Int).Sub) }

func (p Poly) combine(q Poly, op func(z, x, y *big.Int) *big.Int) Poly {
	r := New(max(len(p), len(q)))
	for i, c := range p {
		r[i].Set(c)
	}
	for i, c := range q {
		op(r[i], r[i], c)
	}
	return r.Trim()
}

// Scale returns c*p.
func (p Poly) Scale(c *big.Int) Poly {
	r := New(len(p))
	for i := range p {
		bigmul.Mul(r[i], p[i], c)
	}
	return r.Trim()
}

// Derivative returns p'.
func (p Poly) Derivative() Poly {
	r := New(max(len(p)-1, 0))
	var k big.Int
	for i := range r {
		r[i].Mul(p[i+1], k.SetInt64(int64(i+1)))
	}
	return r
}

// Content returns the greatest common divisor of the coefficients, with the
// sign of the leading one. It is zero if p is.
func (p Poly) Content() *big.Int {
	g := new(big.Int)
	if len(p) == 0 {
		return g
	}
	// The shortest coefficient goes first, to keep every later step short.
	shortest := p.Lead()
	for _, c := range p {
		if c.Sign() != 0 && c.BitLen() < shortest.BitLen() {
			shortest = c
		}
	}
	g.Abs(shortest)
	for i := 0; i < len(p) && g.BitLen() > 1; i++ {
		g.GCD(nil, nil, g, p[i])
	}
	if p.Lead().Sign() < 0 {
		g.Neg(g)
	}
	return g
}

// Primitive returns p divided by its Content.
func (p Poly) Primitive() Poly {
	g := p.Content()
	if g.Sign() >= 0 && g.BitLen() <= 1 {
		return p
	}
	r := New(len(p))
	for i := range p {
		r[i].Quo(p[i], g)
	}
	return r
}

// kroneckerTerms is the length that both factors must reach for one product of
// packed integers to beat the schoolbook method. BenchmarkMul measures it.
const kroneckerTerms = 12

// Mul returns p*q.
func (p Poly) Mul(q Poly) Poly {
	switch {
	case len(p) == 0 || len(q) == 0:
		return nil
	case min(len(p), len(q)) < kroneckerTerms:
		return p.mulSchoolbook(q)
	}
	return p.mulKronecker(q)
}

func (p Poly) mulSchoolbook(q Poly) Poly {
	r := New(len(p) + len(q) - 1)
	var t big.Int
	for i, a := range p {
		if a.Sign() == 0 {
			continue
		}
		for j, b := range q {
			r[i+j].Add(r[i+j], bigmul.Mul(&t, a, b))
		}
	}
	return r
}

// mulKronecker multiplies the values of p and q at a power of two so large that
// the coefficients of the product do not overlap.
func (p Poly) mulKronecker(q Poly) Poly {
	words := (p.Bits()+q.Bits()+bits.Len(uint(min(len(p), len(q)))))/bits.UintSize + 1
	x := p.pack(words)
	return unpack(bigmul.Mul(x, x, q.pack(words)), words, len(p)+len(q)-1)
}

// pack returns the value of p at the power of two that fills the given words.
func (p Poly) pack(words int) *big.Int {
	plus, minus := make([]big.Word, len(p)*words), make([]big.Word, len(p)*words)
	for i, c := range p {
		if c.Sign() > 0 {
			copy(plus[i*words:], c.Bits())
		} else {
			copy(minus[i*words:], c.Bits())
		}
	}
	x := new(big.Int).SetBits(plus)
	return x.Sub(x, new(big.Int).SetBits(minus))
}

// unpack undoes pack, for n coefficients of magnitude below half the base.
func unpack(x *big.Int, words, n int) Poly {
	r, digits, one := New(n), x.Bits(), big.NewInt(1)
	base := new(big.Int).Lsh(one, uint(words*bits.UintSize))
	borrowed := false
	for i, c := range r {
		lo, hi := min(i*words, len(digits)), min((i+1)*words, len(digits))
		c.SetBits(digits[lo:hi:hi])
		if borrowed {
			c.Add(c, one)
		}
		borrowed = c.BitLen() >= words*bits.UintSize
		if borrowed {
			c.Sub(c, base)
		}
		if x.Sign() < 0 {
			c.Neg(c)
		}
	}
	return r
}

// Divide returns p/q and true if q, which is not zero, divides p over the
// integers. The error is that of ctx.
func (p Poly) Divide(ctx context.Context, q Poly) (Poly, bool, error) {
	if len(p) < len(q) {
		return nil, len(p) == 0, nil
	}
	rest, quotient := New(len(p)), New(len(p)-len(q)+1)
	for i, c := range p {
		rest[i].Set(c)
	}
	// Mignotte's bound on a factor of p stops a hopeless division from swelling.
	limit := p.Bits() + len(quotient) + bits.Len(uint(len(p)))
	var t big.Int
	meter := work.NewMeter(ctx)
	for i := len(quotient) - 1; i >= 0; i-- {
		c, _ := quotient[i].QuoRem(rest[i+q.Degree()], q.Lead(), &t)
		if t.Sign() != 0 || c.BitLen() > limit {
			return nil, false, nil
		}
		for j := 0; j < q.Degree() && c.Sign() != 0; j++ {
			if err := meter.Spend(bigmul.Cost(c.BitLen(), q[j].BitLen())); err != nil {
				return nil, false, err
			}
			rest[i+j].Sub(rest[i+j], bigmul.Mul(&t, c, q[j]))
		}
	}
	if len(rest[:q.Degree()].Trim()) > 0 {
		return nil, false, nil
	}
	return quotient, true, nil
}
