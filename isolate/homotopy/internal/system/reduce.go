package system

import (
	"context"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/gauss"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/internal/terms"
)

// Reduce returns a system with the same solutions and a lower Bézout number, if
// rational multiples of some equations cancel all the highest terms of another,
// as with two spheres. Otherwise it returns s. Such steps can be undone, so they
// also keep each solution regular or singular.
func (s *System) Reduce(ctx context.Context) (*System, error) {
	if !s.mayReduce(ctx) {
		return s, ctx.Err()
	}
	var table terms.Table
	rows := make([]row, s.N)
	for i, eq := range s.Exact {
		rows[i] = row{}
		for _, t := range eq {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			rows[i].add(table.Number(t.Monomial), t)
		}
	}
	// Each pivot is a combination of equations of one degree, whose leading
	// monomial the later pivots lack. An equation is replaced only if its degree
	// falls, so that the others stay sparse.
	type pivot struct {
		row
		lead, degree int
	}
	var pivots []pivot
	changed := false
	for i := range rows {
		for again := true; again; {
			r := maps.Clone(rows[i])
			_, degree := r.leading(s.N)
			for _, p := range pivots {
				if p.degree != degree {
					continue
				}
				if err := r.eliminate(ctx, p.row, p.lead); err != nil {
					return nil, err
				}
			}
			lead, left := r.leading(s.N)
			again = left < degree
			if again {
				rows[i], changed = r, true
			} else if degree > 0 {
				pivots = append(pivots, pivot{r, lead, degree})
			}
		}
	}
	if !changed {
		return s, nil
	}
	reduced := make([]terms.Poly, s.N)
	for i, r := range rows {
		reduced[i] = r.poly()
	}
	return build(ctx, reduced, s.Params, s.paramBox)
}

// mayReduce reports whether the highest terms of the equations are linearly
// dependent, as far as float64 can tell.
func (s *System) mayReduce(ctx context.Context) bool {
	columnOf := make([]int, 1+s.N+len(s.Products)) // one more than that of each monomial
	var columns []int
	var rows [][]float64
	for i, eq := range s.Equations {
		d := s.Degrees[i]
		if d == 0 || !slices.Contains(s.Degrees[:i], d) && !slices.Contains(s.Degrees[i+1:], d) {
			continue
		}
		top := eq[slices.IndexFunc(eq, func(t Term) bool { return t.Degree == d }):]
		largest := math.SmallestNonzeroFloat64
		for _, t := range top {
			largest = max(largest, math.Abs(t.Mid))
			if columnOf[t.Monomial] == 0 {
				columns = append(columns, len(columns))
				columnOf[t.Monomial] = len(columns)
			}
		}
		coeffs := make([]float64, len(columns))
		for _, t := range top {
			coeffs[columnOf[t.Monomial]-1] = t.Mid / largest
		}
		rows = append(rows, coeffs)
	}
	for i, r := range rows {
		rows[i] = append(r, make([]float64, len(columns)-len(r))...)
	}
	return len(gauss.Reduce(ctx, gauss.Float64{}, rows, columns, 1e-10)) < len(rows)
}

// A row holds the non-zero terms of an equation, by the numbers of their
// monomials. Its coefficients are never changed, so rows can share them.
type row map[int]terms.Term

func (r row) add(number int, t terms.Term) {
	if old, ok := r[number]; ok {
		t.Coeff = new(big.Rat).Add(old.Coeff, t.Coeff)
	}
	r[number] = t
	if t.Coeff.Sign() == 0 {
		delete(r, number)
	}
}

func (r row) poly() (p terms.Poly) {
	for _, number := range slices.Sorted(maps.Keys(r)) {
		p = append(p, r[number])
	}
	return p
}

// leading returns the least number of a monomial of the highest degree in the n
// unknowns, and that degree, which is -1 for zero.
func (r row) leading(n int) (lead, degree int) {
	degree = -1
	for number, t := range r {
		unknowns, _ := t.Split(n)
		if d := int(unknowns.Degree()); d > degree || d == degree && number < lead {
			lead, degree = number, d
		}
	}
	return lead, degree
}

// eliminate subtracts the multiple of pivot that cancels the monomial lead.
func (r row) eliminate(ctx context.Context, pivot row, lead int) error {
	if r[lead].Coeff == nil {
		return nil
	}
	factor := new(big.Rat).Quo(r[lead].Coeff, pivot[lead].Coeff)
	factor.Neg(factor)
	for number, t := range pivot {
		t.Coeff = new(big.Rat).Mul(factor, t.Coeff)
		r.add(number, t)
	}
	words := int64(len(factor.Num().Bits()) + len(factor.Denom().Bits()))
	return work.Spend(ctx, int64(len(pivot))*(1000+200*words+10*words*words))
}
