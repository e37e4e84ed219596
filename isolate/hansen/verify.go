package hansen

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
)

// A verifier decides candidates: disjoint boxes that hold all solutions. The
// triangular form is only a consequence of the equations, so it cannot prove that
// a solution exists. Krawczyk's test on the equations themselves does.
type verifier struct {
	eqs        []Poly
	candidates []interval.BigBox
	prec       uint
	wide       bool // whether there are interval coefficients
	opt        Options

	f      isolate.BigFunction // as many of the equations as unknowns, or nil
	square bool                // whether those are all
}

// The pieces into which a candidate may be cut, and the proofs that may fail on
// them. For a narrow candidate, more precision is the better cure; and without
// a square system, cutting can only narrow a candidate and prove nothing.
const (
	fewPieces   = 20
	somePieces  = 300
	manyPieces  = 30000
	maxFailures = 200
)

// run decides every candidate by eqs, which have the solutions of v.eqs.
func (v verifier) run(ctx context.Context, eqs []rational, params isolate.Root) (result Result, err error) {
	if len(v.candidates) == 0 {
		return Result{}, ctx.Err()
	}
	if n := len(v.candidates[0]); len(eqs) >= n {
		first := make([]isolate.Polynomial, n)
		for i := range first {
			first[i] = eqs[i]
		}
		if v.f, err = isolate.Polynomials(first, params); err != nil {
			return Result{}, err
		}
		v.square = len(eqs) == n
	}
	cases := make([]inquiry, len(v.candidates))
	err = work.For(ctx, v.opt.Workers, len(cases), func(_, i int) error {
		cases[i] = inquiry{verifier: &v, index: i}
		return cases[i].decide(ctx)
	})
	for _, c := range cases {
		result.Roots = append(result.Roots, c.roots...)
		result.Unresolved = append(result.Unresolved, c.unresolved...)
	}
	return result, err
}

// An inquiry is the work on one candidate.
type inquiry struct {
	*verifier
	index      int
	zeros      []*isolate.Zero
	regions    []interval.BigBox // each holds one of zeros and no other solution
	failures   int
	roots      []isolate.Root
	unresolved []interval.BigBox
}

// decide cuts the candidate into pieces until each is free of solutions or lies
// in the region of a proved one, or the budget is spent.
func (q *inquiry) decide(ctx context.Context) error {
	whole := q.candidates[q.index]
	if q.isExactSolution(whole) {
		q.roots = []isolate.Root{point(whole)}
		return nil
	}
	budget := fewPieces
	if coarse := q.suitsFloat(whole); coarse && q.square {
		budget = manyPieces
	} else if coarse || q.wide {
		budget = somePieces
	}
	if q.opt.MaxSteps > 0 {
		budget = q.opt.MaxSteps
	}
	var left []interval.BigBox
	queue := []interval.BigBox{whole}
	for step := 0; step < budget && len(queue) > 0; step, queue = step+1, queue[1:] {
		if err := ctx.Err(); err != nil {
			return err
		}
		box, next := q.contract(queue[0])
		if box == nil {
			continue
		}
		if q.square && box.IsBounded() && (next == promising || step == 0) && q.failures < maxFailures {
			if err := q.prove(ctx, box); err != nil {
				return err
			}
		}
		switch k := splitSide(box, whole); {
		case q.covered(box):
		case k < 0 || next == blurred:
			left = append(left, box)
		default:
			low, high := box.Bisect(k)
			queue = append(queue, low, high)
		}
	}
	q.unresolved = merge(ctx, slices.DeleteFunc(append(left, queue...), q.covered))
	for _, z := range q.zeros {
		q.roots = append(q.roots, confined{z, whole})
	}
	return ctx.Err()
}

// isExactSolution reports whether box is a point at which every equation is zero
// without rounding. Being a candidate it is isolated, however singular.
func (v *verifier) isExactSolution(box interval.BigBox) bool {
	return box.Equal(box.Center()) && !slices.ContainsFunc(v.eqs, func(p Poly) bool { return !p.eval(box).IsZero() })
}

func (q *inquiry) covered(box interval.BigBox) bool {
	return slices.ContainsFunc(q.regions, box.Subset)
}

// An outlook says what to do next with a piece.
type outlook int

const (
	cut       outlook = iota
	promising         // Krawczyk's operator nearly maps it into itself
	blurred           // the equations vary less over it than over the coefficients
)

// contract returns the part of box that may hold solutions not yet accounted for,
// or nil.
func (q *inquiry) contract(box interval.BigBox) (interval.BigBox, outlook) {
	if q.covered(box) || !q.square && slices.ContainsFunc(q.eqs, func(p Poly) bool { return !p.eval(box).ContainsZero() }) {
		return nil, cut
	}
	if q.f == nil {
		return box, cut
	}
	if !q.suitsFloat(box) {
		return contract(q.f.EvalBig, box, q.square)
	}
	rest, next := contract(q.f.Eval, box.Interval(), q.square)
	if rest == nil || box.Disjoint(rest.Big(53)) {
		return nil, cut
	}
	return box.Intersect(rest.Big(q.prec)), next
}

// suitsFloat reports whether box is wide enough for float64, which is some twenty
// times faster, and of a size that will hardly overflow.
func (q *inquiry) suitsFloat(box interval.BigBox) bool {
	x := box.Interval()
	widest := x[x.Widest()]
	return widest.Wid() > 0x1p-25*widest.Mag() && !slices.ContainsFunc(x, func(side interval.Interval) bool { return side.Mag() > 0x1p40 })
}

func contract[T interval.Number[T]](eval func(x, value, jacobian []T) bool, box interval.Vector[T], square bool) (interval.Vector[T], outlook) {
	value, noise := make([]T, len(box)), make([]T, len(box))
	eval(box, value, nil)
	if slices.ContainsFunc(value, func(v T) bool { return !v.ContainsZero() }) {
		return nil, cut
	}
	next := cut
	if box.IsBounded() && square {
		if eval(box.Center(), noise, nil); noWider(value, noise, -4) {
			next = blurred
		}
	}
	image, ok := isolate.Krawczyk(eval, box)
	switch {
	case !ok:
		return box, next
	case image.Disjoint(box):
		return nil, cut
	case noWider(image, box, 0):
		next = promising
	}
	return box.Intersect(image), next
}

// noWider reports whether each side of x is at most 1 + 2^e times as wide as the
// same side of y.
func noWider[T interval.Number[T]](x, y []T, e int) bool {
	return slices.EqualFunc(x, y, func(a, b T) bool { return a.Width().Precedes(b.Width().Add(b.Width().Ldexp(e))) })
}

// splitSide returns the side of box that is widest in proportion to the same side
// of whole, or -1 if box is unbounded or cannot be cut.
func splitSide(box, whole interval.BigBox) int {
	best, widest := -1, 0.0
	for i, x := range box {
		if share := x.Width().Div(whole[i].Width()).Interval().Sup(); x.Center().Interior(x) && share > widest {
			best, widest = i, share
		}
	}
	if !box.IsBounded() {
		return -1
	}
	return best
}

// prove looks for a zero from box, and for a region of it that covers box.
func (q *inquiry) prove(ctx context.Context, box interval.BigBox) error {
	err := q.findRegion(ctx, box)
	if _, undecided := errors.AsType[*isolate.PrecisionError](err); undecided || errors.Is(err, errElsewhere) {
		q.failures++
		return nil
	}
	return err
}

var errElsewhere = errors.New("hansen: the zero may belong to another candidate")

func (q *inquiry) findRegion(ctx context.Context, box interval.BigBox) error {
	opt := isolate.Options{MaxPrecision: q.prec}
	if q.suitsFloat(box) && q.failures > 0 {
		opt.MaxPrecision = 53
	}
	// A box that holds a known zero and exactly one zero holds no other.
	if i := slices.IndexFunc(q.regions, func(r interval.BigBox) bool { return !r.Disjoint(box) }); i >= 0 {
		return q.claim(ctx, q.regions[i].Hull(box), opt)
	}
	z, err := isolate.Certify(ctx, q.f, box, opt)
	if err != nil {
		return err
	}
	if err := q.adopt(ctx, z); err != nil {
		return err
	}
	region := z.Region()
	if q.regions = append(q.regions, region); q.covered(box) {
		return nil
	}
	// Where a wide region fails, smaller ones still serve the pieces beside it.
	if err = q.claim(ctx, region.Hull(box), opt); err != nil {
		for range 8 {
			if region = region.Add(region.Sub(region.Center())); q.claim(ctx, region, opt) != nil {
				break
			}
		}
	}
	return err
}

// claim adds region, which holds one of the zeros, if it holds no other.
func (q *inquiry) claim(ctx context.Context, region interval.BigBox, opt isolate.Options) error {
	_, err := isolate.CertifyIn(ctx, q.f, region, opt)
	if err == nil {
		q.regions = append(slices.DeleteFunc(q.regions, func(r interval.BigBox) bool { return r.Subset(region) }), region)
	}
	return err
}

// adopt adds z to the zeros of this candidate unless it is one of them. Every
// solution lies in a candidate, so z lies in this one if it meets no other.
func (q *inquiry) adopt(ctx context.Context, z *isolate.Zero) error {
	for _, prec := range []uint{0, q.prec} {
		box, _, err := encloseLoosely(ctx, z, prec)
		if err != nil {
			return err
		}
		meets := func(c interval.BigBox) bool { return !c.Disjoint(box) }
		if !meets(q.candidates[q.index]) {
			break
		}
		if slices.ContainsFunc(q.candidates[:q.index], meets) || slices.ContainsFunc(q.candidates[q.index+1:], meets) {
			continue
		}
		for _, known := range q.zeros {
			if same, err := known.Same(ctx, z); same || err != nil {
				return err
			}
		}
		q.zeros = append(q.zeros, z)
		return nil
	}
	return errElsewhere
}

// merge replaces boxes that touch by their hull, until none do or ctx ends, and
// sorts them.
func merge(ctx context.Context, boxes []interval.BigBox) (merged []interval.BigBox) {
	for _, box := range boxes {
		for ctx.Err() == nil {
			i := slices.IndexFunc(merged, func(m interval.BigBox) bool { return !m.Disjoint(box) })
			if i < 0 {
				break
			}
			box, merged = box.Hull(merged[i]), slices.Delete(merged, i, i+1)
		}
		merged = append(merged, box)
	}
	slices.SortFunc(merged, compareBoxes)
	return merged
}

func compareBoxes(a, b interval.BigBox) int { return slices.CompareFunc(a, b, compareLower) }

// A point is a Root whose coordinates are known exactly.
type point interval.BigBox

func (p point) Enclose(context.Context, uint) (interval.BigBox, error) {
	return slices.Clone(interval.BigBox(p)), nil
}

// A confined is a zero with a box that is known to hold it. With interval
// coefficients, that box is often narrower than Krawczyk's.
type confined struct {
	zero *isolate.Zero
	box  interval.BigBox
}

func (c confined) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	box, err := c.zero.Enclose(ctx, prec)
	if box == nil {
		return nil, err
	}
	return box.Intersect(c.box), err
}
