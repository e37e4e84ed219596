package groebner_test

import (
	"context"
	"fmt"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/poly/groebner"
)

// A lexicographic basis eliminates the first variables.
func ExampleCompute() {
	ring, _ := poly.NewRing("x", "y")
	circle, _ := ring.Parse("x^2 + y^2 - 3")
	hyperbola, _ := ring.Parse("x*y - 1")
	basis, _ := groebner.Compute(context.Background(), []poly.Poly{circle, hyperbola}, groebner.Options{Order: poly.Lex})
	fmt.Println(basis.Polys(), basis.Degree())
	// Output: [y^4 - 3*y^2 + 1 x + y^3 - 3*y] 4
}

// A normal form gives the value of a polynomial on all solutions at once.
func ExampleBasis_NormalForm() {
	ring, _ := poly.NewRing("x", "y")
	circle, _ := ring.Parse("x^2 + y^2 - 3")
	hyperbola, _ := ring.Parse("x*y - 1")
	p, _ := ring.Parse("(x + y)^4")
	basis, _ := groebner.Compute(context.Background(), []poly.Poly{circle, hyperbola}, groebner.Options{})
	fmt.Println(basis.NormalForm(context.Background(), p))
	// Output: 25 <nil>
}

// Bézout's bound allows 10 solutions here. Whoever has found 2 can stop.
func ExampleEstimateDegree() {
	ring, _ := poly.NewRing("x", "y")
	f, _ := ring.Parse("x*y - 2")
	g, _ := ring.Parse("x^3*y^2 - 3*x*y^2 + 1")
	estimate, _ := groebner.EstimateDegree(context.Background(), []poly.Poly{f, g}, groebner.Options{})
	proved, _ := estimate.Prove(context.Background(), estimate.Degree())
	fmt.Println(estimate.Degree(), proved)
	// Output: 2 true
}
