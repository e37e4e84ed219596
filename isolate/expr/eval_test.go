package expr_test

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/internal/exprtest"
)

var (
	xy       = []string{"x", "y"}
	unknowns = []expr.Expr{expr.Var("x"), expr.Var("y")}
)

func read(t rapid.TB, text string) expr.Expr {
	t.Helper()
	e, err := expr.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func compile(t rapid.TB, vars []string, exprs ...expr.Expr) *expr.Program {
	t.Helper()
	p, err := expr.Compile(context.Background(), vars, exprs...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func evaluate[T interval.Number[T]](p *expr.Program, x interval.Vector[T]) *expr.Evaluator[T] {
	e := expr.NewEvaluator(p, x[0])
	e.Eval(x)
	return e
}

// drawPoint returns a point and a box around it.
func drawPoint(t *rapid.T) (point, box interval.Box) {
	for range xy {
		c := float64(rapid.IntRange(-40, 40).Draw(t, "eighths")) / 8
		reach := rapid.SampledFrom([]float64{0, 0x1p-20, 0.125, 1, 5, math.Inf(1)})
		point, box = append(point, interval.Point(c)), append(box, interval.Between(c-reach.Draw(t, "below"), c+reach.Draw(t, "above")))
	}
	return point, box
}

func TestEvaluationAgreesWithPackageMath(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e := exprtest.Draw(t, 2, 5)(unknowns)
		point, box := drawPoint(t)
		want, reliable := exprtest.Float(e, map[string]float64{"x": point[0].Mid(), "y": point[1].Mid()})
		p := compile(t, xy, e)
		got, domain := evaluate(p, point.Big(200)).Value(0)
		over, whole := evaluate(p, box).Value(0)
		switch {
		case domain == expr.Undefined && whole >= expr.Defined, domain >= expr.Defined && (whole == expr.Undefined || over.Disjoint(got.Interval())):
			t.Fatalf("%v is %v (%v) at %v, but %v (%v) on %v", e, got, domain, point, over, whole, box)
		case !reliable:
		case math.IsNaN(want) != (domain == expr.Undefined), got.Interval().Sub(interval.Point(want)).Mag() > 1e-5:
			t.Fatalf("%v at %v is %v (%v), want %v", e, point, got, domain, want)
		}
	})
}

func TestDerivativesMeetDifferenceQuotients(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e := exprtest.Draw(t, 2, 6)(unknowns)
		point, _ := drawPoint(t)
		j := rapid.IntRange(0, 1).Draw(t, "unknown")
		p := compile(t, xy, e, e.Derivative(xy[j]))
		from, to := point.Big(300), point.Big(300)
		step := from[j].ConstInt(1).Ldexp(-80)
		to[j] = to[j].Add(step)
		between := evaluate(p, from.Hull(to))
		if _, domain := between.Value(0); domain != expr.Smooth {
			return
		}
		a, _ := evaluate(p, from).Value(0)
		b, _ := evaluate(p, to).Value(0)
		quotient := b.Sub(a).Div(step)
		symbolic, _ := between.Value(1)
		automatic := maps.Collect(between.Gradient(0))[j]
		if quotient.Disjoint(automatic) || quotient.Disjoint(symbolic) {
			t.Fatalf("%v by %s at %v: quotient %v, gradient %v, derivative %v", e, xy[j], point, quotient, automatic, symbolic)
		}
		if a.Interval().Mag() < 10 && quotient.Interval().Mag() < 10 && automatic.Interval().Wid() > 1e-3 && !quotient.ContainsZero() {
			t.Fatalf("%v by %s at %v: the gradient %v is too wide", e, xy[j], point, automatic)
		}
	})
}

func TestDomains(t *testing.T) {
	x := expr.Var("x")
	for _, c := range []struct {
		e      expr.Expr
		lo, hi float64
		want   expr.Domain
	}{
		{x.Div(x), -1, 1, expr.Unknown},
		{x.Div(x), 0, 0, expr.Undefined},
		{expr.Int(0).Mul(x.Log()), -2, 0, expr.Undefined},
		{x.Log().Sub(x.Log()), -1, 1, expr.Unknown},
		{x.Log().Pow(expr.Int(0)), -2, -1, expr.Undefined},
		{x.Pow(expr.Int(0)), 0, 0, expr.Smooth},
		{x.Pow(expr.Int(-2)), 0, 0, expr.Undefined},
		{x.Pow(expr.Int(-3)), -2, -1, expr.Smooth},
		{x.Pow(read(t, "1/3")), -2, -1, expr.Undefined},
		{x.Pow(read(t, "1/3")), 0, 1, expr.Defined},
		{x.Pow(x), 0, 1, expr.Unknown},
		{x.Sqrt(), 0, 1, expr.Defined},
		{x.Mul(x).Sqrt(), -1, 1, expr.Defined},
		{x.Add(expr.Int(0).Sqrt()), 0, 1, expr.Smooth},
		{x.Tan(), 1, 2, expr.Unknown},
		{x.Tan(), 2, 4, expr.Smooth},
		{x.Exp(), 800, 900, expr.Smooth},
		{x.Div(expr.Int(0)), 0, 1, expr.Undefined},
		{x.Div(read(t, "[-1, 1]")), 0, 1, expr.Unknown},
	} {
		if _, got := evaluate(compile(t, xy[:1], c.e), interval.Box{interval.Between(c.lo, c.hi)}).Value(0); got != c.want {
			t.Errorf("%v on [%v, %v] is %v, want %v", c.e, c.lo, c.hi, got, c.want)
		}
	}
}

func TestARangeIsOneNumber(t *testing.T) {
	shared, other := read(t, "[1, 2]"), read(t, "[1, 2]")
	e := evaluate(compile(t, xy, shared.Sub(shared), shared.Sub(other)), make(interval.Box, 2))
	for i, want := range []interval.Interval{{}, interval.Between(-1, 1)} {
		if got, _ := e.Value(i); got != want {
			t.Errorf("difference %d is %v, want %v", i, got, want)
		}
	}
}

func TestExponentsOfAnySize(t *testing.T) {
	odd := new(big.Rat).SetInt(new(big.Int).SetBit(big.NewInt(1<<30+1), 100, 1))
	x := expr.Var("x")
	e := evaluate(compile(t, xy[:1], x.Pow(expr.Const(odd)), x.Pow(expr.Const(odd).Neg())), interval.Box{interval.Point(-1)})
	for i := range 2 {
		if got, _ := e.Value(i); got != interval.Point(-1) {
			t.Errorf("power %d is %v, want -1", i, got)
		}
	}
	if slope := maps.Collect(e.Gradient(0))[0]; !slope.Contains(odd) {
		t.Errorf("the derivative is %v, want %v", slope, odd)
	}
}

func TestDeepAndSharedExpressions(t *testing.T) {
	const depth = 20000
	x := expr.Var("x")
	chain, nest, doubled := x, x, x
	for range depth {
		chain, nest, doubled = chain.Add(x), expr.Int(2).Sub(nest).Mul(x), doubled.Add(doubled).Div(x.Add(x))
	}
	for _, c := range []struct {
		e    expr.Expr
		want float64
	}{{chain, depth + 1}, {nest, 1}, {doubled, 1}} {
		got, _ := evaluate(compile(t, xy[:1], c.e, c.e.Derivative("x")), interval.Box{interval.Point(1)}).Value(0)
		if size := len(c.e.String()); got != interval.Point(c.want) || size > 50*depth {
			t.Errorf("the value is %v, want %v; the text has %d bytes", got, c.want, size)
		}
	}
}

func TestFunctionCanBeCertified(t *testing.T) {
	f, err := compile(t, xy, read(t, "exp(x) - y"), read(t, "y^2 - 4")).Function()
	if err != nil {
		t.Fatal(err)
	}
	z, err := isolate.Certify(t.Context(), f, interval.Box{interval.Point(1), interval.Point(3)}.Big(53), isolate.Options{})
	if err != nil {
		t.Fatal(err)
	}
	box, err := z.Enclose(t.Context(), 500)
	if want := interval.BigFromInt(big.NewInt(2), 600).Log(); err != nil || box[0].Disjoint(want) {
		t.Errorf("got %v, %v; want log 2", box, err)
	}
}

func TestBadInput(t *testing.T) {
	_, missing := expr.Compile(t.Context(), xy, expr.Var("z"))
	_, repeated := expr.Compile(t.Context(), []string{"x", "x"})
	_, square := compile(t, xy, unknowns[0]).Function()
	_, _, short := compile(t, xy).At(t.Context(), nil, 64)
	want := []error{
		&expr.VariableError{Name: "z"}, &expr.VariableError{Name: "x", Repeated: true},
		&expr.ShapeError{Entries: 1, Unknowns: 2}, &expr.ShapeError{Unknowns: 2},
	}
	if diff := cmp.Diff(want, []error{missing, repeated, square, short}); diff != "" {
		t.Error(diff)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := expr.Compile(ctx, xy, unknowns...); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled compilation gives %v", err)
	}
}

func BenchmarkMillionTerms(b *testing.B) {
	for b.Loop() {
		var sum expr.Expr
		for i := range int64(1_000_000) {
			sum = sum.Add(unknowns[i%2].Mul(expr.Int(i)))
		}
		evaluate(compile(b, xy, sum), make(interval.Box, 2))
	}
}
