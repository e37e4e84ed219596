package poly

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
)

// GCD returns the greatest common divisor of p and q. It has coprime integer
// coefficients and a positive leading one in lexicographic order, unless p and
// q are both 0: then it is 0.
//
// It is interpolated from images modulo primes and then proved by division. To
// prove that it is 1 takes one univariate image for each variable.
func GCD(ctx context.Context, p, q Poly) (Poly, error) {
	p, q = align(p, q)
	if err := firstErr(p, q); err != nil {
		return p.ring.failed(err), err
	}
	return p.ring.result(gcd(ctx, p, q))
}

// ContentIn returns the greatest common divisor, as [GCD] gives it, of the
// coefficients of p in a variable.
func ContentIn(ctx context.Context, p Poly, name string) (Poly, error) {
	if p.err != nil {
		return p, p.err
	}
	return p.ring.result(commonContent(ctx, name, p))
}

// result puts the error of a computation into its polynomial as well.
func (r *Ring) result(p Poly, err error) (Poly, error) {
	if err = cmp.Or(err, p.err); err != nil {
		return r.failed(err), err
	}
	return p, nil
}

// normal returns the multiple of p that has coprime integer coefficients and a
// positive leading one.
func (p Poly) normal() Poly {
	if p = p.Primitive(); len(p.coef) > 0 && p.coef[0].Sign() < 0 {
		return p.Neg()
	}
	return p
}

// commonContent returns the gcd of all coefficients that the polynomials have
// in a variable.
func commonContent(ctx context.Context, name string, ps ...Poly) (Poly, error) {
	var parts []Poly
	for _, p := range ps {
		settle(ctx, p.passCost())
		byPower := p.byPower(name)
		for _, k := range slices.Sorted(maps.Keys(byPower)) {
			parts = append(parts, byPower[k])
		}
	}
	slices.SortStableFunc(parts, func(a, b Poly) int { return cmp.Compare(a.Len(), b.Len()) })
	g := Poly{ring: ps[0].ring}
	for _, part := range parts {
		var err error
		if g, err = gcd(ctx, g, part); err != nil || g.IsConstant() && !g.IsZero() {
			return g, err
		}
	}
	return g, nil
}

// errUnlucky means that a random prime or point was a root of something.
var errUnlucky = errors.New("poly: unlucky image")

// gcd is GCD for two members of one ring.
func gcd(ctx context.Context, a, b Poly) (Poly, error) {
	switch {
	case a.IsZero():
		return b.normal(), nil
	case b.IsZero():
		return a.normal(), nil
	case a.IsConstant() || b.IsConstant():
		return a.ring.Int(1), nil
	}
	if r := narrowRing(a, b); r != a.ring {
		g, err := gcd(ctx, r.Import(a), r.Import(b))
		return a.ring.Import(g), err
	}
	a, lowA := a.splitMonomial()
	b, lowB := b.splitMonomial()
	low := monomial(nil).appendGCD(lowA, lowB)
	if len(a.coef) == 1 || len(b.coef) == 1 {
		return a.ring.Int(1).timesMonomial(low), nil
	}
	stride := strides(a, b)
	a, b = a.deflate(stride), b.deflate(stride)
	a.den, b.den = nil, nil
	for primes := primesFor(a, b).Force(ctx); ; {
		if g, _, err := tryGCD(ctx, a, b, primes); !errors.Is(err, errUnlucky) {
			return g.inflate(stride).timesMonomial(low), err
		}
	}
}

// tryGCD returns the gcd g of two integer polynomials, or errUnlucky. Where the
// proof yields a/g, it returns that too, and otherwise 0.
func tryGCD(ctx context.Context, a, b Poly, primes *modp.Primes) (g, quotient Poly, err error) {
	degA, degB := a.Degrees(), b.Degrees()
	bounds, err := gcdDegrees(ctx, a, b, degA, degB, primes)
	switch {
	case err != nil:
		return g, quotient, err
	case slices.Max(bounds) == 0:
		return a.ring.Int(1), a, nil
	}
	for _, pair := range [][2]Poly{{a, b}, {b, a}} {
		if slices.Equal(bounds, pair[1].Degrees()) {
			_, err := Quo(ctx, pair[0], pair[1])
			return pair[1].normal(), quotient, unluckyIfIndivisible(err)
		}
	}
	main, simplest := -1, 0
	leadsA, leadsB := a.countLeading(degA), b.countLeading(degB)
	for j, name := range a.ring.vars {
		switch {
		case degA[j]+degB[j] == 0:
		case bounds[j] == 0:
			g, err = commonContent(ctx, name, a, b)
			return g, quotient, err
		default:
			if size := min(leadsA[j], leadsB[j]); main < 0 || size < simplest {
				main, simplest = j, size
			}
		}
	}
	content, err := commonContent(ctx, a.ring.vars[main], a, b)
	if err != nil {
		return g, quotient, err
	}
	g, quotient, err = interpolateGCD(ctx, a, b, main, bounds, primes)
	if err != nil || content.IsConstant() {
		return g, quotient, err
	}
	g = mul(ctx, g, content)
	return g, Poly{}, g.err
}

func unluckyIfIndivisible(err error) error {
	if errors.Is(err, ErrNotDivisible) {
		return errUnlucky
	}
	return err
}

// countLeading measures the leading coefficient in each variable, given the degrees
// of p: 0 for a constant, and otherwise the number of its terms.
func (p Poly) countLeading(degrees []int) []int {
	counts, mixed := make([]int, len(degrees)), make([]bool, len(degrees))
	for _, m := range p.monos {
		for _, w := range m {
			if j := w.variable(); int(w.exponent()) == degrees[j] {
				counts[j]++
				mixed[j] = mixed[j] || len(m) > 1
			}
		}
	}
	for j := range counts {
		if !mixed[j] {
			counts[j] = 0
		}
	}
	return counts
}

// gcdDegrees returns an upper bound on the degree of the gcd in each variable.
// If a univariate image of a keeps its degree, so does that of each divisor of
// a, and the image of the gcd divides the gcd of the images.
func gcdDegrees(ctx context.Context, a, b Poly, degA, degB []int, primes *modp.Primes) ([]int, error) {
	if err := reserveImages(ctx, slices.Concat(degA, degB)); err != nil {
		return nil, err
	}
	f := primes.Next()
	point := randomPoint(f, primes, len(degA))
	imagesA, imagesB := a.alongAxes(f, point, degA), b.alongAxes(f, point, degB)
	bounds := make([]int, len(degA))
	for j := range bounds {
		if degA[j] == 0 || degB[j] == 0 {
			continue
		}
		u, v := imagesA[j], imagesB[j]
		if u.Degree() != degA[j] || v.Degree() != degB[j] {
			return nil, errUnlucky
		}
		g, err := imageGCD(ctx, f, u, v)
		if err != nil {
			return nil, err
		}
		bounds[j] = g.Degree()
	}
	return bounds, work.Spend(ctx, imageCost(a, b))
}

// leadingGCD returns a common divisor of the leading coefficients of a and b in
// a variable, of which that of their gcd is a divisor over the integers.
func leadingGCD(ctx context.Context, a, b Poly, name string) (Poly, error) {
	a, b = a.LeadingCoeff(name), b.LeadingCoeff(name)
	g, err := gcd(ctx, a, b)
	return g.Scale(new(big.Rat).SetInt(gcdOf(a.integerContent(), b.coef))), err
}
