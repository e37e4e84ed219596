package sas

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/interval"
)

const (
	// defaultBits makes a side of two grid steps good for 15 digits.
	defaultBits = 54
	// gridMargin is how many bits narrower than a grid step an enclosure is made,
	// so that it seldom straddles a grid line.
	gridMargin = 6
	// cheapGap is the largest gap bound that is worth refining to only in order
	// to show a rational coordinate as such.
	cheapGap = 1 << 10
)

// errTooWide means that a solution's box cannot be made as narrow as asked.
var errTooWide = errors.New("the interval coefficients leave a solution's box wider than asked")

// A fit says how narrow a box must be.
type fit struct {
	width *big.Rat // the widest side allowed, or nil for 15 correct digits
	extra int      // further bits, which set a box apart from its neighbours
	// snap allows a box to be widened to a grid. That gives equal coordinates equal
	// sides, whichever method found them. It is sound only if no solution is
	// missing, for then disjoint boxes hold one each.
	snap bool
}

// step returns the exponent of the grid's step for a side x. A side of two such
// steps fits.
func (f fit) step(x interval.Big) int {
	if f.width != nil {
		return f.width.Num().BitLen() - f.width.Denom().BitLen() - 2 - f.extra
	}
	size, _ := magnitudes(x)
	if x.ContainsZero() || f.snap && size < -maxRatExponent/2 { // the side will reach zero
		size = 0
	}
	return size - defaultBits - f.extra
}

// precision returns the least that makes a box like this one fit, and whether
// this one does.
func (f fit) precision(box interval.BigBox) (prec uint, fits bool) {
	fits = true
	for _, x := range box {
		_, width := magnitudes(x.Width())
		if want := f.step(x) - gridMargin; width > want {
			prec, fits = max(prec, uint(max(max(exponent(x.Mag()), 0)-want+1, 0))), false
		}
	}
	return prec, fits
}

// A placed point has a box.
type placed struct {
	point
	cells     []string
	doubtful  bool // it may or may not be a solution
	box       Box
	enclosure interval.BigBox // the box, but for its exact sides; never changed in place
	exact     []*big.Rat      // the coordinates that are known, or nil; likewise
	extra     int
	stuck     bool // the box can be no narrower
}

// place gives the point a box that fits, or the narrowest that it has. It lies
// within any that the point had before.
func (s *placed) place(ctx context.Context, f fit) error {
	f.extra = s.extra
	enclosure, stuck, err := s.fitted(ctx, f)
	if err != nil {
		return err
	}
	exact, err := s.simpleCoordinates(ctx, enclosure)
	if err != nil {
		return err
	}
	box, enclosure := make(Box, len(exact)), slices.Clone(enclosure)
	for i, x := range enclosure {
		if f.snap && !stuck && !x.IsPoint() {
			enclosure[i] = snap(x, f.step(x))
		}
		if s.enclosure != nil {
			enclosure[i], exact[i] = enclosure[i].Intersect(s.enclosure[i]), cmp.Or(exact[i], s.exact[i])
		}
		if exact[i] != nil {
			box[i] = Range{Lo: new(big.Rat).Set(exact[i]), Hi: new(big.Rat).Set(exact[i])}
		} else if box[i], err = rangeOf(enclosure[i]); err != nil {
			return err
		}
	}
	s.box, s.enclosure, s.exact, s.stuck = box, enclosure, exact, stuck
	return nil
}

// fitted returns an enclosure that fits or, with stuck set, the narrowest there is.
func (pt point) fitted(ctx context.Context, f fit) (box interval.BigBox, stuck bool, err error) {
	// The first precision suits coordinates near 1, and most roots come with more.
	for prec := uint(max(gridMargin+1-f.step(interval.Big{}), firstPrec)); ; {
		if box, stuck, err = pt.enclose(ctx, prec); err != nil {
			return nil, false, err
		}
		needed, fits := f.precision(box)
		if fits || stuck {
			return box, stuck, nil
		}
		prec = max(needed, prec+prec/16)
	}
}

// snap widens x to multiples of 2^step.
func snap(x interval.Big, step int) interval.Big {
	x = x.Ldexp(-step)
	return x.Floor().Hull(x.Ceil()).Ldexp(step)
}

// simpleCoordinates returns those coordinates that are simple fractions and
// cheaply proved so; the others are nil.
func (pt point) simpleCoordinates(ctx context.Context, box interval.BigBox) ([]*big.Rat, error) {
	if coords := pt.rational(ctx, box); coords != nil {
		return coords, nil
	}
	coords := make([]*big.Rat, len(box))
	for i, side := range box {
		r := simpleFraction(side)
		if r == nil || side.IsPoint() {
			continue
		}
		bound, ok := pt.bound(ctx, nil)
		gap := bound.Gap(sizeOfLinear(r))
		if !ok || gap > cheapGap {
			continue
		}
		// For r = p/q in the side, q*x - p is at most q times its width.
		bits := int(gap) + 1 + r.Denom().BitLen()
		if exponent(side.Wid()) > -bits {
			narrow, _, err := pt.enclose(ctx, uint(bits+max(exponent(side.Mag()), 0)+1))
			if err != nil {
				return nil, err
			}
			side = narrow[i]
		}
		if side.Contains(r) && exponent(side.Wid()) <= -bits {
			coords[i] = r
		}
	}
	return coords, nil
}
