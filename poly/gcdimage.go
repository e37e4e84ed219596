package poly

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
)

// A gcdSource gives images of a gcd. Let G be the part of the gcd of a and b that is
// primitive in a main variable x, and γ the gcd of their leading coefficients in x.
// Then H = γ*G/lc(G) is a polynomial, and at almost every value of the other
// variables, modulo almost every prime, it is γ times the monic gcd of the images.
type gcdSource struct {
	inputs    [3]Poly     // a, b and γ
	exponents [3][]uint32 // of x, in their terms
	degrees   [3]int      // theirs in x
	degree    int         // of G in x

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
	source := &gcdSource{inputs: [3]Poly{a, b, lead}, degree: bounds[main]}
	for k, p := range source.inputs {
		source.exponents[k], source.degrees[k] = p.exponents(main), p.Degree(name)
	}
	z := sparseInterpolation{source: source, ring: a.ring, main: main, degrees: lead.Degrees(), primes: primes}
	z.bits = int64(maxBits(a.coef) + maxBits(lead.coef) + 2*64) // with the degrees, Mignotte's bound
	for j, d := range bounds {
		z.degrees[j] += d
		z.bits += int64(d)
	}
	err = z.run(ctx, func(h Poly) error {
		if g, err = primitivePart(ctx, h, name); err != nil {
			return err
		}
		if _, err = Quo(ctx, b, g); err != nil {
			return err
		}
		quotient, err = Quo(ctx, a, g)
		return err
	})
	return g, quotient, err
}

// primitivePart returns p, which is not zero, without its content in a variable,
// and scaled as by [GCD].
func primitivePart(ctx context.Context, p Poly, name string) (Poly, error) {
	content, err := commonContent(ctx, name, p)
	if err == nil && !content.IsConstant() {
		p, err = Quo(ctx, p, content)
	}
	return p.normal(), err
}

func (s *gcdSource) use(ctx context.Context, f modp.Field) error {
	s.field = f
	for k, p := range s.inputs {
		s.residues[k] = p.residues(f)
	}
	settle(ctx, imageCost(s.inputs[:]...)/4)
	return nil
}

func (s *gcdSource) walk(start, step []uint32) func(context.Context) (modp.Poly, error) {
	f := s.field
	var terms, ratios [3][]uint32
	count := 0
	for k, p := range s.inputs {
		terms[k], ratios[k] = slices.Clone(s.residues[k]), weigh(f, p.monos, nil, step)
		if start != nil {
			terms[k] = weigh(f, p.monos, terms[k], start)
		}
		count += len(p.monos)
	}
	cost := 40 * int64(count) // the first image pays for these tables
	return func(ctx context.Context) (modp.Poly, error) {
		var u [3]modp.Poly
		for k, row := range terms {
			for i, ratio := range ratios[k] {
				row[i] = f.Mul(row[i], ratio)
			}
			u[k] = along(f, row, s.exponents[k], s.degrees[k])
			if u[k].Degree() != s.degrees[k] {
				return nil, errUnlucky
			}
		}
		settle(ctx, cost)
		cost = 5 * int64(count)
		g, err := imageGCD(ctx, f, u[0], u[1])
		if err == nil && g.Degree() != s.degree {
			err = errUnlucky
		}
		return f.Scale(g, u[2][0]), err
	}
}
