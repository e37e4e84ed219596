// Unsound catches a faulty interval function with package intervaltest, and
// prints the counterexample that rapid has shrunk it to.
//
// In your own code the calls of CheckEnclosure belong in a test, with its
// *testing.T. Here a stand-in takes its place, so that the failure can be shown.
package main

import (
	"flag"
	"fmt"
	"log"
	"math/big"
	"strings"
	"testing"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/interval/intervaltest"
)

// byEnds evaluates x² at both ends of x. That would do for a monotonic function.
func byEnds(x interval.Box) interval.Interval { return x[0].Lower().Sqr().Hull(x[0].Upper().Sqr()) }

// bySqr is right.
func bySqr(x interval.Box) interval.Interval { return x[0].Sqr() }

func main() {
	testing.Init()
	settings := []string{"-rapid.nofailfile", "-rapid.seed=1"}
	if err := flag.CommandLine.Parse(settings); err != nil {
		log.Fatal(err)
	}
	domain := interval.Box{interval.Entire()}
	square := intervaltest.Exact(func(p []*big.Rat) *big.Rat { return p[0].Mul(p[0], p[0]) })

	fmt.Println("byEnds:")
	intervaltest.CheckEnclosure(printer{}, domain, byEnds, square)
	fmt.Println("bySqr:")
	intervaltest.CheckEnclosure(printer{}, domain, bySqr, square)
}

// A printer stands in for a *testing.T, and prints the verdict.
type printer struct{ testing.TB }

func (printer) Helper()      {}
func (printer) Name() string { return "unsound" }
func (printer) Failed() bool { return false }

func (printer) Logf(format string, _ ...any) {
	if strings.Contains(format, "OK") {
		fmt.Println("  no counterexample")
	}
}

func (printer) Errorf(format string, args ...any) {
	headline, _, _ := strings.Cut(fmt.Sprintf(format, args...), "\n")
	_, counterexample, _ := strings.Cut(headline, ": ")
	fmt.Println(" ", counterexample)
}
