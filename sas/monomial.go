package sas

import (
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
)

// A monomial reads a product of rational constants and powers of unknowns.
type monomial struct {
	ring        *poly.Ring
	exps        []int
	coefficient big.Rat
	scaled      bool // whether the coefficient may differ from 1 and -1
}

// read reports whether e is such a product, and if so holds it.
func (m *monomial) read(e expr.Expr) bool {
	clear(m.exps)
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
	if j < 0 || n > poly.MaxExponent-m.exps[j] {
		return false
	}
	m.exps[j] += n
	return true
}
