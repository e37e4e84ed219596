package interval

import (
	"math"
	"math/big"

	"github.com/rootbox/rootbox/internal/bigmul"
	"github.com/rootbox/rootbox/interval/internal/dyadic"
)

// BigPi encloses π at the given precision.
func BigPi(prec uint) Big { return Big{}.WithPrec(prec).ConstPi() }

// ConstPi encloses π at the precision of x.
func (x Big) ConstPi() Big { return x.constant(piBits[:], Big.machinPi, x.bits()) }

// ln2 encloses log 2. Of x it uses only the tie, as constant does.
func (x Big) ln2(prec uint) Big { return x.constant(ln2Bits[:], Big.seriesLn2, prec) }

// constant encloses a number whose integer part is table[0] and whose binary
// fraction starts with the other words. Beyond them it calls compute, for the
// precision of its argument, and falls back on them if that is stopped.
func (x Big) constant(table []uint64, compute func(Big) Big, prec uint) Big {
	n := prec/64 + 3
	if n > uint(len(table)) {
		if z := compute(x.around(dyadic.Float{}, prec+guardBits)); z.IsBounded() {
			return z.WithPrec(prec)
		}
		n = uint(len(table))
	}
	lo := dyadic.FromFraction(table[:n])
	return Big{lo, dyadic.Add(lo, dyadic.Pow2(-64*int64(n-1)), prec, dyadic.Up), x.setting}.WithPrec(prec)
}

// machinPi encloses π = 16 atan(1/5) - 4 atan(1/239).
func (x Big) machinPi() Big { return x.arccot(5, -1).Ldexp(4).Sub(x.arccot(239, -1).Ldexp(2)) }

// seriesLn2 encloses log 2 = 4 atanh(1/7) + 2 atanh(1/17).
func (x Big) seriesLn2() Big { return x.arccot(7, 1).Ldexp(2).Add(x.arccot(17, 1).Ldexp(1)) }

// arccot encloses atan(1/n) for sign -1, and atanh(1/n) for sign +1, for n >= 2.
// Both are (1/n) Σ q^-k / (2k+1) with q = sign n², summed here exactly by binary
// splitting. The terms from k = m on add up to less than n^-2m.
func (x Big) arccot(n, sign int64) Big {
	q, prec, stopped := big.NewInt(sign*n*n), x.bits(), false
	// Σ q^(a-1-k) / (2k+1) over a <= k < b is top / (odd * power).
	var split func(a, b int64) (top, odd, power *big.Int)
	split = func(a, b int64) (top, odd, power *big.Int) {
		if b-a <= 32 {
			top, odd, power = new(big.Int), big.NewInt(1), big.NewInt(1)
			for d := new(big.Int); a < b; a++ {
				d.SetInt64(2*a + 1)
				top.Mul(top, d).Mul(top, q).Add(top, odd)
				odd.Mul(odd, d)
				power.Mul(power, q)
			}
			return top, odd, power
		}
		top, odd, power = split(a, (a+b)/2)
		if stopped {
			return top, odd, power
		}
		top2, odd2, power2 := split((a+b)/2, b)
		for _, pair := range [...][2]*big.Int{{top, odd2}, {top, power2}, {top2, odd}, {odd, odd2}, {power, power2}} {
			stopped = stopped || !x.around(dyadic.Float{}, uint(pair[1].BitLen())).spend(1)
			if !stopped {
				bigmul.Mul(pair[0], pair[0], pair[1])
			}
		}
		return top.Add(top, top2), odd, power
	}
	top, odd, power := split(0, int64(float64(prec)/math.Log2(float64(n*n)))+2)
	if stopped {
		return x.ConstEntire()
	}
	scale := x.ConstBig(BigFromInt(power, prec))
	sum := BigFromInt(top, prec).Mul(scale.ConstInt(sign * n)).Div(BigFromInt(odd, prec).Mul(scale))
	return sum.plusMinus(scale.WithPrec(32).Recip())
}
