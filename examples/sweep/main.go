// Sweep follows the steady states of a gene that activates itself, as an outside signal
// rises. Between two thresholds there are three, and the cell is a switch. The sweep brackets
// the thresholds; one more equation, with the signal as an unknown, gives them exactly.
package main

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas"
)

// growth is the rate of change of the protein's concentration x.
const growth = "signal + x^2/(1 + x^2) - 0.55*x"

// printStates solves for one value of the signal. A state is stable where the growth falls.
func printStates(ctx context.Context, steady sas.System, rate expr.Expr, signal *big.Rat) error {
	system, err := sas.Substitute(steady, map[string]*big.Rat{"signal": signal})
	if err != nil {
		return err
	}
	result, err := sas.Solve(ctx, system)
	if err != nil {
		return err
	}
	fmt.Printf("signal %s:", signal.FloatString(2))
	for _, s := range result.Solutions {
		slope, err := s.SignOf(ctx, rate.Derivative("x"))
		if err != nil {
			return err
		}
		fmt.Printf(" %.3f (%s)", s.Float("x"), map[int]string{-1: "stable", 0: "threshold", 1: "unstable"}[slope])
	}
	fmt.Println()
	return nil
}

func run(ctx context.Context) error {
	rate, err := expr.Parse(growth)
	if err != nil {
		return err
	}
	steady := sas.NewSystem([]string{"signal", "x"}, sas.Relate(rate, sas.Equal, 0), sas.Relate(expr.Var("x"), sas.GreaterEqual, 0))
	for step := range int64(6) {
		if err := printStates(ctx, steady, rate, big.NewRat(2*step, 100)); err != nil {
			return err
		}
	}

	steady.Constraints = append(steady.Constraints, sas.Relate(rate.Derivative("x"), sas.Equal, 0))
	thresholds, err := sas.Solve(ctx, steady)
	if err != nil {
		return err
	}
	for _, s := range thresholds.Solutions {
		fmt.Printf("two states merge at signal %.10f\n", s.Float("signal"))
	}
	return nil
}

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}
