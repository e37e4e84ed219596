package sas_test

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"io"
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
	"github.com/rootbox/rootbox/sas/smtlib"
)

var (
	cancelFiles  = flag.String("cancel.files", "../examples/systems/*.sas", "patterns, parted by commas, of the systems for BenchmarkCancelAnywhere")
	cancelJobs   = flag.String("cancel.jobs", "", "if set, BenchmarkCancelAnywhere runs only the jobs whose names start so")
	cancelLatest = flag.Duration("cancel.latest", time.Second, "the latest moment at which BenchmarkCancelAnywhere ends a context")
	cancelSeed   = flag.Uint64("cancel.seed", 1, "the seed of the moments of BenchmarkCancelAnywhere")
)

// notable is the delay from which the benchmark says where the work is.
const notable = 100 * time.Millisecond

// A job is work whose outcome does not matter.
type job func(context.Context)

// jobsOn returns, by name, what the verbs of the command and each method do with a system.
func jobsOn(tb testing.TB, system sas.System, patience time.Duration) map[string]job {
	var solver sas.Solver
	jobs := map[string]job{
		"count":            func(ctx context.Context) { _, _ = solver.Count(ctx, system) },
		"count, nearsolve": func(ctx context.Context) { _, _ = solver.NearSolve(ctx, system) },
		"decide": func(ctx context.Context) {
			decision, _ := solver.Decide(ctx, system)
			_, _ = solver.CertifyDecision(ctx, system, decision)
		},
		"solutions": func(ctx context.Context) {
			for _, err := range solver.Solutions(ctx, system) {
				if err != nil {
					return
				}
			}
		},
	}
	solvers := map[string]sas.Solver{"real": {Real: true}, "none": {Guarantee: sas.Incomplete}, "narrow": {Width: ratOf("1e-99999")}}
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
	if script, ok := scriptOf(system); ok {
		jobs["smt"] = func(ctx context.Context) { _, _ = smtlib.Interpreter{}.Run(ctx, strings.NewReader(script), io.Discard) }
	}
	addLaterJobs(tb, jobs, system, patience)
	return jobs
}

// addLaterJobs adds those that start from an answer or a certificate, as far as these
// can be had with some patience.
func addLaterJobs(tb testing.TB, jobs map[string]job, system sas.System, patience time.Duration) {
	var solver sas.Solver
	ctx, cancel := context.WithTimeout(tb.Context(), patience)
	defer cancel()
	result, err := solver.Solve(ctx, system)
	jobs["plot"] = func(ctx context.Context) { _, _ = plot.SVG(ctx, system, result, plot.Options{}) }
	jobs["exact"] = func(ctx context.Context) { _, _ = result.Exact(ctx) }
	if err != nil {
		return
	}
	jobs["certify"] = func(ctx context.Context) { _, _ = solver.Certify(ctx, system, result) }
	made, err := solver.Certify(ctx, system, result)
	if err != nil {
		return
	}
	text, err := json.Marshal(made)
	if err != nil {
		tb.Fatal(err)
	}
	jobs["check"] = func(ctx context.Context) {
		given, _ := certificate.Read(bytes.NewReader(text), certificate.Limits{})
		_, _ = sas.CheckCertificate(ctx, system, given, certificate.Limits{})
	}
}

// BenchmarkCancelAnywhere ends the context of each job on each system at three random
// moments of its work, and reports the longest delay before the return.
func BenchmarkCancelAnywhere(b *testing.B) {
	random, worst, count := rand.New(rand.NewPCG(*cancelSeed, 2)), time.Duration(0), 0
	for b.Loop() {
		for file, system := range systemsMatching(b, *cancelFiles) {
			jobs := jobsOn(b, system, *cancelLatest)
			for _, name := range slices.Sorted(maps.Keys(jobs)) {
				if !strings.HasPrefix(name, *cancelJobs) {
					continue
				}
				before := runtime.NumGoroutine()
				for _, delay := range delaysOf(b, file+", "+name, jobs[name], random) {
					worst, count = max(worst, delay), count+1
				}
				wantNoNewGoroutines(b, before)
			}
		}
	}
	b.ReportMetric(worst.Seconds()*1000, "ms-late")
	b.ReportMetric(float64(count), "interruptions")
}

// delaysOf interrupts a job three times, at moments that lean towards its start, where
// the stages are short. A run that ends before its moment does not count, and a job that
// takes only microseconds is left alone.
func delaysOf(b *testing.B, name string, run job, random *rand.Rand) (delays []time.Duration) {
	for horizon := *cancelLatest; len(delays) < 3 && horizon > 50*time.Microsecond; {
		wait := time.Duration(random.Float64() * random.Float64() * float64(horizon))
		took := timeUntil(b, name, run, wait)
		if took < wait {
			horizon = took
			continue
		}
		if took-wait > notable {
			fmt.Printf("  %v late after %v\n", (took - wait).Round(time.Millisecond), wait.Round(time.Millisecond))
		}
		delays = append(delays, took-wait)
	}
	return delays
}

// timeUntil returns how long a job takes under a time-out.
func timeUntil(b *testing.B, name string, run job, limit time.Duration) time.Duration {
	ctx, cancel := context.WithTimeout(b.Context(), limit)
	defer cancel()
	defer time.AfterFunc(limit+notable, func() { fmt.Printf("%s is in %s\n", name, busyPlaces()) }).Stop()
	start := time.Now()
	run(ctx)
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
