package descent

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/gauss"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/formula"
)

// Round fixes the given coordinates, one by one, each at the simplest fraction for
// which the others can make up. It sets their values, and leaves nil for those that
// the formula seems to hold in place. It needs a descent that arrived.
func (s *Search) Round(ctx context.Context, coordinates []int, values []*big.Rat) error {
	const patience = 2
	s.touches, s.margin = true, min(s.margin/4, 1e-4)
	for _, j := range coordinates {
		start := slices.Clone(s.X)
		fractions, err := s.fractionsNear(ctx, j)
		if err != nil {
			return err
		}
		for _, r := range fractions {
			s.X[j], _ = r.Float64()
			s.fixed[j] = true
			arrived, _, err := s.iterate(ctx, patience)
			if err != nil {
				return err
			}
			if arrived {
				values[j] = r
				break
			}
			copy(s.X, start)
		}
		s.fixed[j] = values[j] != nil
	}
	s.read()
	return nil
}

// fractionsNear returns fractions for a coordinate, the simplest first. The last is
// still far enough from it to be refuted if it cannot move, unless it is simple.
func (s *Search) fractionsNear(ctx context.Context, j int) ([]*big.Rat, error) {
	x, size := s.X[j], s.size(j)
	fractions := []*big.Rat{new(big.Rat).SetFloat64(math.Round(x))}
	for _, reach := range []float64{0x1p-3, 0x1p-6, 0x1p-10, 0x1p-16} {
		r, err := Simplest(ctx, x, reach*size)
		if err != nil {
			return nil, err
		}
		if r.Cmp(fractions[len(fractions)-1]) != 0 {
			fractions = append(fractions, r)
		}
	}
	s.unpaid += 10_000
	return fractions, nil
}

// Simplest returns the fraction of least denominator within a distance of x, which is finite.
func Simplest(ctx context.Context, x, distance float64) (*big.Rat, error) {
	center, radius := new(big.Rat).SetFloat64(x), new(big.Rat).SetFloat64(min(distance, math.MaxFloat64))
	return enclosure.Simplest(ctx, new(big.Rat).Sub(center, radius), center.Add(center, radius), math.MaxInt32)
}

// Pivots chooses as many of the chosen equations as seem independent, and as many
// coordinates, not fixed, for which they can be solved. It chooses none if it
// lacks the time or the memory.
func (s *Search) Pivots(ctx context.Context) (equations, coordinates []int) {
	const negligible = 1e-6
	var (
		candidates, columns []int
		rows                [][]float64
	)
	largest := make([]float64, len(s.X))
	for _, i := range s.chosen {
		if goal := s.form.Leaves[i]; goal.Relation == formula.Equal {
			const bytesPerEntry = 16 // in the matrix and in its transpose
			if cmp.Or(ctx.Err(), work.Reserve(ctx, bytesPerEntry*int64(len(rows))*int64(len(s.X)))) != nil {
				return nil, nil
			}
			dense := make([]float64, len(s.X))
			s.addGradient(dense, row{unknowns: goal.Function.Unknowns(), gradient: s.readings[i].gradient}, 1)
			candidates, rows = append(candidates, i), append(rows, dense)
			for j, entry := range dense {
				largest[j] = max(largest[j], math.Abs(entry))
			}
		}
	}
	transposed := make([][]float64, len(s.X))
	for j := range transposed {
		if ctx.Err() != nil {
			return nil, nil
		}
		columns, transposed[j] = append(columns, j), make([]float64, 0, len(rows))
		for _, dense := range rows {
			transposed[j] = append(transposed[j], dense[j])
		}
	}
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(largest[b], largest[a]) })
	coordinates = gauss.Reduce(ctx, gauss.Float64{}, rows, columns, negligible)
	var square [][]float64
	for _, j := range coordinates {
		square = append(square, transposed[j])
	}
	positions := make([]int, len(candidates))
	for k := range positions {
		positions[k] = k
	}
	for _, k := range gauss.Reduce(ctx, gauss.Float64{}, square, positions, negligible/2) {
		equations = append(equations, candidates[k])
	}
	s.unpaid += int64(len(rows)) * int64(len(rows)) * int64(len(s.X))
	return equations, coordinates[:len(equations)]
}

// Move fixes the coordinates that have values, and reports whether the others can
// make the formula hold again.
func (s *Search) Move(ctx context.Context, values []*big.Rat) (bool, error) {
	const patience = 3
	for j, r := range values {
		s.fixed[j] = r != nil
		if r != nil {
			s.X[j], _ = r.Float64()
		}
	}
	arrived, _, err := s.iterate(ctx, patience)
	return arrived, err
}

// Return frees all coordinates and goes back to x, where a descent arrived.
func (s *Search) Return(ctx context.Context, x []float64) (bool, error) {
	copy(s.X, x)
	clear(s.fixed)
	return s.Move(ctx, nil)
}
