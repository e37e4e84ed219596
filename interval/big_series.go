package interval

import (
	"math"
	"math/big"

	"github.com/ALTree/bigfloat"

	"github.com/rootbox/rootbox/interval/internal/dyadic"
)

// The kernels in this file evaluate identities and power series in interval
// arithmetic, with each remainder added in, so that they need no error analysis
// to be sound. They take a narrow, bounded interval at a working precision, and
// are arranged to lose few of its bits.

// magnitude returns the least e such that |a| < 2^e for every a in x.
func (x Big) magnitude() int64 { return max(x.lo.Exp(), x.hi.Exp()) }

// accurate reports whether the width of x is at most 2^-n of its magnitude.
func (x Big) accurate(n uint) bool {
	return x.IsBounded() && dyadic.Sub(x.hi, x.lo, 8, dyadic.Up).Exp() < x.magnitude()-int64(n) || x.IsPoint()
}

// plusMinus widens x by the magnitude of r on each side.
func (x Big) plusMinus(r Big) Big { return x.Add(r.Hull(r.Neg())) }

func (x Big) plus(n int64) Big { return x.Add(x.ConstInt(n)) }

// series encloses Σ first * ratio^k / d(k) over k >= 0. The divisor d(0) is 1,
// and d(k) is step(k) >= 1, times d(k-1) if cumulative; it must not decrease.
// With |ratio| < 1/2, all that follows a term is no larger than that term.
func series(first, ratio Big, cumulative bool, step func(k int64) int64) Big {
	if ratio.magnitude() > -1 {
		return first.ConstEntire()
	}
	prec := int64(first.bits())
	sum, power := first, first
	for k := int64(1); ; k++ {
		// A small term needs only the bits that reach into the sum.
		gone := sum.magnitude() - power.magnitude()
		need := uint(max(32, prec-max(0, gone)))
		power = power.WithPrec(need).Mul(ratio.WithPrec(need))
		if !power.spend(1) {
			return first.ConstEntire()
		}
		term := power.Div(power.ConstInt(step(k)))
		if cumulative {
			power = term
		}
		sum = sum.Add(term)
		// The second test ends the loop where terms underflow and stop shrinking.
		if term.magnitude() < sum.magnitude()-prec || k*-ratio.magnitude() > prec {
			return sum.plusMinus(term)
		}
	}
}

// halvings returns how often to halve x before a series, so that this and the
// series cost about the same. One halving costs as much as cost terms.
func (x Big) halvings(cost float64) int {
	return int(max(0, x.magnitude()+2+int64(math.Sqrt(float64(x.bits())/cost))))
}

// expm1 encloses e^x - 1 for |x| of at most a few units.
func (x Big) expm1() Big {
	n := x.halvings(1)
	r, two := x.Ldexp(-n), x.ConstInt(2)
	e := series(r, r, true, func(k int64) int64 { return k + 1 })
	for range n {
		if !x.spend(1) {
			return x.ConstEntire()
		}
		e = e.Mul(e.Add(two))
	}
	return e
}

// outOfRange encloses 2^x, and e^x, if |x| is beyond every exponent.
func (x Big) outOfRange() (Big, bool) {
	if x.Abs().lo.Exp() <= 32 {
		return Big{}, false
	}
	return x.ConstInt(1).ldexp(int64(x.lo.Sign()) << 40), true
}

func (x Big) exp() Big {
	if z, ok := x.outOfRange(); ok {
		return z
	}
	k := int64(math.Round(x.Interval().Mid() / math.Ln2))
	if k == 0 {
		return x.expm1().plus(1)
	}
	ln2 := x.ln2(x.bits() + 34)
	return x.Sub(ln2.Mul(ln2.ConstInt(k))).WithPrec(x.bits()).expm1().plus(1).ldexp(k)
}

func (x Big) exp2() Big {
	if z, ok := x.outOfRange(); ok {
		return z
	}
	k := int64(math.Round(x.Interval().Mid()))
	return x.plus(-k).Mul(x.ln2(x.bits())).expm1().plus(1).ldexp(k)
}

// oddSeries encloses atanh(x) for sign +1 and atan(x) for sign -1, for small x.
func (x Big) oddSeries(sign int64) Big {
	return series(x, x.Sqr().Mul(x.ConstInt(sign)), false, func(k int64) int64 { return 2*k + 1 })
}

// logNearOne encloses log(1+x) for |x| <= 1/2. For any guess y, that is
// y + log(1+t) with t = (1+x)e^-y - 1, and a good guess makes t so small that
// a few terms of 2 atanh(t/(2+t)) suffice. A bad one costs time, not soundness.
func (x Big) logNearOne() Big {
	var y Big
	if -x.magnitude() < int64(x.bits()/16) {
		y = x.guessLog1p()
		e := y.Neg().expm1()
		x = x.Add(e).Add(x.Mul(e))
	}
	return y.Add(x.Div(x.plus(2)).oddSeries(1).Ldexp(1))
}

// guessLog1p returns a point near log(1+x), with the precision and the tie of x.
func (x Big) guessLog1p() Big {
	// From 961 bits on, bigfloat.Log rewrites its cache of π without a lock.
	// Below that it only reads it, so that concurrent calls are safe.
	const guessBits = 896
	if x.bits() <= 512 {
		return Point(math.Log1p(x.Interval().Mid())).Big(x.bits())
	}
	m := new(big.Float).SetPrec(min(x.bits()/4, guessBits)).Set(x.plus(1).Mid())
	return x.ConstBig(BigPoint(bigfloat.Log(m)))
}

// splitLog encloses log x, for x > 0, as e log 2 + rest, where |rest| < 1/2.
func (x Big) splitLog() (e, rest Big) {
	n := x.magnitude()
	if x.ldexp(-n).Interval().Mid() < 0.75 {
		n--
	}
	return x.ConstInt(n), x.ldexp(-n).plus(-1).logNearOne()
}

func (x Big) log() Big {
	e, rest := x.splitLog()
	if e.IsZero() {
		return rest
	}
	return e.Mul(x.ln2(x.bits())).Add(rest)
}

func (x Big) log1p() Big {
	if x.magnitude() < 0 {
		return x.logNearOne()
	}
	return x.plus(1).log()
}

// root encloses the n-th root of x > 0. For any y > 0, that is the geometric mean of
// x/y^(n-1) and n-1 copies of y, and so lies between those two. Newton's step is their
// arithmetic mean, and doubles the bits of a guess.
func (x Big) root(n int) Big {
	const newtonPrec, largestIndex = 256, 1 << 20 // the guard bits must cover the factor n
	switch {
	case x.bits() <= newtonPrec || n > largestIndex || n < -largestIndex:
		return x.log().Div(x.ConstInt(int64(n))).exp()
	case n < 0:
		return x.root(-n).Recip()
	}
	y := x.ConstBig(x.WithPrec(x.bits()/2 + guardBits).root(n)).Center()
	if !y.IsPositive() || !x.spend(16) {
		return x.from(0)
	}
	y = y.Add(x.Div(y.Pown(n - 1)).Sub(y).Div(x.ConstInt(int64(n)))).Center()
	if !y.IsPositive() {
		return x.from(0)
	}
	return y.Hull(x.Div(y.Pown(n - 1)))
}

// sin encloses the sine of a small angle, by sin 3a = sin a (3 - 4 sin² a).
func (x Big) sin() Big {
	n := x.halvings(2) * 2 / 3
	three := x.ConstInt(3)
	r := x.Div(three.Pown(n))
	s := series(r, r.Sqr().Neg(), true, func(k int64) int64 { return 2 * k * (2*k + 1) })
	for range n {
		if !x.spend(2) {
			return x.unit()
		}
		s = s.Mul(three.Sub(s.Sqr().Ldexp(2)))
	}
	return s
}

// complement encloses sqrt(1 - x²).
func (x Big) complement() Big { return x.Neg().plus(1).Mul(x.plus(1)).Sqrt() }

// hypot1 encloses sqrt(1 + x²).
func (x Big) hypot1() Big { return x.Sqr().plus(1).Sqrt() }

func (x Big) atan() Big {
	if x.Abs().lo.Exp() > 1 {
		return x.ConstPi().Ldexp(-1).Mul(x.Sign()).Sub(x.Recip().atan())
	}
	n := x.halvings(16)
	for range n {
		if !x.spend(8) {
			return x.ConstEntire()
		}
		x = x.Div(x.hypot1().plus(1))
	}
	return x.oddSeries(-1).Ldexp(n)
}

// reduce writes the finite number a as (k + 8j) π/2 + r, with |r| about π/4 at
// most, and r accurate to nearly prec bits. It takes as many bits of π as a has
// before its point, and more where a is close to a multiple of π/2. Of x it uses
// only the tie.
func (x Big) reduce(a dyadic.Float, prec uint) (k int, r Big) {
	if a.Exp() < 0 {
		return 0, x.around(a, prec)
	}
	for extra := uint(16); ; extra = 2*extra + prec {
		x = x.around(a, prec+uint(a.Exp())+extra)
		quarter := x.ConstPi().Ldexp(-1)
		n := dyadic.Quo(a, quarter.lo, uint(a.Exp())+16, dyadic.Nearest).RoundInt(dyadic.Nearest)
		r = x.Sub(quarter.Mul(x.with(n, n)))
		if r.accurate(prec) || extra > 8*prec || x.stopped() {
			count := n.Fixed(0)
			return int(count.Mod(count, big.NewInt(8)).Int64()), r.WithPrec(prec)
		}
	}
}
