// Package descartes isolates and refines the real roots of a polynomial with
// integer coefficients.
//
// The positive half-line is cut into octaves, and those on which no single term
// rules are halved until Descartes' rule shows the polynomial, or its
// derivative, to have no root on each part. The Taylor shifts work in fixed
// point, with a bound on the error and no more precision than the part needs.
// Newton steps jump into clusters and refine the roots.
package descartes

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zpoly"
)

// errRepeated ends a search that has met a polynomial with a multiple root.
var errRepeated = errors.New("descartes: a root is repeated")

const (
	// parallelDegree is the degree from which goroutines pay.
	parallelDegree = 48
	// reverseDegree is the degree from which an octave may be searched in 1/x.
	reverseDegree = 32
)

// Roots returns the distinct real roots of p, which is not zero, in ascending
// order and with disjoint enclosures. Those that are dyadic are exact. The
// result shares the coefficients of p.
func Roots(ctx context.Context, p zpoly.Poly, workers int) ([]*Root, error) {
	low := slices.IndexFunc(p, func(c *big.Int) bool { return c.Sign() != 0 })
	f := newFunction(p[low:])
	sides := []*function{f}
	if slices.ContainsFunc(f.terms, func(t term) bool { return t.power%2 == 1 }) {
		sides = append(sides, f.mirrored())
	}
	found, err := positiveRoots(ctx, sides, workers, true)
	if err != nil {
		return nil, err
	}
	positive, negative := found[0], found[len(found)-1]
	roots := make([]*Root, 0, len(positive)+len(negative)+1)
	for _, b := range slices.Backward(negative) {
		roots = append(roots, &Root{first: b, negative: true})
	}
	if low > 0 {
		roots = append(roots, &Root{first: bracket{lo: small(0, 0), hi: small(0, 0)}})
	}
	for _, b := range positive {
		roots = append(roots, &Root{first: b})
	}
	return roots, nil
}

// PositiveRoots is Roots for the positive roots alone. Only if dyadics is set
// does it make sure that the dyadic ones are exact.
func PositiveRoots(ctx context.Context, p zpoly.Poly, dyadics bool) ([]*Root, error) {
	low := slices.IndexFunc(p, func(c *big.Int) bool { return c.Sign() != 0 })
	found, err := positiveRoots(ctx, []*function{newFunction(p[low:])}, 1, dyadics)
	if err != nil {
		return nil, err
	}
	var roots []*Root
	for _, b := range found[0] {
		roots = append(roots, &Root{first: b})
	}
	return roots, nil
}

// positiveRoots returns disjoint, ascending brackets for the positive roots of
// each side: a function with a constant term, and perhaps its mirror image.
//
// A search that ends has shown each root to be simple, so the square-free part
// is computed only once a search grows suspicious.
func positiveRoots(ctx context.Context, sides []*function, workers int, dyadics bool) ([][]bracket, error) {
	f := sides[0]
	if err := work.Spend(ctx, 2000+100*int64(len(f.terms))); err != nil {
		return nil, err
	}
	if f.degree() < parallelDegree {
		workers = 1
	}
	var (
		once    sync.Once
		part    zpoly.Poly
		repeats error
	)
	found, err := searchSides(ctx, sides, workers, func() error {
		once.Do(func() {
			if part, repeats = f.coeffs.SquareFree(ctx); repeats == nil && len(part) < len(f.coeffs) {
				repeats = errRepeated
			}
		})
		return repeats
	})
	if errors.Is(err, errRepeated) {
		f = newFunction(part)
		sides = []*function{f, f.mirrored()}[:len(sides)]
		found, err = searchSides(ctx, sides, workers, func() error { return nil })
	}
	if err != nil || !dyadics {
		return found, err
	}
	grid := f.dyadicGrid()
	for _, list := range found {
		if err := each(ctx, workers, len(list), func(i int) error { return list[i].narrow(ctx, grid) }); err != nil {
			return nil, err
		}
	}
	return found, nil
}

// each calls f(0) to f(n-1) on the given number of workers.
func each(ctx context.Context, workers, n int, f func(i int) error) error {
	if workers != 1 && n > 1 {
		return work.For(ctx, workers, n, func(_, i int) error { return f(i) })
	}
	for i := range n {
		if err := f(i); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// dyadicGrid returns an e such that every dyadic root is a multiple of 2^e. It
// is the last slope of the Newton polygon at the prime 2: at a root with a lower
// power of 2, the leading term would have fewer factors 2 than any other.
func (f *function) dyadicGrid() int {
	n, e := f.degree(), math.MaxInt
	lead := int(f.coeffs[n].TrailingZeroBits())
	for _, t := range f.terms[:len(f.terms)-1] {
		e = min(e, ceilDiv(int(f.coeffs[t.power].TrailingZeroBits())-lead, n-t.power))
	}
	return e
}

func searchSides(ctx context.Context, sides []*function, workers int, squareFree func() error) ([][]bracket, error) {
	type task struct {
		side, octave int
		found        []bracket
	}
	var tasks []task
	found := make([][]bracket, len(sides))
	for i, f := range sides {
		lo, hi, ok := f.rootBounds()
		if !ok {
			continue
		}
		if err := f.checkRange(max(-lo, hi)); err != nil {
			return nil, err
		}
		var err error
		switch {
		case f.degree() <= 2:
			found[i], err = f.solveDirectly(squareFree)
		case f.degree() >= sparseRatio*len(f.terms):
			found[i], err = f.solveSparse(ctx, lo, hi, squareFree)
		default:
			for _, k := range f.octaves(ctx, nil, lo, hi) {
				tasks = append(tasks, task{side: i, octave: k})
			}
		}
		if err != nil {
			return nil, err
		}
	}
	err := each(ctx, workers, len(tasks), func(i int) (err error) {
		t := &tasks[i]
		t.found, err = searchOctave(ctx, sides[t.side], t.octave, squareFree)
		return err
	})
	if err != nil {
		return nil, err
	}
	for _, t := range tasks {
		found[t.side] = append(found[t.side], t.found...)
	}
	for i, list := range found {
		// The roots are simple, so the signs between them alternate.
		found[i] = distinct(list)
		for k := range found[i] {
			found[i][k].f = sides[i]
			found[i][k].rising = k%2 == 0 == (sides[i].coeffs[0].Sign() < 0)
		}
	}
	return found, nil
}

// checkRange fails if the exponents of the terms of f at 2^±k are too large to
// reckon with in an int or a float64. No memory would hold such a term.
func (f *function) checkRange(k int) error {
	const limit = min(math.MaxInt/4, 1<<40)
	if size := int64(f.degree()) * int64(k+1); size > limit {
		return &work.MemoryError{Limit: limit / 8, Needed: size / 8}
	}
	return nil
}

// distinct drops the repetitions from ascending brackets.
func distinct(list []bracket) []bracket {
	return slices.CompactFunc(list, func(a, b bracket) bool { return a.lo.cmp(b.lo) == 0 })
}

// searchOctave returns ascending brackets for the roots in [2^k, 2^(k+1)], which
// reach an end of it only if exact. Their field rising is not set.
func searchOctave(ctx context.Context, f *function, k int, squareFree func() error) ([]bracket, error) {
	// Fixed point must carry the bits by which the largest term grows across the
	// octave. In 1/x that is the degree less as many.
	n, growth := f.degree(), f.heaviest(k+1).weight(k+1)-f.heaviest(k).weight(k)
	reverse := n >= reverseDegree && int(growth) > n/2+n/16
	if reverse {
		f, k = f.reversed(), -k-1
	}
	s := search{ctx: ctx, f: f, squareFree: squareFree}
	if err := s.octave(k); err != nil {
		return nil, err
	}
	slices.SortFunc(s.found, func(a, b bracket) int { return a.lo.cmp(b.lo) })
	if reverse {
		return reciprocals(distinct(s.found), k), nil
	}
	return s.found, nil
}

// reciprocals turns the disjoint, ascending brackets of the reversed polynomial
// in [2^k, 2^(k+1)] into those of the original. Rounding takes less
// than half of each gap, so they stay disjoint and inside their octave.
func reciprocals(list []bracket, k int) []bracket {
	one, result := pow2(0), make([]bracket, len(list))
	for i, b := range list {
		below, above := pow2(k), pow2(k+1)
		if i > 0 {
			below = list[i-1].hi
		}
		if i+1 < len(list) {
			above = list[i+1].lo
		}
		r := bracket{gain: b.gain, loss: b.loss}
		if y := b.lo.reduced(); b.exact() && y.m.BitLen() == 1 {
			r.lo, r.hi = pow2(-y.e), pow2(-y.e)
		} else {
			e := min(b.lo.sub(below).top(), above.sub(b.hi).top(), k-keepPrec)
			if !b.exact() {
				e = min(e, b.logWidth())
			}
			// A distance shrinks by 2^(2k+2) at most.
			e -= 2*k + 5
			r.lo, r.hi = one.quo(b.hi, e), one.quo(b.lo, e).plus(1)
		}
		result[len(list)-1-i] = r
	}
	return result
}
