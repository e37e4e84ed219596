package ideal

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/zpoly"
)

// prove shows that the candidate's points are the solutions, by the cheaper of
// two arguments.
//
// By substitution: the N points are solutions, and there are at most N.
//
// By height, where the powers of the form t span the quotient. Suppose it proved
// that the quotient over Q has the dimension D that it has modulo the primes.
// Write the Chow form of the solutions ξ, with coprime integer coefficients, as
// c·Π(u0 + u·ξ). Then |c|·Π max(1, |ξ|) is at most 2^H (see bound.go). The
// characteristic polynomial of t and the true W and V, times c, are
// specialisations of that form, of a divisor of it and of the divisor's
// derivatives. So they have integer coefficients below B = D·2^H·(1 + |t|)^D. Modulo
// a prime that does not divide c, the quotient is the reduction of that over Q,
// and a sample is the reduction of those polynomials over c. A lifted num/den
// that agrees with the samples thus makes num·c - den·(the true coefficient) a
// multiple of all such primes, and zero once their product is large enough.
// The primes that do divide c have a product of at most 2^H. There are none among
// the samples if no degree fell, as then nothing lies at infinity modulo any, and
// none that spares the leading coefficients of a proved basis.
func (c candidate) prove(ctx context.Context, points Points) error {
	// W is square-free if it keeps its degree modulo the first prime, since it
	// was lifted from a square-free polynomial there.
	if c.field.FromInt(points.W.Lead()) == 0 {
		return f4.ErrUnlucky
	}
	s := newSubstitution(points)
	budget := s.cost(c.polys)
	if !c.isRadical() && !c.OnlyZeros { // substitution would be followed by proveComplete
		budget = toCost(10*float64(budget) + c.lifted.cost(float64(10*c.images.Len())))
	}
	if c.isCyclic() && (c.isRadical() || c.isCompleteIntersection()) {
		if err := c.proveByHeight(ctx, budget); !errors.Is(err, f4.ErrBudget) {
			return err
		}
	}
	for _, f := range c.polys {
		if err := s.prove(ctx, c.guess, f); err != nil {
			return err
		}
	}
	if !points.separatedBy(c.form) {
		return f4.ErrUnlucky
	}
	switch {
	case c.OnlyZeros:
		return nil
	case !c.isRadical():
		return c.proveComplete(ctx)
	}
	return upperBound{c.guess, c.images.Fields}.prove(ctx)
}

// proveByHeight makes the second argument of prove, unless that would cost more
// than the budget.
func (c candidate) proveByHeight(ctx context.Context, budget int64) error {
	size, h := c.operator.size, c.heightBound()
	longest, norm := 0, 1.0
	for _, g := range c.groups {
		longest = max(longest, g.Den.BitLen(), zpoly.Poly(g.Nums).Bits())
	}
	for _, weight := range c.form {
		norm += math.Abs(float64(weight))
	}
	bits := h + float64(size)*math.Log2(norm)*(1+1e-6) + math.Log2(float64(size)) + float64(longest) + 2
	if c.basis.Fell() && c.isCompleteIntersection() {
		bits += h
	}
	count := math.Floor(bits/modp.PrimeBits) + 1
	extra := count - float64(c.images.Len())
	if count > maxPrimes || extra > 0 && c.lifted.cost(extra) > float64(budget) {
		return f4.ErrBudget
	}
	basis, err := proveLowerBound(ctx, c.guess, budget)
	if err != nil {
		return err
	}
	// These primes are more than Lemma 2 asks for, so they prove the upper bound too.
	fields, err := c.check(ctx, c.guess, int(count))
	if err != nil {
		return err
	}
	for _, element := range basis {
		if slices.ContainsFunc(fields, func(f modp.Field) bool { return f.FromInt(element.Coeffs[0]) == 0 }) {
			return f4.ErrUnlucky
		}
	}
	if c.isRadical() {
		return nil
	}
	// The characteristic polynomial is proved. If it has no more distinct roots
	// than the samples, no points merged in those, and so W and V are proved.
	w, err := monic(c.groups[1], size).SquareFree(ctx)
	if err == nil && w.Degree() != c.first.w.Degree() {
		return f4.ErrUnlucky
	}
	return err
}

// separatedBy reports whether the form is the root of W at each point, so that
// distinct roots give distinct points.
func (p Points) separatedBy(form []int64) bool {
	n := p.W.Degree()
	var sum, term big.Int
	for k := range n {
		sum.Mul(p.W[k], big.NewInt(int64(n-k))) // less T·W' - n·W
		for i, v := range p.V {
			if k < len(v) {
				sum.Add(&sum, term.Mul(v[k], big.NewInt(form[i])))
			}
		}
		if sum.Sign() != 0 {
			return false
		}
	}
	return true
}
