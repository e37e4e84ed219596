// Package zfactor finds the irreducible factors of polynomials in one variable
// over the integers.
//
// It factors modulo a small prime (modular.go), lifts those factors to a power of
// the prime (hensel.go) and finds which of them multiply to a true factor: among
// few by trying subsets (subsets.go), and among many by van Hoeij's lattice
// (knapsack.go, lattice.go). Most irreducible polynomials show themselves in the
// first step.
package zfactor

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/zpoly"
)

const (
	// primesTried is how many primes may show irreducibility, or offer fewer
	// factors, before the lifting starts. See BenchmarkFactors.
	primesTried = 6
	// fewFactors is the most modular factors whose subsets are tried without a
	// lattice. See BenchmarkFactors.
	fewFactors = 8
)

// Factors returns the irreducible factors of f, which is primitive and square-free
// and has a positive degree and leading coefficient. So has each factor. The
// error is that of ctx.
func Factors(ctx context.Context, f zpoly.Poly) ([]zpoly.Poly, error) {
	switch {
	case f.Degree() == 1:
		return []zpoly.Poly{f}, nil
	case f[0].Sign() == 0:
		factors, err := Factors(ctx, f[1:])
		return append(factors, zpoly.FromInt64s(0, 1)), err
	case f.Degree() == 2:
		return quadraticFactors(f), nil
	}
	best, possible, err := bestImage(ctx, f)
	if err != nil {
		return nil, err
	}
	if !possible.hasProper() {
		return []zpoly.Poly{f}, nil
	}
	modular, err := best.irreducibles(ctx)
	if err != nil {
		return nil, err
	}
	lifted := newLifting(f, best.field.Ring(ctx), modular)
	if err := lifted.raise(ctx, factorBits(f)); err != nil {
		return nil, err
	}
	if len(modular) > fewFactors {
		return solveKnapsack(ctx, lifted, possible)
	}
	return searchSubsets(ctx, f, lifted.factors, lifted.modulus, possible)
}

// quadraticFactors factors a·x² + b·x + c, which splits exactly if its
// discriminant is a square s². Then 2a·x + b ± s are its factors, up to constants.
func quadraticFactors(f zpoly.Poly) []zpoly.Poly {
	a, b, c := f[2], f[1], f[0]
	var discriminant, root, t big.Int
	discriminant.Sub(discriminant.Mul(b, b), t.Lsh(t.Mul(a, c), 2))
	if discriminant.Sign() < 0 {
		return []zpoly.Poly{f}
	}
	root.Sqrt(&discriminant)
	if t.Mul(&root, &root).Cmp(&discriminant) != 0 {
		return []zpoly.Poly{f}
	}
	lead := new(big.Int).Lsh(a, 1)
	return []zpoly.Poly{
		zpoly.Poly{new(big.Int).Sub(b, &root), lead}.Primitive(),
		zpoly.Poly{new(big.Int).Add(b, &root), lead}.Primitive(),
	}
}

// factorBits returns the length of a modulus that determines g·lc(f)/lc(g) for
// each factor g of f or of a factor of f. By Mignotte's bound, its coefficients
// are at most 2^deg(f) times the Euclidean norm of f.
func factorBits(f zpoly.Poly) int { return f.Degree() + normBits(f) + 2 }

// normBits bounds log2 of the sum of the magnitudes of the coefficients.
func normBits(f zpoly.Poly) int { return f.Bits() + bits.Len(uint(len(f))) }

// A degreeSet says, for each number up to the degree of a polynomial, whether a
// factor may have that degree.
type degreeSet []bool

// hasProper reports whether the polynomial may be reducible.
func (s degreeSet) hasProper() bool {
	for _, possible := range s[1 : len(s)-1] {
		if possible {
			return true
		}
	}
	return false
}

// bestImage returns the image of f with the fewest factors among those modulo a
// few primes, and the degrees that all of them leave to a factor of f: modulo each
// prime, it is a product of some of the irreducible factors there.
func bestImage(ctx context.Context, f zpoly.Poly) (best image, possible degreeSet, err error) {
	for prime, tried := uint32(3), 0; tried < primesTried; prime = nextPrime(prime) {
		next, usable, err := newImage(ctx, f, modp.NewField(prime))
		if err != nil {
			return image{}, nil, err
		}
		if !usable {
			continue
		}
		degrees := next.degrees()
		for d := range possible {
			degrees[d] = degrees[d] && possible[d]
		}
		possible = degrees
		if tried == 0 || next.count() < best.count() {
			best = next
		}
		if !possible.hasProper() {
			break
		}
		tried++
	}
	return best, possible, nil
}

// nextPrime returns the least prime above an odd number.
func nextPrime(n uint32) uint32 {
	for {
		n += 2
		divisor := uint32(3)
		for divisor*divisor <= n && n%divisor != 0 {
			divisor += 2
		}
		if divisor*divisor > n {
			return n
		}
	}
}
