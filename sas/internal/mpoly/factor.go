package mpoly

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/poly"
)

// A Factor is a polynomial and the number of times that it divides another.
type Factor struct {
	Poly         *Poly
	Multiplicity int
}

// Factors returns the distinct irreducible factors of p, each as [Poly.Primitive]
// scales it. Their product is p times a number of the sign [Poly.LeadingSign]. A
// constant has none.
func Factors(ctx context.Context, p *Poly) ([]Factor, error) {
	if p.IsConstant() {
		return nil, nil
	}
	p, err := p.Primitive(ctx)
	if err != nil {
		return nil, err
	}
	factors, rest := p.splitMonomial()
	if rest.IsConstant() {
		return factors, nil
	}
	if rest.isPlainlyIrreducible() {
		return append(factors, Factor{rest, 1}), nil
	}
	b, err := newBridge(ctx, rest)
	if err != nil {
		return nil, err
	}
	_, found, err := poly.IrreducibleFactors(ctx, b.out(rest))
	for _, f := range found {
		factor, err := b.back(f.Poly).Primitive(ctx)
		if err != nil {
			return nil, err
		}
		factors = append(factors, Factor{factor, f.Multiplicity})
	}
	return factors, err
}

// splitMonomial returns the unknowns that divide p, and what is left of p.
func (p *Poly) splitMonomial() ([]Factor, *Poly) {
	var factors []Factor
	for _, power := range p.Terms[len(p.Terms)-1].Powers {
		least := int(power.Exp)
		for _, t := range p.Terms {
			_, exp := find(t.Powers, power.Var)
			least = min(least, exp)
		}
		if least == 0 {
			continue
		}
		terms := slices.Clone(p.Terms)
		for i, t := range terms {
			_, exp := find(t.Powers, power.Var)
			terms[i].Powers = withExponent(t.Powers, power.Var, exp-least)
		}
		factors, p = append(factors, Factor{Unknown(power.Var), least}), fromSorted(terms)
	}
	return factors, p
}

// isPlainlyIrreducible reports whether p, which no unknown divides, is a*x + b for
// some unknown x and with a single term as a or b. A factor free of x would divide
// that term, and so be a product of unknowns.
func (p *Poly) isPlainlyIrreducible() bool {
	for _, degree := range p.Degrees {
		if degree.Exp > 1 {
			continue
		}
		with := 0
		for _, t := range p.Terms {
			_, exp := find(t.Powers, degree.Var)
			with += exp
		}
		if with == 1 || with == len(p.Terms)-1 {
			return true
		}
	}
	return false
}
