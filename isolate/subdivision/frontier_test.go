package subdivision_test

import (
	"context"
	"fmt"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/subdivision"
)

func ExampleFrontier() {
	ctx, opt := context.Background(), subdivision.Options{}
	s := subdivision.System{
		Vars:      []string{"x"},
		Box:       interval.Box{interval.Between(-100, 100)},
		Equations: []expr.Expr{expr.Var("x").Sin()},
	}
	whole, _ := subdivision.Begin(ctx, s, opt)
	whole, _ = whole.Advance(ctx, s, 1, opt)

	// Each box could go to another machine. The root at 0 is on a face, and is found twice.
	left := whole.Left
	for box := range slices.Chunk(whole.Pending, 1) {
		part, _ := subdivision.Frontier{Domain: whole.Domain, Pending: box}.Advance(ctx, s, 0, opt)
		left = append(left, part.Left...)
	}
	result, err := subdivision.Frontier{Domain: whole.Domain, Left: left}.Finish(ctx, s, opt)
	fmt.Println(len(whole.Pending) > 1, len(result.Roots), len(result.Unresolved), err)
	// Output: true 63 0 <nil>
}
