// Tolerances bounds the operating point of a diode behind a resistor, for every supply and
// every resistor that the data sheets allow. A Monte Carlo run samples that range from inside;
// the box holds all of it.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/sas"
)

// circuit is in volts, milliamperes and kilohms.
const circuit = `
vars v, i, supply, r
supply = v + r*i
v = 0.026*log(1 + i/1e-9)    # Shockley's law
i in [0, 100], v in [0, 6]
`

// within returns the numbers that are within some percent of a nominal value.
func within(nominal, percent float64) interval.Interval {
	deviation := interval.Between(-percent, percent).Div(interval.Point(100))
	return interval.Point(nominal).Mul(interval.Point(1).Add(deviation))
}

func run(ctx context.Context) error {
	template, err := sas.Parse(circuit)
	if err != nil {
		return err
	}
	for _, percent := range []float64{1, 5} {
		system, err := sas.Substitute(template, map[string]interval.Interval{"supply": within(5, 2), "r": within(1, percent)})
		if err != nil {
			return err
		}
		result, err := sas.Solve(ctx, system)
		if err != nil {
			return err
		}
		for _, s := range result.Solutions { // each choice of the parts has exactly one in the box
			v, _ := s.Side("v")
			i, _ := s.Side("i")
			fmt.Printf("%v%% resistor: v in %.2f V, i in %.1f mA\n", percent, v.Big(53), i.Big(53))
		}
	}
	return nil
}

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}
