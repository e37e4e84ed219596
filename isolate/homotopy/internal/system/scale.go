package system

import (
	"context"
	"math"
	"slices"
)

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
			for j, e := range t.Exps {
				if e == 0 {
					continue
				}
				mean[j] += float64(e) / count
				rhs[j] -= float64(e) * (t.log() - meanLog)
				for k, f := range t.Exps {
					normal[j*n+k] += float64(e) * float64(f)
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
	SolveReal(normal, rhs)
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
			const floor = 0x1p-900
			e := int(max(t.shifted(s.Shifts)-top, -2000))
			mid, rad := math.Ldexp(t.Mid, e), math.Ldexp(t.Rad, e)
			if math.Abs(mid) < floor {
				mid, rad = 0, (rad+2*floor)*(1+0x1p-50)
			} else if t.Rad > 0 {
				rad = max(rad, floor)
			}
			t.Mid, t.Rad, t.exponent = mid, rad, 0
		}
	}
	return nil
}

// log approximates the binary logarithm of the size of the coefficient.
func (t *Term) log() float64 { return float64(t.exponent) + 2*(math.Abs(t.Mid)+t.Rad-1) }

func (t *Term) shifted(shifts []int) int64 {
	exponent := int64(t.exponent)
	for j, e := range t.Exps {
		exponent += int64(e) * int64(shifts[j])
	}
	return exponent
}

// SolveReal replaces b by the solution of a·x = b, and destroys a, which is
// stored by rows.
func SolveReal(a, b []float64) {
	n := len(b)
	for k := range n {
		best := k
		for i := k + 1; i < n; i++ {
			if math.Abs(a[i*n+k]) > math.Abs(a[best*n+k]) {
				best = i
			}
		}
		pivot := a[k*n+k : k*n+n]
		for j := range pivot {
			pivot[j], a[best*n+k+j] = a[best*n+k+j], pivot[j]
		}
		b[k], b[best] = b[best], b[k]
		for i := k + 1; i < n; i++ {
			if row := a[i*n+k:][:len(pivot)]; row[0] != 0 {
				factor := row[0] / pivot[0]
				for j, x := range pivot {
					row[j] -= factor * x
				}
				b[i] -= factor * b[k]
			}
		}
	}
	for k := n - 1; k >= 0; k-- {
		for j := k + 1; j < n; j++ {
			b[k] -= a[k*n+j] * b[j]
		}
		b[k] /= a[k*n+k]
	}
}
