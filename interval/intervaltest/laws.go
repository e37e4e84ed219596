package intervaltest

import (
	"math/big"
	"strings"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
)

// An Oracle bounds the true value of a function at a point: it lies from lo to
// hi. Both are nil where the function is not defined. [Exact] and [Approximate]
// make one.
type Oracle func(point []*big.Rat) (lo, hi *big.Rat)

// Exact returns the Oracle of a function that is computed in rationals. It
// returns nil where it is not defined, and may change its argument.
func Exact(f func(point []*big.Rat) *big.Rat) Oracle {
	return func(point []*big.Rat) (lo, hi *big.Rat) {
		own := make([]*big.Rat, len(point))
		for i, a := range point {
			own[i] = new(big.Rat).Set(a)
		}
		v := f(own)
		return v, v
	}
}

// Approximate returns the Oracle of a function that is computed in floating
// point, and returns nil or an infinity where it has no value. It is given the
// point rounded to prec bits, and to twice as many. The second value is trusted
// to within the distance between the two, plus 2^-prec of its size, so prec
// should be well above the precision under test.
func Approximate(prec uint, f func(point []*big.Float) *big.Float) Oracle {
	at := func(point []*big.Rat, prec uint) *big.Rat {
		rounded := make([]*big.Float, len(point))
		for i, a := range point {
			rounded[i] = new(big.Float).SetPrec(prec).SetRat(a)
		}
		v := f(rounded)
		if v == nil {
			return nil
		}
		r, _ := v.Rat(nil)
		return r
	}
	return func(point []*big.Rat) (lo, hi *big.Rat) {
		rough, fine := at(point, prec), at(point, 2*prec)
		if rough == nil || fine == nil {
			return nil, nil
		}
		slack := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), prec))
		slack.Mul(slack, fine).Abs(slack).Add(slack, rough.Sub(rough, fine).Abs(rough))
		return new(big.Rat).Sub(fine, slack), slack.Add(fine, slack)
	}
}

// CheckEnclosure fails t, with a shrunk counterexample, if it finds a box within
// domain and a point of that box whose true value is not in f(box).
func CheckEnclosure[T interval.Number[T]](t rapid.TB, domain interval.Vector[T], f func(interval.Vector[T]) T, truth Oracle) {
	t.Helper()
	rapid.Check(t, func(t *rapid.T) {
		box := Boxes(domain).Draw(t, "box")
		point := Points(box).Draw(t, "point")
		got := f(append(box[:0:0], box...))
		lo, hi := truth(point)
		if lo == nil || hi == nil || meets(got.Big(got.Prec()), lo, hi) {
			return
		}
		coordinates := make([]string, len(point))
		for i, a := range point {
			coordinates[i] = show(a)
		}
		t.Fatalf("f(%v) = %v misses the value %s at (%s)", box, got, show(lo), strings.Join(coordinates, ", "))
	})
}

// meets reports whether x has a member from lo to hi.
func meets(x interval.Big, lo, hi *big.Rat) bool {
	if x.Contains(lo) || x.Contains(hi) {
		return true
	}
	inner, _ := x.Inf().Rat(nil)
	return inner != nil && lo.Cmp(inner) <= 0 && inner.Cmp(hi) <= 0
}

// show writes r exactly if that is short, and otherwise to 30 digits.
func show(r *big.Rat) string {
	if s := r.RatString(); len(s) <= 20 {
		return s
	}
	return new(big.Float).SetPrec(128).SetRat(r).Text('g', 30)
}

// CheckMonotone fails t, with a shrunk counterexample, if it finds boxes
// inner ⊆ outer ⊆ domain such that f(inner) reaches beyond f(outer) by more than
// the given number of units in the last place.
//
// With 0 ulps this is inclusion monotonicity, which holds for every composition
// of the narrowest operations. An elementary function, which may be 2 ulps wider
// than the narrowest, needs that allowance.
func CheckMonotone[T interval.Number[T]](t rapid.TB, domain interval.Vector[T], f func(interval.Vector[T]) T, ulps int) {
	t.Helper()
	rapid.Check(t, func(t *rapid.T) {
		outer := Boxes(domain).Draw(t, "outer")
		inner := Boxes(outer).Draw(t, "inner")
		small, large := f(append(inner[:0:0], inner...)), f(append(outer[:0:0], outer...))
		if !small.Subset(widen(large, ulps)) {
			t.Fatalf("f(%v) = %v is not within f(%v) = %v", inner, small, outer, large)
		}
	})
}

// widen moves each end of x outwards by n numbers of its precision.
func widen[T interval.Number[T]](x T, n int) T {
	least := x.ConstInt(1).Ldexp(-1 << 31).Ldexp(-64) // from 0 to the least positive number
	for range n {
		x = x.Add(least).Sub(least)
	}
	return x
}
