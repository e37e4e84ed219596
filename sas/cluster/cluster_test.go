package cluster

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/big"
	"os"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	beamlog "github.com/apache/beam/sdks/v2/go/pkg/beam/log"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct" //nolint:staticcheck // It is deprecated, but no other runner opens no socket.
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
	"github.com/google/go-cmp/cmp"

	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/sas/cluster/internal/loopback"
	"github.com/rootbox/rootbox/triangular"
)

// confined tells that the tests have a network with only loopback, and so may start Prism.
var confined bool

func TestMain(m *testing.M) {
	state, status := loopback.Confine()
	if state == loopback.Finished {
		os.Exit(status)
	}
	confined = state == loopback.Inside
	flag.Parse()
	beamlog.SetupLogging("error", "text")
	register.Function1x0(collect)
	beam.Init()
	os.Exit(m.Run())
}

// collected gets the answers, since the workers are in this process.
var collected struct {
	sync.Mutex
	answers []Answer
}

func collect(a Answer) {
	collected.Lock()
	defer collected.Unlock()
	collected.answers = append(collected.answers, a)
}

type transform func(s beam.Scope, tasks beam.PCollection) (beam.PCollection, error)

// onEachRunner applies a transform to systems that are their own names, and checks the answers.
func onEachRunner(t *testing.T, texts []string, apply transform, check func(*testing.T, Answer)) {
	var tasks []Task
	for _, text := range texts {
		tasks = append(tasks, Task{Name: text, Text: text})
	}
	for _, runner := range []string{"prism", "direct"} {
		t.Run(runner, func(t *testing.T) {
			if runner == "prism" && !confined {
				t.Skip("Prism listens on all interfaces, and this system gives no private network")
			}
			pipeline, s := beam.NewPipelineWithRoot()
			answers, err := apply(s, beam.CreateList(s, tasks))
			if err != nil {
				t.Fatal(err)
			}
			collected.answers = nil
			beam.ParDo0(s, collect, answers)
			if _, err := beam.Run(context.Background(), runner, pipeline); err != nil {
				t.Fatal(err)
			}
			names := map[string]bool{}
			for _, a := range collected.answers {
				names[a.Name] = true
				check(t, a)
			}
			if len(names) != len(tasks) || len(collected.answers) != len(tasks) {
				t.Errorf("%d tasks got %d answers with %d names", len(tasks), len(collected.answers), len(names))
			}
		})
	}
}

// outline returns a result's status and solutions, and the type of its error.
func outline(result sas.Result, err error) string {
	if _, unread := errors.AsType[*sas.ParseError](err); unread {
		err = &sas.InputError{}
	}
	var points []string
	for _, center := range result.Centers() {
		points = append(points, strings.ReplaceAll(fmt.Sprintf("%.9f", center), "-0.000000000", "0.000000000"))
	}
	return fmt.Sprintf("%v, %v, %v, %T", result.Status, result.Complete, points, err)
}

func sameAs(solver sas.Solver) func(*testing.T, Answer) {
	return func(t *testing.T, a Answer) {
		want := sas.Result{Complete: sas.Incomplete}
		system, err := sas.Parse(a.Name)
		if err == nil {
			want, err = solver.Solve(t.Context(), system)
		}
		if diff := cmp.Diff(outline(want, err), outline(a.Result())); diff != "" {
			t.Errorf("%s: %s", a.Name, diff)
		}
	}
}

func inShards(solver sas.Solver, opt sas.ShardOptions) transform {
	return func(s beam.Scope, tasks beam.PCollection) (beam.PCollection, error) {
		return Solve(s, solver, tasks, opt)
	}
}

func TestSolveGivesTheAnswersOfALocalSolve(t *testing.T) {
	onEachRunner(t, []string{
		"x^4 + y = 2, y^3 - 3*y + x = 1, x < 1",
		"x^2 - y^2 + z^2 = 1/2, x^3 - y^3 + z^3 = 1/2, x^4 - y^4 + z^4 = 1/2", // it meets no bound, and gets a second homotopy
		"sin(pi*x^3) = 0, x in [1, 4.5]",                                      // some shards have children
		"exp(x) = x, x in [-9, 9]",                                            // it has no shard
		"x^2 = ",
	}, inShards(sas.Solver{}, sas.ShardOptions{Work: 1, Rounds: 3}), sameAs(sas.Solver{}))
}

func TestSolveSaysWhyItIsUndecided(t *testing.T) {
	reasons := map[string]string{
		"sin(x) = 0":                      "needs bounds on x",
		"x^200 + y = 2, y^200 - x = 3":    "no outcome for 40000 of its 40000 paths", // its shard exceeds the limit
		"x^2 + y^2 = 2, x = 1 or y = 1/2": "one cell at most",
	}
	solver := sas.Solver{MaxWork: 2e7}
	onEachRunner(t, slices.Collect(maps.Keys(reasons)), inShards(solver, sas.ShardOptions{Work: 1e12, Rounds: 1}), func(t *testing.T, a Answer) {
		if result, err := a.Result(); err == nil || result.Complete != sas.Incomplete || !strings.Contains(err.Error(), reasons[a.Name]) {
			t.Errorf("%s: %v, with the error %v", a.Name, result.Complete, err)
		}
	})
}

func TestSolveEachGivesTheAnswersOfALocalSolve(t *testing.T) {
	solver := sas.Solver{MaxWork: 1e8}
	texts := []string{"x^2 + y^2 = 2, x*y = 1", "x^2 = 2 or x = 5", "x^2 + y^2 = 1", "sin(x) = 0", "x^2 = "}
	onEachRunner(t, texts, func(s beam.Scope, tasks beam.PCollection) (beam.PCollection, error) {
		return SolveEach(s, solver, tasks)
	}, sameAs(solver))
}

func TestEarlierOutcomesAreRecalledByKeyAndKeptByJob(t *testing.T) {
	var recalled, kept []string
	news := []string{"a/1", "c/2"}
	next := func(key *string) bool {
		if len(news) == 0 {
			return false
		}
		*key, news = news[0], news[1:]
		return true
	}
	into := func(list *[]string) emitter { return func(key string, _ []byte) { *list = append(*list, key) } }
	var fn recallFn
	for _, key := range []string{"a/1", "a/2", "b/1"} {
		fn.ProcessElement(key, nil, next, into(&recalled), into(&kept))
	}
	if diff := cmp.Diff([][]string{{"a/1"}, {"a/1", "a/2"}}, [][]string{recalled, kept}); diff != "" {
		t.Error(diff)
	}
}

func TestASolverReachesTheWorkersWhole(t *testing.T) {
	for _, method := range []sas.Method{
		nil, sas.Homotopy{}, sas.Subdivision{MaxBoxes: 7}, sas.Taylor{Tolerance: 0.5}, sas.Elimination{Decomposer: triangular.Wu{}},
	} {
		want := sas.Solver{Method: method, Guarantee: sas.Probable, Width: big.NewRat(1, 3), Workers: 2, MaxMemory: 3, MaxWork: 4, Real: true}
		sent, err := settingsOf(want)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, sent.solver(), cmp.Transformer("text", (*big.Rat).RatString)); diff != "" {
			t.Error(diff)
		}
	}
	if fields := reflect.TypeFor[sas.Solver]().NumField(); fields != 8 {
		t.Errorf("sas.Solver has %d fields; does settings carry the new ones?", fields)
	}
}

// ownMethod cannot be compared, since it is a slice.
type ownMethod []int

func (ownMethod) Find(context.Context, *sas.Problem) (sas.Findings, error) {
	return sas.Findings{}, nil
}

func TestBadArgumentsAreErrors(t *testing.T) {
	_, s := beam.NewPipelineWithRoot()
	tasks := beam.Create(s, Task{})
	for name, c := range map[string]struct {
		apply transform
		tasks beam.PCollection
	}{
		"no collection": {inShards(sas.Solver{}, sas.ShardOptions{}), beam.PCollection{}},
		"strings":       {inShards(sas.Solver{}, sas.ShardOptions{}), beam.Create(s, "x = 1")},
		"rounds":        {inShards(sas.Solver{}, sas.ShardOptions{Rounds: -1}), tasks},
		"method":        {inShards(sas.Solver{Method: ownMethod{}}, sas.ShardOptions{}), tasks},
		"progress":      {inShards(sas.Solver{Progress: func(sas.Progress) {}}, sas.ShardOptions{}), tasks},
	} {
		_, err := c.apply(s, c.tasks)
		if _, ok := errors.AsType[*sas.InputError](err); !ok {
			t.Errorf("%s: got the error %v", name, err)
		}
	}
}
