package f4

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
)

func TestPackedMonomials(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		vars, order := rapid.IntRange(1, 30).Draw(t, "vars"), Order(rapid.IntRange(0, 1).Draw(t, "order"))
		limit := rapid.SampledFrom([]uint32{1, 3, 200, 1 << 24}).Draw(t, "limit")
		exponents := rapid.SliceOfN(rapid.Uint32Range(0, limit), vars, vars)
		a, b := exponents.Draw(t, "a"), exponents.Draw(t, "b")
		if rapid.Bool().Draw(t, "same degree") {
			b = rapid.Permutation(a).Draw(t, "b")
		}
		p, _ := newPacking(vars, order, int64(Degree(a)+Degree(b)))
		x, y, z := p.pack(nil, a), p.pack(nil, b), make([]uint64, p.words)
		lcm, sign := slices.Clone(a), 0
		for v := range a {
			lcm[v] = max(a[v], b[v])
			if a[v] != b[v] && order == Grevlex {
				sign = int(b[v]) - int(a[v])
			} else if sign == 0 {
				sign = int(a[v]) - int(b[v])
			}
		}
		if Degree(a) != Degree(b) {
			sign = Degree(a) - Degree(b)
		}
		if got := p.compare(x, y); got != max(-1, min(1, sign)) {
			t.Fatalf("compare = %d", got)
		}
		if p.lcm(z, x, y); !slices.Equal(z, p.pack(nil, lcm)) || !slices.Equal(p.unpack(nil, z), lcm) {
			t.Fatalf("lcm = %v", p.unpack(nil, z))
		}
		if p.divides(x, y) != slices.Equal(lcm, b) || !p.divides(x, z) {
			t.Fatal("divides is wrong")
		}
	})
}

// terms returns a polynomial from each term's coefficient and exponents.
func terms(list ...[]int64) (p Poly) {
	for _, term := range list {
		p.Coeffs = append(p.Coeffs, big.NewInt(term[0]))
		for _, e := range term[1:] {
			p.Exps = append(p.Exps, uint32(e))
		}
	}
	return p
}

// Small primes are often unlucky. Wherever a run holds, it must agree with the
// run over the integers.
func TestRunsAgree(t *testing.T) {
	ctx := t.Context()
	var fields []modp.Field
	for _, p := range []uint32{1<<31 - 1, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 65521, 1073741827, 2147483629} {
		fields = append(fields, modp.NewField(p))
	}
	term := rapid.Custom(func(t *rapid.T) []int64 {
		return append([]int64{rapid.Int64Range(1, 30).Draw(t, "c")}, rapid.SliceOfN(rapid.Int64Range(0, 2), 3, 3).Draw(t, "e")...)
	})
	rapid.Check(t, func(t *rapid.T) {
		var polys []Poly
		for range 3 {
			polys = append(polys, terms(rapid.SliceOfNDistinct(term, 1, 4, func(x []int64) [3]int64 { return [3]int64(x[1:]) }).Draw(t, "terms")...))
		}
		basis, err := Learn(ctx, 3, polys, fields[0], Options{Complete: true})
		if err != nil {
			t.Fatal(err)
		}
		exact, err := basis.Program().Exact(ctx, 0)
		m, _ := basis.Program().NewMachine(ctx)
		if err != nil || m.Run(ctx, fields) != nil || !m.Held(0) {
			t.Fatalf("the trace does not hold: %v", err)
		}
		check := func(im Image) {
			for i, coeffs := range exact {
				for k, c := range coeffs {
					if f := im.Field; f.FromInt(c) != f.Mul(f.FromInt(coeffs[0]), im.Results[i][k]) {
						t.Fatalf("modulo %d, %v is not %v", f.Prime(), im.Results[i], coeffs)
					}
				}
			}
		}
		check(basis.Program().Learned())
		for lane := range fields {
			if m.Held(lane) {
				check(m.Image(lane))
			}
		}
	})
}

func TestRunsRefuseAnUnluckyTrace(t *testing.T) {
	ctx := t.Context()
	polys := []Poly{terms([]int64{1, 1}, []int64{-1, 0}), terms([]int64{1, 1}, []int64{-16, 0})}
	basis, _ := Learn(ctx, 1, polys, modp.NewField(3), Options{Complete: true})
	if _, err := basis.Program().Exact(ctx, 0); !errors.Is(err, ErrUnlucky) {
		t.Errorf("Exact = %v", err)
	}
	m, _ := basis.Program().NewMachine(ctx)
	if err := m.Run(ctx, []modp.Field{modp.NewField(5), modp.NewField(7)}); err != nil || !m.Held(0) || m.Held(1) {
		t.Errorf("x - 1 and x - 16 agree modulo 5: %t, modulo 7: %t (%v)", m.Held(0), m.Held(1), err)
	}
}

func TestClimbingGivesTheSameBasis(t *testing.T) {
	ctx, field, other := t.Context(), modp.NewField(1<<31-1), modp.NewField(2147483629)
	draw := func(t *rapid.T, most int64) Poly {
		term := rapid.Custom(func(t *rapid.T) []int64 {
			return append([]int64{rapid.Int64Range(1, 9).Draw(t, "c")}, rapid.SliceOfN(rapid.Int64Range(0, most), 3, 3).Draw(t, "e")...)
		})
		return terms(rapid.SliceOfNDistinct(term, 2, 3, func(x []int64) [3]int64 { return [3]int64(x[1:]) }).Draw(t, "terms")...)
	}
	rapid.Check(t, func(t *rapid.T) {
		polys := []Poly{draw(t, 1), draw(t, 1), draw(t, 5), draw(t, 5)}[:rapid.IntRange(3, 4).Draw(t, "count")]
		var fell []bool
		var results [][]any
		for _, widest := range []int64{1, 1 << 60} {
			basis, err := Learn(ctx, 3, polys, field, Options{Complete: true, widest: widest})
			if err != nil {
				t.Fatal(err)
			}
			exact, err := basis.Program().Exact(ctx, 0)
			m, _ := basis.Program().NewMachine(ctx)
			if err != nil || m.Run(ctx, []modp.Field{other}) != nil || !m.Held(0) {
				t.Fatalf("the trace does not hold: %v", err)
			}
			fell = append(fell, basis.Fell())
			results = append(results, []any{basis.Leads(), basis.Program().Learned().Results, m.Image(0).Results, fmt.Sprint(exact)})
		}
		if diff := cmp.Diff(results[0], results[1]); diff != "" || fell[0] != fell[1] {
			t.Fatal(diff, fell)
		}
	})
}

// tower returns x^degree - 1 and five dense quadrics in six variables.
func tower(degree int64) []Poly {
	polys, source := []Poly{terms([]int64{1, degree, 0, 0, 0, 0, 0}, []int64{-1, 0, 0, 0, 0, 0, 0})}, new(modp.Seed).Primes()
	for range 5 {
		var list [][]int64
		for i := range 7 {
			for j := range i + 1 {
				term := make([]int64, 7)
				term[i]++
				term[j]++
				term[0] = int64(1 + source.Uint64()%100)
				list = append(list, term)
			}
		}
		polys = append(polys, terms(list...))
	}
	return polys
}

// In one matrix, x^60 would meet ninety million monomials.
func TestAHighPowerTakesLittleMemory(t *testing.T) {
	ctx, stop := work.WithMemoryLimit(t.Context(), 200<<20)
	defer stop()
	basis, err := Learn(ctx, 6, tower(60), modp.NewField(1<<31-1), Options{})
	if err != nil {
		t.Fatal(err, context.Cause(ctx))
	}
	q, err := basis.Quotient(ctx, 1920, make([]bool, 6))
	if err != nil || len(q.Standard) != 6*1920 {
		t.Errorf("the quotient lacks Bézout's dimension: %v", err)
	}
}

// Only a request for memory can end the work.
func TestAHugeMatrixAsksForMemory(t *testing.T) {
	ctx, stop := work.WithMemoryLimit(t.Context(), 20<<20)
	defer stop()
	_, err := Learn(context.WithoutCancel(ctx), 6, tower(100), modp.NewField(1<<31-1), Options{widest: 1 << 17})
	if tooMuch := new(work.MemoryError); !errors.As(err, &tooMuch) {
		t.Errorf("Learn = %v", err)
	}
}

func BenchmarkHighPower(b *testing.B) {
	for _, degree := range []int64{12, 16, 24} {
		for name, widest := range map[string]int64{"climb": 1, "default": 0, "one matrix": 1 << 60} {
			b.Run(fmt.Sprint(degree, "/", name), func(b *testing.B) {
				for b.Loop() {
					if _, err := Learn(b.Context(), 6, tower(degree), modp.NewField(1<<31-1), Options{widest: widest}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func ExampleLearn() {
	circle := terms([]int64{1, 2, 0}, []int64{1, 0, 2}, []int64{-3, 0, 0})
	hyperbola := terms([]int64{1, 1, 1}, []int64{-1, 0, 0})
	basis, _ := Learn(context.Background(), 2, []Poly{circle, hyperbola}, modp.NewField(101), Options{})
	exact, _ := basis.Program().Exact(context.Background(), 0)
	fmt.Println(basis.Leads(), exact)
	// Output: [[1 1] [2 0] [0 3]] [[1 -1] [1 1 -3] [1 1 -3]]
}
