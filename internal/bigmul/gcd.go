package bigmul

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/internal/work"
)

// shortBits is the length up to which math/big finds a gcd in about a millisecond.
const shortBits = 1 << 15

// GCD returns the greatest common divisor of x and y, which is not negative. That of
// math/big takes seconds for a million digits; this one pays as it goes, and so ends
// with ctx.
//
// It is Lehmer's method. Each step applies a matrix of determinant 1 or -1 to the pair,
// which keeps its common divisors however the matrix was found.
func GCD(ctx context.Context, x, y *big.Int) (*big.Int, error) {
	if min(x.BitLen(), y.BitLen()) <= shortBits {
		return new(big.Int).GCD(nil, nil, x, y), nil
	}
	a, b := new(big.Int).Abs(x), new(big.Int).Abs(y)
	nextA, nextB, term := new(big.Int), new(big.Int), new(big.Int)
	combine := func(z *big.Int, row [2]int64) *big.Int {
		return z.Abs(z.Add(z.Mul(a, big.NewInt(row[0])), term.Mul(b, big.NewInt(row[1]))))
	}
	for meter := work.NewMeter(ctx); min(a.BitLen(), b.BitLen()) > shortBits; {
		if a.Cmp(b) < 0 {
			a, b = b, a
		}
		if err := meter.Spend(3 * Cost(b.BitLen(), a.BitLen()-b.BitLen())); err != nil {
			return nil, err
		}
		if m, found := leadingSteps(a, b); found {
			a, b, nextA, nextB = combine(nextA, m[0]), combine(nextB, m[1]), a, b
		} else {
			a.Rem(a, b)
		}
	}
	return a.GCD(nil, nil, a, b), nil
}

// leadingSteps returns the product of those steps of Euclid's algorithm on a >= b that
// their leading bits determine, if there are any (Knuth, 4.5.2, algorithm L).
func leadingSteps(a, b *big.Int) (m [2][2]int64, found bool) {
	shift := uint(a.BitLen() - 62)
	u, v := new(big.Int).Rsh(a, shift).Int64(), new(big.Int).Rsh(b, shift).Int64()
	m = [2][2]int64{{1, 0}, {0, 1}}
	for v+m[1][0] != 0 && v+m[1][1] != 0 {
		q := (u + m[0][0]) / (v + m[1][0])
		if q != (u+m[0][1])/(v+m[1][1]) {
			break
		}
		m[0], m[1] = m[1], [2]int64{m[0][0] - q*m[1][0], m[0][1] - q*m[1][1]}
		u, v, found = v, u-q*v, true
	}
	return m, found
}

// Fraction returns num/den, for den other than zero. It reduces that by [GCD].
func Fraction(ctx context.Context, num, den *big.Int) (*big.Rat, error) {
	common, err := GCD(ctx, num, den)
	if err != nil {
		return nil, err
	}
	if den.Sign() < 0 {
		common.Neg(common)
	}
	r := new(big.Rat).SetInt64(0) // so that Num and Denom are references
	r.Num().Quo(num, common)
	r.Denom().Quo(den, common)
	return r, nil
}
