package triangular_test

import (
	"context"
	"testing"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/poly/groebner"
	"github.com/rootbox/rootbox/triangular"
)

func TestThePriceDoesNotDependOnTheWorkers(t *testing.T) {
	for _, text := range []string{families.Katsura(7), families.Cyclic(5), families.Dense(2, 8, 1)} {
		var prices []int64
		for _, workers := range []int{1, 3} {
			ctx, paid := work.WithTally(t.Context())
			if _, err := (triangular.Groebner{Workers: workers}).Decompose(ctx, familyEquations(text), nil); err != nil {
				t.Fatal(err)
			}
			prices = append(prices, paid())
		}
		if prices[0] != prices[1] || prices[0] < 1e6 {
			t.Errorf("%s costs %v", text, prices)
		}
	}
}

// BenchmarkSpend reports what each job pays beside the time that it takes.
func BenchmarkSpend(b *testing.B) {
	run := func(name, text string, job func(context.Context, []poly.Poly) error) {
		equations := familyEquations(text)
		b.Run(name, func(b *testing.B) {
			ctx, paid := work.WithTally(b.Context())
			for b.Loop() {
				if err := job(ctx, equations); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(paid())/float64(b.N), "units/op")
		})
	}
	for _, c := range [][2]string{
		{"katsura-9", families.Katsura(9)}, {"cyclic-6", families.Cyclic(6)}, {"eco-9", families.Eco(9)},
		{"reimer-5", families.Reimer(5)}, {"dense-2-16", families.Dense(2, 16, 1)},
	} {
		run("groebner/"+c[0], c[1], func(ctx context.Context, equations []poly.Poly) error {
			_, err := triangular.Groebner{Workers: 1}.Decompose(ctx, equations, nil)
			return err
		})
		run("estimate/"+c[0], c[1], func(ctx context.Context, equations []poly.Poly) error {
			_, err := groebner.EstimateDegree(ctx, equations, groebner.Options{})
			return err
		})
	}
	for _, c := range [][2]string{{"cyclic-5", families.Cyclic(5)}, {"katsura-5", families.Katsura(5)}, {"dense-2-9", families.Dense(2, 9, 1)}} {
		run("wu/"+c[0], c[1], func(ctx context.Context, equations []poly.Poly) error {
			_, err := triangular.Wu{}.Decompose(ctx, equations, nil)
			return err
		})
	}
}
