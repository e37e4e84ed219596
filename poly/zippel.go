package poly

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
)

// This file finds a gcd by Zippel's sparse interpolation (1979). Let G be the
// part of the gcd of a and b that is primitive in a main variable x, and γ the
// gcd of their leading coefficients in x. Then H = γ*G/lc(G) is a polynomial,
// and at almost every value of the other variables, modulo almost every prime,
// it is γ times the monic gcd of the images. The variables join one at a time,
// on the guess that a coefficient which is zero at a random point is zero. The
// cost thus follows the number of terms of H, not the product of its degrees.

// A gcdImager computes images of H.
type gcdImager struct {
	inputs  [3]Poly // a, b and γ
	degrees [3]int  // theirs in x
	main    int     // the position of x
	degree  int     // of G in x
	primes  *modp.Primes

	field    modp.Field
	residues [3][]uint32
}

// interpolateGCD returns G and a/G, given bounds on the degrees of the gcd, or
// errUnlucky. A primitive common divisor that meets the bound in x is G.
func interpolateGCD(ctx context.Context, a, b Poly, main int, bounds []int, primes *modp.Primes) (g, quotient Poly, err error) {
	name := a.ring.vars[main]
	lead, err := leadingGCD(ctx, a, b, name)
	if err != nil {
		return g, quotient, err
	}
	z := &gcdImager{
		inputs: [3]Poly{a, b, lead}, degrees: [3]int{a.Degree(name), b.Degree(name)},
		main: main, degree: bounds[main], primes: primes,
	}
	z.nextField()
	exps, values, err := z.discover(ctx, bounds)
	if err != nil {
		return g, quotient, err
	}
	// Past Mignotte's bound on H, one of the images must have been wrong.
	const slack = 6 // bits by which a candidate worth a division is below the modulus
	limit := int64(maxBits(a.coef) + maxBits(lead.coef) + 2*64 + slack)
	for _, d := range bounds {
		limit += int64(d)
	}
	var images modp.Images
	images.Add(z.field, values)
	for {
		coef, err := images.Integers(ctx, slack, 1)
		if err == nil {
			g, quotient, err = provenDivisor(ctx, a.ring.collect(exps, coef, nil), a, b, name)
		}
		if !errors.Is(err, modp.ErrTooFewPrimes) && !errors.Is(err, ErrNotDivisible) {
			return g, quotient, err
		}
		if int64(images.Len())*modp.PrimeBits > limit {
			return g, quotient, errUnlucky
		}
		for want, misses := images.Len()*3/2+1, 0; images.Len() < want; {
			z.nextField()
			values, err := z.fit(ctx, exps, nil)
			switch {
			case err == nil:
				images.Add(z.field, values)
			case errors.Is(err, errUnlucky) && misses < 2:
				misses++
			default:
				return g, quotient, err
			}
		}
	}
}

// provenDivisor returns the primitive part of h in a variable, and a divided by
// it, if it divides both a and b.
func provenDivisor(ctx context.Context, h, a, b Poly, name string) (g, quotient Poly, err error) {
	content, err := commonContent(ctx, name, h)
	if err == nil && !content.IsConstant() {
		h, err = Quo(ctx, h, content)
	}
	if g = h.normal(); err == nil {
		_, err = Quo(ctx, b, g)
	}
	if err == nil {
		quotient, err = Quo(ctx, a, g)
	}
	return g, quotient, err
}

func (z *gcdImager) nextField() {
	z.field = z.primes.Next()
	for k, p := range z.inputs {
		z.residues[k] = p.residues(z.field)
	}
}

// discover returns the monomials and coefficients of H modulo the prime.
func (z *gcdImager) discover(ctx context.Context, bounds []int) (exps, values []uint32, err error) {
	f, n := z.field, len(bounds)
	fixed := randomPoint(f, z.primes, n)
	fixed[z.main] = 1
	first, err := z.image(ctx, z.termsAt(fixed))
	if err != nil {
		return nil, nil, err
	}
	exps, values = appendTerms(nil, nil, make([]uint32, n), z.main, first)
	extra := z.inputs[2].Degrees()
	for j, bound := range bounds {
		if j == z.main || bound+extra[j] == 0 {
			continue
		}
		xs, rows := []uint32{fixed[j]}, [][]uint32{values}
		for range bound + extra[j] {
			fixed[j] = f.Add(fixed[j], 1)
			row, err := z.fit(ctx, exps, fixed)
			if err != nil {
				return nil, nil, err
			}
			xs, rows = append(xs, fixed[j]), append(rows, row)
		}
		fixed[j] = 1
		old, line := exps, newInterpolator(f, xs[0], len(xs))
		exps, values = nil, nil
		for i := range rows[0] {
			for k, row := range rows {
				xs[k] = row[i]
			}
			if err := line.solve(ctx, xs); err != nil {
				return nil, nil, err
			}
			exps, values = appendTerms(exps, values, old[i*n:(i+1)*n], j, xs)
		}
	}
	return exps, values, nil
}

// appendTerms appends the terms of the monomial e times u in the j-th variable.
func appendTerms(exps, values, e []uint32, j int, u []uint32) (_, _ []uint32) {
	for k, c := range u {
		if c != 0 {
			exps, values = append(exps, e...), append(values, c)
			exps[len(exps)-len(e)+j] = uint32(k)
		}
	}
	return exps, values
}

// termsAt returns the terms of the inputs at a point, or their coefficients if
// that is nil.
func (z *gcdImager) termsAt(point []uint32) (terms [3][]uint32) {
	for k, p := range z.inputs {
		if terms[k] = z.residues[k]; point != nil {
			terms[k] = weigh(z.field, p.exps, terms[k], point)
		}
	}
	return terms
}

// image returns H in x alone, given the inputs' terms at a point.
func (z *gcdImager) image(ctx context.Context, terms [3][]uint32) (modp.Poly, error) {
	var u [3]modp.Poly
	for k, p := range z.inputs {
		if u[k] = p.along(z.field, terms[k], z.main, z.degrees[k]); u[k].Degree() != z.degrees[k] {
			return nil, errUnlucky
		}
	}
	g := z.field.Ring(ctx).GCD(u[0], u[1])
	err := ctx.Err()
	if err == nil && g.Degree() != z.degree {
		err = errUnlucky
	}
	return z.field.Scale(g, u[2][0]), err
}

// fit returns the coefficients of H at the given monomials, which are grouped
// by their power of x, with the values in fixed for the variables where those
// are not 1. A nil fixed leaves every variable free.
//
// At the powers of one random point, a group's values are the power sums of
// its monomials there, weighted by the unknown coefficients. With all variables
// free it takes one image more than it needs, to notice a missing monomial.
func (z *gcdImager) fit(ctx context.Context, exps, fixed []uint32) ([]uint32, error) {
	f, n := z.field, z.inputs[0].ring.Len()
	step := randomPoint(f, z.primes, n)
	for j := range step {
		if j == z.main || fixed != nil && fixed[j] != 1 {
			step[j] = 1
		}
	}
	sizes := make([]int, z.degree+1)
	for i := z.main; i < len(exps); i += n {
		sizes[exps[i]]++
	}
	count := slices.Max(sizes)
	if fixed == nil && count > 1 {
		count++
	}
	terms := z.termsAt(fixed)
	var ratios [3][]uint32
	for k, p := range z.inputs {
		terms[k], ratios[k] = slices.Clone(terms[k]), weigh(f, p.exps, nil, step)
	}
	sums := make([]uint32, count*len(sizes))
	for s := range count {
		for k, row := range terms {
			for i, ratio := range ratios[k] {
				row[i] = f.Mul(row[i], ratio)
			}
		}
		h, err := z.image(ctx, terms)
		if err != nil {
			return nil, err
		}
		for d, c := range h {
			sums[d*count+s] = c
		}
	}
	nodes := weigh(f, exps, nil, step)
	values := make([]uint32, 0, len(nodes))
	for d, size := range sizes {
		weights, err := solvePowerSums(ctx, f, nodes[len(values):][:size], sums[d*count:][:count])
		if err != nil {
			return nil, err
		}
		values = append(values, weights...)
	}
	return values, nil
}

// solvePowerSums returns the weights w for which sums[s] is the sum of
// w[i]*nodes[i]^(s+1), or errUnlucky if there is not exactly one choice.
func solvePowerSums(ctx context.Context, f modp.Field, nodes, sums []uint32) ([]uint32, error) {
	const pollAbove = 64
	n := len(nodes)
	master := modp.Poly{1} // vanishes at the nodes
	for _, x := range nodes {
		master = f.Ring(ctx).Product(master, modp.Poly{f.Neg(x), 1})
	}
	if len(sums) > n && f.Dot(master, sums) != 0 {
		return nil, errUnlucky
	}
	weights, others := make([]uint32, n), make(modp.Poly, n)
	for i, x := range nodes {
		if n > pollAbove && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for k, carry := n-1, uint32(0); k >= 0; k-- { // master/(t-x)
			carry = f.Add(master[k+1], f.Mul(carry, x))
			others[k] = carry
		}
		scale := f.Mul(f.Eval(others, x), x)
		if scale == 0 {
			return nil, errUnlucky
		}
		weights[i] = f.Mul(f.Dot(others, sums), f.Inv(scale))
	}
	return weights, nil
}
