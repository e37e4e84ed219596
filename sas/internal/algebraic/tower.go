package algebraic

// This file is exact algebra at the values of an assignment. A polynomial in x
// stands for the one with real coefficients that it becomes there. Each question
// about it comes down to signs of its coefficients, which have one unknown less.
//
// Package triangular asks the same of all zeros of a chain at once, and must split it
// wherever they differ. At one real point a sign chooses the branch, so nothing splits.

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// isZero reports whether p vanishes at the values.
//
// Let x be its latest unknown, with the value n. Then p vanishes if and only if n
// is a root of g = gcd(p, n.def). As g divides n.def, it has no other root in
// n.isolating and no multiple one. So that is when g changes its sign there.
func (a *Assignment) isZero(ctx context.Context, p *mpoly.Poly) (bool, error) {
	p, err := a.reduce(ctx, p, mpoly.NoVar)
	if err != nil || p.IsConstant() {
		return err == nil && p.IsZero(), err
	}
	x := a.Latest(p)
	n := a.values[x]
	if n.simplified && len(p.Degrees) == 1 && len(n.def.Degrees) == 1 {
		return false, nil // n.def is irreducible, and of a higher degree than p
	}
	g, err := a.gcd(ctx, n.def, p, x)
	if err != nil {
		return false, err
	}
	below, above, err := a.signsAround(ctx, g, n)
	return below != above, err
}

// signsAround returns the signs of p at the ends of n.isolating.
func (a *Assignment) signsAround(ctx context.Context, p *mpoly.Poly, n *Number) (below, above int, err error) {
	below, err = a.signWith(ctx, p, n.x, NewRational(ratOf(n.isolating.Inf())))
	if err == nil {
		above, err = a.signWith(ctx, p, n.x, NewRational(ratOf(n.isolating.Sup())))
	}
	return below, above, err
}

// reduce returns p times a number that is not zero, as a polynomial with no
// rational unknown and with a lower degree in each other than its definition has.
// One unknown may be excepted; it must be the latest, or have no value.
func (a *Assignment) reduce(ctx context.Context, p *mpoly.Poly, except mpoly.Var) (*mpoly.Poly, error) {
	for {
		substituted, err := a.substitute(ctx, p, except)
		if err != nil {
			return nil, err
		}
		if p, err = substituted.Primitive(ctx); err != nil {
			return nil, err
		}
		latest := mpoly.NoVar // of those that are not reduced
		for _, degree := range p.Degrees {
			x := degree.Var
			if x != except && int(degree.Exp) >= a.values[x].def.Degree(x) && (latest == mpoly.NoVar || a.ranks[x] > a.ranks[latest]) {
				latest = x
			}
		}
		if latest == mpoly.NoVar {
			return p, nil
		}
		p, err = mpoly.PseudoRemainder(ctx, p, a.values[latest].def, latest)
		if err != nil {
			return nil, err
		}
	}
}

// trueDegree returns the index of the last coefficient that does not vanish, or -1.
func (a *Assignment) trueDegree(ctx context.Context, coeffs []*mpoly.Poly) (degree, sign int, err error) {
	for degree = len(coeffs) - 1; degree >= 0; degree-- {
		sign, err = a.Sign(ctx, coeffs[degree])
		if sign != 0 || err != nil {
			break
		}
	}
	return degree, sign, err
}

// trim returns p reduced, and without the leading coefficients in x that vanish.
func (a *Assignment) trim(ctx context.Context, p *mpoly.Poly, x mpoly.Var) (*mpoly.Poly, error) {
	p, err := a.reduce(ctx, p, x)
	if err != nil {
		return nil, err
	}
	coeffs := p.Coeffs(x)
	degree, _, err := a.trueDegree(ctx, coeffs)
	return mpoly.FromCoeffs(coeffs[:degree+1], x), err
}

// gcd returns a greatest common divisor in x of p and q. Its leading coefficient
// does not vanish, and neither may that of p.
func (a *Assignment) gcd(ctx context.Context, p, q *mpoly.Poly, x mpoly.Var) (*mpoly.Poly, error) {
	// Euclid's remainders stay small because each is reduced, but their coefficients
	// grow exponentially with the number of steps.
	const mostSteps = 4
	for {
		var err error
		q, err = a.trim(ctx, q, x)
		switch {
		case err != nil || q.IsZero():
			return p, err
		case q.Degree(x) == 0:
			return mpoly.Constant(big.NewInt(1)), nil
		case min(p.Degree(x), q.Degree(x)) > mostSteps:
			return a.gcdBySubresultants(ctx, p, q, x)
		}
		remainder, err := mpoly.PseudoRemainder(ctx, p, q, x)
		if err != nil {
			return nil, err
		}
		p, q = q, remainder
	}
}

// gcdBySubresultants is gcd where neither leading coefficient vanishes: the first
// subresultant that keeps its full degree.
func (a *Assignment) gcdBySubresultants(ctx context.Context, p, q *mpoly.Poly, x mpoly.Var) (*mpoly.Poly, error) {
	chain, err := mpoly.Subresultants(ctx, p, q, x)
	if err != nil {
		return nil, err
	}
	for j, s := range chain {
		if s.Degree(x) < j {
			continue
		}
		sign, err := a.Sign(ctx, s.Coeffs(x)[j])
		if err != nil {
			return nil, err
		}
		if sign != 0 {
			return a.reduce(ctx, s, x)
		}
	}
	if p.Degree(x) <= q.Degree(x) {
		return p, nil
	}
	return q, nil
}

// withoutGCD returns p over its greatest common divisor with q, up to a number that
// is not zero. The leading coefficient of p in x does not vanish.
func (a *Assignment) withoutGCD(ctx context.Context, p, q *mpoly.Poly, x mpoly.Var) (*mpoly.Poly, error) {
	g, err := a.gcd(ctx, p, q, x)
	if err != nil || g.Degree(x) == 0 {
		return p, err
	}
	quotient, err := mpoly.PseudoQuotient(ctx, p, g, x)
	if err != nil {
		return nil, err
	}
	return a.reduce(ctx, quotient, x)
}

// simplify replaces the definition of n by its reduced, irreducible factor that
// has n as a root. Later work is then cheaper, and most rationals are recognised.
func (a *Assignment) simplify(ctx context.Context, n *Number) error {
	if n.rat != nil || n.simplified {
		return nil
	}
	def, err := a.reduce(ctx, n.def, n.x)
	if err != nil {
		return err
	}
	factors, err := mpoly.Factors(ctx, def)
	if err != nil {
		return err
	}
	for _, f := range factors {
		below, above, err := a.signsAround(ctx, f.Poly, n)
		if err != nil {
			return err
		}
		if below == above {
			continue
		}
		n.def, n.rising, n.simplified = f.Poly, above > 0, true
		if len(f.Poly.Degrees) == 1 && f.Poly.Degree(n.x) == 1 {
			root, err := linearRoot(ctx, f.Poly)
			if err != nil {
				return err
			}
			n.setRational(root)
		}
		break
	}
	return nil
}

// minimalPolynomial returns the irreducible polynomial in x alone that has its
// value as a root. That value is not known to be rational.
//
// It takes resultants with the definitions of the other unknowns, latest first.
// Each is the product of p over all complex roots of that definition. Those at
// which the leading coefficient of p vanishes are divided out beforehand, so the
// product does not vanish for all x.
func (a *Assignment) minimalPolynomial(ctx context.Context, x mpoly.Var) (*mpoly.Poly, error) {
	p := a.values[x].def
	for i := a.ranks[x] - 1; i >= 0; i-- {
		y := a.order[i]
		if p.Degree(y) == 0 || a.values[y].rat != nil {
			continue
		}
		var err error
		p, err = a.eliminate(ctx, p, x, y)
		if err != nil {
			return nil, err
		}
	}
	return a.vanishingFactor(ctx, p, x)
}

// eliminate returns a polynomial without y that, like p, has the value of x as a
// root and a leading coefficient that does not vanish. The later unknowns, other
// than x, do not occur in p.
func (a *Assignment) eliminate(ctx context.Context, p *mpoly.Poly, x, y mpoly.Var) (*mpoly.Poly, error) {
	def, lead := a.values[y].def, p.Coeffs(x)[p.Degree(x)]
	for degree := 0; degree != def.Degree(y); {
		degree = def.Degree(y)
		var err error
		def, err = a.withoutGCD(ctx, def, lead, y)
		if err != nil {
			return nil, err
		}
	}
	resultant, err := mpoly.Resultant(ctx, p, def, y)
	if err != nil {
		return nil, err
	}
	return a.vanishingFactor(ctx, resultant, x)
}

// vanishingFactor returns an irreducible factor, with a leading coefficient in x
// that does not vanish, of a polynomial that vanishes for the value of x but not for all.
func (a *Assignment) vanishingFactor(ctx context.Context, p *mpoly.Poly, x mpoly.Var) (*mpoly.Poly, error) {
	p, err := a.trim(ctx, p, x)
	if err != nil {
		return nil, err
	}
	factors, err := mpoly.Factors(ctx, p)
	if err != nil {
		return nil, err
	}
	// All but one are shown not to vanish, or else one is shown to.
	for _, f := range factors[1:] {
		sign, err := a.Sign(ctx, f.Poly)
		if sign == 0 || err != nil {
			return f.Poly, err
		}
	}
	return factors[0].Poly, nil
}
