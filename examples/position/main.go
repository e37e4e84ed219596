// Position finds a receiver from the times at which it hears four beacons. Its clock is off
// by an unknown amount, so each measured distance is too long by the same bias.
//
// A local method returns whichever position is nearer to its first guess. Here there turn
// out to be two, and one of them is below the floor.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas"
)

// A reading is a beacon's position and its measured distance, in metres.
type reading struct{ x, y, z, distance float64 }

var readings = []reading{
	{0, 0, 3.0, 6.785},
	{12, 0, 3.2, 10.223},
	{12, 9, 2.9, 11.579},
	{0, 9, 3.1, 8.911},
}

// systemOf says that each distance, less the bias, is the true one.
func systemOf(readings []reading) (sas.System, error) {
	ring, err := poly.NewRing("x", "y", "z", "bias")
	if err != nil {
		return sas.System{}, err
	}
	squaredGap := func(name string, value float64) poly.Poly { return ring.Var(name).Sub(ring.Float(value)).Pow(2) }
	var statements []sas.Formula
	for _, r := range readings {
		squaredDistance := poly.Sum(squaredGap("x", r.x), squaredGap("y", r.y), squaredGap("z", r.z))
		statements = append(statements,
			sas.Eq(squaredDistance, squaredGap("bias", r.distance)),
			sas.Relate(ring.Var("bias"), sas.LessEqual, r.distance),
		)
	}
	return sas.NewSystem(ring.Vars(), statements...), nil
}

func run(ctx context.Context) error {
	system, err := systemOf(readings)
	if err != nil {
		return err
	}
	result, err := sas.Solve(ctx, system)
	if err != nil {
		return err
	}
	height, err := poly.Parse("z")
	if err != nil {
		return err
	}
	for _, s := range result.Solutions {
		sign, err := s.Sign(ctx, height)
		if err != nil {
			return err
		}
		fmt.Printf("(%.2f, %.2f, %.2f) m, bias %.2f m, above the floor: %t\n", s.Float("x"), s.Float("y"), s.Float("z"), s.Float("bias"), sign > 0)
	}
	return nil
}

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}
