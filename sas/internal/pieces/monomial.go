package pieces

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
)

// bytesPerTerm is about the least memory that a term of a polynomial takes.
const bytesPerTerm = 64

// longDenominator is the number of bits from which one more term can take a millisecond.
const longDenominator = 1 << 14

// sumMonomials adds up the terms that are monomials, and returns the others.
func sumMonomials(ctx context.Context, ring *poly.Ring, terms []expr.Expr) (sum poly.Poly, others []expr.Expr, err error) {
	m := monomial{ring: ring}
	// Each term takes a numerator that is as long as the common denominator.
	common, share := big.NewInt(1), new(big.Int)
	reserve := func() error {
		return cmp.Or(ctx.Err(), work.Reserve(ctx, int64(len(terms))*int64(bytesPerTerm+common.BitLen()/8)))
	}
	err = reserve()
	sum = ring.FromSparseTerms(func(yield func([]poly.VarPower, *big.Rat) bool) {
		for i := 0; err == nil && i < len(terms); i++ {
			if !m.read(terms[i]) {
				others = append(others, terms[i])
				continue
			}
			if !m.coefficient.IsInt() {
				den := m.coefficient.Denom()
				common.Mul(common, share.Quo(den, share.GCD(nil, nil, common, den)))
			}
			if i%256 == 255 || common.BitLen() > longDenominator {
				err = reserve()
			}
			if err != nil {
				yield([]poly.VarPower{{Var: -1}}, &m.coefficient) // a variable outside the ring ends the sum at once
			} else if !yield(m.powers, &m.coefficient) {
				return
			}
		}
	})
	return sum, others, err
}

// A monomial reads a product of rational constants and powers of unknowns.
type monomial struct {
	ring        *poly.Ring
	powers      []poly.VarPower
	coefficient big.Rat
	scaled      bool // whether the coefficient may differ from 1 and -1
}

// read reports whether e is such a product, and if so holds it.
func (m *monomial) read(e expr.Expr) bool {
	m.powers = m.powers[:0]
	m.coefficient.SetInt64(1)
	m.scaled = false
	return m.times(e, 3)
}

func (m *monomial) times(e expr.Expr, depth int) bool {
	switch op := e.Op(); {
	case op == expr.OpConst:
		m.scale(e.Value())
		return true
	case op == expr.OpVar:
		return m.raise(e, 1)
	case depth == 0:
	case op == expr.OpNeg:
		m.coefficient.Neg(&m.coefficient)
		return m.times(e.Args()[0], depth-1)
	case op == expr.OpProduct:
		return !slices.ContainsFunc(e.Args(), func(f expr.Expr) bool { return !m.times(f, depth-1) })
	case op == expr.OpPow || op == expr.OpDiv:
		args := e.Args()
		c := args[1].Value()
		if c == nil || c.Sign() <= 0 {
			return false
		}
		if op == expr.OpPow {
			return c.IsInt() && args[0].Op() == expr.OpVar && m.raise(args[0], clampedInt(c.Num()))
		}
		m.scale(c.Inv(c))
		return m.times(args[0], depth-1)
	}
	return false
}

// scale multiplies the coefficient by c, which it may change.
func (m *monomial) scale(c *big.Rat) {
	switch {
	case m.scaled:
		m.coefficient.Mul(&m.coefficient, c)
	case m.coefficient.Sign() < 0:
		m.coefficient.Neg(c)
	default:
		m.coefficient.Set(c)
	}
	m.scaled = true
}

func (m *monomial) raise(unknown expr.Expr, n int) bool {
	j := m.ring.Index(unknown.Name())
	if j < 0 || n > poly.MaxExponent {
		return false
	}
	m.powers = append(m.powers, poly.VarPower{Var: j, Exp: n})
	return true
}
