// Package linear solves systems of linear equations over the rationals exactly.
// They may have any shape and rank, and cost little where they are sparse.
//
// Each independent block is eliminated once, modulo a random prime (eliminate.go).
// Dixon's p-adic lifting turns that into rational solutions (lift.go). Those are
// only guesses until they have been substituted into every equation (block.go).
package linear

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
)

// ErrInconsistent means that the equations provably have no solution.
var ErrInconsistent = errors.New("linear: the equations have no solution")

// A Term is a multiple of an unknown. Unknowns are named by any distinct numbers.
type Term struct {
	Unknown int
	Coeff   *big.Rat
}

// A Form is the sum of some terms and a constant. A nil number is zero.
type Form struct {
	Terms []Term
	Const *big.Rat
}

// A Pivot is an unknown that the equations determine from the free ones.
type Pivot struct {
	Unknown int
	// Value has free unknowns only, in rising order. No coefficient is zero, and
	// its constant is not nil.
	Value Form
}

// Solve returns the general solution of the equations form = 0, in rising order of
// the pivots' unknowns, or [ErrInconsistent]. Every unknown that is not a pivot is
// free: a point solves the equations exactly if each pivot has its value there. So
// the number of pivots is the rank. They are chosen to keep the values short.
//
// The terms of a form may come in any order and repeat. Any other error is that of
// ctx, or a *work.MemoryError.
func Solve(ctx context.Context, equations []Form) ([]Pivot, error) {
	var rows []row
	for _, form := range equations {
		r := integerRow(form)
		if err := work.Spend(ctx, 100*int64(1+len(form.Terms))); err != nil {
			return nil, err
		}
		if len(r.columns) > 0 {
			rows = append(rows, r)
		} else if r.constant.Sign() != 0 {
			return nil, ErrInconsistent
		}
	}
	var pivots []Pivot
	for _, b := range splitBlocks(rows) {
		some, err := b.solve(ctx)
		if err != nil {
			return nil, err
		}
		pivots = append(pivots, some...)
	}
	slices.SortFunc(pivots, func(a, b Pivot) int { return cmp.Compare(a.Unknown, b.Unknown) })
	return pivots, nil
}

// A row is a form with integer numbers, which are read-only. Its columns rise, and
// no coefficient is zero.
type row struct {
	columns  []int
	coeffs   []*big.Int
	constant *big.Int
}

// integerRow returns a positive multiple of a form.
func integerRow(form Form) row {
	var terms []Term
	for _, t := range slices.SortedFunc(slices.Values(form.Terms), func(a, b Term) int { return cmp.Compare(a.Unknown, b.Unknown) }) {
		switch last := len(terms) - 1; {
		case t.Coeff == nil:
		case last >= 0 && terms[last].Unknown == t.Unknown:
			terms[last].Coeff = new(big.Rat).Add(terms[last].Coeff, t.Coeff)
		default:
			terms = append(terms, t)
		}
	}
	terms = slices.DeleteFunc(terms, func(t Term) bool { return t.Coeff.Sign() == 0 })
	constant := cmp.Or(form.Const, new(big.Rat))
	scale := new(big.Int).Set(constant.Denom())
	var shared big.Int
	for _, t := range terms {
		if !t.Coeff.IsInt() {
			shared.GCD(nil, nil, scale, t.Coeff.Denom())
			scale.Mul(scale, shared.Quo(t.Coeff.Denom(), &shared))
		}
	}
	scaled := func(c *big.Rat) *big.Int {
		if scale.BitLen() == 1 {
			return c.Num()
		}
		z := new(big.Int).Quo(scale, c.Denom())
		return z.Mul(z, c.Num())
	}
	r := row{columns: make([]int, len(terms)), coeffs: make([]*big.Int, len(terms)), constant: scaled(constant)}
	for k, t := range terms {
		r.columns[k], r.coeffs[k] = t.Unknown, scaled(t.Coeff)
	}
	return r
}

// splitBlocks parts the rows into blocks that share no unknown, so that no block
// pays for another's denominators. It takes over the rows.
func splitBlocks(rows []row) []*block {
	rowsWith := map[int][]int32{}
	for i, r := range rows {
		for _, unknown := range r.columns {
			rowsWith[unknown] = append(rowsWith[unknown], int32(i))
		}
	}
	var blocks []*block
	taken := make([]bool, len(rows))
	for first, r := range rows {
		if taken[first] {
			continue
		}
		taken[first] = true
		b := &block{rows: []row{r}}
		for next := 0; next < len(b.rows); next++ {
			for _, unknown := range b.rows[next].columns {
				neighbours, unseen := rowsWith[unknown]
				if !unseen {
					continue
				}
				delete(rowsWith, unknown)
				b.unknowns = append(b.unknowns, unknown)
				for _, i := range neighbours {
					if !taken[i] {
						taken[i], b.rows = true, append(b.rows, rows[i])
					}
				}
			}
		}
		slices.Sort(b.unknowns)
		for _, r := range b.rows {
			for k, unknown := range r.columns {
				r.columns[k], _ = slices.BinarySearch(b.unknowns, unknown)
			}
		}
		blocks = append(blocks, b)
	}
	return blocks
}
