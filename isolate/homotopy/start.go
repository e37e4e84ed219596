package homotopy

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/groups"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/mixed"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/monodromy"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/track"
	"github.com/rootbox/rootbox/isolate/internal/terms"
)

// A start is a root bound and the start systems that were found. The one in use
// is that by monodromy, the polyhedral one, the multihomogeneous one or that of
// total degree: the first of these that is set.
type start struct {
	sys    *system.System
	bezout int
	bound  Bound

	loops      *monodromy.Search
	parts      []system.Part // for the loops
	polyhedral bool
	partition  *groups.Partition

	supports   [][][]int
	cells      *mixed.Subdivision // nil unless they are found
	cellsTried int                // the number of paths from which their last budget came
}

// BenchmarkSolve shows the effect of these.
const (
	// polyhedralCost is the ratio of the Bézout number to the mixed volume from
	// which the polyhedral homotopy is faster. Its paths cost about twice as much,
	// but those that it saves are the long ones to infinity.
	polyhedralCost = 1.2
	// cellBudget is how many times the cost of all paths of another start system
	// may go into mixed cells, which give the lowest bound.
	cellBudget = 4
	// partitionBudget is the share of the cost of all paths of total degree that may
	// go into the search for a multihomogeneous start. That search is made only if
	// its budget is at least leastPartitionWork, and ends at mostPartitionWork.
	partitionBudget, leastPartitionWork, mostPartitionWork = 1.0 / 128, 4e6, 3e7
	// cellsHeadStart is the work that mixed cells do before monodromy takes turns
	// with them, under Heuristic.
	cellsHeadStart = 5e9
	// pathsForForms is the number of paths from which a look at Options.Forms, which costs
	// about as much as 30 of them, is no great loss where it gains nothing.
	pathsForForms = 1000
	// wideRange is the ratio of coefficients, within a scaled equation, from
	// which paths of total degree become long and polyhedral ones do not.
	wideRange = 1 << 16
)

// chooseStart computes mixed cells unless they cannot help or cost too much, and
// picks the cheaper start system.
func chooseStart(ctx context.Context, eqs []isolate.Polynomial, opt Options) (*start, error) {
	sys, err := prepare(ctx, eqs, opt)
	if err != nil {
		return nil, err
	}
	bezout, limit := groups.Product(sys.Degrees...), opt.maxPaths()
	s := &start{sys: sys, bezout: bezout, bound: Bound{BezoutBound, bezout}}
	if bezout == 0 {
		return s, nil
	}
	wide, sharp := badlyScaled(sys), bezoutIsSharp(ctx, sys, min(bezout, limit))
	if !sharp {
		s.findPartition(ctx)
	}
	if s.bound.Value >= leastForLoops {
		s.parts = sys.Parts()
	}
	if s.sys, err = withForms(ctx, sys, s.bound.Value, opt); err != nil {
		return nil, err
	}
	if s.bound.Value > 0 && (!sharp || wide && bezout <= limit) {
		if err := s.findCellsOrLoops(ctx, opt); err != nil {
			return nil, err
		}
	}
	others := s.ordinaryPaths()
	dearer := polyhedralCost * float64(track.PolyhedralStepCost(s.sys)) / float64(track.StepCost(s.sys))
	s.polyhedral = s.cells != nil && (wide || others > limit || dearer*float64(s.bound.Value) < float64(others))
	if s.ordinaryPaths() > limit && s.loops == nil && opt.Effort == Heuristic {
		if err := s.findLoops(ctx, opt, limit); err != nil {
			return nil, err
		}
	}
	if paths := s.ordinaryPaths(); paths > limit && s.loops == nil {
		return s, &PathLimitError{Paths: paths, Limit: limit}
	}
	return s, ctx.Err()
}

// prepare reads the equations, and combines them where that helps.
func prepare(ctx context.Context, eqs []isolate.Polynomial, opt Options) (*system.System, error) {
	sys, err := system.New(ctx, eqs, opt.Params)
	if err == nil {
		sys, err = sys.Reduce(ctx)
	}
	if err == nil {
		sys, err = sys.Separate(ctx)
	}
	return sys, err
}

// withForms lets the system use Options.Forms, if it has enough paths for that to pay.
func withForms(ctx context.Context, sys *system.System, paths int, opt Options) (*system.System, error) {
	switch {
	case opt.Forms != nil && (len(opt.Forms) != sys.N || len(opt.Vars) != sys.N):
		return nil, &InputError{Equation: -1, Reason: "there must be one form and one name for each equation"}
	case opt.Forms == nil || paths < pathsForForms:
		return sys, nil
	}
	return sys.WithForms(ctx, opt.Vars, opt.Forms)
}

// ordinaryPaths returns the number of paths that there are without monodromy.
func (s *start) ordinaryPaths() int {
	switch {
	case s.polyhedral:
		return s.bound.Value
	case s.partition != nil:
		return s.partition.Bezout
	}
	return s.bezout
}

// findPartition looks for a multihomogeneous bound below the Bézout number.
func (s *start) findPartition(ctx context.Context) {
	budget := min(partitionBudget*float64(s.bezout)*track.PathCost(s.sys), mostPartitionWork)
	if budget < leastPartitionWork {
		return
	}
	limited, stop := work.WithBudget(ctx, int64(budget))
	defer stop()
	if p := groups.Search(limited, monomialsOf(s.sys)); p != nil && p.Bezout < s.bezout {
		s.partition, s.bound = p, Bound{MultihomogeneousBound, p.Bezout}
	}
}

func monomialsOf(sys *system.System) [][]terms.Monomial {
	monomials := make([][]terms.Monomial, sys.N)
	for i, eq := range sys.Equations {
		for _, t := range eq {
			monomials[i] = append(monomials[i], t.Factors)
		}
	}
	return monomials
}

// findCellsOrLoops is findCells. But where no bound is needed and the cells take
// long, it settles for monodromy if that ends first.
func (s *start) findCellsOrLoops(ctx context.Context, opt Options) error {
	paths := s.bound.Value
	if opt.Effort != Heuristic {
		return s.findCells(ctx, opt, paths)
	}
	var cellsErr error
	fault := work.Race(ctx, work.Runner{Run: func(ctx context.Context) bool {
		cellsErr = s.findCells(ctx, opt, paths)
		return true
	}}, work.Runner{Share: int(min(1/s.distrust(), 4)), Delay: int64(cellsHeadStart * s.distrust()), Run: func(ctx context.Context) bool {
		return s.findLoops(ctx, opt, min(paths, opt.maxPaths())) == nil && s.loops != nil && s.loops.Settled()
	}})
	switch {
	case s.cells != nil:
		s.loops = nil
	case s.loops != nil && s.loops.Settled():
		cellsErr, s.cellsTried = nil, 0 // they were stopped
	case paths <= opt.maxPaths():
		s.loops = nil
	}
	return cmp.Or(fault, cellsErr, ctx.Err())
}

// distrust scales the work that monodromy must save to be worth the risk that it misses
// a solution. That is far lower if the equations have shared parts.
func (s *start) distrust() float64 {
	if s.parts != nil {
		return 0.1
	}
	return 1
}

// findLoops makes a start system by monodromy, unless it has more than maxPaths.
func (s *start) findLoops(ctx context.Context, opt Options, maxPaths int) error {
	loops := monodromy.New(s.sys, s.parts, opt.Workers)
	err := loops.Grow(ctx, maxPaths)
	if errors.Is(err, monodromy.ErrTooMany) {
		return nil
	}
	if err == nil {
		s.loops = loops
	}
	return err
}

// findCells computes the mixed cells and lowers the bound, if that costs no more
// than cellBudget times some number of paths. It does not repeat a failed attempt.
func (s *start) findCells(ctx context.Context, opt Options, paths int) error {
	limit := opt.maxPaths()
	paths = min(paths, limit)
	if s.cells != nil || paths <= s.cellsTried {
		return nil
	}
	s.supports, s.cellsTried = supports(s.sys), paths
	budget := 1e7 + cellBudget*float64(paths)*track.PathCost(s.sys)
	cells, err := mixed.Subdivide(ctx, s.supports, mixed.Options{
		Workers: opt.Workers, Seed: s.sys.Seed, Heights: track.Heights(s.sys, s.supports), MaxWork: int64(budget), MaxCells: limit,
	})
	switch {
	case errors.Is(err, mixed.ErrBudget) || errors.Is(err, mixed.ErrOverflow):
		return nil
	case err != nil:
		return err
	case cells.Volume < int64(s.bound.Value):
		s.bound = Bound{MixedVolumeBound, int(cells.Volume)}
	}
	s.cells = cells
	return nil
}

// homotopy returns that of a round.
func (s *start) homotopy(round int) *track.Homotopy {
	if s.loops != nil {
		return s.loops.Homotopy(round % 2)
	}
	return s.ordinary(uint64(round))
}

// ordinary returns a homotopy without monodromy, with the constants that a seed gives.
func (s *start) ordinary(seed uint64) *track.Homotopy {
	switch {
	case s.polyhedral:
		return track.Polyhedral(s.sys, s.supports, s.cells, seed)
	case s.partition != nil:
		return track.Multihomogeneous(s.sys, s.partition, seed)
	}
	return track.TotalDegree(s.sys, seed)
}

func badlyScaled(sys *system.System) bool {
	for _, eq := range sys.Equations {
		for _, t := range eq {
			if (math.Abs(t.Mid)+t.Rad)*wideRange < 1 {
				return true
			}
		}
	}
	return false
}

// bezoutIsSharp reports whether a generic system with the same monomials has no
// solution at infinity, so that the mixed volume is the Bézout number. That is
// so when, for each set of k unknowns, at least k equations have a term of top
// degree in those unknowns alone. It answers false where the test would be slow
// beside the given number of paths.
func bezoutIsSharp(ctx context.Context, sys *system.System, paths int) bool {
	n := sys.N
	if n > 62 {
		return paths == 1
	}
	tops := make([][]uint64, n) // the sets of unknowns in those terms
	full := true                // whether equation i has a pure power of unknown i
	for i, eq := range sys.Equations {
		pure := false
		for _, t := range eq {
			if t.Degree < sys.Degrees[i] {
				continue
			}
			var set uint64
			for j, e := range t.Exps {
				set |= uint64(min(e, 1)) << j
			}
			tops[i], pure = append(tops[i], set), pure || set == 1<<i
		}
		full = full && pure
	}
	if full || paths == 1 {
		return true
	}
	test := faceTest{tops: tops, meter: work.NewMeter(ctx), sets: 1 << min(20, 6+bits.Len(uint(paths)))}
	return test.passes(0, 0) && test.meter.Flush() == nil
}

// A faceTest goes through the sets of unknowns for bezoutIsSharp.
type faceTest struct {
	tops  [][]uint64
	meter *work.Meter
	sets  int // that it may still look at
}

// passes reports whether a set has enough equations, and so has each union of it with unknowns from
// the given one on. A larger set has no fewer, which spares most of them.
func (t *faceTest) passes(set uint64, from int) bool {
	n, spare := len(t.tops), -bits.OnesCount64(set)
	t.sets--
	if t.sets < 0 || t.meter.Spend(10*int64(n)) != nil {
		return false
	}
	for _, tops := range t.tops {
		if slices.ContainsFunc(tops, func(top uint64) bool { return top&^set == 0 }) {
			spare++
		}
	}
	for j := from; spare >= 0 && spare < n-j; j++ {
		if !t.passes(set|1<<j, j+1) {
			return false
		}
	}
	return spare >= 0
}
