// Unsound catches a faulty interval function with package intervaltest, and prints a
// counterexample that has been shrunk. In a test, CheckEnclosure does the same and fails.
package main

import (
	"fmt"
	"log"
	"math/big"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/interval/intervaltest"
)

// byEnds evaluates x² at both ends of x. That would do for a monotonic function.
func byEnds(x interval.Box) interval.Interval { return x[0].Lower().Sqr().Hull(x[0].Upper().Sqr()) }

// bySqr is right.
func bySqr(x interval.Box) interval.Interval { return x[0].Sqr() }

func check(name string, f func(interval.Box) interval.Interval) {
	square := intervaltest.Exact(func(p []*big.Rat) *big.Rat { return p[0].Mul(p[0], p[0]) })
	miss, err := intervaltest.FindMiss(interval.Box{interval.Entire()}, f, square, 100)
	switch {
	case err != nil:
		log.Fatal(err)
	case miss == nil:
		fmt.Printf("%s:\n  no counterexample\n", name)
	default:
		fmt.Printf("%s:\n  %v\n", name, miss)
	}
}

func main() {
	check("byEnds", byEnds)
	check("bySqr", bySqr)
}
