package expr_test

import (
	"errors"
	"maps"
	"math"
	"math/big"
	"reflect"
	"strings"
	"testing"

	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/internal/exprtest"
)

func TestEachFunctionHasItsOpMethodAndText(t *testing.T) {
	if expr.OpSqrt != expr.Op(elementary.First) || expr.OpErfc != expr.Op(elementary.Last) {
		t.Fatal("the Ops are not the values of the table")
	}
	for f := range elementary.All() {
		name := f.Facts().Name
		method := reflect.ValueOf(unknowns[0]).MethodByName(strings.ToUpper(name[:1]) + name[1:])
		result := method.Call([]reflect.Value{reflect.ValueOf(unknowns[1])}[:f.Facts().Arity-1])
		e := result[0].Interface().(expr.Expr)
		if back := read(t, e.String()); e.Op() != expr.Op(f) || back.Op() != e.Op() || back.String() != e.String() {
			t.Errorf("the method for %s gives %v, which is read as %v", name, e, back)
		}
	}
}

func TestEachFunctionAgreesWithPackageMath(t *testing.T) {
	const step = 1e-6
	for f := range elementary.All() {
		e := exprtest.Call(f, read(t, "x/2"), read(t, "x - 1"))
		p, compared := compile(t, xy[:1], e, e.Derivative("x")), 0
		at := func(x float64) float64 {
			value, _ := exprtest.Float(e, map[string]float64{"x": x})
			return value
		}
		for _, x := range []float64{-5.3, -1.1, 0.7, 1.3, 2.9} {
			results := evaluate(p, interval.Box{interval.Point(x)})
			value, domain := results.Value(0)
			if math.IsNaN(at(x)) != (domain == expr.Undefined) {
				t.Errorf("%v at %v is %v, want %v", e, x, domain, at(x))
			}
			if domain != expr.Smooth {
				continue
			}
			compared++
			symbolic, _ := results.Value(1)
			automatic, quotient := maps.Collect(results.Gradient(0))[0], (at(x+step)-at(x-step))/(2*step)
			far := func(got interval.Interval, want float64) bool {
				return !(got.Sub(interval.Point(want)).Mag() <= 1e-6*(1+math.Abs(want)))
			}
			if far(value, at(x)) || far(symbolic, quotient) || far(automatic, quotient) {
				t.Errorf("%v at %v is %v with derivatives %v and %v, want %v and %v", e, x, value, symbolic, automatic, at(x), quotient)
			}
		}
		if compared == 0 {
			t.Errorf("%v is nowhere smooth", e)
		}
	}
}

func TestSimpleValuesOfFunctions(t *testing.T) {
	for _, text := range []string{
		"abs(1 - pi) + 1 - pi", "sign(-pi) + 1", "sign(sin(pi))", "max(pi, 3) - pi", "min(exp(1), exp(1)) - exp(1)", "min(1/3, 1/3 + 1e-40) - 1/3",
		"cbrt(-8/27) + 2/3", "asin(-1/2) + pi/6", "asin(1) - pi/2", "acos(-sqrt(2)/2) - 135°", "atan(sqrt(3)) - pi/3",
		"atan2(0, -1) - pi", "atan2(-1/3, -1/3) + 3*pi/4", "atan2(-pi, 0) + pi/2", "atan2(1, 3) - atan(1/3)",
		"sin(asin(1/3)) - 1/3", "asinh(sinh(1/3)) - 1/3", "acosh(1)", "atanh(0)", "log10(0.001) + 3", "log10(1e40) - 40", "log2(1/8) + 3",
		"cot(-pi/4) + 1", "sec(2*pi/3) + 2", "csc(pi/4) - sqrt(2)", "erf(0)", "erfc(0) - 1", "sind(30) - 1/2", "acosd(1/2) - 60",
	} {
		values, domains, err := compile(t, nil, read(t, text)).At(t.Context(), nil, 64)
		if err != nil || domains[0] != expr.Defined || !values[0].IsZero() {
			t.Errorf("%s is %v (%v, %v), want 0", text, values, domains, err)
		}
	}
	for _, text := range []string{"cot(pi)", "csc(-2*pi)", "sec(pi/2)", "atan2(sin(pi), 0)", "atanh(sin(pi/2))"} {
		if _, domains, err := compile(t, nil, read(t, text)).At(t.Context(), nil, 64); err != nil || domains[0] != expr.Undefined {
			t.Errorf("%s is %v, %v", text, domains, err)
		}
	}
	// The factors make each tabulated value rational, which shows its sign.
	for k := int64(-12); k <= 12; k++ {
		for _, text := range []string{"cot(x)", "sec(x)", "csc(x)", "asin(sin(x))/pi", "acos(cos(x))/pi", "atan(tan(x))/pi", "atan2(sin(x), cos(x))/pi"} {
			for _, factor := range []string{"", "*sqrt(2)", "*sqrt(3)"} {
				checkAt(t, read(t, text+factor), []expr.Expr{expr.Const(big.NewRat(k, 12)).Mul(expr.Pi()), {}})
			}
		}
	}
}

func TestOtherSpellingsOfFunctions(t *testing.T) {
	for text, want := range map[string]string{
		"ArcSin(x) + sgn(x)":         "asin(x) + sign(x)",
		"max(0,5)":                   "max(0, 5)",
		"min(x, y, 1, 2)":            "min(min(x, y), min(1, 2))",
		"2 abs(x)":                   "2*abs(x)",
		"sind(x) + cos(35°)":         "sin(1/180*x*pi) + cos(7/36*pi)",
		"(x + 1)°":                   "1/180*(x + 1)*pi",
		"atand(x)":                   "180*atan(x)/pi",
		"log_3(x) + log[2](x)":       "log(x)/log(3) + log2(x)",
		"log₁₀(x) + log(x, base=y)":  "log10(x) + log(x)/log(y)",
		"sech(x) + log1p(x)":         "1/cosh(x) + log(1 + x)",
		"hypot(x, y, 2)":             "sqrt(x^2 + y^2 + 4)",
		"max + min*abs":              "max + min*abs",
		"absx + x + log10":           "absx + x + log10",
		"vars pi; sind(pi)":          "sin(1/180*pi*4*atan(1))",
		"let sign = 2; sign*erfc(x)": "2*erfc(x)",
	} {
		if e, err := expr.Parse(text); err != nil || e.String() != want {
			t.Errorf("%s is read as %v, %v; want %s", text, e, err, want)
		}
	}
	for text, want := range map[string]string{
		"log(x, 2)":        "which argument",
		"atan(y, x)":       "atan2(y, x)",
		"atan2(x)":         "two arguments",
		"max(x)":           "two or more",
		"abs(x, y)":        "one argument",
		"abs(0,5)":         "decimal comma",
		"max(x, 0,5)":      "decimal comma",
		"asin(2)":          "not a real number",
		"atanh(1)":         "not a real number",
		"atan2(0, 0)":      "not a real number",
		"cot(0)":           "not a real number",
		"log(x, base=1)":   "base of a logarithm",
		"20°C":             "temperature",
		"35°30":            "minutes",
		"1/2°":             "ambiguous",
		"max(x, 1) + max":  "both as a function",
		"vars abs; abs(1)": "a product, a call",
	} {
		if _, err := expr.Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives the error %v, want %q", text, err, want)
		}
	}
}

func TestApply(t *testing.T) {
	for e := range expr.Nodes(read(t, "-max(x, 2)^y/(x*y + erf(x))")) {
		got, err := expr.Apply(e.Op(), e.Args()...)
		_, refused := errors.AsType[*expr.ArityError](err)
		if leaf := len(e.Args()) == 0; refused != leaf || !leaf && got.String() != e.String() {
			t.Errorf("%v is rebuilt as %v, %v", e, got, err)
		}
	}
	for _, op := range []expr.Op{expr.OpDiv, expr.OpMin, 200} {
		if _, err := expr.Apply(op, expr.Pi()); err == nil {
			t.Errorf("%v takes one argument", op)
		}
	}
}
