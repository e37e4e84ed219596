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
		for _, k := range p.exps {
			seed.Uint64(uint64(k))
		}
		for _, c := range p.coef {
			seed.Int(c)
		}
	}
	return seed.Primes()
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

// weigh returns values[i] times the i-th monomial of exps at a point. Nil values
// are all 1.
func weigh(f modp.Field, exps, values, point []uint32) []uint32 {
	const tabled = 32
	n := len(point)
	out := make([]uint32, len(exps)/n)
	if copy(out, values) == 0 {
		for i := range out {
			out[i] = 1
		}
	}
	var powers [tabled]uint32
	for j, x := range point {
		powers[0] = 1
		for i, known := 0, uint32(1); x != 1 && i < len(out); i++ {
			switch k := exps[i*n+j]; {
			case k >= tabled:
				out[i] = f.Mul(out[i], f.Pow(x, uint64(k)))
			case k > 0:
				for ; known <= k; known++ {
					powers[known] = f.Mul(powers[known-1], x)
				}
				out[i] = f.Mul(out[i], powers[k])
			}
		}
	}
	return out
}

// along returns the sum of values[i]*t^k, where k is the exponent of the j-th
// variable in the i-th term and at most degree. With the values of the terms at
// a point, that is p on the line through the point along the j-th axis.
func (p Poly) along(f modp.Field, values []uint32, j, degree int) modp.Poly {
	image, n := make(modp.Poly, degree+1), p.ring.Len()
	for i, v := range values {
		k := p.exps[i*n+j]
		image[k] = f.Add(image[k], v)
	}
	return image.Trim()
}

// reserveImages asks for the memory of Euclid's algorithm at the given degrees.
func reserveImages(ctx context.Context, degrees []int) error {
	return work.Reserve(ctx, 16*int64(slices.Max(degrees)))
}
