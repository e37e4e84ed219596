package algebraic

import (
	"context"
	"math"
	"math/big"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// A Number is a real algebraic number: a rational, or a root of a polynomial over
// the values of an [Assignment]. It has a meaning only while those values stay.
// It refines itself in place, so it is not safe to share.
type Number struct {
	approx interval.Interval // holds it
	rat    *big.Rat          // if set, the number, and the fields below small are unused
	small  fraction          // the same, if it fits

	// At the values of its other unknowns, the leading coefficient of def in x is
	// not zero, and the number is a simple root of def. It lies strictly inside
	// isolating, which holds no other root.
	def       *mpoly.Poly
	x         mpoly.Var
	isolating interval.Big
	rising    bool // def is positive just above the number

	enclosure  interval.Big // the narrowest known part of isolating that holds it
	root       isolate.Root // if set, a fast way to narrow that
	simplified bool
}

// NewRational returns r as a Number, and keeps r.
func NewRational(r *big.Rat) *Number {
	if r.IsInt() {
		return &Number{rat: r, small: smallRat(r), approx: approximateInt(r.Num())}
	}
	approx := approximateInt(r.Num()).Div(approximateInt(r.Denom()))
	if max(r.Num().BitLen(), r.Denom().BitLen()) > 1000 {
		approx = interval.FromRat(r)
	}
	return &Number{rat: r, small: smallRat(r), approx: approx}
}

// approximateInt encloses n in float64.
func approximateInt(n *big.Int) interval.Interval {
	nearest, accuracy := n.Float64()
	switch accuracy {
	case big.Below:
		return interval.Between(nearest, math.Nextafter(nearest, math.Inf(1)))
	case big.Above:
		return interval.Between(math.Nextafter(nearest, math.Inf(-1)), nearest)
	}
	return interval.Point(nearest)
}

// Rat returns n, read-only, if it is known to be rational, and otherwise nil.
func (n *Number) Rat() *big.Rat { return n.rat }

// setEnclosure records a narrower interval that holds n.
func (n *Number) setEnclosure(x interval.Big) {
	n.enclosure, n.approx = x, x.Interval()
	if x.IsPoint() {
		n.setRational(NewRational(ratOf(x.Inf())))
	}
}

// setRational records that n has turned out to be rational.
func (n *Number) setRational(r *Number) { n.rat, n.small, n.approx = r.rat, r.small, r.approx }

func ratOf(finite *big.Float) *big.Rat {
	r, _ := finite.Rat(nil)
	return r
}

// firstPrecision is what is tried after float64.
const firstPrecision = 120

// enclose returns an interval around n no wider than 2^-prec * max(1, |n|).
func (a *Assignment) enclose(ctx context.Context, n *Number, prec uint) (interval.Big, error) {
	const guardBits = 8
	for working := prec + guardBits; n.rat == nil; working += working / 2 {
		if enclosure.Accuracy(n.enclosure) >= int(prec) {
			return n.enclosure.WithPrec(prec + guardBits), nil
		}
		narrower, err := a.narrowAt(ctx, n, working)
		if err != nil {
			return interval.Big{}, err
		}
		n.setEnclosure(narrower)
	}
	return interval.BigFromRat(n.rat, prec+guardBits), nil
}

// narrowAt returns the best enclosure of n that the given precision allows.
func (a *Assignment) narrowAt(ctx context.Context, n *Number, prec uint) (interval.Big, error) {
	if n.root != nil {
		box, err := n.root.Enclose(ctx, prec)
		if err != nil {
			return interval.Big{}, err
		}
		return box[0].Intersect(n.enclosure), work.Spend(ctx, 20*productCost(prec))
	}
	coeffs, err := a.encloseAll(ctx, n.def.Coeffs(n.x), prec)
	if err != nil {
		return interval.Big{}, err
	}
	return narrow(ctx, coeffs, n.enclosure.WithPrec(max(prec, n.enclosure.Prec())), n.rising)
}

// productCost is the work of a product and a sum of intervals.
func productCost(prec uint) int64 {
	if prec <= 53 {
		return 40
	}
	words := int64(prec / 64)
	return 500 + 30*words + words*words
}

// Compare returns the sign of m - n. Each is rational or a root in the same unknown.
func (a *Assignment) Compare(ctx context.Context, m, n *Number) (int, error) {
	switch {
	case m == n:
		return 0, nil
	case m.approx.Sup() < n.approx.Inf():
		return -1, nil
	case m.approx.Inf() > n.approx.Sup():
		return 1, nil
	case m.rat != nil && n.rat != nil:
		if m.approx.IsPoint() && n.approx.IsPoint() {
			return 0, nil
		}
		return m.rat.Cmp(n.rat), nil
	case n.rat != nil:
		order, err := a.Compare(ctx, n, m)
		return -order, err
	}
	// They are equal if and only if m is a root of n.def inside n.isolating.
	isolating, def, x := n.isolating, n.def, n.x
	isRoot, tested := false, false
	for prec := uint(firstPrecision); ; prec *= 2 {
		boxM, boxN, err := a.encloseBoth(ctx, m, n, prec)
		switch {
		case err != nil:
			return 0, err
		case boxM.StrictPrecedes(boxN):
			return -1, nil
		case boxN.StrictPrecedes(boxM):
			return 1, nil
		case m.rat != nil && n.rat != nil:
			return m.rat.Cmp(n.rat), nil
		case !tested:
			sign, err := a.signWith(ctx, def, x, m)
			if err != nil {
				return 0, err
			}
			isRoot, tested = sign == 0, true
		}
		if isRoot && boxM.Subset(isolating) {
			return 0, nil
		}
	}
}

func (a *Assignment) encloseBoth(ctx context.Context, m, n *Number, prec uint) (boxM, boxN interval.Big, err error) {
	boxM, err = a.enclose(ctx, m, prec)
	if err == nil {
		boxN, err = a.enclose(ctx, n, prec)
	}
	return boxM, boxN, err
}
