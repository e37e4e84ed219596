package interval

import "math/big"

// Number is what [Interval] and [Big] have in common, so that an algorithm can
// be written once for both:
//
//	func norm[T interval.Number[T]](x, y T) T { return x.Sqr().Add(y.Sqr()).Sqrt() }
//
// The zero value of T is the point 0. Other constants come from the Const
// methods of any value at hand, and have its precision. Use Number as a
// constraint; it may gain methods that both types have. [Apply] reaches the others.
type Number[T any] interface {
	Const(r *big.Rat) T
	ConstInt(n int64) T
	ConstBig(b Big) T
	ConstPi() T
	ConstEmpty() T
	ConstEntire() T
	Prec() uint
	String() string
	Interval() Interval
	Big(prec uint) Big

	Neg() T
	Add(y T) T
	Sub(y T) T
	Mul(y T) T
	Div(y T) T
	DivPair(y T) (first, second T)
	Recip() T
	Sqr() T
	Sqrt() T
	FMA(y, z T) T
	Ldexp(n int) T
	Pown(n int) T
	Rootn(n int) T
	Pow(y T) T

	Exp() T
	Exp2() T
	Exp10() T
	Log() T
	Log2() T
	Log10() T
	Sin() T
	Cos() T
	Tan() T
	Asin() T
	Acos() T
	Atan() T
	Atan2(y T) T
	Sinh() T
	Cosh() T
	Tanh() T
	Asinh() T
	Acosh() T
	Atanh() T

	Abs() T
	Min(y T) T
	Max(y T) T
	Sign() T
	Floor() T
	Ceil() T
	Trunc() T
	Round() T
	RoundToEven() T

	Center() T
	Lower() T
	Upper() T
	Width() T
	Hull(y T) T
	Intersect(y T) T
	Bisect() (left, right T)

	IsEmpty() bool
	IsEntire() bool
	IsBounded() bool
	IsPoint() bool
	IsZero() bool
	IsPositive() bool
	IsNegative() bool
	ContainsZero() bool
	Contains(r *big.Rat) bool
	Equal(y T) bool
	Subset(y T) bool
	Interior(y T) bool
	Disjoint(y T) bool
	Less(y T) bool
	StrictLess(y T) bool
	Precedes(y T) bool
	StrictPrecedes(y T) bool
}

func divPair[T Number[T]](x, y T) (first, second T) {
	var zero T
	if !y.ContainsZero() || x.IsEmpty() {
		q := x.Div(y)
		return q, q.ConstEmpty()
	}
	if x.ContainsZero() {
		both := x.Hull(y)
		return both.ConstEntire(), both.ConstEmpty()
	}
	first, second = x.Div(y.Min(zero)), x.Div(y.Max(zero))
	if first.IsEmpty() || x.IsNegative() && !second.IsEmpty() {
		return second, first
	}
	return first, second
}

// Apply lets generic code call a function that [Number] lacks, given for both types:
//
//	interval.Apply(x, interval.Interval.Erf, interval.Big.Erf)
func Apply[T Number[T]](x T, onInterval func(Interval) Interval, onBig func(Big) Big) T {
	if small, ok := any(&x).(*Interval); ok {
		*small = onInterval(*small)
		return x
	}
	return x.ConstBig(onBig(x.Big(x.Prec())))
}
