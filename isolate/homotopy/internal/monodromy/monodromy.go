// Package monodromy makes a start system with no paths to spare, for systems
// that have far fewer solutions than any root bound.
//
// The solutions of F(x) = c, for all constants c, form one irreducible variety:
// the graph of F. So for a generic c they can all be reached from any one of them,
// by moving c along loops. And as c then moves to 0, every regular solution of
// F(x) = 0 is the end of a path from one of them.
//
// Nothing shows when all have been reached. The search stops when further loops
// seem useless, and like all tracking it is not trusted.
package monodromy

import (
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/track"
)

// BenchmarkDeficient in package homotopy shows the effect of these.
const (
	// leastLoops and mostLoops bound the number of loops.
	leastLoops, mostLoops = 4, 16
	// quietLoops is how many in a row must find nothing new.
	quietLoops = 2
	// batch is the most paths between two reports of progress.
	batch = 2048
)

// loopSizes are the radii of successive loops, beside the size of c. Large loops
// move more solutions and take more steps.
var loopSizes = [...]float64{8, 32}

// A Fibre holds solutions of F(x) = c for one random c.
type Fibre struct {
	Points [][]complex128

	sys       *system.System
	constants []complex128
	cells     map[int64][]int // the points, by cellOf
	moved     []int           // for each point, the loops that took it to another
}

// A loop is a closed curve of constants.
type loop struct {
	*track.Homotopy
	done int // the number of points that were taken around it
}

// Search collects solutions until the loops seem to reach no more, or until there
// are more than maxPoints. The result does not depend on the workers.
func Search(ctx context.Context, sys *system.System, maxPoints, workers int) (*Fibre, error) {
	random := rand.New(rand.NewPCG(sys.Seed, 0))
	f := newFibre(sys, random)
	var loops []*loop
	for quiet := 0; len(loops) < mostLoops && len(f.Points) <= maxPoints; {
		if quiet >= quietLoops && len(loops) >= leastLoops && f.wellMixed() {
			break
		}
		loops = append(loops, f.newLoop(random, loopSizes[len(loops)%len(loopSizes)]))
		before := len(f.Points)
		if err := f.close(ctx, loops, maxPoints, workers); err != nil {
			return nil, err
		}
		quiet++
		if len(f.Points) > before {
			quiet = 0
		}
	}
	return f, nil
}

// wellMixed reports whether nearly every point was moved by two loops or more. A
// missing point is one that no loop moves, which is rarer still.
func (f *Fibre) wellMixed() bool {
	seldom := slices.DeleteFunc(slices.Clone(f.moved), func(times int) bool { return times > 1 })
	return len(seldom) <= 1
}

// newFibre picks a point at random, and the constants that make it a solution.
func newFibre(sys *system.System, random *rand.Rand) *Fibre {
	f := &Fibre{sys: sys, constants: make([]complex128, sys.N), cells: map[int64][]int{}}
	x := make([]complex128, sys.N)
	for j := range x {
		x[j] = onCircle(random, 1)
	}
	for i, eq := range sys.Equations {
		for _, t := range eq {
			value := complex(t.Mid, 0)
			for _, factor := range t.Factors {
				value *= cmplx.Rect(1, float64(factor.Exponent)*cmplx.Phase(x[factor.Variable]))
			}
			f.constants[i] += value
		}
	}
	f.add(x)
	return f
}

func onCircle(random *rand.Rand, radius float64) complex128 {
	return cmplx.Rect(radius, 2*math.Pi*random.Float64())
}

// newLoop returns the loop c + σ(1-σ)(a(1-σ) + bσ), for random a and b.
func (f *Fibre) newLoop(random *rand.Rand, size float64) *loop {
	curve := make([]track.Cubic, f.sys.N)
	for i, c := range f.constants {
		a, b := onCircle(random, size*(1+cmplx.Abs(c))), onCircle(random, size*(1+cmplx.Abs(c)))
		curve[i] = track.Cubic{c, a, b - 2*a, a - b}
	}
	return &loop{Homotopy: track.Constants(f.sys, curve, 0, f.point)}
}

func (f *Fibre) point(i int) []complex128 { return f.Points[i] }

// close takes every point around every loop, those that it finds included.
func (f *Fibre) close(ctx context.Context, loops []*loop, maxPoints, workers int) error {
	unfinished := func(l *loop) bool { return l.done < len(f.Points) }
	for turn := 0; slices.ContainsFunc(loops, unfinished) && len(f.Points) <= maxPoints; turn++ {
		l := loops[turn%len(loops)]
		var paths []int
		for ; unfinished(l) && len(paths) < batch; l.done++ {
			paths = append(paths, l.done)
		}
		ends, err := l.Run(ctx, paths, track.Options{Workers: workers})
		if err != nil {
			return err
		}
		for k, end := range ends {
			if end.Outcome == track.Arrived && f.add(end.Point) != paths[k] {
				f.moved[paths[k]]++
			}
		}
		work.Report(ctx, "start solutions by monodromy", len(f.Points), 0)
	}
	return nil
}

// tolerance is the relative distance within which two points count as one.
const tolerance = 1e-6

// add returns the index of x, which it appends if it is new.
func (f *Fibre) add(x []complex128) int {
	near := func(a, b complex128) bool { return cmplx.Abs(a-b) <= tolerance*(1+cmplx.Abs(a)) }
	cell := cellOf(x)
	for _, i := range slices.Concat(f.cells[cell-1], f.cells[cell], f.cells[cell+1]) {
		if slices.EqualFunc(x, f.Points[i], near) {
			return i
		}
	}
	f.cells[cell] = append(f.cells[cell], len(f.Points))
	f.Points, f.moved = append(f.Points, slices.Clone(x)), append(f.moved, 0)
	return len(f.Points) - 1
}

// cellOf returns numbers that differ by at most 1 for points that count as one.
func cellOf(x []complex128) int64 {
	sum := 0.0
	for j, z := range x {
		sum += real(z) / (1 + cmplx.Abs(z)) / float64(2+j)
	}
	return int64(math.Floor(sum / (16 * tolerance)))
}

// Homotopy returns one with a path from each point to the target system. The seed
// decides how the constants bend on their way to 0.
func (f *Fibre) Homotopy(seed uint64) *track.Homotopy {
	random := rand.New(rand.NewPCG(f.sys.Seed, 1+seed))
	curve := make([]track.Cubic, f.sys.N)
	for i, c := range f.constants {
		bend := onCircle(random, cmplx.Abs(c)/2)
		curve[i] = track.Cubic{0, c + bend, -bend}
	}
	return track.Constants(f.sys, curve, len(f.Points), f.point)
}
