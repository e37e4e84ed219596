package f4

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/modp"
)

func TestPackedMonomials(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		vars, order := rapid.IntRange(1, 30).Draw(t, "vars"), Order(rapid.IntRange(0, 1).Draw(t, "order"))
		limit := rapid.SampledFrom([]uint32{1, 3, 200, 1 << 24}).Draw(t, "limit")
		monomial := rapid.SliceOfN(rapid.Uint32Range(0, limit), vars, vars)
		a, b := monomial.Draw(t, "a"), monomial.Draw(t, "b")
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

func ExampleLearn() {
	circle := terms([]int64{1, 2, 0}, []int64{1, 0, 2}, []int64{-3, 0, 0})
	hyperbola := terms([]int64{1, 1, 1}, []int64{-1, 0, 0})
	basis, _ := Learn(context.Background(), 2, []Poly{circle, hyperbola}, modp.NewField(101), Options{})
	exact, _ := basis.Program().Exact(context.Background(), 0)
	fmt.Println(basis.Leads(), exact)
	// Output: [[1 1] [2 0] [0 3]] [[1 -1] [1 1 -3] [1 1 -3]]
}
