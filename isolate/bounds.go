package isolate

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zpoly"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/descartes"
	"github.com/rootbox/rootbox/isolate/internal/effort"
)

// BoundPolynomials returns the lower and upper bound polynomials of p on a box
// (Xia and Zhang 2006, Definition 3.1). The box gives the first k variables of p,
// and the results are in the next one, y, which must be its last. For every x in
// box and every y >= 0,
//
//	lower(y) <= p(x, y) <= upper(y),
//
// and the same holds for the derivatives in y of every order. For y <= 0, bound
// p(x, -y). The box must be bounded; its precision is that of the evaluation.
func BoundPolynomials(ctx context.Context, p Polynomial, box interval.BigBox) (lower, upper Univariate, err error) {
	if !box.IsBounded() {
		return nil, nil, inputErrorf("the box is empty or unbounded")
	}
	read, err := newReader(len(box)+1).Read(ctx, p)
	if err != nil {
		return nil, nil, err
	}
	var coeffs interval.BigBox
	for _, t := range read {
		power, factors := takeExponent(t.Monomial, len(box))
		if err := cmp.Or(ctx.Err(), reserveDegree(ctx, power)); err != nil {
			return nil, nil, err
		}
		term := interval.BigFromRat(t.Coeff, precisionOf(box))
		for _, f := range factors {
			term = term.Mul(box[f.Variable].Pown(f.Exponent))
		}
		coeffs = append(coeffs, make(interval.BigBox, max(0, power+1-len(coeffs)))...)
		coeffs[power] = coeffs[power].Add(term)
	}
	if !coeffs.IsBounded() {
		return nil, nil, inputErrorf("a coefficient is beyond the range of big.Float on the box")
	}
	for _, c := range coeffs {
		for _, end := range []*big.Float{c.Inf(), c.Sup()} {
			if e := int64(end.MantExp(nil)); max(e, -e) > maxBoundExponent {
				return nil, nil, inputErrorf("a coefficient is beyond 2^±%d on the box", maxBoundExponent)
			}
		}
		lo, _ := c.Inf().Rat(nil)
		hi, _ := c.Sup().Rat(nil)
		lower, upper = append(lower, lo), append(upper, hi)
	}
	return lower, upper, nil
}

// maxBoundExponent keeps a coefficient of a bound polynomial to a few megabytes.
const maxBoundExponent = 1 << 24

// An intervalPoly is the family of polynomials in y whose coefficients, constant
// first, lie in given intervals. Its least and greatest values at each y are its
// envelopes: the bound polynomials on either side of zero.
type intervalPoly []interval.Big

// at encloses the values of all members on y.
func (f intervalPoly) at(ctx context.Context, y interval.Big) interval.Big {
	var value interval.Big
	previous, stride := len(f), pollEvery
	if y.Prec() > longPrec {
		stride = 1
	}
	for i, c := range slices.Backward(f) {
		if i%stride == 0 && work.Spend(ctx, 3*int64(min(stride, len(f)))*effort.Operation(y.Prec())) != nil {
			return interval.BigEntire()
		}
		if c.IsZero() && i > 0 {
			continue
		}
		power := y
		if previous > i+1 {
			power = y.Pown(previous - i)
		}
		value, previous = value.Mul(power).Add(c), i
	}
	return value
}

func (f intervalPoly) derivative() intervalPoly {
	d := make(intervalPoly, len(f)-1)
	for i := range d {
		if c := f[i+1]; !c.IsZero() {
			d[i] = c.Mul(c.ConstInt(int64(i + 1)))
		}
	}
	return d
}

func (f intervalPoly) isExact() bool {
	return !slices.ContainsFunc(f, func(c interval.Big) bool { return !c.IsPoint() })
}

// compact returns a family that contains f, which is bounded, and whose bound
// polynomials have coefficients of a length that prec limits. A high power in a
// short input can put the ends of f billions of bits apart; those that are far
// below the largest are moved outwards, by less as prec rises.
func (f intervalPoly) compact(prec int) intervalPoly {
	const perBit, least = 64, 1 << 16
	floor := int64(big.MinExp)
	for _, c := range f {
		if !c.IsZero() {
			floor = max(floor, int64(c.Mag().MantExp(nil))-least-min(perBit*int64(prec), interval.MaxPrec))
		}
	}
	tiny := func(end *big.Float) bool { return end.Sign() != 0 && int64(end.MantExp(nil)) < floor }
	g := slices.Clone(f)
	for i, c := range f {
		if !c.IsZero() && (tiny(c.Inf()) || tiny(c.Sup())) {
			g[i] = c.Add(interval.Between(-1, 1).Big(c.Prec()).Ldexp(int(floor)))
		}
	}
	return g
}

// hasMultipleRoot reports whether f, which is exact, has a multiple real root.
func (f intervalPoly) hasMultipleRoot(ctx context.Context) (bool, error) {
	p := f.bound(interval.Big.Inf, false)
	repeated, err := zpoly.GCD(ctx, p, p.Derivative())
	if err != nil {
		return false, err
	}
	roots, err := descartes.Roots(ctx, repeated, 1)
	return len(roots) > 0, err
}

// bound returns a positive multiple of the bound polynomial that takes the given
// end of each coefficient of f(y), or of f(-y) if mirrored is set.
func (f intervalPoly) bound(end func(interval.Big) *big.Float, mirrored bool) zpoly.Poly {
	ends := make([]*big.Float, len(f))
	for i, c := range f {
		if mirrored && i%2 == 1 {
			c = c.Neg()
		}
		ends[i] = end(c)
	}
	return descartes.Integers(ends)
}

// A crossing is a root of an envelope.
type crossing struct {
	root     *descartes.Root // of its magnitude; nil for zero
	negative bool
}

func (c crossing) enclose(ctx context.Context, prec int) (x interval.Big, err error) {
	if c.root != nil {
		x, err = c.root.Relative(ctx, prec)
	}
	if c.negative {
		x = x.Neg()
	}
	return x, err
}

// crossings returns the ascending roots of the envelope that takes the given end
// of each term.
func (f intervalPoly) crossings(ctx context.Context, end func(interval.Big) *big.Float) ([]crossing, error) {
	var list []crossing
	for _, negative := range []bool{true, false} {
		p := f.bound(end, negative)
		roots, err := descartes.PositiveRoots(ctx, p, f.isExact())
		if err != nil {
			return nil, err
		}
		for _, r := range roots {
			list = append(list, crossing{r, negative})
		}
		if negative {
			slices.Reverse(list)
			if p[0].Sign() == 0 {
				list = append(list, crossing{})
			}
		}
	}
	return list, nil
}

// A bracket is an interval on which every member of an intervalPoly has one root,
// and an enclosure without zero of their derivatives on it.
type bracket struct{ side, slope interval.Big }

// isolateRoots isolates the real roots of all members of f. It reports false if f is
// too wide for that.
//
// This is S1 Δ S2 of Xia and Zhang, with the conditions of their Remark 3.1
// checked: the envelopes have equally many roots, the hulls of the pairs are
// disjoint, and on each hull every member is monotone. Far out the envelopes
// have the same sign. Both are strictly monotone across a hull, so both change
// sign there, and nowhere else. Each member, lying between them, thus has one
// root in each hull and none outside.
func (f intervalPoly) isolateRoots(ctx context.Context, prec int) ([]bracket, bool, error) {
	if f[len(f)-1].ContainsZero() {
		return nil, false, nil
	}
	lower, err := f.crossings(ctx, interval.Big.Inf)
	upper := lower
	if err == nil && !f.isExact() {
		upper, err = f.crossings(ctx, interval.Big.Sup)
	}
	if err != nil || len(lower) != len(upper) {
		return nil, false, err
	}
	derivative, brackets := f.derivative(), make([]bracket, len(lower))
	for _, prec := range []int{interval.DefaultPrec, prec} {
		ok := true
		for i := 0; i < len(brackets) && ok; i++ {
			a, err := lower[i].enclose(ctx, prec)
			if err != nil {
				return nil, false, err
			}
			b, err := upper[i].enclose(ctx, prec)
			if err != nil {
				return nil, false, err
			}
			side := a.Hull(b)
			brackets[i] = bracket{side, derivative.at(ctx, side)}
			ok = !brackets[i].slope.ContainsZero() && (i == 0 || brackets[i-1].side.StrictPrecedes(side))
		}
		if ok {
			return brackets, true, nil
		}
	}
	return nil, false, ctx.Err()
}

// shrink narrows s as far as f allows, where f has the given precision and is
// part of the family for which s was made. It is a level of NSHR, by interval
// Newton steps on the bound polynomials instead of bisection.
func (f intervalPoly) shrink(ctx context.Context, s bracket, prec uint) bracket {
	if len(f) == 2 {
		s.side = s.side.Intersect(f[0].Neg().Div(f[1]))
		return s
	}
	// Newton's method would close in on an exact zero for ever, by one exponent after another.
	if f[0].IsZero() && s.side.ContainsZero() {
		s.side = f[0].WithPrec(s.side.Prec())
	}
	for at := max(s.side.Prec(), interval.DefaultPrec); !s.side.IsPoint(); {
		at = min(2*at, prec)
		g := intervalPoly(interval.BigBox(f).Big(at))
		m, before := s.side.Center().WithPrec(max(at, s.side.Prec())), s.side.Width()
		value := g.at(ctx, m)
		s.slope = s.slope.Intersect(g.derivative().at(ctx, s.side))
		s.side = m.Sub(value.Div(s.slope)).Intersect(s.side)
		if at == prec && (value.ContainsZero() || !s.side.Width().StrictPrecedes(before.Sub(before.Ldexp(-2)))) {
			break
		}
	}
	return s
}
