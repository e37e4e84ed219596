package ideal

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
)

// A horner evaluates a polynomial at polynomials modulo a prime, with few products.
//
// Each monomial is a head, in the first half of the variables, times a tail. The tails
// come from a table, and each head has the combination of them that its terms ask for.
// Horner's rule then sums over the heads. So a dense polynomial takes a product for each
// head and each tail, and not for each term.
type horner struct {
	heads, tails trie
	terms        [][]term // of each head
	coeffs       *modp.Table
}

type term struct{ tail, coeff int }

// A trie lists monomials, each as an earlier one times a variable. The first is 1.
type trie struct {
	links []link
	index map[link]int
}

type link struct{ parent, variable int }

// times returns the position of a monomial times the powers of some variables, the first
// of which has the given number.
func (t *trie) times(ctx context.Context, at, first int, exps []uint32) (int, error) {
	for v, e := range exps {
		for k := range e {
			if k%1024 == 1023 && ctx.Err() != nil {
				return 0, ctx.Err()
			}
			next := link{at, first + v}
			if _, ok := t.index[next]; !ok {
				t.index[next], t.links = len(t.links), append(t.links, next)
			}
			at = t.index[next]
		}
	}
	return at, nil
}

// newHorner prepares for p. With homogeneous set, a further variable makes up each term's
// degree to that of p.
func newHorner(ctx context.Context, p f4.Poly, homogeneous bool) (*horner, error) {
	h := &horner{coeffs: modp.NewTable(p.Coeffs)}
	h.heads, h.tails = trie{[]link{{}}, map[link]int{}}, trie{[]link{{}}, map[link]int{}}
	degree := p.Degree()
	for i := range p.Coeffs {
		if err := work.Reserve(ctx, 100*int64(degree)); err != nil {
			return nil, err
		}
		exps := p.Term(i)
		half, tailExps := len(exps)/2, slices.Clip(exps[len(exps)/2:])
		if homogeneous {
			tailExps = append(tailExps, uint32(degree-f4.Degree(exps)))
		}
		head, err := h.heads.times(ctx, 0, 0, exps[:half])
		if err != nil {
			return nil, err
		}
		tail, err := h.tails.times(ctx, 0, half, tailExps)
		if err != nil {
			return nil, err
		}
		h.terms = append(h.terms, make([][]term, len(h.heads.links)-len(h.terms))...)
		h.terms[head] = append(h.terms[head], term{tail, i})
	}
	return h, work.Spend(ctx, 200*int64(h.products()+len(p.Coeffs)))
}

// products returns how many at takes.
func (h *horner) products() int { return len(h.heads.links) + len(h.tails.links) - 2 }

// at returns the value at x, which has a value for the further variable too if there is one.
// The value lies in the arena, which may be nil.
func (h *horner) at(ctx context.Context, f modp.Field, x []modp.Poly, arena *modp.Arena, product func(a, b modp.Poly) modp.Poly) (modp.Poly, error) {
	coeffs, meter := h.coeffs.Mod(f), work.NewMeter(ctx)
	tails := append(make([]modp.Poly, 0, len(h.tails.links)), modp.Poly{1})
	for _, l := range h.tails.links[1:] {
		tails = append(tails, product(tails[l.parent], x[l.variable]))
		if err := meter.Spend(productCost); err != nil {
			return nil, err
		}
	}
	sums := make([]modp.Poly, len(h.heads.links))
	add := func(head int, p modp.Poly, c uint32) error {
		if short := sums[head]; len(short) < len(p) {
			sums[head] = arena.Zeros(len(p))
			copy(sums[head], short)
		}
		f.AddMul(sums[head], p, c)
		return meter.Spend(termCost + int64(len(p))/4)
	}
	for head, l := range slices.Backward(h.heads.links) {
		for _, t := range h.terms[head] {
			if err := add(head, tails[t.tail], coeffs[t.coeff]); err != nil {
				return nil, err
			}
		}
		if head == 0 {
			break
		}
		if err := add(l.parent, product(sums[head].Trim(), x[l.variable]), 1); err != nil {
			return nil, err
		}
		sums[head] = nil
	}
	_ = meter.Spend(h.coeffs.Cost()) // Flush has the error
	return sums[0].Trim(), meter.Flush()
}

// The work of a term and of a product, beyond what depends on their lengths.
const termCost, productCost = 30, 150

// vanishesAt reports whether points modulo a prime are zeros of the generators.
func (id *Ideal) vanishesAt(ctx context.Context, f modp.Field, u univariate) (bool, error) {
	ring := f.Ring(ctx)
	x := u.coordinates(ring)
	if x == nil {
		return false, ctx.Err()
	}
	product := func(a, b modp.Poly) modp.Poly { return ring.Rem(ring.Product(a, b), u.w) }
	for _, p := range id.polys {
		h, err := newHorner(ctx, p, false)
		if err != nil {
			return false, err
		}
		if value, err := h.at(ctx, f, x, nil, product); err != nil || len(value) > 0 {
			return false, err
		}
	}
	return true, nil
}
