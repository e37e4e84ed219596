package poly

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
)

// This file maps polynomials with integer coefficients to prime fields.

// primesFor returns a stream of random primes that depends on the polynomials.
func primesFor(ps ...Poly) *modp.Primes {
	var seed modp.Seed
	for _, p := range ps {
		for i, m := range p.monos {
			for _, w := range m {
				seed.Uint64(uint64(w.variable()))
				seed.Uint64(uint64(w.exponent()))
			}
			seed.Int(p.coef[i])
		}
	}
	return seed.Primes()
}

// imageCost is the price of drawing a prime and of a first image of the polynomials.
func imageCost(ps ...Poly) int64 {
	cost := int64(5000)
	for _, p := range ps {
		cost += 2 * p.passCost()
	}
	return cost
}

// randomPoint returns n elements of f, none of them zero.
func randomPoint(f modp.Field, random *modp.Primes, n int) []uint32 {
	point := make([]uint32, n)
	for j := range point {
		point[j] = 1 + uint32(random.Uint64()%uint64(f.Prime()-1))
	}
	return point
}

// residues returns the coefficients of p modulo a prime.
func (p Poly) residues(f modp.Field) []uint32 {
	values := make([]uint32, len(p.coef))
	for i, c := range p.coef {
		values[i] = f.FromInt(c)
	}
	return values
}

// weigh returns values[i] times the i-th monomial at a point. Nil values are all 1.
func weigh(f modp.Field, monos []monomial, values, point []uint32) []uint32 {
	tabled := min(32, 2+len(monos)/len(point)) // powers of each coordinate
	powers := make([]uint32, tabled*len(point))
	for j, x := range point {
		for k, power := 0, uint32(1); k < tabled; k, power = k+1, f.Mul(power, x) {
			powers[j*tabled+k] = power
		}
	}
	out := make([]uint32, len(monos))
	for i, m := range monos {
		value := uint32(1)
		if values != nil {
			value = values[i]
		}
		for _, w := range m {
			switch j, k := w.variable(), int(w.exponent()); {
			case point[j] == 1:
			case k < tabled:
				value = f.Mul(value, powers[j*tabled+k])
			default:
				value = f.Mul(value, f.Pow(point[j], uint64(k)))
			}
		}
		out[i] = value
	}
	return out
}

// exponents returns that of the j-th variable in each term.
func (p Poly) exponents(j int) []uint32 {
	exponents := make([]uint32, len(p.monos))
	for i, m := range p.monos {
		exponents[i] = m.exponent(j)
	}
	return exponents
}

// along returns the sum of values[i]*t^exponents[i], of at most the given degree.
// With the values of a polynomial's terms at a point, and their exponents of one
// variable, that is the polynomial as that coordinate is multiplied by t.
func along(f modp.Field, values, exponents []uint32, degree int) modp.Poly {
	image := make(modp.Poly, degree+1)
	for i, k := range exponents {
		image[k] = f.Add(image[k], values[i])
	}
	return image.Trim()
}

// alongAxes returns [along] for each variable at once, given the degrees of p.
func (p Poly) alongAxes(f modp.Field, point []uint32, degrees []int) []modp.Poly {
	images := make([]modp.Poly, len(degrees))
	for j, degree := range degrees {
		images[j] = make(modp.Poly, degree+1)
	}
	var total uint32
	for i, value := range weigh(f, p.monos, p.residues(f), point) {
		total = f.Add(total, value)
		for _, w := range p.monos[i] {
			image := images[w.variable()]
			image[w.exponent()], image[0] = f.Add(image[w.exponent()], value), f.Sub(image[0], value)
		}
	}
	for j, image := range images {
		image[0] = f.Add(image[0], total)
		images[j] = image.Trim()
	}
	return images
}

// reserveImages asks for the memory of images of the given degrees, and of
// Euclid's algorithm on them.
func reserveImages(ctx context.Context, degrees []int) error {
	bytes := 12 * int64(slices.Max(degrees))
	for _, degree := range degrees {
		bytes += 4 * int64(degree)
	}
	return work.Reserve(ctx, bytes)
}

// divisionCost is the price of reducing a modulo b, in a prime field, in so many steps.
func divisionCost(steps int, b modp.Poly) int64 { return 100 + int64(steps)*(30+int64(len(b))/2) }

// imageGCD returns the monic gcd of two images.
func imageGCD(ctx context.Context, f modp.Field, a, b modp.Poly) (modp.Poly, error) {
	return f.Ring(ctx).GCD(a, b), work.Spend(ctx, callCost)
}
