package interval

import (
	"math"
	"math/rand/v2"
	"testing"
)

// TestKernelErrors measures each kernel against the big series, and holds it to
// the bound that its comment derives.
func TestKernelErrors(t *testing.T) {
	exact := func(a float64) Big { return Point(a).Big(160) }
	rng := rand.New(rand.NewPCG(1, 2))
	uniform := func(lo, hi float64) func() float64 { return func() float64 { return lo + (hi-lo)*rng.Float64() } }
	spread := func(lo, hi float64) func() float64 { return func() float64 { return math.Exp2(uniform(lo, hi)()) } }
	exp := func(a float64) (double, Big) {
		m, e := expKernel(double{a, 0})
		return m, exact(a).Exp().Ldexp(-e)
	}
	log := func(a float64) (double, Big) { return double{a, 0}.log(), exact(a).Log() }
	sin := func(a float64) (double, Big) { return sinKernel(reduceKernel(a)), exact(a).Sin() }
	samples := 1000
	if testing.Short() {
		samples = 100
	}
	for name, c := range map[string]struct {
		f     func(float64) (double, Big)
		draw  func() float64
		bound float64 // as a power of 2
	}{
		"exp":        {exp, uniform(-800, 800), -67},
		"expm1":      {func(a float64) (double, Big) { return expm1Kernel(a), exact(a).Exp().plus(-1) }, spread(-12, -5), -58},
		"log":        {log, spread(-1074, 1023), -67.8},
		"log near 1": {log, uniform(0.98, 1.02), -67.8},
		"sin":        {sin, uniform(0, 7), -65},
		"sin near 0": {sin, spread(-10, -5), -65},
		"sin far":    {sin, spread(20, 60), -65},
		"atan":       {func(a float64) (double, Big) { return angleKernel(double{a, 0}, double{1, 0}), exact(a).Atan() }, spread(-10, 3), -66},
	} {
		worst := math.Inf(-1)
		for range samples {
			got, want := c.f(c.draw())
			worst = max(worst, math.Log2(want.Sub(exact(got.hi)).Sub(exact(got.lo)).Div(want).Interval().Mag()))
		}
		t.Logf("%s: worst error 2^%.1f, bound 2^%.1f", name, worst, c.bound)
		if worst > c.bound {
			t.Errorf("%s exceeds its bound", name)
		}
	}
}
