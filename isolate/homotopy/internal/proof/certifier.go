package proof

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
)

// A Solution is a regular solution that is proved to exist. In the scaled
// unknowns, the real and the imaginary part of its j-th coordinate are each
// within Radius[j] of those of Center[j].
type Solution struct {
	Center []complex128
	Radius []float64
	Real   bool // proved either way

	// closer, if not nil, gets for each coordinate where its real part lies beside Center.
	closer []offset
	root   isolate.Root // of a real solution, once Certifier.Sharpen has made it

	// These are set by a proof at higher precision, in the unknowns of the input.
	fine []interval.Complex[interval.Big]
	zero *isolate.Zero // of the real system, if the solution is real
}

// An offset holds the numbers within radius of mid.
type offset struct{ mid, radius float64 }

// A Certifier proves solutions of one system.
type Certifier struct {
	sys      *system.System
	krawczyk *krawczyk
	frame    *frame
	sharper  *Certifier // with twofold values, once CertifyTwofold has needed it
}

// NewCertifier compiles the test for a system.
func NewCertifier(sys *system.System) *Certifier {
	exact, params := sys.Exact, sys.Params
	return &Certifier{sys: sys, krawczyk: newKrawczyk(sys, nil, 0), frame: &frame{sys.Shifts, sync.OnceValues(func() (isolate.BigFunction, error) {
		return isolate.Polynomials(isolate.AsPolynomials(exact), params)
	})}}
}

// CertifyTwofold is Certify with the values of the system in double-double
// arithmetic. It proves solutions that are far worse conditioned, and gives up on
// a point from which Newton's method is slow.
func (c *Certifier) CertifyTwofold(ctx context.Context, points [][]complex128, steps, workers int) ([]*Solution, error) {
	if len(points) == 0 {
		return nil, nil
	}
	if c.sharper == nil {
		var layout lanes.Layout
		twofold, err := c.sys.Twofold(ctx, &layout)
		if err != nil {
			return nil, err
		}
		c.sharper = &Certifier{sys: c.sys, krawczyk: newKrawczyk(c.sys, twofold, layout)}
	}
	return c.sharper.Certify(ctx, points, steps, workers)
}

// parallelWork is the work that makes one more
// goroutine pay, in BenchmarkSolve of package homotopy.
const parallelWork = 500_000

// testCost estimates the work of one test of a batch.
func (c *Certifier) testCost() int64 {
	n := int64(c.sys.N)
	return 5 * (3*n*n*n + 200*n + 3*int64(c.sys.Size))
}

// Certify tries, in float64, to prove a solution near each point, which is in
// the scaled unknowns. It takes up to the given number of Newton steps. The
// result is nil where it fails, or where ctx ended first.
func (c *Certifier) Certify(ctx context.Context, points [][]complex128, steps, workers int) ([]*Solution, error) {
	n, batches := c.sys.N, (len(points)+lanes.Width-1)/lanes.Width
	useful := 1 + float64(batches)*float64(c.testCost())/parallelWork
	workers = int(min(float64(work.Workers(workers)), useful))
	proved := make([]*Solution, len(points))
	if err := work.Reserve(ctx, int64(len(points))*int64(24*n+100)+int64(workers)*int64(c.krawczyk.layout)*lanes.SlotBytes); err != nil {
		return proved, err
	}
	memories := make([][]lanes.Slot, workers)
	err := work.For(ctx, workers, batches, func(worker, b int) error {
		if memories[worker] == nil {
			memories[worker] = c.krawczyk.newMemory()
		}
		var batch [lanes.Width]*Solution
		first := b * lanes.Width
		for i := first; i < min(first+lanes.Width, len(points)); i++ {
			s := &Solution{Center: slices.Clone(points[i]), Radius: make([]float64, n)}
			if c.krawczyk.twofold != nil {
				s.closer = make([]offset, n)
			}
			batch[i-first] = s
		}
		return c.certifyBatch(ctx, memories[worker], batch[:], proved[first:], steps)
	})
	return proved, err
}

// negligible is the relative size of a Newton step or an imaginary part that is
// likely to be rounding error. It only guides guesses.
const negligible = 0x1p-40

func (c *Certifier) certifyBatch(ctx context.Context, mem []lanes.Slot, batch, proved []*Solution, steps int) error {
	k, open := c.krawczyk, 0
	for _, s := range batch {
		if s != nil {
			open++
			if !slices.ContainsFunc(s.Center, func(z complex128) bool { return math.Abs(imag(z)) > negligible*math.Abs(real(z)) }) {
				s.dropImaginary()
			}
		}
	}
	var lastLength [lanes.Width]float64 // of each lane's Newton step
	for step := 0; open > 0 && step <= steps; step++ {
		if err := work.Spend(ctx, c.testCost()); err != nil {
			return err
		}
		// A small coordinate may be a zero with an error, or truly small. The
		// choice of pivots takes it for each in turn.
		mem[k.floor].Fill([]complex128{0x1p-20, 0x1p-300}[step%2])
		passed := k.test(mem, batch)
		for lane, s := range batch {
			if s == nil {
				continue
			}
			size, imaginary := s.sizes()
			tight, apart, longest := true, false, 0.0
			for j, z := range s.Center {
				length := mem[k.stepSize+j].Re[lane]
				tight = tight && (length <= negligible*size || length <= 0.9*mem[k.residual+j].Re[lane])
				longest = max(longest, length)
				apart = apart || math.Abs(imag(z)) > s.Radius[j]
			}
			s.Real = imaginary == 0
			if passed[lane] && (s.Real || apart) && (tight || step == steps) {
				proved[lane], batch[lane] = s, nil
				open--
				continue
			}
			// Towards a multiple solution each step is half the last, or more.
			if k.twofold != nil && step > 1 && !tight && !(longest < 0.4*lastLength[lane]) {
				batch[lane] = nil
				open--
			}
			lastLength[lane] = longest
			for j := range s.Center {
				s.Center[j] -= mem[k.step+j].At(lane)
			}
			if passed[lane] && tight {
				s.dropImaginary() // the polydisc meets the real points
			}
		}
	}
	return nil
}

// sizes returns the largest real and the largest imaginary part of the center.
func (s *Solution) sizes() (re, im float64) {
	for _, z := range s.Center {
		re, im = max(re, math.Abs(real(z))), max(im, math.Abs(imag(z)))
	}
	return re, im
}

func (s *Solution) dropImaginary() {
	for j, z := range s.Center {
		s.Center[j] = complex(real(z), 0)
	}
}

// Box returns an enclosure of s in the unknowns of the input.
func (c *Certifier) Box(s *Solution) []interval.Complex[interval.Big] {
	box := make([]interval.Complex[interval.Big], len(s.Center))
	if s.fine != nil {
		copy(box, s.fine)
		return box
	}
	for j, z := range s.Center {
		box[j].Re = side(real(z), s.Radius[j], c.sys.Shifts[j])
		if !s.Real {
			box[j].Im = side(imag(z), s.Radius[j], c.sys.Shifts[j])
		}
	}
	return box
}

// side returns [center - radius, center + radius] times 2^shift. Its precision
// is such that it is rarely rounded.
func side(center, radius float64, shift int) interval.Big {
	return sideBeside(center, interval.Between(-radius, radius), shift)
}

// sideBeside is side for center + offset.
func sideBeside(center float64, offset interval.Interval, shift int) interval.Big {
	const prec = 128
	return interval.Point(center).Big(prec).Add(offset.Big(prec)).Ldexp(shift)
}
