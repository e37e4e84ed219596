package hansen_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/interval/intervaltest"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/hansen"
)

type I = interval.Interval

func univariate(coeffs ...string) hansen.Univariate[I] {
	return hansen.Univariate[I](boxOf(coeffs...).Interval())
}

func TestIntervalZeros(t *testing.T) {
	for _, c := range []struct {
		p    hansen.Univariate[I]
		want string
	}{
		{univariate("[-3, -2]", "0", "1"), "[[-1.733, -1.414] [1.414, 1.733]]"},
		{univariate("[-2, 1]", "0", "1"), "[[-1.415, 1.415]]"},
		{univariate("-2", "0", "0.001", "0"), "[[-44.73, -44.72] [44.72, 44.73]]"}, // beyond 1 + max |a_i|
		{univariate("-2", "0", "[0, 1]"), "[[-inf, -1.414] [1.414, inf]]"},
		{univariate("[-inf, -2]", "0", "1"), "[[-inf, -1.414] [1.414, inf]]"},
		{univariate("1", "[-2, 4]"), "[[-inf, -0.25] [0.5, inf]]"},
		{univariate("0", "0", "[1, 2]"), "[[0, 0]]"},
		{univariate("1", "0", "[1, 2]"), "[]"},
		{univariate("1", "[]", "-1"), "[]"},
		{univariate("[-1, 1]"), "[[entire]]"},
		{univariate(), "[[entire]]"},
	} {
		if got := fmt.Sprintf("%.4g", must(hansen.IntervalZeros(t.Context(), c.p, hansen.Options{}))); got != c.want {
			t.Errorf("%v: got %s, want %s", c.p, got, c.want)
		}
	}
}

func TestZerosOfEveryMemberAreEnclosed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var p hansen.Univariate[I]
		for range rapid.IntRange(1, 7).Draw(t, "length") {
			c := float64(rapid.IntRange(-6, 6).Draw(t, "coefficient"))
			p = append(p, interval.Between(c, c+rapid.SampledFrom([]float64{0, 0, 1e-9, 0.01, 2}).Draw(t, "width")))
		}
		member := isolate.Univariate(intervaltest.Points(interval.Box(p)).Draw(t, "member"))
		if !slices.ContainsFunc(member, func(c *big.Rat) bool { return c.Sign() != 0 }) {
			t.Skip("the zero polynomial")
		}
		opt := hansen.Options{MaxSteps: rapid.SampledFrom([]int{0, 0, 5}).Draw(t, "steps")}
		tight, flagged := must(hansen.IntervalZeros(t.Context(), p, opt)), must(hansen.PolynomialZeros(t.Context(), p, opt))
		counts := make([]int, len(flagged))
		for _, r := range must(isolate.RealRoots(t.Context(), member, isolate.Options{})) {
			x := must(r.Enclose(t.Context(), 2000))[0]
			meets := func(y I) bool { return !y.Big(53).Disjoint(x) }
			i := slices.IndexFunc(flagged, func(z hansen.Zero[I]) bool { return meets(z.Interval) })
			if i < 0 || !slices.ContainsFunc(tight, meets) || !meets(p.RootBound()) {
				t.Fatalf("%.20g is missing from %v, %v or %v", x, tight, flagged, p.RootBound())
			}
			counts[i]++
			lower, upper := p.Bounds(x.IsNegative())
			if lower.Eval(x.Interval()).IsPositive() || upper.Eval(x.Interval()).IsNegative() {
				t.Fatalf("the bound functions leave out the zero %.20g", x)
			}
		}
		for i, z := range flagged {
			if z.Unique && counts[i] != 1 {
				t.Fatalf("%v holds %d zeros", z, counts[i])
			}
		}
	})
}

func TestHansen(t *testing.T) {
	line := interval.Entire()
	one := interval.Point(1)
	for name, c := range map[string]struct {
		f     hansen.Func[I]
		start I
		want  string
	}{
		"zeros at the ends and the center": {
			func(x I) (I, I, bool) { return x.Pown(3).Sub(x), x.Sqr().Mul(x.ConstInt(3)).Sub(one), true },
			interval.Between(-1, 1), "-1.0000 true, 0.0000 true, 1.0000 true, ",
		},
		"the whole line": {
			func(x I) (I, I, bool) { return x.Exp().Sub(x.ConstInt(2)), x.Exp(), true }, line, "0.6931 true, ",
		},
		"a double zero": {
			func(x I) (I, I, bool) { return x.Sub(one).Sqr(), x.Sub(one).Ldexp(1), true }, line, "1.0000 false, ",
		},
		"a double zero at 0": {
			func(x I) (I, I, bool) { return x.Sqr(), x.Ldexp(1), true }, interval.Between(0, 3), "0.0000 false, ",
		},
		"part of the domain": {
			func(x I) (I, I, bool) { return x.Log().Add(one), x.Recip(), x.IsPositive() }, line, "0.3679 true, ",
		},
		"a pole is no proved zero": {
			func(x I) (I, I, bool) { return x.Tan(), x.Tan().Sqr().Add(one), x.Tan().IsBounded() },
			interval.Between(1, 4), "1.5708 false, 3.1416 true, ",
		},
		"zero throughout": {
			func(x I) (I, I, bool) { return x.Sub(x), I{}, true }, interval.Between(1, 3), "2.0000 false, ",
		},
	} {
		got := ""
		for _, z := range must(hansen.Zeros(t.Context(), c.f, c.start, hansen.Options{})) {
			got += fmt.Sprintf("%.4f %v, ", z.Interval.Mid()+1e-9, z.Unique)
		}
		if got != c.want {
			t.Errorf("%s: got %s want %s", name, got, c.want)
		}
	}
}

// Horner's scheme alone would leave thousands of pieces around a zero of this
// multiplicity.
func TestHighMultiplicity(t *testing.T) {
	p := hansen.Univariate[interval.Big](boxOf("1", "-24", "252", "-1512", "5670", "-13608", "20412", "-17496", "6561"))
	zeros := must(hansen.PolynomialZeros(t.Context(), p, hansen.Options{MaxSteps: 2000}))
	hull := interval.BigEmpty()
	for _, z := range zeros {
		if hull = hull.Hull(z.Interval); z.Unique {
			t.Errorf("%v is flagged as unique", z.Interval)
		}
	}
	if !hull.Contains(big.NewRat(1, 3)) || hull.Width().Interval().Sup() > 1e-4 || len(zeros) > 3 {
		t.Errorf("got %v", zeros)
	}
}

const slackSystem = "y1^6+a*y1^2-b; 2*y1^3+y1-1-y2; y1^3-3*y1+3-3*y3; 6-y1-3*y1^3-y4; 1-y1+y2-2*x1"

func TestTriangularZeros(t *testing.T) {
	eqs := equations("y1 y2 y3 y4 x1 a b", slackSystem)
	want := boxOf("0.908901117973662?1", "1.410589803261434?1", "0.341380329574300?1", "2.838565854094680?1", "0.750844342643886?1")
	boxes := must(hansen.TriangularZeros(t.Context(), eqs, 5, squareRoots{2, 3}, hansen.Options{Accuracy: 300}))
	if len(boxes) != 2 || !boxes[1].Subset(want) || boxes[1][boxes[1].Widest()].Width().Interval().Sup() > 0x1p-298 {
		t.Fatalf("got %.20g", boxes)
	}
	boxes = must(hansen.TriangularZeros(t.Context(), eqs, 5, squareRoots{2, 3}, hansen.Options{NonNegative: []int{1}}))
	if len(boxes) != 1 || !boxes[0].Subset(want) {
		t.Errorf("where y2 >= 0: got %.20g", boxes)
	}
	// A triple zero needs three times the precision.
	boxes = must(hansen.TriangularZeros(t.Context(), equations("x y a", "x-a; (y-x)^3"), 2, squareRoots{2}, hansen.Options{Accuracy: 100}))
	if meeting(boxes, enclosure(squareRoots{2, 2})) == 0 {
		t.Errorf("a triple zero: got %.20g", boxes)
	}
}

// Steps 5 and 6 of Zhang and Wang's Example 6.1, from the interval of step 4.
func TestWorkedSubstitution(t *testing.T) {
	eqs := equations("y1 y2 y3 y4 x1 a b", "y1-a"+slackSystem[len("y1^6+a*y1^2-b"):])
	boxes, err := hansen.TriangularZeros(t.Context(), eqs, 5, ranges(boxOf("[930/1024, 931/1024]")), hansen.Options{})
	const want = "[[[0.9082031, 0.9091797] [1.4064347, 1.4122496] [0.3405255, 0.3423086] [2.8362155, 2.8444494] [0.7486275, 0.7520233]]]"
	if _, wide := errors.AsType[*isolate.PrecisionError](err); !wide || fmt.Sprintf("%.7f", boxes) != want {
		t.Errorf("got %.7f, %v, want %s and a PrecisionError", boxes, err, want)
	}
}

// Whenever the context ends, in the search or in the proofs of uniqueness, only
// the step under way is finished.
func TestZerosStopWithTheirContext(t *testing.T) {
	for end := 1; ; end++ {
		ctx, cancel := context.WithCancel(t.Context())
		calls := 0
		zeros, err := hansen.Zeros(ctx, func(x I) (I, I, bool) {
			if calls++; calls == end {
				cancel()
			}
			return x.Sin(), x.Cos(), true
		}, interval.Between(1, 20), hansen.Options{})
		cancel()
		if calls > end+2 || err == nil && len(zeros) != 6 || err != nil && !errors.Is(err, context.Canceled) {
			t.Fatalf("canceled in call %d of %d: got %v, %v", end, calls, zeros, err)
		}
		if calls < end {
			return
		}
	}
}
