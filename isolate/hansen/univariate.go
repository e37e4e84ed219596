package hansen

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/interval"
)

// A Univariate is a polynomial in one unknown with interval coefficients, the
// constant first. It stands for all its members: the real polynomials whose
// coefficients lie in those intervals.
type Univariate[T interval.Number[T]] []T

// Eval encloses the value of every member of p at every point of x. At a point,
// only rounding makes it wider than it must be.
func (p Univariate[T]) Eval(x T) (value T) {
	for _, c := range slices.Backward(p) {
		value = value.Mul(x).Add(c)
	}
	return value
}

// Derivative returns a polynomial that has the derivative of every member of p
// among its members.
func (p Univariate[T]) Derivative() Univariate[T] {
	var d Univariate[T]
	for i := 1; i < len(p); i++ {
		d = append(d, p[i].Mul(p[i].ConstInt(int64(i))))
	}
	return d
}

// Bounds returns the lower and upper bound functions of p: the members that are
// least and greatest at every x >= 0, or at every x <= 0 if negative is set.
// Their coefficients are points, or half-lines for infinite ends.
func (p Univariate[T]) Bounds(negative bool) (lower, upper Univariate[T]) {
	for i, c := range p {
		lo, hi := c.Lower(), c.Upper()
		if negative && i%2 == 1 {
			lo, hi = hi, lo
		}
		lower, upper = append(lower, lo), append(upper, hi)
	}
	return lower, upper
}

// RootBound returns an interval that holds every real zero of every member of p.
// It is the whole line if the leading coefficient holds zero.
//
// By Gershgorin's theorem on the companion matrix, no zero is larger than
// 1 + max |a_i / a_n|. (Zhang and Wang leave out the division, which is valid
// only for |a_n| >= 1.)
func (p Univariate[T]) RootBound() T {
	line := p.line()
	p = p.trim()
	if len(p) == 0 || p[len(p)-1].ContainsZero() {
		return line
	}
	var largest T
	for _, c := range p[:len(p)-1] {
		largest = largest.Max(c.Abs())
	}
	r := largest.Div(p[len(p)-1].Abs()).Add(line.ConstInt(1))
	return r.Hull(r.Neg())
}

// line returns the whole line at the highest precision in p.
func (p Univariate[T]) line() (line T) {
	for _, c := range p {
		line = line.Hull(c)
	}
	return line.ConstInt(0).ConstEntire()
}

// trim drops leading coefficients that are exactly zero.
func (p Univariate[T]) trim() Univariate[T] {
	for len(p) > 0 && p[len(p)-1].IsZero() {
		p = p[:len(p)-1]
	}
	return p
}

// taylorOrder bounds the work of enclose to that many evaluations.
const taylorOrder = 32

// enclose is Eval, improved by Taylor forms around the point c in x until it is
// clear of zero or the remainder no longer matters. Near a cluster of m zeros,
// Horner's scheme alone needs pieces as narrow as the m-th power of their
// distance from it.
func (p Univariate[T]) enclose(ctx context.Context, x, c T) T {
	value := p.Eval(x)
	// After k divisions by x - c, p = Σ_{i<k} q[i] (x-c)^i + (x-c)^k q[k:](x).
	q, h := slices.Clone(p), x.Sub(c)
	var head T
	for k := range min(len(q)-1, taylorOrder) {
		if !x.IsBounded() || value.Width().Precedes(value.Abs().Ldexp(2)) || spend(ctx, 2*len(q), x.Prec()) != nil {
			break
		}
		for i := len(q) - 2; i >= k; i-- {
			q[i] = q[i].Add(q[i+1].Mul(c))
		}
		head = head.Add(q[k].Mul(h.Pown(k)))
		rest := q[k+1:].Eval(x).Mul(h.Pown(k + 1))
		value = value.Intersect(head.Add(rest))
		if rest.Width().Precedes(head.Width()) {
			break
		}
	}
	return value
}

// IntervalZeros returns disjoint intervals, in ascending order, that hold every
// real zero of every member of p. That set is where lower <= 0 <= upper for the
// bound functions, and is a union of intervals, the interval zeros. Each is
// enclosed to opt.Accuracy at both ends, as far as rounding allows.
//
// It is Algorithm 3.1 of Zhang and Wang, with a Newton step before each bisection.
func IntervalZeros[T interval.Number[T]](ctx context.Context, p Univariate[T], opt Options) ([]T, error) {
	return p.zerosIn(ctx, p.line(), false, opt)
}

// zerosIn encloses the zeros of p in start. If rough is set, it gives up on the
// ends of an interval zero once they are known to a fraction of its width.
func (p Univariate[T]) zerosIn(ctx context.Context, start T, rough bool, opt Options) ([]T, error) {
	if interval.Vector[T](p).IsEmpty() {
		return nil, ctx.Err()
	}
	p = p.trim()
	if len(p) == 0 {
		return []T{start}, ctx.Err()
	}
	var found []T
	zero := start.ConstInt(0)
	for p[0].IsZero() {
		found, p = []T{zero.Intersect(start)}, p[1:]
	}
	switch len(p) {
	case 1:
		if p[0].ContainsZero() {
			found = []T{start}
		}
	case 2:
		first, second := p[0].Neg().DivPair(p[1])
		found = append(found, first.Intersect(start), second.Intersect(start))
	default:
		start = start.Intersect(p.RootBound())
		right := start.ConstEntire().Abs()
		for _, side := range []T{right.Neg(), right} {
			zeros, err := search(ctx, start.Intersect(side), 4*len(p), p.probe(ctx, side.Lower().IsNegative(), rough), opt)
			if err != nil {
				return nil, err
			}
			found = append(found, zeros...)
		}
	}
	return union(found), ctx.Err()
}

// probe samples p on one side of zero. At a zero z of any member, the bound
// functions enclose 0, so that some convex combination of the two vanishes at z.
// The mean value theorem for that combination gives the Newton step.
func (p Univariate[T]) probe(ctx context.Context, negative, rough bool) func(x, c T) sample[T] {
	lower, upper := p.Bounds(negative)
	thin := interval.Vector[T](lower).Equal(interval.Vector[T](upper))
	sampler := func(q Univariate[T]) func(x, c T) sample[T] {
		d := q.Derivative()
		return func(x, c T) sample[T] {
			at, slope := q.Eval(c), d.enclose(ctx, x, c)
			return sample[T]{value: q.Eval(x).Intersect(at.Add(slope.Mul(x.Sub(c)))), atPoint: at, slope: slope}
		}
	}
	below, above := sampler(lower), sampler(upper)
	return func(x, c T) sample[T] {
		lo := below(x, c)
		hi := lo
		if !thin {
			hi = above(x, c)
		}
		s := sample[T]{value: lo.value.Hull(hi.value), atPoint: lo.atPoint.Hull(hi.atPoint), slope: lo.slope.Hull(hi.slope)}
		// Step 3: x lies within an interval zero, but for what rounding hides.
		inside := func(value, at T) bool {
			slack := at.Width().Ldexp(1)
			if rough && s.atPoint.IsBounded() {
				slack = slack.Add(s.atPoint.Width().Ldexp(-5))
			}
			return !at.IsBounded() || value.Precedes(slack)
		}
		s.settled = inside(lo.value, lo.atPoint) && inside(hi.value.Neg(), hi.atPoint)
		return s
	}
}
