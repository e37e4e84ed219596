package descartes

import (
	"math"
	"math/big"
)

// solveDirectly returns ascending brackets for the positive roots of f, which has
// a constant term and degree 1 or 2, without their fields f and rising. It fails
// with the error of squareFree at a double root.
func (f *function) solveDirectly(squareFree func() error) ([]bracket, error) {
	c, b := f.coeffs[0], f.coeffs[1]
	if f.degree() == 1 {
		e := c.BitLen() - b.BitLen() - keepPrec
		x := dyadic{c, 0}.neg().quo(dyadic{b, 0}, e)
		return []bracket{{lo: x.plus(-1), hi: x.plus(1), gain: 1 << 28}}, nil
	}
	a := f.coeffs[2]
	disc, product := newInt().Mul(b, b), newInt().Mul(a, c)
	switch disc.Sub(disc, product.Lsh(product, 2)).Sign() {
	case -1:
		return nil, nil
	case 0:
		return nil, squareFree()
	}
	// The grid 2^e is far finer than either root, and than the gap between them.
	half := disc.BitLen() / 2
	e := min(c.BitLen()-max(b.BitLen(), half), half-a.BitLen()) - keepPrec
	// The square root, with the cut of a long discriminant, is off by less than
	// 2^(1-k), which moves a root by under 2^e.
	k := max(1-e-a.BitLen(), 65-half)
	root := dyadic{nearSqrt(shift(disc, disc, 2*k)), -k}
	if a.Sign() < 0 {
		root = root.neg()
	}
	var found []bracket
	for _, numerator := range []dyadic{root.add(dyadic{b, 0}).neg(), root.sub(dyadic{b, 0})} {
		if numerator.sign() == a.Sign() {
			x := numerator.quo(dyadic{a, 1}, e)
			found = append(found, bracket{lo: x.plus(-1), hi: x.plus(2), loss: max(0, b.BitLen()-half), gain: keepPrec - 8})
		}
	}
	return found, nil
}

// nearSqrt returns an integer less than 1 from the square root of n >= 2^128. It
// starts Newton's method from float64, which big.Int.Sqrt does not. After a step
// of length d to s, the excess is at most d^2/s, and rounding down takes under 1.
func nearSqrt(n *big.Int) *big.Int {
	half := n.BitLen() / 2
	s := nearFloat(math.Sqrt(mantissa(n)*exp2(n.BitLen()%2)), -half).m
	for step, rest := newInt(), newInt(); ; {
		step.QuoRem(n, s, rest)
		step.Rsh(step.Sub(step, s), 1)
		s.Add(s, step)
		if 2*step.BitLen() < half-4 {
			return s
		}
	}
}
