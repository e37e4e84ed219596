package zfactor

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zpoly"
)

// A lifting holds the monic factors of f modulo a power of a prime.
type lifting struct {
	f        zpoly.Poly
	prime    *big.Int
	exponent int
	modulus  *big.Int // prime^exponent
	factors  []zpoly.Poly
	// inverses[i] inverts f/factors[i] modulo factors[i], and modulo a power of the
	// prime with at least half the exponent.
	inverses []zpoly.Poly
}

// newLifting starts from the factors modulo the prime, which are pairwise coprime.
func newLifting(f zpoly.Poly, ring modp.Ring, factors []modp.Poly) *lifting {
	prime := big.NewInt(int64(ring.Prime()))
	l := &lifting{f: f, prime: prime, exponent: 1, modulus: prime}
	derivative := ring.Derivative(f.Mod(ring.Field))
	for _, g := range factors {
		// Modulo g, f' is g'·f/g.
		inverse, _ := ring.InverseMod(derivative, g)
		inverse = ring.Rem(ring.Product(inverse, ring.Derivative(g)), g)
		l.factors, l.inverses = append(l.factors, fromResidues(g)), append(l.inverses, fromResidues(inverse))
	}
	return l
}

func fromResidues(a modp.Poly) zpoly.Poly {
	p := zpoly.New(len(a))
	for i, c := range a {
		p[i].SetUint64(uint64(c))
	}
	return p
}

// raise lifts the factors until the modulus is at least 2^bits.
func (l *lifting) raise(ctx context.Context, bits int) error {
	// The eighth power measures the bits of the prime closely enough.
	eighth := new(big.Int).Exp(l.prime, big.NewInt(8), nil)
	return l.raiseTo(ctx, 8*bits/(eighth.BitLen()-1)+1)
}

// raiseTo lifts each factor on its own, by Newton's iteration. Let f = q·g + e,
// where the modulus m divides e, and let s·q be 1 modulo g and m. Then g + (e·s
// mod g) divides f modulo m².
func (l *lifting) raiseTo(ctx context.Context, exponent int) error {
	if exponent <= l.exponent {
		return nil
	}
	if err := l.raiseTo(ctx, (exponent+1)/2); err != nil {
		return err
	}
	next := new(big.Int).Exp(l.prime, big.NewInt(int64(exponent)), nil)
	coarse, fine := residues{ctx, l.modulus}, residues{ctx, next}
	for i, g := range l.factors {
		q, e := fine.divide(l.f, g)
		s := l.inverses[i]
		defect := zpoly.FromInt64s(2).Sub(coarse.remainder(s.Mul(coarse.remainder(q, g)), g))
		s = coarse.remainder(s.Mul(defect), g)
		l.factors[i], l.inverses[i] = fine.reduce(g.Add(fine.remainder(e.Mul(s), g))), s
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	l.exponent, l.modulus = exponent, next
	return nil
}

// residues computes with polynomials modulo an integer, and pays for it. Once the
// context has ended its results are arbitrary.
type residues struct {
	ctx     context.Context
	modulus *big.Int
}

// pay accounts for some products of residues, and reports whether to go on.
func (r residues) pay(products int) bool {
	words := int64(r.modulus.BitLen()/64 + 1)
	return work.Spend(r.ctx, int64(products)*(40+words*min(words, 100))) == nil
}

// reduce returns p with the coefficients of least magnitude.
func (r residues) reduce(p zpoly.Poly) zpoly.Poly {
	reduced := zpoly.New(len(p))
	for i, c := range p {
		r.center(reduced[i], c)
	}
	r.pay(3 * len(p))
	return reduced.Trim()
}

// center sets z to the residue of x that has the least magnitude, and returns z.
func (r residues) center(z, x *big.Int) *big.Int {
	var twice big.Int
	z.Mod(x, r.modulus)
	if twice.Lsh(z, 1).Cmp(r.modulus) > 0 {
		z.Sub(z, r.modulus)
	}
	return z
}

// divide returns the quotient and the remainder of a by the monic g.
func (r residues) divide(a, g zpoly.Poly) (quotient, remainder zpoly.Poly) {
	n := g.Degree()
	if len(a) <= n {
		return nil, r.reduce(a)
	}
	rest := a.Add(nil)
	var t big.Int
	for i := len(rest) - 1; i >= n && r.pay(n+3); i-- {
		c := rest[i].Mod(rest[i], r.modulus)
		for j, b := range g[:n] {
			rest[i-n+j].Sub(rest[i-n+j], t.Mul(c, b))
		}
	}
	return rest[n:].Trim(), r.reduce(rest[:n])
}

func (r residues) remainder(a, g zpoly.Poly) zpoly.Poly {
	_, remainder := r.divide(a, g)
	return remainder
}

// product returns the product of one or more polynomials.
func (r residues) product(ps []zpoly.Poly) zpoly.Poly {
	if len(ps) == 1 {
		return ps[0]
	}
	return r.reduce(r.product(ps[:len(ps)/2]).Mul(r.product(ps[len(ps)/2:])))
}
