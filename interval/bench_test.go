package interval_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rootbox/rootbox/interval"
)

// ordinary returns intervals of moderate width, with lower ends from lo to hi.
func ordinary(lo, hi float64) (xs [1024]interval.Interval) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range xs {
		a := lo + (hi-lo)*rng.Float64()
		xs[i] = interval.Between(a, a+rng.Float64()/8)
	}
	return xs
}

func TestNoAllocation(t *testing.T) {
	xs := ordinary(-3, 30)
	ops := binaryOps[interval.Interval]()
	for name, f := range unaryOps[interval.Interval]() {
		ops[name] = op[func(x, y interval.Interval) interval.Interval]{apply: func(x, _ interval.Interval) interval.Interval { return f.apply(x) }}
	}
	for name, f := range exactOps[interval.Interval]() {
		ops[name] = op[func(x, y interval.Interval) interval.Interval]{apply: func(x, y interval.Interval) interval.Interval { return f.apply(x, y, x) }}
	}
	for name, op := range ops {
		// The count is that of the whole process, and the mean is rounded down. So several runs
		// hide a stray allocation by the runtime, but none that an argument causes.
		if n := testing.AllocsPerRun(8, func() {
			for i := range len(xs) - 1 {
				op.apply(xs[i], xs[i+1])
			}
		}); n != 0 {
			t.Errorf("%s allocates %v times", name, n)
		}
	}
}

func BenchmarkInterval(b *testing.B) {
	xs, positive := ordinary(-10, 10), ordinary(0.01, 20)
	for _, name := range []string{"add", "mul", "div", "pow", "atan2"} {
		f := binaryOps[interval.Interval]()[name].apply
		args := &xs
		if name == "pow" {
			args = &positive
		}
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				f(args[i&1023], args[(i+1)&1023])
			}
		})
	}
	for name, plain := range map[string]func(float64) float64{
		"sqr": nil, "sqrt": nil, "exp": math.Exp, "log": math.Log, "sin": math.Sin, "tan": math.Tan, "atan": math.Atan, "tanh": math.Tanh,
	} {
		f := unaryOps[interval.Interval]()[name].apply
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				f(positive[i&1023])
			}
		})
		if plain != nil {
			b.Run(name+"-math", func(b *testing.B) {
				for i := 0; b.Loop(); i++ {
					plain(positive[i&1023].Sup())
				}
			})
		}
	}
}

func BenchmarkBig(b *testing.B) {
	for _, prec := range []uint{64, 128, 256, 1024, 4096, 65536} {
		x, y := interval.BigFromRat(big.NewRat(22, 7), prec), interval.BigFromRat(big.NewRat(-1000, 3001), prec)
		u, v, z := x.Inf(), y.Inf(), new(big.Float)
		for _, c := range []struct {
			name string
			f    func()
		}{
			{"add", func() { x.Add(y) }},
			{"mul", func() { x.Mul(y) }},
			{"mul-big.Float", func() { new(big.Float).Mul(u, v) }},
			{"mul-big.Float-reused", func() { z.Mul(u, v) }},
			{"div", func() { x.Div(y) }},
			{"sqrt", func() { x.Sqrt() }},
			{"exp", func() { x.Exp() }},
			{"log", func() { x.Log() }},
			{"sin", func() { x.Sin() }},
			{"atan", func() { x.Atan() }},
		} {
			b.Run(fmt.Sprintf("%d/%s", prec, c.name), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					c.f()
				}
			})
		}
	}
}
