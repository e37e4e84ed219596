package hansen

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/interval"
)

// A sample is what is known of a function on a piece x with a point c in it.
type sample[T any] struct {
	value T // holds 0 if x may hold a zero
	// Every zero z in x solves s (c - z) = v for some v in atPoint and s in slope.
	atPoint, slope T
	settled        bool // cutting x would discard nothing, or too little to matter
}

// search returns disjoint intervals, in ascending order, that hold every zero
// in start of the function that probe samples. It is the loop that Hansen's
// method and Algorithm 3.1 share: discard a piece, keep it, or replace it by the
// one or two pieces of an extended Newton step, cut where that gains too little.
// A probe takes about probeCost operations.
func search[T interval.Number[T]](ctx context.Context, start T, probeCost int, probe func(x, c T) sample[T], opt Options) ([]T, error) {
	accuracy, budget := int(start.Prec()), opt.MaxSteps
	if opt.Accuracy != 0 {
		accuracy = int(min(opt.Accuracy, start.Prec()))
	}
	if budget <= 0 {
		budget = 20000 + 50*min(int(start.Prec()), 1<<24)
	}
	// No relative accuracy is ever reached beside zero.
	floor := start.ConstInt(1).Ldexp(-4 * accuracy)

	var kept []T
	for queue := []T{start}; len(queue) > 0; queue = queue[1:] {
		x := queue[0]
		if x.IsEmpty() {
			continue
		}
		budget--
		if budget < 0 {
			kept = append(kept, x)
			continue
		}
		c := pointIn(x)
		s := probe(x, c)
		if err := spend(ctx, 20+probeCost, start.Prec()); err != nil {
			return nil, err
		}
		if !s.value.ContainsZero() {
			continue
		}
		first, second := s.atPoint.DivPair(s.slope)
		pieces := []T{x.Intersect(c.Sub(second)), x.Intersect(c.Sub(first))}
		size := x.Abs()
		if s.settled || !c.Interior(x) || x.Width().Precedes(size.Ldexp(-accuracy)) || x.ContainsZero() && size.Precedes(floor) {
			kept = append(kept, pieces...)
			continue
		}
		for _, p := range pieces {
			if c.Interior(p) && (!p.IsBounded() || x.Width().Precedes(p.Width().Ldexp(1))) {
				queue = append(queue, p.Lower().Hull(c), c.Hull(p.Upper()))
			} else {
				queue = append(queue, p)
			}
		}
	}
	return union(kept), nil
}

// pointIn returns where to cut x: its center, or the middle of its exponents if
// it spans many, so that a start as wide as 2^1000 costs ten steps more.
func pointIn[T interval.Number[T]](x T) T {
	var zero T
	if x.Precedes(zero) && !x.IsZero() {
		return pointIn(x.Neg()).Neg()
	}
	lo, hi, one := x.Lower(), x.Upper(), x.ConstInt(1)
	c := x
	switch {
	case lo.IsNegative() && !x.IsBounded():
		c = zero
	case !x.IsBounded():
		c = lo.Sqr().Add(one)
	case lo.IsZero() && one.Ldexp(8).Precedes(hi):
		c = one
	case lo.IsPositive() && lo.Ldexp(8).Precedes(hi):
		c = lo.Sqrt().Mul(hi.Sqrt())
	}
	if !c.Subset(x) {
		c = x
	}
	return c.Center()
}

// union sorts the intervals, drops the empty ones and joins those that touch.
func union[T interval.Number[T]](pieces []T) []T {
	pieces = slices.DeleteFunc(pieces, T.IsEmpty)
	slices.SortFunc(pieces, compareLower)
	var joined []T
	for _, p := range pieces {
		if n := len(joined); n > 0 && !joined[n-1].Disjoint(p) {
			joined[n-1] = joined[n-1].Hull(p)
		} else {
			joined = append(joined, p)
		}
	}
	return joined
}

// compareLower orders intervals by their lower ends.
func compareLower[T interval.Number[T]](x, y T) int {
	switch a, b := x.Lower(), y.Lower(); {
	case a.Equal(b):
		return 0
	case a.Less(b):
		return -1
	}
	return 1
}
