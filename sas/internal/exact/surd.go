package exact

import (
	"math/big"

	"github.com/rootbox/rootbox/poly"
)

// A quadratic is a*x^2 + b*x + c, with a > 0 and a discriminant that is positive and no square.
type quadratic struct{ a, b, discriminant *big.Int }

// quadraticOf takes a polynomial in one variable, and reports whether it has two real roots
// that are quadratic irrationals.
func quadraticOf(f poly.Poly, name string) (quadratic, bool) {
	if f.TotalDegree() != 2 || len(f.Vars()) != 1 {
		return quadratic{}, false
	}
	if f.LeadingCoeff(name).Constant().Sign() < 0 {
		f = f.Neg()
	}
	coeffs := f.Primitive().Coeffs(name)
	if len(coeffs) != 3 {
		return quadratic{}, false
	}
	c, b, a := coeffs[0].Constant().Num(), coeffs[1].Constant().Num(), coeffs[2].Constant().Num()
	fourAC := new(big.Int).Lsh(new(big.Int).Mul(a, c), 2)
	d := fourAC.Sub(new(big.Int).Mul(b, b), fourAC)
	if d.Sign() <= 0 {
		return quadratic{}, false
	}
	root := new(big.Int).Sqrt(d)
	return quadratic{a: a, b: b, discriminant: d}, root.Mul(root, root).Cmp(d) != 0
}

// ClosedForm writes the root of a minimal polynomial that lies in [lo, hi], as in "1/3" or
// "(1 + sqrt(5))/2". It reports false if the degree is above 2, or the ends do not tell
// the two roots apart.
func ClosedForm(minimal poly.Poly, name string, lo, hi *big.Rat) (string, bool) {
	if minimal.Degree(name) == 1 {
		value := minimal.Neg().Constant()
		return value.Quo(value, minimal.LeadingCoeff(name).Constant()).RatString(), true
	}
	q, ok := quadraticOf(minimal, name)
	if !ok {
		return "", false
	}
	whole, den := new(big.Int).Neg(q.b), new(big.Int).Lsh(q.a, 1)
	middle := new(big.Rat).SetFrac(whole, den)
	larger := middle.Cmp(lo) <= 0
	if !larger && middle.Cmp(hi) < 0 {
		return "", false
	}
	factor, radicand := splitSquare(q.discriminant)
	common := new(big.Int).GCD(nil, nil, new(big.Int).GCD(nil, nil, whole, factor), den)
	whole, factor, den = whole.Quo(whole, common), factor.Quo(factor, common), den.Quo(den, common)

	text := "sqrt(" + radicand.String() + ")"
	if !isOne(factor) {
		text = factor.String() + "*" + text
	}
	switch {
	case whole.Sign() != 0 && larger:
		text = whole.String() + " + " + text
	case whole.Sign() != 0:
		text = whole.String() + " - " + text
	case !larger:
		text = "-" + text
	}
	switch {
	case isOne(den):
		return text, true
	case whole.Sign() == 0:
		return text + "/" + den.String(), true
	}
	return "(" + text + ")/" + den.String(), true
}

func isOne(n *big.Int) bool { return n.IsInt64() && n.Int64() == 1 }

// splitSquare writes a positive n as factor^2 * rest. It takes out the squares of small numbers only.
func splitSquare(n *big.Int) (factor, rest *big.Int) {
	const largest = 1 << 10
	factor, rest = big.NewInt(1), new(big.Int).Set(n)
	var square, quotient, remainder big.Int
	for k := int64(2); k <= largest && square.SetInt64(k*k).Cmp(rest) <= 0; {
		quotient.QuoRem(rest, &square, &remainder)
		if remainder.Sign() != 0 {
			k++
			continue
		}
		rest.Set(&quotient)
		factor.Mul(factor, big.NewInt(k))
	}
	return factor, rest
}
