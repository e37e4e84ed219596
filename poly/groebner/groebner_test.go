package groebner_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/poly/groebner"
	"github.com/rootbox/rootbox/poly/polytest"
)

// parse reads a line of variables, and then an equation "... = 0" on each line.
func parse(text string) (polys []poly.Poly) {
	vars, rest, _ := strings.Cut(text, "\n")
	for line := range strings.Lines(rest) {
		p, err := poly.Parse(vars + "; " + strings.TrimSuffix(strings.TrimSpace(line), "= 0"))
		if err != nil {
			panic(err)
		}
		polys = append(polys, p)
	}
	return polys
}

func TestComputeEqualsBuchberger(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		ring, _ := poly.NewRing([]string{"x", "y", "z"}[:rapid.IntRange(1, 3).Draw(t, "variables")]...)
		opt := groebner.Options{Order: rapid.SampledFrom([]poly.Order{poly.Grevlex, poly.Lex}).Draw(t, "order"), Probable: rapid.Bool().Draw(t, "probable")}
		size := polytest.Options{MaxTerms: 4, MaxDegree: 3, MaxBits: rapid.SampledFrom([]int{2, 40}).Draw(t, "bits")}
		if opt.Order == poly.Lex && ring.Len() == 3 {
			size.MaxDegree = 2
		}
		polys := rapid.SliceOfN(polytest.Poly(ring, size), 1, 4).Draw(t, "polys")
		want, err := groebner.Buchberger(ctx, polys, opt)
		if err != nil {
			t.Fatal(err)
		}
		got, err := groebner.Compute(ctx, polys, opt)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want.Polys(), got.Polys(), polytest.Equal()); diff != "" {
			t.Fatal(diff)
		}
		e, _ := groebner.EstimateDegree(ctx, polys, opt)
		if e.Dimension() != want.Dimension() || e.Degree() != want.Degree() {
			t.Fatalf("the estimate is %d, %d; want %d, %d", e.Dimension(), e.Degree(), want.Dimension(), want.Degree())
		}
		p := polytest.Poly(ring, size).Draw(t, "p")
		r, _ := got.NormalForm(ctx, p)
		if s, err := got.NormalForm(ctx, p.Add(p.Mul(polys[0]))); err != nil || !s.Equal(r) {
			t.Fatalf("the normal forms %v and %v differ, %v", r, s, err)
		}
	})
}

func TestKnownIdeals(t *testing.T) {
	binary := "vars x0"
	for i := 1; i < 40; i++ { // Bézout's number is 2^40
		binary = strings.Replace(binary, "x0", fmt.Sprintf("x0, x%d", i), 1) + fmt.Sprintf("\nx%d^2 - x%[1]d\nx%[1]d*x0 + x%[1]d - 2*x0", i)
	}
	for name, c := range map[string]struct {
		text                        string
		dimension, degree, distinct int
	}{
		"katsura-6":     {families.Katsura(6), 0, 32, 32},
		"cyclic-4":      {families.Cyclic(4), 1, 0, 0},
		"cyclic-5":      {families.Cyclic(5), 0, 70, 70},
		"eco-7":         {families.Eco(7), 0, 32, 32},
		"noon-3":        {families.Noon(3), 0, 21, 21},
		"reimer-4":      {families.Reimer(4), 0, 36, 36},
		"fat points":    {"vars x, y\n(x^2 - 2)^2\n(y^2 - x)^3", 0, 24, 4},
		"inconsistent":  {"vars x, y\nx*y - 1\nx^2*y - x - 1", -1, 0, 0},
		"zero":          {"vars x, y\n0", 2, 0, 0},
		"high degree":   {"vars x, y\nx^100 - y\nx*y^3 - 1", 0, 301, 301},
		"many unknowns": {binary, 0, 2, 2},
	} {
		t.Run(name, func(t *testing.T) {
			ctx, polys := t.Context(), parse(c.text)
			b, err := groebner.Compute(ctx, polys, groebner.Options{})
			if err != nil || b.Dimension() != c.dimension || b.Degree() != c.degree {
				t.Fatalf("Compute = %v, %v", b, err)
			}
			e, _ := groebner.EstimateDegree(ctx, polys, groebner.Options{})
			if n, err := e.Distinct(ctx); n != c.distinct || err != nil {
				t.Errorf("Distinct = %d, %v", n, err)
			}
			for n, want := range map[int]bool{c.degree: c.dimension <= 0, c.degree - 1: false} {
				if got, err := groebner.ProveDegree(ctx, polys, n, groebner.Options{}); got != want || err != nil {
					t.Errorf("ProveDegree(%d) = %t, %v", n, got, err)
				}
			}
		})
	}
}

func TestLexOfAFamily(t *testing.T) {
	b, err := groebner.Compute(t.Context(), parse(families.Cyclic(5)), groebner.Options{Order: poly.Lex})
	if err != nil {
		t.Fatal(err)
	}
	if got := b.Polys()[0].String(); len(b.Polys()) != 11 || b.Degree() != 70 || got != "x5^15 + 122*x5^10 - 122*x5^5 - 1" {
		t.Errorf("%d elements, degree %d, first %s", len(b.Polys()), b.Degree(), got)
	}
}

func TestErrors(t *testing.T) {
	ctx, polys := t.Context(), parse(families.Katsura(7))
	if _, err := groebner.EstimateDegree(ctx, polys, groebner.Options{Budget: 10000}); !errors.Is(err, groebner.ErrBudget) {
		t.Errorf("a small budget gives %v", err)
	}
	if _, err := groebner.Compute(ctx, polys, groebner.Options{Order: 7}); !errors.Is(err, groebner.ErrOrder) {
		t.Errorf("an unknown order gives %v", err)
	}
	var exponent *poly.ExponentError
	if _, err := groebner.Compute(ctx, []poly.Poly{polys[0].Pow(-1)}, groebner.Options{}); !errors.As(err, &exponent) {
		t.Errorf("a failed polynomial gives %v", err)
	}
	if b, err := groebner.Compute(ctx, nil, groebner.Options{}); err != nil || len(b.Polys()) != 0 || b.Degree() != 1 {
		t.Errorf("no polynomials give %v, %v", b, err)
	}
	short, cancel := context.WithTimeout(ctx, 20*time.Millisecond)
	defer cancel()
	if _, err := groebner.Compute(short, parse(families.Cyclic(9)), groebner.Options{}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a deadline gives %v", err)
	}
}

func BenchmarkFamilies(b *testing.B) {
	for _, c := range [][2]string{{"katsura-8", families.Katsura(8)}, {"cyclic-6", families.Cyclic(6)}, {"reimer-5", families.Reimer(5)}} {
		ctx, polys := b.Context(), parse(c[1])
		run := func(name string, f func() error) {
			b.Run(c[0]+"/"+name, func(b *testing.B) {
				for b.Loop() {
					if err := f(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
		run("EstimateDegree", func() error { _, err := groebner.EstimateDegree(ctx, polys, groebner.Options{}); return err })
		run("ProveDegree", func() error { _, err := groebner.ProveDegree(ctx, polys, 1000, groebner.Options{}); return err })
		run("probable", func() error { _, err := groebner.Compute(ctx, polys, groebner.Options{Probable: true}); return err })
		run("proven", func() error { _, err := groebner.Compute(ctx, polys, groebner.Options{}); return err })
	}
}

func BenchmarkLex(b *testing.B) {
	for _, c := range [][2]string{{"katsura-6", families.Katsura(6)}, {"cyclic-5", families.Cyclic(5)}, {"dense-2-7", families.Dense(2, 7, 1)}} {
		polys := parse(c[1])
		b.Run(c[0], func(b *testing.B) {
			for b.Loop() {
				if _, err := groebner.Compute(b.Context(), polys, groebner.Options{Order: poly.Lex}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
