package subdivision_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/subdivision"
)

// The function tan(x) - x changes sign at its poles too.
func ExampleSolve() {
	ctx := context.Background()
	x := expr.Var("x")
	result, err := subdivision.Solve(ctx, subdivision.System{
		Vars:      []string{"x"},
		Box:       interval.Box{interval.Between(1, 10)},
		Equations: []expr.Expr{x.Tan().Sub(x)},
	}, subdivision.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, root := range result.Roots {
		box, err := root.Enclose(ctx, 100)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.25f\n", box[0].Mid())
	}
	fmt.Println("complete:", len(result.Borderline)+len(result.Unresolved) == 0)
	// Output:
	// 4.4934094579090641753078809
	// 7.7252518369377071641950689
	// complete: true
}

// kepler is Kepler's equation E - e sin(E) = M.
type kepler struct{ e, m interval.Interval }

func (kepler) Dim() int { return 1 }

func (k kepler) Eval(x, value, jacobian []interval.Interval) bool {
	value[0] = x[0].Sub(k.e.Mul(x[0].Sin())).Sub(k.m)
	if jacobian != nil {
		jacobian[0] = interval.Point(1).Sub(k.e.Mul(x[0].Cos()))
	}
	return true
}

func ExampleSolveFunction() {
	ctx := context.Background()
	f := kepler{e: interval.Point(0.5), m: interval.Point(1)}
	result, err := subdivision.SolveFunction(ctx, f, interval.Box{interval.Entire()}, subdivision.Options{})
	if err != nil {
		log.Fatal(err)
	}
	box, err := result.Roots[0].Enclose(ctx, 40)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d root: %.9f\n", len(result.Roots), box[0].Mid())
	// Output: 1 root: 1.498701134
}
