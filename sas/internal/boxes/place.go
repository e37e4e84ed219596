// Package boxes is the last stage of a solve. It gives each solution a box with
// rational ends that is as narrow as asked and meets no other.
package boxes

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/ranges"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

const (
	// defaultBits makes a side of two grid steps good for 15 digits.
	defaultBits = 54
	// gridMargin is how many bits narrower than a grid step an enclosure is made,
	// so that it seldom straddles a grid line.
	gridMargin = 6
	// longPrec is the precision from which the sides of one box can take milliseconds.
	longPrec = 1 << 14
	// copiesOfASide counts the numbers of full length that a side takes on its way: the
	// ends of the enclosure, snapped and packed, and the two parts of each rational end.
	copiesOfASide = 10
)

// ErrTooWide means that a solution's box cannot be made as narrow as asked.
var ErrTooWide = errors.New("the interval coefficients leave a solution's box wider than asked")

// A Target says how narrow boxes must be.
type Target struct {
	Width *big.Rat // the widest side allowed, or nil for 15 correct digits
	// Snap allows a box to be widened to a grid. That gives equal coordinates equal
	// sides, whichever method found them. It is sound only if no solution is
	// missing, for then disjoint boxes hold one each.
	Snap bool
	// MaxExtraBits, if positive, lowers the limit on the further bits that may be
	// spent to set a box apart from its neighbours.
	MaxExtraBits int
}

// step returns the exponent of the grid's step for a side x. A side of two such
// steps meets the target.
func (t Target) step(x interval.Big) int {
	if t.Width != nil {
		return t.Width.Num().BitLen() - t.Width.Denom().BitLen() - 2
	}
	size := enclosure.LeastExponent(x)
	if x.ContainsZero() || t.Snap && size < -ranges.MaxExponent/2 { // the side will reach zero
		size = 0
	}
	return size - defaultBits
}

// A Placed candidate has a box.
type Placed struct {
	*signs.Candidate
	Box ranges.Box // nil in what Lean returns
	// These two are replaced and never changed in place, so copies of a Placed may share them.
	sides enclosure.Packed
	exact []*big.Rat // the coordinates that are known, or nil if none is
	extra int        // bits beyond the target, which set the box apart from others
	wide  bool       // the box misses the target and can be no narrower
}

// Enclosure returns Box, except that it is not a point where Box has an exact side.
func (s *Placed) Enclosure() interval.BigBox { return s.sides.Box() }

// Lean returns s without its Box, which takes most of its memory.
func (s Placed) Lean() *Placed {
	s.Box = nil
	return &s
}

// whole undoes Lean.
func (s Placed) whole() *Placed {
	if s.Box == nil {
		s.Box, _ = boxOf(context.Background(), s.sides.Box(), s.exact) // it was made from them before
	}
	return &s
}

// Refine returns a part of the box that has no side wider than width, or else the
// narrowest with ErrTooWide.
func (s Placed) Refine(ctx context.Context, width *big.Rat) (ranges.Box, error) {
	if err := s.place(ctx, Target{Width: width}); err != nil {
		return nil, err
	}
	if !s.Box.FitsWidth(width) {
		return s.Box, ErrTooWide
	}
	return s.Box, nil
}

// place gives s a box that meets the target, or the narrowest that it has. It lies
// within any that s had before.
func (s *Placed) place(ctx context.Context, t Target) error {
	sides, wide, err := s.narrowEnough(ctx, t)
	if err != nil {
		return err
	}
	exact, err := s.SimpleCoordinates(ctx, sides)
	if err != nil {
		return err
	}
	sides, exact = slices.Clone(sides), slices.Clone(exact)
	before := s.sides.Box()
	for i, x := range sides {
		if isLong(x) && ctx.Err() != nil {
			return ctx.Err()
		}
		if t.Snap && !wide && !x.IsPoint() {
			sides[i] = snap(x, t.step(x)-s.extra)
		}
		if before != nil {
			sides[i] = sides[i].Intersect(before[i])
		}
		if s.exact != nil {
			exact[i] = cmp.Or(exact[i], s.exact[i])
		}
	}
	if sides.IsEmpty() && len(sides) > 0 {
		return &work.FaultError{Message: "the boxes of one point are disjoint"}
	}
	box, err := boxOf(ctx, sides, exact)
	if err != nil {
		return err
	}
	packed, err := pack(ctx, sides)
	if err != nil {
		return err
	}
	s.Box, s.sides, s.wide = box, packed, wide
	if slices.ContainsFunc(exact, func(r *big.Rat) bool { return r != nil }) {
		s.exact = exact
	}
	return nil
}

// narrowEnough returns an enclosure that meets the target or, with wide set, the
// narrowest there is.
func (s *Placed) narrowEnough(ctx context.Context, t Target) (box interval.BigBox, wide bool, err error) {
	// The first precision suits coordinates near 1, and most roots come with more.
	for prec := max(gridMargin+1+s.extra-t.step(interval.Big{}), pieces.FirstPrec); ; {
		if err := work.Reserve(ctx, copiesOfASide*int64(prec/8)*int64(s.Piece.Unknowns.Len())); err != nil {
			return nil, false, err
		}
		if box, wide, err = s.Enclose(ctx, uint(prec)); err != nil || wide {
			return box, wide, err
		}
		next := 0
		for _, x := range box {
			if isLong(x) && ctx.Err() != nil {
				return nil, false, ctx.Err()
			}
			if enclosure.LeastExponent(x) > ranges.MaxExponent {
				return nil, false, ranges.ErrTooLong
			}
			width := enclosure.Exponent(x.Width())
			if want := t.step(x) - s.extra - gridMargin; width > want {
				next = max(next, prec+prec/16, max(enclosure.Exponent(x), 0)-want+1)
			}
		}
		if next == 0 {
			return box, false, nil
		}
		prec = next
	}
}

// snap widens x to multiples of 2^step.
func snap(x interval.Big, step int) interval.Big {
	x = x.Ldexp(-step)
	return x.Floor().Hull(x.Ceil()).Ldexp(step)
}

// boxOf returns the box with some sides, of which those with a known coordinate are points.
func boxOf(ctx context.Context, sides interval.BigBox, exact []*big.Rat) (_ ranges.Box, err error) {
	box := make(ranges.Box, len(sides))
	for i, x := range sides {
		if isLong(x) && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if exact != nil && exact[i] != nil {
			box[i] = ranges.Range{Lo: new(big.Rat).Set(exact[i]), Hi: new(big.Rat).Set(exact[i])}
		} else if box[i], err = ranges.Of(x); err != nil {
			return nil, err
		}
	}
	if !slices.ContainsFunc(sides, isLong) { // long numbers have little room to spare
		box.Compact()
	}
	return box, nil
}

func isLong(x interval.Big) bool { return x.Prec() > longPrec }

// pack is enclosure.Pack, which ctx can end if the sides are long.
func pack(ctx context.Context, sides interval.BigBox) (enclosure.Packed, error) {
	if !slices.ContainsFunc(sides, isLong) {
		return enclosure.Pack(sides), nil
	}
	var bytes uint // a bound, so that nothing is moved
	for _, x := range sides {
		bytes += x.Prec()/4 + 64
	}
	packed := make(enclosure.Packed, 0, bytes)
	for i := range sides {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		packed = append(packed, enclosure.Pack(sides[i:i+1])...)
	}
	return packed, nil
}
