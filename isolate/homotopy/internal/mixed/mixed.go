// Package mixed finds the mixed cells of lattice polytopes, and with them the
// mixed volume, in exact arithmetic.
//
// The method is tropical regeneration. Every point has a height. A mixed cell
// picks two points from each support, which some linear function α makes lower
// than all the others of that support: α·a + height(a) is least at both. The
// walk starts from n unit simplices, which have one cell, and replaces them one
// at a time. To replace simplex i, it scales the simplex until it holds support
// i, adds the points of that support, and raises the heights of the simplex by
// t, from -∞ to +∞. At first the new points are in no cell; at last every cell
// of the new support is there, and the cells that still use the simplex are
// dropped.
//
// # No cell is missed
//
// Fix a stage. Independent edges, one from each support, determine α, and with it
// the slack of each other point: its level above the edge of its support. Slacks
// are affine in t, so the edges are a cell on an interval of t.
//
// First let the heights be generic. A slack is the only one in which its point's
// height occurs, so no two slacks of a cell vanish together. Let that of c vanish
// at time t, beside the edge p, q. The other edges keep α on a line and stay
// lowest nearby. Along the line the levels of p, q and c are affine functions that
// meet at time t, and the cells nearby are the corners of their lower envelope.
// If the slopes differ, there is one corner, of the outer two, on one side of t,
// and there are two, with the middle one, on the other. If two slopes are equal,
// those points trade places. So a cell that begins at time t has one or two
// parents that end then, each at its first vanishing slack, and advance makes it
// from exactly one of them. As t nears -∞ the new points, which lie in the simplex,
// are above its lower hull, so the cells are those of the stage before. By
// induction over the events, the walk meets each cell once. Those that last for
// ever without the simplex are the cells of the new support.
//
// Our heights are integers. But they enter the walk only where it asks which slack
// vanishes first, and an attempt counts only if each answer was strict and no
// integer could overflow. Then all heights nearby, generic ones among them, give
// the same walk. So the result is all the mixed cells of a generic lifting, and
// their volumes sum to the mixed volume (Huber and Sturmfels).
package mixed

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"sync/atomic"

	"github.com/rootbox/rootbox/internal/work"
)

var (
	// ErrBudget means that the walk needs more steps or cells than it was allowed.
	ErrBudget = errors.New("homotopy: the mixed cells cost too much")
	// ErrOverflow means that the determinants do not fit in machine words.
	ErrOverflow = errors.New("homotopy: the mixed volume is too large to compute")
)

// A Cell is a mixed cell.
type Cell struct {
	Edges  [][2]int32 // for each support, the indices of two of its points
	Normal []float64  // α, rounded
	Volume int64      // the absolute determinant of the edges
}

// A Subdivision holds all the mixed cells for some heights.
type Subdivision struct {
	Heights [][]float64 // for each point of each support
	Cells   []Cell
	Volume  int64 // the mixed volume: the sum over the cells
	Steps   int64 // the work done
}

// Options control Subdivide. The result does not depend on Workers.
type Options struct {
	Workers int
	Seed    uint64
	// Heights, if not nil, has for each point a height that is not negative. A
	// random number from [0, 1] is added to it.
	Heights    [][]float64
	MaxSteps   int64 // 0 means no limit
	MaxWork    int64 // the same as a limit on work, if MaxSteps is 0
	MaxCells   int   // 0 means no limit
	VolumeOnly bool  // do not keep the cells
}

const (
	firstBits, fewestBits = 36, 18 // the range of sizes of the heights
	attempts              = 12
	// subtrees is the number of nodes at which the walk is shared out.
	subtrees = 24
	// parallelSteps is the work, up to that point, that makes sharing pay.
	parallelSteps = 150
)

// Subdivide returns the mixed cells of n supports, which are lists of distinct
// points of length n. Coordinates are not negative, and sum to less than 2^24.
func Subdivide(ctx context.Context, supports [][][]int, opt Options) (*Subdivision, error) {
	for _, support := range supports {
		if len(support) < 2 {
			return &Subdivision{}, nil
		}
	}
	random := newRandom(opt.Seed)
	bits := firstBits
	for range attempts {
		s := &search{ctx: ctx, opt: opt, geometry: newGeometry(supports, opt.Heights, random, bits)}
		s.stepCost = s.geometry.stepCost()
		if opt.MaxSteps == 0 && opt.MaxWork > 0 {
			s.opt.MaxSteps = 1 + opt.MaxWork/s.stepCost
		}
		result, err := s.run()
		switch {
		case err != nil:
			return nil, err
		case s.overflow.Load():
			bits -= 6
			if bits < fewestBits {
				return nil, ErrOverflow
			}
		case !s.tie.Load():
			return result, work.Keep(ctx, int64(len(result.Cells))*cellBytes(len(supports)))
		}
	}
	return nil, ErrOverflow
}

func cellBytes(n int) int64 { return 64 + 16*int64(n) }

func newRandom(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

// A search is one attempt, with one choice of heights. A tie or an overflow
// ends only its own branch, so the outcome does not depend on the schedule.
type search struct {
	*geometry
	ctx           context.Context
	opt           Options
	stepCost      int64
	steps, cells  atomic.Int64
	tie, overflow atomic.Bool
}

func (s *search) run() (*Subdivision, error) {
	if s.limit < 1 {
		s.overflow.Store(true)
		return nil, nil
	}
	walkers := make([]*walker, work.Workers(s.opt.Workers))
	walkers[0] = newWalker(s)
	frontier := []*node{s.root()}
	for stage := 1; stage < s.n && len(frontier) < subtrees; stage++ {
		var next []*node
		for _, from := range frontier {
			if err := walkers[0].walk(from, stage, func(v *node) { next = append(next, v.clone()) }); err != nil {
				return nil, err
			}
		}
		frontier = next
	}
	workers := len(walkers)
	if len(frontier) < subtrees || s.steps.Load() < parallelSteps {
		workers = 1
	}
	parts := make([]Subdivision, len(frontier))
	err := work.For(s.ctx, workers, len(frontier), func(worker, i int) error {
		if walkers[worker] == nil {
			walkers[worker] = newWalker(s)
		}
		return walkers[worker].walk(frontier[i], s.n, func(v *node) {
			parts[i].Volume += v.det
			if !s.opt.VolumeOnly {
				s.cells.Add(1)
				parts[i].Cells = append(parts[i].Cells, walkers[worker].cell(v))
			}
		})
	})
	if err != nil {
		return nil, err
	}
	result := &Subdivision{Heights: s.heights(), Steps: s.steps.Load()}
	for _, part := range parts {
		result.Volume += part.Volume
		result.Cells = append(result.Cells, part.Cells...)
	}
	return result, nil
}

// spend accounts for steps taken. An attempt that fails pays for MaxSteps exactly,
// however far its workers ran beyond that.
func (s *search) spend(steps int64) error {
	limit := cmp.Or(s.opt.MaxSteps, math.MaxInt64)
	tooMany := s.opt.MaxCells > 0 && s.cells.Load() > int64(s.opt.MaxCells)
	if tooMany {
		steps = max(steps, s.opt.MaxSteps)
	}
	if err := work.Reserve(s.ctx, s.cells.Load()*cellBytes(s.n)); err != nil {
		return err
	}
	total := s.steps.Add(steps)
	if err := work.Spend(s.ctx, (min(total, limit)-min(total-steps, limit))*s.stepCost); err != nil {
		return err
	}
	if tooMany || total > limit {
		return ErrBudget
	}
	return nil
}

// stepCost estimates the work of one step, in the units of work.Spend. It is
// fitted to BenchmarkSubdivide.
func (g *geometry) stepCost() int64 {
	cost := 100 + 4*int64(g.n*g.n)
	for _, s := range g.stages {
		cost += 2 * int64(len(s.after))
	}
	return cost
}
