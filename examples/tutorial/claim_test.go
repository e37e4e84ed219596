package tutorial_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/rootbox/rootbox/sas"
)

func Example_claim() {
	// One step of Newton's method for the square root of a, from the guess x.
	const step = "a in [1, 4], x in [1, 2], y = (x + a/x)/2"
	solver := sas.Solver{MaxWork: 10e9, MaxMemory: 1 << 30}

	for _, text := range []string{"y^2 >= a", "y <= 2"} {
		hypotheses, claim, err := sas.Reader{}.ReadClaim(strings.NewReader(step + ", " + text))
		if err != nil {
			log.Fatal(err)
		}
		decision, err := solver.Prove(context.Background(), hypotheses, claim)
		if err != nil { // undecided, and so neither proved nor refuted
			log.Fatal(err)
		}
		fmt.Printf("%s: %v\n", text, decision.Verdict)
		if point := decision.Witness; point != nil {
			fmt.Println("  at the counterexample, y > 2 is", point.Float("y") > 2)
		}
	}
	// Output:
	// y^2 >= a: proved
	// y <= 2: refuted
	//   at the counterexample, y > 2 is true
}
