package subdivision_test

import (
	"testing"

	"github.com/rootbox/rootbox/internal/work"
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
		{"bratu-100", bratu(b, 100), 2},
		{"bratu-400", bratu(b, 400), 2},
		{"broyden-tridiagonal-1000", broydenTridiagonal(b, 1000), 2},
		{"yamamura-40", yamamura(b, 40), 9},
		{"broyden-banded-100", broydenBanded(b, 100), 1},
		{"broyden-tridiagonal-20", broydenTridiagonal(b, 20), 2},
		{"trigonometric-6", trigonometric(b, 6), 4},
		{"brown-12", brown(b, 12), 2},
		{"kuramoto-3", kuramoto(b, 3), 8},
		{"yamamura-10", yamamura(b, 10), 9},
		{"economics-7", economics(b, 7), 8},
	} {
		b.Run(c.name, func(b *testing.B) {
			ctx, spent := work.WithTally(b.Context())
			for b.Loop() {
				r, err := subdivision.Solve(ctx, c.system, subdivision.Options{Workers: 1})
				if err != nil || len(r.Roots) != c.roots || len(r.Unresolved) > 0 {
					b.Fatalf("%d roots, %d unresolved boxes, error %v", len(r.Roots), len(r.Unresolved), err)
				}
				b.ReportMetric(float64(r.Boxes), "boxes")
			}
			b.ReportMetric(float64(spent())/float64(b.Elapsed()), "units/ns")
		})
	}
}
