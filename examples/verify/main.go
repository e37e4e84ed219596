// Verify is a small verification tool. It proves that a polynomial stays below a
// bound on a smooth, bounded surface, or prints a point where it does not.
//
// A continuous function has a maximum on such a surface, and there its gradient
// is a multiple of the surface's normal. So the claim holds just if no point of
// that kind exceeds the bound: if a system of equations and one inequality has no
// solution.
package main

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas"
)

// violations returns the system whose solutions are the critical points of f on
// surface = 0 at which f is positive.
func violations(f, surface poly.Poly) (sas.System, error) {
	vars := surface.Ring().Vars()
	multiplier := surface.Ring().Fresh("lambda")
	ring, err := poly.NewRing(append(vars, multiplier)...)
	if err != nil {
		return sas.System{}, err
	}
	system := sas.System{Vars: ring.Vars(), Constraints: []sas.Constraint{
		sas.Eq(surface, ring.Int(0)),
		sas.Gt(f, ring.Int(0)),
	}}
	for _, v := range vars {
		system.Constraints = append(system.Constraints, sas.Eq(f.Derivative(v), ring.Var(multiplier).Mul(surface.Derivative(v))))
	}
	return system, nil
}

// verify decides whether left <= right wherever surface is zero.
func verify(ctx context.Context, left, right string, surface poly.Poly) (string, error) {
	excess, err := surface.Ring().Parse("(" + left + ") - (" + right + ")")
	if err != nil {
		return "", err
	}
	system, err := violations(excess, surface)
	if err != nil {
		return "", err
	}
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	result, err := sas.Solver{MaxMemory: 1 << 30}.Solve(ctx, system)
	switch {
	case len(result.Solutions) > 0: // a solution is certified even if others may be missing
		verdict := "false at"
		for i, name := range surface.Ring().Vars() {
			verdict += fmt.Sprintf(" %s = %s...", name, result.Solutions[0].Box[i].Lo.FloatString(9))
		}
		return verdict, nil
	case err != nil:
		return "", err
	}
	return "proved", nil
}

func main() {
	sphere, err := poly.Parse("x^2 + y^2 + z^2 - 3")
	if err != nil {
		log.Fatal(err)
	}
	// The first bound is met exactly, at (1, 1, 1). No tolerance could tell it
	// from the second.
	for _, claim := range [][2]string{{"x*y*z", "1"}, {"x*y*z", "1 - 1e-50"}, {"x*y + z", "199/100"}} {
		verdict, err := verify(context.Background(), claim[0], claim[1], sphere)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s <= %s where %v = 0: %s\n", claim[0], claim[1], sphere, verdict)
	}
}
