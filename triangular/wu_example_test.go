package triangular_test

import (
	"context"
	"fmt"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/triangular"
)

// The equations hold on the whole line x = y. Without it, four points are left.
func ExampleWu() {
	ring, _ := poly.NewRing("x", "y")
	x, y := ring.Var("x"), ring.Var("y")
	f, _ := ring.Parse("x^3 - 4*x - (y^3 - 4*y)")
	g, _ := ring.Parse("(x*y - 1)*(x - y)")
	wu := triangular.Wu{Order: []string{"x", "y"}}

	_, err := wu.Decompose(context.Background(), []poly.Poly{f, g}, nil)
	fmt.Println(err)
	d, _ := wu.Decompose(context.Background(), []poly.Poly{f, g}, []poly.Poly{x.Sub(y)})
	fmt.Println(d.Chains)
	// Output:
	// triangular: the equations have infinitely many complex solutions
	// [[x^4 - 3*x^2 + 1 x*y - 1]]
}

// The input is triangular in the order y, x. Over y = 1 its root in x is double.
func ExampleRecognize() {
	ring, _ := poly.NewRing("x", "y")
	f, _ := ring.Parse("x^2 + y - 1")
	g, _ := ring.Parse("y^2 - 1")
	d, ok, _ := triangular.Recognize(context.Background(), []poly.Poly{f, g})
	fmt.Println(ok, d.Chains)
	// Output: true [[y + 1 y + x^2 - 1] [y - 1 x]]
}

// A circle meets a hyperbola. The remainder proves that there (x+y)^2 is 5.
func ExampleCharacteristicSet() {
	ring, _ := poly.NewRing("x", "y")
	circle, _ := ring.Parse("x^2 + y^2 - 3")
	hyperbola, _ := ring.Parse("x*y - 1")
	claim, _ := ring.Parse("(x + y)^2 - 5")
	set, _ := triangular.CharacteristicSet(context.Background(), []poly.Poly{circle, hyperbola})
	fmt.Println(set)
	fmt.Println(triangular.Remainder(context.Background(), claim, set))
	// Output:
	// [x^4 - 3*x^2 + 1 x*y - 1]
	// 0 <nil>
}

// The roots of a linear equation, for all values of its coefficients.
func ExampleZeroDecomposition() {
	ring, _ := poly.NewRing("a", "b", "x")
	f, _ := ring.Parse("a*x - b")
	components, _ := triangular.ZeroDecomposition(context.Background(), []poly.Poly{f})
	for _, c := range components {
		fmt.Println("zero:", c.Set, "not zero:", c.NonZero)
	}
	// Output:
	// zero: [a*x - b] not zero: [a]
	// zero: [a b] not zero: []
}

func ExampleIsRegular() {
	ring, _ := poly.NewRing("x", "y")
	f, _ := ring.Parse("x^2 - 1")
	g, _ := ring.Parse("(x - 1)*y + 1")
	fmt.Println(triangular.IsRegular(context.Background(), []poly.Poly{f, g}))
	fmt.Println(triangular.Resultant(context.Background(), g.LeadingCoeff("y"), []poly.Poly{f}))
	// Output:
	// false <nil>
	// 0 <nil>
}

// Of the four points (±√2, ±√2), two lie on the diagonal.
func ExampleSplit() {
	ring, _ := poly.NewRing("x", "y")
	f, _ := ring.Parse("x^2 - 2")
	g, _ := ring.Parse("y^2 - 2")
	diagonal, _ := ring.Parse("y - x")
	fmt.Println(triangular.Split(context.Background(), triangular.Chain{f, g}, diagonal))
	// Output: [[x^2 - 2 -x + y]] [[x^2 - 2 x + y]] <nil>
}

// The two polynomials in y have a common root only where x^2 is 2.
func ExampleGCD() {
	first, _ := poly.NewRing("x")
	ring, _ := poly.NewRing("x", "y")
	f, _ := first.Parse("x^4 - 5*x^2 + 6")
	p, _ := ring.Parse("y^2 - 2")
	q, _ := ring.Parse("y^2 - x*y")
	divisors, _ := triangular.GCD(context.Background(), triangular.Chain{f}, p, q, "y")
	for _, d := range divisors {
		fmt.Println(d.Chain, d.Poly)
	}
	// Output:
	// [x^2 - 3] 1
	// [x^2 - 2] x*y - 2
}

// The constraint y >= x becomes y > x on one chain, and holds on all of the other.
func ExampleRegularize() {
	ring, _ := poly.NewRing("x", "y")
	f, _ := ring.Parse("(x^2 - 2)^2")
	g, _ := ring.Parse("y^2 - 2")
	above, _ := ring.Parse("y - x")
	systems, _ := triangular.Regularize(context.Background(), triangular.System{Chain: triangular.Chain{f, g}, NonNegative: []poly.Poly{above}})
	for _, s := range systems {
		fmt.Println(s.Chain, s.Positive)
	}
	// Output:
	// [x^2 - 2 -x + y] []
	// [x^2 - 2 x + y] [-x + y]
}

// As x moves, the points of the circle with y > x change in number only at the
// roots of these.
func ExampleCritical() {
	ring, _ := poly.NewRing("x", "y")
	f, _ := ring.Parse("x^3 - 2")
	circle, _ := ring.Parse("x^2 + y^2 - 4")
	above, _ := ring.Parse("y - x")
	fmt.Println(triangular.Critical(context.Background(), triangular.System{Chain: triangular.Chain{f, circle}, Positive: []poly.Poly{above}}))
	// Output: [x^2 - 4 x^2 - 2] <nil>
}
