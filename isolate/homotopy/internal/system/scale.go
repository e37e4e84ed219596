package system

import (
	"context"
	"math"
	"slices"

	"github.com/rootbox/rootbox/internal/gauss"
)

// floor is the least size of a scaled Mid or Rad that is not zero.
const floor = 0x1p-900

// scale picks the shifts that bring the logarithms of each equation's
// coefficients closest together, in the sense of least squares, and then brings
// the largest coefficient of each equation near 1. Powers of two lose nothing.
func (s *System) scale(ctx context.Context) error {
	n := s.N
	normal, rhs, mean := make([]float64, n*n), make([]float64, n), make([]float64, n)
	for _, eq := range s.Equations {
		clear(mean)
		// A coefficient that may be zero says nothing about sizes.
		if vague := func(t Term) bool { return !t.NonZero }; slices.ContainsFunc(eq, vague) {
			eq = slices.DeleteFunc(slices.Clone(eq), vague)
		}
		meanLog, count := 0.0, float64(len(eq))
		for _, t := range eq {
			meanLog += t.log() / count
		}
		for _, t := range eq {
			if err := ctx.Err(); err != nil {
				return err
			}
			for _, f := range t.Factors {
				j, e := f.Variable, float64(f.Exponent)
				mean[j] += e / count
				rhs[j] -= e * (t.log() - meanLog)
				for _, g := range t.Factors {
					normal[j*n+g.Variable] += e * float64(g.Exponent)
				}
			}
		}
		for j := range n {
			for k := range n {
				normal[j*n+k] -= count * mean[j] * mean[k]
			}
		}
	}
	for j := range n {
		normal[j*n+j] += 1e-6 * (1 + normal[j*n+j]) // settles the directions that change nothing
	}
	if !gauss.Solve(ctx, gauss.Float64{}, n, normal, rhs) {
		clear(rhs)
	}
	s.Shifts = make([]int, n)
	for j, x := range rhs {
		if math.Abs(x) < 1<<24 {
			s.Shifts[j] = int(math.Round(x))
		}
	}
	for _, eq := range s.Equations {
		top := int64(math.MinInt64)
		for _, t := range eq {
			top = max(top, t.shifted(s.Shifts))
		}
		for k := range eq {
			t := &eq[k]
			// Each of Mid and Rad is scaled exactly, or is below the floor.
			e := int(max(t.shifted(s.Shifts)-top, -2000))
			mid, rad := math.Ldexp(t.Mid, e), math.Ldexp(t.Rad, e)
			if math.Abs(mid) < floor {
				mid, rad = 0, (rad+2*floor)*(1+0x1p-50)
			} else if t.Rad > 0 {
				rad = max(rad, floor)
			}
			shift := t.shifted(s.Shifts) - top - int64(t.exponent)
			t.Mid, t.Rad, t.shift = mid, rad, shift
		}
	}
	return nil
}

// log approximates the binary logarithm of the size of the coefficient.
func (t *Term) log() float64 { return float64(t.exponent) + 2*(math.Abs(t.Mid)+t.Rad-1) }

// shifted returns the binary exponent of the coefficient in the scaled unknowns.
func (t *Term) shifted(shifts []int) int64 {
	exponent := int64(t.exponent)
	for _, f := range t.Factors {
		exponent += int64(f.Exponent) * int64(shifts[f.Variable])
	}
	return exponent
}
