package zfactor

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/zpoly"
)

// swinnertonDyer returns the minimal polynomial of shift + √2 + √3 + ..., with n
// roots of primes. It is irreducible, yet has no factor of degree above 2 modulo
// any prime.
func swinnertonDyer(n int, shift int64) zpoly.Poly {
	f, x := zpoly.FromInt64s(-shift, 1), zpoly.FromInt64s(0, 1)
	for _, prime := range []int64{2, 3, 5, 7, 11, 13, 17, 19}[:n] {
		var a, b zpoly.Poly // f(x + √prime) = a + b·√prime
		for _, c := range slices.Backward(f) {
			a, b = a.Mul(x).Add(b.Scale(big.NewInt(prime))).Add(zpoly.Poly{c}), b.Mul(x).Add(a)
		}
		f = a.Mul(a).Sub(b.Mul(b).Scale(big.NewInt(prime)))
	}
	return f
}

// cyclotomics returns the irreducible factors of x^n - 1.
func cyclotomics(n int) []zpoly.Poly {
	var factors []zpoly.Poly
	byOrder := map[int]zpoly.Poly{}
	for d := 1; d <= n; d++ {
		if n%d != 0 {
			continue
		}
		f := zpoly.New(d + 1)
		f[0].SetInt64(-1)
		f[d].SetInt64(1)
		for e, g := range byOrder {
			if d%e == 0 {
				f, _, _ = f.Divide(context.Background(), g)
			}
		}
		factors, byOrder[d] = append(factors, f), f
	}
	return factors
}

func product(factors []zpoly.Poly) zpoly.Poly {
	f := zpoly.FromInt64s(1)
	for _, g := range factors {
		f = f.Mul(g)
	}
	return f
}

func texts(factors []zpoly.Poly) []string {
	var out []string
	for _, f := range factors {
		out = append(out, fmt.Sprint(f))
	}
	slices.Sort(out)
	return out
}

func checkFactors(t rapid.TB, want []zpoly.Poly) {
	got, err := Factors(context.Background(), product(want))
	if diff := cmp.Diff(texts(want), texts(got)); err != nil || diff != "" {
		t.Fatalf("error %v, factors (-want +got):\n%s", err, diff)
	}
}

func linears(n int) []zpoly.Poly {
	var factors []zpoly.Poly
	for k := range int64(n) {
		factors = append(factors, zpoly.FromInt64s(-k, 1))
	}
	return factors
}

func TestManyModularFactors(t *testing.T) {
	cases := map[string][]zpoly.Poly{
		"Swinnerton-Dyer 32": {swinnertonDyer(5, 0)},
		"three of them":      {swinnertonDyer(4, 0), swinnertonDyer(4, 1), swinnertonDyer(3, -2)},
		"x^60 - 1":           cyclotomics(60),
		"Wilkinson":          linears(25),
	}
	if !testing.Short() {
		cases["Swinnerton-Dyer 64"] = []zpoly.Poly{swinnertonDyer(6, 0)}
		cases["x^120 - 1"] = cyclotomics(120)
	}
	for name, want := range cases {
		t.Run(name, func(t *testing.T) { checkFactors(t, want) })
	}
}

// drawIrreducible draws a polynomial that meets Eisenstein's criterion at 2.
func drawIrreducible(t *rapid.T) zpoly.Poly {
	size := rapid.SampledFrom([]int64{1, 100, 1 << 60}).Draw(t, "size")
	coeffs := rapid.SliceOfN(rapid.Int64Range(-size, size), 2, 6).Draw(t, "coefficients")
	for i := range coeffs {
		coeffs[i] *= 2
	}
	coeffs[0] = 2*coeffs[0] + 2
	coeffs[len(coeffs)-1]++
	return zpoly.FromInt64s(coeffs...).Primitive()
}

func TestPlantedFactors(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		key := func(f zpoly.Poly) string { return fmt.Sprint(f) }
		checkFactors(t, rapid.SliceOfNDistinct(rapid.Custom(drawIrreducible), 1, 7, key).Draw(t, "factors"))
	})
}

func TestEndedContext(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := Factors(ctx, swinnertonDyer(4, 0)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkFactors(b *testing.B) {
	for _, c := range []struct {
		name string
		f    zpoly.Poly
	}{
		{"irreducible-6", zpoly.FromInt64s(7, -3, 11, 5, 0, -2, 3)},
		{"reducible-6", zpoly.FromInt64s(7, -3, 11, 5).Mul(zpoly.FromInt64s(1, 4, 0, 3))},
		{"Wilkinson-100", product(linears(100))},
		{"cyclotomic-360", product(cyclotomics(360))},
		{"Swinnerton-Dyer-64", swinnertonDyer(6, 0)},
		{"Swinnerton-Dyer-64x64", swinnertonDyer(6, 0).Mul(swinnertonDyer(6, 1))},
		{"Swinnerton-Dyer-128", swinnertonDyer(7, 0)},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Factors(context.Background(), c.f); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
