package triangular

import (
	"cmp"
	"slices"

	"github.com/rootbox/rootbox/poly"
)

// simplify settles one condition. It splits on the factors that gcds reveal,
// without factoring, and removes from equations the factors that cannot vanish.
// Those are what makes pseudo-remainders swell.
func (e *engine) simplify(b branch) ([]branch, bool) {
	unsettled := func(c condition) bool { return !c.settled }
	if i := slices.IndexFunc(b.nonzero, unsettled); i >= 0 {
		return []branch{e.settleNonZero(b, i)}, true
	}
	next := -1
	for i, c := range b.equations {
		if unsettled(c) && (next < 0 || c.Len() < b.equations[next].Len()) {
			next = i
		}
	}
	if next < 0 {
		return nil, false
	}
	return e.settleEquation(b, next), true
}

// settleNonZero replaces a condition by those of its factors that are new, and
// divides them out of the settled equations.
func (e *engine) settleNonZero(b branch, i int) branch {
	p := b.nonzero[i].Poly
	b.nonzero = dropConditions(b.nonzero, i)
	factors := conditionsOf(e.factors(e.withoutNonZero(b, p))...)
	for k := range factors {
		factors[k].settled = true
	}
	b.equations = slices.Clone(b.equations)
	for k, c := range b.equations {
		if !c.settled {
			continue
		}
		if rest := e.withoutNonZero(branch{nonzero: factors}, c.Poly); !rest.Equal(c.Poly) {
			b.equations[k] = conditionsOf(rest)[0]
		}
	}
	b.nonzero = append(b.nonzero, factors...)
	return b
}

// withoutNonZero returns p, which is not zero, without the factors that it
// shares with the settled conditions that must not vanish.
func (e *engine) withoutNonZero(b branch, p poly.Poly) poly.Poly {
	for _, c := range b.nonzero {
		if !c.settled {
			continue
		}
		for g := e.gcd(p, c.Poly); !g.IsConstant(); g = e.gcd(p, g) {
			p = e.quo(p, g)
		}
	}
	return p
}

func (e *engine) settleEquation(b branch, i int) []branch {
	p, implied := b.equations[i].Poly, b.equations[i].implied
	for k, c := range b.equations {
		if k == i || !c.settled && len(c.vars) > 1 {
			continue
		}
		g := e.gcd(p, c.Poly)
		if len(c.vars) == 1 && slices.Equal(c.vars, b.equations[i].vars) {
			return []branch{b.without(i, k).withZero(g)}
		}
		if !g.IsConstant() {
			rest := b.without(i, k)
			return []branch{rest.withZero(g), rest.withZero(e.quo(p, g), e.quo(c.Poly, g)).withNonZero(g)}
		}
	}
	// The k-th branch has the zeros of the k-th factor that no earlier one has.
	var parts []branch
	b = b.without(i)
	factors := e.factors(e.withoutNonZero(b, p))
	for _, f := range factors {
		part := b.withZero(f)
		last := &part.equations[len(part.equations)-1]
		last.settled, last.implied = true, implied && len(factors) == 1
		parts = append(parts, part)
		if len(support(p)) > 1 {
			b = b.withNonZero(f)
		}
	}
	return parts
}

// factors returns square-free, pairwise coprime polynomials of positive degree,
// the simplest first, whose product has the zeros of p, which is not zero.
func (e *engine) factors(p poly.Poly) []poly.Poly {
	var open, done []poly.Poly
	_, parts, err := poly.SquareFreeFactors(e.ctx, p)
	failOn(err)
	for _, part := range parts {
		open = append(open, part.Poly)
	}
next:
	for len(open) > 0 {
		f := open[0]
		open = open[1:]
		for _, v := range support(f) {
			x := e.ring.Var(e.names[v])
			divisor := must(poly.ContentIn(e.ctx, f, e.names[v]))
			if f.Coeff(e.names[v], 0).IsZero() && !f.Equal(x) {
				divisor = x
			}
			if !divisor.IsConstant() {
				open = append(open, divisor, e.quo(f, divisor))
				continue next
			}
		}
		done = append(done, f)
	}
	slices.SortStableFunc(done, func(f, g poly.Poly) int {
		return cmp.Or(cmp.Compare(f.TotalDegree(), g.TotalDegree()), cmp.Compare(f.Len(), g.Len()))
	})
	return done
}
