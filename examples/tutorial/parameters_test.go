package tutorial_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/rootbox/rootbox/sas"
)

func Example_parameters() {
	throw, err := sas.Parse(`
		speed*cos(angle)*t = distance
		speed*sin(angle)*t - 9.81/2*t^2 = 2
		angle in [0°, 90°], t in [0, 100]`)
	if err != nil {
		log.Fatal(err)
	}
	for _, distance := range []float64{30, 40, math.NaN()} {
		system, err := sas.Substitute(throw, map[string]float64{"speed": 20, "distance": distance})
		if errors.Is(err, sas.ErrNotFinite) {
			fmt.Println(err)
			continue
		} else if err != nil {
			log.Fatal(err)
		}
		result, err := sas.Solve(context.Background(), system)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v m: %v = %.3f\n", distance, result.Vars, result.Centers())
	}
	// Output:
	// 30 m: [angle t] = [[0.497 1.707] [1.140 3.591]]
	// 40 m: [angle t] = []
	// sas: bad value for distance: a number is NaN or infinite
}
