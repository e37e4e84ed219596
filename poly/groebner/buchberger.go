package groebner

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/monomial"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
)

// Buchberger returns the same basis as [Compute], by Buchberger's algorithm over
// the rationals. It shares no algorithm with Compute, and suits small input only,
// because its numbers grow far beyond those of the result. Of the options it
// reads only the order.
func Buchberger(ctx context.Context, polys []poly.Poly, opt Options) (*Basis, error) {
	ring, polys, err := prepare(polys, opt.Order)
	if err != nil {
		return nil, err
	}
	b := buchberger{ring: ring, order: opt.Order}
	for len(polys)+len(b.pairs) > 0 {
		var p poly.Poly
		if len(polys) > 0 {
			p, polys = polys[0], polys[1:]
		} else {
			p = b.next()
		}
		if _, p, err = poly.Divide(ctx, p, b.polys, b.order); err != nil {
			return nil, err
		}
		if !p.IsZero() {
			b.add(newMember(p, b.order))
		}
		if err := work.Spend(ctx, 100*int64(len(b.pairs)+len(b.leads))); err != nil {
			return nil, err
		}
	}
	return newBasis(ctx, ring, b.polys, opt.Order, false)
}

// A member is a monic polynomial and its leading monomial.
type member struct {
	poly.Poly
	lead []int
}

func newMember(p poly.Poly, order poly.Order) member {
	lead, c := p.LeadingTerm(order)
	return member{p.Scale(c.Inv(c)), lead}
}

type buchberger struct {
	ring  *poly.Ring
	order poly.Order
	polys []poly.Poly
	leads [][]int
	pairs []pair // still to reduce, by falling lcm
}

type pair struct {
	i, j int
	lcm  []int
}

func (b *buchberger) add(m member) {
	// A pair is redundant if the new leading monomial divides its lcm, and forms
	// smaller ones with both members.
	b.pairs = slices.DeleteFunc(b.pairs, func(p pair) bool {
		return monomial.Divides(m.lead, p.lcm) &&
			!slices.Equal(monomial.LCM(m.lead, b.leads[p.i]), p.lcm) && !slices.Equal(monomial.LCM(m.lead, b.leads[p.j]), p.lcm)
	})
	for i, lead := range b.leads {
		// So is one whose leading monomials are coprime.
		if l := monomial.LCM(lead, m.lead); monomial.Degree(l) < monomial.Degree(lead)+monomial.Degree(m.lead) {
			b.pairs = append(b.pairs, pair{i, len(b.leads), l})
		}
	}
	slices.SortStableFunc(b.pairs, func(p, q pair) int { return compare(b.order, q.lcm, p.lcm) })
	b.polys, b.leads = append(b.polys, m.Poly), append(b.leads, m.lead)
}

// next removes the pair with the least lcm and returns its S-polynomial.
func (b *buchberger) next() poly.Poly {
	p := b.pairs[len(b.pairs)-1]
	b.pairs = b.pairs[:len(b.pairs)-1]
	multiple := func(i int) poly.Poly {
		exps := slices.Clone(p.lcm)
		for v, e := range b.leads[i] {
			exps[v] -= e
		}
		return b.polys[i].Mul(b.ring.FromTerms(func(yield func([]int, *big.Rat) bool) { yield(exps, big.NewRat(1, 1)) }))
	}
	return multiple(p.i).Sub(multiple(p.j))
}

func compare(order poly.Order, a, b []int) int {
	if order == poly.Lex {
		return slices.Compare(a, b)
	}
	return monomial.Grevlex(a, b)
}
