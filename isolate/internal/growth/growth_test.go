package growth_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/internal/growth"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

type fataler interface{ Fatal(...any) }

// run compiles an expression in x and y, and evaluates it over a box.
func run[T interval.Number[T]](t fataler, text string, box []T) *tape.Machine[T] {
	e, err := expr.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	program, err := expr.Compile(context.Background(), []string{"x", "y"}, e)
	if err != nil {
		t.Fatal(err)
	}
	m := tape.NewMachine((*tape.Program)(program), box[0])
	m.Run(box)
	return m
}

func analyzerOf(m *tape.Machine[interval.Interval]) *growth.Analyzer {
	return growth.NewAnalyzer(m.Program, make([]bool, len(m.Code())), func(int64) error { return nil })
}

var inf = math.Inf(1)

func TestNarrowSeesLimits(t *testing.T) {
	far, small, around := interval.Between(1e6, inf), interval.Between(0, 1e-6), interval.Between(-1e-6, 1e-6)
	for _, c := range []struct {
		text  string
		x     interval.Interval
		limit float64
	}{
		{"x*exp(-x)", far, 0},
		{"(800*1.04^x - 300*1.09^x)/1.09^(x + 1)", far, -300 / 1.09},
		{"x*(sqrt(x^2 + 1) - x)", far, 0.5},
		{"(1 + 1/x)^x", far, math.E},
		{"log(x)/x^0.9", far, 0},
		{"x*exp(x^2)*erfc(x)", far, 1 / math.SqrtPi},
		{"sinh(x/3)/cosh(x/3)", far, 1},
		{"exp(2*x)*(1 - tanh(x))", far, 2},
		{"asinh(x) - log(x)", far, math.Ln2},
		{"(x + sin(x*y))/max(x, 2*x)", far, 0.5},
		{"x*log(x)", small, 0},
		{"x^x", small, 1},
		{"exp(-1/x)/x^5", small, 0},
		{"(x - sin(x))/x^3", around, 1.0 / 6},
		{"cot(x) - 1/x", around, 0},
		{"(1 - (1 + x)^-360)/x", around, 360},
		{"(80 - x)/log(80/x)", interval.Between(79.9999, 80.0001), 80},
		{"sqrt(1 - x^2)/acos(x)", interval.Between(0.999999, 1), 1},
		{"(x^2 - 1)/log(x)", interval.Between(0.999999, 1.000001), 2},
		{"tan(x)/(1 + 2*tan(x))", interval.Between(1.570796, 1.570797), 0.5},
	} {
		m := run(t, c.text, interval.Box{c.x, interval.Between(1, 2)})
		values, feasible := growth.Narrow(analyzerOf(m), m.Values)
		if !feasible || values == nil {
			t.Errorf("%s: got %v, %v", c.text, values, feasible)
			continue
		}
		tolerance := 1e-3 * max(1, math.Abs(c.limit))
		if got := values[m.Outputs()[0]]; !got.Subset(interval.Between(c.limit-tolerance, c.limit+tolerance)) {
			t.Errorf("%s is in %v on %v, want about %v", c.text, got, c.x, c.limit)
		}
	}
}

func drawText(t *rapid.T, depth int) string {
	pick := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "choice") }
	if depth == 0 {
		return pick("x", "x", "x", "y", "(x - 1)", "(1/x)", "(x/3)", "(-x)", "1", "2", "0.3", "(x + y)")
	}
	shapes := strings.Fields("(@+@) (@-@) (@*@) (@/@) (@-@) (@*@) (@/@) (@^@) (@^2) (@^3) (@^1.5) (@^-0.3) (1.1^@) exp(@) log(@) sqrt(@) @")
	if rapid.Bool().Draw(t, "call") {
		shapes = nil
		for f := range elementary.All() {
			shapes = append(shapes, f.Facts().Name+[]string{"(@)", "(@,@)"}[f.Facts().Arity-1])
		}
	}
	text := pick(shapes...)
	for range strings.Count(text, "@") {
		text = strings.Replace(text, "@", drawText(t, depth-1), 1)
	}
	return text
}

// drawSide returns a side that is far out or holds a likely singular point, and a member.
func drawSide(t *rapid.T) (side interval.Interval, member float64) {
	sign := interval.Point(rapid.SampledFrom([]float64{1, 1, -1}).Draw(t, "sign"))
	start := rapid.SampledFrom([]float64{3, 4, 20, 300, 1e6}).Draw(t, "start")
	t0 := start * rapid.SampledFrom([]float64{1, 1, 1.5, 10, 1e3}).Draw(t, "stretch")
	if rapid.Bool().Draw(t, "far") {
		return interval.Between(start, inf).Mul(sign), t0 * sign.Mid()
	}
	center := rapid.SampledFrom([]float64{0, 0, 1, -1, math.Pi / 2}).Draw(t, "center")
	return interval.Between(center-1/start, center+1/start), center + sign.Mid()/t0
}

// The oracle is plain evaluation at one point, with enough bits for any cancellation.
func TestNoPointIsLost(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 4 {
			text := drawText(t, rapid.IntRange(1, 3).Draw(t, "depth"))
			if _, err := expr.Parse(text); err != nil { // a constant in it is undefined
				continue
			}
			xs, x := drawSide(t)
			ys, y := drawSide(t)
			point := run(t, text, interval.Box{interval.Point(x), interval.Point(y)}.Big(128))
			if point.Domains[point.Outputs()[0]] < tape.Defined {
				continue
			}
			m := run(t, text, interval.Box{xs, ys})
			out := m.Outputs()[0]
			if rapid.Bool().Draw(t, "equation") {
				m.Values[out] = m.Values[out].Intersect(point.Values[out].Interval())
			}
			a, where := analyzerOf(m), fmt.Sprintf("%s at %v in %v, %v in %v", text, x, xs, y, ys)
			values, feasible := growth.Narrow(a, m.Values)
			if !feasible || a.RefutesDirections() {
				t.Fatalf("%s is refuted", where)
			}
			for k, v := range values {
				if v.Disjoint(point.Values[k].Interval()) {
					t.Fatalf("%s: slot %d is %v, outside %v", where, k, point.Values[k], v)
				}
			}
		}
	})
}

func TestRefutesDirections(t *testing.T) {
	for text, want := range map[string]bool{
		"x^2 - x*y + y^2 + sin(x*y)": true,
		"exp(x + y) - x*y":           true,
		"x^2 - 3*x*y + y^2":          false,
	} {
		m := run(t, text, interval.Box{interval.Between(64, inf), interval.Between(0, inf)})
		m.Values[m.Outputs()[0]] = interval.Point(0)
		a := analyzerOf(m)
		if _, feasible := growth.Narrow(a, m.Values); (!feasible || a.RefutesDirections()) != want {
			t.Errorf("%s = 0: refuted is not %v", text, want)
		}
	}
}

func TestAnErrorFromPayEndsTheWork(t *testing.T) {
	m := run(t, "x^2 - x*y + y^2", interval.Box{interval.Between(64, inf), interval.Between(0, inf)})
	m.Values[m.Outputs()[0]] = interval.Point(0)
	a := growth.NewAnalyzer(m.Program, make([]bool, len(m.Code())), func(int64) error { return context.Canceled })
	if _, feasible := growth.Narrow(a, m.Values); !feasible || a.RefutesDirections() {
		t.Error("the box is refuted, which takes work")
	}
}
