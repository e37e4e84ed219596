package isolate

import (
	"iter"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
)

// termList is a polynomial in two variables.
type termList map[[2]int]*big.Rat

func (p termList) Terms() iter.Seq2[[]int, *big.Rat] {
	return func(yield func([]int, *big.Rat) bool) {
		for exponents, c := range p {
			if !yield(exponents[:], c) {
				return
			}
		}
	}
}

func TestResidualEnclosesExactValue(t *testing.T) {
	const exact = 1 << 14
	coordinate := rapid.OneOf(rapid.Float64Range(-2, 2), rapid.SampledFrom([]float64{0, 1.0 / 3, 1e-200, 5e-324, 1e200}))
	applied := 0
	rapid.Check(t, func(t *rapid.T) {
		x := interval.Box{interval.Point(coordinate.Draw(t, "x")), interval.Point(coordinate.Draw(t, "y"))}
		p := termList{}
		for range rapid.IntRange(0, 20).Draw(t, "terms") {
			exponents := [2]int{rapid.IntRange(1, 9).Draw(t, "i"), rapid.IntRange(0, 9).Draw(t, "j")}
			p[exponents] = big.NewRat(rapid.Int64().Draw(t, "num"), rapid.Int64Min(1).Draw(t, "den"))
		}
		want := make(interval.BigBox, 2)
		f, _ := Polynomials([]Polynomial{p, termList{}}, nil)
		f.EvalBig(x.Big(exact), want, nil)
		// A constant that cancels the rest leaves nothing but the errors.
		p[[2]int{}], _ = want[0].WithPrec(200).Neg().Mid().Rat(nil)
		f, _ = Polynomials([]Polynomial{p, termList{}}, nil)
		f.EvalBig(x.Big(exact), want, nil)
		if got, ok := f.(*system).residual(x); ok {
			if applied++; !want.Subset(got.Big(floatPrec)) {
				t.Fatalf("%v at %v: %v misses %v", p, x, got, want.Interval())
			}
		}
	})
	if applied == 0 {
		t.Error("no point was in range")
	}
}
