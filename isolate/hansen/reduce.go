package hansen

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/monomial"
	"github.com/rootbox/rootbox/interval"
)

// SPolynomial returns b (m/u) f - a (m/v) g, where a u and b v are the leading
// terms of f and g and m is the least common multiple of u and v. It leaves out
// the term in m, which cancels for every choice of the coefficients. If a and b
// are points that are equal or opposite, it multiplies by their signs alone.
//
// Jäger and Ratz take that shortcut for equal intervals too. That loses zeros:
// [1,2] x + 1 and [1,2] x + 2 would give -1, yet x + 1 and 2x + 2 share one.
func SPolynomial(f, g Poly) (Poly, error) {
	f, g, err := checkPair(f, g)
	if err != nil {
		return nil, err
	}
	return cancel(context.Background(), f, 0, g, lex)
}

// Reduce returns the M-reduction of f by g, which is their S-polynomial, if the
// leading monomial of g divides that of f. Otherwise it returns f and false.
func Reduce(f, g Poly) (reduced Poly, ok bool, err error) {
	if f, g, err = checkPair(f, g); err != nil || !monomial.Divides(g[0].Exponents, f[0].Exponents) {
		return f, false, err
	}
	reduced, err = cancel(context.Background(), f, 0, g, lex)
	return reduced, err == nil, err
}

func checkPair(f, g Poly) (_, _ Poly, err error) {
	n := 0
	for _, t := range slices.Concat(f, g) {
		n = max(n, len(t.Exponents))
	}
	if f, err = f.checked(n); err != nil {
		return nil, nil, err
	}
	g, err = g.checked(n)
	if err == nil && (len(f) == 0 || len(g) == 0) {
		err = inputErrorf("the zero polynomial has no leading term")
	}
	return f, g, err
}

// cancel combines multiples of f and g so that term k of f cancels against the
// leading term of g. For every choice of members of f and g, the same
// combination of those is a member of the result, which so keeps their common
// zeros.
func cancel(ctx context.Context, f Poly, k int, g Poly, order monomialOrder) (Poly, error) {
	a, b := f[k].Coeff, g[0].Coeff
	if a.IsPoint() && a.Abs().Equal(b.Abs()) {
		a, b = a.Sign(), b.Sign()
	}
	m := monomial.LCM(f[k].Exponents, g[0].Exponents)
	left, err := multiple(ctx, f, k, b, m)
	if err != nil {
		return nil, err
	}
	right, err := multiple(ctx, g, 0, a.Neg(), m)
	if err != nil {
		return nil, err
	}
	sum := make(Poly, 0, len(left)+len(right))
	for len(left) > 0 && len(right) > 0 {
		switch order(left[0].Exponents, right[0].Exponents) {
		case 1:
			sum, left = append(sum, left[0]), left[1:]
		case -1:
			sum, right = append(sum, right[0]), right[1:]
		default:
			if c := left[0].Coeff.Add(right[0].Coeff); !c.IsZero() {
				sum = append(sum, Term{c, left[0].Exponents})
			}
			left, right = left[1:], right[1:]
		}
	}
	return append(append(sum, left...), right...), nil
}

// multiple returns p without its term k, times c and the monomial that would
// take that term to m.
func multiple(ctx context.Context, p Poly, k int, c interval.Big, m []int) (Poly, error) {
	q, from := make(Poly, 0, len(p)-1), p[k].Exponents
	shifted := !slices.Equal(from, m)
	for j, t := range p {
		if j%16 == 0 && spend(ctx, min(16, len(p)-j)*(2+len(m)/64), c.Prec()) != nil {
			return nil, ctx.Err()
		}
		if j == k {
			continue
		}
		if shifted {
			t.Exponents = slices.Clone(t.Exponents)
			for i := range m {
				t.Exponents[i] += m[i] - from[i]
				if t.Exponents[i] > maxDegree {
					return nil, inputErrorf("elimination leads to a degree above %d", maxDegree)
				}
			}
		}
		q = append(q, Term{t.Coeff.Mul(c), t.Exponents})
	}
	return q, nil
}

// shrink divides p in place by what divides it without rounding: a power of two
// that brings its leading coefficient near 1, against overflow, and the odd
// content if all coefficients are points, which keeps them so for longer.
func (p Poly) shrink(ctx context.Context) {
	if len(p) == 0 {
		return
	}
	divisor := interval.Point(1).Big(1)
	if p.isExact() {
		content := new(big.Int)
		for _, t := range p {
			c := t.Coeff.Mag()
			c.MantExp(c)
			odd, _ := c.SetMantExp(c, int(c.MinPrec())).Int(nil)
			if content.GCD(nil, nil, content, odd).BitLen() == 1 {
				break
			}
			if ctx.Err() != nil {
				return
			}
		}
		divisor = interval.BigFromInt(content, uint(content.BitLen()))
	}
	e := p[0].Coeff.Div(divisor).Mag().MantExp(nil) - 1
	if divisor.Prec() == 1 && e > -64 && e < 64 {
		return
	}
	divisor = divisor.Ldexp(e)
	for i := range p {
		p[i].Coeff = p[i].Coeff.Div(divisor)
	}
}
