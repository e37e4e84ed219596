package poly

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zfactor"
	"github.com/rootbox/rootbox/internal/zpoly"
)

// IrreducibleFactors writes p as a constant times powers of distinct polynomials
// that are irreducible over the rationals. Those are scaled as by [GCD], and come
// in rising order of total degree, then of their number of terms.
//
// The result is proven. To prove that p is irreducible mostly takes one pass over
// its terms, and a look at one univariate image modulo a few small primes.
func IrreducibleFactors(ctx context.Context, p Poly) (*big.Rat, []Factor, error) {
	switch {
	case p.err != nil:
		return nil, nil, p.err
	case p.IsConstant():
		return p.Constant(), nil, nil
	}
	rest, low := p.normal().splitMonomial()
	factors, err := irreducibles(ctx, rest)
	if err != nil {
		return nil, nil, err
	}
	for _, w := range low {
		factors = append(factors, Factor{p.ring.Var(p.ring.vars[w.variable()]), int(w.exponent())})
	}
	slices.SortFunc(factors, func(a, b Factor) int { return compareFactors(a.Poly, b.Poly) })
	return p.signedContent(), factors, nil
}

// compareFactors orders the normal members of a ring.
func compareFactors(a, b Poly) int {
	return cmp.Or(
		cmp.Compare(a.totalDegree(), b.totalDegree()),
		cmp.Compare(a.Len(), b.Len()),
		slices.CompareFunc(b.monos, a.monos, slices.Compare),
		slices.CompareFunc(a.coef, b.coef, (*big.Int).Cmp))
}

// irreducibles returns the factors of a normal p that no variable divides.
func irreducibles(ctx context.Context, p Poly) ([]Factor, error) {
	if err := work.Spend(ctx, p.passCost()); err != nil {
		return nil, err
	}
	switch p.totalDegree() {
	case 0:
		return nil, nil
	case 1:
		return []Factor{{p, 1}}, nil
	}
	if r := narrowRing(p); r != p.ring {
		return factorsThrough(ctx, r.Import(p), p.ring.Import)
	}
	degrees := p.Degrees()
	main := p.mainVariable(degrees)
	if !p.hasTermForCoefficient(main) {
		content, err := commonContent(ctx, p.ring.vars[main], p)
		if err != nil {
			return nil, err
		}
		if !content.IsConstant() {
			return factorsBeside(ctx, p, content)
		}
	}
	// From here on every factor has the main variable.
	switch {
	case degrees[main] == 1:
		return []Factor{{p, 1}}, nil
	case p.isHomogeneous():
		return homogeneousFactors(ctx, p, slices.Index(degrees, slices.Max(degrees)))
	}
	return primitiveFactors(ctx, p, main)
}

// factorsThrough returns the factors of p, each under a map.
func factorsThrough(ctx context.Context, p Poly, back func(Poly) Poly) ([]Factor, error) {
	factors, err := irreducibles(ctx, p)
	for i, f := range factors {
		factors[i].Poly = back(f.Poly)
	}
	return factors, err
}

// factorsBeside returns the factors of p, given a divisor that is coprime to its cofactor.
func factorsBeside(ctx context.Context, p, divisor Poly) ([]Factor, error) {
	cofactor, err := Quo(ctx, p, divisor)
	if err != nil {
		return nil, err
	}
	return factorsOfAll(ctx, []Factor{{divisor, 1}, {cofactor, 1}})
}

// factorsOfAll returns the factors of a product of coprime parts.
func factorsOfAll(ctx context.Context, parts []Factor) ([]Factor, error) {
	var all []Factor
	for _, part := range parts {
		factors, err := irreducibles(ctx, part.Poly)
		if err != nil {
			return nil, err
		}
		for _, f := range factors {
			all = append(all, Factor{f.Poly, f.Multiplicity * part.Multiplicity})
		}
	}
	return all, nil
}

// mainVariable returns the variable in which p is cheapest to factor: one of low
// degree, with a short leading coefficient.
func (p Poly) mainVariable(degrees []int) int {
	main, least := -1, int64(0)
	for j, leading := range p.countLeading(degrees) {
		cost := int64(degrees[j]-1)*int64(1+min(leading, 3))<<20 + int64(leading)
		if degrees[j] > 0 && (main < 0 || cost < least) {
			main, least = j, cost
		}
	}
	return main
}

// hasTermForCoefficient reports whether some power of the j-th variable has a single
// term for its coefficient. The content in that variable is then a monomial.
func (p Poly) hasTermForCoefficient(j int) bool {
	exponents := p.exponents(j)
	slices.Sort(exponents)
	for i, k := range exponents {
		if (i == 0 || exponents[i-1] != k) && (i == len(exponents)-1 || exponents[i+1] != k) {
			return true
		}
	}
	return false
}

func (p Poly) isHomogeneous() bool {
	degree := p.monos[0].degree()
	return !slices.ContainsFunc(p.monos, func(m monomial) bool { return m.degree() != degree })
}

// homogeneousFactors factors a homogeneous p with 1 for its j-th variable. Its
// factors are homogeneous too, and that variable divides none, so each can be restored.
func homogeneousFactors(ctx context.Context, p Poly, j int) ([]Factor, error) {
	withExponents := func(q Poly, exponent func(monomial) uint32) Poly {
		q = q.mapMonomials(func(store *arena, m monomial) monomial { return store.withExponent(m, j, exponent(m)) })
		return q.ring.collect(q.monos, q.coef, nil).normal()
	}
	return factorsThrough(ctx, withExponents(p, func(monomial) uint32 { return 0 }), func(f Poly) Poly {
		degree := f.totalDegree()
		return withExponents(f, func(m monomial) uint32 { return uint32(degree - m.degree()) })
	})
}

// primitiveFactors returns the factors of p, which all have the main variable.
//
// It gives the other variables whole values, the anchor, at which p keeps its
// degree. Each factor of p then keeps its degree too, so a divisor of p whose image
// is irreducible is irreducible. By Hilbert's irreducibility theorem the converse
// holds at almost all anchors, so they are drawn from ever wider ranges.
func primitiveFactors(ctx context.Context, p Poly, main int) ([]Factor, error) {
	const firstRange, lastRange = 1 << 6, 1 << 60
	var (
		factors    []Factor
		squareFree bool // whether p is known to be
		random     = rand.New(rand.NewPCG(uint64(p.Len()), uint64(main)))
		degree     = p.Degree(p.ring.vars[main])
	)
	for width := int64(firstRange); ; width = min(2*width, lastRange) {
		anchor := make([]int64, p.ring.Len())
		for j := range anchor {
			anchor[j] = (2 + random.Int64N(width)) * (1 - 2*random.Int64N(2))
		}
		image, err := p.anchored(ctx, main, anchor)
		if err != nil {
			return nil, err
		}
		if image.Degree() < degree {
			continue
		}
		simple, err := image.SquareFree(ctx)
		if err != nil {
			return nil, err
		}
		if simple.Degree() < degree && !squareFree {
			_, parts, err := SquareFreeFactors(ctx, p)
			if err != nil {
				return nil, err
			}
			if len(parts) > 1 || parts[0].Multiplicity > 1 {
				return factorsOfAll(ctx, parts)
			}
		}
		squareFree = true
		if simple.Degree() < degree {
			continue
		}
		found, rest, err := splitByImage(ctx, p, main, anchor, image)
		factors = append(factors, found...)
		if !errors.Is(err, errUnlucky) {
			return factors, err
		}
		p, degree = rest, rest.Degree(p.ring.vars[main])
	}
}

// splitByImage returns the factors of p that belong to the irreducible factors of
// its square-free image. With errUnlucky it returns some of them, and what is left of p.
func splitByImage(ctx context.Context, p Poly, main int, anchor []int64, image zpoly.Poly) (factors []Factor, rest Poly, err error) {
	pieces, err := zfactor.Factors(ctx, image.Primitive())
	if err != nil {
		return nil, p, err
	}
	if len(pieces) > 1 && len(support(p)) == 1 {
		for _, piece := range pieces {
			factors = append(factors, Factor{p.ring.univariate(main, piece), 1})
		}
		return factors, p, nil
	}
	slices.SortStableFunc(pieces, func(a, b zpoly.Poly) int { return a.Degree() - b.Degree() })
	for _, piece := range pieces[:len(pieces)-1] {
		factor, cofactor, err := liftFactor(ctx, p, main, anchor, piece)
		if err != nil {
			return factors, p, err
		}
		factors, p = append(factors, Factor{factor, 1}), cofactor
	}
	return append(factors, Factor{p, 1}), p, nil
}

// anchored returns the numerator of p in the main variable, with the anchor's values
// for the others.
func (p Poly) anchored(ctx context.Context, main int, anchor []int64) (zpoly.Poly, error) {
	const bytesPerCoefficient = 128 // for all that is done with the image
	degree := p.Degree(p.ring.vars[main])
	if err := work.Reserve(ctx, bytesPerCoefficient*int64(degree)+8*p.totalDegree()); err != nil {
		return nil, err
	}
	image, powers, meter := zpoly.New(degree+1), map[varPower]*big.Int{}, work.NewMeter(ctx)
	var value, product big.Int
	for i, m := range p.monos {
		value.Set(p.coef[i])
		for _, w := range m {
			if w.variable() == main {
				continue
			}
			if powers[w] == nil {
				powers[w] = new(big.Int).Exp(big.NewInt(anchor[w.variable()]), big.NewInt(int64(w.exponent())), nil)
			}
			if err := meter.Spend(productCost(&value, powers[w])); err != nil {
				return nil, err
			}
			value.Set(product.Mul(&value, powers[w]))
		}
		sum := image[m.exponent(main)]
		sum.Add(sum, &value)
	}
	return image.Trim(), work.Spend(ctx, meter.Owed()+imageCost(p))
}

// univariate returns u in the j-th variable. It keeps the coefficients.
func (r *Ring) univariate(j int, u zpoly.Poly) Poly {
	p := Poly{ring: r}
	for k, c := range slices.Backward(u) {
		p.push(monomial(nil).appendPower(j, uint32(k)), c)
	}
	return p
}
