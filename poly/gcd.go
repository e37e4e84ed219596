package poly

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/monomial"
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

// lowest returns the exponents of the largest monomial that divides p, which is
// not zero.
func (p Poly) lowest() []uint32 {
	low := slices.Clone(p.exp(0))
	for i := range p.coef {
		for j, k := range p.exp(i) {
			low[j] = min(low[j], k)
		}
	}
	return low
}

// strides replaces each stride[j] by its gcd with all exponents, less low[j], of
// the j-th variable in p.
func (p Poly) strides(low, stride []uint32) {
	for j, g := range stride {
		for i := 0; g != 1 && i < len(p.coef); i++ {
			for k := p.exp(i)[j] - low[j]; k != 0; {
				g, k = k, g%k
			}
		}
		stride[j] = g
	}
}

// deflate returns p with (k-low[j])/stride[j] for each exponent k of the j-th
// variable, and inflate undoes that. A stride of 0 counts as 1.
func (p Poly) deflate(low, stride []uint32) Poly {
	return p.mapExps(low, stride, func(k, low, stride uint32) uint32 { return (k - low) / stride })
}

func (p Poly) inflate(low, stride []uint32) Poly {
	return p.mapExps(low, stride, func(k, low, stride uint32) uint32 { return k*stride + low })
}

func (p Poly) mapExps(low, stride []uint32, f func(k, low, stride uint32) uint32) Poly {
	if slices.Max(low) == 0 && slices.Max(stride) <= 1 {
		return p
	}
	p.exps = slices.Clone(p.exps)
	for i := range p.coef {
		for j, k := range p.exp(i) {
			p.exp(i)[j] = f(k, low[j], max(stride[j], 1))
		}
	}
	return p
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
	low, lowB, stride := a.lowest(), b.lowest(), make([]uint32, a.ring.Len())
	a.strides(low, stride)
	b.strides(lowB, stride)
	a, b = a.deflate(low, stride), b.deflate(lowB, stride)
	a.den, b.den = nil, nil
	for j, k := range lowB {
		low[j] = min(low[j], k)
	}
	if len(a.coef) == 1 || len(b.coef) == 1 {
		return a.ring.Int(1).inflate(low, stride), nil
	}
	for primes := primesFor(a, b).Force(ctx); ; {
		if g, _, err := tryGCD(ctx, a, b, primes); !errors.Is(err, errUnlucky) {
			return g.inflate(low, stride), err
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
	for j, name := range a.ring.vars {
		switch {
		case degA[j]+degB[j] == 0:
		case bounds[j] == 0:
			g, err = commonContent(ctx, name, a, b)
			return g, quotient, err
		default:
			if size := min(a.countLeading(j, degA[j]), b.countLeading(j, degB[j])); main < 0 || size < simplest {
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

// countLeading measures the terms in which the j-th variable has the given
// exponent: 0 for a constant, and otherwise their number.
func (p Poly) countLeading(j, degree int) int {
	count, constant := 0, true
	for i := range p.coef {
		if e := p.exp(i); int(e[j]) == degree {
			count++
			constant = constant && monomial.Degree(e) == int64(degree)
		}
	}
	if constant {
		return 0
	}
	return count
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
	termsA, termsB := weigh(f, a.exps, a.residues(f), point), weigh(f, b.exps, b.residues(f), point)
	bounds := make([]int, len(degA))
	for j := range bounds {
		if degA[j] == 0 || degB[j] == 0 {
			continue
		}
		u, v := a.along(f, termsA, j, degA[j]), b.along(f, termsB, j, degB[j])
		if u.Degree() != degA[j] || v.Degree() != degB[j] {
			return nil, errUnlucky
		}
		bounds[j] = f.Ring(ctx).GCD(u, v).Degree()
	}
	return bounds, ctx.Err()
}

// leadingGCD returns a common divisor of the leading coefficients of a and b in
// a variable, of which that of their gcd is a divisor over the integers.
func leadingGCD(ctx context.Context, a, b Poly, name string) (Poly, error) {
	a, b = a.LeadingCoeff(name), b.LeadingCoeff(name)
	g, err := gcd(ctx, a, b)
	return g.Scale(new(big.Rat).SetInt(gcdOf(a.integerContent(), b.coef))), err
}
