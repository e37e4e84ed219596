package certificate

import (
	"math/big"
	"slices"
)

// A point is real. Without a form it is its root, and with one it is the form's point at
// that root.
type point struct {
	root     *root
	form     *form
	evaluate func(polynomial) ball // on an enclosure of the point, in the root's grid
}

func pointsOf(roots []*root, f *form) []*point {
	return mapped(roots, func(r *root) *point { return (&point{root: r, form: f}).enclose() })
}

// enclose sets evaluate from the root's enclosure, and returns p.
func (p *point) enclose() *point {
	g, coordinates := p.root.grid, p.root.enclosure
	if p.form != nil {
		atRoot := g.at(coordinates)
		inverse, ok := g.reciprocal(atRoot(p.form.denominator))
		if !ok {
			p.root.refine()
			return p.enclose()
		}
		coordinates = nil
		for v, numerator := range p.form.numerators {
			x := atRoot(numerator)
			if !p.form.isRoot[v] {
				x = g.times(x, inverse)
			}
			g.hold(bytesOf(x.re, x.im, x.radius))
			coordinates = append(coordinates, x)
		}
	}
	p.evaluate = g.at(coordinates)
	return p
}

// sign returns the sign of g at p. Narrower enclosures show any sign but zero. Zero
// follows from a division without remainder, or from the gap bound.
func (c *checker) sign(p *point, g polynomial) int {
	value := p.evaluate(g)
	if value.sign() == 0 && c.plainlyVanishes(p, g) {
		return 0
	}
	for ; value.sign() == 0; value = p.enclose().evaluate(g) {
		zeroBits := big.NewInt(int64(p.root.grid.scale - value.reach().BitLen()))
		if p.form == nil && zeroBits.Cmp(c.gapBits(p.root.equations, g)) > 0 {
			c.report.HeightBound = true
			return 0
		}
		p.root.refine()
	}
	return value.sign()
}

// plainlyVanishes reports true only if g is zero at p, by the equations that define p.
func (c *checker) plainlyVanishes(p *point, g polynomial) bool {
	if p.form != nil {
		return c.vanishesOn(p.form, g)
	}
	divide := func(divisors ...polynomial) bool { return len(c.remainder(g, divisors).monomials) == 0 }
	return slices.ContainsFunc(p.root.equations, func(f polynomial) bool { return divide(f) }) || divide(p.root.equations...)
}

// A condition is a [Condition] that has been read.
type condition struct {
	relation     string
	polynomial   polynomial
	alternatives [][]condition
}

// allowed has the signs that satisfy each comparison.
var allowed = map[string][]int{"=": {0}, "!=": {-1, 1}, ">": {1}, ">=": {0, 1}}

// holds reports whether all conditions hold at p. It first looks for one that fails on
// the whole enclosure, since an exact sign may cost much more.
func (c *checker) holds(p *point, conditions []condition) bool {
	plainlyFails := func(k condition) bool {
		sign := p.evaluate(k.polynomial).sign() // which is 0 for an "or"
		return sign != 0 && !slices.Contains(allowed[k.relation], sign)
	}
	fails := func(k condition) bool {
		if k.relation == "or" {
			return !slices.ContainsFunc(k.alternatives, func(all []condition) bool { return c.holds(p, all) })
		}
		return !slices.Contains(allowed[k.relation], c.sign(p, k.polynomial))
	}
	c.spend(10)
	return !slices.ContainsFunc(conditions, plainlyFails) && !slices.ContainsFunc(conditions, fails)
}
