package sas_test

import (
	"context"
	"flag"
	"fmt"
	"iter"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/triangular"
)

func benchmarkSolve(b *testing.B, solver sas.Solver, system sas.System) {
	b.ReportAllocs()
	for b.Loop() {
		if result, err := solver.Solve(b.Context(), system); result.Status == sas.Undecided {
			b.Fatal(err)
		}
	}
}

// BenchmarkFamilies solves to 64 bits, by the default route and the exact one.
func BenchmarkFamilies(b *testing.B) {
	for _, c := range []struct{ name, text string }{
		{"katsura-9", families.Katsura(9)},
		{"katsura-10", families.Katsura(10)},
		{"cyclic-6", families.Cyclic(6)},
		{"eco-10", families.Eco(10)},
		{"noon-5", families.Noon(5)},
		{"reimer-5", families.Reimer(5)},
		{"dense-2-20", families.Dense(2, 20, 1)},
		{"dense-3-8", families.Dense(3, 8, 1)},
		{"dense-8-2", families.Dense(8, 2, 1)},
		{"chebyshev-500", families.Chebyshev(500)},
		{"mignotte-100", families.Mignotte(100, 12)},
		{"univariate-1000", families.Univariate(1000, 1)},
	} {
		system, width := parsed(b, c.text), ratOf("1e-19")
		b.Run(c.name+"/auto", func(b *testing.B) { benchmarkSolve(b, sas.Solver{Width: width}, system) })
		b.Run(c.name+"/groebner", func(b *testing.B) {
			benchmarkSolve(b, sas.Solver{Method: sas.Elimination{}, Guarantee: sas.Probable, Width: width}, system)
		})
	}
}

// BenchmarkKatsura shows how time grows with the number of solutions.
func BenchmarkKatsura(b *testing.B) {
	for n := 11; n <= 15; n++ {
		b.Run(fmt.Sprint(n), func(b *testing.B) { benchmarkSolve(b, sas.Solver{}, parsed(b, families.Katsura(n))) })
	}
}

// BenchmarkWorkers reports how much faster two workers are than one. It takes them
// in turns, so that both meet the same noise.
func BenchmarkWorkers(b *testing.B) {
	system := parsed(b, families.Katsura(11))
	var totals [2]time.Duration
	for b.Loop() {
		for i := range totals {
			totals[i] += timeSolve(b, sas.Solver{Workers: i + 1}, system)
		}
	}
	b.ReportMetric(totals[0].Seconds()/totals[1].Seconds(), "speed-up")
}

func timeSolve(b *testing.B, solver sas.Solver, system sas.System) time.Duration {
	start := time.Now()
	if _, err := solver.Solve(b.Context(), system); err != nil {
		b.Fatal(err)
	}
	return time.Since(start)
}

func BenchmarkPapers(b *testing.B) {
	for _, k := range knownSystems(b, "*") {
		b.Run(k.name, func(b *testing.B) { benchmarkSolve(b, sas.Solver{}, k.system) })
	}
}

// BenchmarkMedianPaper reports the median time over the papers' polynomial systems.
func BenchmarkMedianPaper(b *testing.B) {
	known := without(knownSystems(b, "*"), "ji-4.5-circuit")
	totals := make([]time.Duration, len(known))
	for b.Loop() {
		for i, k := range known {
			totals[i] += timeSolve(b, sas.Solver{}, k.system)
		}
	}
	slices.Sort(totals)
	b.ReportMetric(totals[len(totals)/2].Seconds()*1e6/float64(b.N), "µs/median")
}

var scheduleFiles = flag.String("schedule.files", "../examples/systems/*.sas,testdata/*/*.sas", "patterns, parted by commas, of the systems for BenchmarkSchedule")

var singleMethods = []sas.Method{
	sas.Homotopy{}, sas.Elimination{}, sas.Subdivision{}, sas.Elimination{Decomposer: triangular.Wu{}}, sas.Hansen{}, sas.Slack{},
}

// systemsMatching yields the name and the system of each file that one of the patterns matches.
func systemsMatching(b *testing.B, patterns string) iter.Seq2[string, sas.System] {
	return func(yield func(string, sas.System) bool) {
		for pattern := range strings.SplitSeq(patterns, ",") {
			files, _ := filepath.Glob(pattern)
			for _, file := range files {
				system, err := sas.ReadFile(file)
				if err != nil {
					b.Fatal(err)
				}
				if !yield(filepath.Base(file), system) {
					return
				}
			}
		}
	}
}

// BenchmarkSchedule compares Auto with the best single method on each system. It
// reports the worst ratio of their times, once 0.1 s is taken off that of Auto.
func BenchmarkSchedule(b *testing.B) {
	const allowance, patience = 100 * time.Millisecond, 10 * time.Second
	worst := 0.0
	for b.Loop() {
		for file, system := range systemsMatching(b, *scheduleFiles) {
			auto, status := timeToDecide(b, sas.Auto{}, system, patience)
			// Only a method that is at least twice as fast can matter.
			best, name := (auto-allowance)/2, ""
			for _, method := range singleMethods {
				took, other := timeToDecide(b, method, system, best)
				// "Infinitely many complex solutions" says less than a list of the real ones.
				asGood := other == sas.Finite || other == sas.PositiveDimensional && status != sas.Finite
				if asGood && took < best {
					best, name = took, fmt.Sprintf("%T%v", method, method)
				}
			}
			if name != "" {
				worst = max(worst, float64(auto-allowance)/float64(best))
				fmt.Printf("%s: auto %v (%v), %s %v\n", file, auto, status, name, best)
			}
		}
	}
	b.ReportMetric(max(worst, 2), "worst-ratio-at-most")
}

func timeToDecide(b *testing.B, method sas.Method, system sas.System, limit time.Duration) (time.Duration, sas.Status) {
	if limit <= 0 {
		return 0, sas.Undecided
	}
	ctx, cancel := context.WithTimeout(b.Context(), limit)
	defer cancel()
	start := time.Now()
	result, _ := sas.Solver{Method: method}.Solve(ctx, system)
	return time.Since(start), result.Status
}
