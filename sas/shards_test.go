package sas_test

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/internal/sampletest"
	"github.com/rootbox/rootbox/sas"
)

var shardSeeds = flag.Uint64("shards.count", 12, "how many random systems TestShardsAgreeWithALocalSolve solves")

func must[T any](value T, err error) func(rapid.TB) T {
	return func(t rapid.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// shipped returns a value as another machine would read it.
func shipped[T any, P binaryData[T]](t rapid.TB, value T) (read T) {
	t.Helper()
	if err := P(&read).UnmarshalBinary(must(P(&value).MarshalBinary())(t)); err != nil {
		t.Fatal(err)
	}
	return read
}

// A shardedSolve holds all that was made on the way to a summary.
type shardedSolve struct {
	plan     *sas.ShardPlan
	shards   []sas.Shard
	outcomes []sas.ShardOutcome
	summary  sas.ShardSummary
}

// runShards runs every shard of a plan, in the steps that Solver.Plan describes.
func runShards(t rapid.TB, plan *sas.ShardPlan) shardedSolve {
	t.Helper()
	remote := shipped(t, *plan)
	return runShardsFrom(t, &remote, must(plan.Shards(sas.ShardSummary{}))(t))
}

func runShardsFrom(t rapid.TB, plan *sas.ShardPlan, due []sas.Shard) shardedSolve {
	t.Helper()
	s := shardedSolve{plan: plan}
	for len(due) > 0 {
		var rest []sas.Shard
		for _, shard := range due {
			outcomes, more, err := sas.Solver{}.RunShard(context.Background(), s.plan, shipped(t, shard))
			if err != nil {
				t.Fatal(err)
			}
			for _, o := range outcomes {
				s.outcomes = append(s.outcomes, shipped(t, o))
			}
			rest = append(rest, more...)
		}
		s.shards = append(s.shards, due...)
		s.summary = must(sas.MergeSummaries(s.summary, shipped(t, s.summarize(t, s.outcomes))))(t)
		due = append(rest, must(plan.Shards(s.summary))(t)...)
	}
	return s
}

func (s shardedSolve) summarize(t rapid.TB, outcomes []sas.ShardOutcome) sas.ShardSummary {
	t.Helper()
	return must(sas.Solver{}.Summarize(context.Background(), s.plan, outcomes...))(t)
}

func (s shardedSolve) conclude(summary sas.ShardSummary) (sas.Result, error) {
	return sas.Solver{}.Conclude(context.Background(), s.plan, summary)
}

func solveInShards(t rapid.TB, method sas.Method, text string, work int64) shardedSolve {
	t.Helper()
	return runShards(t, must(sas.Solver{Method: method}.Plan(context.Background(), parsed(t, text), sas.ShardOptions{Work: work, Rounds: 3}))(t))
}

// wantSameSolutions compares a result with a complete one. It may lack solutions only with an error.
func wantSameSolutions(t rapid.TB, want, got sas.Result, err error) {
	t.Helper()
	if _, undecided := errors.AsType[*sas.UndecidedError](err); err != nil && !undecided {
		t.Fatal(err)
	}
	if (err == nil) != (got.Complete == sas.Proven) || err == nil && len(got.Solutions) != len(want.Solutions) {
		t.Fatalf("got %d solutions, complete: %v, error: %v; there are %d", len(got.Solutions), got.Complete, err, len(want.Solutions))
	}
	left := slices.Clone(want.Solutions)
	for _, s := range got.Solutions {
		i := slices.IndexFunc(left, func(other sas.Solution) bool { return meets(s.Box, other.Box) })
		if i < 0 {
			t.Fatalf("%v is no solution, or is listed twice", s.Box)
		}
		left = slices.Delete(left, i, i+1)
	}
}

// The zeros of gridOfRoots are whole numbers, and so lie on the cuts of a search.
const gridOfRoots = "sin(pi*x) + sin(pi*y)/3 = 0, sin(pi*y) - sin(pi*x)/3 = 0, x in [-4, 4], y in [-2, 2]"

func TestShardsGiveTheAnswerOfALocalSolve(t *testing.T) {
	homotopy, search := sas.Homotopy{}, sas.Subdivision{}
	for _, c := range []struct {
		name, text   string
		method       sas.Method
		work         int64
		proof        string
		leastShards  int
		takesAMoment bool
	}{
		{"total degree", families.Katsura(6), nil, 5e4, "Bezout number, 32", 4, false},
		{"polyhedral", families.Cyclic(5), homotopy, 1e5, "mixed volume, 70", 4, true},
		{"no bound is met", families.Reimer(3), homotopy, 1e5, "degree of the ideal, 12", 4, true},
		{"no complex solution", "x*y = 1, x*y = 2, x + y + z = 0", homotopy, 1, "", 0, false},
		{"surplus equation", "x^2 + y^2 = 5, x*y = 2, x^3 + y^3 = 9", homotopy, 1, "root count met", 4, false},
		{"constraints", "x^2 + y^2 = 5, x*y = 2, x >= 1, y != 1", nil, 1, "Bezout number, 4", 4, false},
		{"irrational coefficients", "x^3 - pi*x + y = 0, y^2 + sqrt(2)*x = 1", nil, 1, "Bezout number, 6", 6, false},
		{"interval coefficients", "x^3 + y = [1.999, 2.001], y^3 - x = [2.999, 3.001]", homotopy, 1, "Bezout number, 9", 9, false},
		{"far from 1", "x^2 + y^2 = 3e700, x*y = 1e700", homotopy, 1, "Bezout number, 4", 4, false},
		{"one cell", "x^2 = 2\ncell right\nx > 0", nil, 1, "Bezout number, 2", 2, false},
		{"roots on faces", gridOfRoots, nil, 1, "box exhausted", 8, true},
		{"no bounds given", "x^2 + y^2 = 300, sin(x) = cos(y)/2", nil, 1, "box exhausted", 2, true},
		{"tangency", "x*(1 - cos(x))*cos(5*x) = 0, x in [-3, 3]", search, 1, "box exhausted", 2, true},
		{"tolerances", "sin(3*x) = [0.1, 0.2]*y, y = cos(x) + 2, x in [0, 20]", search, 1, "box exhausted", 2, true},
		{"no solution in the box", "exp(x) = x, x in [-9, 9]", nil, 1, "box exhausted", 0, false},
		{"false constant", "x^2 = 2, 1 < 0", nil, 1, "exact", 0, false},
		{"no unknowns", "1 < 2", nil, 1, "exact", 0, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			if c.takesAMoment && testing.Short() {
				t.Skip()
			}
			s := solveInShards(t, c.method, c.text, c.work)
			got := must(s.conclude(s.summary))(t)
			wantSameSolutions(t, must(sas.Solve(t.Context(), parsed(t, c.text)))(t), got, nil)
			if !strings.Contains(got.Proof, c.proof) || len(s.shards) < c.leastShards {
				t.Errorf("%d shards gave the proof %q", len(s.shards), got.Proof)
			}
		})
	}
}

func TestConcludePinsCoordinatesOnABound(t *testing.T) {
	s := solveInShards(t, sas.Homotopy{}, families.Katsura(4)+"x2 >= 0, x3 >= 0, x4 >= 0", 1e5)
	if got := must(s.conclude(s.summary))(t); !slices.Equal(got.Presolve, []string{"pinned coordinates"}) {
		t.Errorf("the rules are %q", got.Presolve)
	}
}

func TestShardsAgreeWithALocalSolve(t *testing.T) {
	if testing.Short() {
		t.Skip()
	}
	decided := 0
	for seed := range *shardSeeds {
		text := families.Random(seed)
		system := parsed(t, text)
		solver := sas.Solver{Method: []sas.Method{sas.Homotopy{}, sas.Subdivision{}}[seed%2], MaxWork: 1e8}
		want, unsure := solver.Solve(t.Context(), system)
		plan, refused := solver.Plan(t.Context(), system, sas.ShardOptions{Work: 1e5, Rounds: 3})
		if unsure != nil || refused != nil {
			continue
		}
		s := runShards(t, plan)
		got, err := s.conclude(s.summary)
		wantSameSolutions(t, want, got, err)
		if err != nil {
			t.Logf("only a local solve decides %s: %v", text, err) // as for solutions that float64 cannot tell apart
			continue
		}
		decided++
	}
	if decided < int(*shardSeeds/4) {
		t.Errorf("only %d systems were decided", decided)
	}
}

func TestShardsLeaveUndecidedWhatTheirMethodDoes(t *testing.T) {
	for text, solutions := range map[string]int{
		"(x - y)^2*(x - 3) + (y^2 - 1) = 0, y^2 = 1":                                 2, // and two double ones
		"sin(x - y)*(x - 2) = 0, sin(x - y)*(y - 1/2) = 0, x in [0, 3], y in [0, 1]": 1, // and a line
	} {
		if testing.Short() && solutions == 1 {
			continue
		}
		s := solveInShards(t, nil, text, 1e8)
		got, err := s.conclude(s.summary)
		if _, undecided := errors.AsType[*sas.UndecidedError](err); !undecided || got.Complete != sas.Incomplete || len(got.Solutions) != solutions {
			t.Errorf("%s: got %d solutions and the error %v", text, len(got.Solutions), err)
		}
	}
}

// smallSolves returns one by paths and one by search, and their results.
func smallSolves(t *testing.T) (solves []shardedSolve, results []sas.Result) {
	for _, text := range []string{
		"x^5 + y = [1.99, 2.01], y^4 - x = [2.99, 3.01]", // some boxes this wide have two keys
		"sin(pi*x)*cos(x) = 0, x in [-8, 8]",
	} {
		s := solveInShards(t, nil, text, 1)
		solves, results = append(solves, s), append(results, must(s.conclude(s.summary))(t))
	}
	return solves, results
}

// drawSummary summarizes outcomes in random groups, and merges those in a random tree.
func drawSummary(t *rapid.T, s shardedSolve, outcomes []sas.ShardOutcome, group func(sas.ShardOutcome) int) sas.ShardSummary {
	groups := make([][]sas.ShardOutcome, 5)
	for _, o := range rapid.Permutation(outcomes).Draw(t, "order") {
		i := group(o) % len(groups)
		groups[i] = append(groups[i], o)
	}
	var parts []sas.ShardSummary
	for _, g := range groups {
		parts = append(parts, s.summarize(t, g))
	}
	parts = append(parts, rapid.SampledFrom(parts).Draw(t, "repeated summary"))
	for len(parts) > 1 {
		parts = rapid.Permutation(parts).Draw(t, "merges")
		parts = append(parts[2:], must(sas.MergeSummaries(parts[:2]...))(t))
	}
	return parts[0]
}

func TestOrderAndRepeatsOfOutcomesChangeNothing(t *testing.T) {
	solves, _ := smallSolves(t)
	sampletest.Check(t, func(t *rapid.T) {
		s := solves[rapid.IntRange(0, 1).Draw(t, "solve")]
		repeats := rapid.SliceOf(rapid.SampledFrom(s.outcomes)).Draw(t, "repeats")
		got := drawSummary(t, s, slices.Concat(s.outcomes, repeats), sas.ShardOutcome.Key)
		if !bytes.Equal(must(got.MarshalBinary())(t), must(s.summary.MarshalBinary())(t)) {
			t.Fatal("the summaries differ")
		}
	})
}

func TestLostAndScatteredOutcomesNeverProveTooFew(t *testing.T) {
	solves, results := smallSolves(t)
	sampletest.Check(t, func(t *rapid.T) {
		i := rapid.IntRange(0, 1).Draw(t, "solve")
		s := solves[i]
		// Repeats stand in for those that are dropped, so that a mere count would be met.
		outcomes := slices.Clone(s.outcomes)
		for range rapid.IntRange(0, 4).Draw(t, "dropped") {
			outcomes[rapid.IntRange(0, len(outcomes)-1).Draw(t, "at")] = rapid.SampledFrom(outcomes).Draw(t, "instead")
		}
		got, err := s.conclude(drawSummary(t, s, outcomes, func(o sas.ShardOutcome) int {
			return o.Key() + rapid.SampledFrom([]int{0, 0, 0, 1}).Draw(t, "astray")
		}))
		wantSameSolutions(t, results[i], got, err)
		if got.Complex > results[i].Complex || err == nil && got.Complex != results[i].Complex {
			t.Fatalf("counted %d complex solutions of %d, with the error %v", got.Complex, results[i].Complex, err)
		}
	})
}

func TestEachMissingShardIsNoticedAndCanBeMadeUp(t *testing.T) {
	for _, text := range []string{"x^2 + y^2 = 5, x*y = 2", "sin(pi*x)*cos(x) = 0, x in [-4, 4]"} {
		s := solveInShards(t, nil, text, 1)
		want := must(s.conclude(s.summary))(t)
		byShard := make([][]sas.ShardOutcome, len(s.shards))
		for i, shard := range s.shards {
			byShard[i], _, _ = sas.Solver{}.RunShard(t.Context(), s.plan, shard)
		}
		first := len(must(s.plan.Shards(sas.ShardSummary{}))(t))
		for i := 0; i < len(s.shards); i += 1 + len(s.shards)/6 {
			summary := s.summarize(t, slices.Concat(slices.Delete(slices.Clone(byShard), i, i+1)...))
			got, err := s.conclude(summary)
			wantSameSolutions(t, want, got, err)
			if refusal, ok := errors.AsType[*sas.MethodError](err); !ok || !strings.Contains(refusal.Reason, "no outcome for 1 of") {
				t.Errorf("%s without shard %d: got the error %v", text, i, err)
			}
			due := must(s.plan.Shards(summary))(t)
			if i < first && (len(due) != 1 || !bytes.Equal(must(due[0].MarshalBinary())(t), must(s.shards[i].MarshalBinary())(t))) {
				t.Errorf("%s without shard %d: %d others are due", text, i, len(due))
			}
		}
	}
}

func wantInputError(t *testing.T, what string, err error) {
	t.Helper()
	if _, ok := errors.AsType[*sas.InputError](err); !ok {
		t.Errorf("%s: got the error %v", what, err)
	}
}

func TestRecordsOfAnotherPlanAreRefused(t *testing.T) {
	ctx, solver := t.Context(), sas.Solver{}
	ours := solveInShards(t, nil, "x^2 + y^2 = 5, x*y = 2", 1)
	for _, theirs := range []shardedSolve{
		solveInShards(t, nil, "x^2 + y^2 = 5, x*y = 3", 1),
		solveInShards(t, nil, "x^2 + y^2 = 5, x*y = 2", 1e9),
		solveInShards(t, sas.Subdivision{}, "x^2 + y^2 = 5, sin(9*x*y) = 0", 1),
	} {
		_, _, err := solver.RunShard(ctx, ours.plan, theirs.shards[0])
		wantInputError(t, "RunShard", err)
		_, err = solver.Summarize(ctx, ours.plan, ours.outcomes[0], theirs.outcomes[0])
		wantInputError(t, "Summarize", err)
		_, err = sas.MergeSummaries(ours.summary, sas.ShardSummary{}, theirs.summary)
		wantInputError(t, "MergeSummaries", err)
		_, err = ours.plan.Shards(theirs.summary)
		wantInputError(t, "Shards", err)
		got, err := ours.conclude(theirs.summary)
		wantInputError(t, "Conclude", err)
		if got.Complete != sas.Incomplete {
			t.Errorf("the result is %v", got.Complete)
		}
	}
}

func TestZeroValuesAreRefused(t *testing.T) {
	ctx, solver := t.Context(), sas.Solver{}
	s := solveInShards(t, nil, "x^2 = 2", 1)
	for _, plan := range []*sas.ShardPlan{nil, {}, s.plan} {
		_, _, err := solver.RunShard(ctx, plan, sas.Shard{})
		wantInputError(t, "RunShard", err)
		_, err = solver.Summarize(ctx, plan, sas.ShardOutcome{})
		wantInputError(t, "Summarize", err)
		if got, err := solver.Conclude(ctx, plan, shipped(t, sas.ShardSummary{})); err == nil || got.Complete != sas.Incomplete {
			t.Errorf("no outcomes gave %v", got)
		}
	}
}

func TestPlanSaysWhyItRefuses(t *testing.T) {
	got := map[string]string{}
	for name, c := range map[string]struct {
		solver sas.Solver
		text   string
		opt    sas.ShardOptions
	}{
		"method":    {sas.Solver{Method: sas.Elimination{}}, "x^2 = 2", sas.ShardOptions{}},
		"limit":     {sas.Solver{Method: sas.Subdivision{MaxBoxes: 9}}, "x^2 = 2", sas.ShardOptions{}},
		"real":      {sas.Solver{Real: true}, "x^2 = 2", sas.ShardOptions{}},
		"cases":     {sas.Solver{}, "x^2 = 2 or x = 1", sas.ShardOptions{}},
		"work":      {sas.Solver{}, "x^2 = 2", sas.ShardOptions{Work: -1}},
		"rounds":    {sas.Solver{}, "x^2 = 2", sas.ShardOptions{Rounds: 65}},
		"function":  {sas.Solver{Method: sas.Homotopy{}}, "sin(x) = 0", sas.ShardOptions{}},
		"unbounded": {sas.Solver{}, "sin(x) = 0", sas.ShardOptions{}},
		"budget":    {sas.Solver{MaxWork: 1}, families.Katsura(5), sas.ShardOptions{}},
	} {
		_, err := c.solver.Plan(t.Context(), parsed(t, c.text), c.opt)
		got[name] = fmt.Sprintf("%T", err)
		if cause := errors.Unwrap(err); cause != nil {
			got[name], _, _ = strings.Cut(cause.Error(), ";")
		}
	}
	const input = "*sas.InputError"
	want := map[string]string{
		"method": input, "limit": input, "real": input, "cases": input, "work": input, "rounds": input,
		"function": "method homotopy takes only polynomial equations", "unbounded": "method subdivision needs bounds on x",
		"budget": sas.ErrWorkLimit.Error(),
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestAnInterruptedShardHasNoOutcome(t *testing.T) {
	solves, _ := smallSolves(t)
	for _, s := range solves {
		outcomes, rest, err := sas.Solver{MaxWork: 1}.RunShard(t.Context(), s.plan, s.shards[0])
		if !errors.Is(err, sas.ErrWorkLimit) || len(outcomes)+len(rest) > 0 {
			t.Errorf("got %d outcomes, %d shards and the error %v", len(outcomes), len(rest), err)
		}
	}
}

func ExampleSolver_Plan() {
	ctx, solver := context.Background(), sas.Solver{}
	system, _ := sas.Parse("x^3 + y = 2, y^3 - x = 3")
	plan, err := solver.Plan(ctx, system, sas.ShardOptions{Work: 1}) // as many shards as can be
	if err != nil {
		panic(err)
	}
	var (
		outcomes []sas.ShardOutcome
		summary  sas.ShardSummary
	)
	shards, _ := plan.Shards(summary)
	fmt.Println(len(shards), "shards")
	for len(shards) > 0 {
		var next []sas.Shard
		for _, shard := range shards { // each could run on another machine
			found, rest, _ := solver.RunShard(ctx, plan, shard)
			outcomes, next = append(outcomes, found...), append(next, rest...)
		}
		summary, _ = solver.Summarize(ctx, plan, outcomes...) // and so could each key
		lost, _ := plan.Shards(summary)
		shards = append(next, lost...)
	}
	result, err := solver.Conclude(ctx, plan, summary) // this reports whatever is missing
	fmt.Println(len(result.Solutions), "real of", result.Complex, "solutions:", result.Complete, err)
	// Output:
	// 9 shards
	// 1 real of 9 solutions: proven <nil>
}
