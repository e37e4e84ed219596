package isolate_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"
	"math/rand"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/zpoly"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
)

func chainRoots(t failer, chain []isolate.Polynomial) []isolate.Root {
	t.Helper()
	roots, err := isolate.ChainRoots(t.Context(), chain, isolate.Options{})
	if err != nil {
		t.Fatalf("ChainRoots: %v", err)
	}
	return roots
}

// A sheetOf is a coordinate as a function of those before it: a + b*u*v.
type sheetOf struct {
	a, b *big.Rat
	u, v int
}

func (s sheetOf) at(point []*big.Rat) *big.Rat {
	value := new(big.Rat)
	if len(point) > 0 {
		value.Mul(s.b, value.Mul(point[s.u], point[s.v]))
	}
	return value.Add(value, s.a)
}

func TestChainRootsFindsPlantedZeros(t *testing.T) {
	numbers := rapid.Map(rapid.SampledFrom([]string{"0", "1", "-1", "1/2", "1/3", "-1/3", "3", "-22/7", "1e-40", "-1e-90", "1e50", "1.00000000000000000000000001"}), rat)
	rapid.Check(t, func(t *rapid.T) {
		var texts []string
		points := [][]*big.Rat{nil}
		for k, name := range xyz {
			factors := []string{rapid.SampledFrom([]string{"1", "(-1)", "(x^4 + 1/7)", fmt.Sprintf("(%s^2 + 1e-30)", name)}).Draw(t, "unit")}
			var sheets []sheetOf
			for range rapid.IntRange(1, 3).Draw(t, "sheets") {
				earlier := rapid.IntRange(0, max(k-1, 0))
				s := sheetOf{numbers.Draw(t, "a"), new(big.Rat), earlier.Draw(t, "u"), earlier.Draw(t, "v")}
				if k > 0 {
					s.b = numbers.Draw(t, "b")
				}
				if !slices.ContainsFunc(points, func(p []*big.Rat) bool {
					return slices.ContainsFunc(sheets, func(o sheetOf) bool { return o.at(p).Cmp(s.at(p)) == 0 })
				}) {
					sheets = append(sheets, s)
					factors = append(factors, fmt.Sprintf("(%s - (%v) - (%v)*%s*%s)", name, s.a, s.b, xyz[s.u], xyz[s.v]))
				}
			}
			var longer [][]*big.Rat
			for _, p := range points {
				for _, s := range sheets {
					longer = append(longer, append(slices.Clip(p), s.at(p)))
				}
			}
			texts, points = append(texts, strings.Join(factors, "*")), longer
		}
		slices.SortFunc(points, func(p, q []*big.Rat) int { return slices.CompareFunc(p, q, (*big.Rat).Cmp) })
		roots := chainRoots(t, parse(t, xyz, texts...))
		if len(roots) != len(points) {
			t.Fatalf("%q: %d zeros, want %d", texts, len(roots), len(points))
		}
		for _, prec := range []uint{0, rapid.UintRange(1, 1000).Draw(t, "prec")} {
			var boxes []interval.BigBox
			for i, r := range roots {
				box := enclose(t, r, prec)
				if !box.Contains(points[i]) || slices.ContainsFunc(boxes, func(b interval.BigBox) bool { return !b.Disjoint(box) }) {
					t.Fatalf("%q: box %d at %d bits misses %v or meets another", texts, i, prec, points[i])
				}
				boxes = append(boxes, box)
			}
		}
	})
}

func TestChainRootsOfIrrationals(t *testing.T) {
	// Above x = -√2 there is no y; above √2, z is 0 or ±√3 twice over.
	roots := chainRoots(t, parse(t, xyz, "x^2 - 2", "y^2 - x", "(z - y^4 + 2)*(x*z^2 - 3*y^2)"))
	if len(roots) != 6 {
		t.Fatalf("%d zeros, want 6", len(roots))
	}
	if !enclose(t, roots[4], 5000)[2].ContainsZero() || !holdsSqrt(enclose(t, roots[5], 20_000)[2], rat("3")) {
		t.Error("the last two zeros do not have z = 0 and z = √3")
	}
}

func TestChainRootsKeepsDyadicsExact(t *testing.T) {
	var got []string
	for _, r := range chainRoots(t, parse(t, xyz, "x*(4*x - 3)", "(y - x)*(3*y + 3)", "(x + 5)*z - (x + 5)*y^2")) {
		for _, side := range enclose(t, r, 0) {
			if lo, hi := ends(side); lo.Cmp(hi) == 0 {
				got = append(got, lo.RatString())
			}
		}
	}
	if diff := cmp.Diff(strings.Fields("0 -1 1  0 0 0  3/4 -1 1  3/4 3/4 9/16"), got); diff != "" {
		t.Error(diff)
	}
}

func TestChainRootsAllowsMultipleComplexRoots(t *testing.T) {
	// A real root lies in a cluster that is too tight for the first precision.
	if roots := chainRoots(t, parse(t, xyz, "x - 1", "(y^2 + 1)^2*(y^60 - 2*(1000*y - 1)^3)")); len(roots) != 2 {
		t.Errorf("%d roots, want 2", len(roots))
	}
}

func TestChainRootsOfFarApartCoefficients(t *testing.T) {
	for last, want := range map[string][]string{
		"z^2 + y^900000*z - 1":  {"-1", "1"},
		"z^3 - z + y^900000":    {"-1", "0", "1"},
		"z^2 - y^30":            {"0", "0"},
		"y^30*(z^2 - 4) + y^90": {"-2", "2"},
		"y^30*z^2 + 1":          nil,
	} {
		roots := chainRoots(t, parse(t, xyz, "3*2^3000*x - 1", "y - x", last))
		if len(roots) != len(want) {
			t.Fatalf("%s: %d roots, want %d", last, len(roots), len(want))
		}
		for i, r := range roots {
			near := pointAt(64, want[i])[0].Add(interval.Between(-0x1p-60, 0x1p-60).Big(64))
			if z := enclose(t, r, 64)[2]; !z.Subset(near) {
				t.Errorf("%s: root %d is in %v, want it near %s", last, i, z.Interval(), want[i])
			}
		}
	}
}

func TestChainRootsOfSparseLevel(t *testing.T) {
	roots := chainRoots(t, parse(t, xyz, "x^2 - 2", "y^20000 - x*y - 1"))
	if len(roots) != 4 {
		t.Fatalf("%d roots, want 4", len(roots))
	}
	for _, r := range roots {
		box := enclose(t, r, 200)
		if x, y := box[0], box[1]; !y.Pown(20000).Sub(x.Mul(y)).Contains(rat("1")) {
			t.Errorf("%v holds no zero", box.Interval())
		}
	}
}

func TestFaultyChainsEnd(t *testing.T) {
	for _, c := range []struct {
		chain []string
		exact bool
	}{
		{[]string{"x - 1", "(x - 1)*y^2 + y"}, true},
		{[]string{"x - 1", "(3*y - x)^2"}, true},
		{[]string{"x - y", "y"}, true},
		{[]string{"x", "x"}, true},
		{[]string{"3"}, true},
		{[]string{"0"}, true},
		{nil, true},
		{[]string{"x^2 - 2", "(x^2 - 2)*y + 1"}, false},
		{[]string{"x^2 - 2", "(y - x)^2"}, false},
		{[]string{"x^2 - 2", "y^3 - x^2 + 2"}, false},
	} {
		for _, limit := range []uint{0, 500} {
			_, err := isolate.ChainRoots(t.Context(), parse(t, xyz, c.chain...), isolate.Options{MaxPrecision: limit})
			_, bad := errors.AsType[*isolate.InputError](err)
			undecided, ok := errors.AsType[*isolate.PrecisionError](err)
			if bad != c.exact || !bad && (!ok || limit != 0 && undecided.Bits != limit) {
				t.Errorf("%q with limit %d: %v", c.chain, limit, err)
			}
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	_, err := isolate.ChainRoots(ctx, parse(t, xyz, "x^2 - 2", "(y - x)^2"), isolate.Options{MaxPrecision: 1 << 27})
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("with a deadline: %v", err)
	}
}

// A linearLevel is a(t)*x + b(t), where x is the variable numbered at, or b(t)
// alone if a is empty.
type linearLevel struct {
	a, b zpoly.Poly
	at   int
}

func (l linearLevel) Terms() iter.Seq2[[]int, *big.Rat] {
	return func(yield func([]int, *big.Rat) bool) {
		for power, p := range []zpoly.Poly{l.b, l.a} {
			for i, c := range p {
				exponents := make([]int, l.at+1)
				exponents[l.at], exponents[0] = power, i
				if !yield(exponents, new(big.Rat).SetInt(c)) {
					return
				}
			}
		}
	}
}

// univariateForm returns a chain w, c*w'*x - v, ... and its real zeros, which are
// rational. w has the given numbers of real roots and of pairs of others.
func univariateForm(reals, pairs, unknowns int, size uint) ([]isolate.Polynomial, [][]*big.Rat) {
	rng := rand.New(rand.NewSource(1))
	random := func() *big.Int {
		n := new(big.Int).Rand(rng, new(big.Int).Lsh(big.NewInt(1), size+1))
		return n.Sub(n, new(big.Int).Lsh(big.NewInt(1), size))
	}
	w, vs := zpoly.FromInt64s(1), make([]zpoly.Poly, unknowns)
	var zeros [][]*big.Rat
	for k := range reals + pairs {
		lead := new(big.Int).SetBit(new(big.Int).Abs(random()), int(size), 1)
		f := zpoly.Poly{random(), lead}
		zero := []*big.Rat{new(big.Rat).SetFrac(new(big.Int).Neg(f[0]), lead)}
		if k >= reals {
			offset := random()
			f = f.Mul(f).Add(zpoly.Poly{offset.Mul(offset, offset)})
		}
		// v/w is the sum of x*f'/f, so v/w' is x at each root of f.
		for i, v := range vs {
			x := rng.Int63n(7) - 3
			vs[i] = v.Mul(f).Add(w.Mul(f.Derivative()).Scale(big.NewInt(x)))
			zero = append(zero, big.NewRat(-x, int64(i+1)))
		}
		if w = w.Mul(f); k < reals {
			zeros = append(zeros, zero)
		}
	}
	chain := []isolate.Polynomial{linearLevel{b: w}}
	for i, v := range vs {
		chain = append(chain, linearLevel{w.Derivative().Scale(big.NewInt(int64(i + 1))), v, i + 1})
	}
	slices.SortFunc(zeros, func(p, q []*big.Rat) int { return p[0].Cmp(q[0]) })
	return chain, zeros
}

func TestRationalUnivariateForm(t *testing.T) {
	chain, zeros := univariateForm(30, 25, 4, 30)
	roots := chainRoots(t, chain)
	alone, err := isolate.ChainRoots(t.Context(), chain, isolate.Options{Workers: 1})
	if err != nil || len(roots) != len(zeros) || len(alone) != len(zeros) {
		t.Fatalf("%d and %d zeros, want %d: %v", len(roots), len(alone), len(zeros), err)
	}
	for i, r := range roots {
		for _, prec := range []uint{64, 700} {
			if box := enclose(t, r, prec); !box.Contains(zeros[i]) || !box.Equal(enclose(t, alone[i], prec)) {
				t.Errorf("box %d at %d bits misses its zero, or depends on the workers", i, prec)
			}
		}
	}
}

func TestRootsAreSafeToShare(t *testing.T) {
	roots := chainRoots(t, parse(t, xyz, "x^2 - 2", "y^2 - 3"))[2:]
	roots = append(roots, certify(t, function(t, xyz[:1], nil, "x^2 - 2"), pointAt(53, "1")))
	var wg sync.WaitGroup
	for i := range 12 {
		wg.Go(func() {
			if box, err := roots[i%3].Enclose(t.Context(), uint(300*i)); err != nil || !holdsSqrt(box[0], rat("2")) {
				t.Errorf("root %d misses √2: %v", i%3, err)
			}
		})
	}
	wg.Wait()
}

func TestBoundPolynomials(t *testing.T) {
	lower, upper, err := isolate.BoundPolynomials(t.Context(), parse(t, xyz, "x*y*z^2 - x^2 + 3")[0], between(-1, 2, 3, 4))
	if got, want := fmt.Sprint(lower, upper, err), "[-1/1 0/1 -4/1] [3/1 0/1 8/1] <nil>"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if _, _, err := isolate.BoundPolynomials(t.Context(), parse(t, xyz, "z")[0], between(0, 1)); err == nil {
		t.Error("a variable beyond the box is accepted")
	}
}

func BenchmarkUnivariateForm(b *testing.B) {
	for _, n := range []int{64, 512} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			chain, _ := univariateForm(n/4, 3*n/8, 10, 16)
			for b.Loop() {
				for _, r := range chainRoots(b, chain) {
					if _, err := r.Enclose(b.Context(), 64); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}

func BenchmarkSmallChains(b *testing.B) {
	for name, texts := range map[string][]string{
		"linear":    {"7*x^2 - 3*x - 5", "3*y - 2*x + 1"},
		"quadratic": {"x^2 - 2", "y^2 - x*y - 3"},
		"cubic":     {"x^3 - 3*x + 1", "y^3 - 5*y + x", "z^3 - 7*z + x*y"},
	} {
		b.Run(name, func(b *testing.B) {
			chain := parse(b, xyz, texts...)
			for b.Loop() {
				roots, err := isolate.ChainRoots(b.Context(), chain, isolate.Options{Workers: 1})
				for i := 0; i < len(roots) && err == nil; i++ {
					_, err = roots[i].Enclose(b.Context(), 64)
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// Newton's method never lands on a root at zero, and no rounding stops it there.
func TestChainRootsGivesAZeroCoordinateExactly(t *testing.T) {
	roots := chainRoots(t, parse(t, []string{"x", "y"}, "x^2 - 2", "y*(y - x)*(y^2 + x/3 + 1)"))
	for _, i := range []int{1, 2} {
		if y := enclose(t, roots[i], 500)[1]; !y.IsZero() {
			t.Errorf("zero %d has y = %v", i, y)
		}
	}
}
