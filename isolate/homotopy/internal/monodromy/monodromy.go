// Package monodromy makes a start system with no paths to spare, for systems
// that have far fewer solutions than any root bound.
//
// It adds a constant to each equation. Where the equations are combinations of a few
// shared polynomials, it adds multiples of those too, which keeps that structure and
// moves the solutions far better. Call all these numbers the parameters. Each point
// and each choice of the multiples fixes the constants, so the pairs of parameters and
// a solution form one irreducible variety. For generic parameters all solutions can
// therefore be reached from any one of them, by moving the parameters along loops.
// And as they then move to 0, every regular solution of the target is the end of a path.
//
// The search keeps the solutions for two choices of the parameters, and joins those by
// several curves. Each curve pairs the solutions at its ends, so a pair costs one path,
// and any two curves make a loop.
//
// Nothing shows when all have been reached. The search stops when further curves
// seem useless, and like all tracking it is not trusted.
package monodromy

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/track"
)

// BenchmarkDeficient in package homotopy shows the effect of these.
const (
	// firstCurves and mostCurves bound the number of curves that pair points. Two would
	// find one point after another, and leave all lanes but one idle.
	firstCurves, mostCurves = 3, 24
	// quietCurves is how many in a row must find nothing new, and quietPaths how
	// many paths they must have. A few points can stay apart from the rest by chance.
	quietCurves, quietPaths = 2, 200
	// batch is the most paths between two reports of progress.
	batch = 1024
)

// bends are how far successive curves stray, beside the size of the parameters. Wide
// curves move more solutions and take more steps. Constants alone need wider ones.
var bends, bendsWithParts = []float64{4, 16, 8, 64}, []float64{2, 4}

// ErrTooMany means that there are more solutions than were allowed.
var ErrTooMany = errors.New("homotopy: monodromy finds too many solutions")

// A Search holds solutions for two random choices of the parameters, its sides.
type Search struct {
	sys     *system.System
	workers int
	random  *rand.Rand

	parts      []system.Part
	parameters [2][]complex128 // as for track.Parameters
	sides      [2]pointSet
	curves     []*curve
	settled    bool
	kept       int // the number of points that work.Keep knows of
}

// A curve joins the two sides.
type curve struct {
	from    [2]*track.Homotopy
	partner [2]map[int32]int32 // for a point of each side, the one that it leads to
	next    [2]int             // the first point that may not have been followed
}

// New picks a point at random for each side, and parameters that make it a solution.
// The parts are those of the system, or nil.
func New(sys *system.System, parts []system.Part, workers int) *Search {
	s := &Search{sys: sys, parts: parts, workers: workers, random: rand.New(rand.NewPCG(sys.Seed, 0))}
	for side := range s.sides {
		x := s.randomPoint()
		s.parameters[side] = s.parametersAt(x)
		s.sides[side].add(x)
	}
	return s
}

// Size returns the number of solutions that are known for one side.
func (s *Search) Size() int { return max(len(s.sides[0].points), len(s.sides[1].points)) }

// Settled reports whether Grow ended because no solution seemed to be left.
func (s *Search) Settled() bool { return s.settled }

func (s *Search) onCircle(radius float64) complex128 {
	return cmplx.Rect(radius, 2*math.Pi*s.random.Float64())
}

func (s *Search) randomPoint() []complex128 {
	x := make([]complex128, s.sys.N)
	for j := range x {
		x[j] = s.onCircle(1)
	}
	return x
}

// parametersAt returns random ones for which x is a solution.
func (s *Search) parametersAt(x []complex128) []complex128 {
	parameters := s.sys.At(x)
	for k, value := range s.sys.PartsAt(s.parts, x) {
		for _, i := range s.parts[k].Users {
			multiple := s.onCircle(1)
			parameters[i] += multiple * value
			parameters = append(parameters, multiple)
		}
	}
	for i := range s.sys.N {
		parameters[i] = -parameters[i]
	}
	return parameters
}

// detour returns how far a curve strays: some factor times the parameters of a random
// point. Constants that are drawn independently of the equations would often drive the
// solutions towards infinity.
func (s *Search) detour(factor float64) []complex128 {
	detour, turn := s.parametersAt(s.randomPoint()), s.onCircle(factor)
	for k := range detour {
		detour[k] *= turn
	}
	return detour
}

// homotopy returns that along the parabola to + σ(from - to) + σ(1-σ) detour.
func (s *Search) homotopy(from, to, detour []complex128, starts *pointSet) *track.Homotopy {
	parabolas := make([]track.Parabola, len(detour))
	for k := range parabolas {
		parabolas[k] = track.Parabola{to[k], from[k] - to[k] + detour[k], -detour[k]}
	}
	return track.Parameters(s.sys, s.parts, parabolas, len(starts.points), starts.point)
}

func (s *Search) target() []complex128 { return make([]complex128, len(s.parameters[0])) }

// Homotopy returns a new one with a path from each point of a side, 0 or 1, to the target.
func (s *Search) Homotopy(side int) *track.Homotopy {
	return s.homotopy(s.parameters[side], s.target(), s.detour(0.5), &s.sides[side])
}

// Absorb adds the points to which some solutions of the target lead.
func (s *Search) Absorb(ctx context.Context, solutions [][]complex128) error {
	paths := make([]int, len(solutions))
	for i := range paths {
		paths[i] = i
	}
	for side := range s.sides {
		h := s.homotopy(s.target(), s.parameters[side], s.detour(0.5), &pointSet{points: solutions})
		if err := s.follow(ctx, h, paths, side, func(int, int) {}); err != nil {
			return err
		}
	}
	return nil
}

// follow adds the ends of some paths to a side, and calls arrived with each path and
// the index of its end. A path that is lost gets a second try.
func (s *Search) follow(ctx context.Context, h *track.Homotopy, paths []int, side int, arrived func(path, index int)) error {
	for caution := 0; caution < track.MaxCaution && len(paths) > 0; caution++ {
		ends, err := h.Run(ctx, paths, track.Options{Workers: s.workers, Caution: caution})
		if err != nil {
			return err
		}
		var lost []int
		for k, end := range ends {
			if end.Outcome == track.Arrived {
				arrived(paths[k], s.sides[side].add(end.Point))
			} else {
				lost = append(lost, paths[k])
			}
		}
		paths = lost
	}
	work.Report(ctx, "start solutions by monodromy", s.Size(), 0)
	const bytesPerPoint = 400 // in the index and among the partners
	fresh := len(s.sides[0].points) + len(s.sides[1].points) - s.kept
	s.kept += fresh
	return work.Keep(ctx, int64(fresh)*int64(16*s.sys.N+bytesPerPoint))
}

// Grow collects solutions until the curves seem to reach no more. It may be called
// again after Absorb.
func (s *Search) Grow(ctx context.Context, maxPoints int) error {
	for len(s.curves) < firstCurves {
		s.addCurve()
	}
	for quiet := 0; ; quiet++ {
		before := s.Size()
		if err := s.pairAll(ctx, maxPoints); err != nil {
			return err
		}
		if s.Size() > before {
			quiet = 0
		}
		s.settled = quiet >= quietCurves && quiet*s.Size() >= quietPaths && s.seldomMoved() == 0
		if s.settled || len(s.curves) == mostCurves {
			return nil
		}
		s.addCurve()
	}
}

func (s *Search) addCurve() {
	sizes := bends
	if s.parts != nil {
		sizes = bendsWithParts
	}
	c, detour := &curve{}, s.detour(sizes[len(s.curves)%len(sizes)])
	for side := range s.sides {
		c.from[side] = s.homotopy(s.parameters[side], s.parameters[1-side], detour, &s.sides[side])
		c.partner[side] = map[int32]int32{}
	}
	s.curves = append(s.curves, c)
}

// pairAll takes every point along every curve, those that it finds included.
func (s *Search) pairAll(ctx context.Context, maxPoints int) error {
	for busy := true; busy; {
		busy = false
		for _, c := range s.curves {
			for side := range s.sides {
				paths := c.unpaired(side, len(s.sides[side].points))
				if len(paths) == 0 {
					continue
				}
				busy = true
				err := s.follow(ctx, c.from[side], paths, 1-side, func(path, index int) {
					c.partner[side][int32(path)], c.partner[1-side][int32(index)] = int32(index), int32(path)
				})
				if err != nil {
					return err
				}
				if s.Size() > maxPoints {
					return ErrTooMany
				}
			}
		}
	}
	return nil
}

// unpaired returns the next batch of a side's points that have no partner.
func (c *curve) unpaired(side, points int) (paths []int) {
	for ; c.next[side] < points && len(paths) < batch; c.next[side]++ {
		if _, paired := c.partner[side][int32(c.next[side])]; !paired {
			paths = append(paths, c.next[side])
		}
	}
	return paths
}

// seldomMoved counts the points that have the same partner on all curves but one. A
// missing point would have the same on all of them, which is rarer still.
func (s *Search) seldomMoved() (count int) {
	votes := map[int32]int{}
	for i := range int32(len(s.sides[0].points)) {
		clear(votes)
		most := 0
		for _, c := range s.curves {
			if partner, paired := c.partner[0][i]; paired {
				votes[partner]++
				most = max(most, votes[partner])
			}
		}
		if most >= len(s.curves)-1 {
			count++
		}
	}
	return count
}
