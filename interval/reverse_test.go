package interval_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/interval/intervaltest"
)

// checkReverse plants a member a of x, and a result that it gives, in each operation.
func checkReverse[T number[T]](t *rapid.T, draw *rapid.Generator[T]) {
	a, b, other := draw.Draw(t, "a").Center(), draw.Draw(t, "b").Center(), draw.Draw(t, "other results")
	x, y := a.Hull(draw.Draw(t, "x")), b.Hull(draw.Draw(t, "y"))
	if rapid.Bool().Draw(t, "narrow") {
		other = other.ConstEmpty()
	}
	check := func(name string, value T, reverse func(c T) T) {
		if got := reverse(value.Hull(other)); !got.Subset(x) || !value.IsEmpty() && !a.Subset(got) {
			t.Fatalf("%s of %x in %x, beside %x, is %x: it should hold %x", name, value.Hull(other), x, y, got, a)
		}
	}
	for name, op := range reverseOps[T]() {
		check(name, unaryOps[T]()[name[:len(name)-len("Rev")]].apply(a), func(c T) T { return op.apply(c, x) })
	}
	n := rapid.IntRange(-5, 5).Draw(t, "n")
	check(fmt.Sprint("pownRev ", n), a.Pown(n), func(c T) T { return interval.PownRev(c, x, n) })
	check("mulRev", a.Mul(b), func(c T) T { return interval.MulRev(y, c, x) })
	check("powRev1", a.Pow(b), func(c T) T { return interval.PowRev1(y, c, x) })
	check("powRev2", b.Pow(a), func(c T) T { return interval.PowRev2(y, c, x) })
}

func TestReverseOperationsLoseNoArgument(t *testing.T) {
	t.Run("float64", rapid.MakeCheck(func(t *rapid.T) { checkReverse(t, intervaltest.Intervals()) }))
	t.Run("big", rapid.MakeCheck(func(t *rapid.T) {
		checkReverse(t, intervaltest.Bigs(rapid.SampledFrom([]uint{2, 24, 70}).Draw(t, "prec")))
	}))
}

func exactly(f float64) *big.Rat { return new(big.Rat).SetFloat64(f) }

func TestCancelMinusAgainstRationals(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		y := intervaltest.Bounded().Draw(t, "y")
		x := intervaltest.Bounded().Draw(t, "x")
		if rapid.Bool().Draw(t, "nearly as wide") {
			x = interval.Between(y.Inf()+x.Mid(), y.Sup()+x.Mid())
		}
		want := interval.Entire()
		if x.IsBounded() {
			lo, hi := exactly(x.Inf()), exactly(x.Sup())
			if lo.Sub(lo, exactly(y.Inf())).Cmp(hi.Sub(hi, exactly(y.Sup()))) <= 0 {
				want = interval.FromRat(lo).Hull(interval.FromRat(hi))
			}
		}
		if got := interval.CancelMinus(x, y); got != want {
			t.Fatalf("CancelMinus(%x, %x) = %x, want %x", x, y, got, want)
		}
	})
}

func TestDotRoundsOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.SliceOfN(intervaltest.Floats(), 0, 6).Draw(t, "x")
		y := rapid.SliceOfN(intervaltest.Floats(), len(x), len(x)).Draw(t, "y")
		sum := new(big.Rat)
		for i := range x {
			sum.Add(sum, new(big.Rat).Mul(exactly(x[i]), exactly(y[i])))
		}
		around := interval.FromRat(sum)
		nearest, _ := sum.Float64()
		for mode, want := range map[big.RoundingMode]float64{
			big.ToNearestEven: nearest, big.ToNegativeInf: around.Inf(), big.ToPositiveInf: around.Sup(),
			big.ToZero: around.Mig() * float64(sum.Sign()), big.AwayFromZero: around.Mag() * float64(sum.Sign()),
		} {
			if got := interval.Dot(x, y, mode); got != want {
				t.Fatalf("Dot(%x, %x, %v) = %x, want %x", x, y, mode, got, want)
			}
		}
	})
	tie := []float64{-1, -0x1p-53}
	if even, away := interval.Sum(tie, big.ToNearestEven), interval.Sum(tie, big.ToNearestAway); even != -1 || away != -1-0x1p-52 {
		t.Errorf("a tie is rounded to %x and %x", even, away)
	}
	if got := interval.Dot(tie, nil, big.ToZero); !math.IsNaN(got) {
		t.Errorf("vectors of different lengths give %v", got)
	}
}

// The statements are ours. They keep each kind of operation under test where the
// IEEE 1788 vectors are not at hand.
func TestDecorationsAndRelations(t *testing.T) {
	_, skipped := runITLCases(t, parseITL(`
		sqrt [-9, 9]_com = [0, 3]_trv;
		sqrt [0, 9]_def = [0, 3]_def;
		div [3, 6]_com [1, 3]_com = [1, 6]_com;
		sqr [3, 1e200]_com = [9, infinity]_dac;
		floor [3.25, 3.5]_com = [3, 3]_com;
		floor [3, 3.5]_com = [3, 3]_dac;
		floor [2.5, 3.5]_com = [2, 3]_def;
		roundTiesToAway [3.5, 3.75]_com = [4, 4]_dac;
		atan2 [0, 0]_com [-3, -2]_com = [0x1.921fb54442d18p1, 0x1.921fb54442d19p1]_dac;
		coth [0, 30]_com = [1, infinity]_trv;
		add [nai] [3, 4]_com = [nai];
		subset [nai] [entire]_dac = false;
		wid [nai] = NaN;
		d-textToInterval "[3, 1e999]_com" = [3, infinity]_dac;
		d-textToInterval "[3, ]_com" = [nai] signal UndefinedOperation;
		b-numsToInterval 4 3 = [empty] signal UndefinedOperation;
		overlap [3, 4] [4, 6] = meets;
		overlap [4, 4] [4, 6] = starts;
		overlap [5, infinity] [4, 6] = overlappedBy;
		mulRevTen [-3, 3] [6, 9] [-1, 7] = [2, 7];
		pownRevBin [0, 0.25] [-7, 1] -2 = [-7, -2];
		sinRevBin [0.5, 1] [3, 6] = [empty];
		powRev1 [3, infinity] [0, 0.5] [1, 7] = [empty];
		powRev2 [0, 0] [0, 3] [-7, 7] = [0, 7];`))
	for op, n := range skipped {
		if n > 0 {
			t.Errorf("%s is unknown", op)
		}
	}
}

func TestDecoratedSurvivesJSON(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := interval.DecorateAs(intervaltest.Bigs(200).Draw(t, "x"), interval.Decoration(rapid.IntRange(0, 4).Draw(t, "d")))
		text, err := json.Marshal(want)
		var got interval.Decorated[interval.Big]
		if err == nil {
			err = json.Unmarshal(text, &got)
		}
		if err != nil || !got.Bare().Equal(want.Bare()) || got.Decoration() != want.Decoration() {
			t.Fatalf("%v comes back from %s as %v, %v", want, text, got, err)
		}
	})
}

func ExampleDecorated() {
	for _, x := range []interval.Interval{interval.Between(4, 9), interval.Between(-4, 9)} {
		fmt.Println(interval.Decorate(x).Sqrt().Neg())
	}
	// Output:
	// [-3, -2]_com
	// [-3, 0]_trv
}

func ExampleSinRev() {
	// Where between 2 and 9 is the sine at least 1/2?
	fmt.Printf("%.4f\n", interval.SinRev(interval.Between(0.5, 1), interval.Between(2, 9)))
	// Output: [2.0000, 8.9012]
}
