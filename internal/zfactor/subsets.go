package zfactor

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/zpoly"
)

// searchSubsets returns the irreducible factors of f by Zassenhaus's search. Each
// is, up to a constant and modulo the modulus, the product of some of the monic
// pieces. Smaller subsets go first, so a product that divides f is irreducible.
func searchSubsets(ctx context.Context, f zpoly.Poly, pieces []zpoly.Poly, modulus *big.Int, possible degreeSet) ([]zpoly.Poly, error) {
	var factors []zpoly.Poly
	pieces = slices.Clone(pieces)
	for size := 1; 2*size <= len(pieces); size++ {
		for subset := firstSubset(size); subset != nil && 2*size <= len(pieces); {
			factor, cofactor, err := trueFactor(ctx, f, pick(pieces, subset), modulus, possible)
			if err != nil {
				return nil, err
			}
			if factor == nil {
				subset = nextSubset(subset, len(pieces))
				continue
			}
			for _, i := range slices.Backward(subset) {
				pieces = slices.Delete(pieces, i, i+1)
			}
			factors, f, subset = append(factors, factor), cofactor, firstSubset(size)
		}
	}
	return append(factors, f), nil
}

func pick(pieces []zpoly.Poly, subset []int) []zpoly.Poly {
	picked := make([]zpoly.Poly, len(subset))
	for k, i := range subset {
		picked[k] = pieces[i]
	}
	return picked
}

func firstSubset(size int) []int {
	subset := make([]int, size)
	for i := range subset {
		subset[i] = i
	}
	return subset
}

// nextSubset advances a rising list of numbers below n, and returns nil after the last.
func nextSubset(subset []int, n int) []int {
	for k := len(subset) - 1; k >= 0; k-- {
		if subset[k] < n-len(subset)+k {
			subset[k]++
			for k++; k < len(subset); k++ {
				subset[k] = subset[k-1] + 1
			}
			return subset
		}
	}
	return nil
}

// trueFactor returns the factor of f that is the product of the pieces, and its
// cofactor, or nil if there is none. f(0) is not zero.
func trueFactor(ctx context.Context, f zpoly.Poly, pieces []zpoly.Poly, modulus *big.Int, possible degreeSet) (factor, cofactor zpoly.Poly, err error) {
	r := residues{ctx, modulus}
	degree, constant := 0, new(big.Int).Set(f.Lead())
	for _, g := range pieces {
		degree += g.Degree()
		r.center(constant, constant.Mul(constant, g[0]))
	}
	// The constant term of g·lc(f)/lc(g) divides that of f·lc(f).
	multiple := new(big.Int).Mul(f[0], f.Lead())
	if !r.pay(4*len(pieces)) || !possible[degree] || constant.Sign() == 0 || multiple.Rem(multiple, constant).Sign() != 0 {
		return nil, nil, ctx.Err()
	}
	factor = r.reduce(r.product(pieces).Scale(f.Lead())).Primitive()
	cofactor, divides, err := f.Divide(ctx, factor)
	if !divides {
		return nil, nil, err
	}
	return factor, cofactor, nil
}
