package interval

import (
	"errors"
	"math"
	"math/big"

	"github.com/rootbox/rootbox/interval/internal/dyadic"
)

// An Interval is a closed, connected set of real numbers whose ends are float64
// values. It may be empty or unbounded, but an infinity is never a member. The
// zero value is the point 0, and == compares Intervals as sets.
type Interval struct {
	// lo <= hi, lo < +Inf and hi > -Inf, except that the empty set is
	// {+Inf, -Inf}. Neither is a NaN. The sign of a zero means nothing.
	lo, hi float64
}

// Empty returns the empty set.
func Empty() Interval { return Interval{posInf(), negInf()} }

// Entire returns the whole real line.
func Entire() Interval { return Interval{negInf(), posInf()} }

// Pi returns the narrowest Interval that contains π.
func Pi() Interval { return Interval{0x1.921fb54442d18p1, 0x1.921fb54442d19p1} }

// Point returns Between(x, x): the interval that holds the finite number x
// alone. Point(0.1) holds the float64 nearest to 1/10, and not 1/10 itself; for
// that use [FromRat] or [Parse].
func Point(x float64) Interval { return Between(x, x) }

// Between returns the interval whose ends are a and b, in either order. What
// comes of a failed computation still gives an enclosure: a NaN gives [Entire],
// and two equal infinities give all numbers from the largest float64 outwards.
func Between(a, b float64) Interval {
	if b < a {
		a, b = b, a
	}
	switch {
	case !(a <= b):
		return Entire()
	case a > math.MaxFloat64:
		a = math.MaxFloat64
	case b < -math.MaxFloat64:
		b = -math.MaxFloat64
	}
	return Interval{a, b}
}

// ErrEnds means that two numbers are not the ends of an interval.
var ErrEnds = errors.New("interval: an end is NaN, the ends are out of order, or both are the same infinity")

// FromEnds returns the interval from lo to hi. Unlike [Between] it makes no sense
// of ends that are not those of an interval, and returns the empty set and
// [ErrEnds]. This is numsToInterval in IEEE 1788.
func FromEnds(lo, hi float64) (Interval, error) {
	x := Interval{lo, hi}.orEmpty().unlessAtInfinity()
	if x.IsEmpty() {
		return x, ErrEnds
	}
	return x, nil
}

// FromRat returns the narrowest Interval that contains r.
func FromRat(r *big.Rat) Interval {
	if num := r.Num(); num.BitLen() <= 53 {
		n := float64(num.Int64())
		if r.IsInt() {
			return Interval{n, n}
		}
		if den := r.Denom(); den.BitLen() <= 53 {
			d := float64(den.Int64())
			return Interval{divDown(n, d), divUp(n, d)}
		}
	}
	return BigFromRat(r, 53).Interval()
}

// Const returns FromRat(r). It lets generic code make constants of x's kind.
func (x Interval) Const(r *big.Rat) Interval { return FromRat(r) }

// ConstInt returns the narrowest Interval that contains n.
func (x Interval) ConstInt(n int64) Interval {
	high, low := float64(n>>32<<32), float64(uint32(n))
	return Interval{addDown(high, low), addUp(high, low)}
}

// ConstBig returns b.Interval(). It lets generic code convert to x's kind.
func (x Interval) ConstBig(b Big) Interval { return b.Interval() }

// ConstPi returns [Pi].
func (x Interval) ConstPi() Interval { return Pi() }

// ConstEmpty returns [Empty].
func (x Interval) ConstEmpty() Interval { return Empty() }

// ConstEntire returns [Entire].
func (x Interval) ConstEntire() Interval { return Entire() }

// Interval returns x. It lets generic code convert either type to float64.
func (x Interval) Interval() Interval { return x }

// Big returns the narrowest Big of the given precision that contains x. It is
// equal to x from 53 bits on.
func (x Interval) Big(prec uint) Big {
	lo := dyadic.FromFloat64(x.lo)
	hi := lo
	if x.lo != x.hi {
		hi = dyadic.FromFloat64(x.hi)
	}
	return Big{lo: lo, hi: hi}.WithPrec(prec)
}

// Prec returns 53, the number of bits in each end.
func (x Interval) Prec() uint { return 53 }

// Inf returns the lower end of x: +Inf if x is empty, and -0 for zero.
func (x Interval) Inf() float64 { return -(0 - x.lo) }

// Sup returns the upper end of x: -Inf if x is empty, and +0 for zero.
func (x Interval) Sup() float64 { return 0 - (-x.hi) }

// Mid returns the float64 nearest to the midpoint of x. It is 0 for the whole
// line, the largest float64 of the right sign for a half-line, and NaN if x is
// empty.
func (x Interval) Mid() float64 {
	if s := x.lo + x.hi; math.Abs(s) <= math.MaxFloat64 {
		return float64(s * 0.5)
	}
	switch {
	case x.IsEmpty():
		return math.NaN()
	case x.IsEntire():
		return 0
	}
	return max(-math.MaxFloat64, min(math.MaxFloat64, x.lo*0.5+x.hi*0.5))
}

// Rad returns the least r such that x is within r of Mid, or NaN if x is empty.
func (x Interval) Rad() float64 {
	m := x.Mid()
	return max(addUp(m, -x.lo), addUp(x.hi, -m))
}

// Wid returns the width of x rounded up, or NaN if x is empty.
func (x Interval) Wid() float64 {
	if x.IsEmpty() {
		return math.NaN()
	}
	return addUp(x.hi, -x.lo)
}

// Mag returns the supremum of |a| over a in x, or NaN if x is empty.
func (x Interval) Mag() float64 {
	if x.IsEmpty() {
		return math.NaN()
	}
	return max(-x.lo, x.hi)
}

// Mig returns the least |a| over a in x, or NaN if x is empty.
func (x Interval) Mig() float64 {
	if x.IsEmpty() {
		return math.NaN()
	}
	return max(x.lo, -x.hi, 0)
}

// Center returns the point Mid, which is a member of x. It is empty if x is.
func (x Interval) Center() Interval {
	if x.IsEmpty() {
		return x
	}
	m := x.Mid()
	return Interval{m, m}
}

// Lower returns the lower end of x as a point. If that is infinite it returns
// the numbers up to the most negative float64. It is empty if x is.
func (x Interval) Lower() Interval {
	if x.IsEmpty() {
		return x
	}
	return Point(x.lo)
}

// Upper is to the upper end what Lower is to the lower.
func (x Interval) Upper() Interval { return x.Neg().Lower().Neg() }

// Width encloses the width of x. It is empty if x is.
func (x Interval) Width() Interval { return x.Upper().Sub(x.Lower()) }

// Bisect cuts x at Center into two parts, which share that point. If no
// float64 lies strictly inside x, one of them is x itself.
func (x Interval) Bisect() (left, right Interval) {
	c := x.Center()
	return Interval{x.lo, c.hi}, Interval{c.lo, x.hi}
}

// Hull returns the narrowest interval that contains x and y.
func (x Interval) Hull(y Interval) Interval { return Interval{lesser(x.lo, y.lo), greater(x.hi, y.hi)} }

// Intersect returns the numbers that are in both x and y.
func (x Interval) Intersect(y Interval) Interval {
	return Interval{greater(x.lo, y.lo), lesser(x.hi, y.hi)}.orEmpty()
}

// lesser and greater skip the care that min and max take over NaN and -0.
func lesser(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

func greater(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// orEmpty turns ends that are out of order, or NaN, into the empty set.
func (x Interval) orEmpty() Interval {
	if x.lo <= x.hi {
		return x
	}
	return Empty()
}

// IsEmpty reports whether x has no member.
func (x Interval) IsEmpty() bool { return x.lo > x.hi }

// IsEntire reports whether x is the whole real line.
func (x Interval) IsEntire() bool { return x == Entire() }

// IsBounded reports whether x has two finite ends. The empty set has none.
func (x Interval) IsBounded() bool {
	return math.Abs(x.lo) <= math.MaxFloat64 && math.Abs(x.hi) <= math.MaxFloat64
}

// IsPoint reports whether x has exactly one member.
func (x Interval) IsPoint() bool { return x.lo == x.hi }

// IsZero reports whether x is the point 0.
func (x Interval) IsZero() bool { return x == Interval{} }

// IsPositive reports whether x has members and all are above zero.
func (x Interval) IsPositive() bool { return x.lo > 0 && x.hi > 0 }

// IsNegative reports whether x has members and all are below zero.
func (x Interval) IsNegative() bool { return x.hi < 0 && x.lo < 0 }

// ContainsZero reports whether 0 is a member of x.
func (x Interval) ContainsZero() bool { return x.lo <= 0 && x.hi >= 0 }

// Contains reports whether r is a member of x. The answer is exact.
func (x Interval) Contains(r *big.Rat) bool { return FromRat(r).Subset(x) }

// ContainsFloat reports whether f is a member of x. An infinity never is.
func (x Interval) ContainsFloat(f float64) bool { return x.lo <= f && f <= x.hi && !math.IsInf(f, 0) }

// Equal reports whether x and y are the same set.
func (x Interval) Equal(y Interval) bool { return x == y }

// Subset reports whether every member of x is in y.
func (x Interval) Subset(y Interval) bool { return y.lo <= x.lo && x.hi <= y.hi }

// Interior reports whether every member of x is in y and is no end of y.
func (x Interval) Interior(y Interval) bool { return below(y.lo, x.lo) && below(x.hi, y.hi) }

// Disjoint reports whether x and y share no member.
func (x Interval) Disjoint(y Interval) bool { return greater(x.lo, y.lo) > lesser(x.hi, y.hi) }

// Less reports whether neither end of x is above the same end of y. The empty
// set is less than itself alone.
func (x Interval) Less(y Interval) bool { return x.lo <= y.lo && x.hi <= y.hi }

// StrictLess is Less with finite ends that differ.
func (x Interval) StrictLess(y Interval) bool { return below(x.lo, y.lo) && below(x.hi, y.hi) }

// Precedes reports whether a <= b for every a in x and b in y.
func (x Interval) Precedes(y Interval) bool { return x.hi <= y.lo }

// StrictPrecedes reports whether a < b for every a in x and b in y.
func (x Interval) StrictPrecedes(y Interval) bool { return below(x.hi, y.lo) }

// below is a < b, except that an infinity is below itself.
func below(a, b float64) bool { return a < b || a == b && math.IsInf(a, 0) }
