package expr_test

import (
	"testing"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
)

func TestAnUnknownWithoutASideIsAnywhere(t *testing.T) {
	program, err := expr.Compile(t.Context(), []string{"x", "y"}, expr.Var("x").Add(expr.Var("y").Sin()))
	if err != nil {
		t.Fatal(err)
	}
	evaluator := expr.NewEvaluator(program, interval.Interval{})
	evaluator.Eval([]interval.Interval{interval.Point(3)})
	if got, _ := evaluator.Value(0); !got.Equal(interval.Between(2, 4)) {
		t.Errorf("got %v", got)
	}
}
