package hansen

import (
	"cmp"
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
)

// TriangularZeros returns disjoint boxes, in lexicographic order, that hold every
// real zero of a triangular system h1(y1), h2(y1, y2), ..., or only those at which
// the unknowns in opt.NonNegative are not negative. It finds the interval zeros
// of h1, puts each into h2, and so on (Zhang and Wang, Algorithm 4.1, steps 4 to
// 6). An unknown may be the last of several equations, or of none. Parameters are
// as in [Solve].
//
// Nothing is proved about the number of zeros in a box, which may be none.
//
// It raises the precision until no side x is wider than 2^-opt.Accuracy *
// max(1, |x|). If that cannot be done, as with interval coefficients, it returns
// the boxes all the same, with an *isolate.PrecisionError. They may be unbounded.
func TriangularZeros(ctx context.Context, eqs []isolate.Polynomial, unknowns int, params isolate.Root, opt Options) ([]interval.BigBox, error) {
	s, err := newSystem(ctx, eqs, unknowns, params)
	if err != nil {
		return nil, err
	}
	// Substitution starts from the last variable, so the unknowns are reversed.
	order := identity(unknowns)
	slices.Reverse(order)
	domain := wholeSpace(unknowns)
	for _, i := range opt.NonNegative {
		if i < 0 || i >= unknowns {
			return nil, inputErrorf("NonNegative lists %d, but there are %d unknowns", i, unknowns)
		}
		domain[order[i]] = interval.BigEntire().Abs()
	}
	goal, limit := min(cmp.Or(opt.Accuracy, 53), interval.MaxPrec), opt.precLimit()
	for prec := min(goal+64, limit); ; prec = min(2*prec, limit) {
		box, wide, err := s.parameters(ctx, prec)
		if err != nil {
			return nil, err
		}
		opt.Accuracy = prec - prec/4
		if wide {
			opt.Accuracy = goal + 3 // enclosure.Accuracy may be that much too low
		}
		polys, err := s.enclose(ctx, box, prec, order)
		if err != nil {
			return nil, err
		}
		boxes, err := substituteBack(ctx, polys, domain.Big(prec), false, opt)
		if err != nil {
			return nil, err
		}
		narrow := true
		for _, b := range boxes {
			slices.Reverse(b)
			narrow = narrow && enclosure.Accuracy(b...) >= int(goal)
		}
		if narrow {
			return boxes, nil
		}
		if wide || prec == limit {
			return boxes, &isolate.PrecisionError{Bits: prec}
		}
	}
}

func wholeSpace(n int) interval.BigBox {
	return slices.Repeat(interval.BigBox{interval.BigEntire()}, n)
}

// maxDenseDegree is the highest degree at which a polynomial is searched for
// zeros. One above it is passed over, which only leaves the boxes wider.
const maxDenseDegree = 1 << 14

// substituteBack returns disjoint boxes that hold the common zeros of polys in
// domain. It encloses the last unknown from the polynomials that have no other,
// then the one before it, and so on: the recursion of Algorithm IV.
func substituteBack(ctx context.Context, polys []Poly, domain interval.BigBox, rough bool, opt Options) ([]interval.BigBox, error) {
	n := len(domain)
	levels := make([][]Poly, n)
	for _, p := range polys {
		switch {
		case p.mayVanish():
		case p.mainVariable() == n:
			return nil, nil
		case p[0].Exponents[p.mainVariable()] <= maxDenseDegree:
			levels[p.mainVariable()] = append(levels[p.mainVariable()], p)
		}
	}
	tails := []interval.BigBox{nil}
	for k := n - 1; k >= 0; k-- {
		var longer []interval.BigBox
		for _, tail := range tails {
			zeros, err := commonZeros(ctx, levels[k], k, tail, domain[k], rough, opt)
			if err != nil {
				return nil, err
			}
			for _, z := range zeros {
				longer = append(longer, append(interval.BigBox{z}, tail...))
			}
		}
		tails = longer
	}
	return tails, ctx.Err()
}

// commonZeros encloses the values in start of variable k at which all polys can
// vanish, when the later variables are in tail.
func commonZeros(ctx context.Context, polys []Poly, k int, tail interval.BigBox, start interval.Big, rough bool, opt Options) ([]interval.Big, error) {
	var specialized []Univariate[interval.Big]
	for _, p := range polys {
		u := make(Univariate[interval.Big], p[0].Exponents[k]+1)
		for _, t := range p.substitute(tail) {
			u[t.Exponents[k]] = t.Coeff
		}
		u = u.trim()
		if len(u) > 0 {
			specialized = append(specialized, u)
		}
		if err := spend(ctx, len(p)*(3+len(tail)/64), start.Prec()); err != nil {
			return nil, err
		}
	}
	// The first should bound the search, and be cheap. The others only narrow.
	rank := func(u Univariate[interval.Big]) int {
		if u[len(u)-1].ContainsZero() {
			return len(u) + maxDenseDegree
		}
		return len(u)
	}
	slices.SortStableFunc(specialized, func(u, v Univariate[interval.Big]) int { return rank(u) - rank(v) })
	zeros := []interval.Big{start}
	for _, u := range specialized {
		within, err := each(zeros, func(x interval.Big) ([]interval.Big, error) { return u.zerosIn(ctx, x, rough, opt) })
		if err != nil {
			return nil, err
		}
		zeros = slices.Concat(within...)
	}
	return zeros, nil
}
