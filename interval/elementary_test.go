package interval_test

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/interval/intervaltest"
)

// taylor returns exp, cos and sin of a, by plain sums at the precision of a.
func taylor(a *big.Float) (exp, cos, sin *big.Float) {
	f := func(n int64) *big.Float { return new(big.Float).SetPrec(a.Prec()).SetInt64(n) }
	parts := [4]*big.Float{f(0), f(0), f(0), f(0)}
	for k, term := int64(0), f(1); k < 9 || term.Sign() != 0 && term.MantExp(nil) > -int(a.Prec()); k++ {
		parts[k%4].Add(parts[k%4], term)
		term.Mul(term, a).Quo(term, f(k+1))
	}
	exp = f(0).Add(parts[0], parts[1])
	return exp.Add(exp, parts[2]).Add(exp, parts[3]), f(0).Sub(parts[0], parts[2]), f(0).Sub(parts[1], parts[3])
}

// direct returns the functions that follow from taylor, and for each the name of
// its inverse.
func direct() map[string]struct {
	value   func(exp, cos, sin *big.Float) *big.Float
	inverse string
} {
	type F = *big.Float
	half := func(e F, sign float64) F {
		z := new(big.Float).Quo(big.NewFloat(sign), e)
		return z.SetMantExp(z.Add(z, e), -1)
	}
	return map[string]struct {
		value   func(exp, cos, sin F) F
		inverse string
	}{
		"exp":  {func(e, _, _ F) F { return e }, "log"},
		"cos":  {func(_, c, _ F) F { return c }, "acos"},
		"sin":  {func(_, _, s F) F { return s }, "asin"},
		"tan":  {func(_, c, s F) F { return new(big.Float).Quo(s, c) }, "atan"},
		"sinh": {func(e, _, _ F) F { return half(e, -1) }, "asinh"},
		"cosh": {func(e, _, _ F) F { return half(e, 1) }, "acosh"},
		"tanh": {func(e, _, _ F) F { return new(big.Float).Quo(half(e, -1), half(e, 1)) }, "atanh"},
	}
}

// The oracle shares nothing with the package. An inverse is checked at the
// value of its direct function, rounded outwards.
func TestBigAgainstPlainSeries(t *testing.T) {
	ops := unaryOps[interval.Big]()
	rapid.Check(t, func(t *rapid.T) {
		prec := rapid.SampledFrom([]uint{10, 53, 64, 200, 700}).Draw(t, "prec")
		size := intervaltest.Within(interval.Between(0x1p-40, 40).Big(prec)).Draw(t, "size").Lower()
		x := size
		if rapid.Bool().Draw(t, "negative") {
			x = x.Neg()
		}
		exp, cos, sin := taylor(x.Inf().SetPrec(2*prec + 400))
		for name, f := range direct() {
			value := interval.BigPoint(f.value(exp, cos, sin))
			if got := ops[name].apply(x); !within(got, value.WithPrec(prec), 1) {
				t.Fatalf("%s(%v) = %v, want %v", name, x, got, value)
			}
			want := x
			if name == "cos" || name == "cosh" {
				want = size
			}
			if got := ops[f.inverse].apply(value.WithPrec(prec + 3)); size.Interval().Sup() < 1.5 && !want.Subset(got) {
				t.Fatalf("%s(%v) = %v misses %v", f.inverse, value, got, want)
			}
		}
	})
}

// checkAgainstFiner compares every function with its value at a much higher
// precision, over the intervals and at members of them.
func checkAgainstFiner[T number[T]](t *rapid.T, x, y T) {
	fine := 2*x.Prec() + 100
	fx, fy := x.Big(fine), y.Big(fine)
	var a, b interval.Big
	if a, b = fx, fy; !x.IsEmpty() && !y.IsEmpty() {
		a = fx.Const(intervaltest.Members(x).Draw(t, "a"))
		b = fy.Const(intervaltest.Members(y).Draw(t, "b"))
	}
	check := func(name string, got T, whole, member interval.Big) {
		// The finer result may itself stick out where the true end is exact.
		want := x.ConstBig(whole)
		if !whole.Subset(got.Big(fine).Mul(slack(fine))) || !within(got.Hull(want), want, 1) {
			t.Fatalf("%s(%x, %x) = %x, want %x", name, x, y, got, want)
		}
		if !member.IsEmpty() && member.Disjoint(got.Big(fine)) {
			t.Fatalf("%s(%x, %x) = %x misses %v at %v, %v", name, x, y, got, member, a, b)
		}
	}
	unary, binary := unaryOps[interval.Big](), binaryOps[interval.Big]()
	for name, op := range unaryOps[T]() {
		check(name, op.apply(x), unary[name].apply(fx), unary[name].apply(a))
	}
	for name, op := range binaryOps[T]() {
		check(name, op.apply(x, y), binary[name].apply(fx, fy), binary[name].apply(a, b))
	}
	n := rapid.IntRange(-9, 9).Draw(t, "n")
	check("rootn", x.Rootn(n), fx.Rootn(n), a.Rootn(n))
}

// slack returns the numbers within a few ulps of 1.
func slack(prec uint) interval.Big {
	return interval.Between(-8, 8).Big(prec).Ldexp(-int(prec)).Add(interval.Point(1).Big(prec))
}

func TestElementaryAreSoundAndNarrow(t *testing.T) {
	t.Run("float64", rapid.MakeCheck(func(t *rapid.T) {
		checkAgainstFiner(t, intervaltest.Intervals().Draw(t, "x"), intervaltest.Intervals().Draw(t, "y"))
	}))
	t.Run("big", rapid.MakeCheck(func(t *rapid.T) {
		draw := intervaltest.Bigs(rapid.SampledFrom([]uint{2, 24, 64, 130}).Draw(t, "prec"))
		checkAgainstFiner(t, draw.Draw(t, "x"), draw.Draw(t, "y"))
	}))
}

func checkExactValues[T number[T]](t *testing.T, like T) {
	n := like.ConstInt
	for i, c := range [][2]T{
		{n(0).Exp(), n(1)}, {n(1).Log(), n(0)}, {n(0).Sin(), n(0)}, {n(0).Cos(), n(1)}, {n(0).Tan(), n(0)},
		{n(0).Asin(), n(0)}, {n(1).Acos(), n(0)}, {n(0).Atan(), n(0)}, {n(0).Sinh(), n(0)}, {n(0).Cosh(), n(1)},
		{n(0).Tanh(), n(0)}, {n(0).Asinh(), n(0)}, {n(1).Acosh(), n(0)}, {n(0).Atanh(), n(0)},
		{n(-3).Exp2(), n(8).Recip()}, {n(8).Log2(), n(3)}, {n(5).Exp10(), n(1e5)}, {n(1e15).Log10(), n(15)},
		{n(3).Pow(n(4)), n(81)}, {n(3).Pown(20), n(3486784401)}, {n(-27).Rootn(3), n(-3)}, {n(16).Rootn(-4), n(2).Recip()},
	} {
		if !c[0].Equal(c[1]) {
			t.Errorf("%T, case %d: got %v, want %v", like, i, c[0], c[1])
		}
	}
}

// Signs are decided by enclosures, so that values such as log 1 must be exact.
func TestExactValues(t *testing.T) {
	checkExactValues(t, interval.Interval{})
	checkExactValues(t, interval.Big{}.WithPrec(100))
}

func TestConstants(t *testing.T) {
	if got := interval.BigPi(53).Interval(); got != interval.Pi() {
		t.Errorf("BigPi(53) = %x, want %x", got, interval.Pi())
	}
	for _, prec := range []uint{1, 64, 2100, 2200, 5000} { // on both sides of the end of the stored bits
		pi := interval.BigPi(prec)
		one := pi.ConstInt(1)
		if quarter := one.Atan().Ldexp(2); quarter.Disjoint(pi) || !within(pi, pi.Intersect(quarter).Lower(), 1) {
			t.Errorf("at %d bits π is %v, but 4 atan 1 is %v", prec, pi, quarter)
		}
		if two := pi.ConstInt(2).Log().Exp(); prec > 1 && (!two.Contains(big.NewRat(2, 1)) || !two.Subset(slack(prec).Ldexp(1))) {
			t.Errorf("at %d bits exp(log 2) is %v", prec, two)
		}
	}
}

func TestMonitor(t *testing.T) {
	type I = interval.Interval
	type M = interval.Monitor[I]
	const continuous, jumps, undefined = 0, 1, 2
	in := interval.Between
	with := func(f func(*M, I, I) I, y I) func(*M, I) I { return func(m *M, x I) I { return f(m, x, y) } }
	integer := func(f func(*M, I, int) I, n int) func(*M, I) I { return func(m *M, x I) I { return f(m, x, n) } }
	for name, c := range map[string]struct {
		f         func(*M, I) I
		good, bad I
		fault     int
	}{
		"div":         {func(m *M, y I) I { return m.Div(I{}, y) }, in(1, 2), in(0, 1), undefined},
		"recip":       {(*M).Recip, in(math.Inf(-1), -1), in(-1, 0), undefined},
		"sqrt":        {(*M).Sqrt, in(0, 4), in(-1e-300, 4), undefined},
		"empty":       {(*M).Sqrt, in(0, 0), interval.Empty(), undefined},
		"pown":        {integer((*M).Pown, -2), in(-2, -1), in(-1, 1), undefined},
		"even root":   {integer((*M).Rootn, 4), in(0, 1), in(-1, 1), undefined},
		"odd root":    {integer((*M).Rootn, -3), in(-2, -1), in(0, 1), undefined},
		"pow":         {with((*M).Pow, in(1, 2)), in(0, 1), in(-1, 1), undefined},
		"pow at zero": {with((*M).Pow, in(0, 2)), in(1, 2), in(0, 1), undefined},
		"log":         {(*M).Log, in(1e-320, 1), in(0, 1), undefined},
		"log2":        {(*M).Log2, in(1, 2), in(0, 1), undefined},
		"log10":       {(*M).Log10, in(1, 2), in(0, 1), undefined},
		"tan":         {(*M).Tan, in(-1.5, 1.5), in(1.5, 1.6), undefined},
		"asin":        {(*M).Asin, in(-1, 1), in(0, 1.1), undefined},
		"acos":        {(*M).Acos, in(-1, 1), in(-1.1, 0), undefined},
		"acosh":       {(*M).Acosh, in(1, 2), in(0.9, 2), undefined},
		"atanh":       {(*M).Atanh, in(-0.9, 0.9), in(0, 1), undefined},
		"origin":      {with((*M).Atan2, in(0, 1)), in(1, 2), in(0, 1), undefined},
		"cut":         {with((*M).Atan2, in(-2, -1)), in(0, 1), in(-1, 0), jumps},
		"sign":        {(*M).Sign, in(1, 2), in(0, 1), jumps},
		"floor":       {(*M).Floor, in(1, 1.9), in(1.9, 2), jumps},
		"ceil":        {(*M).Ceil, in(1.1, 2), in(1, 1.1), jumps},
		"trunc":       {(*M).Trunc, in(-0.9, 0.9), in(0, 1), jumps},
		"round":       {(*M).Round, in(0.5, 1.4), in(0, 0.5), jumps},
		"to even":     {(*M).RoundToEven, in(0, 0.5), in(1, 1.5), jumps},
	} {
		var m M
		for i, x := range []I{c.good, c.bad, c.good} {
			c.f(&m, x)
			if want := min(i, 1) * c.fault; m.Continuous() != (want == continuous) || m.Defined() != (want != undefined) {
				t.Errorf("%s, step %d: defined %v, continuous %v", name, i, m.Defined(), m.Continuous())
			}
		}
	}
}
