package mpoly

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/poly"
)

// Package poly is the oracle for all that this package computes on its own.
func TestAgreesWithPoly(t *testing.T) {
	ctx, unknowns := t.Context(), []Var{0, 1, 2}
	ring, _ := poly.NewRing("x0", "x1", "x2")
	b := bridge{unknowns, ring}
	draw := func(t *rapid.T) poly.Poly {
		sum := ring.Int(0)
		for range rapid.IntRange(1, 4).Draw(t, "terms") {
			term := ring.Int(rapid.Int64Range(-4, 4).Draw(t, "coefficient"))
			for _, name := range ring.Vars() {
				term = term.Mul(ring.Var(name).Pow(rapid.SampledFrom([]int{0, 0, 1, 1, 2}).Draw(t, "exponent")))
			}
			sum = sum.Add(term)
		}
		return sum
	}
	rapid.Check(t, func(t *rapid.T) {
		p, q, x := draw(t), draw(t), rapid.SampledFrom(unknowns).Draw(t, "x")
		if rapid.Bool().Draw(t, "homogeneous") {
			homogeneous := func(p poly.Poly) poly.Poly { return b.out(b.back(p).dehomogenize(1).homogenize(1, 4)) }
			p, q = homogeneous(p), homogeneous(q)
		}
		own := b.back(p)
		check := func(what string, got *Poly, want poly.Poly) {
			if string(got.AppendKey(nil)) != string(b.back(want).AppendKey(nil)) {
				t.Fatalf("%s of %v: got %v, want %v", what, p, b.out(got), want)
			}
		}
		check("the derivative", own.Derivative(x), p.Derivative(name(x)))
		check("the sum of the coefficients", FromCoeffs(own.Coeffs(x), x), p)
		for i, c := range own.Coeffs(x) {
			check("a coefficient", c, p.Coeff(name(x), i))
		}
		check("the half", b.back(p.Substitute(name(x), ring.Var(name(x)).Pow(2))).Halve(x), p)
		value := big.NewRat(rapid.Int64Range(-3, 3).Draw(t, "numerator"), rapid.Int64Range(1, 3).Draw(t, "denominator"))
		substituted := own.Substitute(func(y Var) *big.Rat { return map[Var]*big.Rat{x: value}[y] })
		check("a substitution", From(b.out(substituted), unknowns), p.Substitute(name(x), ring.Const(value)).Primitive())
		specialized := Specialize(p, func(y string) *big.Rat { return map[string]*big.Rat{name(x): value}[y] })
		check("a specialization", From(specialized, unknowns), p.Substitute(name(x), ring.Const(value)).Primitive())
		if p.Degree(name(x)) > 0 {
			got, _ := Resultant(ctx, own, b.back(q), x)
			want, _ := poly.Resultant(ctx, p, q, name(x))
			check("the resultant", got, want)
			got, _ = Discriminant(ctx, own, x)
			want, _ = poly.Discriminant(ctx, p, name(x))
			check("the discriminant", got, want)
		}
		if product := p.Mul(q); !product.IsConstant() {
			factors, _ := Factors(ctx, b.back(product))
			_, want, _ := poly.IrreducibleFactors(ctx, product)
			rebuilt := ring.Int(int64(b.back(product).LeadingSign()))
			for _, f := range factors {
				rebuilt = rebuilt.Mul(b.out(f.Poly).Pow(f.Multiplicity))
			}
			if len(factors) != len(want) || !rebuilt.Equal(product.Primitive()) {
				t.Fatalf("%v has %d factors with the product %v; want %d", product, len(factors), rebuilt, len(want))
			}
		}
	})
}
