package subdivision

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// A Root is a proved zero of the equations. With interval coefficients, its
// boxes hold exactly one zero for every choice of them. It is safe for
// concurrent use.
type Root struct {
	problem   *problem
	source    isolate.Root     // an *isolate.Zero, a closedForm or a branch
	box       enclosure.Packed // a first enclosure
	region    enclosure.Packed // holds no other zero
	admission admission
	exact     atomic.Pointer[[]expr.Expr] // what Exact returns, once that is known
}

// An admission says whether a zero meets the other constraints.
type admission uint8

const (
	violated admission = iota
	undecided
	satisfied
)

// Enclose implements [isolate.Root].
func (r *Root) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	if r.source == nil {
		return nil, errors.New("subdivision: the Root does not come from a Result")
	}
	return r.source.Enclose(ctx, prec)
}

// Exact returns the coordinates of r if it can find and prove them: each is a
// rational, a rational multiple of pi or a constant that the system mentions,
// or at a singular zero a short expression in one of those. Otherwise it returns
// nil, as it always does for the zero of a Function.
func (r *Root) Exact(ctx context.Context) ([]expr.Expr, error) {
	if r.exact.Load() == nil {
		point, err := r.identify(ctx)
		if err != nil {
			return nil, err
		}
		r.exact.Store(&point)
	}
	return slices.Clone(*r.exact.Load()), nil
}

func (r *Root) identify(ctx context.Context) ([]expr.Expr, error) {
	box, _, err := isolate.EncloseLoosely(ctx, r, exactPrec)
	if err != nil {
		return nil, err
	}
	point, err := r.problem.guess(ctx, box, false)
	if point == nil {
		return nil, err
	}
	if box, err = enclose(ctx, point, 4*max(exactPrec, box[0].Prec())); err != nil || !box.IsBounded() || !box.Subset(r.region.Box()) {
		return nil, err // a zero, but perhaps another
	}
	return point, nil
}

// prove returns a zero that is the only one that can be in x, or nil. The zero
// may lie outside x. Since its proof is made on an inflated box of its own, one
// that lies on a cut is proved like any other, from both sides.
func (w *worker[T]) prove(x interval.Vector[T]) *Root {
	if w.function == nil || w.accept != nil || !x.IsBounded() || !w.injective(x) {
		return nil
	}
	prec := w.one.Prec()
	box := x.Big(prec)
	z, err := isolate.Certify(w.ctx, w.function, box, isolate.Options{MaxPrecision: prec})
	if err != nil {
		return nil
	}
	region := z.Region()
	hull := box.Hull(region)
	if !hull.Equal(region) && !hull.Equal(box) && !w.injective(w.convert(hull)) {
		return nil
	}
	first, _, err := isolate.EncloseLoosely(w.ctx, z, 0)
	r := &Root{problem: w.problem, source: z, box: enclosure.Pack(first), region: enclosure.Pack(hull)}
	if err != nil || r.judge(w.ctx) != nil {
		return nil // the context has ended
	}
	return r
}

func (w *worker[T]) convert(x interval.BigBox) interval.Vector[T] {
	y := make(interval.Vector[T], len(x))
	for j, side := range x {
		y[j] = w.one.ConstBig(side)
	}
	return y
}

// judge sets the admission: by intervals, or else exactly, or else by narrower
// intervals.
func (r *Root) judge(ctx context.Context) error {
	p := r.problem
	if r.admission = judgeBox(ctx, p, r.box.Box().Interval(), interval.Interval{}); r.admission != undecided {
		return nil
	}
	point, err := r.Exact(ctx)
	if err != nil {
		return err
	}
	for prec := min(exactPrec, p.maxPrec); r.admission == undecided && prec <= p.maxPrec; prec *= 4 {
		if point != nil {
			values, domains, err := p.conditions.At(ctx, point, prec)
			if err != nil {
				return err
			}
			r.admission = judgeValues(p, func(i int) (interval.Big, expr.Domain) { return values[i], domains[i] })
			continue
		}
		box, _, err := isolate.EncloseLoosely(ctx, r, prec)
		if err != nil {
			return err
		}
		r.admission = judgeBox(ctx, p, box, interval.Big{}.WithPrec(prec+16))
	}
	return ctx.Err()
}

func judgeBox[T interval.Number[T]](ctx context.Context, p *problem, x []T, like T) admission {
	m := tape.NewMachine((*tape.Program)(p.conditions), like).Until(ctx)
	m.Run(x)
	return judgeValues(p, func(i int) (T, expr.Domain) {
		k := m.Outputs()[i]
		return m.Values[k], expr.Domain(m.Domains[k])
	})
}

func judgeValues[T interval.Number[T]](p *problem, value func(int) (T, expr.Domain)) admission {
	var zero T
	v := satisfied
	for i, relation := range p.relations {
		x, domain := value(i)
		holds, fails := !x.ContainsZero(), x.IsZero()
		switch relation {
		case nonNegative:
			holds, fails = zero.Precedes(x), x.IsNegative()
		case positive:
			holds, fails = x.IsPositive(), x.Precedes(zero)
		default:
		}
		if fails || domain == expr.Undefined {
			return violated
		}
		if !holds || domain < expr.Defined {
			v = undecided
		}
	}
	return v
}

// same reports whether two roots are one point. An error means undecided.
func (r *Root) same(ctx context.Context, other *Root) (bool, error) {
	a, b := r.box.Box(), other.box.Box()
	for prec := uint(64); ; prec *= 2 {
		switch {
		case a.Disjoint(b):
			return false, nil
		case a.Subset(other.region.Box()) || b.Subset(r.region.Box()):
			return true, nil
		case prec > 8*r.problem.maxPrec:
			return false, &isolate.PrecisionError{Bits: prec / 2}
		}
		z, ok := r.source.(*isolate.Zero)
		if y, both := other.source.(*isolate.Zero); ok && both {
			return z.Same(ctx, y)
		}
		var errA, errB error
		a, _, errA = isolate.EncloseLoosely(ctx, r, prec)
		b, _, errB = isolate.EncloseLoosely(ctx, other, prec)
		if err := cmp.Or(errA, errB); err != nil {
			return false, err
		}
	}
}

// unique returns each of the roots that may be solutions once, and the boxes of
// those that can be neither told apart from one of them nor identified with it.
func unique(ctx context.Context, roots []*Root) (kept []*Root, doubtful []interval.BigBox) {
	roots = slices.DeleteFunc(slices.Clone(roots), func(r *Root) bool { return r.admission == violated })
	shadows, boxes := make([]interval.Interval, len(roots)), make(map[*Root]interval.BigBox)
	for i, r := range roots {
		boxes[r] = r.box.Box()
		shadows[i] = enclosure.Shadow(boxes[r])
	}
	for i, twin := range enclosure.Distinct(shadows, func(k, i int) (bool, error) { return roots[i].same(ctx, roots[k]) }) {
		switch twin {
		case i:
			kept = append(kept, roots[i])
		case enclosure.Doubtful:
			doubtful = append(doubtful, roots[i].box.Box())
		}
	}
	slices.SortStableFunc(kept, func(a, b *Root) int { return compareBoxes(boxes[a], boxes[b]) })
	return kept, doubtful
}
