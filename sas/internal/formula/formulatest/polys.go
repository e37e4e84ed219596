package formulatest

import (
	"cmp"
	"math/big"

	"github.com/rootbox/rootbox/poly"
)

// A surd is a + b*sqrt(2). All that arise here are small.
type surd struct{ a, b int64 }

// surds is the poly.Arithmetic of surds, for integer coefficients.
type surds struct{}

func (surds) Const(c *big.Rat) surd { return surd{a: c.Num().Int64()} }
func (surds) Add(x, y surd) surd    { return surd{x.a + y.a, x.b + y.b} }
func (surds) Mul(x, y surd) surd    { return surd{x.a*y.a + 2*x.b*y.b, x.a*y.b + x.b*y.a} }

// sign returns the sign of p at the planted point.
func (g *generator) sign(p poly.Poly) int {
	value, _ := poly.Eval(g.ring.Import(p), surds{}, g.point)
	if value.a*value.a > 2*value.b*value.b {
		return cmp.Compare(value.a, 0)
	}
	return cmp.Compare(value.b, 0)
}

func (g *generator) coefficient() poly.Poly {
	return g.ring.Int([]int64{1, 1, 1, -1, -1, -1, 2, -2, 3}[g.IntN(9)])
}

func (g *generator) unknown(i int) poly.Poly { return g.ring.Var(g.ring.Vars()[i]) }

func (g *generator) variable() poly.Poly { return g.unknown(g.IntN(g.ring.Len())) }

// random returns a sum of terms up to a total degree.
func (g *generator) random(terms, degree int) poly.Poly {
	sum := g.ring.Int(0)
	for range terms {
		term := g.coefficient()
		for range g.IntN(degree + 1) {
			term = term.Mul(g.variable())
		}
		sum = sum.Add(term)
	}
	return sum
}

func (g *generator) small() poly.Poly { return g.random(1+g.IntN(2), 1) }

func (g *generator) plain() poly.Poly { return g.random(2+g.IntN(3), 2+g.IntN(2)) }

// offset returns a polynomial of low degree that vanishes at the planted point and
// holds unknown i, and perhaps an earlier one.
func (g *generator) offset(i int) poly.Poly {
	shifted := func(i int) poly.Poly { return g.unknown(i).Sub(g.ring.Int(g.point[i].a)) }
	if g.point[i].b == 0 {
		return shifted(i)
	}
	if j := g.IntN(i + 1); j < i && g.point[j].b != 0 {
		return shifted(i).Sub(shifted(j).Mul(g.ring.Int(g.point[i].b * g.point[j].b)))
	}
	return shifted(i).Pow(2).Sub(g.ring.Int(2))
}

// vanishingIn returns a polynomial in the first n unknowns that vanishes at the planted point.
func (g *generator) vanishingIn(n int) poly.Poly {
	p := g.offset(g.IntN(n)).Mul(g.coefficient())
	if g.IntN(3) == 0 {
		p = p.Mul(g.unknown(g.IntN(n)))
	}
	if g.IntN(3) > 0 {
		p = p.Add(g.offset(g.IntN(n)).Mul(g.coefficient()))
	}
	return p
}

func (g *generator) vanishing() poly.Poly { return g.vanishingIn(g.ring.Len()) }

// nullified returns a polynomial that vanishes on a whole fibre over the planted
// point, or whose discriminant or resultant with another of its kind does.
func (g *generator) nullified() poly.Poly {
	n := g.ring.Len()
	if n == 1 {
		return g.vanishing().Mul(g.small())
	}
	fibre := n - 1
	if n == 4 && g.IntN(2) == 0 {
		fibre = 2
	}
	p := g.vanishingIn(fibre)
	for range 1 + g.IntN(3)/2 {
		p = p.Mul(g.unknown(fibre)).Add(g.vanishingIn(fibre))
	}
	if fibre < n-1 {
		return p.Add(g.offset(n - 1).Pow(1 + g.IntN(2)))
	}
	return p
}

// tangent returns a polynomial whose zeros touch those of the first offset at the planted point.
func (g *generator) tangent() poly.Poly {
	return g.offset(0).Add(g.offset(g.IntN(g.ring.Len())).Pow(2 + g.IntN(4)/3).Mul(g.coefficient()))
}

// thin returns a sum of squares that vanishes at the planted point.
func (g *generator) thin() poly.Poly {
	return g.vanishing().Pow(2).Add(g.offset(g.IntN(g.ring.Len())).Pow(2))
}
