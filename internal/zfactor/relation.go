package zfactor

import (
	"context"
	"errors"
	"math/big"
)

// Relation guesses small integers c, not all zero, for which the sum of c[i]*v[i] is zero,
// where each of the values is a real number v[i] rounded to an integer. It returns nil if it
// finds none with entries of up to about 30 bits. The guess proves nothing: n values of
// b bits nearly always have an apparent relation with entries of b/n bits.
//
// It reduces the lattice of the vectors (c, sum of c[i]*values[i]), and lets in the values
// a few leading bits at a time, so that all entries stay machine numbers.
func Relation(ctx context.Context, values []*big.Int) ([]int64, error) {
	const step = 16 // the bits let in at a time
	n, shift := len(values), 0
	for _, v := range values {
		shift = max(shift, v.BitLen())
	}
	l := newLattice(n, 1)
	for i := range l.rows {
		l.rows[i] = append(l.rows[i], 0)
	}
	var sum, term big.Int
	combine := func(row []int64) *big.Int {
		sum.SetInt64(0)
		for i, v := range values {
			sum.Add(&sum, term.Mul(term.SetInt64(row[i]), v))
		}
		return &sum
	}
	for shift > 0 {
		shift = max(shift-step, 0)
		for _, row := range l.rows {
			last := sum.Rsh(combine(row), uint(shift))
			if last.BitLen() >= 60 {
				return nil, nil
			}
			row[n] = last.Int64()
		}
		if err := l.reduce(ctx); errors.Is(err, errPrecision) {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		shortest := l.rows[0][:n]
		if rounding := big.NewInt(int64(n) * int64(largest(shortest))); combine(shortest).CmpAbs(rounding) <= 0 {
			return shortest, nil
		}
	}
	return nil, nil
}
