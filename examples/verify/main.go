// Verify is a small verification tool. It proves that a dynamical system comes to
// rest from every state in a region, or prints a state where the argument fails.
//
// The argument is Lyapunov's. Let V be positive away from the origin, and let it
// fall along the flow wherever 0 < V <= level. If that region is bounded, no path
// leaves it, and every path in it tends to the origin.
package main

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas"
)

// lyapunovCondition returns the claim about v, for the flow that has a component for
// each variable of v's ring.
func lyapunovCondition(v poly.Poly, flow []poly.Poly, level poly.Poly) sas.Formula {
	ring := v.Ring()
	var (
		zero, rate poly.Poly
		atOrigin   []sas.Formula
	)
	for i, name := range ring.Vars() {
		rate = rate.Add(v.Derivative(name).Mul(flow[i]))
		atOrigin = append(atOrigin, sas.Eq(ring.Var(name), zero))
	}
	falls := sas.Implies(sas.Le(v, level), sas.Lt(rate, zero))
	return sas.Or(sas.And(atOrigin...), sas.And(sas.Gt(v, zero), falls))
}

// verify decides a claim about all states, within limits on time and memory.
func verify(ctx context.Context, state []string, claim sas.Formula) (sas.Decision, error) {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	return sas.Solver{MaxMemory: 1 << 30}.Prove(ctx, sas.System{Vars: state}, claim)
}

func main() {
	ring, err := poly.NewRing("x", "y")
	if err != nil {
		log.Fatal(err)
	}
	parse := func(text string) poly.Poly {
		p, err := ring.Parse(text)
		if err != nil {
			log.Fatal(err)
		}
		return p
	}
	// Van der Pol's oscillator in reverse time. The quadratic v comes from its linear part.
	flow := []poly.Poly{parse("-y"), parse("x + (x^2 - 1)*y")}
	v := parse("3/2*x^2 - x*y + y^2")

	// The best level lies between these two, where a simulation would hardly see it.
	for _, level := range []string{"2.3044", "2.3045"} {
		decision, err := verify(context.Background(), ring.Vars(), lyapunovCondition(v, flow, parse(level)))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("V falls wherever 0 < V <= %s: %v\n", level, decision.Verdict)
		if state := decision.Witness; state != nil {
			// A counterexample is an exact point. It and its mirror image are alike.
			x, _ := state.Box[0].Lo.Float64()
			y, _ := state.Box[1].Lo.Float64()
			fmt.Printf("  it does not near the line y = %.1f*x\n", y/x)
		}
	}
}
