package algebraic

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/bigmul"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zpoly"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// A Fibre describes a polynomial in one unknown, at the values of its others.
type Fibre struct {
	Degree int       // -1 if it vanishes everywhere
	Roots  []*Number // the distinct real ones, rising; none if it vanishes everywhere
	Signs  []int     // below the first root, between each two, and above the last
}

// Fibre describes the sum of coeffs[i] * x^i. The unknowns of the coefficients have
// values, and got them before x did if it has one.
func (a *Assignment) Fibre(ctx context.Context, coeffs []*mpoly.Poly, x mpoly.Var) (Fibre, error) {
	if len(coeffs) == 2 {
		if fibre, ok := a.smallLinearFibre(coeffs[0], coeffs[1]); ok {
			return fibre, nil
		}
	}
	degree, leadingSign, err := a.trueDegree(ctx, coeffs)
	if degree <= 0 || err != nil {
		return Fibre{Degree: degree, Signs: []int{leadingSign}}, err
	}
	order := 0 // of the root at 0
	for ; order < degree; order++ {
		sign, err := a.Sign(ctx, coeffs[order])
		if err != nil {
			return Fibre{}, err
		}
		if sign != 0 {
			break
		}
	}
	p, err := a.substitute(ctx, mpoly.FromCoeffs(coeffs[order:degree+1], x), x)
	if err != nil {
		return Fibre{}, err
	}
	roots, simple, err := a.roots(ctx, p, x)
	if err == nil && order > 0 {
		roots, err = a.insertZero(ctx, roots)
	}
	if err != nil {
		return Fibre{}, err
	}
	signs := make([]int, len(roots)+1)
	signs[len(roots)] = leadingSign
	for i := len(roots) - 1; i >= 0; i-- {
		signs[i] = -signs[i+1]
		if !simple || order > 1 {
			signs[i], err = a.signBelow(ctx, mpoly.FromCoeffs(coeffs, x), x, roots[:i+1])
			if err != nil {
				return Fibre{}, err
			}
		}
	}
	return Fibre{Degree: degree, Roots: roots, Signs: signs}, nil
}

// insertZero adds 0 to rising numbers.
func (a *Assignment) insertZero(ctx context.Context, roots []*Number) ([]*Number, error) {
	zero := a.shared(fraction{0, 1})
	for i, root := range roots {
		order, err := a.Compare(ctx, zero, root)
		if order < 0 || err != nil {
			return slices.Insert(roots, i, zero), err
		}
	}
	return append(roots, zero), nil
}

// signBelow returns the sign of p just below the last of its lowest roots.
func (a *Assignment) signBelow(ctx context.Context, p *mpoly.Poly, x mpoly.Var, roots []*Number) (int, error) {
	var previous *Number
	if len(roots) > 1 {
		previous = roots[len(roots)-2]
	}
	sample, err := a.Between(ctx, previous, roots[len(roots)-1])
	if err != nil {
		return 0, err
	}
	return a.signWith(ctx, p, x, sample)
}

// mostFloatDegree is the highest degree at which float64 is tried. Beyond it, its
// range and precision seldom suffice.
const mostFloatDegree = 24

// roots returns the distinct real roots in x of p, whose first and last coefficients
// do not vanish. It reports true if it knows that they are all simple.
func (a *Assignment) roots(ctx context.Context, p *mpoly.Poly, x mpoly.Var) (roots []*Number, simple bool, err error) {
	degree, rational := p.Degree(x), len(p.Degrees) == 1
	if words := p.Words(); rational && degree <= 2 { // lowest terms take quadratic time
		if err := work.Spend(ctx, 2*words*min(words, 1<<24)); err != nil {
			return nil, false, err
		}
	}
	switch {
	case degree == 0:
		return nil, true, nil
	case degree == 1 && rational:
		root, err := linearRoot(ctx, p)
		if err != nil {
			return nil, false, err
		}
		return []*Number{root}, true, nil
	case degree == 2 && rational:
		if roots, ok := rationalQuadraticRoots(integers(p)); ok {
			return roots, len(roots) != 1, nil
		}
	}
	if degree <= mostFloatDegree {
		approx := make([]interval.Interval, degree+1)
		for i, c := range p.Coeffs(x) {
			approx[i] = a.approximate(c)
		}
		if roots, ok, err := simpleRoots(ctx, p, x, approx); ok || err != nil {
			return roots, true, err
		}
	}
	if rational {
		return integerRoots(ctx, p, x)
	}
	return a.towerRoots(ctx, p, x)
}

// towerRoots is roots for algebraic coefficients. If a first precision fails it
// makes p square-free, after which some precision must succeed.
func (a *Assignment) towerRoots(ctx context.Context, p *mpoly.Poly, x mpoly.Var) (roots []*Number, simple bool, err error) {
	degree := p.Degree(x)
	for prec := uint(firstPrecision); ; prec *= 2 {
		coeffs, err := a.encloseAll(ctx, p.Coeffs(x), prec)
		if err != nil {
			return nil, false, err
		}
		if roots, ok, err := simpleRoots(ctx, p, x, coeffs); ok || err != nil {
			return roots, p.Degree(x) == degree, err
		}
		if prec > firstPrecision {
			continue
		}
		p, err = a.reduce(ctx, p, x)
		if err == nil {
			p, err = a.withoutGCD(ctx, p, p.Derivative(x), x)
		}
		if err != nil {
			return nil, false, err
		}
	}
}

// simpleRoots returns the real roots of p from enclosures of its coefficients, or
// reports that those are too wide to show them all simple.
func simpleRoots[T interval.Number[T]](ctx context.Context, p *mpoly.Poly, x mpoly.Var, coeffs []T) ([]*Number, bool, error) {
	brackets, ok, err := bracketRoots(ctx, coeffs)
	if !ok {
		return nil, false, err
	}
	roots := make([]*Number, len(brackets))
	for i, b := range brackets {
		narrowed, err := narrow(ctx, coeffs, b.span, b.rising)
		if err != nil {
			return nil, false, err
		}
		roots[i] = &Number{def: p, x: x, isolating: b.span.Big(b.span.Prec()), rising: b.rising}
		roots[i].setEnclosure(narrowed.Big(narrowed.Prec()))
	}
	return roots, true, nil
}

// integers returns the coefficients of a polynomial in one unknown.
func integers(p *mpoly.Poly) zpoly.Poly {
	coeffs := zpoly.New(int(p.Degrees[0].Exp) + 1)
	for _, t := range p.Terms {
		if len(t.Powers) == 0 {
			coeffs[0] = t.Coeff
		} else {
			coeffs[t.Powers[0].Exp] = t.Coeff
		}
	}
	return coeffs
}

func univariate(coeffs zpoly.Poly) isolate.Univariate {
	u := make(isolate.Univariate, len(coeffs))
	for i, c := range coeffs {
		u[i] = new(big.Rat).SetInt(c)
	}
	return u
}

// linearRoot returns the root of a polynomial of degree 1 in one unknown.
func linearRoot(ctx context.Context, p *mpoly.Poly) (*Number, error) {
	if len(p.Terms) < 2 {
		return NewRational(new(big.Rat)), nil
	}
	root, err := bigmul.Fraction(ctx, p.Terms[1].Coeff, p.Terms[0].Coeff)
	if err != nil {
		return nil, err
	}
	return NewRational(root.Neg(root)), nil
}

// rationalQuadraticRoots returns the distinct real roots, unless they are irrational.
func rationalQuadraticRoots(c zpoly.Poly) ([]*Number, bool) {
	product := new(big.Int).Mul(c[0], c[2])
	discriminant := new(big.Int).Mul(c[1], c[1])
	discriminant.Sub(discriminant, product.Lsh(product, 2))
	if discriminant.Sign() < 0 {
		return nil, true
	}
	radical := new(big.Int).Sqrt(discriminant)
	if product.Mul(radical, radical).Cmp(discriminant) != 0 {
		return nil, false
	}
	denominator := new(big.Int).Lsh(c[2], 1)
	vertex, offset := new(big.Rat).SetFrac(c[1], denominator), new(big.Rat).SetFrac(radical, denominator)
	vertex.Neg(vertex)
	offset.Abs(offset)
	if radical.Sign() == 0 {
		return []*Number{NewRational(vertex)}, true
	}
	return []*Number{NewRational(new(big.Rat).Sub(vertex, offset)), NewRational(vertex.Add(vertex, offset))}, true
}

// integerRoots is roots for integer coefficients.
func integerRoots(ctx context.Context, p *mpoly.Poly, x mpoly.Var) (roots []*Number, simple bool, err error) {
	if err := work.Spend(ctx, 20_000+100*int64(p.Degree(x))*p.Words()); err != nil {
		return nil, false, err
	}
	squareFree, err := integers(p).SquareFree(ctx)
	if err != nil {
		return nil, false, err
	}
	found, err := isolate.RealRoots(ctx, univariate(squareFree), isolate.Options{Workers: 1})
	if err != nil {
		return nil, false, err
	}
	coeffs := make([]*mpoly.Poly, len(squareFree))
	for i, c := range squareFree {
		coeffs[i] = mpoly.Constant(c)
	}
	def := mpoly.FromCoeffs(coeffs, x)
	for i, root := range found {
		// The box is a point if the root is dyadic, so otherwise the root is at neither end.
		box, err := root.Enclose(ctx, 53)
		if err != nil {
			return nil, false, err
		}
		n := &Number{def: def, x: x, isolating: box[0], root: root, rising: (len(found)-i)%2 == 1 == (def.LeadingSign() > 0)}
		n.setEnclosure(box[0])
		roots = append(roots, n)
	}
	return roots, def.Degree(x) == p.Degree(x), nil
}
