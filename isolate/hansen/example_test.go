package hansen_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/hansen"
	"github.com/rootbox/rootbox/poly"
)

// pi is a parameter that can be enclosed as narrowly as the solver likes.
type pi struct{}

func (pi) Enclose(_ context.Context, prec uint) (interval.BigBox, error) {
	return interval.BigBox{interval.BigPi(prec + 2)}, nil
}

// Where does the circle x² + y² = π meet the parabola y = x²?
func ExampleSolve() {
	ctx := context.Background()
	ring, err := poly.NewRing("x", "y", "p")
	if err != nil {
		log.Fatal(err)
	}
	x, y, p := ring.Var("x"), ring.Var("y"), ring.Var("p")
	eqs := []isolate.Polynomial{x.Mul(x).Add(y.Mul(y)).Sub(p), y.Sub(x.Mul(x))}
	result, err := hansen.Solve(ctx, eqs, 2, pi{}, hansen.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, root := range result.Roots {
		box, err := root.Enclose(ctx, 50)
		fmt.Printf("%.6f %v\n", box, err)
	}
	fmt.Println("unresolved:", len(result.Unresolved))
	// Output:
	// [[-1.158287, -1.158286] [1.341627, 1.341628]] <nil>
	// [[1.158286, 1.158287] [1.341627, 1.341628]] <nil>
	// unresolved: 0
}

func ExampleIntervalZeros() {
	// x² + [-1/2, 1/2] x + [-3, -2]
	p := hansen.Univariate[interval.Interval]{interval.Between(-3, -2), interval.Between(-0.5, 0.5), interval.Point(1)}
	lower, upper := p.Bounds(false)
	fmt.Println(lower, upper)
	zeros, err := hansen.IntervalZeros(context.Background(), p, hansen.Options{})
	fmt.Printf("%.3f %v\n", zeros, err)
	// Output:
	// [[-3, -3] [-0.5, -0.5] [1, 1]] [[-2, -2] [0.5, 0.5] [1, 1]]
	// [[-2.000, -1.186] [1.186, 2.000]] <nil>
}

func ExampleZeros() {
	// sin x - x/10, over the whole line.
	tenth := interval.FromRat(big.NewRat(1, 10))
	f := func(x interval.Interval) (value, derivative interval.Interval, smooth bool) {
		return x.Sin().Sub(tenth.Mul(x)), x.Cos().Sub(tenth), true
	}
	zeros, err := hansen.Zeros(context.Background(), f, interval.Entire(), hansen.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(zeros), "zeros")
	for _, z := range zeros[4:] {
		fmt.Printf("%.6f %v\n", z.Interval, z.Unique)
	}
	// Output:
	// 7 zeros
	// [2.852341, 2.852342] true
	// [7.068174, 7.068175] true
	// [8.423203, 8.423204] true
}

func ExamplePolynomialZeros() {
	// x⁴ - 2x² has two simple zeros and a double one.
	p := hansen.Univariate[interval.Interval]{2: interval.Point(-2), 4: interval.Point(1)}
	zeros, err := hansen.PolynomialZeros(context.Background(), p, hansen.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, z := range zeros {
		fmt.Printf("%.4f %v\n", z.Interval, z.Unique)
	}
	// Output:
	// [-1.4143, -1.4142] true
	// [0.0000, 0.0000] false
	// [1.4142, 1.4143] true
}

// Example 2.8 of Jäger and Ratz.
func ExampleSPolynomial() {
	term := func(lo, hi float64, exponents ...int) hansen.Term {
		return hansen.Term{Coeff: interval.Between(lo, hi).Big(64), Exponents: exponents}
	}
	f := hansen.Poly{term(2, 3, 2), term(1, 1, 0, 2)}
	g := hansen.Poly{term(1, 2, 1, 1), term(1, 1, 0, 0, 1)}
	fmt.Println(hansen.SPolynomial(f, g))
	// Output: [-3, -2]*x1*x3 + [1, 2]*x2^3 <nil>
}

// Example 2.6 of Jäger and Ratz.
func ExampleBuchberger() {
	term := func(c float64, exponents ...int) hansen.Term {
		return hansen.Term{Coeff: interval.Point(c).Big(64), Exponents: exponents}
	}
	polys := []hansen.Poly{
		{term(1, 2), term(-1, 0, 0, 1)},
		{term(1, 2), term(-1, 0, 2)},
		{term(1, 0, 1), term(-1, 0, 0, 2)},
	}
	basis, err := hansen.Buchberger(context.Background(), polys, 3, hansen.Options{Order: []int{0, 1, 2}})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range basis.Polys {
		fmt.Println(p)
	}
	fmt.Println(basis.Finite, basis.Stats.SPolynomials, basis.Stats.Reductions)
	// Output:
	// [-1, -1]*x3^4 + [1, 1]*x3
	// [1, 1]*x2 + [-1, -1]*x3^2
	// [1, 1]*x1^2 + [-1, -1]*x3
	// true 1 2
}

func ExampleTriangularZeros() {
	// x² = π and y² = x, where y >= 0.
	ring, err := poly.NewRing("x", "y", "p")
	if err != nil {
		log.Fatal(err)
	}
	x, y, p := ring.Var("x"), ring.Var("y"), ring.Var("p")
	eqs := []isolate.Polynomial{x.Mul(x).Sub(p), y.Mul(y).Sub(x)}
	boxes, err := hansen.TriangularZeros(context.Background(), eqs, 2, pi{}, hansen.Options{Accuracy: 30, NonNegative: []int{1}})
	fmt.Printf("%.6f %v\n", boxes, err)
	// Output: [[[1.772453, 1.772454] [1.331335, 1.331336]]] <nil>
}
