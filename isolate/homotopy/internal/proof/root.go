package proof

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
)

// A frame is what the roots of one system share.
type frame struct {
	shifts   []int
	function func() (isolate.BigFunction, error)
}

// A root is a real solution with a proof in float64. It hands its box to package
// isolate only when a narrower one is asked for, since that takes far more time and memory.
type root struct {
	*frame
	// For each scaled unknown in turn: the center and the radius of a box that holds no
	// other zero. If sharp is set, the ends of an offset from that center follow,
	// which holds this one.
	numbers []float64
	sharp   bool
	zero    atomic.Pointer[isolate.Zero]
}

// Root returns the real solution s in the unknowns of the input.
func (c *Certifier) Root(s *Solution) isolate.Root {
	switch {
	case s.zero != nil:
		return s.zero
	case s.root != nil:
		return s.root
	}
	r := &root{frame: c.frame, numbers: make([]float64, 0, 2*len(s.Center))}
	for j, z := range s.Center {
		r.numbers = append(r.numbers, real(z), s.Radius[j])
	}
	return r
}

// Sharpen makes the roots of some real solutions good for about twice as many bits, by
// the test with twofold values. Where that fails a root stays as it is.
func (c *Certifier) Sharpen(ctx context.Context, reals []*Solution, workers int) error {
	const steps = 2
	reals = slices.DeleteFunc(slices.Clone(reals), func(s *Solution) bool { return s.zero != nil || s.root != nil })
	points := make([][]complex128, len(reals))
	for k, s := range reals {
		points[k] = s.Center
	}
	again, err := c.CertifyTwofold(ctx, points, steps, workers)
	if err != nil {
		return err
	}
	for k, s := range reals {
		if again[k] != nil && again[k].Real {
			s.root = c.sharpRoot(s, again[k])
		}
	}
	return nil
}

// sharpRoot returns the root of s with the closer enclosure of t. That holds a zero, so it
// holds s if it lies in the box of s. Otherwise sharpRoot returns nil.
func (c *Certifier) sharpRoot(s, t *Solution) isolate.Root {
	r := &root{frame: c.frame, numbers: make([]float64, 0, 4*len(s.Center)), sharp: true}
	for j, z := range s.Center {
		x := interval.Point(real(t.Center[j])).Sub(interval.Point(real(z))).Add(interval.Point(t.closer[j].mid))
		x = x.Add(interval.Between(-t.closer[j].radius, t.closer[j].radius))
		if !(x.Mag() < s.Radius[j]*shrink) {
			return nil
		}
		r.numbers = append(r.numbers, real(z), s.Radius[j], x.Inf(), x.Sup())
	}
	return r
}

// shrink keeps a box within the proved one. The test has passed with a margin of
// 2^-17 of the radius, so a slightly smaller box still holds the zero. A radius
// is at least 2^-60 of its center, so rounding does not undo the difference.
const shrink = 1 - 0x1p-18

// coordinate returns the center and the radius for unknown j, and where the zero lies
// beside that center.
func (r *root) coordinate(j int) (center, radius float64, beside interval.Interval) {
	if r.sharp {
		numbers := r.numbers[4*j:]
		return numbers[0], numbers[1] * shrink, interval.Between(numbers[2], numbers[3])
	}
	center, radius = r.numbers[2*j], r.numbers[2*j+1]*shrink
	return center, radius, interval.Between(-radius, radius)
}

// isolating returns a box that holds the zero and no other.
func (r *root) isolating() interval.BigBox {
	box := make(interval.BigBox, len(r.shifts))
	for j, shift := range r.shifts {
		center, radius, _ := r.coordinate(j)
		box[j] = side(center, radius, shift)
	}
	return box
}

// closest returns the narrowest part of that box which is known to hold the zero.
func (r *root) closest() interval.BigBox {
	box := make(interval.BigBox, len(r.shifts))
	for j, shift := range r.shifts {
		center, _, beside := r.coordinate(j)
		box[j] = sideBeside(center, beside, shift)
	}
	return box
}

// Enclose implements isolate.Root.
func (r *root) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	box := r.closest()
	if prec <= 1000 && enclosure.Accuracy(box...) >= int(prec) {
		return box, nil
	}
	zero := r.zero.Load()
	if zero == nil {
		found, err := r.handOver(ctx, r.isolating(), prec)
		if err != nil {
			return box, err
		}
		r.zero.CompareAndSwap(nil, found)
		zero = r.zero.Load()
	}
	narrower, err := zero.Enclose(ctx, prec)
	if narrower == nil {
		return box, err
	}
	return narrower.Intersect(box), err
}

// handOver returns a Zero that is proved to lie in box, and so to be r.
func (r *root) handOver(ctx context.Context, box interval.BigBox, prec uint) (*isolate.Zero, error) {
	f, err := r.function()
	if err != nil {
		return nil, err
	}
	if zero, err := isolate.Certify(ctx, f, box, isolate.Options{}); err == nil {
		for _, bits := range []uint{min(prec, 100), 100, 140, 200, 300, 512} { // a side around zero can be very narrow
			inner, err := zero.Enclose(ctx, bits)
			if inner != nil && inner.Subset(box) || box.Subset(zero.Region()) {
				return zero, nil
			}
			if err != nil {
				break
			}
		}
	}
	zero, err := isolate.CertifyIn(ctx, f, box, isolate.Options{})
	if errors.Is(err, isolate.ErrNoZero) {
		err = errors.New("homotopy: two proofs contradict each other; the parameters may have changed")
	}
	return zero, err
}
