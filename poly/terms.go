package poly

import (
	"iter"
	"math/big"
	"strconv"
)

// This file reads and builds polynomials term by term.

// A VarPower is a variable to a power. Var is its position in a ring.
type VarPower struct{ Var, Exp int }

// SparseTerms yields the terms in falling lexicographic order: the variables that
// occur in the term, in the order of the ring, and a coefficient that is not zero.
// Both are reused for the next term, so copy what you keep. Unlike [Poly.Terms] it
// costs nothing for the variables that a term lacks.
func (p Poly) SparseTerms() iter.Seq2[[]VarPower, *big.Rat] {
	return func(yield func([]VarPower, *big.Rat) bool) {
		var powers []VarPower
		c := new(big.Rat)
		for i, m := range p.monos {
			powers = powers[:0]
			for _, w := range m {
				powers = append(powers, VarPower{w.variable(), int(w.exponent())})
			}
			if !yield(powers, setRatio(c, p.coef[i], p.den)) {
				return
			}
		}
	}
}

// Terms yields the terms in falling lexicographic order: an exponent for each
// variable of the ring, and a coefficient that is not zero. Both are reused for
// the next term, so copy what you keep.
func (p Poly) Terms() iter.Seq2[[]int, *big.Rat] {
	return func(yield func([]int, *big.Rat) bool) {
		e, c := make([]int, p.ring.Len()), new(big.Rat)
		for i := range p.coef {
			if !yield(p.term(i, e, c)) {
				return
			}
		}
	}
}

// term stores the i-th term in e and c.
func (p Poly) term(i int, e []int, c *big.Rat) ([]int, *big.Rat) {
	clear(e)
	for _, w := range p.monos[i] {
		e[w.variable()] = int(w.exponent())
	}
	return e, setRatio(c, p.coef[i], p.den)
}

// LeadingTerm returns the exponents and the coefficient of the largest term in
// the given order, or nil and 0 if p has no terms.
func (p Poly) LeadingTerm(order Order) ([]int, *big.Rat) {
	if len(p.coef) == 0 {
		return nil, new(big.Rat)
	}
	return p.term(p.leading(order), make([]int, p.ring.Len()), new(big.Rat))
}

// FromSparseTerms returns the sum of the terms, each the product of some powers of
// variables and a coefficient. Terms and powers may come in any order and repeat.
// A nil coefficient is zero.
func (r *Ring) FromSparseTerms(terms iter.Seq2[[]VarPower, *big.Rat]) Poly {
	var (
		store      arena
		monos      []monomial
		nums, dens []*big.Int
		common     *big.Int
	)
	for powers, c := range terms {
		if c == nil {
			continue
		}
		m := store.room(len(powers))
		for _, w := range powers {
			if w.Var < 0 || w.Var >= r.Len() {
				return r.failed(&VariableError{Name: "#" + strconv.Itoa(w.Var), Reason: "is not in the ring"})
			}
			if w.Exp < 0 || w.Exp > MaxExponent {
				return r.failed(&ExponentError{Exponent: int64(w.Exp)})
			}
			m = m.appendPower(w.Var, uint32(w.Exp))
		}
		var den *big.Int
		if !c.IsInt() {
			den = new(big.Int).Set(c.Denom())
		}
		monos, nums, dens = append(monos, m.ordered()), append(nums, new(big.Int).Set(c.Num())), append(dens, den)
	}
	for _, den := range dens {
		common = lcm(common, den)
	}
	for i, den := range dens {
		nums[i] = times(nums[i], cofactor(common, den))
	}
	return r.checked(monos, nums, common)
}

// FromTerms returns the sum of the terms, each given by one exponent for each
// variable and a coefficient. They may come in any order and repeat.
func (r *Ring) FromTerms(terms iter.Seq2[[]int, *big.Rat]) Poly {
	var err error
	p := r.FromSparseTerms(func(yield func([]VarPower, *big.Rat) bool) {
		var powers []VarPower
		for e, c := range terms {
			if len(e) != r.Len() {
				err = &LengthError{Got: len(e), Want: r.Len()}
				yield([]VarPower{{Var: -1}}, new(big.Rat)) // ends the sum at once
				return
			}
			powers = powers[:0]
			for j, k := range e {
				if k != 0 {
					powers = append(powers, VarPower{j, k})
				}
			}
			if !yield(powers, c) {
				return
			}
		}
	})
	p, _ = r.result(p, err)
	return p
}

// FromIntTerms is FromTerms for integer coefficients: term i has the
// coefficient coeffs[i] and the exponents exps[i*n:(i+1)*n], for n variables.
func (r *Ring) FromIntTerms(exps []uint32, coeffs []*big.Int) Poly {
	n := r.Len()
	if len(exps) != len(coeffs)*n {
		return r.failed(&LengthError{Got: len(exps), Want: len(coeffs) * n})
	}
	var (
		store arena
		m     monomial
	)
	monos := make([]monomial, len(coeffs))
	for i := range monos {
		m = m[:0]
		for j, k := range exps[i*n : (i+1)*n] {
			m = m.appendPower(j, k)
		}
		monos[i] = store.clone(m)
	}
	return r.checked(monos, cloneInts(coeffs), nil)
}

// checked is collect for terms whose degrees may be out of range.
func (r *Ring) checked(monos []monomial, coef []*big.Int, den *big.Int) Poly {
	if d := (Poly{monos: monos}).totalDegree(); d > MaxExponent {
		return r.failed(&ExponentError{Exponent: d})
	}
	return r.collect(monos, coef, den)
}
