package subdivision_test

import (
	"testing"

	"github.com/rootbox/rootbox/isolate/subdivision"
)

// BenchmarkSolve is the mix on which the effort per box is tuned.
func BenchmarkSolve(b *testing.B) {
	for _, c := range []struct {
		name   string
		system subdivision.System
		roots  int
	}{
		{"circuit", circuit(b), 1},
		{"bratu-30", bratu(b, 30), 2},
		{"bratu-60", bratu(b, 60), 2},
		{"broyden-banded-100", broydenBanded(b, 100), 1},
		{"broyden-tridiagonal-20", broydenTridiagonal(b, 20), 2},
		{"trigonometric-6", trigonometric(b, 6), -1},
		{"brown-6", brown(b, 6), 2},
		{"economics-7", economics(b, 7), 8},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				r, err := subdivision.Solve(b.Context(), c.system, subdivision.Options{Workers: 1})
				if err != nil || len(r.Roots) != c.roots || len(r.Unresolved) > 0 {
					b.Logf("%d roots, %d unresolved boxes, error %v", len(r.Roots), len(r.Unresolved), err)
				}
				b.ReportMetric(float64(r.Boxes), "boxes")
			}
		})
	}
}
