package zfactor

import (
	"context"
	"errors"
	"math/big"
	"math/bits"

	"github.com/rootbox/rootbox/internal/zpoly"
)

// This file finds the true factors among many modular ones as van Hoeij (2002)
// does, with the logarithmic derivatives of Belabas, van Hoeij, Klüners and Steel.
//
// A factor g of f is a product of modular factors g[i], chosen by a vector v of
// zeros and ones. Then f·g'/g is the sum of the chosen f·g[i]'/g[i]. It is also the
// sum of f/(x-α) over the roots α of g, so none of its coefficients exceeds deg(f)
// times the sum of the magnitudes of those of f. That is far below the modulus.
// So if θ[i] is one coefficient of f·g[i]'/g[i] over the modulus, v·θ is nearly an
// integer m.
//
// The lattice has a vector (weight·v, ...) for each integer vector v, with one more
// entry v·⌊2^s·θ⌋ - m·2^s for each coefficient in use. For a true factor that entry
// is at most r+1 in magnitude, with r modular factors. As s grows, all other
// vectors become long, and the lattice sheds them.

const (
	// digitBits is how much s grows between reductions. It leaves float64 enough
	// precision for them. See BenchmarkFactors.
	digitBits = 14
	// leastColumnBits is the least s that the modulus must allow.
	leastColumnBits = 4 * digitBits
)

// A knapsack is the state of that search. Its lattice always holds the vectors of
// all true factors.
type knapsack struct {
	*lifting
	possible degreeSet
	lattice  *lattice
	weight   int64
}

// solveKnapsack returns the irreducible factors of the lifted polynomial.
func solveKnapsack(ctx context.Context, l *lifting, possible degreeSet) ([]zpoly.Poly, error) {
	r := len(l.factors)
	weight := int64(1) << (bits.Len(uint(r)) / 2)
	k := &knapsack{lifting: l, possible: possible, weight: weight, lattice: newLattice(r, weight)}
	for precision := max(l.modulus.BitLen()-1, k.noiseBits()+leastColumnBits); ; precision *= 2 {
		if err := k.raise(ctx, precision); err != nil {
			return nil, err
		}
		factors, err := k.useCoefficients(ctx)
		if errors.Is(err, errPrecision) {
			return searchSubsets(ctx, k.f, k.pieces(ctx), k.modulus, possible)
		}
		if factors != nil || err != nil {
			return factors, err
		}
	}
}

// noiseBits bounds log2 of the coefficients of f·g'/g.
func (k *knapsack) noiseBits() int { return normBits(k.f) + bits.Len(uint(k.f.Degree())) }

// useCoefficients gives the lattice one coefficient after another. It returns the
// irreducible factors, or nil if the modulus is too small to tell them.
func (k *knapsack) useCoefficients(ctx context.Context) ([]zpoly.Poly, error) {
	r, n := residues{ctx, k.modulus}, k.f.Degree()
	derivatives := make([]zpoly.Poly, len(k.factors))
	for i, g := range k.factors {
		cofactor, _ := r.divide(k.f, g)
		derivatives[i] = cofactor.Mul(g.Derivative())
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	digits := (k.modulus.BitLen() - 1 - k.noiseBits()) / digitBits
	for j := n - 2; j >= 0; j-- {
		column := zpoly.New(len(k.factors))
		for i, d := range derivatives {
			column[i].Mod(d[j], k.modulus)
		}
		if !k.tellsMore(r, column) {
			continue
		}
		if factors, err := k.useColumn(ctx, column, digits); factors != nil || err != nil {
			return factors, err
		}
	}
	return k.finish(ctx)
}

// tellsMore reports whether some vector of the lattice has a large sum in a column.
func (k *knapsack) tellsMore(r residues, column []*big.Int) bool {
	var sum, t big.Int
	for _, row := range k.lattice.rows {
		sum.SetInt64(0)
		for i, c := range column {
			sum.Add(&sum, t.Mul(c, t.SetInt64(row[i]/k.weight)))
		}
		if r.pay(len(column)/4) && r.center(&sum, &sum).BitLen() > k.noiseBits()+2*digitBits {
			return true
		}
	}
	return false
}

// useColumn gives the lattice the leading digits of column/modulus, and overwrites
// the column. It returns the irreducible factors as soon as they show.
func (k *knapsack) useColumn(ctx context.Context, column []*big.Int, digits int) ([]zpoly.Poly, error) {
	k.lattice.extend()
	r, columns := int64(len(column)), int64(len(k.lattice.rows[0])-len(column))
	squaredLength := k.weight*k.weight*r + columns*(r+1)*(r+1) // of a true factor's vector, at most
	digit := make([]int64, len(column))
	var quotient big.Int
	for range digits {
		for i, c := range column {
			quotient.QuoRem(c.Lsh(c, digitBits), k.modulus, c)
			digit[i] = quotient.Int64()
		}
		for _, row := range k.lattice.rows {
			last := &row[len(row)-1]
			*last <<= digitBits
			for i, d := range digit {
				*last += row[i] / k.weight * d
			}
		}
		before := len(k.lattice.rows)
		if err := k.lattice.shed(ctx, squaredLength); err != nil {
			return nil, err
		}
		if len(k.lattice.rows) == before {
			continue
		}
		if factors, err := k.finish(ctx); factors != nil || err != nil {
			return factors, err
		}
	}
	return nil, nil
}

// classes groups the modular factors that have the same entry in every vector of
// the lattice. A true factor has all of a class or none of it.
func (k *knapsack) classes() [][]int {
	var classes [][]int
	for i := range k.factors {
		c := 0
		for c < len(classes) && !k.lattice.sameColumn(classes[c][0], i) {
			c++
		}
		if c == len(classes) {
			classes = append(classes, nil)
		}
		classes[c] = append(classes[c], i)
	}
	return classes
}

// pieces returns the product of each class.
func (k *knapsack) pieces(ctx context.Context) []zpoly.Poly {
	var pieces []zpoly.Poly
	for _, class := range k.classes() {
		pieces = append(pieces, residues{ctx, k.modulus}.product(pick(k.factors, class)))
	}
	return pieces
}

// finish returns the irreducible factors if the classes are few, or if each is a
// true factor. Otherwise it returns nil.
func (k *knapsack) finish(ctx context.Context) ([]zpoly.Poly, error) {
	classes := k.classes()
	if len(classes) <= fewFactors {
		return searchSubsets(ctx, k.f, k.pieces(ctx), k.modulus, k.possible)
	}
	if len(classes) > len(k.lattice.rows) {
		return nil, ctx.Err()
	}
	var factors []zpoly.Poly
	rest := k.f
	for _, class := range classes {
		factor, cofactor, err := trueFactor(ctx, rest, pick(k.factors, class), k.modulus, k.possible)
		if factor == nil {
			return nil, err
		}
		factors, rest = append(factors, factor), cofactor
	}
	return factors, nil
}
