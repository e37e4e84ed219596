package poly

import (
	"container/heap"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
)

// ErrNotDivisible reports an exact division that would leave a remainder.
var ErrNotDivisible = errors.New("poly: the division leaves a remainder")

// Divide returns quotients and a remainder such that p is the sum of
// quotients[i]*divisors[i] and the remainder, and no divisor's leading monomial
// in the given order divides a term of the remainder. Each step uses the first
// divisor that fits.
func Divide(ctx context.Context, p Poly, divisors []Poly, order Order) (quotients []Poly, remainder Poly, err error) {
	return divide(ctx, p, divisors, order, false)
}

// Quo returns p/q, or [ErrNotDivisible] if that is not a polynomial.
func Quo(ctx context.Context, p, q Poly) (Poly, error) {
	if p, q = align(p, q); len(p.coef) > 0 && len(q.coef) > 0 {
		if quotient, done, err := quoPacked(ctx, p, q); done {
			return p.ring.result(quotient, err)
		}
	}
	quotients, _, err := divide(ctx, p, []Poly{q}, Lex, true)
	if err != nil {
		return p.ring.failed(err), err
	}
	return quotients[0], nil
}

// A division works on integers: scale*dividend is always the sum of the
// quotients times the primitive divisors, the remainder and the pending terms.
type division struct {
	order     Order
	terms     *table
	pending   []int // a heap of indices into terms, the largest monomial on top
	scale     *big.Int
	divisors  []divisor
	remainder Poly
	degree    int64 // bounds the total degree of every term
	meter     *work.Meter
}

type divisor struct {
	Poly
	lead     int
	degree   int64
	hashes   []uint64
	quotient Poly
}

func (d *division) Len() int      { return len(d.pending) }
func (d *division) Swap(i, j int) { d.pending[i], d.pending[j] = d.pending[j], d.pending[i] }
func (d *division) Less(i, j int) bool {
	return d.order.compare(d.terms.monos[d.pending[i]], d.terms.monos[d.pending[j]]) > 0
}

// Push and Pop only resize the heap: a term's index is its order of arrival,
// and the top is read before it is popped, so no value needs boxing.
func (d *division) Push(any) { d.pending = append(d.pending, len(d.terms.coef)-1) }
func (d *division) Pop() any {
	d.pending = d.pending[:len(d.pending)-1]
	return nil
}

// coefficient returns that of the pending monomial a*b.
func (d *division) coefficient(a, b monomial, hash uint64) *big.Int {
	known := len(d.terms.coef)
	i := d.terms.at(a, b, hash)
	if i == known {
		heap.Push(d, nil)
	}
	return d.terms.coef[i]
}

// divide is Divide. With exact set, it gives up at the first sign of a
// remainder. By Gauss's lemma a need to rescale is one.
func divide(ctx context.Context, p Poly, divisors []Poly, order Order, exact bool) ([]Poly, Poly, error) {
	r, all, err := Align(append([]Poly{p}, divisors...)...)
	if err == nil && slices.ContainsFunc(divisors, Poly.IsZero) {
		err = ErrDivisionByZero
	}
	if err != nil {
		return nil, r.failed(err), err
	}
	p, divisors = all[0], all[1:]
	d := &division{order: order, scale: big.NewInt(1), degree: MaxExponent, meter: work.NewMeter(ctx)}
	if exact || order != Lex {
		d.degree = max(p.totalDegree(), 0)
	}
	d.terms = newTable(r, len(p.coef), d.degree)
	defer func() { settle(ctx, d.meter.Owed()+3*callCost+3*termCost*int64(len(d.terms.coef))) }()
	for _, q := range divisors {
		d.divisors = append(d.divisors, divisor{
			Poly: q.Primitive(), lead: q.leading(order), degree: q.totalDegree(), hashes: d.terms.termHashes(q),
		})
	}
	for i, m := range p.monos {
		d.coefficient(m, nil, d.terms.hash(m)).Set(p.coef[i])
	}
	for len(d.pending) > 0 {
		if err := d.step(exact); err != nil {
			return nil, r.failed(err), err
		}
	}
	den := times(d.scale, p.den)
	quotients := make([]Poly, len(divisors))
	for i, q := range d.divisors {
		content := divisors[i].Content()
		quotients[i] = r.collect(q.quotient.monos, q.quotient.coef, den).Scale(content.Inv(content))
	}
	return quotients, r.collect(d.remainder.monos, d.remainder.coef, den), nil
}

// step cancels the largest pending term or moves it to the remainder.
func (d *division) step(exact bool) error {
	top := d.pending[0]
	heap.Pop(d)
	e, c := d.terms.monos[top], d.terms.coef[top]
	if c.Sign() == 0 {
		return nil
	}
	k := slices.IndexFunc(d.divisors, func(q divisor) bool { return q.monos[q.lead].divides(e) })
	if k < 0 {
		if exact {
			return ErrNotDivisible
		}
		d.remainder.push(e, c)
		return nil
	}
	q := &d.divisors[k]
	var rest, product big.Int
	factor, _ := new(big.Int).QuoRem(c, q.coef[q.lead], &rest)
	if rest.Sign() != 0 {
		if exact {
			return ErrNotDivisible
		}
		missing := new(big.Int).Quo(q.coef[q.lead], rest.GCD(nil, nil, &rest, q.coef[q.lead]))
		if err := d.rescale(missing.Abs(missing)); err != nil {
			return err
		}
		factor.Quo(factor.Mul(c, missing), q.coef[q.lead])
	}
	shift := d.terms.store.quotient(e, q.monos[q.lead])
	if degree := shift.degree() + q.degree; degree > d.degree {
		if exact {
			return ErrNotDivisible
		}
		return &ExponentError{Exponent: degree}
	}
	q.quotient.push(shift, factor)
	hash := d.terms.hash(shift)
	for i, b := range q.coef {
		if err := d.meter.Spend(productCost(factor, b)); err != nil {
			return err
		}
		if i != q.lead {
			target := d.coefficient(q.monos[i], shift, q.hashes[i]+hash)
			target.Sub(target, product.Mul(factor, b))
		}
	}
	return nil
}

// rescale multiplies the whole identity by m.
func (d *division) rescale(m *big.Int) error {
	all := append([]*big.Int{d.scale}, d.remainder.coef...)
	for _, i := range d.pending {
		all = append(all, d.terms.coef[i])
	}
	for _, q := range d.divisors {
		all = append(all, q.quotient.coef...)
	}
	for _, c := range all {
		c.Mul(c, m)
	}
	return d.meter.Spend(int64(len(all)) * productCost(d.scale, m))
}
