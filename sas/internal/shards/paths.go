package shards

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/methods/continuation"
	"github.com/rootbox/rootbox/sas/internal/shards/census"
	"github.com/rootbox/rootbox/sas/internal/shards/spans"
	"github.com/rootbox/rootbox/sas/internal/shards/wire"
)

// This file divides a homotopy into ranges of paths.
//
// Theorem. Let package census find P pairs of conjugate regular solutions, and let R distinct
// regular real solutions be proved. If R + 2P is a positive root bound, those R are all the real
// solutions.
//
// Indeed a real solution is in no pair, so there are R + 2P distinct regular solutions, and by the
// theorem of package homotopy no other. Nothing is assumed of which paths were followed, or how
// often. The bound and the boxes of the pairs are taken from the plan and the outcomes. The real
// solutions are proved again by whoever concludes.

// A pathPlan is the division of a homotopy.
type pathPlan struct {
	equations  wire.ID // the fingerprint of those that the bound and the boxes are about
	start      homotopy.Start
	grid       census.Grid
	shardPaths int
}

type arrival = homotopy.Arrival

const (
	// maxShards bounds the shards of one attempt, which one machine lists.
	maxShards = 1 << 24
	// A key gets the solutions of shardsPerKey shards at most. Otherwise it gets keySolutions, or the
	// square root of their number if that is more. With small keys a further round counts few
	// solutions again, and with large ones few boxes have two. BenchmarkShards and BenchmarkOneShard show that.
	shardsPerKey, keySolutions = 4, 1 << 12
	// exactBudget is the work, about a minute, that the degree of the ideal may take where no
	// root bound is met. It runs on one machine.
	exactBudget = 1 << 36
)

// PlanPaths divides the homotopy of a problem, whose system has the given text.
func PlanPaths(ctx context.Context, system string, p methods.Problem, opt Options) (*Plan, error) {
	equations, options, err := continuation.Square(p)
	if err != nil {
		return nil, err
	}
	start, err := homotopy.ChooseStart(ctx, isolate.AsPolynomials(equations), options)
	if err != nil {
		return nil, err
	}
	shardPaths := max(int(min(opt.Work/max(start.PathWork, 1), maxShardPaths)), 1+(start.Paths-1)/maxShards, 1)
	keys := 1 + (start.Bound.Value-1)/min(shardsPerKey*shardPaths, max(keySolutions, int(math.Sqrt(float64(start.Bound.Value)))))
	var sample []interval.Box
	if keys > 1 {
		if sample, err = sampleOf(ctx, start, isolate.AsPolynomials(equations), options); err != nil {
			return nil, err
		}
	}
	grid := census.NewGrid(len(equations), min(max(keys, 1), maxKeys), sample)
	return newPlan(system, &pathPlan{equations: fingerprint(equations), start: start, grid: grid, shardPaths: shardPaths}), nil
}

// sampleOf returns the boxes at the ends of a few random paths.
func sampleOf(ctx context.Context, start homotopy.Start, equations []isolate.Polynomial, opt homotopy.Options) (boxes []interval.Box, _ error) {
	const size = 32
	random, paths := rand.New(rand.NewPCG(0, 0)), make([]int, size)
	for i := range paths {
		paths[i] = random.IntN(start.Paths)
	}
	arrivals, _, err := start.Follow(ctx, equations, spans.Of(paths).Numbers(), 0, 0, opt)
	for _, a := range arrivals {
		boxes = append(boxes, a.Box)
	}
	return boxes, err
}

// fingerprint hashes equations, whatever their order and that of their terms.
func fingerprint(equations []poly.Poly) wire.ID {
	var lines []string
	for _, f := range equations {
		var terms []string
		for powers, coefficient := range f.SparseTerms() {
			term := coefficient.String()
			for _, x := range powers {
				term += fmt.Sprintf("*%d^%d", x.Var, x.Exp)
			}
			terms = append(terms, term)
		}
		slices.Sort(terms)
		lines = append(lines, strings.Join(terms, " "))
	}
	slices.Sort(lines)
	return sha256.Sum256([]byte(strings.Join(lines, "\n")))
}

// square returns the equations of a problem, if they are those of the plan.
func (p *pathPlan) square(problem methods.Problem) ([]isolate.Polynomial, homotopy.Options, error) {
	equations, options, err := continuation.Square(problem)
	if err == nil && (fingerprint(equations) != p.equations || len(equations) != len(p.start.Shifts)) {
		err = &failure.Input{Reason: "the plan is for other equations than this release makes of its system"}
	}
	return isolate.AsPolynomials(equations), options, err
}

// total returns the number of pairs in a summary, and boxes of its real solutions.
func (p *pathPlan) total(done Summary) (pairs int, reals []interval.Box, _ error) {
	misfit := func(box interval.Box) bool { return !p.grid.Fits(box) }
	for _, t := range done.tallies {
		if t.Key >= p.grid.Keys || slices.ContainsFunc(t.Shown, misfit) {
			return 0, nil, errShape
		}
	}
	found, reals := p.grid.Total(done.tallies)
	if found > int64(p.start.Bound.Value/2) {
		return 0, nil, errTooMany
	}
	return int(found), reals, nil
}

var errTooMany = &failure.Input{Reason: "the outcomes claim more solutions than the plan's root bound"}

// due returns nothing once the bound is met, and else the first attempt that some paths lack. The
// first of each homotopy is for all of them, and the others for those that were lost.
func (p *pathPlan) due(plan wire.ID, done Summary) (shards []Shard, _ error) {
	pairs, reals, err := p.total(done)
	if err != nil || 2*pairs+len(reals) >= p.start.Bound.Value {
		return nil, err
	}
	all := spans.Below(p.start.Paths)
	for attempt := 0; attempt < attempts && len(shards) == 0; attempt++ {
		wanted, caution := all, attempt%cautions
		if caution > 0 {
			wanted = all.Without(all.Without(done.lost[attempt-1]))
		}
		// Each caution makes a path about four times as costly.
		for _, paths := range wanted.Without(done.followed[attempt]).Chunks(max(p.shardPaths>>(2*caution), 1)) {
			shards = append(shards, Shard{plan: plan, round: attempt, paths: paths})
		}
	}
	return shards, nil
}

func (p *pathPlan) run(ctx context.Context, problem methods.Problem, s Shard) (outcomes []Outcome, _ []Shard, _ error) {
	if s.round >= attempts || len(s.paths) == 0 || s.paths.Len() > maxShardPaths || s.paths[len(s.paths)-1].To > p.start.Paths {
		return nil, nil, errShape
	}
	equations, options, err := p.square(problem)
	if err != nil {
		return nil, nil, err
	}
	arrivals, lost, err := p.start.Follow(ctx, equations, s.paths.Numbers(), uint64(s.round/cautions), s.round%cautions, options)
	if err != nil {
		return nil, nil, err
	}
	home := s.paths[0].From / p.shardPaths % p.grid.Keys // the key that gets the notes
	byKey := map[int][]arrival{home: nil}
	for _, a := range arrivals {
		first, count := p.grid.KeysOf(a.Box)
		if err := work.Keep(ctx, int64(32*count+16*len(a.Box))); err != nil {
			return nil, nil, err
		}
		for k := range count {
			key := (first + k) % p.grid.Keys
			byKey[key] = append(byKey[key], a)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(byKey)) {
		o := Outcome{Key: key, attempt: s.round, arrivals: byKey[key], notes: Summary{plan: s.plan}}
		if key == home {
			o.notes.followed[s.round], o.notes.lost[s.round] = s.paths, spans.Of(lost)
		}
		outcomes = append(outcomes, o)
	}
	return outcomes, nil, nil
}

func (p *pathPlan) conclude(ctx context.Context, problem methods.Problem, _ wire.ID, done Summary) (methods.Findings, error) {
	equations, options, err := p.square(problem)
	if err != nil {
		return methods.Findings{}, err
	}
	pairs, boxes, err := p.total(done)
	if err != nil {
		return methods.Findings{}, err
	}
	reals, interrupted := p.start.Reals(ctx, equations, boxes, options)
	bound := p.start.Bound
	if len(reals) > bound.Value-2*pairs {
		return methods.Findings{}, errTooMany
	}
	certified := homotopy.Result{Real: reals, Solutions: len(reals) + 2*pairs, Bound: bound}
	certified.Complete = bound.Value > 0 && certified.Solutions == bound.Value
	missing := spans.Below(p.start.Paths).Without(done.followed[0]).Len()
	if interrupted == nil && (certified.Complete || missing == 0) {
		return continuation.Conclude(ctx, problem, certified, exactBudget)
	}
	// Without a budget the method only sorts out the points that solve all the equations.
	found, err := continuation.Conclude(ctx, problem, certified, 0)
	if failure.IsFatal(err) {
		return found, err
	}
	found.Exhausted, found.Proof = false, ""
	if interrupted != nil {
		return found, interrupted
	}
	return found, failure.Refuse("homotopy", fmt.Sprintf("has no outcome for %d of its %d paths", missing, p.start.Paths))
}
