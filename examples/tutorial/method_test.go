package tutorial_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/sas"
)

// descartes solves one polynomial equation in one unknown.
type descartes struct{}

func (descartes) Find(ctx context.Context, p *sas.Problem) (sas.Findings, error) {
	equations, ok := p.Equations()
	if !ok || len(equations) != 1 || len(p.Vars()) != 1 {
		return sas.Findings{}, &sas.MethodError{Method: "descartes", Reason: "takes one polynomial in one unknown"}
	}
	p.Report(ctx, sas.Progress{Stage: "isolating roots"})
	roots, err := isolate.RealRoots(ctx, equations[0], isolate.Options{Workers: p.Workers()})
	return sas.Findings{Points: roots, Method: "descartes", Proof: "the rule of signs"}, err
}

func Example_method() {
	solver := sas.Solver{Method: descartes{}}
	for _, text := range []string{"x^3 = 2*x + 1, x > 0", "cos(x) = x"} {
		system, err := sas.Parse(text)
		if err != nil {
			log.Fatal(err)
		}
		result, err := solver.Solve(context.Background(), system)
		if err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Println(result)
	}
	// Output:
	// solution 1
	//   x = 1.618033988749894...
	// 	= (1 + sqrt(5))/2
	// 1 real solution and no other: proven (descartes: the rule of signs).
	// undecided: method descartes takes one polynomial in one unknown
}
