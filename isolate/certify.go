package isolate

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
)

// ErrNoZero means that a box is proved to hold no zero.
var ErrNoZero = errors.New("isolate: the box holds no zero")

const (
	floatPrec        = 53
	firstBigPrec     = 128
	defaultProofPrec = 4096
	newtonSteps      = 64 // at each precision
	inflations       = 8
	contractions     = 64
)

// Certify runs Newton's method from the center of guess and proves, by
// Krawczyk's test, that a small box around its limit holds exactly one zero of
// f. That zero need not lie in guess. If f has parameters of non-zero width,
// the box holds exactly one zero for every choice of them.
//
// It tries float64 first, with sparse factors if f is large and sparse, then,
// if f is a [BigFunction], rising precision. A *PrecisionError means that it found no
// proof, as at a multiple zero; it does not mean that there is no zero.
func Certify(ctx context.Context, f Function, guess interval.BigBox, opt Options) (*Zero, error) {
	limit, err := checkBox(f, guess, opt)
	if err != nil {
		return nil, err
	}
	start, prec := guess.Center(), uint(floatPrec)
	for _, e := range [...]evaluator[interval.Interval]{sparseEvaluator(ctx, f), floatEvaluator(ctx, f)} {
		if p, _ := e.newton(start.Interval()); p != nil {
			return newZero(f, p.box.Big(prec), p.region.Big(prec), &p.op), nil
		}
	}
	if g, ok := f.(BigFunction); ok {
		for next := max(firstBigPrec, precisionOf(guess)); prec < limit && start != nil && ctx.Err() == nil; next = 2 * prec {
			prec = min(next, limit)
			var p *proof[interval.Big]
			if p, start = bigEvaluator(ctx, g).newton(start.Big(prec)); p != nil {
				return newZero(f, p.box, p.region, nil), nil
			}
		}
	}
	return nil, cmp.Or(reserveDense(ctx, f.Dim(), prec), undecided(ctx, prec))
}

// checkBox vets the arguments of a proof and returns its highest precision.
func checkBox(f Function, box interval.BigBox, opt Options) (uint, error) {
	switch {
	case f == nil:
		return 0, inputErrorf("the function is nil")
	case len(box) != f.Dim() || len(box) == 0:
		return 0, inputErrorf("the box has %d sides, and the function %d unknowns", len(box), f.Dim())
	case !box.IsBounded():
		return 0, inputErrorf("the box is empty or unbounded")
	case opt.MaxPrecision != 0:
		return min(opt.MaxPrecision, interval.MaxPrec), nil
	}
	return min(max(defaultProofPrec, 4*precisionOf(box)), interval.MaxPrec), nil
}

// undecided returns the reason why a proof was given up at the given precision.
func undecided(ctx context.Context, prec uint) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return &PrecisionError{Bits: prec}
}

// A proof is a successful Krawczyk test: region holds exactly one zero, which
// lies in box, and op is the operator on region.
type proof[T interval.Number[T]] struct {
	box, region interval.Vector[T]
	op          operator[T]
}

// newton iterates from the center of start and tries the test whenever the
// steps are small. Without a proof it returns the point from which to go on at
// a higher precision, or nil if the iteration wanders above the rounding noise.
func (f evaluator[T]) newton(start interval.Vector[T]) (*proof[T], interval.Vector[T]) {
	if !start.IsBounded() {
		return nil, start
	}
	var (
		x, resume   = start.Center(), start
		small       = 12 - int(precisionOf(start))
		first, last int // the exponents of those steps
		failures    int
	)
	for i := range newtonSteps {
		value, jacobian, ok := f.jacobian(x)
		if !ok || !value.IsBounded() {
			return nil, resume
		}
		var op operator[T]
		if op.inverse, ok = jacobian.invert(f.ctx); !ok || work.Spend(f.ctx, op.inverse.Price()) != nil {
			return nil, resume
		}
		step := op.newtonStep(value)
		if !step.IsBounded() {
			return nil, resume
		}
		// A side has settled when its step is noise, or small beside that side.
		// It is near when the step is small beside the whole point.
		settled, near, norm := true, true, max(largest(x), largest(start))
		for k, s := range step {
			if !s.ContainsZero() {
				settled = settled && enclosure.Exponent(s) <= enclosure.Exponent(x[k])+small
				near = near && enclosure.Exponent(s) <= norm+small
			}
		}
		last = largest(step)
		if i == 0 {
			first = last
		}
		if settled && failures == 0 {
			resume = x
		}
		x = x.Add(step).Center()
		if near {
			if p := f.inflate(x, op); p != nil {
				return p, nil
			}
		}
		if settled || failures > 0 {
			failures++
			if failures == 3 {
				return nil, resume
			}
		}
	}
	if last < first-newtonSteps/4 {
		return nil, x // slow but steady, as on the way into a cluster
	}
	return nil, nil
}

// inflate tries Krawczyk's test on growing boxes around the point m, each a
// little larger than the last image (Rump's epsilon-inflation).
func (f evaluator[T]) inflate(m interval.Vector[T], op operator[T]) *proof[T] {
	value, ok := f.value(m)
	if !ok {
		return nil
	}
	var (
		prec   = int(precisionOf(m))
		step   = op.newtonStep(value)
		image  = step
		region = make(interval.Vector[T], len(m))
	)
	for range inflations {
		for i, side := range image {
			r := side.Abs().Upper()
			if r = r.Add(r.Ldexp(-3)).Add(m[i].Abs().Ldexp(3 - prec)); r.IsZero() {
				r = m[i].ConstInt(1).Ldexp(-16 * min(prec, enclosure.Infinite/16))
			}
			region[i] = m[i].Add(r.Hull(r.Neg()))
		}
		if op, ok = f.linearize(region, op.inverse); !ok {
			return nil
		}
		image = op.image(step, region.Sub(m))
		if box := m.Add(image); box.IsBounded() && box.Interior(region) {
			if isZero(value) {
				box = m
			}
			return &proof[T]{box, region, op}
		}
	}
	return nil
}

func isZero[T interval.Number[T]](x []T) bool {
	return !slices.ContainsFunc(x, func(side T) bool { return !side.IsZero() })
}

// CertifyIn proves that the closed box holds exactly one zero of f, for every
// choice of its parameters. The result has box as its [Zero.Region].
//
// The error is [ErrNoZero] if the box is proved to hold none, and a
// *PrecisionError if neither is proved. CertifyIn does not subdivide, so it
// succeeds only on a box over which the derivative of f varies little.
func CertifyIn(ctx context.Context, f Function, box interval.BigBox, opt Options) (*Zero, error) {
	limit, err := checkBox(f, box, opt)
	if err != nil {
		return nil, err
	}
	prec := uint(floatPrec)
	z, err := floatEvaluator(ctx, f).certifyIn(f, box, box.Interval())
	if g, ok := f.(BigFunction); ok {
		for next := max(firstBigPrec, precisionOf(box)+64); prec < limit && z == nil && err == nil; next = 4 * prec {
			prec = min(next, limit)
			z, err = bigEvaluator(ctx, g).certifyIn(f, box, box.Big(prec))
		}
	}
	if z == nil && err == nil {
		err = cmp.Or(reserveDense(ctx, f.Dim(), prec), undecided(ctx, prec))
	}
	return z, err
}

// certifyIn is CertifyIn at the precision of x, which contains box. It returns
// nil and no error when it is undecided.
func (f evaluator[T]) certifyIn(g Function, box interval.BigBox, x interval.Vector[T]) (*Zero, error) {
	// x keeps every zero that box holds.
	unique := false
	for range contractions {
		k, ok := f.krawczyk(x)
		if !ok {
			break
		}
		if k.Disjoint(x) {
			return nil, ErrNoZero
		}
		unique = unique || k.IsBounded() && k.Interior(x)
		before := x
		x = x.Intersect(k)
		if !shrank(before, x) {
			break
		}
	}
	// A side that has collapsed to rounding level can never pass the interior
	// test. So find a zero on its own, and show that it has no rival in x.
	prec := precisionOf(x)
	if p, _ := f.newton(x); p != nil && f.injective(x.Hull(p.box)) {
		switch found := p.box.Big(prec); {
		case found.Disjoint(box):
			return nil, ErrNoZero
		case found.Subset(box):
			coarse, _ := any(&p.op).(*operator[interval.Interval])
			return newZero(g, found, slices.Clone(box), coarse), nil
		}
	}
	if left := x.Big(prec); unique && left.Subset(box) {
		return newZero(g, left, slices.Clone(box), nil), nil
	}
	return nil, f.ctx.Err()
}

// shrank reports whether some side lost an eighth of its width.
func shrank[T interval.Number[T]](before, after interval.Vector[T]) bool {
	for i := range before {
		w := before[i].Width()
		if after[i].Width().StrictPrecedes(w.Sub(w.Ldexp(-3))) {
			return true
		}
	}
	return false
}
