package descartes

import "context"

// A bracket is a closed interval of positive numbers that holds one root of f, a
// simple one. Either it is a point or the root is inside it.
type bracket struct {
	f      *function
	lo, hi dyadic
	rising bool
	loss   int // about the bits by which x*f'(x) is below the largest term of f
	gain   int // the bits that the next Newton step hopes to gain
}

func (b *bracket) exact() bool { return b.lo.cmp(b.hi) == 0 }

// logWidth returns the least e with hi - lo <= 2^e. b is not exact.
func (b *bracket) logWidth() int {
	w := b.hi.sub(b.lo)
	if w.m.TrailingZeroBits() == uint(w.m.BitLen()-1) {
		return w.top() - 1
	}
	return w.top()
}

// slopeAt guesses log2|f'(x)|.
func (b *bracket) slopeAt(x dyadic) int { return b.f.ceiling(x.log2()) - x.top() - b.loss }

// setSlope records that log2|f'| is about the given number on b.
func (b *bracket) setSlope(logSlope int) { b.loss = max(0, b.loss+b.slopeAt(b.lo)-logSlope) }

// cut splits b at x, if x is inside it, and keeps the part with the root. The
// distance from x to the root is guessed to be 2^e.
func (b *bracket) cut(ctx context.Context, x dyadic, e int) error {
	if x.cmp(b.lo) <= 0 || x.cmp(b.hi) >= 0 {
		return nil
	}
	value, err := b.f.approximate(ctx, x, 0, b.slopeAt(x)+e-8)
	switch {
	case err != nil:
		return err
	case value.sign() == 0:
		b.lo, b.hi = x, x
	case value.sign() > 0 == b.rising:
		b.hi = x
	default:
		b.lo = x
	}
	return nil
}

// narrow shrinks b until no multiple of 2^e is inside it. If the root is such a
// multiple, b becomes exact.
//
// Newton's method proposes and signs decide. A step that succeeds doubles the
// gain of the next, and one that fails halves it and bisects, as in Abbott's
// quadratic interval refinement.
func (b *bracket) narrow(ctx context.Context, e int) error {
	for {
		inside := b.lo.next(e)
		if inside.cmp(b.hi) >= 0 {
			return nil
		}
		w := b.logWidth()
		if w-e <= 2 {
			if err := b.cut(ctx, inside, e); err != nil {
				return err
			}
			continue
		}
		// Aim at e, e/2, e/4 or the like, so that the last and dearest step is full.
		b.gain = max(b.gain, 2)
		total := b.gain + w - e
		for total > 2*b.gain {
			total = (total + 1) / 2
		}
		gain := total - b.gain
		if err := b.newton(ctx, w, gain); err != nil || b.exact() {
			return err
		}
		if b.logWidth() <= w-gain {
			b.gain += gain
			continue
		}
		b.gain /= 2
		if err := b.cut(ctx, b.middle(), w); err != nil {
			return err
		}
	}
}

// middle returns a short number near the middle of b, which is not exact.
func (b *bracket) middle() dyadic { return b.lo.add(b.hi).scale(-1).floor(b.logWidth() - 4) }

// newton tries to take b from a width of 2^w to one of 2^(w-gain).
func (b *bracket) newton(ctx context.Context, w, gain int) error {
	x, e := b.middle(), w-gain
	guess := b.slopeAt(x)
	slope, err := b.f.slope().approximate(ctx, x, gain+4, guess)
	if err != nil || slope.sign() == 0 {
		return err
	}
	// Far from the root the slope may be minute, and no guide to the precision.
	logSlope := max(slope.top(), guess-b.loss-64)
	value, _, err := b.f.eval(ctx, x, logSlope+e-6)
	if err != nil || value.sign() != 0 && value.top()-slope.top() > w+2 {
		return err
	}
	b.loss = max(0, b.loss+guess-logSlope)
	slope = slope.floor(slope.top() - gain - 16)
	x = x.sub(value.quo(slope, e-4)).add(pow2(e - 1)).floor(e)
	if x.cmp(b.lo) <= 0 {
		x = b.lo.next(e)
	} else if x.cmp(b.hi) >= 0 {
		x = b.hi.previous(e)
	}
	if err := b.cut(ctx, x, e); err != nil {
		return err
	}
	if x.cmp(b.lo) <= 0 {
		return b.cut(ctx, x.plus(1), e)
	}
	return b.cut(ctx, x.plus(-1), e)
}

// detach shrinks b until it has neither of its ends, unless it is exact. It finds
// the distance of the root from the nearer end within a factor of two, since
// another root may lie just beyond that end and slow Newton's method down.
func (b *bracket) detach(ctx context.Context) error {
	lo, hi, far := b.lo, b.hi, b.logWidth()
	if err := b.cut(ctx, b.middle(), far); err != nil {
		return err
	}
	if b.lo.cmp(lo) == 0 {
		return b.leave(ctx, lo, 1, far)
	}
	return b.leave(ctx, hi, -1, far)
}

// leave is detach for one end, from which the root is less than 2^far away in the
// given direction. It gallops down the exponents, then bisects them.
func (b *bracket) leave(ctx context.Context, end dyadic, direction int64, far int) error {
	for step, bounded := 1, false; step > 0 && !b.exact(); {
		x := end.add(small(direction, far-step))
		if err := b.cut(ctx, x, far-step); err != nil {
			return err
		}
		if direction > 0 && b.hi.cmp(x) <= 0 || direction < 0 && b.lo.cmp(x) >= 0 {
			far -= step
		} else {
			bounded = true
		}
		if bounded {
			step /= 2
		} else {
			step *= 2
		}
	}
	return nil
}
