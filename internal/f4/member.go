package f4

import (
	"context"
	"errors"
	"math/big"

	"github.com/rootbox/rootbox/internal/modp"
)

// Vanish reports whether it has proved that the candidates vanish at all complex
// zeros of the polynomials, by finding a power of each in their ideal. It tries
// exponents up to maxPower, and takes F4 only as far as the degree of each power.
// False proves nothing. The search is modulo the prime, the proof is over the
// integers, and each has the budget, as in [Options].
func Vanish(ctx context.Context, n int, polys, candidates []Poly, maxPower int, field modp.Field, budget int64) (bool, error) {
	var l learner
	l.meter = meter{ctx: ctx, budget: budget}
	err := l.start(n, polys, field, Grevlex)
	for _, c := range candidates {
		found := len(c.Coeffs) == 0
		for power, k := c, 1; err == nil && !found; k++ {
			if found, err = l.contains(power); !found && err == nil {
				if k >= maxPower {
					return false, nil
				}
				power, err = l.product(power, c)
			}
		}
	}
	if err == nil {
		_, err = l.program.Exact(ctx, budget)
	}
	if errors.Is(err, ErrBudget) || errors.Is(err, ErrUnlucky) || errors.Is(err, ErrDegree) {
		return false, nil
	}
	return err == nil, err
}

// contains reports whether p reduces to zero by the basis up to its degree, and if
// so adds the reduction to the program.
func (l *learner) contains(p Poly) (bool, error) {
	degree := int64(p.Degree())
	for l.nextDegree() <= degree {
		if err := l.step(); err != nil {
			return false, err
		}
	}
	if err := l.widen(degree); err != nil {
		return false, err
	}
	e := l.input(p)
	l.begin(l.basis())
	l.rows = append(l.rows, l.multiple(e, e.monos))
	if err := l.close(); err != nil {
		return false, err
	}
	if err := l.reduceRows(l.rows); err != nil || len(l.sweep.Cols) > 0 {
		return false, err
	}
	l.ops = append(l.ops, op{src: l.rows[0].row})
	l.end(nil)
	return true, nil
}

// product returns p*q. Terms that cancel stay, with the coefficient 0.
func (l *learner) product(p, q Poly) (Poly, error) {
	if err := l.widen(int64(p.Degree()) + int64(q.Degree())); err != nil {
		return Poly{}, err
	}
	var monos []uint64
	for i := range p.Coeffs {
		monos = l.pack(monos, p.Term(i))
	}
	var z Poly
	var t big.Int
	known, numbers := table{words: l.words}, make([]int32, len(p.Coeffs))
	for j, c := range q.Coeffs {
		known.number(numbers, monos, l.pack(nil, q.Term(j)))
		for i := len(z.Coeffs); i < known.len(); i++ {
			z.Exps, z.Coeffs = l.unpack(z.Exps, l.at(known.monos, i)), append(z.Coeffs, new(big.Int))
		}
		for i, k := range numbers {
			z.Coeffs[k].Add(z.Coeffs[k], t.Mul(c, p.Coeffs[i]))
			if err := l.spend(mulCost(c.BitLen(), p.Coeffs[i].BitLen())); err != nil {
				return Poly{}, err
			}
		}
	}
	return z, nil
}
