package homotopy_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/poly"
)

// equations reads polynomials in x and y.
func equations(texts ...string) (eqs []isolate.Polynomial) {
	ring, err := poly.NewRing("x", "y")
	if err != nil {
		log.Fatal(err)
	}
	for _, text := range texts {
		p, err := ring.Parse(text)
		if err != nil {
			log.Fatal(err)
		}
		eqs = append(eqs, p)
	}
	return eqs
}

func ExampleSolve() {
	ctx := context.Background()
	result, err := homotopy.Solve(ctx, equations("x^2*y - 2", "x*y^2 + x - 3"), homotopy.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d solutions, %v %d, complete: %v\n", result.Solutions, result.Bound.Kind, result.Bound.Value, result.Complete)
	for _, root := range result.Real {
		box, err := root.Enclose(ctx, 100)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("x = %.20f, y = %.20f\n", box[0].Mid(), box[1].Mid())
	}
	// Output:
	// 4 solutions, mixed volume 4, complete: true
	// x = 1.34089754280380058673, y = 1.11234320405706576677
	// x = 2.82201569003136122651, y = 0.25113725765545191650
}

// Certify turns rough points from any source into proofs.
func ExampleCertify() {
	eqs := equations("x^2 + y^2 - 4", "y - x^2")
	points := [][]complex128{{1.25, 1.56}, {1.2, 1.6}, {-1.25, 1.56}, {1.6i, -2.56}}
	certificate, err := homotopy.Certify(context.Background(), eqs, points, homotopy.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for i, k := range certificate.Index {
		fmt.Printf("point %d: solution %d, real: %v\n", i, k, certificate.Solutions[k].Real != nil)
	}
	bound, err := homotopy.Bezout(eqs)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("with the conjugate, these are all:", len(certificate.Solutions) == bound)
	// Output:
	// point 0: solution 0, real: true
	// point 1: solution 0, real: true
	// point 2: solution 1, real: true
	// point 3: solution 2, real: false
	// with the conjugate, these are all: true
}
