package isolate

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
)

// A Zero is a regular zero of a [Function], proved to exist and to be alone in
// its region. It is a [Root]. Get one from [Certify] or [CertifyIn].
type Zero struct {
	f      Function
	region interval.BigBox
	coarse *operator[interval.Interval] // on a box that contains box; may be nil

	mu    lock
	box   interval.BigBox // the narrowest enclosure so far, within region
	guard int             // bits that evaluating f has been seen to lose
	stuck uint            // the precision at which box stopped shrinking, or 0
}

// Region returns a box in which z is the only zero. It contains every box that
// Enclose returns.
func (z *Zero) Region() interval.BigBox { return slices.Clone(z.region) }

// Enclose implements [Root]. Each call keeps what earlier ones achieved, and
// the number of correct bits doubles with every step. Beyond float64 it needs
// a [BigFunction].
func (z *Zero) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	if z == nil || z.f == nil {
		return nil, inputErrorf("the Zero was not made by Certify or CertifyIn")
	}
	if err := z.mu.acquire(ctx); err != nil {
		return nil, err
	}
	defer z.mu.release()
	goal, err := goalOf(prec)
	if err == nil {
		err = z.refine(ctx, goal)
	}
	return slices.Clone(z.box), err
}

// Same reports whether z and other, which must be zeros of the same function,
// are the same point. A *PrecisionError means that their boxes overlap and
// cannot be narrowed enough to tell.
func (z *Zero) Same(ctx context.Context, other *Zero) (bool, error) {
	if z == nil || other == nil || len(z.region) != len(other.region) {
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
		case a.Subset(other.region) || b.Subset(z.region):
			return true, nil
		}
		hull := a.Hull(b)
		if floatEvaluator(ctx, z.f).injective(hull.Interval()) {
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

const (
	baseGuard = 24 // bits of working precision beyond those sought
	// coarseGain is about the bits that a step with the float64 operator gains.
	coarseGain = 40
	// patience is the number of steps in a row that may gain less than a bit.
	patience = 100
)

// refine narrows z.box until its accuracy reaches goal.
func (z *Zero) refine(ctx context.Context, goal int) error {
	f, ok := z.f.(BigFunction)
	have, lastNoise, stalls, slow := enclosure.Accuracy(z.box...), enclosure.Infinite, 0, 0
	if have < goal && have <= floatPrec && z.floatStep() {
		have = enclosure.Accuracy(z.box...)
	}
	for have < goal {
		if !ok {
			return &PrecisionError{Bits: floatPrec}
		}
		if z.stuck != 0 {
			return &PrecisionError{Bits: z.stuck}
		}
		aim, coarse := goal, z.coarse != nil && float64(goal-have) <= coarseGain*z.coarseSteps()
		for !coarse && aim > max(2*have-baseGuard/2, firstBigPrec) {
			aim = aim/2 + baseGuard/2
		}
		prec := roundPrec(aim + baseGuard + z.guard)
		var noise int
		if coarse {
			noise = z.coarseStep(bigEvaluator(ctx, f), prec)
		} else {
			noise = z.fineStep(bigEvaluator(ctx, f), prec, roundPrec(aim-max(have, 0)+2*baseGuard+z.guard))
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		before := have
		have = enclosure.Accuracy(z.box...)
		switch noisy := noise >= -have-3; {
		case have >= aim:
		case coarse && !noisy:
			if have-before < coarseGain/4 {
				z.coarse = nil
			}
		case noisy:
			// The width of the residual is what holds the box back. Either more
			// precision cures that, or the function has wide parameters.
			if stalls++; noise < lastNoise {
				stalls = 0
			}
			if lastNoise = noise; stalls >= 2 && !z.exact(ctx, prec) || prec >= interval.MaxPrec/2 {
				z.stuck = prec
			}
			z.guard += min(aim-have+baseGuard, int(prec))
			if have <= before {
				z.guard += int(prec) / 2
			}
		case have <= before:
			if slow++; slow > patience {
				z.stuck = prec
			}
			z.guard += baseGuard
		}
	}
	return nil
}

// coarseSteps returns how many steps with the float64 operator cost as much as
// reaching the goal with new ones. The first take a residual each; the others
// double the accuracy, but take some n^3 long operations. BenchmarkCertify
// measures both.
func (z *Zero) coarseSteps() float64 {
	n := float64(len(z.box))
	terms := n * n
	if s, ok := z.f.(*system); ok {
		terms = float64(len(s.values))
	}
	return 2 + 3*n*n*n/(terms+10*n)
}

// roundPrec rounds up to whole words, which cost the same and let evaluations
// share their constants.
func roundPrec(bits int) uint { return uint(min(bits+63, interval.MaxPrec)) &^ 63 }

// exact reports whether f is known to have no wide parameters, and none that
// fail.
func (z *Zero) exact(ctx context.Context, prec uint) bool {
	s, ok := z.f.(*system)
	if !ok {
		return false
	}
	c, err := s.constantsAt(ctx, prec)
	return err == nil && !c.wide
}

// residual returns the center of z.box and the value there. If that is exactly
// zero it makes the box a point. It reports whether a step should follow.
func (z *Zero) residual(f evaluator[interval.Big], prec uint) (m, value interval.BigBox, ok bool) {
	m = z.box.Center().Big(max(prec, precisionOf(z.box)))
	if value, ok = f.value(m); ok && isZero(value) {
		z.box = m
		return nil, nil, false
	}
	return m, value, ok
}

// floatStep is coarseStep for polynomials, without big numbers. It takes a box of
// float64 to some 85 bits, and reports whether it applies.
func (z *Zero) floatStep() bool {
	s, ok := z.f.(*system)
	if !ok || z.coarse == nil || precisionOf(z.box) > floatPrec {
		return false
	}
	box := z.box.Interval()
	m := box.Center()
	value, ok := s.residual(m)
	if !ok {
		return false
	}
	for i, e := range z.coarse.contract(z.coarse.newtonStep(value), box.Sub(m)) {
		z.box[i] = m[i].Big(firstBigPrec).Add(e.Big(floatPrec)).Intersect(z.box[i])
	}
	return true
}

// coarseStep applies the float64 operator to a residual of the given precision,
// scaled into range. It returns the noise in the Newton step, as noiseOf does.
func (z *Zero) coarseStep(f evaluator[interval.Big], prec uint) (noise int) {
	m, value, ok := z.residual(f, prec)
	if !ok {
		return enclosure.Infinite
	}
	offset := z.box.Sub(m)
	scale := largest(offset)
	down := func(x interval.BigBox) interval.Box {
		y := make(interval.Box, len(x))
		for i, side := range x {
			y[i] = side.Ldexp(-scale).Interval()
		}
		return y
	}
	step := z.coarse.newtonStep(down(value))
	for i, e := range z.coarse.contract(step, down(offset)) {
		offset[i] = e.Big(floatPrec).Ldexp(scale)
	}
	z.box = m.Add(offset).Intersect(z.box)
	// Float64 rounding leaves a width that no precision of the residual cures.
	if noise = noiseOf(step, m); noise < -coarseGain {
		return -enclosure.Infinite
	}
	return noise + scale
}

// fineStep applies a new operator, of precision low, to a residual of precision
// prec. It returns the noise in the Newton step, as noiseOf does.
func (z *Zero) fineStep(f evaluator[interval.Big], prec, low uint) (noise int) {
	m, value, ok := z.residual(f, prec)
	if !ok {
		return enclosure.Infinite
	}
	op, ok := f.linearize(z.box.Big(low), interval.Matrix[interval.Big]{})
	if !ok {
		return enclosure.Infinite
	}
	step, e := op.newtonStep(value.Big(low)), z.box.Sub(m).Big(low)
	z.box = m.Add(op.image(step, e)).Intersect(z.box)
	return noiseOf(step, m)
}

// noiseOf returns the exponent of the widest side of step, each measured as
// accuracy does at the point m.
func noiseOf[T interval.Number[T]](step []T, m interval.BigBox) int {
	noise := -enclosure.Infinite
	for i, side := range step {
		noise = max(noise, enclosure.Exponent(side.Width())-enclosure.Scale(m[i]))
	}
	return noise
}
