package interval

import (
	"math/big"

	"github.com/rootbox/rootbox/interval/internal/dyadic"
)

// A Big is an interval whose ends are binary floating-point numbers of any
// precision, within the exponent range of big.Float. It has the methods of
// [Interval], with the same meaning.
//
// A Big is an immutable value and carries its precision: a result has the
// largest precision among its operands. The zero value is the point 0, and has
// precision 0, as [BigEmpty] and [BigEntire] have. Compare with [Big.Equal].
type Big struct {
	lo, hi dyadic.Float // as in Interval; each fits in prec bits
	setting
}

const (
	// DefaultPrec is the precision that is used where 0 is given.
	DefaultPrec = 64
	// MaxPrec is the highest precision. A request for more is lowered to it.
	MaxPrec = 1 << 28
)

func usable(prec uint) uint {
	if prec == 0 {
		return DefaultPrec
	}
	return min(prec, MaxPrec)
}

// bits returns the precision at which to compute with x.
func (x Big) bits() uint { return usable(uint(x.prec)) }

// with returns the interval from lo to hi at the precision of x.
func (x Big) with(lo, hi dyadic.Float) Big { return Big{lo, hi, setting{uint32(x.bits()), x.tie}} }

// ConstEmpty returns the empty set at the precision of x.
func (x Big) ConstEmpty() Big { return Big{dyadic.Inf(1), dyadic.Inf(-1), x.setting} }

// ConstEntire returns the whole real line at the precision of x.
func (x Big) ConstEntire() Big { return Big{dyadic.Inf(-1), dyadic.Inf(1), x.setting} }

// BigEmpty returns the empty set.
func BigEmpty() Big { return Big{}.ConstEmpty() }

// BigEntire returns the whole real line.
func BigEntire() Big { return Big{}.ConstEntire() }

// BigFromRat returns the narrowest Big of the given precision that contains r.
func BigFromRat(r *big.Rat, prec uint) Big {
	prec = usable(prec)
	lo, hi := dyadic.FromRat(r, prec)
	return Big{lo, hi, setting{prec: uint32(prec)}}
}

// BigFromInt returns the narrowest Big of the given precision that contains n.
func BigFromInt(n *big.Int, prec uint) Big {
	return Big{}.around(dyadic.FromInt(n, 0, dyadic.Exact, dyadic.Down), prec)
}

// around returns the narrowest Big of the given precision that contains a. It takes
// over the tie of x.
func (x Big) around(a dyadic.Float, prec uint) Big { return Big{a, a, x.setting}.WithPrec(prec) }

// BigPoint returns BigBetween(x, x): the interval that holds the finite number
// x alone.
func BigPoint(x *big.Float) Big {
	a := dyadic.FromBig(x)
	return bigBetween(a, a, x.Prec())
}

// BigBetween returns the interval whose ends are a and b, in either order, at
// the larger of their precisions. Two equal infinities give all numbers from the
// largest finite one outwards.
func BigBetween(a, b *big.Float) Big {
	return bigBetween(dyadic.FromBig(a), dyadic.FromBig(b), max(a.Prec(), b.Prec()))
}

func bigBetween(a, b dyadic.Float, prec uint) Big {
	if a.Cmp(b) > 0 {
		a, b = b, a
	}
	switch {
	case a.IsInf() && a.Sign() > 0:
		a = dyadic.Largest(usable(prec))
	case b.IsInf() && b.Sign() < 0:
		b = dyadic.Largest(usable(prec)).Neg()
	}
	return Big{lo: a, hi: b}.WithPrec(prec)
}

// Const returns the narrowest interval at the precision of x that contains r.
func (x Big) Const(r *big.Rat) Big {
	if x.hurried() {
		return x.with(dyadic.FromRat(r, slowPrec))
	}
	return x.with(dyadic.FromRat(r, x.bits()))
}

// ConstInt returns the narrowest interval at the precision of x that contains n.
func (x Big) ConstInt(n int64) Big { return x.around(dyadic.FromInt64(n), x.bits()) }

// ConstBig returns b at the precision of x.
func (x Big) ConstBig(b Big) Big { return Big{b.lo, b.hi, x.join(b.setting)}.WithPrec(x.bits()) }

// Prec returns the precision of x in bits.
func (x Big) Prec() uint { return uint(x.prec) }

// WithPrec returns the narrowest interval of the given precision that contains
// x. Raising the precision does not change the set.
func (x Big) WithPrec(prec uint) Big {
	prec = usable(prec)
	return Big{x.lo.Round(prec, dyadic.Down), x.hi.Round(prec, dyadic.Up), setting{uint32(prec), x.tie}}
}

// Big returns x.WithPrec(prec). It lets generic code convert either type.
func (x Big) Big(prec uint) Big { return x.WithPrec(prec) }

// Interval returns the narrowest Interval that contains x.
func (x Big) Interval() Interval { return Interval{x.lo.Float64(dyadic.Down), x.hi.Float64(dyadic.Up)} }

// Inf returns the lower end of x, which is +Inf if x is empty.
func (x Big) Inf() *big.Float { return x.lo.Big(x.bits()) }

// Sup returns the upper end of x, which is -Inf if x is empty.
func (x Big) Sup() *big.Float { return x.hi.Big(x.bits()) }

// measure returns a as a big.Float, or nil if x is empty.
func (x Big) measure(a dyadic.Float) *big.Float {
	if x.IsEmpty() {
		return nil
	}
	return a.Big(x.bits())
}

// Mid returns the number of x's precision nearest to its midpoint. It is 0 for
// the whole line, the largest number of the right sign for a half-line, and nil
// if x is empty.
func (x Big) Mid() *big.Float { return x.measure(x.mid()) }

func (x Big) mid() dyadic.Float {
	prec := x.bits()
	switch {
	case x.lo.IsInf() && x.hi.IsInf():
		return dyadic.Float{}
	case x.lo.IsInf():
		return dyadic.Largest(prec).Neg()
	case x.hi.IsInf():
		return dyadic.Largest(prec)
	case x.IsPoint():
		return x.lo
	}
	half := func(a dyadic.Float) dyadic.Float { return a.Ldexp(-1, prec, dyadic.Nearest) }
	if sum := dyadic.Add(x.lo, x.hi, prec, dyadic.Nearest); !sum.IsInf() {
		return half(sum)
	}
	return dyadic.Add(half(x.lo), half(x.hi), prec, dyadic.Nearest)
}

// Rad returns the least r of x's precision such that x is within r of Mid, or
// nil if x is empty.
func (x Big) Rad() *big.Float { return x.measure(x.Sub(x.Center()).Abs().hi) }

// Wid returns the width of x rounded up, or nil if x is empty.
func (x Big) Wid() *big.Float { return x.measure(dyadic.Sub(x.hi, x.lo, x.bits(), dyadic.Up)) }

// Mag returns the supremum of |a| over a in x, or nil if x is empty.
func (x Big) Mag() *big.Float { return x.measure(x.Abs().hi) }

// Mig returns the least |a| over a in x, or nil if x is empty.
func (x Big) Mig() *big.Float { return x.measure(x.Abs().lo) }

// Center returns the point Mid, which is a member of x. It is empty if x is.
func (x Big) Center() Big {
	if x.IsEmpty() {
		return x
	}
	m := x.mid()
	return x.with(m, m)
}

// Lower returns the lower end of x as a point. If that is infinite it returns
// the numbers up to the most negative finite one. It is empty if x is.
func (x Big) Lower() Big {
	switch {
	case x.IsEmpty():
		return x
	case x.lo.IsInf():
		return bigBetween(x.lo, x.lo, x.bits())
	}
	return Big{x.lo, x.lo, x.setting}
}

// Upper is to the upper end what Lower is to the lower.
func (x Big) Upper() Big { return x.Neg().Lower().Neg() }

// Width encloses the width of x. It is empty if x is.
func (x Big) Width() Big { return x.Upper().Sub(x.Lower()) }

// Bisect cuts x at Center into two parts, which share that point. If no number
// of x's precision lies strictly inside x, one of them is x itself.
func (x Big) Bisect() (left, right Big) {
	c := x.Center()
	return c.with(x.lo, c.hi), c.with(c.lo, x.hi)
}

// Hull returns the narrowest interval that contains x and y.
func (x Big) Hull(y Big) Big {
	return Big{dyadic.Min(x.lo, y.lo), dyadic.Max(x.hi, y.hi), x.join(y.setting)}
}

// Intersect returns the numbers that are in both x and y.
func (x Big) Intersect(y Big) Big {
	z := Big{dyadic.Max(x.lo, y.lo), dyadic.Min(x.hi, y.hi), x.join(y.setting)}
	if z.lo.Cmp(z.hi) > 0 {
		return z.ConstEmpty()
	}
	return z
}

// IsEmpty reports whether x has no member.
func (x Big) IsEmpty() bool { return x.lo.IsPosInf() }

// IsEntire reports whether x is the whole real line.
func (x Big) IsEntire() bool { return x.lo.IsInf() && x.hi.IsPosInf() }

// IsBounded reports whether x has two finite ends. The empty set has none.
func (x Big) IsBounded() bool { return !x.lo.IsInf() && !x.hi.IsInf() }

// IsPoint reports whether x has exactly one member.
func (x Big) IsPoint() bool { return x.lo.Cmp(x.hi) == 0 }

// IsZero reports whether x is the point 0.
func (x Big) IsZero() bool { return x.lo.Sign() == 0 && x.hi.Sign() == 0 }

// IsPositive reports whether x has members and all are above zero.
func (x Big) IsPositive() bool { return x.lo.Sign() > 0 && x.hi.Sign() > 0 }

// IsNegative reports whether x has members and all are below zero.
func (x Big) IsNegative() bool { return x.hi.Sign() < 0 && x.lo.Sign() < 0 }

// ContainsZero reports whether 0 is a member of x.
func (x Big) ContainsZero() bool { return x.lo.Sign() <= 0 && x.hi.Sign() >= 0 }

// Contains reports whether r is a member of x. The answer is exact.
func (x Big) Contains(r *big.Rat) bool { return x.lo.CmpRat(r) <= 0 && x.hi.CmpRat(r) >= 0 }

// ContainsFloat reports whether f is a member of x. An infinity never is.
func (x Big) ContainsFloat(f *big.Float) bool { return !f.IsInf() && BigPoint(f).Subset(x) }

// Equal reports whether x and y are the same set, whatever their precisions.
func (x Big) Equal(y Big) bool { return x.lo.Cmp(y.lo) == 0 && x.hi.Cmp(y.hi) == 0 }

// Subset reports whether every member of x is in y.
func (x Big) Subset(y Big) bool { return y.lo.Cmp(x.lo) <= 0 && x.hi.Cmp(y.hi) <= 0 }

// Interior reports whether every member of x is in y and is no end of y.
func (x Big) Interior(y Big) bool { return bigBelow(y.lo, x.lo) && bigBelow(x.hi, y.hi) }

// Disjoint reports whether x and y share no member.
func (x Big) Disjoint(y Big) bool { return x.StrictPrecedes(y) || y.StrictPrecedes(x) }

// Less reports whether neither end of x is above the same end of y. The empty
// set is less than itself alone.
func (x Big) Less(y Big) bool { return x.lo.Cmp(y.lo) <= 0 && x.hi.Cmp(y.hi) <= 0 }

// StrictLess is Less with finite ends that differ.
func (x Big) StrictLess(y Big) bool { return bigBelow(x.lo, y.lo) && bigBelow(x.hi, y.hi) }

// Precedes reports whether a <= b for every a in x and b in y.
func (x Big) Precedes(y Big) bool { return x.hi.Cmp(y.lo) <= 0 }

// StrictPrecedes reports whether a < b for every a in x and b in y.
func (x Big) StrictPrecedes(y Big) bool { return bigBelow(x.hi, y.lo) }

// bigBelow is a < b, except that an infinity is below itself.
func bigBelow(a, b dyadic.Float) bool {
	c := a.Cmp(b)
	return c < 0 || c == 0 && a.IsInf()
}
