package expr_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
)

func Example() {
	x, y := expr.Var("x"), expr.Var("y")
	f := x.Sqrt().Mul(y)
	program, err := expr.Compile(context.Background(), []string{"x", "y"}, f)
	if err != nil {
		log.Fatal(err)
	}
	e := expr.NewEvaluator(program, interval.Interval{})
	for _, side := range []interval.Interval{interval.Between(-2, -1), interval.Between(-1, 4), interval.Between(1, 4)} {
		e.Eval(interval.Box{side, interval.Point(3)})
		value, domain := e.Value(0)
		fmt.Println(f, "is", domain, "for x in", side, "with values", value)
	}
	for j, derivative := range e.Gradient(0) {
		fmt.Println("derivative", j, "is in", derivative)
	}
	// Output:
	// sqrt(x)*y is undefined for x in [-2, -1] with values [empty]
	// sqrt(x)*y is unknown for x in [-1, 4] with values [0, 6]
	// sqrt(x)*y is smooth for x in [1, 4] with values [3, 6]
	// derivative 0 is in [0.75, 1.5]
	// derivative 1 is in [1, 2]
}
