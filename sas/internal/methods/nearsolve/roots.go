package nearsolve

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/ranges"
	"github.com/rootbox/rootbox/triangular"
)

// countRegular returns the number of real solutions of a regular system.
//
// Between a root of the first polynomial and its near root, no critical
// polynomial vanishes. So no initial, discriminant or constraint does at a zero
// of the other polynomials, real or not. Their real zeros are as many at both
// ends and give the constraints the same signs (Xia and Hou, Theorem 2.1), and
// the system that is left at the near root is regular again.
func countRegular(ctx context.Context, s triangular.System, workers int) (int, error) {
	if slices.ContainsFunc(s.Positive, func(p poly.Poly) bool { return p.IsConstant() && p.Constant().Sign() < 0 }) {
		return 0, nil
	}
	if len(s.Chain) == 0 {
		return 1, nil
	}
	roots, err := enclosedRoots(ctx, s.Chain[0], workers)
	if err != nil || len(roots) == 0 {
		return 0, err
	}
	critical, err := triangular.Critical(ctx, s)
	if err != nil {
		return 0, err
	}
	samples, err := nearRoots(ctx, s.Chain[0], roots, critical, workers)
	if err != nil {
		return 0, err
	}
	vars := s.Chain.Ring().Vars()
	rest, err := poly.NewRing(vars[1:]...)
	total, count := 0, 0
	for i := 0; err == nil && i < len(samples); i++ {
		at := func(ps []poly.Poly) (values []poly.Poly) {
			for _, p := range ps {
				values = append(values, rest.Import(p.Substitute(vars[0], rest.Const(samples[i]))).Primitive())
			}
			return values
		}
		if i == 0 || samples[i].Cmp(samples[i-1]) != 0 {
			count, err = countRegular(ctx, triangular.System{Chain: at(s.Chain[1:]), Positive: at(s.Positive)}, workers)
		}
		total += count
	}
	return total, err
}

// Roots is sas.NearRoots.
func Roots(ctx context.Context, p poly.Poly, critical []poly.Poly) ([]*big.Rat, error) {
	_, all, err := poly.Align(append([]poly.Poly{p}, critical...)...)
	if err != nil {
		return nil, failure.OfPolynomials(err)
	}
	var vars []string
	for _, q := range all {
		vars = slices.Compact(append(vars, q.Vars()...))
		if len(vars) > 1 || q.IsZero() {
			return nil, &failure.Input{Reason: "near roots need polynomials in one variable, none of them 0"}
		}
	}
	ring, _ := poly.NewRing(vars...)
	for i, q := range all {
		all[i] = ring.Import(q)
	}
	roots, err := enclosedRoots(ctx, all[0], 0)
	if err != nil {
		return nil, err
	}
	return nearRoots(ctx, all[0], roots, all[1:], 0)
}

// An enclosedRoot is a real root and the narrowest range found for it so far.
type enclosedRoot struct {
	root isolate.Root
	prec uint
	ranges.Range
}

func (r *enclosedRoot) narrow(ctx context.Context) error {
	const startPrec = 8
	r.prec = max(2*r.prec, startPrec)
	box, err := r.root.Enclose(ctx, r.prec)
	if err == nil {
		r.Range, err = ranges.Of(box[0])
	}
	return err
}

// enclosedRoots returns the real roots of a polynomial in its ring's first variable.
func enclosedRoots(ctx context.Context, p poly.Poly, workers int) ([]enclosedRoot, error) {
	if p.IsConstant() && !p.IsZero() {
		return nil, nil
	}
	roots, err := isolate.RealRoots(ctx, p, isolate.Options{Workers: workers})
	enclosed := make([]enclosedRoot, len(roots))
	for i := 0; err == nil && i < len(roots); i++ {
		enclosed[i].root = roots[i]
		err = enclosed[i].narrow(ctx)
	}
	return enclosed, err
}

// nearRoots is Roots, given the roots of p.
func nearRoots(ctx context.Context, p poly.Poly, roots []enclosedRoot, critical []poly.Poly, workers int) ([]*big.Rat, error) {
	var fences []enclosedRoot
	for _, q := range critical {
		common, err := poly.GCD(ctx, p, q)
		if err != nil {
			return nil, err
		}
		shared, err := enclosedRoots(ctx, common, workers)
		if err != nil {
			return nil, err
		}
		if len(shared) > 0 {
			return nil, &failure.Input{Reason: "a critical polynomial shares a real root with the polynomial"}
		}
		more, err := enclosedRoots(ctx, q, workers)
		if err != nil {
			return nil, err
		}
		fences = append(fences, more...)
	}
	near, lastBelow := make([]*big.Rat, len(roots)), -1
	for i := range roots {
		gap, below, err := gapAround(ctx, &roots[i], fences)
		if err == nil && below == lastBelow {
			near[i] = new(big.Rat).Set(near[i-1])
		} else if err == nil {
			near[i], err = simpleInside(ctx, gap)
		}
		if err != nil {
			return nil, err
		}
		lastBelow = below
	}
	return near, nil
}

// gapAround returns an open range, perhaps unbounded, that holds a root and none
// of the fences, and how many of those lie below it.
func gapAround(ctx context.Context, root *enclosedRoot, fences []enclosedRoot) (gap ranges.Range, below int, _ error) {
	for i := range fences {
		fence := &fences[i]
		for fence.Lo.Cmp(root.Hi) <= 0 && root.Lo.Cmp(fence.Hi) <= 0 {
			wider := fence
			if root.prec < fence.prec {
				wider = root
			}
			if err := wider.narrow(ctx); err != nil {
				return gap, 0, err
			}
		}
		if fence.Hi.Cmp(root.Lo) < 0 {
			below++
			if gap.Lo == nil || gap.Lo.Cmp(fence.Hi) < 0 {
				gap.Lo = fence.Hi
			}
		} else if gap.Hi == nil || fence.Lo.Cmp(gap.Hi) < 0 {
			gap.Hi = fence.Lo
		}
	}
	return gap, below, nil
}

// simpleInside returns 0 if that is in an open range, and otherwise the simplest
// fraction in its middle half, which keeps the next level's roots apart. An
// infinite end counts as one that lies well beyond the other.
func simpleInside(ctx context.Context, gap ranges.Range) (*big.Rat, error) {
	beyond := func(end *big.Rat, sign int64) *big.Rat {
		far := new(big.Rat).Add(new(big.Rat).Abs(end), big.NewRat(1, 1))
		return far.Mul(far, big.NewRat(4*sign, 1))
	}
	switch {
	case (gap.Lo == nil || gap.Lo.Sign() < 0) && (gap.Hi == nil || gap.Hi.Sign() > 0):
		return new(big.Rat), nil
	case gap.Lo == nil:
		gap.Lo = beyond(gap.Hi, -1)
	case gap.Hi == nil:
		gap.Hi = beyond(gap.Lo, 1)
	}
	quarter := new(big.Rat).Sub(gap.Hi, gap.Lo)
	quarter.Mul(quarter, big.NewRat(1, 4))
	return enclosure.Simplest(ctx, new(big.Rat).Add(gap.Lo, quarter), new(big.Rat).Sub(gap.Hi, quarter), math.MaxInt)
}
