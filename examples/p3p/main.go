// P3p finds the position of a camera from three known points, by wiring poly,
// triangular and isolate together without package sas.
//
// The points are the corners of a triangle with sides 1, a and b. The camera sees
// each side at sixty degrees, and the law of cosines ties its distances x, y and
// z from the corners to the sides. In Xia and Zhang's Example 7, a and b are
// themselves roots of polynomials, and the one solution is a double one.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/triangular"
)

// isPositive shrinks the box around a root until it shows the sign of p. That
// ends, because no constraint of a regular system vanishes at a root.
func isPositive(ctx context.Context, p poly.Poly, root isolate.Root) (bool, error) {
	for prec := uint(32); ; prec *= 2 {
		box, err := root.Enclose(ctx, prec)
		if err != nil {
			return false, err
		}
		if value, err := poly.Eval(p, interval.BigArithmetic(prec), box); err != nil || !value.ContainsZero() {
			return value.IsPositive(), err
		}
	}
}

// printSolutions isolates the real zeros of a regular system's chain, and prints
// the named coordinates of those that meet its constraints.
func printSolutions(ctx context.Context, s triangular.System, names []string) error {
	positions, err := s.Chain.Positions(names...)
	if err != nil {
		return err
	}
	roots, err := isolate.ChainRoots(ctx, isolate.AsPolynomials(s.Chain), isolate.Options{})
	if err != nil {
		return err
	}
	for _, p := range s.Positive {
		var kept []isolate.Root
		for _, root := range roots {
			if positive, err := isPositive(ctx, p, root); err != nil {
				return err
			} else if positive {
				kept = append(kept, root)
			}
		}
		roots = kept
	}
	for _, root := range roots {
		box, err := isolate.Project(root, positions).Enclose(ctx, 64)
		if err != nil {
			return err
		}
		for i, name := range names {
			fmt.Printf("%s in %.10f\n", name, box[i])
		}
	}
	return nil
}

func run(ctx context.Context) error {
	ring, err := poly.NewRing("b", "a", "x", "y", "z")
	if err != nil {
		return err
	}
	equations, err1 := ring.ParseAll(
		"x^2 + y^2 - x*y - 1",
		"y^2 + z^2 - y*z - a^2",
		"z^2 + x^2 - z*x - b^2",
		"a^2 - 1 + b - b^2",
		"3*b^6 + 56*b^4 - 122*b^3 + 56*b^2 + 3",
	)
	positive, err2 := ring.ParseAll("x", "y", "z", "a + 1 - b")
	nonNegative, err3 := ring.ParseAll("a - 1", "b - a")
	if err := errors.Join(err1, err2, err3); err != nil {
		return err
	}
	d, err := triangular.Wu{Order: ring.Vars()}.Decompose(ctx, equations, positive)
	if err != nil {
		return err
	}
	for _, chain := range d.Chains {
		systems, err := triangular.Regularize(ctx, triangular.System{Chain: chain, Positive: positive, NonNegative: nonNegative})
		for i := 0; err == nil && i < len(systems); i++ {
			err = printSolutions(ctx, systems[i], ring.Vars())
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}
