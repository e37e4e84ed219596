package shards

import (
	"errors"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/sas/internal/shards/census"
	"github.com/rootbox/rootbox/sas/internal/shards/spans"
	"github.com/rootbox/rootbox/sas/internal/shards/wire"
)

// A script plays a homotopy in one unknown with four paths. It gives for each attempt where each
// path ends, or leaves out a path that fails.
type script [attempts]map[int]complex128

// play returns the attempts and the paths that come due, round after round.
func (s script) play(t *testing.T) (rounds [][]int) {
	part := &pathPlan{start: homotopy.Start{Bound: homotopy.Bound{Value: 4}, Paths: 4}, grid: census.Grid{Keys: 1, Weights: []float64{1, 1}}, shardPaths: 2}
	plan := newPlan("", part)
	var outcomes []Outcome
	for {
		done, err := plan.Summarize(t.Context(), outcomes)
		due, failed := plan.Due(done)
		if err := errors.Join(err, failed); err != nil {
			t.Fatal(err)
		}
		if len(due) == 0 {
			return rounds
		}
		round := []int{due[0].round}
		for _, shard := range due {
			o := Outcome{attempt: shard.round, notes: Summary{plan: plan.id()}}
			var lost []int
			for _, path := range shard.paths.Numbers() {
				if z, ok := s[shard.round][path]; ok {
					o.arrivals = append(o.arrivals, arrival{Path: path, Box: interval.Box{interval.Point(real(z)), interval.Point(imag(z))}})
				} else {
					lost = append(lost, path)
				}
			}
			o.notes.followed[shard.round], o.notes.lost[shard.round] = shard.paths, spans.Of(lost)
			outcomes, round = append(outcomes, o), append(round, shard.paths.Numbers()...)
		}
		rounds = append(rounds, round)
	}
}

func TestLostPathsGetFurtherRounds(t *testing.T) {
	all, again := []int{0, 0, 1, 2, 3}, []int{3, 0, 1, 2, 3}
	for name, c := range map[string]struct {
		script script
		want   [][]int // the attempt, and then its paths
	}{
		"none is lost":           {script{{0: 1, 1: 2, 2: 1i, 3: -1i}}, [][]int{all}},
		"a conjugate is implied": {script{{0: 1, 1: 2, 2: 1i}}, [][]int{all}},
		"one fails":              {script{{0: 1, 2: 1i, 3: -1i}, {1: 2}}, [][]int{all, {1, 1}}},
		"one fails twice":        {script{{0: 1, 2: 1i, 3: -1i}, {}, {1: 2}}, [][]int{all, {1, 1}, {2, 1}}},
		"two shards meet":        {script{{0: 1, 1: 1i, 2: -1i, 3: 1}, {0: 1, 3: 2}}, [][]int{all, {1, 0, 3}}},
		"a late path meets one":  {script{{0: 1, 1: 1i, 2: -1i}, {3: 1}, {0: 2, 3: 1}}, [][]int{all, {1, 3}, {2, 0, 3}}},
		"a meeting is settled":   {script{{0: 1, 1: 1, 2: 3}, {0: 1, 1: 2}, {3: 4}}, [][]int{all, {1, 0, 1, 3}, {2, 3}}},
		"another homotopy helps": {script{{0: 1, 1: 2, 2: 3}, {}, {}, {0: 4, 1: 3}}, [][]int{all, {1, 3}, {2, 3}, again}},
		"nothing helps":          {script{{0: 1, 1: 2, 2: 3}, {}, {}, {1: 1, 2: 2, 3: 3}}, [][]int{all, {1, 3}, {2, 3}, again, {4, 0}, {5, 0}}},
	} {
		if diff := cmp.Diff(c.want, c.script.play(t)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestTheAccountFollowsTheTree(t *testing.T) {
	box := func(x float64) []interval.Box { return []interval.Box{{interval.Point(x)}} }
	part := &treePlan{work: 1, rounds: 3, first: [][]interval.Box{box(0)}}
	plan := newPlan("", part).id()
	root, a, b := shardsOf(plan, 0, part.first)[0].id(), wire.ID{1}, wire.ID{2}
	for name, c := range map[string]struct {
		nodes         []node
		left, missing int
	}{
		"whole":            {[]node{{shard: root, children: []wire.ID{a, b}}, {shard: a, left: box(1)}, {shard: b, left: box(2)}}, 2, 0},
		"a child twice":    {[]node{{shard: root, children: []wire.ID{a, b}}, {shard: a, left: box(1)}, {shard: a, left: box(1)}}, 1, 1},
		"no parent":        {[]node{{shard: a, left: box(1)}, {shard: b, left: box(2)}}, 0, 1},
		"another's child":  {[]node{{shard: root, children: []wire.ID{a}}, {shard: b, left: box(2)}}, 0, 1},
		"a circle":         {[]node{{shard: root, children: []wire.ID{a}}, {shard: a, children: []wire.ID{root}}}, 0, 1},
		"two ways to part": {[]node{{shard: root, children: []wire.ID{b}}, {shard: root, children: []wire.ID{a}}, {shard: a, left: box(1)}, {shard: b, left: box(1)}}, 1, 0},
	} {
		for range 2 {
			slices.Reverse(c.nodes)
			done, err := Merge([]Summary{{plan: plan, nodes: c.nodes}})
			if f, missing := part.account(plan, done); err != nil || len(f.Left) != c.left || missing != c.missing {
				t.Errorf("%s: %d boxes are left and %d shards are missing (%v)", name, len(f.Left), missing, err)
			}
		}
	}
}
