package poly

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
)

// SquareFree returns the product of the distinct irreducible factors of p: the
// polynomial of least degree with the same complex zeros. It is scaled as by
// [GCD], so a constant gives 1, except that 0 gives 0.
//
// To prove that p is square-free already takes one univariate image modulo a
// prime for each variable.
func SquareFree(ctx context.Context, p Poly) (Poly, error) {
	if p.err != nil {
		return p, p.err
	}
	return p.ring.result(squareFree(ctx, p))
}

func squareFree(ctx context.Context, p Poly) (Poly, error) {
	if p = p.normal(); p.totalDegree() <= 1 {
		return p, nil
	}
	if r := narrowRing(p); r != p.ring {
		s, err := squareFree(ctx, r.Import(p))
		return p.ring.Import(s), err
	}
	// If no variable divides q(x), then q(x^k) is square-free when q(x) is.
	p, low := p.splitMonomial()
	stride := strides(p)
	p = p.deflate(stride)
	for i, w := range low {
		low[i] = newVarPower(w.variable(), 1)
	}
	for primes := primesFor(p); ; {
		if s, err := trySquareFree(ctx, p, primes); !errors.Is(err, errUnlucky) {
			return s.inflate(stride).timesMonomial(low), err
		}
	}
}

// trySquareFree is squareFree for a normal p, but may return errUnlucky.
func trySquareFree(ctx context.Context, p Poly, primes *modp.Primes) (Poly, error) {
	j, err := suspectVariable(ctx, p, primes)
	if err != nil || j < 0 {
		return p, err
	}
	// Dividing by gcd(p, p') leaves once each factor that has the variable.
	name := p.ring.vars[j]
	g, s, err := tryGCD(ctx, p, p.Derivative(name), primes)
	if err == nil && s.IsZero() {
		s, err = Quo(ctx, p, g)
	}
	if err != nil {
		return p, err
	}
	rest, err := commonContent(ctx, name, g)
	if err == nil {
		rest, err = squareFree(ctx, rest)
	}
	s = mul(ctx, s, rest)
	return s, cmp.Or(err, s.err)
}

// suspectVariable returns the position of a variable that a repeated factor of
// p seems to have, or -1 if there is provably no such factor: it would be a
// repeated factor of every image, in one of its variables, that keeps its degree.
func suspectVariable(ctx context.Context, p Poly, primes *modp.Primes) (int, error) {
	degrees := p.Degrees()
	if err := reserveImages(ctx, degrees); err != nil {
		return 0, err
	}
	f := primes.Next()
	point := randomPoint(f, primes, len(degrees))
	point[slices.Index(degrees, slices.Max(degrees))] = 1 // spares a univariate p all powers
	images := p.alongAxes(f, point, degrees)
	for j, degree := range degrees {
		if degree < 2 {
			continue
		}
		u := images[j]
		if u.Degree() != degree {
			return j, nil
		}
		if g, err := imageGCD(ctx, f, u, f.Derivative(u)); err != nil || g.Degree() > 0 {
			return j, err
		}
	}
	settle(ctx, imageCost(p))
	return -1, nil
}

// A Factor is a polynomial and the number of times that it divides another.
type Factor struct {
	Poly         Poly
	Multiplicity int
}

// SquareFreeFactors writes p as a constant times powers of square-free,
// pairwise coprime polynomials of positive degree. Those are scaled as by [GCD]
// and come in strictly rising order of multiplicity.
func SquareFreeFactors(ctx context.Context, p Poly) (*big.Rat, []Factor, error) {
	switch {
	case p.err != nil:
		return nil, nil, p.err
	case p.IsConstant():
		return p.Constant(), nil, nil
	}
	var factors []Factor
	add := func(f Poly, multiplicity int) {
		i, found := slices.BinarySearchFunc(factors, multiplicity, func(f Factor, m int) int { return f.Multiplicity - m })
		switch {
		case f.IsConstant() || multiplicity == 0:
		case found:
			factors[i].Poly = factors[i].Poly.Mul(f)
		default:
			factors = slices.Insert(factors, i, Factor{f, multiplicity})
		}
	}
	rest, low := p.normal().splitMonomial()
	// At step m, s has the factors of multiplicity m or more, once each.
	s, err := squareFree(ctx, rest)
	for m := 1; err == nil && !s.IsConstant(); m++ {
		var next Poly
		if rest, err = Quo(ctx, rest, s); err == nil {
			next, err = gcd(ctx, s, rest)
		}
		if err == nil {
			s, err = Quo(ctx, s, next)
			add(s, m)
		}
		s = next
	}
	if err != nil {
		return nil, nil, err
	}
	for _, w := range low {
		add(p.ring.Var(p.ring.vars[w.variable()]), int(w.exponent()))
	}
	return p.signedContent(), factors, nil
}

// signedContent returns the ratio of p, which is not zero, to p.normal().
func (p Poly) signedContent() *big.Rat {
	content := p.Content()
	if p.coef[0].Sign() < 0 {
		content.Neg(content)
	}
	return content
}
