package interval_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/interval/intervaltest"
)

// precisions lie on both sides of word boundaries and of the thresholds between
// the ways to multiply.
var precisions = []uint{1, 2, 10, 31, 32, 53, 63, 64, 65, 127, 128, 129, 256, 400, 1000, 3000}

// An exactOp is a rational operation on up to three numbers. Over a box that
// avoids its singularities, its range is spanned by the ends and by zero.
type exactOp[T any] struct {
	apply func(x, y, z T) T
	exact func(a, b, c *big.Rat) *big.Rat // nil where it is not defined
	ulps  int
}

func ratPow(a *big.Rat, n int) *big.Rat {
	e := big.NewInt(int64(max(n, -n)))
	p, q := new(big.Int).Exp(a.Num(), e, nil), new(big.Int).Exp(a.Denom(), e, nil)
	if n < 0 {
		p, q = q, p
	}
	if q.Sign() == 0 {
		return nil
	}
	return new(big.Rat).SetFrac(p, q)
}

func exactOps[T number[T]]() map[string]exactOp[T] {
	type R = *big.Rat
	r := func() R { return new(big.Rat) }
	floor := func(a R) R { return r().SetInt(new(big.Int).Div(a.Num(), a.Denom())) }
	ops := map[string]exactOp[T]{
		"add": {func(x, y, _ T) T { return x.Add(y) }, func(a, b, _ R) R { return r().Add(a, b) }, 0},
		"sub": {func(x, y, _ T) T { return x.Sub(y) }, func(a, b, _ R) R { return r().Sub(a, b) }, 0},
		"mul": {func(x, y, _ T) T { return x.Mul(y) }, func(a, b, _ R) R { return r().Mul(a, b) }, 0},
		"sqr": {func(x, _, _ T) T { return x.Sqr() }, func(a, _, _ R) R { return r().Mul(a, a) }, 0},
		"fma": {T.FMA, func(a, b, c R) R { return r().Add(r().Mul(a, b), c) }, 0},
		"div": {func(x, y, _ T) T { return x.Div(y) }, func(a, b, _ R) R {
			if b.Sign() == 0 {
				return nil
			}
			return r().Quo(a, b)
		}, 0},
		"floor": {func(x, _, _ T) T { return x.Floor() }, func(a, _, _ R) R { return floor(a) }, 0},
	}
	for _, n := range []int{-7, -2, 3, 10} {
		ops[fmt.Sprint("pown", n)] = exactOp[T]{func(x, _, _ T) T { return x.Pown(n) }, func(a, _, _ R) R { return ratPow(a, n) }, 1}
	}
	for _, n := range []int{-1050, 3, 1500} {
		scale := ratPow(big.NewRat(2, 1), n)
		ops[fmt.Sprint("ldexp", n)] = exactOp[T]{func(x, _, _ T) T { return x.Ldexp(n) }, func(a, _, _ R) R { return r().Mul(a, scale) }, 0}
	}
	return ops
}

func ends[T number[T]](x T) (lo, hi *big.Rat) {
	lo, _ = x.Big(x.Prec()).Inf().Rat(nil)
	hi, _ = x.Big(x.Prec()).Sup().Rat(nil)
	return lo, hi
}

// narrowest returns the narrowest interval of the kind of like around r, by
// math/big alone.
func narrowest[T number[T]](like T, r *big.Rat) T {
	round := func(mode big.RoundingMode) *big.Float {
		return new(big.Float).SetPrec(like.Prec()).SetMode(mode).SetRat(r)
	}
	lo, hi := round(big.ToNegativeInf), round(big.ToPositiveInf)
	if _, ok := any(like).(interval.Big); ok {
		return like.ConstBig(interval.BigBetween(lo, hi))
	}
	a, below := lo.Float64()
	if below == big.Above {
		a = math.Nextafter(a, math.Inf(-1))
	}
	b, above := hi.Float64()
	if above == big.Below {
		b = math.Nextafter(b, math.Inf(1))
	}
	return any(interval.Between(a, b)).(T)
}

// within reports whether got contains want and is at most n ulps wider a side.
func within[T number[T]](got, want T, n int) bool {
	sound := want.Subset(got)
	least := want.ConstInt(1).Ldexp(math.MinInt32).Ldexp(-64)
	for range n {
		want = want.Add(least).Sub(least)
	}
	return sound && got.Subset(want)
}

func checkExactOps[T number[T]](t *rapid.T, draw *rapid.Generator[T]) {
	args := []T{draw.Draw(t, "x"), draw.Draw(t, "y"), draw.Draw(t, "z")}
	if p := args[0].Mul(args[1]); p.IsBounded() && rapid.Bool().Draw(t, "cancel") {
		args[2] = p.Center().Neg()
	}
	x, y, z := args[0], args[1], args[2]
	p := intervaltest.Points(interval.Vector[T](args)).Draw(t, "members")
	for name, op := range exactOps[T]() {
		got := op.apply(x, y, z)
		if v := op.exact(p[0], p[1], p[2]); v != nil && !got.Contains(v) {
			t.Fatalf("%s(%v) = %v misses the value at %v", name, args, got, p)
		}
		if !interval.Vector[T](args).IsBounded() || x.Prec() > 500 && op.ulps > 0 {
			continue
		}
		want, singular := x.ConstEmpty(), false
		candidates := func(x T, used bool) []*big.Rat {
			lo, hi := ends(x)
			switch {
			case !used || x.IsPoint():
				return []*big.Rat{lo}
			case x.ContainsZero():
				return []*big.Rat{lo, hi, new(big.Rat)}
			}
			return []*big.Rat{lo, hi}
		}
		for _, a := range candidates(x, true) {
			for _, b := range candidates(y, len(name) == 3) {
				for _, c := range candidates(z, name == "fma") {
					if v := op.exact(a, b, c); v != nil {
						want = want.Hull(narrowest(x, v))
					} else {
						singular = true
					}
				}
			}
		}
		if !singular && !within(got, want, op.ulps) {
			t.Fatalf("%s(%x) = %x, want %x", name, args, got, want)
		}
	}
	if x.IsBounded() {
		lo, hi := ends(x.Abs())
		root := x.Abs().Sqrt()
		a, b := ends(root)
		if ratPow(a, 2).Cmp(lo) > 0 || ratPow(b, 2).Cmp(hi) < 0 {
			t.Fatalf("sqrt(|%x|) = %x is too narrow", x, root)
		}
		if finer := x.ConstBig(x.Big(2*x.Prec() + 9).Abs().Sqrt()); !root.Equal(finer) {
			t.Fatalf("sqrt(|%x|) = %x, want %x", x, root, finer)
		}
	}
}

func TestArithmeticIsSoundAndNarrowest(t *testing.T) {
	t.Run("float64", rapid.MakeCheck(func(t *rapid.T) { checkExactOps(t, intervaltest.Intervals()) }))
	t.Run("big", rapid.MakeCheck(func(t *rapid.T) {
		checkExactOps(t, intervaltest.Bigs(rapid.SampledFrom(precisions).Draw(t, "prec")))
	}))
}

// The two types share no rounding code, and a second rounding in the same
// direction changes nothing, so they must agree exactly.
func TestBothTypesAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 10 {
			x, y, z := intervaltest.Intervals().Draw(t, "x"), intervaltest.Intervals().Draw(t, "y"), intervaltest.Intervals().Draw(t, "z")
			bigOps := exactOps[interval.Big]()
			for name, op := range exactOps[interval.Interval]() {
				got, want := op.apply(x, y, z), bigOps[name].apply(x.Big(120), y.Big(120), z.Big(120)).Interval()
				if !within(got, want, op.ulps) {
					t.Fatalf("%s(%x, %x, %x) = %x, want %x", name, x, y, z, got, want)
				}
			}
		}
	})
}

func TestDivPairHoldsEverySolution(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, y := intervaltest.Intervals().Draw(t, "x"), intervaltest.Intervals().Draw(t, "y")
		a, b := intervaltest.Members(x).Draw(t, "a"), intervaltest.Members(y).Draw(t, "b")
		first, second := x.DivPair(y)
		switch {
		case !first.Precedes(second):
			t.Fatalf("%v comes before %v", first, second)
		case a.Sign() == 0 && b.Sign() == 0 && !first.IsEntire():
			t.Fatalf("0 z = 0 gives %v", first)
		case b.Sign() != 0 && !first.Contains(a.Quo(a, b)) && !second.Contains(a):
			t.Fatalf("%v and %v miss %v", first, second, a)
		}
	})
}

func checkMeasures[T number[T]](t *rapid.T, x T) {
	r := big.NewRat(rapid.Int64().Draw(t, "p"), rapid.Int64Min(1).Draw(t, "q"))
	if got, want := x.Const(r), narrowest(x, r); !got.Equal(want) {
		t.Fatalf("Const(%v) = %x, want %x", r, got, want)
	}
	if got, want := x.ConstInt(r.Num().Int64()), narrowest(x, new(big.Rat).SetInt(r.Num())); !got.Equal(want) {
		t.Fatalf("ConstInt(%v) = %x, want %x", r.Num(), got, want)
	}
	lo, hi := ends(x)
	if want := !x.IsEmpty() && (lo == nil || lo.Cmp(r) <= 0) && (hi == nil || hi.Cmp(r) >= 0); x.Contains(r) != want {
		t.Fatalf("%v.Contains(%v) = %v", x, r, !want)
	}
	left, right := x.Bisect()
	if !left.Hull(right).Equal(x) || !left.Intersect(right).Equal(x.Center()) || x.Center().IsPoint() == x.IsEmpty() {
		t.Fatalf("%v is cut at %v into %v and %v", x, x.Center(), left, right)
	}
	if !x.Lower().Hull(x.Upper()).Equal(x) {
		t.Fatalf("%v has the ends %v and %v", x, x.Lower(), x.Upper())
	}
	if x.IsBounded() && !x.Width().Contains(hi.Sub(hi, lo)) {
		t.Fatalf("%v has the width %v", x, x.Width())
	}
}

func TestMeasuresAndConversions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := intervaltest.Intervals().Draw(t, "x")
		checkMeasures(t, x)
		checkMeasures(t, intervaltest.Bigs(rapid.SampledFrom(precisions).Draw(t, "prec")).Draw(t, "y"))
		b := x.Big(53)
		if b.Interval() != x {
			t.Fatalf("%x comes back as %x", x, b.Interval())
		}
		if !x.IsBounded() || x.Mig() < 0x1p-900 || x.Mag() > 0x1p1000 {
			return
		}
		got := fmt.Sprintf("%.20g", []*big.Float{b.Inf(), b.Sup(), b.Mid(), b.Rad(), b.Wid(), b.Mag(), b.Mig()})
		if want := fmt.Sprintf("%.20g", []float64{x.Inf(), x.Sup(), x.Mid(), x.Rad(), x.Wid(), x.Mag(), x.Mig()}); got != want {
			t.Fatalf("the measures of %v are %s and %s", x, got, want)
		}
	})
}

func TestConstructorsAreTotal(t *testing.T) {
	inf := math.Inf(1)
	huge := new(big.Float).SetInf(false)
	for _, c := range [][2]any{
		{interval.Between(2, 1), "[1, 2]"},
		{interval.Between(1, math.NaN()), "[entire]"},
		{interval.Point(inf), "[1.7976931348623157e+308, inf]"},
		{interval.Point(-inf), "[-inf, -1.7976931348623157e+308]"},
		{interval.BigBetween(big.NewFloat(2), big.NewFloat(1)), "[1, 2]"},
		{interval.BigPoint(huge).IsPositive(), "true"},
		{interval.BigPoint(new(big.Float)), "[0, 0]"},
		{interval.Big{}.Exp().Add(interval.Big{}).Prec(), "64"},
		{interval.BigEntire().Center(), "[0, 0]"},
		{interval.BigEmpty().Mid() == nil, "true"},
		{interval.BigFromRat(new(big.Rat), 0), "[0, 0]"},
		{interval.BigFromInt(big.NewInt(1001), 3), "[890, 1100]"},
		{interval.Point(2).Pown(math.MinInt), "[0, 4.9406564584124655e-324]"},
		{interval.Point(-1).Pown(math.MaxInt), "[-1, -1]"},
	} {
		if got := fmt.Sprint(c[0]); got != c[1] {
			t.Errorf("got %s, want %s", got, c[1])
		}
	}
}
