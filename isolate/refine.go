package isolate

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
)

// A refinement is an enclosure of a regular zero, with what narrowing it has
// taught. Steps replace its box and never write to it, so it can be copied.
type refinement struct {
	f      Function
	box    interval.BigBox
	coarse *operator[interval.Interval] // on a box that contains box; may be nil
	shed   bool                         // coarse was dropped only to save memory
	guard  int                          // bits that evaluating f has been seen to lose
	stuck  uint                         // the precision at which box stopped shrinking, or 0
}

const (
	baseGuard = 24 // bits of working precision beyond those sought
	// coarseGain is about the bits that a step with the float64 operator gains.
	coarseGain = 40
	// patience is the number of steps in a row that may gain less than a bit.
	patience = 100
)

// refine narrows r.box until its accuracy reaches goal.
//
// Each step applies Krawczyk's operator to the residual at the box's center. A
// coarse step reuses the float64 operator of the proof and gains some 40 bits. A
// fine step makes a new operator and doubles the accuracy; its aim is the goal,
// halved until it is within reach. A step that misses its aim has one of three causes:
//
//   - The float64 operator is too weak. It is dropped.
//   - The residual is too wide. The guard bits grow, and if that twice fails to
//     narrow the residual, its width comes from parameters and the box is stuck.
//   - The box is still too wide for fast convergence. Steps go on with patience.
func (r *refinement) refine(ctx context.Context, goal int) error {
	f, ok := r.f.(BigFunction)
	have, lastNoise, stalls, slow := enclosure.Accuracy(r.box...), enclosure.Infinite, 0, 0
	if have < goal && goal > longPrec { // so that products of matrices hurry once ctx has ended
		var untie func()
		r.box, untie = enclosure.Until(ctx, r.box)
		defer untie()
	}
	if have < goal && r.shed {
		r.restore(ctx)
	}
	if have < goal && have <= floatPrec && r.floatStep() {
		have = enclosure.Accuracy(r.box...)
	}
	for have < goal {
		if !ok {
			return &PrecisionError{Bits: floatPrec}
		}
		if r.stuck != 0 {
			return &PrecisionError{Bits: r.stuck}
		}
		aim, coarse := goal, r.coarse != nil && float64(goal-have) <= coarseGain*r.coarseSteps()
		for !coarse && aim > max(2*have-baseGuard/2, firstBigPrec) {
			aim = aim/2 + baseGuard/2
		}
		prec := roundPrec(aim + baseGuard + r.guard)
		var noise int
		if coarse {
			noise = r.coarseStep(bigEvaluator(ctx, f), prec)
		} else {
			noise = r.fineStep(bigEvaluator(ctx, f), prec, roundPrec(aim-max(have, 0)+2*baseGuard+r.guard))
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		before := have
		have = enclosure.Accuracy(r.box...)
		switch noisy := noise >= -have-3; {
		case have >= aim:
		case coarse && !noisy:
			if have-before < coarseGain/4 {
				r.coarse = nil
			}
		case noisy:
			// The width of the residual is what holds the box back. Either more
			// precision cures that, or the function has wide parameters.
			stalls++
			if noise < lastNoise {
				stalls = 0
			}
			lastNoise = noise
			if stalls >= 2 && !r.exact(ctx, prec) || prec >= interval.MaxPrec/2 {
				r.stuck = prec
			}
			r.guard += min(aim-have+baseGuard, int(prec))
			if have <= before {
				r.guard += int(prec) / 2
			}
		case have <= before:
			if slow++; slow > patience {
				r.stuck = prec
			}
			r.guard += baseGuard
		}
	}
	return nil
}

// shedOperator drops the float64 operator of a box that is good to that precision. Most
// zeros are refined no further, and its matrices are most of their memory: see
// BenchmarkMemory in package sas.
func (r *refinement) shedOperator() {
	const manyUnknowns = 8
	if r.coarse != nil && len(r.box) >= manyUnknowns && enclosure.Accuracy(r.box...) > floatPrec {
		r.coarse, r.shed = nil, true
	}
}

// restore makes a new float64 operator on the box, if it can.
func (r *refinement) restore(ctx context.Context) {
	r.shed = false
	for _, e := range [...]evaluator[interval.Interval]{sparseEvaluator(ctx, r.f), floatEvaluator(ctx, r.f)} {
		if op, ok := e.linearize(r.box.Interval(), nil); ok {
			r.coarse = &op
			return
		}
	}
}

// coarseSteps returns how many steps with the float64 operator cost as much as
// reaching the goal with new ones. The first take a residual each; the others
// double the accuracy, but take some n^3 long operations. BenchmarkCertify
// measures both.
func (r *refinement) coarseSteps() float64 {
	n := float64(len(r.box))
	terms := n * n
	if s, ok := r.f.(*system); ok {
		terms = float64(len(s.values))
	}
	return 2 + 3*n*n*n/(terms+10*n)
}

// roundPrec rounds up to whole words, which cost the same and let evaluations
// share their constants.
func roundPrec(bits int) uint { return uint(min(bits+63, interval.MaxPrec)) &^ 63 }

// exact reports whether f is known to have no wide parameters, and none that
// fail.
func (r *refinement) exact(ctx context.Context, prec uint) bool {
	s, ok := r.f.(*system)
	if !ok {
		return false
	}
	c, err := s.constantsAt(ctx, prec)
	return err == nil && !c.wide
}

// residual returns the center of r.box and the value there. If that is exactly
// zero it makes the box a point. It reports whether a step should follow.
func (r *refinement) residual(f evaluator[interval.Big], prec uint) (m, value interval.BigBox, ok bool) {
	m = r.box.Center().Big(max(prec, precisionOf(r.box)))
	if value, ok = f.value(m); ok && isZero(value) {
		r.box = m
		return nil, nil, false
	}
	return m, value, ok
}

// floatStep is coarseStep for polynomials, without big numbers. It takes a box of
// float64 to some 85 bits, and reports whether it applies.
func (r *refinement) floatStep() bool {
	s, ok := r.f.(*system)
	if !ok || r.coarse == nil || precisionOf(r.box) > floatPrec {
		return false
	}
	box := r.box.Interval()
	m := box.Center()
	value, ok := s.residual(m)
	if !ok {
		return false
	}
	r.box = slices.Clone(r.box)
	for i, e := range r.coarse.contract(r.coarse.newtonStep(value), box.Sub(m)) {
		r.box[i] = m[i].Big(firstBigPrec).Add(e.Big(floatPrec)).Intersect(r.box[i])
	}
	return true
}

// coarseStep applies the float64 operator to a residual of the given precision,
// scaled into range. It returns the noise in the Newton step, as noiseOf does.
func (r *refinement) coarseStep(f evaluator[interval.Big], prec uint) (noise int) {
	m, value, ok := r.residual(f, prec)
	if !ok {
		return enclosure.Infinite
	}
	if work.Spend(f.ctx, r.coarse.inverse.Price()+2*r.coarse.defect.Price()) != nil {
		return enclosure.Infinite
	}
	offset := r.box.Sub(m)
	scale := largest(offset)
	down := func(x interval.BigBox) interval.Box {
		y := make(interval.Box, len(x))
		for i, side := range x {
			y[i] = side.Ldexp(-scale).Interval()
		}
		return y
	}
	step := r.coarse.newtonStep(down(value))
	for i, e := range r.coarse.contract(step, down(offset)) {
		offset[i] = e.Big(floatPrec).Ldexp(scale)
	}
	r.box = m.Add(offset).Intersect(r.box)
	// Float64 rounding leaves a width that no precision of the residual cures.
	if noise = noiseOf(step, m); noise < -coarseGain {
		return -enclosure.Infinite
	}
	return noise + scale
}

// fineStep applies a new operator, of precision low, to a residual of precision
// prec. It returns the noise in the Newton step, as noiseOf does.
func (r *refinement) fineStep(f evaluator[interval.Big], prec, low uint) (noise int) {
	m, value, ok := r.residual(f, prec)
	if !ok {
		return enclosure.Infinite
	}
	op, ok := f.linearize(r.box.Big(low), nil)
	if !ok {
		return enclosure.Infinite
	}
	step, e := op.newtonStep(value.Big(low)), r.box.Sub(m).Big(low)
	r.box = m.Add(op.image(step, e)).Intersect(r.box)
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
