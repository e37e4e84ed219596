package sas_test

import (
	"errors"
	"fmt"
	"runtime"
	"testing"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/sas"
)

// manyReal returns a system in 16 unknowns with 2^k solutions, all real and irrational.
func manyReal(k int) string {
	text := ""
	for i := range 16 {
		left := fmt.Sprintf("x%d", i)
		if i < k {
			left += "^2"
		}
		text += fmt.Sprintf("%s + x%d/16 = %d, x%d in [-20, 20]\n", left, (i+1)%16, i+2, i)
	}
	return text
}

func liveHeap() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // the first leaves what pools have held
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

// bytesPerSolution returns what a result keeps alive.
func bytesPerSolution(tb testing.TB, method sas.Method, text string) int {
	system, before := parsed(tb, text), liveHeap()
	result, err := sas.Solver{Method: method}.Solve(tb.Context(), system)
	if err != nil {
		tb.Fatal(err)
	}
	defer runtime.KeepAlive(result)
	return (liveHeap() - before) / len(result.Solutions)
}

func TestASolutionIn16UnknownsKeepsUnder4kB(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a thousand solutions to outweigh the system")
	}
	if got := bytesPerSolution(t, sas.Homotopy{}, manyReal(10)); got > 4096 {
		t.Errorf("a solution keeps %d bytes", got)
	}
}

func TestMemoryLimitIgnoresTheHost(t *testing.T) {
	var (
		hosts         [][]byte
		before, after runtime.MemStats
	)
	solver := sas.Solver{MaxMemory: 4 << 20, Progress: func(sas.Progress) {
		if len(hosts) < 8 {
			hosts = append(hosts, make([]byte, 4<<20))
		}
	}}
	runtime.ReadMemStats(&before)
	result, err := solver.Solve(t.Context(), parsed(t, families.Katsura(6)))
	runtime.ReadMemStats(&after)
	if err != nil || len(result.Solutions) != 16 || len(hosts) < 2 || after.NumForcedGC != before.NumForcedGC {
		t.Errorf("beside %d MB: %d solutions, %v, %d forced collections", 4*len(hosts), len(result.Solutions), err, after.NumForcedGC-before.NumForcedGC)
	}
}

func TestMemoryLimitCoversWhatGrowsAsASquare(t *testing.T) {
	for name, text := range map[string]string{
		"shared constraints": lines(300, "x > -%[1]d") + lines(300, "cell c%[1]d, x = %[1]d"),
		"symbols":            lines(600, "sin(x%[1]d) = x%[1]d/2"),
	} {
		_, err := sas.Solver{MaxMemory: 2 << 20, MaxWork: 1 << 26}.Solve(t.Context(), parsed(t, text))
		if !errors.As(err, new(*sas.MemoryError)) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestMemoryLimitCoversExactForms(t *testing.T) {
	result, err := sas.Solver{MaxMemory: 4 << 20}.Solve(t.Context(), parsed(t, lines(400, "x%[1]d = %[1]d")))
	if err != nil {
		t.Fatal(err)
	}
	if result, err = result.Exact(t.Context()); !errors.As(err, new(*sas.MemoryError)) || len(result.Solutions) != 1 {
		t.Errorf("got %d solutions and %v", len(result.Solutions), err)
	}
}

func BenchmarkMemory(b *testing.B) {
	separate := ""
	for i := range 16 {
		separate += fmt.Sprintf("x%d^2 = %d\n", i, i+2)
		if i >= 12 {
			separate += fmt.Sprintf("x%d > 0\n", i)
		}
	}
	for _, c := range []struct {
		name, text string
		method     sas.Method
	}{
		{"homotopy", manyReal(12), sas.Homotopy{}},
		{"subdivision", manyReal(10), sas.Subdivision{}},
		{"blocks", separate, sas.Auto{}},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(bytesPerSolution(b, c.method, c.text)), "B/solution")
			}
		})
	}
}
