package cell

import (
	"cmp"
	"context"
	"math"

	"github.com/rootbox/rootbox/sas/internal/algebraic"
)

// A cut parts the real line just below or just above a number, or at infinity.
type cut struct {
	number *algebraic.Number // nil at infinity
	side   int8
}

const (
	below = -1
	above = 1
)

var (
	minusInfinity = cut{side: below}
	plusInfinity  = cut{side: above}
)

// A span is the numbers between two cuts, of which lo is the lower.
type span struct{ lo, hi cut }

// A Set is a set of real numbers, as disjoint spans in rising order. It is immutable.
type Set []span

var everything = Set{{minusInfinity, plusInfinity}}

// Everything returns the set of all numbers.
func Everything() Set { return everything }

func (s Set) isEverything() bool { return len(s) == 1 && s[0] == everything[0] }

// IsFinite reports whether s is plainly a finite set.
func (s Set) IsFinite() bool {
	for _, part := range s {
		if part.lo.number == nil || part.lo.number != part.hi.number {
			return false
		}
	}
	return true
}

func (t *Table) compareCuts(ctx context.Context, a, b cut) (int, error) {
	switch {
	case a.number == b.number:
		return cmp.Compare(a.side, b.side), nil
	case a.number == nil:
		return int(a.side), nil
	case b.number == nil:
		return -int(b.side), nil
	}
	order, err := t.Values.Compare(ctx, a.number, b.number)
	return cmp.Or(order, cmp.Compare(a.side, b.side)), err
}

// Intersect returns the numbers that are in both sets.
func (t *Table) Intersect(ctx context.Context, a, b Set) (Set, error) {
	switch {
	case a.isEverything():
		return b, nil
	case b.isEverything():
		return a, nil
	}
	var both Set
	for len(a) > 0 && len(b) > 0 {
		ends, err := t.compareCuts(ctx, a[0].hi, b[0].hi)
		if err != nil {
			return nil, err
		}
		if ends > 0 {
			a, b = b, a
		}
		part, other := a[0], b[0].lo // part ends first
		a = a[1:]
		starts, err := t.compareCuts(ctx, part.lo, other)
		if err != nil {
			return nil, err
		}
		if starts < 0 {
			length, err := t.compareCuts(ctx, part.hi, other)
			if err != nil {
				return nil, err
			}
			if length <= 0 {
				continue
			}
			part.lo = other
		}
		both = append(both, part)
	}
	return both, nil
}

// Contains reports whether n is in s.
func (t *Table) Contains(ctx context.Context, s Set, n *algebraic.Number) (bool, error) {
	for _, part := range s {
		order, err := t.compareCuts(ctx, cut{n, above}, part.hi)
		if err != nil {
			return false, err
		}
		if order <= 0 {
			order, err = t.compareCuts(ctx, part.lo, cut{n, below})
			return order <= 0, err
		}
	}
	return false, nil
}

// Pick returns a member of s, which is not empty: a short rational if it finds one.
// Unless atEnds is set, it takes an end of a span only if s is finite.
func (t *Table) Pick(ctx context.Context, s Set, atEnds bool) (*algebraic.Number, error) {
	var inner, end *algebraic.Number
	for _, part := range s {
		lo, hi := part.lo.number, part.hi.number
		closedLo, closedHi := lo != nil && part.lo.side == below, hi != nil && part.hi.side == above
		if closedLo {
			end = shorter(end, lo)
		}
		if closedHi {
			end = shorter(end, hi)
		}
		if closedLo && closedHi {
			order, err := t.Values.Compare(ctx, lo, hi)
			if err != nil {
				return nil, err
			}
			if order == 0 {
				continue
			}
		}
		between, err := t.Values.Between(ctx, lo, hi)
		if err != nil {
			return nil, err
		}
		inner = shorter(inner, between)
	}
	if atEnds || inner == nil {
		return shorter(inner, end), nil
	}
	return inner, nil
}

// shorter returns the number with fewer digits, and otherwise the first. A rational
// is shorter than any other number, and any number than nil.
func shorter(a, b *algebraic.Number) *algebraic.Number {
	length := func(n *algebraic.Number) int {
		switch {
		case n == nil:
			return math.MaxInt
		case n.Rat() == nil:
			return math.MaxInt - 1
		}
		return n.Rat().Num().BitLen() + n.Rat().Denom().BitLen()
	}
	if length(b) < length(a) {
		return b
	}
	return a
}
