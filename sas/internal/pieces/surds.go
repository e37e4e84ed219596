package pieces

import (
	"context"
	"math/bits"
	"slices"

	"github.com/rootbox/rootbox/poly"
)

// A constant radical s, the n-th root of c, has s^n = c. Products and powers use that
// to keep its exponent below n. So (1 + sqrt(2))^400 has two terms in place of 401,
// and the gap bound, which grows with the degree, stays small.

// maxReducedPower is the highest power that is reduced. Beyond it the coefficients
// would take more room than the exponent does.
const maxReducedPower = 1 << 16

// isSurd reports whether s is a root of a polynomial in constant symbols.
func (s *Symbol) isSurd() bool {
	return s.constant && !s.Definition.IsZero() && s.Definition.LeadingCoeff(s.Name).IsConstant()
}

// ReduceSurds returns a polynomial with the value of p and reduced exponents.
func (t *Symbols) ReduceSurds(ctx context.Context, p poly.Poly) (_ poly.Poly, err error) {
	for again := true; again; { // reducing one surd may raise those under its root
		again = false
		for _, s := range t.Occurring(p) {
			degree := p.Degree(s.Name)
			if !s.isSurd() || degree < s.Definition.Degree(s.Name) || degree > maxReducedPower {
				continue
			}
			// The definition is monic, so this is the plain remainder.
			if p, err = poly.PseudoRemainder(ctx, p, s.Definition, s.Name); err != nil {
				return p, err
			}
			again = true
		}
	}
	return p, nil
}

// withReducedSurds returns f with reduced exponents in both its parts.
func (t *Symbols) withReducedSurds(ctx context.Context, f fraction) (_ fraction, err error) {
	if f.num, err = t.ReduceSurds(ctx, f.num); err != nil || f.isWhole() {
		return f, err
	}
	den, err := t.ReduceSurds(ctx, f.den)
	switch {
	case err != nil || den.IsZero(): // then f is defined nowhere, and any value serves
		return f, err
	case den.IsConstant():
		return whole(f.num).mul(ctx, whole(den).inverse())
	}
	return fraction{num: f.num, den: den}, nil
}

// mul returns f*g with reduced exponents.
func (t *Symbols) mul(ctx context.Context, f, g fraction) (fraction, error) {
	product, err := f.mul(ctx, g)
	if err != nil {
		return product, err
	}
	return t.withReducedSurds(ctx, product)
}

// pow returns f^n with reduced exponents, which it keeps so on the way.
func (t *Symbols) pow(ctx context.Context, f fraction, n int) (power fraction, err error) {
	if max(n, -n) > maxReducedPower || !slices.ContainsFunc(t.Occurring(f.num, f.den), (*Symbol).isSurd) {
		return f.pow(ctx, n)
	}
	if n < 0 {
		f, n = f.inverse(), -n
	}
	power = whole(polyOne)
	for bit := bits.Len(uint(n)) - 1; bit >= 0 && err == nil; bit-- {
		power, err = t.mul(ctx, power, power)
		if err == nil && n>>bit&1 == 1 {
			power, err = t.mul(ctx, power, f)
		}
	}
	return power, err
}
