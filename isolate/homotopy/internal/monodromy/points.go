package monodromy

import (
	"math"
	"math/cmplx"
	"slices"
)

// tolerance is the relative distance within which two points count as one.
const tolerance = 1e-5

// A pointSet holds approximate points without repeats.
type pointSet struct {
	points [][]complex128
	cells  map[int64][]int32 // their indices, by cellOf
}

func (s *pointSet) point(i int) []complex128 { return s.points[i] }

// add returns the index of x, of which it keeps a copy if it is new.
func (s *pointSet) add(x []complex128) int {
	near := func(a, b complex128) bool { return cmplx.Abs(a-b) <= tolerance*(1+cmplx.Abs(a)) }
	cell := cellOf(x)
	for _, i := range slices.Concat(s.cells[cell-1], s.cells[cell], s.cells[cell+1]) {
		if slices.EqualFunc(x, s.points[i], near) {
			return int(i)
		}
	}
	if s.cells == nil {
		s.cells = map[int64][]int32{}
	}
	s.cells[cell] = append(s.cells[cell], int32(len(s.points)))
	s.points = append(s.points, slices.Clone(x))
	return len(s.points) - 1
}

// cellOf returns numbers that differ by at most 1 for points that count as one.
func cellOf(x []complex128) int64 {
	sum := 0.0
	for j, z := range x {
		sum += real(z) / (1 + cmplx.Abs(z)) / float64(2+j)
	}
	return int64(math.Floor(sum / (16 * tolerance)))
}
