package expr_test

import (
	"context"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/internal/exprtest"
)

func TestAtProvesZeros(t *testing.T) {
	for _, c := range [][3]string{
		{"3*x - 1", "1/3", "zero"},
		{"exp(x) - exp(1)", "1", "zero"},
		{"exp(x) - 2", "log(2)", "zero"},
		{"x^2 - 2", "sqrt(2)", "zero"},
		{"x^(2/3) - 4/9", "8/27", "zero"},
		{"sqrt(sin(x))", "3*pi", "zero"},
		{"2*cos(x) + sqrt(3)", "5*pi/6", "zero"},
		{"tan(x)^2 - 3", "-2*pi/3", "zero"},
		{"4*atan(x)/pi + 1", "-1", "zero"},
		{"x*cos(x)*exp(x)", "pi/2", "zero"},
		{"0*tan(x)", "-pi/2", "undefined"},
		{"0/sin(x)", "pi", "undefined"},
		{"x^x", "0", "undefined"},
		{"0/(sin(x)^2 + cos(x)^2 - 1)", "1", "unknown"},
		{"x - [0, 1]", "[0, 1]", "defined"},
	} {
		values, domains, err := compile(t, xy[:1], read(t, c[0])).At(t.Context(), []expr.Expr{read(t, c[1])}, 64)
		if err != nil {
			t.Fatal(err)
		}
		got := domains[0].String()
		if domains[0] == expr.Defined && values[0].IsZero() {
			got = "zero"
		}
		if got != c[2] {
			t.Errorf("%s at %s is %s, want %s", c[0], c[1], got, c[2])
		}
	}
}

// checkAt compares exact evaluation with intervals of much higher precision.
func checkAt(t rapid.TB, e expr.Expr, point []expr.Expr) {
	box := make(interval.BigBox, len(point))
	coordinates := expr.NewEvaluator(compile(t, nil, point...), interval.Big{}.WithPrec(400))
	for j := range box {
		box[j], _ = coordinates.Value(j)
	}
	p := compile(t, xy, e)
	want, domain := evaluate(p, box).Value(0)
	values, domains, err := p.At(context.Background(), point, 64)
	if err != nil || domains[0] == expr.Undefined && domain >= expr.Defined || domains[0] == expr.Defined && values[0].Disjoint(want) {
		t.Fatalf("%v at %v is %v (%v, %v), want %v (%v)", e, point, values, domains, err, want, domain)
	}
}

func TestAtAgreesWithIntervals(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		point := []expr.Expr{expr.Const(exprtest.Rat(t)), expr.Const(exprtest.Rat(t)).Mul(expr.Pi())}
		checkAt(t, exprtest.Draw(t, 2, 6)(unknowns), point)
	})
	// The factors make each tabulated value rational, which shows its sign.
	for k := int64(-24); k <= 24; k++ {
		for _, text := range []string{"sin(x)", "cos(x)", "tan(x)", "sin(x)*sqrt(2)", "cos(x)*sqrt(2)", "sin(x)*sqrt(3)", "cos(x)*sqrt(3)", "tan(x)*sqrt(3)"} {
			checkAt(t, read(t, text), []expr.Expr{expr.Const(big.NewRat(k, 12)).Mul(expr.Pi()), {}})
		}
	}
}

func TestIdentify(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := expr.Const(big.NewRat(rapid.Int64Range(-1e9, 1e9).Draw(t, "num"), rapid.Int64Range(1, 1e9).Draw(t, "den")))
		if rapid.Bool().Draw(t, "pi") && want != (expr.Expr{}) {
			want = want.Mul(expr.Pi())
		}
		x, _ := expr.NewEvaluator(compile(t, nil, want), interval.Big{}.WithPrec(200)).Value(0)
		if got, ok := expr.Identify(x); !ok || got.String() != want.String() {
			t.Fatalf("got %v, %v; want %v", got, ok, want)
		}
	})
	for _, x := range []interval.Big{interval.BigEmpty(), interval.BigPi(64).Ldexp(1 << 20), interval.BigPi(4000).Sqrt()} {
		if got, ok := expr.Identify(x); ok {
			t.Errorf("%.5g is identified as %v", x, got)
		}
	}
}
