package interval_test

import (
	"context"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/sampletest"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
)

var slowFunctions = map[string]func(interval.Big) interval.Big{
	"Exp": interval.Big.Exp, "Exp2": interval.Big.Exp2, "Exp10": interval.Big.Exp10, "Log": interval.Big.Log,
	"Log2": interval.Big.Log2, "Log10": interval.Big.Log10, "Sin": interval.Big.Sin, "Cos": interval.Big.Cos,
	"Tan": interval.Big.Tan, "Cot": interval.Big.Cot, "Atan": interval.Big.Atan, "Acot": interval.Big.Acot,
	"Sinh": interval.Big.Sinh, "Cosh": interval.Big.Cosh, "Tanh": interval.Big.Tanh, "Asinh": interval.Big.Asinh,
	"Erf": interval.Big.Erf, "Erfc": interval.Big.Erfc, "Cbrt": interval.Big.Cbrt, "ConstPi": interval.Big.ConstPi,
	"Pow": func(x interval.Big) interval.Big { return x.ConstInt(3).Pow(x) },
}

// Wherever a function is stopped, its result still holds the true value.
func TestAStoppedFunctionEncloses(t *testing.T) {
	for name, f := range slowFunctions {
		for _, a := range []*big.Rat{big.NewRat(1, 3), big.NewRat(101, 7)} {
			x := interval.BigFromRat(a, 4200).Lower()
			want := f(x)
			for budget := int64(1); budget < 1<<22; budget *= 11 {
				ctx, stop := work.WithBudget(t.Context(), budget)
				tied, untie := x.Until(ctx)
				if got := f(tied); !want.Center().Subset(got) {
					t.Errorf("%s(%v) after %d units misses the value", name, a, budget)
				}
				untie()
				stop()
			}
			if testing.Short() {
				break
			}
		}
	}
}

func TestOnlyATiedFunctionIsStopped(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	x := interval.BigFromRat(big.NewRat(1, 3), 1<<22) // at which each takes minutes
	tied, untie := x.Until(ended)
	for name, f := range slowFunctions {
		if got := f(tied.Add(x)); got.IsEmpty() || got.Width().Ldexp(1<<16).Less(got.ConstInt(1)) {
			t.Errorf("%s was not stopped", name)
		}
	}
	derived := tied.WithPrec(4200)
	untie()
	if !derived.Exp().Equal(x.WithPrec(4200).Exp()) {
		t.Error("the tie still holds")
	}
}

func TestStoppedArithmeticIsShortAndEncloses(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	x := interval.BigFromRat(big.NewRat(1, 3), 1<<14)
	tied, untie := x.Until(ended)
	defer untie()
	for name, f := range map[string]func(interval.Big) interval.Big{
		"Mul":   func(y interval.Big) interval.Big { return x.Neg().Mul(y) },
		"Div":   func(y interval.Big) interval.Big { return x.ConstInt(-7).Div(y) },
		"Const": func(y interval.Big) interval.Big { return y.Const(big.NewRat(2, 7)) },
		"Sqrt":  interval.Big.Sqrt,
	} {
		if got := f(tied); !f(x).Subset(got) || got.Prec() != x.Prec() || got.Width().Ldexp(5000).Less(x) {
			t.Errorf("%s gives %.9g, of width %.3g", name, got, got.Width())
		}
	}
}

// A logarithm is checked by an exponential, which must be tied as well.
func TestALogarithmPaysForItsExponential(t *testing.T) {
	cost := func(f func(interval.Big) interval.Big) int64 {
		ctx, paid := work.WithTally(t.Context())
		tied, untie := interval.BigFromRat(big.NewRat(4, 3), 6000).Lower().Until(ctx)
		defer untie()
		f(tied)
		return paid()
	}
	if log, exp := cost(interval.Big.Log), cost(interval.Big.Exp); log < exp/2 {
		t.Errorf("Log pays %d units, and Exp %d", log, exp)
	}
}

func TestLongRootsAreTight(t *testing.T) {
	sampletest.Check(t, func(t *rapid.T) {
		a := big.NewRat(rapid.Int64Min(1).Draw(t, "numerator"), 1<<rapid.IntRange(0, 62).Draw(t, "shift"))
		n, prec := rapid.SampledFrom([]int{3, 4, 7, 61, -5}).Draw(t, "n"), rapid.UintRange(200, 900).Draw(t, "prec")
		got := interval.BigFromRat(a, prec).Rootn(n)
		exact := got.WithPrec(64 * prec) // enough for a positive power to be exact
		if n < 0 {
			a, n = a.Inv(a), -n
		}
		if !exact.Pown(n).Contains(a) || !got.Width().Ldexp(int(prec)-3).Precedes(got) {
			t.Fatalf("got %v", got)
		}
	})
}

// A short interval may need a long π, of which a stopped function has only the first bits.
func TestAStoppedFunctionEnclosesWithAShortPi(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	check := func(name string, f func(interval.Big) interval.Big, x interval.Big) {
		tied, untie := x.Until(ended)
		defer untie()
		if !f(x).Center().Subset(f(tied)) {
			t.Errorf("%s of %.3g at %d bits misses the value", name, x, x.Prec())
		}
	}
	for shift := 6000; shift < 6004; shift++ {
		x := interval.BigFromInt(big.NewInt(1), 64).Ldexp(shift)
		check("Sin", interval.Big.Sin, x)
		check("Cos", interval.Big.Cos, x)
		check("Tan", interval.Big.Tan, x)
	}
	for _, prec := range []uint{4090, 6000} {
		one := interval.BigFromInt(big.NewInt(1), prec)
		check("Asin", interval.Big.Asin, one)
		check("Asin", interval.Big.Asin, one.Neg())
		check("Acos", interval.Big.Acos, one.Neg())
	}
}
