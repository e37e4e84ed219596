package tutorial_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/triangular"
)

// realZeros returns those of some equations, with the coordinates in the order of their ring.
func realZeros(ctx context.Context, ring *poly.Ring, equations []poly.Poly) ([]isolate.Root, error) {
	decomposition, err := triangular.Groebner{}.Decompose(ctx, equations, nil)
	if err != nil {
		return nil, err
	}
	var zeros []isolate.Root
	for _, chain := range decomposition.Chains {
		roots, err := isolate.ChainRoots(ctx, isolate.AsPolynomials(chain), isolate.Options{})
		if err != nil {
			return nil, err
		}
		positions, err := chain.Positions(ring.Vars()...) // a chain has an order of its own
		if err != nil {
			return nil, err
		}
		for _, root := range roots {
			zeros = append(zeros, isolate.Project(root, positions))
		}
	}
	return zeros, nil
}

func Example_layers() {
	ctx := context.Background()
	ring, err := poly.NewRing("x", "y")
	if err != nil {
		log.Fatal(err)
	}
	equations, err := ring.ParseAll("x^2 + y^2 - 1", "y - x^3")
	if err != nil {
		log.Fatal(err)
	}
	zeros, err := realZeros(ctx, ring, equations)
	if err != nil {
		log.Fatal(err)
	}
	for _, zero := range zeros {
		box, err := zero.Enclose(ctx, 100) // bits
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("x in %.20f\n", box[0])
	}
	// Output:
	// x in [-0.82603135765418695597, -0.82603135765418695596]
	// x in [0.82603135765418695596, 0.82603135765418695597]
}
