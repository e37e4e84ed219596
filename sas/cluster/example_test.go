package cluster_test

import (
	"context"
	"fmt"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct" //nolint:staticcheck // It is deprecated, but no other runner opens no socket.

	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/sas/cluster"
)

func init() { register.Function1x0(printAnswer) }

func printAnswer(answer cluster.Answer) {
	result, err := answer.Result()
	fmt.Printf("%s: %.6f, %v, %v\n", answer.Name, result.Centers(), result.Complete, err)
}

func ExampleSolve() {
	// A program first calls flag.Parse and beam.Init, and then runs the pipeline with beamx.Run.
	pipeline, s := beam.NewPipelineWithRoot()
	tasks := beam.Create(s, cluster.Task{Name: "golden", Text: "x^2 + y^2 = 3, x*y = 1, x > y, y > 0"})
	answers, err := cluster.Solve(s, sas.Solver{}, tasks, sas.ShardOptions{})
	if err != nil {
		panic(err)
	}
	beam.ParDo0(s, printAnswer, answers)
	if _, err := beam.Run(context.Background(), "direct", pipeline); err != nil {
		panic(err)
	}
	// Output: golden: [[1.618034 0.618034]], proven, <nil>
}
