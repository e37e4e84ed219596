package enclosure

import (
	"errors"
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
)

func TestAccuracyIsWithinThreeOfTheBest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		number := func(name string) interval.Big {
			return interval.Point(rapid.Float64Range(-2, 2).Draw(t, name)).Big(9000).Ldexp(rapid.IntRange(-1500, 1500).Draw(t, name+" exponent"))
		}
		end := number("end")
		x := end.Hull(end.Add(number("width")))
		narrow := func(prec int) bool { return x.Width().Precedes(x.Abs().Max(x.ConstInt(1)).Ldexp(-prec)) }
		if prec := Accuracy(x); x.IsPoint() != (prec == Infinite) || !x.IsPoint() && (!narrow(prec) || narrow(prec+4)) {
			t.Fatalf("Accuracy(%v) = %d", x, prec)
		}
	})
	for _, x := range []interval.Interval{interval.Empty(), interval.Entire()} {
		if prec := Accuracy(interval.Point(1), x); prec >= 0 {
			t.Errorf("Accuracy(1, %v) = %d", x, prec)
		}
	}
}

func TestDistinctKeepsTheFirstOfEachPoint(t *testing.T) {
	points := []float64{5, 1, 5, 2, 1.5, 1, 9}
	var shadows []interval.Interval
	for _, p := range points {
		shadows = append(shadows, Shadow(interval.Box{interval.Between(p-1, p+1)}))
	}
	got := Distinct(shadows, func(kept, later int) (bool, error) {
		if points[later] == 1.5 {
			return false, errors.New("cannot tell")
		}
		return points[kept] == points[later], nil
	})
	if diff := cmp.Diff([]int{0, 1, 0, 3, Doubtful, 1, 6}, got); diff != "" {
		t.Error(diff)
	}
}

func TestSimplestHasTheLeastDenominator(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		lo := rapid.Int64Range(-300, 300).Draw(rt, "lo")
		hi, scale := lo+rapid.Int64Range(0, 9).Draw(rt, "width"), rapid.Int64Range(1, 60).Draw(rt, "scale")
		var want *big.Rat
		for q := int64(1); want == nil; q++ {
			for size := int64(0); size <= 310*q/scale && want == nil; size++ {
				for _, p := range []int64{size, -size} {
					if lo*q <= p*scale && p*scale <= hi*q {
						want = big.NewRat(p, q)
					}
				}
			}
		}
		bits := want.Denom().BitLen()
		got, _ := Simplest(t.Context(), big.NewRat(lo, scale), big.NewRat(hi, scale), bits)
		if got == nil || got.Cmp(want) != 0 {
			rt.Fatalf("got %v, want %v", got, want)
		}
		if got, _ = Simplest(t.Context(), big.NewRat(lo, scale), big.NewRat(hi, scale), bits-1); got != nil && got.Sign() != 0 {
			rt.Fatalf("%v has more than %d bits", got, bits-1)
		}
	})
}
