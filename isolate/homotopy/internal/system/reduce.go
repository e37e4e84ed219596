package system

import (
	"context"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/isolate"
)

// Reduce returns a system with the same solutions and a lower Bézout number, if
// rational multiples of some equations cancel all the highest terms of another,
// as with two spheres. Otherwise it returns s. Such steps can be undone, so they
// also keep each solution regular or singular.
func (s *System) Reduce(ctx context.Context) (*System, error) {
	if !s.mayReduce(ctx) {
		return s, ctx.Err()
	}
	var monomials index
	rows := make([]*row, s.N)
	for i := range rows {
		rows[i] = &row{monomials: &monomials, n: s.N}
		for exps, c := range s.Exact[i].Terms() {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			m, _ := monomials.find(exps)
			if m < 0 {
				m = monomials.add(exps)
			}
			rows[i].add(m, c)
		}
	}
	// Each pivot is a combination of equations of one degree, whose leading
	// monomial the later pivots lack. An equation is replaced only if its degree
	// falls, so that the others stay sparse.
	type pivot struct {
		*row
		lead, degree int
	}
	var pivots []pivot
	changed := false
	for i := range rows {
		for again := true; again; {
			r := rows[i].clone()
			_, degree := r.leading()
			for _, p := range pivots {
				if err := ctx.Err(); err != nil {
					return nil, err
				}
				if p.degree == degree {
					r.eliminate(p.row, p.lead)
				}
			}
			lead, left := r.leading()
			if again = left < degree; again {
				rows[i], changed = r, true
			} else if degree > 0 {
				pivots = append(pivots, pivot{r, lead, degree})
			}
		}
	}
	if !changed {
		return s, nil
	}
	eqs := make([]isolate.Polynomial, s.N)
	for i, r := range rows {
		eqs[i] = r
	}
	return New(ctx, eqs, s.Params)
}

// mayReduce reports whether the highest terms of the equations of some degree
// are linearly dependent, as far as float64 can tell.
func (s *System) mayReduce(ctx context.Context) bool {
	type form struct {
		degree, pivot int
		coeffs        []float64
	}
	var forms []form
	size := 1 + s.N + len(s.Products)
	for i, eq := range s.Equations {
		d := s.Degrees[i]
		if d == 0 || ctx.Err() != nil || !slices.Contains(s.Degrees[:i], d) && !slices.Contains(s.Degrees[i+1:], d) {
			continue
		}
		f, before := form{degree: d, coeffs: make([]float64, size)}, 0.0
		for _, t := range eq {
			if t.Degree == d {
				f.coeffs[t.Monomial], before = t.Mid, max(before, math.Abs(t.Mid))
			}
		}
		for _, g := range forms {
			if g.degree == d && f.coeffs[g.pivot] != 0 {
				factor := f.coeffs[g.pivot] / g.coeffs[g.pivot]
				for m, c := range g.coeffs {
					f.coeffs[m] -= factor * c
				}
			}
		}
		for m, c := range f.coeffs {
			if math.Abs(c) > math.Abs(f.coeffs[f.pivot]) {
				f.pivot = m
			}
		}
		if math.Abs(f.coeffs[f.pivot]) <= 1e-10*before {
			return true
		}
		forms = append(forms, f)
	}
	return false
}

// A row is an equation as a vector of coefficients, with nil for zero. Numbers
// in it are never changed, so rows can share them.
type row struct {
	monomials *index // in the unknowns and the parameters
	n         int
	coeffs    []*big.Rat
}

func (r *row) clone() *row { return &row{r.monomials, r.n, slices.Clone(r.coeffs)} }

func (r *row) add(m int, c *big.Rat) {
	for len(r.coeffs) <= m {
		r.coeffs = append(r.coeffs, nil)
	}
	if r.coeffs[m] != nil {
		c = new(big.Rat).Add(r.coeffs[m], c)
	}
	if r.coeffs[m] = c; c.Sign() == 0 {
		r.coeffs[m] = nil
	}
}

// leading returns the first monomial of the highest degree in the unknowns, and
// that degree, which is -1 for zero.
func (r *row) leading() (monomial, degree int) {
	degree = -1
	for m, c := range r.coeffs {
		if c == nil {
			continue
		}
		d := 0
		for _, e := range r.monomials.exps[m][:r.n] {
			d += e
		}
		if d > degree {
			monomial, degree = m, d
		}
	}
	return monomial, degree
}

// eliminate subtracts the multiple of pivot that cancels the monomial lead.
func (r *row) eliminate(pivot *row, lead int) {
	if lead >= len(r.coeffs) || r.coeffs[lead] == nil {
		return
	}
	factor := new(big.Rat).Quo(r.coeffs[lead], pivot.coeffs[lead])
	factor.Neg(factor)
	for m, c := range pivot.coeffs {
		if c != nil {
			r.add(m, new(big.Rat).Mul(factor, c))
		}
	}
}

// Terms implements isolate.Polynomial.
func (r *row) Terms() iter.Seq2[[]int, *big.Rat] {
	return func(yield func([]int, *big.Rat) bool) {
		for m, c := range r.coeffs {
			if c != nil && !yield(r.monomials.exps[m], c) {
				return
			}
		}
	}
}
