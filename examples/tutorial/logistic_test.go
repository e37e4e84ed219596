package tutorial_test

import (
	"math"
	"testing"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/interval/intervaltest"
)

// logistic encloses 1/(1 + exp(-x)).
func logistic(x interval.Box) interval.Interval {
	return x[0].Neg().Exp().Add(interval.Point(1)).Recip()
}

// careless takes the values at the ends, and forgets that they are rounded.
func careless(x interval.Box) interval.Interval {
	f := func(a float64) float64 { return 1 / (1 + math.Exp(-a)) }
	return interval.Between(f(x[0].Inf()), f(x[0].Sup()))
}

func TestLogistic(t *testing.T) {
	domain := interval.Box{interval.Between(-500, 500)}
	// The oracle is another formula for the function, at a far higher precision.
	truth := intervaltest.Enclosed(func(x interval.BigBox) interval.Big {
		e := x[0].Exp()
		return e.Div(e.Add(e.ConstInt(1)))
	})

	intervaltest.CheckEnclosure(t, domain, logistic, truth) // it loses no value
	intervaltest.CheckRange(t, domain, logistic, truth, 8)  // and is at most 8 ulps too wide

	miss, err := intervaltest.FindMiss(domain, careless, truth, 100)
	if err != nil || miss == nil {
		t.Fatalf("careless was not caught: %v", err)
	}
	t.Log(miss)
}
