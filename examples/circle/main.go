// Circle intersects a circle with a hyperbola, in the right half of the plane.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/rootbox/rootbox/sas"
)

func main() {
	system, err := sas.Parse("x^2 + y^2 = 3, x*y = 1, x > 0")
	if err != nil {
		log.Fatal(err)
	}
	result, err := sas.Solve(context.Background(), system)
	if err != nil { // a nil error means that no solution is missing
		log.Fatal(err)
	}
	for _, s := range result.Solutions {
		fmt.Printf("%.12f %.12f\n", s.Float("x"), s.Float("y"))
	}
}
