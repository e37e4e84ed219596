package tutorial_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"time"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas"
)

func Example_data() {
	flows := []float64{-100, 230, -131} // one for each year

	ring, err := poly.NewRing("rate", "discount")
	if err != nil {
		log.Fatal(err)
	}
	rate, discount := ring.Var("rate"), ring.Var("discount")
	worth := ring.Int(0)
	for year, flow := range flows {
		worth = worth.Add(ring.Float(flow).Mul(discount.Pow(year)))
	}
	system := sas.NewSystem(ring.Vars(),
		sas.Relate(worth, sas.Equal, 0),
		sas.Relate(discount.Mul(rate.Add(ring.Int(1))), sas.Equal, 1),
		sas.Relate(rate, sas.Greater, -1),
	)

	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	result, err := sas.Solve(ctx, system)
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range result.Solutions {
		fmt.Printf("rate %.4f\n", s.Float("rate"))

		sign, err := s.Sign(ctx, rate.Sub(ring.Const(big.NewRat(1, 10))))
		if err != nil {
			log.Fatal(err)
		}
		minimal, err := s.MinimalPolynomial(ctx, "rate")
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("  above 10%%: %t; a zero of %v\n", sign > 0, minimal)
	}
	// Output:
	// rate 0.0382
	//   above 10%: false; a zero of 100*rate^2 - 30*rate + 1
	// rate 0.2618
	//   above 10%: true; a zero of 100*rate^2 - 30*rate + 1
}
