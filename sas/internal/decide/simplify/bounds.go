package simplify

import (
	"math"
	"math/big"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// A bound is what is known of one unknown.
type bound struct {
	signs formula.Relation // those that it may have
	span  interval.Interval
	value *big.Rat // nil unless an equation gives it
}

// bounds holds them by the unknown's name.
type bounds map[string]bound

func (b bounds) of(name string) bound {
	if known, ok := b[name]; ok {
		return known
	}
	return bound{signs: formula.Always, span: interval.Entire()}
}

// isBound reports whether a literal compares one unknown with a constant.
func isBound(g *formula.Graph, r formula.Ref) bool {
	return g.Kind(r) == formula.KindAtom && len(g.Atom(r).Unknowns) == 1 && g.Atom(r).Poly.TotalDegree() == 1
}

// newBounds collects the bounds among some literals.
func newBounds(g *formula.Graph, literals []formula.Ref) bounds {
	all := bounds{}
	for _, r := range literals {
		if !isBound(g, r) {
			continue
		}
		p, relation := g.Atom(r).Poly, g.Relation(r)
		name := p.Vars()[0]
		root := p.Neg().Constant()
		root.Quo(root, p.LeadingCoeff(name).Constant()) // which is positive
		b, at := all.of(name), interval.FromRat(root)
		if !relation.Holds(-1) {
			b.span = b.span.Intersect(interval.Between(at.Inf(), math.Inf(1)))
		}
		if !relation.Holds(1) {
			b.span = b.span.Intersect(interval.Between(math.Inf(-1), at.Sup()))
		}
		if relation == formula.Equal {
			b.value = root
		}
		b.signs &= sumSigns(relation, formula.OfSign(root.Sign()))
		all[name] = b
	}
	return all
}

// combineSigns returns the union of rule over each sign in a and each in b.
func combineSigns(a, b formula.Relation, rule func(s, t int) formula.Relation) (signs formula.Relation) {
	for s := -1; s <= 1; s++ {
		for t := -1; t <= 1; t++ {
			if a.Holds(s) && b.Holds(t) {
				signs |= rule(s, t)
			}
		}
	}
	return signs
}

// sumSigns returns the signs that a sum may have, given those of its two terms.
func sumSigns(a, b formula.Relation) formula.Relation {
	return combineSigns(a, b, func(s, t int) formula.Relation {
		if s*t < 0 {
			return formula.Always
		}
		return formula.OfSign(max(-1, min(s+t, 1)))
	})
}

// powerSigns returns the signs that a*x^n may have, for n > 0.
func powerSigns(a, x formula.Relation, n int) formula.Relation {
	return combineSigns(a, x, func(s, t int) formula.Relation {
		if n%2 == 0 {
			t *= t
		}
		return formula.OfSign(s * t)
	})
}

// compare returns a formula that says "p relation 0" within the bounds.
func (b bounds) compare(g *formula.Graph, p poly.Poly, relation formula.Relation) formula.Ref {
	p = b.withoutFactors(mpoly.Specialize(p, func(name string) *big.Rat { return b[name].value }))
	byTerms, byRange := b.signs(p)
	possible := byTerms & byRange
	switch {
	case possible&relation == 0:
		return formula.False
	case possible&^relation == 0:
		return formula.True
	case p.Len() > 1 && (byTerms == formula.GreaterEqual || byTerms == formula.LessEqual):
		return b.allTermsVanish(g, p).NotIf(!relation.Holds(0))
	}
	return g.Compare(p, relation)
}

// withoutFactors divides p by the magnitudes of unknowns whose sign is known.
func (b bounds) withoutFactors(p poly.Poly) poly.Poly {
	common, uses, sign := p.Degrees(), make([]int, p.Ring().Len()), 1
	for powers := range p.SparseTerms() {
		for _, w := range powers {
			common[w.Var] = min(common[w.Var], w.Exp)
			uses[w.Var]++
		}
	}
	divides := false
	for i, name := range p.Ring().Vars() {
		switch signs := b.of(name).signs; {
		case uses[i] < p.Len(), signs != formula.Greater && signs != formula.Less:
			common[i] = 0
		case signs == formula.Less && common[i]%2 == 1:
			sign = -sign
		}
		divides = divides || common[i] > 0
	}
	if !divides {
		return p
	}
	return p.Ring().FromSparseTerms(func(yield func([]poly.VarPower, *big.Rat) bool) {
		for powers, c := range p.SparseTerms() {
			var lowered []poly.VarPower
			for _, w := range powers {
				lowered = append(lowered, poly.VarPower{Var: w.Var, Exp: w.Exp - common[w.Var]})
			}
			if !yield(lowered, c) {
				return
			}
		}
	}).Scale(big.NewRat(int64(sign), 1))
}

// signs returns the signs that p may have, by the rules of signs and by intervals.
func (b bounds) signs(p poly.Poly) (byTerms, byRange formula.Relation) {
	var unknowns []bound
	for _, name := range p.Ring().Vars() {
		unknowns = append(unknowns, b.of(name))
	}
	byTerms = formula.Equal
	var total interval.Interval
	for powers, c := range p.SparseTerms() {
		signs, span := formula.OfSign(c.Sign()), interval.FromRat(c)
		for _, w := range powers {
			x := unknowns[w.Var]
			signs, span = powerSigns(signs, x.signs, w.Exp), span.Mul(x.span.Pown(w.Exp))
		}
		byTerms, total = sumSigns(byTerms, signs), total.Add(span)
		if byTerms == formula.Always && total.IsEntire() {
			break
		}
	}
	if total.ContainsZero() {
		byRange |= formula.Equal
	}
	if total.Inf() < 0 {
		byRange |= formula.Less
	}
	if total.Sup() > 0 {
		byRange |= formula.Greater
	}
	return byTerms, byRange
}

// allTermsVanish says that p is zero, where no two of its terms differ in sign.
func (b bounds) allTermsVanish(g *formula.Graph, p poly.Poly) formula.Ref {
	var terms []formula.Ref
	names := p.Ring().Vars()
	for powers := range p.SparseTerms() {
		var factors []formula.Ref
		for _, w := range powers {
			if b.of(names[w.Var]).signs.Holds(0) {
				factors = append(factors, g.Compare(p.Ring().Var(names[w.Var]), formula.Equal))
			}
		}
		terms = append(terms, g.Or(factors...))
	}
	return g.And(terms...)
}
