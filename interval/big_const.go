package interval

import (
	"math"
	"math/big"

	"github.com/rootbox/rootbox/interval/internal/dyadic"
)

// BigPi encloses π at the given precision.
func BigPi(prec uint) Big { return constant(piBits[:], machinPi, usable(prec)) }

// ConstPi encloses π at the precision of x.
func (x Big) ConstPi() Big { return BigPi(x.bits()) }

func bigLn2(prec uint) Big { return constant(ln2Bits[:], seriesLn2, prec) }

// constant encloses a number whose integer part is table[0] and whose binary
// fraction starts with the other words. Beyond them it calls compute.
func constant(table []uint64, compute func(prec uint) Big, prec uint) Big {
	n := prec/64 + 3
	if n > uint(len(table)) {
		return compute(prec + 32).WithPrec(prec)
	}
	lo := dyadic.FromFraction(table[:n])
	return Big{lo: lo, hi: dyadic.Add(lo, dyadic.Pow2(-64*int64(n-1)), prec, dyadic.Up)}.WithPrec(prec)
}

// machinPi encloses π = 16 atan(1/5) - 4 atan(1/239).
func machinPi(prec uint) Big {
	return arccot(5, -1, prec).Ldexp(4).Sub(arccot(239, -1, prec).Ldexp(2))
}

// seriesLn2 encloses log 2 = 4 atanh(1/7) + 2 atanh(1/17).
func seriesLn2(prec uint) Big { return arccot(7, 1, prec).Ldexp(2).Add(arccot(17, 1, prec).Ldexp(1)) }

// arccot encloses atan(1/n) for sign -1, and atanh(1/n) for sign +1, for n >= 2.
// Both are (1/n) Σ q^-k / (2k+1) with q = sign n², summed here exactly by binary
// splitting. The terms from k = m on add up to less than n^-2m.
func arccot(n, sign int64, prec uint) Big {
	q := big.NewInt(sign * n * n)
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
		top2, odd2, power2 := split((a+b)/2, b)
		top.Mul(top, odd2).Mul(top, power2).Add(top, top2.Mul(top2, odd))
		return top, odd.Mul(odd, odd2), power.Mul(power, power2)
	}
	top, odd, power := split(0, int64(float64(prec)/math.Log2(float64(n*n)))+2)
	scale := BigFromInt(power, prec)
	sum := BigFromInt(top, prec).Mul(scale.ConstInt(sign * n)).Div(BigFromInt(odd, prec).Mul(scale))
	return sum.plusMinus(scale.WithPrec(32).Recip())
}
