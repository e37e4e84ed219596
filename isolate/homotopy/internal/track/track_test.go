package track

import (
	"context"
	"fmt"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/groups"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/mixed"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
	"github.com/rootbox/rootbox/isolate/internal/terms"
	"github.com/rootbox/rootbox/poly"
)

// homotopies returns both kinds for equations in x, y and z that have constant terms.
func homotopies(t rapid.TB, texts ...string) (totalDegree, polyhedral *Homotopy) {
	ring, _ := poly.NewRing("x", "y", "z")
	eqs, supports := make([]isolate.Polynomial, 3), make([][][]int, 3)
	for i, text := range texts {
		eqs[i], _ = ring.Parse(text)
	}
	sys, err := system.New(context.Background(), eqs, nil)
	if err != nil {
		t.Fatal(err)
	}
	for i, eq := range sys.Equations {
		for _, term := range eq {
			supports[i] = append(supports[i], term.Exps)
		}
	}
	cells, err := mixed.Subdivide(context.Background(), supports, mixed.Options{Heights: Heights(sys, supports)})
	if err != nil {
		t.Fatal(err)
	}
	return TotalDegree(sys, 0), Polyhedral(sys, supports, cells, 0)
}

func allPaths(h *Homotopy) []int {
	paths := make([]int, h.Paths)
	for i := range paths {
		paths[i] = i
	}
	return paths
}

// A binomial system is one cell, whose paths must all start at different points.
func TestBinomialPathsAreDistinct(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var texts []string
		for i := range 3 {
			e := rapid.SliceOfN(rapid.IntRange(0, 4), 3, 3).Draw(t, "exponents")
			e[i]++
			texts = append(texts, fmt.Sprintf("x^%d*y^%d*z^%d - %d/10", e[0], e[1], e[2], 11+i))
		}
		_, h := homotopies(t, texts...)
		ends, _ := h.Run(context.Background(), allPaths(h), Options{})
		for i, end := range ends {
			same := func(other End) bool {
				return slices.EqualFunc(end.Point, other.Point, func(a, b complex128) bool { return cmplx.Abs(a/b-1) < 1e-6 })
			}
			if end.Outcome != Arrived || slices.ContainsFunc(ends[:i], same) {
				t.Fatalf("%v: path %d of %d ends in %+v", texts, i, len(ends), end)
			}
		}
	})
}

func TestAPathDoesNotDependOnOthers(t *testing.T) {
	totalDegree, polyhedral := homotopies(t, "x^2*y + 3*z - 1", "x*y*z - y^2 + 2", "z^3 + x*y - 5*x + 4")
	for _, h := range []*Homotopy{totalDegree, polyhedral} {
		for caution := range MaxCaution + 1 {
			together, _ := h.Run(context.Background(), allPaths(h), Options{Caution: caution})
			for _, path := range []int{1, h.Paths - 1} {
				alone, _ := h.Run(context.Background(), []int{path}, Options{Caution: caution})
				if diff := cmp.Diff(together[path], alone[0]); diff != "" {
					t.Errorf("path %d with caution %d:\n%s", path, caution, diff)
				}
			}
		}
	}
}

// Both partitions give start solutions that lead to all that those of total degree do.
func TestMultihomogeneousPathsReachEachSolution(t *testing.T) {
	h, _ := homotopies(t, "x^2*y + 3*x*z - x^2*z + 2*y - 1", "x*y + 5*x*z - x + z + 2", "x*y^2 + y*z - 2*x*z^2 + 3*y^2 + 7*x - z + 4")
	monomials := make([][]terms.Monomial, 3)
	for i, eq := range h.sys.Equations {
		for _, term := range eq {
			monomials[i] = append(monomials[i], term.Factors)
		}
	}
	arrivals := func(h *Homotopy) (distinct [][]complex128) {
		ends, _ := h.Run(t.Context(), allPaths(h), Options{Caution: 1})
		for _, end := range ends {
			same := func(x []complex128) bool { return cmplx.Abs(x[0]-end.Point[0]) < 1e-6 }
			if end.Outcome == Arrived && !slices.ContainsFunc(distinct, same) {
				distinct = append(distinct, end.Point)
			}
		}
		return distinct
	}
	want := len(arrivals(h))
	for _, partition := range [][]int{{0, 1, 1}, {0, 1, 2}} {
		p, _ := groups.New(t.Context(), monomials, partition)
		if got := len(arrivals(Multihomogeneous(h.sys, p, 0))); got != want || want == 0 || p.Bezout >= h.Paths {
			t.Errorf("%v: %d of %d paths arrive, want %d", partition, got, p.Bezout, want)
		}
	}
}
