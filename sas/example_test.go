package sas_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas"
)

func Example() {
	system, _ := sas.Parse("x^2 + y^2 = 1, 2*x = 1, y > 0")
	result, err := sas.Solve(context.Background(), system)
	fmt.Println(len(result.Solutions), result.Complete, err)
	box := result.Solutions[0].Box
	fmt.Println(box[0], box[1].Lo.FloatString(10))
	// Output:
	// 1 proven <nil>
	// [1/2, 1/2] 0.8660254038
}

func ExampleSolver_Count() {
	ring, _ := poly.NewRing("x", "y")
	x, y := ring.Var("x"), ring.Var("y")
	system := sas.NewSystem(ring.Vars(),
		sas.Eq(x.Pow(3).Sub(y.Pow(3)), x.Sub(y)),
		sas.Eq(x.Pow(4), y.Pow(4)),
	)
	_, err := sas.Solver{}.Count(context.Background(), system)
	fmt.Println(errors.Is(err, sas.ErrPositiveDimensional))

	system.Constraints = append(system.Constraints, sas.Ne(x, y))
	fmt.Println(sas.Solver{}.Count(context.Background(), system))
	// Output:
	// true
	// 2 <nil>
}

func ExampleSolution() {
	ctx := context.Background()
	system, _ := sas.Parse("x^2 = 2, x > 0, 3*y = x^4")
	result, _ := sas.Solve(ctx, system)
	s := result.Solutions[0]

	width, _ := new(big.Rat).SetString("1e-50")
	box, _ := s.Refine(ctx, width)
	fmt.Println(box[0].Lo.FloatString(40))

	p, _ := poly.Parse("2*x^2 - 3*y")
	fmt.Println(s.Sign(ctx, p))
	x, _ := s.Rational(ctx, "x")
	y, _ := s.Rational(ctx, "y")
	fmt.Println(x == nil, y)
	// Output:
	// 1.4142135623730950488016887242096980785697
	// 0 <nil>
	// true 4/3
}
