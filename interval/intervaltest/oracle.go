package intervaltest

import (
	"math/big"

	"github.com/rootbox/rootbox/interval"
)

// An Oracle bounds the true value of a function at a point: it lies from lo to
// hi. Both are nil where the function is not defined. [Exact], [Approximate],
// [Elementary] and [Enclosed] make one.
type Oracle func(point []*big.Rat) (lo, hi *big.Rat)

// Exact returns the Oracle of a function that is computed in rationals. It
// returns nil where it is not defined, and may change its argument.
func Exact(f func(point []*big.Rat) *big.Rat) Oracle {
	return func(point []*big.Rat) (lo, hi *big.Rat) {
		own := make([]*big.Rat, len(point))
		for i, a := range point {
			own[i] = new(big.Rat).Set(a)
		}
		v := f(own)
		return v, v
	}
}

// Approximate returns the Oracle of a function that is computed in floating
// point, and returns nil or an infinity where it has no value. It is given the
// point rounded to prec bits, and to twice as many. The second value is trusted
// to within the distance between the two, plus 2^-prec of its size, so prec
// should be well above the precision under test.
func Approximate(prec uint, f func(point []*big.Float) *big.Float) Oracle {
	at := func(point []*big.Rat, prec uint) *big.Rat {
		rounded := make([]*big.Float, len(point))
		for i, a := range point {
			rounded[i] = new(big.Float).SetPrec(prec).SetRat(a)
		}
		v := f(rounded)
		if v == nil {
			return nil
		}
		r, _ := v.Rat(nil)
		return r
	}
	return func(point []*big.Rat) (lo, hi *big.Rat) {
		rough, fine := at(point, prec), at(point, 2*prec)
		if rough == nil || fine == nil {
			return nil, nil
		}
		slack := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), prec))
		slack.Mul(slack, fine).Abs(slack).Add(slack, rough.Sub(rough, fine).Abs(rough))
		return new(big.Rat).Sub(fine, slack), slack.Add(fine, slack)
	}
}

// Elementary returns the Oracle of a function of one argument that package
// interval has, such as Elementary(interval.Big.Sin). See [Enclosed].
func Elementary(f func(interval.Big) interval.Big) Oracle {
	return Enclosed(func(x interval.BigBox) interval.Big { return f(x[0]) })
}

// oracleRange bounds the binary exponent of a value that becomes a rational.
const oracleRange = 1 << 14

// Enclosed returns the Oracle of a formula in [interval.Big], which it evaluates
// with 128 bits more than the point has. The bounds are proved. It counts as not
// defined where the enclosure is empty or reaches beyond 2^16384.
func Enclosed(f func(interval.BigBox) interval.Big) Oracle {
	return func(point []*big.Rat) (lo, hi *big.Rat) {
		bits := 0
		for _, a := range point {
			bits = max(bits, significantBits(a.Num())+significantBits(a.Denom()))
		}
		box := make(interval.BigBox, len(point))
		for i, a := range point {
			box[i] = interval.BigFromRat(a, uint(bits)+128)
		}
		value := f(box)
		if !value.IsBounded() || value.Mag().MantExp(nil) > oracleRange {
			return nil, nil
		}
		return outwards(value.Inf(), -1), outwards(value.Sup(), 1)
	}
}

func significantBits(n *big.Int) int { return n.BitLen() - int(n.TrailingZeroBits()) }

// outwards returns an end as a rational. One below 2^-oracleRange moves to the
// given side, up to that size or to zero.
func outwards(end *big.Float, side int) *big.Rat {
	switch {
	case end.MantExp(nil) >= -oracleRange:
		r, _ := end.Rat(nil)
		return r
	case end.Sign() == side:
		return new(big.Rat).SetFrac(big.NewInt(int64(side)), new(big.Int).Lsh(big.NewInt(1), oracleRange))
	}
	return new(big.Rat)
}
