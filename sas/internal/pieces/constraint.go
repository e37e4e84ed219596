package pieces

import (
	"errors"
	"math"
	"math/big"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
)

// A Relation compares a number with zero.
type Relation int

// The relations, with the values of their public twins in package sas.
const (
	Equal Relation = iota
	NotEqual
	Greater
	GreaterEqual
)

// Holds reports whether a number of the given sign stands in the relation.
func (r Relation) Holds(sign int) bool {
	switch r {
	case Equal:
		return sign == 0
	case NotEqual:
		return sign != 0
	case Greater:
		return sign > 0
	}
	return sign >= 0
}

// failsOn reports whether no number in x stands in the relation.
func (r Relation) failsOn(x interval.Big) bool {
	switch {
	case x.IsEmpty():
		return true
	case x.IsZero():
		return !r.Holds(0)
	case x.IsPositive():
		return !r.Holds(1)
	}
	return x.IsNegative() && !r.Holds(-1)
}

// A Constraint compares an expression with zero, as it was given.
type Constraint struct {
	Relation Relation
	Expr     expr.Expr
	Poly     *poly.Poly // if set, it stands in for Expr
}

// Expression returns what c compares with zero. A polynomial that has an error
// gives 0/0, which is defined nowhere.
func (c Constraint) Expression() expr.Expr {
	if c.Poly == nil {
		return c.Expr
	}
	if errors.Is(c.Poly.Err(), poly.ErrNotFinite) {
		return expr.Float(math.NaN()) // which keeps that error
	}
	if c.Poly.Err() != nil {
		return expr.Int(0).Div(expr.Int(0))
	}
	return exprOf(*c.Poly, expr.Var)
}

// Vars returns the unknowns that occur in c.
func (c Constraint) Vars() []string {
	if c.Poly != nil {
		return c.Poly.Vars()
	}
	return expr.Vars(c.Expr)
}

// A Condition compares a polynomial in the unknowns and symbols with zero.
type Condition struct {
	Poly     poly.Poly
	Relation Relation
	// IfZero, if set, must be positive where Poly is zero. It describes the domain
	// of a real power.
	IfZero *poly.Poly
}

// exprOf returns p as an expression, in which leaf gives each variable.
func exprOf(p poly.Poly, leaf func(name string) expr.Expr) expr.Expr {
	var terms []expr.Expr
	one, known := big.NewRat(1, 1), make(map[poly.VarPower]expr.Expr)
	for powers, coefficient := range p.SparseTerms() {
		var factors []expr.Expr
		if coefficient.Cmp(one) != 0 {
			factors = append(factors, expr.Const(coefficient))
		}
		for _, w := range powers {
			factor, ok := known[w]
			if !ok {
				factor = leaf(p.Ring().Name(w.Var))
				if w.Exp > 1 {
					factor = factor.Pow(expr.Int(int64(w.Exp)))
				}
				known[w] = factor
			}
			factors = append(factors, factor)
		}
		terms = append(terms, expr.Product(factors...))
	}
	return expr.Sum(terms...)
}

// Not returns the constraint that is defined where c is, and holds where c fails.
func (c Constraint) Not() Constraint {
	c.Relation = [...]Relation{Equal: NotEqual, NotEqual: Equal, Greater: GreaterEqual, GreaterEqual: Greater}[c.Relation]
	switch {
	case c.Relation == Equal || c.Relation == NotEqual:
	case c.Poly != nil:
		negated := c.Poly.Neg()
		c.Poly = &negated
	default:
		c.Expr = c.Expr.Neg()
	}
	return c
}
