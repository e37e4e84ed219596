package certificate

import (
	"cmp"
	"math/big"
	"slices"
)

// A form is a [Form] that has been read. After the variables it has one more coordinate,
// the root T itself.
type form struct {
	w           univariate
	equation    *square // w = 0
	numerators  []polynomial
	denominator polynomial
	isRoot      []bool                  // whether a coordinate is T, and so has no denominator
	values      map[monomial]univariate // of monomials at the numerators
}

func (c *checker) readForm(given Form, n int) *form {
	require(len(given.Numerators) == n, "a form has the wrong number of coordinates")
	w := c.readPolynomial(given.Polynomial, 1)
	f := &form{w: c.dense(w), equation: c.newSquare([]polynomial{w}, 1), denominator: c.readPolynomial(given.Denominator, 1)}
	f.values = map[monomial]univariate{one: {big.NewInt(1)}}
	for v, text := range slices.Concat(given.Numerators, []string{"root"}) {
		f.isRoot = append(f.isRoot, text == "root")
		if f.isRoot[v] {
			text = "1*v0"
		}
		f.numerators = append(f.numerators, c.readPolynomial(text, 1))
		f.values[variable(v)] = c.dense(f.numerators[v])
	}
	require(w.degree() > 0, "the polynomial of a form is constant")
	require(c.coprime(f.w, c.dense(f.denominator)), "the denominator of a form may vanish at a root")
	return f
}

// vanishesOn reports true only if g is zero at every point of the form. It substitutes
// the coordinates, clears the denominator, and divides by the form's polynomial.
func (c *checker) vanishesOn(f *form, g polynomial) bool {
	byWeight, top := map[int]univariate{}, 0 // the terms with each power of the denominator
	for i, m := range g.monomials {
		weight := 0
		for _, p := range m.powers(nil) {
			if !f.isRoot[p.variable] {
				weight += p.exponent
			}
		}
		byWeight[weight] = c.addProduct(byWeight[weight], g.coefficients[i:i+1], valueOf(c, m, f.values, c.multiply))
		top = max(top, weight)
	}
	defer c.releaseTo(c.held)
	var cleared univariate
	for weight, denominator := 0, c.dense(f.denominator); weight <= top; weight++ {
		spent := cleared
		cleared = c.addProduct(byWeight[weight], spent, denominator)
		c.hold(-bytesOf(spent...))
	}
	return c.divides(f.w, cleared)
}

// formPoints proves that some forms give distinct zeros of the equations. It returns
// their number, and the real ones.
//
// The separator takes the value T at the point of the root T. So distinct roots give
// distinct points, and only a real root gives a real point.
func (c *checker) formPoints(zeros Zeros, equations []polynomial, n int) (count int, points []*point) {
	separator := c.readPolynomial(cmp.Or(zeros.Separator, "0"), n)
	lessRoot := c.addMultiple(sum{variable(n): big.NewInt(-1)}, big.NewInt(1), one, separator).polynomial()
	product := univariate{big.NewInt(1)}
	for k, given := range zeros.Forms {
		f := c.readForm(given, n)
		require(c.vanishesOn(f, lessRoot), "the separator is not the root of form %d", k)
		for _, g := range equations {
			require(c.vanishesOn(f, g), "form %d does not satisfy the equations", k)
		}
		require(c.coprime(f.w, c.dense(f.equation.jacobian[0][0])), "form %d may have a repeated root", k)
		listed, roots := c.discRoots(f.equation, given.RealRoots)
		require(listed == len(roots) && listed == c.countRealRoots(f.w), "the discs of form %d are not its real roots", k)
		points = append(points, pointsOf(roots, f)...)
		require(c.coprime(f.w, product), "form %d may share a root with an earlier one", k)
		c.hold(-bytesOf(product...))
		product = c.multiply(product, f.w)
	}
	return len(product) - 1, points
}
