package sas_test

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/sas/certificate"
	"github.com/rootbox/rootbox/sas/plot"
)

var (
	cancelFiles  = flag.String("cancel.files", "../examples/systems/*.sas", "patterns, parted by commas, of the systems for BenchmarkCancelAnywhere")
	cancelJobs   = flag.String("cancel.jobs", "", "if set, BenchmarkCancelAnywhere runs only the jobs whose names start so")
	cancelLatest = flag.Duration("cancel.latest", time.Second, "the latest moment at which BenchmarkCancelAnywhere ends a context")
)

// notable is the delay from which the benchmark says where the work is.
const notable = 100 * time.Millisecond

// jobsOn returns, by name, what the verbs of the command and each method do with a system.
// Those that start from an answer or a certificate are left out if that is slow to get.
func jobsOn(b *testing.B, system sas.System) map[string]func(context.Context) {
	var solver sas.Solver
	jobs := map[string]func(context.Context){
		"count":            func(ctx context.Context) { _, _ = solver.Count(ctx, system) },
		"count, nearsolve": func(ctx context.Context) { _, _ = solver.NearSolve(ctx, system) },
		"decide":           func(ctx context.Context) { _, _ = solver.Decide(ctx, system) },
	}
	solvers := map[string]sas.Solver{"real": {Real: true}, "none": {Guarantee: sas.Incomplete}, "narrow": {Width: ratOf("1e-20000")}}
	for _, method := range append([]sas.Method{sas.Auto{}, sas.Taylor{}}, singleMethods...) {
		solvers[fmt.Sprintf("%T%[1]v", method)] = sas.Solver{Method: method}
	}
	for name, solver := range solvers {
		jobs["solve, "+name] = func(ctx context.Context) { _, _ = solver.Solve(ctx, system) }
	}
	if last := len(system.Constraints) - 1; last >= 0 {
		hypotheses := system
		hypotheses.Constraints = system.Constraints[:last]
		jobs["prove"] = func(ctx context.Context) { _, _ = solver.Prove(ctx, hypotheses, sas.And(system.Constraints[last])) }
	}
	ctx, cancel := context.WithTimeout(b.Context(), *cancelLatest/2)
	defer cancel()
	result, err := solver.Solve(ctx, system)
	jobs["plot"] = func(ctx context.Context) { _, _ = plot.SVG(ctx, system, result, plot.Options{}) }
	if err != nil {
		return jobs
	}
	jobs["certify"] = func(ctx context.Context) { _, _ = solver.Certify(ctx, system, result) }
	if made, err := solver.Certify(ctx, system, result); err == nil {
		jobs["check"] = func(ctx context.Context) { _, _ = certificate.Check(ctx, made, certificate.Limits{}) }
	}
	return jobs
}

// BenchmarkCancelAnywhere ends the context of each job on each system at three random
// moments, and reports the longest delay before the return.
func BenchmarkCancelAnywhere(b *testing.B) {
	random, worst, count := rand.New(rand.NewPCG(1, 2)), time.Duration(0), 0
	for b.Loop() {
		for file, system := range systemsMatching(b, *cancelFiles) {
			jobs := jobsOn(b, system)
			for _, name := range slices.Sorted(maps.Keys(jobs)) {
				horizon, before := *cancelLatest, runtime.NumGoroutine()
				for i := 0; i < 3 && strings.HasPrefix(name, *cancelJobs); i++ {
					wait := time.Duration(random.Float64() * random.Float64() * float64(horizon))
					took := timeUntil(b, file+", "+name, jobs[name], wait)
					if took < wait {
						horizon = took // so that the next falls within the work
					}
					if took-wait > notable {
						fmt.Printf("  %v late after %v\n", (took - wait).Round(time.Millisecond), wait.Round(time.Millisecond))
					}
					worst, count = max(worst, took-wait), count+1
				}
				wantNoNewGoroutines(b, before)
			}
		}
	}
	b.ReportMetric(worst.Seconds()*1000, "ms-late")
	b.ReportMetric(float64(count), "runs")
}

// timeUntil returns how long a job takes under a time-out.
func timeUntil(b *testing.B, name string, job func(context.Context), limit time.Duration) time.Duration {
	ctx, cancel := context.WithTimeout(b.Context(), limit)
	defer cancel()
	defer time.AfterFunc(limit+notable, func() { fmt.Printf("%s is in %s\n", name, busyPlaces()) }).Stop()
	start := time.Now()
	job(ctx)
	return time.Since(start)
}

// busyPlaces returns the innermost places on the stack of a goroutine that is ready to run.
func busyPlaces() []string {
	stacks := make([]byte, 1<<20)
	for stack := range strings.SplitSeq(string(stacks[:runtime.Stack(stacks, true)]), "\n\n") {
		if state, _, _ := strings.Cut(stack, "\n"); strings.Contains(state, "[runnable") {
			return regexp.MustCompile(`[\w]+/\w+\.go:\d+`).FindAllString(stack, 12)
		}
	}
	return nil
}
