// Rootbox-cluster solves systems on an Apache Beam runner, with the guarantees of rootbox solve.
//
// Usage:
//
//	rootbox-cluster [flags] FILE...
//
// Run "rootbox-cluster -h" for its own flags, and "rootbox-cluster -beam_help" for Beam's.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/textio"
	beamlog "github.com/apache/beam/sdks/v2/go/pkg/beam/log"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/x/beamx"

	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/sas/cluster"
	"github.com/rootbox/rootbox/sas/cluster/internal/loopback"
)

// The exit statuses are those of rootbox.
const (
	exitAnswered = iota
	exitFault
	exitBadInput
	exitInfinite
	exitUndecided
)

func main() {
	opt := parseFlags()
	beamlog.SetupLogging(opt.logLevel, "text")
	beam.Init() // on a worker this does not return
	os.Exit(run(context.Background(), opt, flag.Args()))
}

func fail(status int, err error) int {
	fmt.Fprintln(os.Stderr, "rootbox-cluster:", err)
	return status
}

// startsPrism reports whether the flags ask for a Prism server within this process.
func startsPrism() bool {
	return *jobopts.Endpoint == "" && (*runners.Runner == "" || *runners.Runner == "prism")
}

// workersAreLocal reports whether they see the files of this machine.
func workersAreLocal() bool {
	return jobopts.IsLoopback() || *runners.Runner == "direct" || startsPrism() && *jobopts.EnvironmentType == ""
}

// shieldPrism keeps a Prism server of this process off the network. If that takes another process,
// it returns the status with which that has done all the work.
func shieldPrism() (status int, done bool) {
	state, status := loopback.Confine()
	switch {
	case state != loopback.Unavailable:
	case *runners.Runner == "":
		fmt.Fprintln(os.Stderr, "rootbox-cluster: Prism cannot be kept off the network here, so Beam's direct runner takes its place")
		*runners.Runner = "direct"
	default:
		fmt.Fprintln(os.Stderr, "rootbox-cluster: Prism listens on all network interfaces, without authentication")
	}
	return status, state == loopback.Finished
}

// checkUsage reports flags that do not go together, or that Beam would meet with a panic.
func checkUsage(opt options, files []string) error {
	known := []string{"", "prism", "universal", "portable", "flink", "spark", "dataflow", "direct"}
	switch {
	case len(files) == 0:
		return errors.New("name a file, or - for the standard input; -h explains")
	case !slices.Contains(known, *runners.Runner):
		return fmt.Errorf("the runner %q is none of %s", *runners.Runner, strings.Join(known[1:], ", "))
	case opt.output == "" && (*jobopts.Async || !workersAreLocal()):
		return errors.New("-output must name a file that the workers can write, unless this waits for workers of -environment_type loopback")
	case startsPrism() && (!workersAreLocal() || *jobopts.Async || strings.Contains(opt.output, "://")):
		return errors.New("without -endpoint or -runner the work stays in this process, and -output must be a local file")
	case strings.Contains(opt.output, "://") && !strings.HasPrefix(opt.output, "gs://"):
		return fmt.Errorf("-output %s is neither a path nor in gs://", opt.output)
	}
	return nil
}

func run(ctx context.Context, opt options, files []string) int {
	// Beam also knows each runner by a name such as FlinkRunner.
	*runners.Runner = strings.TrimSuffix(strings.ToLower(*runners.Runner), "runner")
	if err := checkUsage(opt, files); err != nil {
		return fail(exitBadInput, err)
	}
	if startsPrism() {
		status, done := shieldPrism()
		if done {
			return status
		}
	}
	tasks, err := readTasks(files)
	if err != nil {
		return fail(exitBadInput, err)
	}
	if opt.output == "" {
		folder, err := os.MkdirTemp("", "rootbox-cluster")
		if err != nil {
			return fail(exitFault, err)
		}
		defer func() { _ = os.RemoveAll(folder) }()
		opt.output = filepath.Join(folder, "answers.jsonl")
	}
	pipeline, err := newPipeline(opt, tasks)
	if err != nil {
		return fail(exitBadInput, err)
	}
	if err := beamx.Run(ctx, pipeline); err != nil {
		return fail(exitFault, err)
	}
	if *jobopts.Async {
		return exitAnswered
	}
	return report(ctx, opt, tasks)
}

// readTasks returns a task for each distinct name.
func readTasks(files []string) (tasks []cluster.Task, _ error) {
	seen := make(map[string]bool)
	for _, file := range files {
		if seen[file] {
			continue
		}
		seen[file] = true
		system, err := readSystem(file)
		if err != nil {
			return nil, err
		}
		text, err := system.MarshalText()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
		tasks = append(tasks, cluster.Task{Name: strings.ToValidUTF8(file, "?"), Text: string(text)})
	}
	return tasks, nil
}

func readSystem(file string) (sas.System, error) {
	if file == "-" {
		return sas.Reader{}.Read(os.Stdin)
	}
	return sas.ReadFile(file)
}

func newPipeline(opt options, list []cluster.Task) (_ *beam.Pipeline, err error) {
	pipeline, s := beam.NewPipelineWithRoot()
	tasks := beam.CreateList(s, list)
	var answers beam.PCollection
	if opt.each {
		answers, err = cluster.SolveEach(s, opt.solver, tasks)
	} else {
		answers, err = cluster.Solve(s, opt.solver, tasks, opt.shards)
	}
	if err != nil {
		return nil, err
	}
	textio.Write(s, opt.output, beam.ParDo(s, lineOf, answers))
	return pipeline, nil
}
