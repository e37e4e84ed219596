package isolate

import (
	"context"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
)

// A Zero is a regular zero of a [Function], proved to exist and to be alone in
// its region. It is a [Root]. Get one from [Certify] or [CertifyIn].
type Zero struct {
	f      Function
	dim    int
	region enclosure.Packed
	best   progress[resting] // its box lies within region
}

// A resting refinement has its box packed.
type resting struct {
	refinement
	packed enclosure.Packed
}

func (r refinement) rest() resting {
	r.shedOperator()
	packed := enclosure.Pack(r.box)
	r.box = nil
	return resting{r, packed}
}

func newZero(f Function, box, region interval.BigBox, coarse *operator[interval.Interval]) *Zero {
	return &Zero{f: f, dim: len(box), region: enclosure.Pack(region), best: progress[resting]{state: refinement{f: f, box: box, coarse: coarse}.rest()}}
}

// Region returns a box in which z is the only zero. It contains every box that
// Enclose returns.
func (z *Zero) Region() interval.BigBox { return z.region.Box() }

// Enclose implements [Root]. Each call keeps what earlier ones achieved, and
// the number of correct bits doubles with every step. Beyond float64 it needs
// a [BigFunction].
func (z *Zero) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	if z == nil || z.f == nil {
		return nil, inputErrorf("the Zero was not made by Certify or CertifyIn")
	}
	best := z.best.load()
	r := best.refinement
	r.box = best.packed.Box()
	goal, err := goalOf(prec)
	if err != nil || enclosure.Accuracy(r.box...) >= goal {
		return r.box, err
	}
	err = r.refine(ctx, goal)
	z.best.offer(r.rest(), enclosure.Accuracy(r.box...))
	return r.box, err
}

// Same reports whether z and other, which must be zeros of the same function,
// are the same point. A *PrecisionError means that their boxes overlap and
// cannot be narrowed enough to tell.
func (z *Zero) Same(ctx context.Context, other *Zero) (bool, error) {
	if z == nil || other == nil || z.dim != other.dim {
		return false, inputErrorf("a Zero is nil, or the two have different numbers of unknowns")
	}
	for prec := uint(0); ; prec = 2*prec + 64 {
		a, aWide, err := EncloseLoosely(ctx, z, prec)
		if err != nil {
			return false, err
		}
		b, bWide, err := EncloseLoosely(ctx, other, prec)
		switch {
		case err != nil || a.Disjoint(b):
			return false, err
		case a.Subset(other.Region()) || b.Subset(z.Region()):
			return true, nil
		}
		hull := a.Hull(b)
		if sparseEvaluator(ctx, z.f).injective(hull.Interval()) || floatEvaluator(ctx, z.f).injective(hull.Interval()) {
			return true, nil
		}
		if f, ok := z.f.(BigFunction); ok && bigEvaluator(ctx, f).injective(hull) {
			return true, nil
		}
		if aWide && bWide {
			return false, undecided(ctx, precisionOf(hull))
		}
	}
}
