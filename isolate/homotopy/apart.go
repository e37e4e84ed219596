package homotopy

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/groups"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/mixed"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/proof"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/track"
)

// A Start is a start system as plain data, so that its paths can be followed in parts
// and by different processes. Only Bound and Shifts bear on what is proved.
type Start struct {
	// Bound is a root bound of the equations.
	Bound Bound
	// Shifts gives the units of boxes: those of unknown j are 2^Shifts[j].
	Shifts []int
	// Paths is their number. It is 0 if Bound is.
	Paths int
	// PathWork estimates the work of one path, in units of about a nanosecond.
	PathWork int64
	// Groups, if not empty, has the group of each unknown in a multihomogeneous start.
	Groups []int
	// Cells, if not empty, are the mixed cells of a polyhedral start, and Heights has the
	// height of each monomial of each equation.
	Cells   []MixedCell
	Heights [][]float64
}

// A MixedCell has the fields Edges, with the indices of two monomials of each equation,
// Normal and Volume.
type MixedCell = mixed.Cell

// An Arrival is a regular complex solution that is proved to exist.
type Arrival struct {
	// Path is the number of the path that led to it.
	Path int
	// Box is bounded and holds the solution, in the units of the [Start]. It has the real
	// parts of all unknowns, and then their imaginary parts. Those are all exactly zero, or
	// else one of them does not hold zero.
	Box interval.Box
}

const (
	// MaxCaution is the highest caution of [Start.Follow].
	MaxCaution = track.MaxCaution
	// mostPathsApart is the most paths of a Start.
	mostPathsApart = min(1<<40, math.MaxInt-1)
	// longPathSteps are those of a path of a system that is large enough to divide, as in
	// BenchmarkShards of package sas.
	longPathSteps = 2 * track.TypicalSteps
	// pathsForCells is the default for Options.MaxPaths in ChooseStart.
	pathsForCells = 1 << 20
)

// ChooseStart returns the start system that [Solve] would choose without monodromy. It may
// have up to 2^40 paths. Options.MaxPaths, by default 2^20, limits only the mixed cells: their
// number, and their work to that of twice as many paths.
func ChooseStart(ctx context.Context, eqs []isolate.Polynomial, opt Options) (Start, error) {
	opt.Effort = Thorough
	if opt.MaxPaths <= 0 {
		opt.MaxPaths = pathsForCells
	}
	s, err := chooseStart(ctx, eqs, opt)
	if _, many := errors.AsType[*PathLimitError](err); err != nil && !many {
		return Start{}, err
	}
	chosen := Start{Bound: s.bound, Shifts: s.sys.Shifts}
	if s.bound.Value == 0 {
		return chosen, ctx.Err()
	}
	s.polyhedral = s.polyhedral && (s.bound.Kind == MixedVolumeBound || badlyScaled(s.sys))
	chosen.Paths = s.ordinaryPaths()
	if chosen.Paths > mostPathsApart {
		return Start{}, &PathLimitError{Paths: chosen.Paths, Limit: mostPathsApart}
	}
	chosen.PathWork = longPathSteps * track.StepCost(s.sys)
	switch {
	case s.polyhedral:
		chosen.Cells, chosen.Heights = s.cells.Cells, s.cells.Heights
		chosen.PathWork = longPathSteps * track.PolyhedralStepCost(s.sys)
	case s.partition != nil:
		chosen.Groups = s.partition.Groups
	}
	return chosen, ctx.Err()
}

var errOtherStart = &InputError{Equation: -1, Reason: "the start system does not fit the equations"}

// restore checks the data against the equations, and makes a start of them again.
func (st Start) restore(ctx context.Context, eqs []isolate.Polynomial, opt Options) (*start, error) {
	sys, err := prepare(ctx, eqs, opt)
	if err == nil {
		sys, err = withForms(ctx, sys, st.Paths, opt)
	}
	if err != nil {
		return nil, err
	}
	s := &start{sys: sys, bezout: groups.Product(sys.Degrees...), bound: Bound{Value: st.Paths}}
	switch {
	case len(st.Cells) > 0:
		s.polyhedral, s.supports = true, supports(sys)
		s.cells = &mixed.Subdivision{Heights: st.Heights, Cells: st.Cells, Volume: int64(st.Paths)}
		if !cellsFit(s.cells, s.supports) {
			return nil, errOtherStart
		}
	case len(st.Groups) > 0:
		if len(st.Groups) != sys.N || slices.Min(st.Groups) < 0 || slices.Max(st.Groups) >= sys.N {
			return nil, errOtherStart
		}
		if s.partition, err = groups.New(ctx, monomialsOf(sys), st.Groups); err != nil {
			return nil, err
		}
	}
	if len(st.Shifts) != sys.N || st.Paths > mostPathsApart || s.ordinaryPaths() != st.Paths {
		return nil, errOtherStart
	}
	return s, nil
}

// cellsFit reports whether the cells have the shape of the supports, and add up to their volume.
func cellsFit(cells *mixed.Subdivision, supports [][][]int) bool {
	left := cells.Volume
	for _, cell := range cells.Cells {
		inSupport := func(edge [2]int32, support [][]int) bool {
			return min(edge[0], edge[1]) >= 0 && int(max(edge[0], edge[1])) < len(support)
		}
		if cell.Volume <= 0 || cell.Volume > left || len(cell.Normal) != len(supports) || !slices.EqualFunc(cell.Edges, supports, inSupport) {
			return false
		}
		left -= cell.Volume
	}
	return left == 0 && slices.EqualFunc(cells.Heights, supports, func(h []float64, support [][]int) bool { return len(h) == len(support) })
}

// Follow tracks some paths, which are numbered from 0, and certifies their ends. It returns
// an arrival for each path that led to a proof, and the paths that it could not follow to
// an end. The rest seemed to go to infinity or to a singular point.
//
// Each seed gives another homotopy. A caution from 0 to [MaxCaution] shortens the steps of
// the first attempt; paths that go wrong get the further attempts of [Solve]. Of the
// options it uses Workers, Params, Forms and Vars.
func (st Start) Follow(ctx context.Context, eqs []isolate.Polynomial, paths []int, seed uint64, caution int, opt Options) (arrivals []Arrival, lost []int, _ error) {
	if caution < 0 || caution > MaxCaution || slices.ContainsFunc(paths, func(i int) bool { return i < 0 || i >= st.Paths }) {
		return nil, nil, &InputError{Equation: -1, Reason: "a path or the caution is out of range"}
	}
	if len(paths) == 0 {
		return nil, nil, nil
	}
	restored, err := st.restore(ctx, eqs, opt)
	if err != nil {
		return nil, nil, err
	}
	s := newPartSolver(restored, opt)
	if err := work.Guard(func() error { return s.followPart(ctx, paths, seed, caution) }); err != nil {
		return nil, nil, err
	}
	for i, p := range s.paths {
		if p.state == failed {
			lost = append(lost, paths[i])
		}
		if p.state != regular {
			continue
		}
		if box := s.certifier.Sides(s.set.Members[p.arrival/2], p.arrival%2 == 1, st.Shifts); box != nil {
			arrivals = append(arrivals, Arrival{Path: paths[i], Box: box})
		}
	}
	return arrivals, lost, nil
}

// newPartSolver returns a solver for a part of the work, which announces nothing and meets no count.
func newPartSolver(from *start, opt Options) *solver {
	from.bound.Value = math.MaxInt
	return &solver{opt: Options{Workers: opt.Workers}, start: from, count: -1, certifier: proof.NewCertifier(from.sys)}
}

// followPart is one round of the search, for a homotopy that has only the given paths.
func (s *solver) followPart(ctx context.Context, paths []int, seed uint64, caution int) error {
	s.follow = func(h *track.Homotopy, ctx context.Context, chosen []int, opt track.Options) ([]track.End, error) {
		numbers := make([]int, len(chosen))
		for k, i := range chosen {
			numbers[k] = paths[i]
		}
		return h.Run(ctx, numbers, opt)
	}
	if err := s.keep(ctx, len(paths)); err != nil {
		return err
	}
	s.current, s.paths = s.ordinary(seed), make([]path, len(paths))
	if err := s.track(ctx, [...]attempt{hasty, careful, utmost}[caution], s.inState(skipped)); err != nil {
		return err
	}
	s.roundWork = s.workSince(0)
	return s.run(ctx, s.laterStages())
}

// Reals proves real solutions anew, from the centers of boxes like those of arrivals. It trusts
// none of them, and returns distinct solutions as in [Result].Real. Of the options it uses
// Workers and Params.
func (st Start) Reals(ctx context.Context, eqs []isolate.Polynomial, boxes []interval.Box, opt Options) ([]isolate.Root, error) {
	sys, err := prepare(ctx, eqs, opt)
	if err != nil {
		return nil, err
	}
	if len(st.Shifts) != sys.N || slices.ContainsFunc(boxes, func(box interval.Box) bool { return len(box) != 2*sys.N }) {
		return nil, errOtherStart
	}
	s := newPartSolver(&start{sys: sys}, opt)
	err = work.Guard(func() error {
		for batch := range slices.Chunk(boxes, mostInBatch) {
			if err := s.addNear(ctx, centers(batch, st.Shifts, sys)); err != nil {
				return err
			}
		}
		return s.sharpen(ctx)
	})
	return s.result().Real, err
}

// centers returns the real parts of those of some boxes, in the scaled unknowns of a system.
func centers(boxes []interval.Box, shifts []int, sys *system.System) []track.End {
	ends := make([]track.End, len(boxes))
	for i, box := range boxes {
		ends[i] = track.End{Outcome: track.Arrived, Point: make([]complex128, sys.N)}
		for j := range sys.N {
			ends[i].Point[j] = complex(math.Ldexp(box[j].Mid(), shifts[j]-sys.Shifts[j]), 0)
		}
	}
	return ends
}

// addNear adds to the set the solutions that it can prove near some points, at any precision.
func (s *solver) addNear(ctx context.Context, ends []track.End) error {
	solutions, err := s.certify(ctx, ends)
	if err != nil {
		return err
	}
	err = work.For(ctx, s.opt.Workers, len(ends), func(_, k int) (err error) {
		if solutions[k] == nil {
			solutions[k], err = s.precisely(ctx, ends[k].Point)
		}
		return err
	})
	if err != nil {
		return err
	}
	s.add(solutions)
	return s.keep(ctx, 0)
}
