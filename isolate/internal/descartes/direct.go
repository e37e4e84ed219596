package descartes

import "math/big"

// solveDirectly returns ascending brackets for the positive roots of f, which has
// a constant term and degree 1 or 2, without their fields f and rising. It fails
// with the verdict of squareFree at a double root.
func (f *function) solveDirectly(squareFree func() error) ([]bracket, error) {
	c, b := f.coeffs[0], f.coeffs[1]
	if f.degree() == 1 {
		e := c.BitLen() - b.BitLen() - keepPrec
		x := dyadic{c, 0}.neg().quo(dyadic{b, 0}, e)
		return []bracket{{lo: x.plus(-1), hi: x.plus(1), gain: 1 << 28}}, nil
	}
	a := f.coeffs[2]
	disc, product := new(big.Int).Mul(b, b), new(big.Int).Mul(a, c)
	switch disc.Sub(disc, product.Lsh(product, 2)).Sign() {
	case -1:
		return nil, nil
	case 0:
		return nil, squareFree()
	}
	// The grid 2^e is far finer than either root, and than the gap between them.
	half := disc.BitLen() / 2
	e := min(c.BitLen()-max(b.BitLen(), half), half-a.BitLen()) - keepPrec
	// The square root is cut by less than 2^-k, which moves a root by under 2^e.
	k := max(0, -e-a.BitLen())
	root := dyadic{disc.Sqrt(disc.Lsh(disc, uint(2*k))), -k}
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
