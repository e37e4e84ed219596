package homotopy_test

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/internal/sampletest"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy"
)

// checkCertificate requires that the boxes hold distinct solutions, each rightly
// called real or not.
func (p planted) checkCertificate(t fataler, c homotopy.Certificate) {
	t.Helper()
	var (
		roots []isolate.Root
		taken []int
	)
	for _, s := range c.Solutions {
		k := slices.IndexFunc(p.solutions, func(x exact) bool { return x.in(s.Box) })
		if k < 0 || slices.Contains(taken, k) || p.solutions[k].isReal() != (s.Real != nil) {
			t.Fatalf("%v: the box %v holds solution %d; earlier boxes hold %v", p.eqs, s.Box, k, taken)
		}
		if taken = append(taken, k); s.Real != nil {
			roots = append(roots, s.Real)
		}
	}
	p.checkRoots(t, roots)
}

func TestCertifyGoodPoints(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawPlanted(t, false)
		var points [][]complex128
		for _, s := range slices.Concat(p.solutions, p.solutions) {
			point := s.rounded()
			point[0] += cmplx.Rect(rapid.SampledFrom([]float64{0, 1e-15, 1e-9, 1e-5}).Draw(t, "error"), float64(len(points)))
			points = append(points, point)
		}
		c, err := homotopy.Certify(background, p.eqs, points, homotopy.Options{})
		if p.checkCertificate(t, c); err != nil || len(c.Solutions) != len(p.solutions) {
			t.Fatalf("got %d solutions, %v; want %d", len(c.Solutions), err, len(p.solutions))
		}
		for i, k := range c.Index {
			if k < 0 || !p.solutions[i%len(p.solutions)].in(c.Solutions[k].Box) {
				t.Fatalf("point %d has the index %d", i, k)
			}
		}
	})
}

func TestCertifyNearClusters(t *testing.T) {
	sampletest.Check(t, func(t *rapid.T) {
		p := drawPlanted(t, true)
		var points [][]complex128
		for range 2 {
			point := rapid.SampledFrom(p.solutions).Draw(t, "solution").rounded()
			point[0] += cmplx.Rect(math.Pow(10, rapid.Float64Range(-17, 0).Draw(t, "error")), rapid.Float64Range(0, 3).Draw(t, "angle"))
			points = append(points, point)
		}
		c, err := homotopy.Certify(background, p.eqs, points, homotopy.Options{Effort: homotopy.Quick})
		if p.checkCertificate(t, c); err != nil {
			t.Fatal(err)
		}
	})
}

func TestCertifyRefuses(t *testing.T) {
	eqs := parse(t, "x, y", "(x - 1)^2*(x + 1)", "y - x")
	points := [][]complex128{{1, 1}, {1 + 1e-9, 1}, {cmplx.NaN(), 0}, {cmplx.Inf(), 0}, {-1.01, -1}}
	c, err := homotopy.Certify(background, eqs, points, homotopy.Options{})
	if diff := cmp.Diff([]int{-1, -1, -1, -1, 0}, c.Index); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
	_, err = homotopy.Certify(background, eqs, [][]complex128{{1}}, homotopy.Options{})
	if _, ok := errors.AsType[*homotopy.InputError](err); !ok {
		t.Errorf("got %v, want an InputError", err)
	}
}

func TestTrackOutcomes(t *testing.T) {
	for _, c := range []struct {
		eqs  []isolate.Polynomial
		want map[string]int
	}{
		{family(t, families.Reimer(3)), map[string]int{"converged": 12, "diverged": 12}},
		{parse(t, "x, y", "(x - 1000)^2*(x + 3000)", "y - x"), map[string]int{"converged": 1, "singular": 2}},
		{parse(t, "x, y", "x - 1", "3"), map[string]int{}},
	} {
		ends, err := homotopy.Track(background, c.eqs, homotopy.Options{})
		got := make(map[string]int)
		for _, end := range ends {
			if got[end.Outcome.String()]++; end.Outcome == homotopy.Singular && cmplx.Abs(end.Point[1]-1000) > 1 {
				t.Errorf("the singular end %v is not near (1000, 1000)", end.Point)
			}
		}
		if diff := cmp.Diff(c.want, got); err != nil || diff != "" {
			t.Errorf("%v: %v\n%s", c.eqs, err, diff)
		}
	}
}

func TestBounds(t *testing.T) {
	eigen := parse(t, "x, y, z, l", "x + 2*y + z - l*x", "3*x - y + z - l*y", "x + y + 5*z - l*z", "x + 2*y + 3*z - 1")
	for _, c := range []struct {
		eqs    []isolate.Polynomial
		groups []int
		want   [3]int
	}{
		{eigen, []int{0, 0, 0, 3}, [3]int{8, 3, 3}},
		{family(t, families.Cyclic(5)), []int{0, 1, 2, 3, 4}, [3]int{120, 120, 70}},
		{family(t, families.Noon(4)), []int{2, 2, 2, 2}, [3]int{81, 81, 73}},
		// The plain mixed volume is 1, and misses three solutions on the axes.
		{parse(t, "x, y", "x^2 - x", "y^2 - y"), []int{0, 1}, [3]int{4, 4, 4}},
		{parse(t, "x, y", "x - 1", "0"), []int{0, 1}, [3]int{0, 0, 0}},
	} {
		bezout, err1 := homotopy.Bezout(c.eqs)
		multi, err2 := homotopy.Multihomogeneous(background, c.eqs, c.groups)
		volume, err3 := homotopy.MixedVolume(background, c.eqs, homotopy.Options{})
		if got, err := [3]int{bezout, multi, volume}, errors.Join(err1, err2, err3); err != nil || got != c.want {
			t.Errorf("%v: got %v, %v; want %v", c.eqs, got, err, c.want)
		}
	}
	huge := slices.Repeat([]isolate.Polynomial{terms{{[]int{5e6, 5e6, 5e6}, 1}}}, 3)
	bezout, _ := homotopy.Bezout(huge)
	if multi, _ := homotopy.Multihomogeneous(background, huge, []int{0, 1, 2}); bezout != math.MaxInt || multi != math.MaxInt {
		t.Errorf("got %d and %d, want both to saturate", bezout, multi)
	}
	for _, groups := range [][]int{nil, {0, 0, 0, 4}, {0, 0, -1, 0}} {
		if _, err := homotopy.Multihomogeneous(background, eigen, groups); err == nil {
			t.Errorf("the groups %v were accepted", groups)
		}
	}
}

// Monomials come from a small range, so that zero coordinates, curves and
// solutions at infinity are all common.
func TestBoundsOnSparseSystems(t *testing.T) {
	sampletest.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(2, 3).Draw(t, "n")
		eqs := make([]isolate.Polynomial, n)
		for i := range eqs {
			support := rapid.SliceOfNDistinct(rapid.SliceOfN(rapid.IntRange(0, 2), n, n), 1, 4, func(a []int) string { return fmt.Sprint(a) })
			monomials := support.Draw(t, "support")
			eq := make(terms, len(monomials))
			for k := range eq {
				eq[k].exps, eq[k].coeff = monomials[k], int64(1+(31*i+17*k+5*k*k*i)%97)
			}
			eqs[i] = eq
		}
		bezout, _ := homotopy.Bezout(eqs)
		multi, _ := homotopy.Multihomogeneous(background, eqs, rapid.SliceOfN(rapid.IntRange(0, n-1), n, n).Draw(t, "groups"))
		volume, err := homotopy.MixedVolume(background, eqs, homotopy.Options{})
		if err != nil || volume > multi || volume > bezout {
			t.Fatalf("the mixed volume is %d, %v; the other bounds are %d and %d", volume, err, multi, bezout)
		}
		if sharp, _ := homotopy.BezoutIsSharp(eqs); bezout > 0 && sharp != (volume == bezout) {
			t.Fatalf("the mixed volume is %d and the Bézout number %d, but sharp is %v", volume, bezout, sharp)
		}
		// A translation keeps the solutions, but leads to other polytopes and paths.
		r, _ := homotopy.Solve(background, eqs, homotopy.Options{Effort: homotopy.Quick})
		moved, _ := homotopy.Solve(background, translate(t, eqs), homotopy.Options{Effort: homotopy.Quick})
		if moved.Solutions > volume || r.Complete && moved.Solutions > r.Solutions || moved.Complete && r.Solutions > moved.Solutions {
			t.Fatalf("got %+v, and %+v after a translation; the mixed volume is %d", r, moved, volume)
		}
	})
}

// translate replaces each unknown by itself plus a half.
func translate(t fataler, eqs []isolate.Polynomial) []isolate.Polynomial {
	vars, lefts := "x, y, z"[:3*len(eqs)-2], make([]string, len(eqs))
	for i, eq := range eqs {
		for exps, c := range eq.Terms() {
			lefts[i] += "+" + c.RatString()
			for j, e := range exps {
				lefts[i] += fmt.Sprintf("*(%c + 1/2)^%d", vars[3*j], e)
			}
		}
	}
	return parse(t, vars, lefts...)
}

func TestSharpnessIsSeenInManyUnknowns(t *testing.T) {
	start, err := homotopy.ChooseStart(t.Context(), family(t, families.Katsura(30)), homotopy.Options{})
	if err != nil || start.Paths != 1<<29 || len(start.Cells) > 0 {
		t.Errorf("%d paths from %d cells (%v)", start.Paths, len(start.Cells), err)
	}
}
