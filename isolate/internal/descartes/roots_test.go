package descartes

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/zpoly"
	"github.com/rootbox/rootbox/interval"
)

func product(factors ...zpoly.Poly) zpoly.Poly {
	p := zpoly.FromInt64s(1)
	for _, f := range factors {
		p = p.Mul(f)
	}
	return p
}

func monomial(c int64, n int) zpoly.Poly {
	p := zpoly.New(n + 1)
	p[n].SetInt64(c)
	return p.Trim()
}

// recurrence returns the n-th of p[k+1] = (a*x + b) p[k] - c p[k-1].
func recurrence(n int, first zpoly.Poly, abc func(k int64) (a, b, c int64)) zpoly.Poly {
	before, p := zpoly.FromInt64s(1), first
	for k := 1; k < n; k++ {
		a, b, c := abc(int64(k))
		before, p = p, p.Mul(zpoly.FromInt64s(b, a)).Sub(before.Scale(big.NewInt(c)))
	}
	return p
}

func randomPoly(n, size int) zpoly.Poly {
	rng, p := rand.New(rand.NewSource(int64(n))), zpoly.New(n+1)
	limit := new(big.Int).Lsh(big.NewInt(1), uint(size))
	for _, c := range p {
		c.Sub(c.Rand(rng, limit), new(big.Int).Rsh(limit, 1))
	}
	return p.Trim()
}

// A family has a member of each degree, whose number of real roots is known, or
// given as -1.
type family struct {
	name   string
	member func(n int) (zpoly.Poly, int)
}

var families = []family{
	{"chebyshev", func(n int) (zpoly.Poly, int) {
		return recurrence(n, monomial(1, 1), func(int64) (a, b, c int64) { return 2, 0, 1 }), n
	}},
	{"hermite", func(n int) (zpoly.Poly, int) {
		return recurrence(n, monomial(2, 1), func(k int64) (a, b, c int64) { return 2, 0, 2 * k }), n
	}},
	{"laguerre", func(n int) (zpoly.Poly, int) {
		return recurrence(n, zpoly.FromInt64s(1, -1), func(k int64) (a, b, c int64) { return -1, 2*k + 1, k * k }), n
	}},
	{"wilkinson", func(n int) (zpoly.Poly, int) {
		return recurrence(n, zpoly.FromInt64s(-1, 1), func(k int64) (a, b, c int64) { return 1, -k - 1, 0 }), n
	}},
	{"reciprocals", func(n int) (zpoly.Poly, int) {
		return recurrence(n, zpoly.FromInt64s(-int64(n), 1), func(k int64) (a, b, c int64) { return k + 1, -int64(n), 0 }), n
	}},
	{"mignotte", func(n int) (zpoly.Poly, int) {
		line := zpoly.FromInt64s(-1, 4095)
		return monomial(1, n).Sub(product(line, line, monomial(2, 0))), 4 - n%2
	}},
	{"dense-mignotte", func(n int) (zpoly.Poly, int) {
		line := zpoly.FromInt64s(-1, 4095)
		return monomial(1, n/2).Sub(product(line, line, line)).Mul(randomPoly(n-n/2, 10)), -1
	}},
	{"sparse", func(n int) (zpoly.Poly, int) {
		return monomial(3, 10*n).Add(monomial(-7, 7*n+1)).Add(monomial(5, 3*n)).Add(zpoly.FromInt64s(1, -4, 0, 1)), -1
	}},
	{"random", func(n int) (zpoly.Poly, int) { return randomPoly(n, 64), -1 }},
}

// signAt is the exact sign of p at x.
func signAt(p zpoly.Poly, x *big.Rat) int {
	v, power, t := new(big.Int), big.NewInt(1), new(big.Int)
	for i := p.Degree(); i >= 0; i-- {
		v.Add(v.Mul(v, x.Num()), t.Mul(p[i], power))
		power.Mul(power, x.Denom())
	}
	return v.Sign()
}

// sturmCount returns the number of distinct real roots of p.
func sturmCount(p zpoly.Poly) int {
	count := 0
	for q := p.Derivative(); len(q) > 0; {
		if (p.Degree()-q.Degree())%2 == 1 {
			count += p.Lead().Sign() * q.Lead().Sign()
		}
		r := p
		for len(r) >= len(q) {
			scale := big.NewInt(int64(q.Lead().Sign()))
			top := q.Mul(monomial(1, len(r)-len(q))).Scale(scale.Mul(scale, r.Lead()))
			r = r.Scale(new(big.Int).Abs(q.Lead())).Sub(top)
		}
		if len(r) > 0 {
			r = r.Primitive().Scale(big.NewInt(-int64(r.Lead().Sign())))
		}
		p, q = q, r
	}
	return count
}

func ends(x interval.Big) (lo, hi *big.Rat) {
	lo, _ = x.Inf().Rat(nil)
	hi, _ = x.Sup().Rat(nil)
	return lo, hi
}

// check returns the enclosures of the roots of p if there are count of them,
// disjoint, narrow, and each with a change of sign or a zero.
func check(ctx context.Context, p zpoly.Poly, count int, precs ...int) (boxes []interval.Big, err error) {
	roots, err := Roots(ctx, p, 2)
	if err != nil {
		return nil, err
	}
	if len(roots) != count {
		return nil, fmt.Errorf("%d roots, want %d", len(roots), count)
	}
	if p, err = p.SquareFree(ctx); err != nil {
		return nil, err
	}
	for _, prec := range precs {
		boxes = nil
		for i, r := range roots {
			x, err := r.Relative(ctx, prec)
			if err != nil {
				return nil, err
			}
			lo, hi := ends(x)
			switch a, b := signAt(p, lo), signAt(p, hi); {
			case x.IsPoint() && a != 0 || !x.IsPoint() && a*b >= 0:
				return nil, fmt.Errorf("root %d at %d bits: signs %d and %d", i, prec, a, b)
			case i > 0 && !boxes[i-1].StrictPrecedes(x):
				return nil, fmt.Errorf("root %d at %d bits is not above the one before", i, prec)
			case !x.Width().Ldexp(prec).Precedes(x.Abs()):
				return nil, fmt.Errorf("root %d at %d bits is too wide", i, prec)
			}
			boxes = append(boxes, x)
		}
	}
	return boxes, nil
}

var long = flag.Bool("long", false, "also check the families at their highest degrees")

func TestFamilies(t *testing.T) {
	for _, f := range families {
		for _, n := range []int{4, 5, 12, 33, 70, 90} {
			p, count := f.member(n)
			if count < 0 && (n > 33 || n > 12 && f.name == "sparse") || n > 33 && !*long && (testing.Short() || n > 70) {
				continue
			}
			if count < 0 {
				count = sturmCount(p)
			}
			if _, err := check(t.Context(), p, count, 0, 200); err != nil {
				t.Errorf("%s %d: %v", f.name, n, err)
			}
		}
	}
}

func drawInt(t *rapid.T, label string) *big.Int {
	n := big.NewInt(rapid.OneOf(rapid.Int64Range(-9, 9), rapid.Int64()).Draw(t, label))
	return n.Lsh(n, rapid.SampledFrom([]uint{0, 0, 0, 1, 29, 64, 200}).Draw(t, "shift"))
}

// drawFactor favours rational roots, and clusters that are real or just miss.
func drawFactor(t *rapid.T) zpoly.Poly {
	line := zpoly.Poly{drawInt(t, "a"), drawInt(t, "b")}.Trim()
	switch rapid.IntRange(0, 4).Draw(t, "kind") {
	case 0, 1:
		return line
	case 2:
		p := monomial(1, 0)
		for range rapid.IntRange(2, 5).Draw(t, "size") {
			p = p.Mul(line)
		}
		return p.Scale(new(big.Int).Lsh(big.NewInt(1), rapid.UintRange(0, 400).Draw(t, "tight"))).
			Add(monomial(rapid.Int64Range(-2, 2).Draw(t, "offset"), rapid.IntRange(0, 3).Draw(t, "power")))
	case 3:
		return line.Add(monomial(rapid.Int64Range(-3, 3).Draw(t, "lead"), rapid.IntRange(2, 40).Draw(t, "degree")))
	}
	p := zpoly.New(rapid.IntRange(1, 7).Draw(t, "length"))
	for i := range p {
		p[i] = drawInt(t, "coefficient")
	}
	return p.Trim()
}

func TestRootsAgreeWithSturm(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, count := monomial(1, 0), 0
		var lines []zpoly.Poly
		for _, f := range rapid.SliceOfN(rapid.Custom(drawFactor), 1, 5).Draw(t, "factors") {
			if len(f) == 0 {
				continue
			}
			// Counting factor by factor keeps the Sturm sequences short.
			shared, _ := zpoly.GCD(t.Context(), p, f)
			p, count = p.Mul(f), count+sturmCount(f)-sturmCount(shared)
			if f.Degree() == 1 {
				lines = append(lines, f)
			}
		}
		boxes, err := check(t.Context(), p, count, rapid.IntRange(1, 600).Draw(t, "prec"), 0)
		if err != nil {
			t.Fatalf("%v: %v", p, err)
		}
		for _, line := range lines {
			root := new(big.Rat).SetFrac(new(big.Int).Neg(line[0]), line[1])
			for _, x := range boxes {
				if x.Contains(root) && x.IsPoint() != isDyadic(root) {
					t.Fatalf("%v: the root %v is in %v", p, root, x)
				}
			}
		}
	})
}

// At a high degree octaves are searched in 1/x, where other roots are dyadic.
func TestManyPlantedRoots(t *testing.T) {
	part := rapid.OneOf(rapid.Int64Range(1, 40), rapid.SampledFrom([]int64{16, 64, 1 << 40, 1<<40 + 1, 3 << 39}))
	rapid.Check(t, func(t *rapid.T) {
		p := monomial(1, 2*rapid.IntRange(0, 30).Draw(t, "half degree")).Add(monomial(1, 0))
		var want []*big.Rat
		for range rapid.IntRange(1, 50).Draw(t, "count") {
			num, den := part.Draw(t, "num")*rapid.SampledFrom([]int64{1, 1, -1}).Draw(t, "sign"), part.Draw(t, "den")
			p, want = p.Mul(zpoly.FromInt64s(-num, den)), append(want, big.NewRat(num, den))
		}
		slices.SortFunc(want, (*big.Rat).Cmp)
		want = slices.CompactFunc(want, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
		boxes, err := check(t.Context(), p, len(want), 0)
		if err != nil {
			t.Fatalf("%v: %v", want, err)
		}
		for i, x := range boxes {
			if !x.Contains(want[i]) || x.IsPoint() != isDyadic(want[i]) {
				t.Fatalf("the root %v is given as %v", want[i], x)
			}
		}
	})
}

func isDyadic(r *big.Rat) bool { return r.Denom().TrailingZeroBits() == uint(r.Denom().BitLen()-1) }

// Few terms of high degree take another route. A dense factor without real roots
// sends the same roots down the usual one.
func TestSparseAgreesWithDense(t *testing.T) {
	dense := zpoly.FromInt64s(1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1)
	rapid.Check(t, func(t *rapid.T) {
		p := monomial(rapid.SampledFrom([]int64{-3, 1, 1 << 40}).Draw(t, "lead"), rapid.IntRange(320, 340).Draw(t, "degree"))
		for range rapid.IntRange(1, 4).Draw(t, "terms") {
			power := rapid.OneOf(rapid.IntRange(0, 3), rapid.IntRange(0, 319)).Draw(t, "power")
			p = p.Add(monomial(1, power).Scale(drawInt(t, "coefficient")))
		}
		got, err := Roots(t.Context(), p, 1)
		want, _ := Roots(t.Context(), p.Mul(dense), 1)
		if err != nil || len(got) != len(want) {
			t.Fatalf("%d roots, want %d: %v", len(got), len(want), err)
		}
		for i := range got {
			x, _ := got[i].Relative(t.Context(), 100)
			if y, _ := want[i].Relative(t.Context(), 100); x.Disjoint(y) || x.IsPoint() != y.IsPoint() {
				t.Fatalf("root %d is in %v, want %v", i, x, y)
			}
		}
	})
}

func TestSparseSpecialCases(t *testing.T) {
	twice := monomial(1, 400).Sub(monomial(3, 0))
	mignotte := monomial(1, 301).Sub(product(zpoly.FromInt64s(-1, 3), zpoly.FromInt64s(-1, 3)))
	for i, c := range []struct {
		p     zpoly.Poly
		count int
	}{
		{product(twice, twice), 2},
		{product(twice, twice, twice).Add(monomial(1, 0)), 2},
		{monomial(1, 1000).Add(zpoly.FromInt64s(999, -1000)), 1},
		{mignotte, 3},
	} {
		if _, err := check(t.Context(), c.p, c.count, 0); err != nil {
			t.Errorf("case %d: %v", i, err)
		}
	}
	roots, err := Roots(t.Context(), monomial(1, 200_000).Add(zpoly.FromInt64s(1, -3)), 1)
	if err != nil || len(roots) != 2 {
		t.Fatalf("%d roots of degree 200000, want 2: %v", len(roots), err)
	}
	if x, _ := roots[1].Enclose(t.Context(), 64); !x.Pown(200_000).Sub(x.Mul(x.ConstInt(3))).Contains(big.NewRat(-1, 1)) {
		t.Errorf("%v holds no root", x)
	}
}

func TestEnclosureIgnoresHistory(t *testing.T) {
	p, _ := families[0].member(7)
	a, _ := Roots(t.Context(), p, 1)
	b, _ := Roots(t.Context(), p, 1)
	_, _ = b[1].Enclose(t.Context(), 5000)
	for _, prec := range []int{10, 100, 1000} {
		x, _ := a[1].Enclose(t.Context(), prec)
		if y, err := b[1].Enclose(t.Context(), prec); err != nil || !x.Equal(y) {
			t.Errorf("at %d bits: %v and %v, %v", prec, x, y, err)
		}
	}
}

// A meter is a context that counts how often it is asked, which measures work.
type meter struct {
	context.Context
	asked int
}

func (m *meter) Err() error {
	m.asked++
	return nil
}

func TestClustersCostTheLogarithmOfTheirDepth(t *testing.T) {
	work := func(size uint) int {
		line := zpoly.Poly{big.NewInt(-1), new(big.Int).Lsh(big.NewInt(3), size)}
		m := &meter{Context: t.Context()}
		if roots, err := Roots(m, monomial(1, 21).Sub(line.Mul(line)), 1); err != nil || len(roots) != 3 {
			t.Fatalf("%d roots, want 3: %v", len(roots), err)
		}
		return m.asked
	}
	if shallow, deep := work(50), work(1600); deep > 5*shallow {
		t.Errorf("a cluster 32 times as deep takes %d steps against %d", deep, shallow)
	}
}

func TestRootsStop(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Roots(ctx, randomPoly(100, 20), 2); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancel: %v", err)
	}
}

func benchmarkRoots(b *testing.B, p zpoly.Poly, prec int) {
	for b.Loop() {
		roots, err := Roots(b.Context(), p, 1)
		for i := 0; i < len(roots) && err == nil; i++ {
			_, err = roots[i].Enclose(b.Context(), prec)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkRoots(b *testing.B) {
	b.Run("quadratic", func(b *testing.B) { benchmarkRoots(b, zpoly.FromInt64s(-5, 3, 1), 64) })
	for _, f := range families {
		for _, n := range []int{8, 100, 500, 1000} {
			b.Run(fmt.Sprint(f.name, "/", n), func(b *testing.B) {
				p, _ := f.member(n)
				benchmarkRoots(b, p, 64)
			})
		}
	}
}

func BenchmarkRefine(b *testing.B) {
	for _, prec := range []int{200, 2000, 100_000} {
		b.Run(fmt.Sprint(prec), func(b *testing.B) { benchmarkRoots(b, randomPoly(21, 30), prec) })
	}
}
