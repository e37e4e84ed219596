package poly

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
)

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
	if err != nil {
		return r.failed(err), r.failed(err), err
	}
	x, n, tail := r.Var(name), q.Degree(name), q.byPower(name)
	c := tail[n]
	delete(tail, n)
	// A step multiplies the whole remainder by c. The coefficients of p that no
	// step has reached wait, and then take all those factors at once.
	waiting := p.byPower(name)
	exponents := slices.Sorted(maps.Keys(waiting))
	window, scale := map[int]Poly{}, r.Int(1)
	reach := func(lowest int) {
		for ; len(exponents) > 0 && exponents[len(exponents)-1] >= lowest; exponents = exponents[:len(exponents)-1] {
			k := exponents[len(exponents)-1]
			window[k] = mul(ctx, waiting[k], scale)
		}
	}
	var steps []Poly
	owed := max(p.Degree(name)-n+1, 0) // factors c that the identity still lacks
	for m := p.Degree(name); m >= n; {
		reach(m - n)
		lead := window[m]
		if delete(window, m); !lead.IsZero() {
			for k, a := range window {
				window[k] = mul(ctx, a, c)
			}
			for k, b := range tail {
				window[m-n+k] = r.Import(window[m-n+k]).Sub(mul(ctx, lead, b))
			}
			if owed--; owed > 0 {
				scale = mul(ctx, scale, c)
			}
			if wantQuotient {
				steps = append(steps, lead.Mul(x.Pow(m-n)))
			}
		}
		if err := cmp.Or(lead.err, work.Spend(ctx, callCost*int64(1+len(window)))); err != nil {
			return r.failed(err), r.failed(err), err
		}
		m = slices.Max(slices.AppendSeq(append([]int{-1}, exponents[max(len(exponents)-1, 0):]...), maps.Keys(window)))
	}
	reach(0)
	parts := []Poly{r.Int(0)}
	for k, a := range window {
		parts = append(parts, a.Mul(x.Pow(k)))
	}
	quotient, missing := r.Int(0), pow(ctx, c, owed)
	for _, step := range steps {
		quotient = mul(ctx, quotient, c).Add(step)
	}
	quotient, remainder = mul(ctx, quotient, missing), mul(ctx, Sum(parts...), missing)
	if err := firstErr(quotient, remainder); err != nil {
		return r.failed(err), r.failed(err), err
	}
	return quotient, remainder, nil
}
