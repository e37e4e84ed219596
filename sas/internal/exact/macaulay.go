package exact

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/linear"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// dimensionAt is the multiplicity of polynomials of one ring at a rational zero, by Macaulay's
// method. With the zero moved to the origin, let d(k) be the dimension of the quotient by the
// equations and all monomials of degree above k. Once d(k) = d(k-1), Nakayama's lemma puts the
// monomials of degree k in the local ideal, so that is the multiplicity.
func dimensionAt(ctx context.Context, equations []poly.Poly, point []*big.Rat) (int, error) {
	moved := make([]poly.Poly, len(equations))
	for i, f := range equations {
		var err error
		if moved[i], err = movedToOrigin(ctx, f, point); err != nil {
			return 0, err
		}
	}
	most := pieces.Bezout(equations, len(point))
	monomials := [][]int{make([]int, len(point))}
	for last := 1; ; {
		multipliers := monomials
		monomials = withNextDegree(monomials)
		rank, err := truncatedRank(ctx, moved, multipliers, monomials)
		switch dimension := len(monomials) - rank; {
		case err != nil:
			return 0, err
		case dimension == last:
			return dimension, nil
		case float64(dimension) > most:
			return 0, errNotIsolated
		default:
			last = dimension
		}
	}
}

// movedToOrigin returns f(x + point), by Horner's rule in one variable after another.
func movedToOrigin(ctx context.Context, f poly.Poly, point []*big.Rat) (poly.Poly, error) {
	ring := f.Ring()
	for j, x := range point {
		if x.Sign() == 0 {
			continue
		}
		coeffs, moved := f.Coeffs(ring.Name(j)), ring.Var(ring.Name(j)).Add(ring.Const(x))
		f = ring.Int(0)
		for _, c := range slices.Backward(coeffs) {
			product, err := poly.Product(ctx, f, moved)
			if err != nil {
				return f, err
			}
			f = product.Add(c)
		}
	}
	return f, nil
}

// withNextDegree takes the exponents of all monomials up to some degree, by rising degree, and
// returns those up to the next.
func withNextDegree(monomials [][]int) [][]int {
	top := degree(monomials[len(monomials)-1])
	all := slices.Clip(monomials)
	for _, m := range monomials {
		// Each new monomial comes once, from lowering its first variable.
		for j := 0; degree(m) == top && j < len(m) && (j == 0 || m[j-1] == 0); j++ {
			next := slices.Clone(m)
			next[j]++
			all = append(all, next)
		}
	}
	return all
}

func degree(exponents []int) (sum int) {
	for _, e := range exponents {
		sum += e
	}
	return sum
}

// truncatedRank returns the rank of the products of equations and multipliers, of which only
// the given monomials are kept.
func truncatedRank(ctx context.Context, equations []poly.Poly, multipliers, monomials [][]int) (int, error) {
	const termCost, bytesPerTerm = 500, 100
	top := degree(monomials[len(monomials)-1])
	column := make(map[string]int, len(monomials))
	for i, m := range monomials {
		column[fmt.Sprint(m)] = i
	}
	var (
		rows  []linear.Form
		terms int64
	)
	for _, f := range equations {
		for _, multiplier := range multipliers {
			var row linear.Form
			for exponents, c := range f.Terms() {
				if degree(exponents)+degree(multiplier) > top {
					continue
				}
				product := slices.Clone(multiplier)
				for j, e := range exponents {
					product[j] += e
				}
				row.Terms = append(row.Terms, linear.Term{Unknown: column[fmt.Sprint(product)], Coeff: new(big.Rat).Set(c)})
			}
			rows, terms = append(rows, row), terms+int64(len(row.Terms)+len(multiplier))
			if err := work.Spend(ctx, termCost*int64(f.Len()+len(multiplier))); err != nil {
				return 0, err
			}
			if err := work.Reserve(ctx, bytesPerTerm*terms); err != nil {
				return 0, err
			}
		}
	}
	pivots, err := linear.Solve(ctx, rows)
	return len(pivots), err
}
