// Package terms reads an isolate.Polynomial into a sparse, exact list of terms,
// and numbers monomials so that they are cheap to evaluate. Every function that
// takes polynomials reads them here, so all accept and refuse the same input.
package terms

import (
	"context"
	"iter"
	"math/big"

	"github.com/rootbox/rootbox/internal/work"
)

// A Factor is a power of one variable. Variables are counted from 0.
type Factor struct{ Variable, Exponent int }

// A Monomial lists the factors with a positive exponent, by ascending variable.
type Monomial []Factor

// Sparse returns the monomial with the given exponent of each variable. It is
// stored in room if it fits.
func Sparse(room Monomial, exponents []int) Monomial {
	m := room[:0]
	for j, e := range exponents {
		if e != 0 {
			m = append(m, Factor{j, e})
		}
	}
	return m
}

// Width returns the number of variables up to the last that occurs.
func (m Monomial) Width() int {
	if len(m) == 0 {
		return 0
	}
	return m[len(m)-1].Variable + 1
}

// Degree returns the sum of the exponents, which an int might not hold.
func (m Monomial) Degree() (degree float64) {
	for _, f := range m {
		degree += float64(f.Exponent)
	}
	return degree
}

// Split returns the factors in the first n variables, and the others.
func (m Monomial) Split(n int) (first, rest Monomial) {
	k := 0
	for k < len(m) && m[k].Variable < n {
		k++
	}
	return m[:k], m[k:]
}

// Exponents fills dense with the exponent of each variable, and returns it. It
// must have room for all that occur.
func (m Monomial) Exponents(dense []int) []int {
	clear(dense)
	for _, f := range m {
		dense[f.Variable] = f.Exponent
	}
	return dense
}

// A Term is a monomial times a coefficient.
type Term struct {
	Monomial
	Coeff *big.Rat
}

// A Poly is a sum of terms, in any order. A monomial may repeat.
type Poly []Term

// Terms implements isolate.Polynomial.
func (p Poly) Terms() iter.Seq2[[]int, *big.Rat] {
	return func(yield func([]int, *big.Rat) bool) {
		width := 0
		for _, t := range p {
			width = max(width, t.Width())
		}
		dense := make([]int, width)
		for _, t := range p {
			if !yield(t.Exponents(dense), t.Coeff) {
				return
			}
		}
	}
}

// ClearDenominators multiplies p, in place, by its least common denominator.
func (p Poly) ClearDenominators(ctx context.Context) error {
	var scratch big.Int
	common := big.NewInt(1)
	for _, t := range p {
		if !t.Coeff.IsInt() && ctx.Err() == nil {
			d := t.Coeff.Denom()
			common.Mul(common, scratch.Quo(d, scratch.GCD(nil, nil, scratch.Rem(common, d), d)))
		}
	}
	if common.BitLen() == 1 {
		return ctx.Err()
	}
	if err := work.Reserve(ctx, int64(len(p))*int64(common.BitLen()/8)); err != nil {
		return err
	}
	for _, t := range p {
		if err := ctx.Err(); err != nil {
			return err
		}
		t.Coeff.SetInt(scratch.Mul(t.Coeff.Num(), scratch.Quo(common, t.Coeff.Denom())))
	}
	return nil
}
