package hansen

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/internal/terms"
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
// a square system, cutting can only narrow a candidate and prove nothing. The
// numbers are budgets, not tuned: running out leaves a box unresolved.
const (
	fewPieces   = 20
	somePieces  = 300
	manyPieces  = 30000
	maxFailures = 200
)

// run decides every candidate by eqs, which have the solutions of v.eqs.
func (v verifier) run(ctx context.Context, eqs []terms.Poly, params isolate.Root) (result Result, err error) {
	if len(v.candidates) == 0 {
		return Result{}, ctx.Err()
	}
	if n := len(v.candidates[0]); len(eqs) >= n {
		if v.f, err = isolate.Polynomials(isolate.AsPolynomials(eqs[:n]), params); err != nil {
			return Result{}, err
		}
		v.square = len(eqs) == n
	}
	cases := make([]bisection, len(v.candidates))
	err = work.For(ctx, v.opt.Workers, len(cases), func(_, i int) error {
		cases[i] = bisection{verifier: &v, index: i}
		return cases[i].decide(ctx)
	})
	for _, c := range cases {
		result.Roots = append(result.Roots, c.roots...)
		result.Unresolved = append(result.Unresolved, c.unresolved...)
	}
	return result, err
}

// A bisection is the work on one candidate: the zeros proved in it, and the pieces
// that are left.
type bisection struct {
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
func (b *bisection) decide(ctx context.Context) error {
	whole := b.candidates[b.index]
	if b.isExactSolution(whole) {
		b.roots = []isolate.Root{point(whole)}
		return nil
	}
	budget := fewPieces
	if coarse := b.suitsFloat(whole); coarse && b.square {
		budget = manyPieces
	} else if coarse || b.wide {
		budget = somePieces
	}
	if b.opt.MaxSteps > 0 {
		budget = b.opt.MaxSteps
	}
	var left []interval.BigBox
	queue := []interval.BigBox{whole}
	for step := 0; step < budget && len(queue) > 0; step, queue = step+1, queue[1:] {
		if err := b.payForPiece(ctx, queue[0]); err != nil {
			return err
		}
		box, next := b.contract(queue[0])
		if box == nil {
			continue
		}
		if b.square && box.IsBounded() && (next == tryProof || step == 0) && b.failures < maxFailures {
			if err := b.prove(ctx, box); err != nil {
				return err
			}
		}
		switch k := splitSide(box, whole); {
		case b.covered(box):
		case k < 0 || next == giveUp:
			left = append(left, box)
		default:
			low, high := box.Bisect(k)
			queue = append(queue, low, high)
		}
	}
	b.unresolved = merge(ctx, slices.DeleteFunc(append(left, queue...), b.covered))
	for _, z := range b.zeros {
		b.roots = append(b.roots, confined{z, whole})
	}
	return ctx.Err()
}

// payForPiece pays for the evaluations and the linear algebra of contract.
func (b *bisection) payForPiece(ctx context.Context, box interval.BigBox) error {
	n, prec := len(box), b.prec
	if b.suitsFloat(box) {
		prec = 53
	}
	operations := int(min(math.Pow(float64(n), 3), 1e9))
	for _, p := range b.eqs {
		operations += 8 * len(p)
	}
	return cmp.Or(spend(ctx, operations, prec), spend(ctx, 15*n, b.prec))
}

// isExactSolution reports whether box is a point at which every equation is zero
// without rounding. Being a candidate it is isolated, however singular.
func (v *verifier) isExactSolution(box interval.BigBox) bool {
	return box.Equal(box.Center()) && !slices.ContainsFunc(v.eqs, func(p Poly) bool { return !p.eval(box).IsZero() })
}

func (b *bisection) covered(box interval.BigBox) bool {
	return slices.ContainsFunc(b.regions, box.Subset)
}

// A nextStep says what to do with a piece that may hold solutions.
type nextStep int

const (
	cut      nextStep = iota // bisect it
	tryProof                 // Krawczyk's operator nearly maps it into itself
	giveUp                   // the equations vary less over it than over the coefficients
)

// contract returns the part of box that may hold solutions not yet accounted for,
// or nil.
func (b *bisection) contract(box interval.BigBox) (interval.BigBox, nextStep) {
	if b.covered(box) || !b.square && slices.ContainsFunc(b.eqs, func(p Poly) bool { return !p.eval(box).ContainsZero() }) {
		return nil, cut
	}
	if b.f == nil {
		return box, cut
	}
	if !b.suitsFloat(box) {
		return contract(b.f.EvalBig, box, b.square)
	}
	rest, next := contract(b.f.Eval, box.Interval(), b.square)
	if rest == nil || box.Disjoint(rest.Big(53)) {
		return nil, cut
	}
	return box.Intersect(rest.Big(b.prec)), next
}

// suitsFloat reports whether box is wide enough for float64, which is some twenty
// times faster, and of a size that will hardly overflow.
func (b *bisection) suitsFloat(box interval.BigBox) bool {
	x := box.Interval()
	widest := x[x.Widest()]
	return widest.Wid() > 0x1p-25*widest.Mag() && !slices.ContainsFunc(x, func(side interval.Interval) bool { return side.Mag() > 0x1p40 })
}

func contract[T interval.Number[T]](eval func(x, value, jacobian []T) bool, box interval.Vector[T], square bool) (interval.Vector[T], nextStep) {
	value, noise := make([]T, len(box)), make([]T, len(box))
	eval(box, value, nil)
	if slices.ContainsFunc(value, func(v T) bool { return !v.ContainsZero() }) {
		return nil, cut
	}
	next := cut
	if box.IsBounded() && square {
		eval(box.Center(), noise, nil)
		if noWider(value, noise, -4) {
			next = giveUp
		}
	}
	image, ok := isolate.Krawczyk(eval, box)
	switch {
	case !ok:
		return box, next
	case image.Disjoint(box):
		return nil, cut
	case noWider(image, box, 0):
		next = tryProof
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
func (b *bisection) prove(ctx context.Context, box interval.BigBox) error {
	err := b.findRegion(ctx, box)
	if _, undecided := errors.AsType[*isolate.PrecisionError](err); undecided || errors.Is(err, errElsewhere) {
		b.failures++
		return nil
	}
	return err
}

var errElsewhere = errors.New("hansen: the zero may belong to another candidate")

func (b *bisection) findRegion(ctx context.Context, box interval.BigBox) error {
	opt := isolate.Options{MaxPrecision: b.prec}
	if b.suitsFloat(box) && b.failures > 0 {
		opt.MaxPrecision = 53
	}
	// A box that holds a known zero and exactly one zero holds no other.
	if i := slices.IndexFunc(b.regions, func(r interval.BigBox) bool { return !r.Disjoint(box) }); i >= 0 {
		return b.claim(ctx, b.regions[i].Hull(box), opt)
	}
	z, err := isolate.Certify(ctx, b.f, box, opt)
	if err != nil {
		return err
	}
	if err := b.adopt(ctx, z); err != nil {
		return err
	}
	region := z.Region()
	b.regions = append(b.regions, region)
	if b.covered(box) {
		return nil
	}
	// Where a wide region fails, smaller ones still serve the pieces beside it.
	if err = b.claim(ctx, region.Hull(box), opt); err != nil {
		for range 8 {
			region = region.Add(region.Sub(region.Center())) // twice as wide
			if b.claim(ctx, region, opt) != nil {
				break
			}
		}
	}
	return err
}

// claim adds region, which holds one of the zeros, if it holds no other.
func (b *bisection) claim(ctx context.Context, region interval.BigBox, opt isolate.Options) error {
	_, err := isolate.CertifyIn(ctx, b.f, region, opt)
	if err == nil {
		b.regions = append(slices.DeleteFunc(b.regions, func(r interval.BigBox) bool { return r.Subset(region) }), region)
	}
	return err
}

// adopt adds z to the zeros of this candidate unless it is one of them. Every
// solution lies in a candidate, so z lies in this one if it meets no other.
func (b *bisection) adopt(ctx context.Context, z *isolate.Zero) error {
	for _, prec := range []uint{0, b.prec} {
		box, _, err := isolate.EncloseLoosely(ctx, z, prec)
		if err != nil {
			return err
		}
		meets := func(c interval.BigBox) bool { return !c.Disjoint(box) }
		if !meets(b.candidates[b.index]) {
			break
		}
		if slices.ContainsFunc(b.candidates[:b.index], meets) || slices.ContainsFunc(b.candidates[b.index+1:], meets) {
			continue
		}
		// Zeros come one at a time and are few, so isolate.Distinct would only repeat work.
		for _, known := range b.zeros {
			if same, err := known.Same(ctx, z); same || err != nil {
				return err
			}
		}
		b.zeros = append(b.zeros, z)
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
