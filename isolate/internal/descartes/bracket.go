package descartes

import "context"

// A bracket is a closed interval of positive numbers that holds one root of f, a
// simple one. Either it is a point or the root is inside it.
type bracket struct {
	f      *function
	lo, hi dyadic
	rising bool
	slope  int // a guess at log2|f'| at the root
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

// cut splits b at x, if x is inside it, and keeps the part with the root. The
// distance from x to the root is guessed to be 2^e.
func (b *bracket) cut(ctx context.Context, x dyadic, e int) error {
	if x.cmp(b.lo) <= 0 || x.cmp(b.hi) >= 0 {
		return nil
	}
	value, err := b.f.approximate(ctx, x, 0, b.slope+e-8)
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
	slope, err := b.f.slope().approximate(ctx, x, gain+4, b.slope)
	if err != nil || slope.sign() == 0 {
		return err
	}
	b.slope = slope.top()
	value, _, err := b.f.eval(ctx, x, b.slope+e-6)
	if err != nil {
		return err
	}
	slope = slope.floor(b.slope - gain - 16)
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

// detach shrinks b until it has neither of its ends, unless it is exact.
func (b *bracket) detach(ctx context.Context) error {
	lo, hi := b.lo, b.hi
	for gain := 4; !b.exact() && (b.lo.cmp(lo) == 0 || b.hi.cmp(hi) == 0); gain *= 2 {
		if err := b.narrow(ctx, b.logWidth()-gain); err != nil {
			return err
		}
	}
	return nil
}
