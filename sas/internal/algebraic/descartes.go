package algebraic

// This file finds and narrows the real roots of a polynomial whose coefficients
// are known only through intervals, the constant first. What it returns holds for
// every choice of coefficients in them.
//
// Package isolate does not serve here. Its RealRoots needs exact coefficients, and its
// ChainRoots isolates over all zeros of the earlier polynomials, where a search stands
// at one. Both return roots at a cost far above that of this code in float64, which
// settles nearly every fibre. Exact coefficients that it cannot settle go to RealRoots.

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
)

// A bracket holds exactly one root, which is simple and at neither end.
type bracket[T interval.Number[T]] struct {
	span   T
	rising bool // the polynomial is positive at the upper end
}

// bracketRoots returns a bracket for each real root, in rising order. It reports
// false if the precision is too low, as it always is for a multiple root or a root at 0.
func bracketRoots[T interval.Number[T]](ctx context.Context, coeffs []T) ([]bracket[T], bool, error) {
	n := len(coeffs) - 1
	if coeffs[0].ContainsZero() || coeffs[n].ContainsZero() || slices.ContainsFunc(coeffs, func(c T) bool { return !c.IsBounded() }) {
		return nil, false, nil
	}
	mirrored := slices.Clone(coeffs)
	for i := 1; i <= n; i += 2 {
		mirrored[i] = coeffs[i].Neg()
	}
	brackets, ok, err := bracketPositiveRoots(ctx, mirrored)
	if !ok {
		return nil, false, err
	}
	slices.Reverse(brackets)
	for i, b := range brackets {
		brackets[i] = bracket[T]{b.span.Neg(), !b.rising}
	}
	positive, ok, err := bracketPositiveRoots(ctx, coeffs)
	return append(brackets, positive...), ok, err
}

// A piece is a polynomial in the Bernstein basis of [lo, hi]. The ends are points,
// and the first and last coefficients, which are the values there, have a sign.
type piece[T interval.Number[T]] struct {
	lo, hi T
	coeffs []T
}

// bracketPositiveRoots halves an interval until Descartes' rule, applied to the
// Bernstein coefficients, shows each part to hold no root or one.
func bracketPositiveRoots[T interval.Number[T]](ctx context.Context, coeffs []T) ([]bracket[T], bool, error) {
	n, one := len(coeffs)-1, coeffs[0].ConstInt(1)
	changes := mostSignChanges(coeffs)
	if changes == 0 {
		return nil, true, nil
	}
	exponent := rootBound(coeffs)
	whole := piece[T]{lo: one.ConstInt(0), hi: one.Ldexp(exponent)}
	if !whole.hi.IsPoint() {
		return nil, false, nil
	}
	if changes == 1 {
		return []bracket[T]{{whole.lo.Hull(whole.hi), coeffs[n].IsPositive()}}, true, nil
	}
	var err error
	whole.coeffs, err = bernstein(ctx, coeffs, exponent)
	if err != nil || whole.coeffs[n].ContainsZero() {
		return nil, false, err
	}
	var brackets []bracket[T]
	for stack := []piece[T]{whole}; len(stack) > 0; {
		p := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch mostSignChanges(p.coeffs) {
		case 0:
		case 1:
			brackets = append(brackets, bracket[T]{p.lo.Hull(p.hi), p.coeffs[n].IsPositive()})
		default:
			left, right, ok, err := p.split(ctx)
			if !ok {
				return nil, false, err
			}
			stack = append(stack, right, left)
		}
	}
	return brackets, true, nil
}

// rootBound returns an e such that all roots are below 2^e in magnitude, by
// Fujiwara's bound 2 max |c[i]/c[n]|^(1/(n-i)).
func rootBound[T interval.Number[T]](coeffs []T) int {
	n := len(coeffs) - 1
	lead, most := enclosure.LeastExponent(coeffs[n])-1, -enclosure.Infinite
	for i, c := range coeffs[:n] {
		most = max(most, (enclosure.Exponent(c)-lead)/(n-i)+1)
	}
	return most + 1
}

// bernstein returns the coefficients in the Bernstein basis of [0, 2^exponent].
func bernstein[T interval.Number[T]](ctx context.Context, coeffs []T, exponent int) ([]T, error) {
	n := len(coeffs) - 1
	b, scale := make([]T, n+1), coeffs[0].ConstInt(1) // 2^(i*exponent) / binomial(n, i)
	for i := range n {
		b[i] = coeffs[i].Mul(scale)
		scale = scale.Ldexp(exponent).Mul(scale.ConstInt(int64(i + 1))).Div(scale.ConstInt(int64(n - i)))
	}
	b[n] = coeffs[n].Mul(scale)
	for row := range n {
		for i := n; i > row; i-- {
			b[i] = b[i].Add(b[i-1])
		}
		if err := payRow(ctx, row, b); err != nil {
			return nil, err
		}
	}
	return b, nil
}

// payRow pays for a pass over the coefficients, several passes at a time.
func payRow[T interval.Number[T]](ctx context.Context, row int, coeffs []T) error {
	const rowsPerPayment = 4
	if row%rowsPerPayment != 0 {
		return nil
	}
	return work.Spend(ctx, rowsPerPayment*int64(len(coeffs))*productCost(coeffs[0].Prec()))
}

// mostSignChanges bounds the sign changes of any choice from the intervals. The
// first and the last have a sign.
func mostSignChanges[T interval.Number[T]](coeffs []T) int {
	changes, unsure, positive := 0, 0, coeffs[0].IsPositive()
	for _, c := range coeffs[1:] {
		switch {
		case c.IsZero():
		case c.ContainsZero():
			unsure++
		default:
			// There are unsure+1 steps from the last sign to this one. Each may be a
			// change, but their number is odd if and only if the two signs differ.
			steps := unsure + 1
			if (steps%2 == 1) != (c.IsPositive() != positive) {
				steps--
			}
			changes, unsure, positive = changes+steps, 0, c.IsPositive()
		}
	}
	return changes
}

// split cuts p near its middle, where it has a sign, by de Casteljau's scheme.
func (p piece[T]) split(ctx context.Context) (left, right piece[T], ok bool, err error) {
	n := len(p.coeffs) - 1
	for _, sixteenths := range []int64{8, 7, 9} {
		t, rest := p.hi.ConstInt(sixteenths).Ldexp(-4), p.hi.ConstInt(16-sixteenths).Ldexp(-4)
		cut := p.lo.Mul(rest).Add(p.hi.Mul(t))
		if !cut.IsPoint() {
			break
		}
		lower, upper := make([]T, n+1), slices.Clone(p.coeffs)
		for row := range lower {
			lower[row] = upper[0]
			for i := range n - row {
				upper[i] = upper[i].Mul(rest).Add(upper[i+1].Mul(t))
			}
			if err := payRow(ctx, row, upper); err != nil {
				return left, right, false, err
			}
		}
		if !upper[0].ContainsZero() {
			return piece[T]{p.lo, cut, lower}, piece[T]{cut, p.hi, upper}, true, nil
		}
	}
	return left, right, false, nil
}

// narrow shrinks x, which lies in a bracket and holds its root, for as long as that
// goes well: by the interval Newton method, and by the sign at a point.
func narrow[T interval.Number[T]](ctx context.Context, coeffs []T, x T, rising bool) (T, error) {
	derivative := make([]T, len(coeffs)-1)
	for i := range derivative {
		derivative[i] = coeffs[i+1].Mul(x.ConstInt(int64(i + 1)))
	}
	// cut keeps the side of a point on which the root lies, if the value there tells.
	cut := func(x, point, value T) T {
		switch {
		case value.ContainsZero():
			return x
		case value.IsPositive() == rising:
			return x.Intersect(x.Lower().Hull(point))
		}
		return x.Intersect(point.Hull(x.Upper()))
	}
	const stepsPerPayment = 4
	for step := 0; ; step++ {
		if step%stepsPerPayment == 0 {
			if err := work.Spend(ctx, stepsPerPayment*int64(2*len(coeffs)+8)*productCost(x.Prec())); err != nil {
				return x, err
			}
		}
		middle := x.Center()
		value, slope := horner(coeffs, middle), horner(derivative, x)
		if value.IsZero() {
			return middle, nil
		}
		next := cut(x, middle, value)
		if !slope.ContainsZero() {
			next = next.Intersect(middle.Sub(value.Div(slope)))
		} else if value.ContainsZero() {
			for _, end := range []T{x.Lower(), x.Upper()} {
				quarter := end.Hull(middle).Center()
				next = cut(next, quarter, horner(coeffs, quarter))
			}
		}
		if !next.Width().Mul(x.ConstInt(5)).StrictPrecedes(x.Width().Ldexp(2)) {
			return next, nil
		}
		x = next
	}
}

func horner[T interval.Number[T]](coeffs []T, x T) T {
	value := coeffs[len(coeffs)-1]
	for i := len(coeffs) - 2; i >= 0; i-- {
		value = value.Mul(x).Add(coeffs[i])
	}
	return value
}
