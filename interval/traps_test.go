package interval_test

import (
	"fmt"
	"math"
	"math/big"
	"sync"
	"testing"

	"github.com/rootbox/rootbox/interval"
)

// The tests in this file are the places where math, math/big and bigfloat give
// answers that an enclosure must not be built on.

func parse(t testing.TB, text string, prec uint) interval.Big {
	t.Helper()
	x, err := interval.ParseBig(text, prec)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// checkValue checks that got holds the value that is given to 40 digits, and is
// no more than 2 ulps wider than it must be.
func checkValue[T number[T]](t *testing.T, got T, digits string) {
	t.Helper()
	if want := got.ConstBig(parse(t, digits, 200)); !within(got, want, 2) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWhereMathIsFarOff(t *testing.T) {
	checkValue(t, interval.Point(5e-324).Log(), "-744.4400719213812623141072984460816341131")
	checkValue(t, interval.Point(709.5).Exp(), "1.354986319314632830876632274053603338299e308")
	checkValue(t, interval.Point(563416747700.2246).Cos(), "1.501122364189581777619664183069186216225e-17")
	// No float64 is closer to a multiple of π/2.
	checkValue(t, interval.Point(6381956970095103*0x1p797).Cos(), "-4.687165924254627611122582801963884398778e-19")
}

func TestWhereBigfloatIsFarOff(t *testing.T) {
	checkValue(t, parse(t, "-745", 100).Exp(), "2.822350730471937076353440082059782620824e-324")
	got := parse(t, "0x1.00000000000000000000000000000002p0", 128).Log()
	if want := parse(t, "[0x0.ffffffffffffffffffffffffffffffffp-127, 0x1p-127]", 128); !within(got, want, 2) {
		t.Errorf("log(1 + 2^-127) = %x, want %x", got, want)
	}
}

// With -race, this fails if a call reaches bigfloat's unguarded cache of π.
func TestConcurrentHighPrecision(t *testing.T) {
	var wg sync.WaitGroup
	for i := range uint(6) {
		wg.Go(func() {
			x := interval.BigFromRat(big.NewRat(7, 5), 849+900*i)
			if back := x.Log().Exp(); !x.Subset(back) || !back.Subset(x.Mul(slack(x.Prec()))) {
				t.Errorf("exp(log %v) = %v", x, back)
			}
		})
	}
	wg.Wait()
}

// A compiler that fused the product with the sum would lose the first rounding.
func TestProductsAreNotFused(t *testing.T) {
	a := interval.Point(1 + 0x1p-30)
	if got, want := a.Mul(a).Sub(interval.Point(1+0x1p-29)), interval.Between(0, 0x1p-52); got != want {
		t.Errorf("got %x, want %x", got, want)
	}
	if got, want := a.FMA(a, interval.Point(-1-0x1p-29)), interval.Point(0x1p-60); got != want {
		t.Errorf("fused: got %x, want %x", got, want)
	}
}

func TestWhereBigFloatIgnoresTheMode(t *testing.T) {
	third := interval.BigFromRat(big.NewRat(1, 3), 10)
	nearest := new(big.Float).SetPrec(100).SetMode(big.ToZero).SetRat(big.NewRat(1, 10))
	for i, c := range [][2]any{
		{parse(t, "2", 53).Sqrt().Interval(), interval.Between(1.4142135623730949, 1.4142135623730951)},
		{third.Neg().Contains(big.NewRat(-1, 3)), true},
		{interval.Big{}.Sub(third).Contains(big.NewRat(-1, 3)), true},
		{interval.BigPoint(nearest).Interval(), interval.Between(math.Nextafter(0.1, 0), 0.1)},
		{fmt.Sprintf("%.3g", interval.BigFromRat(big.NewRat(2, 3), 100)), "[0.666, 0.667]"},
		{third.Ldexp(5).Div(third.ConstInt(32)).Equal(third), true},
		{interval.Big{}.Mul(interval.BigEntire()).IsZero(), true},
		{parse(t, "010/3", 64).Contains(big.NewRat(10, 3)), true},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d: got %v, want %v", i, c[0], c[1])
		}
	}
}

// None of these may lose a point, or take time in proportion to an exponent.
func TestEdgesOfTheExponentRange(t *testing.T) {
	one := parse(t, "1", 8)
	huge, tiny := one.Ldexp(2e9), one.Ldexp(-2e9)
	const beyond, below = "[0x1.fep+2147483646, inf]", "[0x0p+00, 0x1p-2147483649]"
	for i, c := range []struct {
		got  interval.Big
		want string
	}{
		{huge.Sqr(), beyond},
		{huge.Div(tiny), beyond},
		{huge.Sqr().Lower().Add(huge.Sqr().Lower()), beyond},
		{huge.Sqr().Lower().Center().Sub(huge.Sqr().Lower()), "[0x0p+00, 0x0p+00]"},
		{tiny.Sqr(), below},
		{tiny.Neg().Mul(tiny).Neg(), below},
		{tiny.Ldexp(math.MinInt), below},
		{interval.BigBetween(tiny.Sqr().Inf(), tiny.Sqr().Sup()), below},
		{interval.BigBetween(huge.Sqr().Inf(), huge.Sqr().Sup()), beyond},
		{huge.Add(tiny), "[0x1p+2000000000, 0x1.02p+2000000000]"},
		{one.Sub(tiny), "[0x1.fep-01, 0x1p+00]"},
		{huge.Sqrt(), "[0x1p+1000000000, 0x1p+1000000000]"},
		{huge.Floor(), "[0x1p+2000000000, 0x1p+2000000000]"},
		{tiny.Ceil(), "[0x1p+00, 0x1p+00]"},
		{parse(t, "1e300", 8).Exp(), beyond},
		{parse(t, "-1e300", 8).Exp(), below},
		{huge.Sinh(), beyond},
		{huge.Pow(huge), beyond},
		{one.ConstInt(3).Pown(math.MaxInt32), beyond},
		{huge.Log2(), "[0x1.dcp+30, 0x1.dep+30]"},
		{huge.Tanh(), "[0x1.fep-01, 0x1p+00]"},
		{huge.Atan(), "[0x1.92p+00, 0x1.94p+00]"},
		{huge.Asinh(), "[0x1.4ap+30, 0x1.4cp+30]"},
		{one.Ldexp(1e9).Sin(), "[-0x1p+00, 0x1p+00]"},
		{huge.Tan(), "[entire]"},
		{tiny.Exp(), "[0x1p+00, 0x1.02p+00]"},
		{tiny.Cos(), "[0x1.fep-01, 0x1p+00]"},
	} {
		if got := fmt.Sprintf("%x", c.got); got != c.want {
			t.Errorf("case %d: got %s, want %s", i, got, c.want)
		}
	}
	least := tiny.Sqr().Upper()
	for name, op := range unaryOps[interval.Big]() {
		for _, x := range []interval.Big{huge, tiny, least, least.Neg(), huge.Sqr().Lower()} {
			if got := op.apply(x); got.Disjoint(op.apply(x.WithPrec(90))) && !got.IsEmpty() {
				t.Errorf("%s(%x) = %x disagrees with a higher precision", name, x, got)
			}
		}
	}
	if huge.Contains(big.NewRat(1, 3)) || !tiny.Hull(huge).Contains(big.NewRat(1, 3)) {
		t.Error("1/3 is misplaced")
	}
	if got, want := fmt.Sprintf("%.3g %.2f", huge, tiny), "[2.12e+602059991, 2.13e+602059991] [0.00, 0.01]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
