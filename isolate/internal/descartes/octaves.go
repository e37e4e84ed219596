package descartes

import (
	"context"
	"math"

	"github.com/rootbox/rootbox/internal/work"
)

// ceilDiv returns the ceiling of a/b, for b > 0.
func ceilDiv(a, b int) int {
	if a > 0 {
		return (a + b - 1) / b
	}
	return a / b
}

// rootBounds returns exponents such that every positive root of f is strictly
// between 2^lo and 2^hi, or false if the coefficients have one sign. Beyond
// them the last term, or the first, outweighs by 2^k each term of the other sign
// that is k places away (Kioustelidis 1986).
func (f *function) rootBounds() (lo, hi int, ok bool) {
	first, last := f.terms[0], f.terms[len(f.terms)-1]
	lo, hi = math.MaxInt, math.MinInt
	for _, t := range f.terms {
		if t.mant*last.mant < 0 {
			hi, ok = max(hi, 1+ceilDiv(t.bits-last.bits+1, last.power-t.power)), true
		}
		if t.mant*first.mant < 0 {
			lo = min(lo, -1-ceilDiv(t.bits-first.bits+1, t.power-first.power))
		}
	}
	return lo, hi, ok
}

// weight returns the exponent of the term at 2^k.
func (t term) weight(k int) int64 { return int64(t.bits) + int64(t.power)*int64(k) }

// heaviest returns the term that is largest at 2^k.
func (f *function) heaviest(k int) term {
	best := f.terms[0]
	for _, t := range f.terms[1:] {
		if d := t.weight(k) - best.weight(k); d > 0 || d == 0 && math.Abs(t.mant) > math.Abs(best.mant) {
			best = t
		}
	}
	return best
}

// outweighs reports whether, at 2^k, the term h is surely larger than the sum of
// the terms of the other sign.
func (f *function) outweighs(h term, k int) bool {
	sum, weight := 0.0, h.weight(k)
	for _, t := range f.terms {
		if t.mant*h.mant < 0 {
			sum += math.Abs(t.mant) * exp2(int(max(-100, min(100, t.weight(k)-weight))))
		}
	}
	return sum < 0.999*math.Abs(h.mant)
}

// octaves appends each k in [lo, hi) for which [2^k, 2^(k+1)] may hold a root.
// The ratio of a sum of terms to one term is convex in log x, so a term that
// outweighs its opponents at both ends of a range does so throughout. The
// list means nothing if ctx has ended.
func (f *function) octaves(ctx context.Context, list []int, lo, hi int) []int {
	if lo >= hi || work.Spend(ctx, 50+12*int64(len(f.terms))) != nil {
		return list
	}
	if h := f.heaviest(lo); f.outweighs(h, lo) && f.outweighs(h, hi) {
		return list
	}
	if hi-lo == 1 {
		return append(list, lo)
	}
	mid := lo + (hi-lo)/2
	return f.octaves(ctx, f.octaves(ctx, list, lo, mid), mid, hi)
}
