package poly

import "context"

// PseudoDivide divides p by q as polynomials in one variable, without
// fractions in the others. With m and n the degrees of p and q in it, and c the
// leading coefficient of q,
//
//	c^max(m-n+1, 0) * p = quotient*q + remainder
//
// and the remainder's degree is below n.
func PseudoDivide(ctx context.Context, p, q Poly, name string) (quotient, remainder Poly, err error) {
	return pseudoDivide(ctx, p, q, name, true)
}

// PseudoRemainder returns the remainder of [PseudoDivide], at less cost.
func PseudoRemainder(ctx context.Context, p, q Poly, name string) (Poly, error) {
	_, remainder, err := pseudoDivide(ctx, p, q, name, false)
	return remainder, err
}

func pseudoDivide(ctx context.Context, p, q Poly, name string, wantQuotient bool) (quotient, remainder Poly, err error) {
	r := p.ring.Union(q.ring).Union(newRing([]string{name}))
	p, q = r.Import(p), r.Import(q)
	if err = firstErr(p, q); err == nil && q.IsZero() {
		err = ErrDivisionByZero
	}
	x, n, c := r.Var(name), q.Degree(name), q.LeadingCoeff(name)
	tail := c.Mul(x.Pow(max(n, 0))).Sub(q)
	quotient, remainder = r.Int(0), p
	owed := max(p.Degree(name)-n+1, 0) // factors c that the identity still lacks
	for m := p.Degree(name); err == nil && m >= n; m = remainder.Degree(name) {
		step := remainder.Coeff(name, m).Mul(x.Pow(m - n))
		remainder = mul(ctx, remainder.Sub(step.Mul(x.Pow(n))), c).Add(mul(ctx, step, tail))
		if wantQuotient {
			quotient = mul(ctx, quotient, c).Add(step)
		}
		owed--
		if err = firstErr(quotient, remainder); err == nil {
			err = ctx.Err()
		}
	}
	if err == nil {
		c = pow(ctx, c, owed)
		quotient, remainder = mul(ctx, quotient, c), mul(ctx, remainder, c)
		err = firstErr(quotient, remainder)
	}
	if err != nil {
		return r.failed(err), r.failed(err), err
	}
	return quotient, remainder, nil
}
