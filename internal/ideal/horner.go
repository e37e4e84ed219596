package ideal

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
)

// A horner evaluates a polynomial as a constant plus, for some variables, that
// variable times a polynomial of lower degree. The nodes come parents first.
type horner []node

type node struct {
	constant         *big.Int // or nil
	parent, variable int
	depth            int
}

func newHorner(ctx context.Context, p f4.Poly) (horner, error) {
	type edge struct{ parent, variable int }
	h, children := horner{{}}, map[edge]int{}
	for i, c := range p.Coeffs {
		if err := work.Reserve(ctx, 100*int64(f4.Degree(p.Term(i)))); err != nil {
			return nil, err
		}
		at := 0
		for v, e := range p.Term(i) {
			for k := range e {
				if k%1024 == 0 && ctx.Err() != nil {
					return nil, ctx.Err()
				}
				child, ok := children[edge{at, v}]
				if !ok {
					child, h = len(h), append(h, node{parent: at, variable: v, depth: h[at].depth + 1})
					children[edge{at, v}] = child
				}
				at = child
			}
		}
		h[at].constant = c
	}
	return h, work.Spend(ctx, 200*int64(len(h)))
}

// homogeneous returns q^degree times the value at v/q, where q is w'.
func (h horner) homogeneous(ctx context.Context, f modp.Field, u univariate, degree int) (modp.Poly, error) {
	ring, q, powers := f.Ring(ctx), f.Derivative(u.w), []modp.Poly{{1}}
	values := make([]modp.Poly, len(h))
	for i, n := range slices.Backward(h) {
		for n.constant != nil && len(powers) <= degree-n.depth && ctx.Err() == nil {
			powers = append(powers, ring.Product(powers[len(powers)-1], q))
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if n.constant != nil {
			values[i] = f.Combine(values[i], powers[degree-n.depth], f.FromInt(n.constant))
		}
		if i > 0 {
			values[n.parent], values[i] = f.Combine(values[n.parent], ring.Product(values[i], u.v[n.variable]), 1), nil
		}
	}
	return values[0], ctx.Err()
}

// modulo returns the value at x modulo w. Most nodes belong to the last variable, and
// take its powers from a table in place of a product each.
func (h horner) modulo(ctx context.Context, f modp.Field, x []modp.Poly, w modp.Poly) (modp.Poly, error) {
	ring, last, powers := f.Ring(ctx), len(x)-1, []modp.Poly{{1}}
	values := make([]modp.Poly, len(h))
	for i, n := range slices.Backward(h) {
		if n.constant != nil {
			base := i // the node that this one multiplies by a power of the last variable
			for base > 0 && h[base].variable == last {
				base = h[base].parent
			}
			power := n.depth - h[base].depth
			for len(powers) <= power {
				powers = append(powers, ring.Rem(ring.Product(powers[len(powers)-1], x[last]), w))
			}
			values[base] = f.Combine(values[base], powers[power], f.FromInt(n.constant))
		}
		if i > 0 && n.variable != last {
			values[n.parent], values[i] = f.Combine(values[n.parent], ring.Rem(ring.Product(values[i], x[n.variable]), w), 1), nil
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return values[0], nil
}

// vanishesAt reports whether points modulo a prime are zeros of the generators.
func (id *Ideal) vanishesAt(ctx context.Context, f modp.Field, u univariate) (bool, error) {
	x := u.coordinates(f.Ring(ctx))
	if x == nil {
		return false, ctx.Err()
	}
	for _, p := range id.polys {
		h, err := newHorner(ctx, p)
		if err != nil {
			return false, err
		}
		if value, err := h.modulo(ctx, f, x, u.w); err != nil || len(value) > 0 {
			return false, err
		}
	}
	return true, nil
}
