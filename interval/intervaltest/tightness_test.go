package intervaltest_test

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/interval/intervaltest"
)

func exp(x interval.Box) interval.Interval { return x[0].Exp() }

func TestTightFunctionsPass(t *testing.T) {
	truth := intervaltest.Elementary(interval.Big.Exp)
	intervaltest.CheckEnclosure(t, line, exp, truth)
	intervaltest.CheckTightness(t, line, exp, truth, 2)
	intervaltest.CheckWidth(t, line, func(x interval.Box) interval.Interval { return x[0].Sqr() }, func(x interval.BigBox) interval.Big { return x[0].Sqr() }, 0)
	sum := intervaltest.Enclosed(func(x interval.BigBox) interval.Big { return x[0].Add(x[1]) })
	intervaltest.CheckRange(t, interval.Box{line[0], line[0]}, func(x interval.Box) interval.Interval { return x[0].Add(x[1]) }, sum, 0)
}

func TestLooseFunctionsAreCaught(t *testing.T) {
	unit := interval.Box{interval.Between(0, 1)}
	cancels := func(x interval.Box) interval.Interval { return exp(x).Sub(interval.Point(1)) }
	repeats := func(x interval.Box) interval.Interval { return x[0].Sqr().Add(x[0].Sub(x[0])) }
	for name, check := range map[string]func(rapid.TB){
		"at points": func(t rapid.TB) {
			intervaltest.CheckTightness(t, unit, cancels, intervaltest.Elementary(interval.Big.Expm1), 100)
		},
		"on boxes": func(t rapid.TB) { intervaltest.CheckRange(t, unit, repeats, square, 100) },
		"beside a reference": func(t rapid.TB) {
			intervaltest.CheckWidth(t, unit, repeats, func(x interval.BigBox) interval.Big { return x[0].Sqr() }, 100)
		},
	} {
		if failure := failureOf(t, check); !strings.Contains(failure, "more than 100 ulps wider") {
			t.Errorf("%s: got the failure %q", name, failure)
		}
	}
}

// fatalRecorder notes a fatal failure in place of ending the test.
type fatalRecorder struct{ recorder }

func (r *fatalRecorder) Fatalf(format string, args ...any) { r.Errorf(format, args...) }

func TestAnOracleWithoutValuesFails(t *testing.T) {
	negative, logarithm := interval.Box{interval.Between(-2, -1)}, intervaltest.Elementary(interval.Big.Log)
	r := &fatalRecorder{recorder{TB: t}}
	intervaltest.CheckEnclosure(r, negative, exp, logarithm)
	if r.failure != intervaltest.ErrNeverDefined.Error() {
		t.Errorf("got the failure %q", r.failure)
	}
	for _, domain := range []interval.Box{negative, {interval.Empty()}} {
		if miss, err := intervaltest.FindMiss(domain, exp, logarithm, 20); miss != nil || !errors.Is(err, intervaltest.ErrNeverDefined) {
			t.Errorf("on %v: got %v, %v", domain, miss, err)
		}
	}
}

func TestOracleOfAVanishingValue(t *testing.T) {
	lo, hi := intervaltest.Elementary(interval.Big.Exp)([]*big.Rat{big.NewRat(-1e8, 1)})
	if lo.Sign() != 0 || hi.Sign() <= 0 || hi.Denom().BitLen() > 1<<15 {
		t.Errorf("exp(-1e8) is bounded by numbers of the signs %d and %d", lo.Sign(), hi.Sign())
	}
}

func ExampleFindMiss() {
	// Taking the sine at both ends would do for a monotonic function.
	byEnds := func(x interval.Box) interval.Interval { return x[0].Lower().Sin().Hull(x[0].Upper().Sin()) }
	miss, err := intervaltest.FindMiss(interval.Box{interval.Between(0, 4)}, byEnds, intervaltest.Elementary(interval.Big.Sin), 100)
	fmt.Println(miss.Box, miss.Point, err)
	// Output: [[0, 4]] [1/1] <nil>
}
