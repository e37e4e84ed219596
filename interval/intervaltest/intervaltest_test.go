package intervaltest_test

import (
	"flag"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/interval/intervaltest"
)

// A recorder keeps the failure of a check that is meant to fail.
type recorder struct {
	testing.TB
	failure string
}

func (r *recorder) Errorf(format string, args ...any) { r.failure = fmt.Sprintf(format, args...) }
func (r *recorder) Logf(string, ...any)               {}
func (r *recorder) Failed() bool                      { return false }

func failureOf(t *testing.T, check func(rapid.TB)) string {
	for name, value := range map[string]string{"rapid.nofailfile": "true", "rapid.checks": "5000", "rapid.shrinktime": "200ms"} {
		f := flag.Lookup(name).Value
		defer func(old string) { _ = f.Set(old) }(f.String())
		if err := f.Set(value); err != nil {
			t.Fatal(err)
		}
	}
	r := &recorder{TB: t}
	check(r)
	return r.failure
}

var (
	line   = interval.Box{interval.Entire()}
	square = intervaltest.Exact(func(p []*big.Rat) *big.Rat { return p[0].Mul(p[0], p[0]) })
	root   = intervaltest.Approximate(200, func(p []*big.Float) *big.Float {
		if p[0].Sign() < 0 {
			return nil
		}
		return p[0].Sqrt(p[0])
	})
)

func TestSoundFunctionsPass(t *testing.T) {
	intervaltest.CheckEnclosure(t, line, func(x interval.Box) interval.Interval { return x[0].Sqr() }, square)
	intervaltest.CheckEnclosure(t, line.Big(100), func(x interval.BigBox) interval.Big { return x[0].Sqrt() }, root)
	intervaltest.CheckMonotone(t, line, func(x interval.Box) interval.Interval { return x[0].Sqr().Sub(x[0]) }, 0)
}

func TestFaultsAreCaught(t *testing.T) {
	type I = interval.Interval
	encloses := func(f func(I) I, truth intervaltest.Oracle) func(rapid.TB) {
		return func(t rapid.TB) {
			intervaltest.CheckEnclosure(t, line, func(x interval.Box) I { return f(x[0]) }, truth)
		}
	}
	for name, c := range map[string]struct {
		check func(rapid.TB)
		want  string
	}{
		"ends only":   {encloses(func(x I) I { return x.Lower().Sqr().Hull(x.Upper().Sqr()) }, square), "misses"},
		"empty":       {encloses(func(I) I { return interval.Empty() }, square), "misses"},
		"no rounding": {encloses(func(x I) I { return interval.Between(math.Sqrt(max(x.Inf(), 0)), math.Sqrt(x.Sup())) }, root), "misses"},
		"not monotone": {func(t rapid.TB) {
			intervaltest.CheckMonotone(t, line, func(x interval.Box) I { return x[0].Center() }, 2)
		}, "is not within"},
	} {
		if got := failureOf(t, c.check); !strings.Contains(got, c.want) {
			t.Errorf("%s: the failure is %q, want one that says %q", name, got, c.want)
		}
	}
}

func TestGeneratorsStayInside(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		domain := interval.BigBox{intervaltest.Bigs(7).Draw(t, "a"), intervaltest.Bigs(200).Draw(t, "b")}
		box := intervaltest.Boxes(domain).Draw(t, "box")
		if !box.Subset(domain) || box.IsEmpty() != domain.IsEmpty() {
			t.Fatalf("drew %v within %v", box, domain)
		}
		if p := intervaltest.Points(box).Draw(t, "point"); !box.Contains(p) {
			t.Fatalf("drew %v in %v", p, box)
		}
	})
}

func TestGeneratorsReachTheEdges(t *testing.T) {
	seen := map[string]bool{}
	for seed := range 1000 {
		x := intervaltest.Intervals().Example(seed)
		for name, is := range map[string]bool{
			"empty": x.IsEmpty(), "entire": x.IsEntire(), "point": x.IsPoint(), "zero": x.IsZero(),
			"half-line": x.IsPositive() && !x.IsBounded(), "subnormal": x.IsPositive() && x.Inf() < 0x1p-1022,
			"huge": x.IsBounded() && x.Mag() > 1e300, "mixed": x.Inf() < 0 && x.Sup() > 0,
		} {
			seen[name] = seen[name] || is
		}
	}
	for name, ok := range seen {
		if !ok {
			t.Errorf("no interval of the kind %q", name)
		}
	}
}

func TestReadableDiff(t *testing.T) {
	x, y := interval.Box{interval.Between(1, 2)}, interval.Box{interval.Between(1, 2.5)}
	for _, diff := range []string{cmp.Diff(x, y, intervaltest.Readable()), cmp.Diff(x.Big(80), y.Big(90), intervaltest.Readable())} {
		if !strings.Contains(diff, "[1, 2.5]") {
			t.Errorf("the diff does not show the interval:\n%s", diff)
		}
	}
	if diff := cmp.Diff(x.Big(80), x.Big(90), intervaltest.Readable()); diff != "" {
		t.Error(diff)
	}
}

func ExampleWithinUlps() {
	got := interval.Box{interval.Point(2).Sqrt()}
	want := interval.Box{interval.Point(math.Sqrt2)}
	fmt.Println(cmp.Equal(got, want, intervaltest.WithinUlps(0)))
	fmt.Println(cmp.Equal(got, want, intervaltest.WithinUlps(1)))
	fmt.Println(cmp.Equal(got.Big(99), want.Big(99), intervaltest.WithinUlps(1)))
	fmt.Println(cmp.Equal(got.Big(99), want.Big(99), intervaltest.Overlapping()))
	// Output:
	// false
	// true
	// false
	// true
}

func ExampleCheckEnclosure() {
	t := &recorder{TB: new(testing.B)} // in a test, its own t

	// x² + y, over every box whose second side lies from 0 to 1.
	intervaltest.CheckEnclosure(t, interval.Box{interval.Entire(), interval.Between(0, 1)},
		func(x interval.Box) interval.Interval { return x[0].Sqr().Add(x[1]) },
		intervaltest.Exact(func(p []*big.Rat) *big.Rat { return p[0].Mul(p[0], p[0]).Add(p[0], p[1]) }))
	fmt.Println("passed:", t.failure == "")
	// Output: passed: true
}
