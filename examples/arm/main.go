// Arm lists every pose in which a robot arm reaches a point. The arm turns on its base, and
// has a shoulder and an elbow, each with its limits. An empty list is a proof that the point
// is out of reach.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/rootbox/rootbox/sas"
)

// kinematics gives the position (x, y, z) of the hand, in metres.
const kinematics = `
vars base, shoulder, elbow, x, y, z
let reach = 0.45*cos(shoulder) + 0.4*cos(shoulder + elbow)
x = reach*cos(base)
y = reach*sin(base)
z = 0.3 + 0.45*sin(shoulder) + 0.4*sin(shoulder + elbow)

base     in [-170°, 170°]
shoulder in [-10°, 190°]
elbow    in [-150°, 150°]
`

func degrees(radians float64) float64 { return radians * 180 / math.Pi }

func run(ctx context.Context) error {
	arm, err := sas.Parse(kinematics)
	if err != nil {
		return err
	}
	for _, target := range [][3]float64{{0.3, 0.2, 0.8}, {0.6, 0, 0.25}, {0.1, 0.05, 0.3}} {
		system, err := sas.Substitute(arm, map[string]float64{"x": target[0], "y": target[1], "z": target[2]})
		if err != nil {
			return err
		}
		result, err := sas.Solve(ctx, system)
		if err != nil {
			return err
		}
		fmt.Printf("poses that reach %v: %d\n", target, len(result.Solutions))
		for _, s := range result.Solutions {
			fmt.Printf("  base %6.1f°, shoulder %5.1f°, elbow %6.1f°\n", degrees(s.Float("base")), degrees(s.Float("shoulder")), degrees(s.Float("elbow")))
		}
	}
	return nil
}

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}
