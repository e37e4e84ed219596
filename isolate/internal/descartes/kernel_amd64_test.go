//go:build !purego

package descartes

import (
	"fmt"
	"math/rand"
	"slices"
	"testing"

	"golang.org/x/sys/cpu"
)

// eachPath calls f with each set of CPU features that this machine can offer.
func eachPath(f func(name string)) {
	features := cpu.X86
	defer func() { cpu.X86 = features }()
	if features.HasAVX512F {
		f("avx512")
	}
	if cpu.X86.HasAVX512F = false; features.HasAVX2 {
		f("avx2")
	}
	cpu.X86.HasAVX2 = false
	f("generic")
}

func TestKernelsMatchTheirTwins(t *testing.T) {
	const guard = 9
	rng := rand.New(rand.NewSource(1))
	eachPath(func(name string) {
		for n := range wideLength + 40 {
			ints, floats := make([]int64, n+2*guard), make([]float64, n+2*guard)
			for i := range ints {
				ints[i], floats[i] = int64(rng.Uint64()), rng.NormFloat64()
			}
			for stride := 1; stride < 20; stride++ {
				want := slices.Clone(ints)
				addAheadGeneric(want[guard:guard+n], stride)
				if addAhead(ints[guard:guard+n], stride); !slices.Equal(ints, want) {
					t.Fatalf("%s: addAhead differs at length %d, stride %d", name, n, stride)
				}
			}
			want := slices.Clone(floats)
			rampAddGeneric(want[guard:guard+n], 1.0/7, 0.3)
			if rampAdd(floats[guard:guard+n], 1.0/7, 0.3); !slices.Equal(floats, want) {
				t.Fatalf("%s: rampAdd differs at length %d", name, n)
			}
		}
	})
}

func BenchmarkKernels(b *testing.B) {
	eachPath(func(name string) {
		for _, n := range []int{32, 256, 4096} {
			ints, floats := make([]int64, n), make([]float64, n)
			b.Run(fmt.Sprint("addAhead/", name, "/", n), func(b *testing.B) {
				for b.Loop() {
					addAhead(ints, 6)
				}
			})
			b.Run(fmt.Sprint("rampAdd/", name, "/", n), func(b *testing.B) {
				for b.Loop() {
					rampAdd(floats, 1/float64(n), 1)
				}
			})
		}
	})
}
