package proof

import (
	"context"
	"errors"
	"math"
	"sync/atomic"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
)

// A root is a real solution with a proof in float64. It hands its box to package
// isolate only when a narrower one is asked for.
type root struct {
	center, radius []float64 // scaled; the box holds no other zero
	shifts         []int
	function       func() (isolate.BigFunction, error)
	zero           atomic.Pointer[isolate.Zero]
}

// Root returns the real solution s in the unknowns of the input.
func (c *Certifier) Root(s *Solution) isolate.Root {
	if s.zero != nil {
		return s.zero
	}
	n := len(s.Center)
	numbers := make([]float64, 2*n)
	for j, z := range s.Center {
		numbers[j], numbers[n+j] = real(z), s.Radius[j]
	}
	return &root{center: numbers[:n], radius: numbers[n:], shifts: c.sys.Shifts, function: c.real}
}

// box returns a box within the proved one. The test has passed with a margin of
// 2^-17 of the radius, so a slightly smaller box still holds the zero. A radius
// is at least 2^-60 of its center, so rounding does not undo the difference.
func (r *root) box() interval.BigBox {
	box := make(interval.BigBox, len(r.center))
	for j, x := range r.center {
		box[j] = side(x, r.radius[j]*(1-0x1p-18), r.shifts[j])
	}
	return box
}

// narrow reports whether the proved box has the precision that is asked for.
func (r *root) narrow(prec uint) bool {
	if prec > 1000 {
		return false
	}
	for j, x := range r.center {
		size := max(math.Abs(x)-r.radius[j], math.Ldexp(1, -r.shifts[j]))
		if !(math.Ldexp(2*r.radius[j], int(prec)) < size) {
			return false
		}
	}
	return true
}

// Enclose implements isolate.Root.
func (r *root) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	box := r.box()
	if r.narrow(prec) {
		return box, nil
	}
	zero := r.zero.Load()
	if zero == nil {
		found, err := r.handOver(ctx, box, prec)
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
