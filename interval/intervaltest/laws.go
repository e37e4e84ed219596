package intervaltest

import (
	"math/big"
	"slices"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
)

// CheckEnclosure fails t, with a shrunk counterexample, if it finds a box within
// domain and a point of that box whose true value is not in f(box). It also fails
// if the oracle had a value at no point that it tried.
func CheckEnclosure[T interval.Number[T]](t rapid.TB, domain interval.Vector[T], f func(interval.Vector[T]) T, truth Oracle) {
	t.Helper()
	checkWithOracle(t, func(t *rapid.T) bool {
		box := Boxes(domain).Draw(t, "box")
		miss, defined := try(f, truth, box, Points(box).Draw(t, "point"))
		if miss != nil {
			t.Fatalf("%v", shrink(miss, domain, f, truth))
		}
		return defined
	})
}

// CheckTightness fails t, with a shrunk counterexample, if it finds a point of
// domain where f reaches beyond the narrowest enclosure of the true value by more
// than the given number of units in the last place. The whole line would pass
// [CheckEnclosure], and fails here. It also fails if the oracle never had a value.
func CheckTightness[T interval.Number[T]](t rapid.TB, domain interval.Vector[T], f func(interval.Vector[T]) T, truth Oracle, ulps int) {
	t.Helper()
	checkWithOracle(t, func(t *rapid.T) bool {
		return checkAtCorners(t, Boxes(domain).Draw(t, "box").Center(), f, truth, ulps)
	})
}

// CheckRange is [CheckTightness] on whole boxes, for a function that is monotonic
// in each argument on domain, so that its values at the corners span its range. It
// asks the oracle at each of them. For any other function, use [CheckWidth].
func CheckRange[T interval.Number[T]](t rapid.TB, domain interval.Vector[T], f func(interval.Vector[T]) T, truth Oracle, ulps int) {
	t.Helper()
	checkWithOracle(t, func(t *rapid.T) bool { return checkAtCorners(t, Boxes(domain).Draw(t, "box"), f, truth, ulps) })
}

// CheckWidth fails t, with a shrunk counterexample, if it finds a box within domain for
// which f reaches beyond a reference by more than the given number of units in the last
// place. The reference gets the box with 128 bits more. If each argument occurs just once
// in its formula, as in (x - 1)^2, its result is the true range.
func CheckWidth[T interval.Number[T]](t rapid.TB, domain interval.Vector[T], f func(interval.Vector[T]) T, reference func(interval.BigBox) interval.Big, ulps int) {
	t.Helper()
	rapid.Check(t, func(t *rapid.T) {
		box := Boxes(domain).Draw(t, "box")
		precise := make(interval.BigBox, len(box))
		for i, side := range box {
			precise[i] = side.Big(side.Prec() + 128)
		}
		got := f(slices.Clone(box))
		if want := got.ConstBig(reference(precise)); !got.Subset(widen(want, ulps)) {
			t.Fatalf("f(%v) = %v is more than %d ulps wider than %v", box, got, ulps, want)
		}
	})
}

// checkWithOracle checks a property that reports whether its oracle had a value.
func checkWithOracle(t rapid.TB, property func(*rapid.T) (defined bool)) {
	t.Helper()
	everDefined := false
	rapid.Check(t, func(t *rapid.T) {
		before := everDefined
		everDefined = true // a property that fails has had a value, and does not return
		everDefined = property(t) || before
	})
	if !everDefined {
		t.Fatalf("%v", ErrNeverDefined)
	}
}

// checkAtCorners compares f(box) with the hull of the true values at the corners
// of the box. It reports whether there are such values.
func checkAtCorners[T interval.Number[T]](t *rapid.T, box interval.Vector[T], f func(interval.Vector[T]) T, truth Oracle, ulps int) bool {
	if !box.IsBounded() {
		return false
	}
	got := f(slices.Clone(box))
	want := got.ConstEmpty()
	for _, corner := range corners(box) {
		lo, hi := truth(corner)
		if lo == nil || hi == nil {
			return false
		}
		want = want.Hull(got.Const(lo)).Hull(got.Const(hi))
	}
	if got.Subset(widen(want, ulps)) {
		return true
	}
	advice := ""
	if len(corners(box)) > 1 {
		advice = ", the hull of the values at the corners; if the function is not monotonic there, use CheckWidth"
	}
	t.Fatalf("f(%v) = %v is more than %d ulps wider than %v%s", box, got, ulps, want, advice)
	return true
}

// corners returns the distinct corners of a bounded box.
func corners[T interval.Number[T]](box interval.Vector[T]) [][]*big.Rat {
	points := [][]*big.Rat{nil}
	for _, side := range box {
		lo, hi := ends(side)
		var longer [][]*big.Rat
		for _, point := range points {
			longer = append(longer, append(slices.Clip(point), lo))
			if !side.IsPoint() {
				longer = append(longer, append(slices.Clip(point), hi))
			}
		}
		points = longer
	}
	return points
}

// ends returns the ends of x, with nil for one that is infinite.
func ends[T interval.Number[T]](x T) (lo, hi *big.Rat) {
	exact := x.Big(x.Prec())
	lo, _ = exact.Inf().Rat(nil)
	hi, _ = exact.Sup().Rat(nil)
	return lo, hi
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
