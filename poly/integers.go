package poly

import "math/big"

// In this file a nil integer stands for 1, as a polynomial's denominator does.
// Results may be arguments, so none may be changed.

func isOne(x *big.Int) bool { return x == nil || x.IsInt64() && x.Int64() == 1 }

func times(x, y *big.Int) *big.Int {
	switch {
	case y == nil:
		return x
	case x == nil:
		return y
	}
	return new(big.Int).Mul(x, y)
}

// cofactor returns x/y, where y divides x.
func cofactor(x, y *big.Int) *big.Int {
	switch {
	case y == nil:
		return x
	case x.Cmp(y) == 0:
		return nil
	}
	return new(big.Int).Quo(x, y)
}

// lcm returns the least common multiple of two positive integers.
func lcm(x, y *big.Int) *big.Int {
	if x == nil || y == nil {
		return times(x, y)
	}
	return times(x, cofactor(y, new(big.Int).GCD(nil, nil, x, y)))
}

// gcdOf returns the positive greatest common divisor of x, which is not zero,
// and the others.
func gcdOf(x *big.Int, others []*big.Int) *big.Int {
	g := new(big.Int).Abs(x)
	for _, y := range others {
		if isOne(g) {
			break
		}
		g.GCD(nil, nil, g, y)
	}
	return g
}

// mapInts returns the values f(z, x) for each x, where z is a new integer.
func mapInts(xs []*big.Int, f func(z, x *big.Int) *big.Int) []*big.Int {
	block, out := make([]big.Int, len(xs)), make([]*big.Int, len(xs))
	for i, x := range xs {
		out[i] = f(&block[i], x)
	}
	return out
}

// cloneInts copies xs, reading nil as zero.
func cloneInts(xs []*big.Int) []*big.Int {
	return mapInts(xs, func(z, x *big.Int) *big.Int {
		if x == nil {
			return z
		}
		return z.Set(x)
	})
}

func scaleInts(xs []*big.Int, c *big.Int) []*big.Int {
	if isOne(c) {
		return xs
	}
	return mapInts(xs, func(z, x *big.Int) *big.Int { return z.Mul(x, c) })
}

func divideInts(xs []*big.Int, c *big.Int) []*big.Int {
	if isOne(c) {
		return xs
	}
	return mapInts(xs, func(z, x *big.Int) *big.Int { return z.Quo(x, c) })
}

// setRatio sets z to num/den.
func setRatio(z *big.Rat, num, den *big.Int) *big.Rat {
	if den == nil {
		return z.SetInt(num)
	}
	return z.SetFrac(num, den)
}
