package certificate

import (
	"math/big"
	"slices"
)

// A ball is the complex numbers within a radius of re + im·i. Its integers count units
// of 2^-scale, for the scale of some grid, and are never changed.
type ball struct{ re, im, radius *big.Int }

// A grid computes with balls of one scale. Each result holds every value that the
// operation takes on its operands.
type grid struct {
	*checker
	scale int
}

func (c *checker) newGrid(scale int64) grid {
	within(scale <= c.limits.Bits, "Bits")
	return grid{c, int(scale)}
}

func plus(x, y *big.Int) *big.Int  { return new(big.Int).Add(x, y) }
func minus(x, y *big.Int) *big.Int { return new(big.Int).Sub(x, y) }
func abs(x *big.Int) *big.Int      { return new(big.Int).Abs(x) }
func negated(x *big.Int) *big.Int  { return new(big.Int).Neg(x) }

func exactly(re *big.Int) ball { return ball{re, new(big.Int), new(big.Int)} }

func (b ball) centre() ball { return ball{b.re, b.im, new(big.Int)} }

func (b ball) minus(a ball) ball {
	return ball{minus(b.re, a.re), minus(b.im, a.im), plus(b.radius, a.radius)}
}

// reach bounds the magnitude of b's members from above.
func (b ball) reach() *big.Int { return plus(plus(abs(b.re), abs(b.im)), b.radius) }

// clearance bounds the magnitude of b's members from below. It may be negative.
func (b ball) clearance() *big.Int {
	if b.re.CmpAbs(b.im) > 0 {
		return minus(abs(b.re), b.radius)
	}
	return minus(abs(b.im), b.radius)
}

// inside reports true only if b is a part of a.
func (b ball) inside(a ball) bool { return b.minus(a.centre()).reach().Cmp(a.radius) <= 0 }

// sign returns the sign that the real parts of all members have, or else 0.
func (b ball) sign() int {
	if b.re.CmpAbs(b.radius) > 0 {
		return b.re.Sign()
	}
	return 0
}

func (g grid) unit() ball { return exactly(new(big.Int).Lsh(big.NewInt(1), uint(g.scale))) }

// from returns the balls of a grid that is no finer as balls of g.
func (g grid) from(coarser grid, balls []ball) []ball {
	shift := uint(g.scale - coarser.scale)
	return mapped(balls, func(b ball) ball {
		g.hold(3*int64(shift)/8 + bytesOf(b.re, b.im, b.radius))
		return ball{new(big.Int).Lsh(b.re, shift), new(big.Int).Lsh(b.im, shift), new(big.Int).Lsh(b.radius, shift)}
	})
}

func (g grid) times(a, b ball) ball {
	re, im := g.product(a.re, b.re), g.product(a.re, b.im)
	re.Sub(re, g.product(a.im, b.im))
	im.Add(im, g.product(a.im, b.re))
	radius := g.product(a.reach(), b.radius)
	radius.Add(radius, g.product(a.radius, b.centre().reach()))
	// Each of the three is rounded down, by less than one unit.
	shift := uint(g.scale)
	return ball{re.Rsh(re, shift), im.Rsh(im, shift), plus(radius.Rsh(radius, shift), big.NewInt(3))}
}

// reciprocal returns 1/b, or false if b may hold 0. For x within r of the centre m,
// 1/x is within r/(|m|·|x|) of 1/m.
func (g grid) reciprocal(b ball) (ball, bool) {
	clearance := b.clearance()
	if clearance.Sign() <= 0 {
		return b, false
	}
	over := func(x, y *big.Int) *big.Int {
		g.pay(x.BitLen()+2*g.scale, y.BitLen())
		quotient := new(big.Int).Lsh(x, 2*uint(g.scale))
		return quotient.Quo(quotient, y)
	}
	norm := plus(g.product(b.re, b.re), g.product(b.im, b.im))
	radius := plus(over(b.radius, g.product(clearance, clearance)), big.NewInt(3))
	return ball{over(b.re, norm), over(negated(b.im), norm), radius}, true
}

// at returns a function that encloses the values of polynomials on a polydisc.
func (g grid) at(point []ball) func(polynomial) ball {
	known := map[monomial]ball{one: g.unit()}
	for v, b := range point {
		known[variable(v)] = b
	}
	times := func(a, b ball) ball {
		product := g.times(a, b)
		g.hold(bytesOf(product.re, product.im, product.radius))
		return product
	}
	return func(p polynomial) ball {
		g.spend(100)
		sum := exactly(new(big.Int))
		for i, m := range p.monomials {
			a, value := p.coefficients[i], valueOf(g.checker, m, known, times)
			sum.re.Add(sum.re, g.product(a, value.re))
			sum.im.Add(sum.im, g.product(a, value.im))
			sum.radius.Add(sum.radius, g.product(abs(a), value.radius))
		}
		return sum
	}
}

// roughInverse returns an approximate inverse of a square matrix, by Gauss-Jordan
// elimination on the centres, or nil. Nothing rests on its accuracy.
func (g grid) roughInverse(matrix [][]ball) [][]ball {
	n, zero := len(matrix), exactly(new(big.Int))
	rows := make([][]ball, n)
	for i := range rows {
		rows[i] = slices.Concat(matrix[i], slices.Repeat([]ball{zero}, n))
		rows[i][n+i] = g.unit()
	}
	for k := range n {
		for i := k + 1; i < n; i++ {
			if rows[i][k].centre().reach().Cmp(rows[k][k].centre().reach()) > 0 {
				rows[i], rows[k] = rows[k], rows[i]
			}
		}
		scale, ok := g.reciprocal(rows[k][k].centre())
		if !ok {
			return nil
		}
		for j := k + 1; j < 2*n; j++ {
			if rows[k][j].re.Sign() == 0 && rows[k][j].im.Sign() == 0 {
				continue
			}
			rows[k][j] = g.times(rows[k][j], scale).centre()
			for i, row := range rows {
				if i != k {
					row[j] = row[j].minus(g.times(row[k], rows[k][j])).centre()
				}
			}
		}
	}
	return mapped(rows, func(row []ball) []ball { return row[n:] })
}
