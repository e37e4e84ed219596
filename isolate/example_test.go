package isolate_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/poly"
)

// inXY parses polynomials in x and y, in that order.
func inXY(texts ...string) []isolate.Polynomial {
	ring, err := poly.NewRing("x", "y")
	if err != nil {
		log.Fatal(err)
	}
	var ps []isolate.Polynomial
	for _, text := range texts {
		p, err := ring.Parse(text)
		if err != nil {
			log.Fatal(err)
		}
		ps = append(ps, p)
	}
	return ps
}

// show prints a root to 25 places, or exactly where its box is a point.
func show(root isolate.Root) {
	box, err := root.Enclose(context.Background(), 100)
	if err != nil {
		log.Fatal(err)
	}
	var sides []string
	for _, side := range box {
		if side.IsPoint() {
			sides = append(sides, side.Mid().Text('g', -1))
		} else {
			sides = append(sides, side.Mid().Text('f', 25))
		}
	}
	fmt.Println(sides)
}

func ExampleRealRoots() {
	// Float64 cannot tell the two roots near 0.0001 apart.
	p := inXY("(x^8 - 2*(10000*x - 1)^2) * (4*x - 3)^2")[0]
	roots, err := isolate.RealRoots(context.Background(), p, isolate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, root := range roots {
		show(root)
	}
	// Output:
	// [-24.1827450844610134533307351]
	// [0.0000999999999999999929289]
	// [0.0001000000000000000070711]
	// [0.75]
	// [24.1826784177943459422315021]
}

func ExampleUnivariate() {
	golden := isolate.Univariate{big.NewRat(-1, 1), big.NewRat(-1, 1), big.NewRat(1, 1)}
	roots, err := isolate.RealRoots(context.Background(), golden, isolate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	show(roots[1])
	// Output: [1.6180339887498948482045868]
}

func ExampleChainRoots() {
	roots, err := isolate.ChainRoots(context.Background(), inXY("x^3 - 2*x", "y^2 - x - 1"), isolate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, root := range roots {
		show(root)
	}
	// Output:
	// [0 -1]
	// [0 1]
	// [1.4142135623730950488016887 -1.5537739740300373073441590]
	// [1.4142135623730950488016887 1.5537739740300373073441590]
}

func ExampleBoundPolynomials() {
	x := interval.Box{interval.Between(1.25, 1.5)}.Big(53)
	lower, upper, err := isolate.BoundPolynomials(context.Background(), inXY("x*y^2 - x^2")[0], x)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(lower, upper)
	// Output: [-9/4 0/1 5/4] [-25/16 0/1 3/2]
}

func ExampleCertify() {
	f, err := isolate.Polynomials(inXY("x^2 + y^2 - 1", "y - x^2"), nil)
	if err != nil {
		log.Fatal(err)
	}
	guess := interval.Box{interval.Point(1), interval.Point(1)}.Big(53)
	zero, err := isolate.Certify(context.Background(), f, guess, isolate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	show(zero)
	// Output: [0.7861513777574232860695586 0.6180339887498948482045868]
}

func ExampleCertifyIn() {
	f, err := isolate.Polynomials(inXY("x^3 - x - 1"), nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, x := range []interval.Interval{interval.Between(1.25, 1.5), interval.Between(1.5, 2)} {
		if zero, err := isolate.CertifyIn(context.Background(), f, interval.Box{x}.Big(53), isolate.Options{}); err != nil {
			fmt.Println(err)
		} else {
			show(zero)
		}
	}
	// Output:
	// [1.3247179572447460259609089]
	// isolate: the box holds no zero
}

func ExampleKrawczyk() {
	f, err := isolate.Polynomials(inXY("x^2 + y^2 - 1", "y - x^2"), nil)
	if err != nil {
		log.Fatal(err)
	}
	box := interval.Box{interval.Between(0.7, 0.9), interval.Between(0.5, 0.7)}
	image, ok := isolate.Krawczyk(f.Eval, box)
	fmt.Println("exactly one zero:", ok && image.Interior(box))
	// Output: exactly one zero: true
}
