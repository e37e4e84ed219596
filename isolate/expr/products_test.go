package expr_test

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
)

func TestAtMultipliesExponentialsRootsAndLogarithms(t *testing.T) {
	for _, text := range []string{
		"exp(-1) - 1/exp(1)", "exp(1/2)^2*exp(2) - exp(3)", "sqrt(8) - 2*sqrt(2)", "sqrt(2)*sqrt(3/4) - sqrt(6)/2",
		"sqrt(1/2)*exp(-1/2) - 1/sqrt(2*exp(1))", "log(12) - 2*log(2) - log(3)", "log(sqrt(2)*exp(3)/pi) - log(2)/2 - 3 + log(pi)",
		"exp(1)^(1/exp(1)) - exp(exp(-1))", "2^(1/3)*4^(1/3) - 2", "sqrt(pi)^3 - pi^(3/2)", "sqrt(1 + sin(1))^2 - 1 - sin(1)",
		"sin(1)*(cos(1)*tan(2)) - tan(2)*sin(1)*cos(1)",
	} {
		if values, _, err := compile(t, nil, read(t, text)).At(t.Context(), nil, 64); err != nil || !values[0].IsZero() {
			t.Errorf("%s is %v (%v), want exactly 0", text, values, err)
		}
	}
}

// So few numbers give many coincidences. Each must be one that plain intervals allow.
func TestExactProductsAgreeWithIntervals(t *testing.T) {
	var draw func(t *rapid.T, depth int) string
	draw = func(t *rapid.T, depth int) string {
		choices := strings.Fields("x 2 (1/2) 8 6 (-1) exp(1) pi sqrt(2) log(2) (1-sqrt(2))")
		if depth > 0 {
			choices = strings.Fields("(@*@) (@/@) (@^@) (@+@) exp(@) log(@) sqrt(@) (@^2) (@^-3) (@^(1/3)) @")
		}
		text := rapid.SampledFrom(choices).Draw(t, "shape")
		for range strings.Count(text, "@") {
			text = strings.Replace(text, "@", draw(t, depth-1), 1)
		}
		return text
	}
	rapid.Check(t, func(t *rapid.T) {
		var numbers []expr.Expr
		for range 12 {
			if e, err := expr.Parse(draw(t, rapid.IntRange(1, 3).Draw(t, "depth"))); err == nil {
				numbers = append(numbers, e)
			}
		}
		all := numbers
		for i, a := range numbers {
			for _, b := range numbers[:i] {
				all = append(all, a.Div(b))
			}
		}
		program, _ := expr.Compile(t.Context(), []string{"x"}, all...)
		exact, domains, err := program.At(t.Context(), []expr.Expr{expr.Int(-2)}, 64)
		plain := expr.NewEvaluator(program, interval.Interval{})
		plain.Eval([]interval.Interval{interval.Point(-2)})
		for i, e := range all {
			if value, _ := plain.Value(i); err != nil || domains[i] == expr.Defined && value.Disjoint(exact[i].Interval()) {
				t.Fatalf("%v is %v, but exactly %v (%v)", e, value, exact, err)
			}
		}
	})
}
