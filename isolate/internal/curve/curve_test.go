package curve_test

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/curve"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// polynomial returns the function with those coefficients, the highest first, and its exact twin.
func polynomial(coefs ...int64) (*curve.Function, func(x float64) *big.Rat) {
	b := tape.NewBuilder(1)
	slot := b.Rational(new(big.Rat))
	for _, c := range coefs {
		slot = b.Binary(tape.Add, b.Binary(tape.Mul, slot, 0), b.Rational(big.NewRat(c, 3)))
	}
	return curve.NewFunction(b.Program([]int32{slot})), func(x float64) *big.Rat {
		y := new(big.Rat)
		for _, c := range coefs {
			y.Add(y.Mul(y, new(big.Rat).SetFloat64(x)), big.NewRat(c, 3))
		}
		return y
	}
}

func drawAround(t *rapid.T, x interval.Interval) interval.Interval {
	reach := rapid.SampledFrom([]float64{0.5, 0, 1e-9, 0.01, 3, 1e3})
	return x.Add(interval.Between(-reach.Draw(t, "below"), reach.Draw(t, "above")))
}

func TestNoPointOfTheGraphIsLost(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f, exact := polynomial(rapid.SliceOfN(rapid.Int64Range(-9, 9), 2, 6).Draw(t, "coefs")...)
		a := float64(rapid.IntRange(-300, 300).Draw(t, "a")) / 96
		x, y := drawAround(t, interval.Point(a)), drawAround(t, interval.FromRat(exact(a)))
		if table := curve.NewTable(f, drawAround(t, x)); table != nil {
			if u, v := table.Narrow(f, x, y); !interval.Point(a).Subset(u) || !v.Contains(exact(a)) {
				t.Fatalf("%v and %v became %v and %v", x, y, u, v)
			}
		}
		outline := f.Outline(nil, x, 4)
		for i := 1; i < len(outline); i++ {
			p, q := outline[i-1], outline[i]
			if a < p.X || a > q.X || p.X == q.X {
				continue
			}
			share := interval.Point(a).Sub(interval.Point(p.X)).Div(interval.Point(q.X).Sub(interval.Point(p.X)))
			between := interval.Between(p.Below, p.Above).Mul(interval.Point(1).Sub(share)).Add(interval.Between(q.Below, q.Above).Mul(share))
			if !between.Contains(exact(a)) {
				t.Fatalf("the graph leaves the outline between %v and %v", p, q)
			}
		}
	})
}

func TestRangeAndPreimageAreTight(t *testing.T) {
	f, _ := polynomial(3, 0, -9, 0) // x^3 - 3x, which turns at -1 and 1
	domain := interval.Between(-1e8, 1e8)
	table := curve.NewTable(f, domain)
	near := func(x interval.Interval, lo, hi, tolerance float64) bool {
		return math.Abs(x.Inf()-lo) < tolerance && math.Abs(x.Sup()-hi) < tolerance
	}
	if _, y := table.Narrow(f, interval.Between(-1.5, 1.5), interval.Entire()); !near(y, -2, 2, 1e-9) {
		t.Errorf("the range is %v", y)
	}
	if x, _ := table.Narrow(f, domain, interval.Between(-2, 18)); !near(x, -2, 3, 0.02) {
		t.Errorf("the preimage is %v", x)
	}
	if _, y := table.Narrow(f, interval.Between(-1.5, 1.9), interval.Between(2.1, 3)); !y.IsEmpty() {
		t.Errorf("the values %v lie above the peak", y)
	}
}

func TestAPoleHasNoTable(t *testing.T) {
	b := tape.NewBuilder(1)
	f := curve.NewFunction(b.Program([]int32{b.Binary(tape.Add, 0, b.Unary(tape.Tan, 0))}))
	if curve.NewTable(f, interval.Between(1, 2)) != nil || curve.NewTable(f, interval.Between(-1, 1)) == nil {
		t.Error("want a table for x + tan(x) on [-1, 1], and none on [1, 2]")
	}
}
