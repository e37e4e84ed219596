package sas

import (
	"math"
	"math/big"
	"strconv"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// A Relation compares two numbers.
type Relation int

// The relations. A [Constraint] has one of the first four: it takes a < b as b - a > 0.
const (
	Equal Relation = iota
	NotEqual
	Greater
	GreaterEqual
	Less
	LessEqual
)

// String returns "=", "!=", ">", ">=", "<" or "<=".
func (r Relation) String() string {
	if r < Equal || r > LessEqual {
		return "Relation(" + strconv.Itoa(int(r)) + ")"
	}
	return [...]string{"=", "!=", ">", ">=", "<", "<="}[r]
}

// A Constraint says that an expression stands in a relation to zero. The zero
// value is 0 = 0.
type Constraint struct{ given pieces.Constraint }

// A Side is what can stand on both sides of [Eq] and its like. For sides of two kinds,
// or a number, use [Relate].
type Side interface{ poly.Poly | expr.Expr }

// Eq returns the constraint a = b.
func Eq[T Side](a, b T) Constraint { return relate(a, b, Equal) }

// Ne returns the constraint a != b.
func Ne[T Side](a, b T) Constraint { return relate(a, b, NotEqual) }

// Gt returns the constraint a > b.
func Gt[T Side](a, b T) Constraint { return relate(a, b, Greater) }

// Ge returns the constraint a >= b.
func Ge[T Side](a, b T) Constraint { return relate(a, b, GreaterEqual) }

// Lt returns the constraint a < b.
func Lt[T Side](a, b T) Constraint { return relate(b, a, Greater) }

// Le returns the constraint a <= b.
func Le[T Side](a, b T) Constraint { return relate(b, a, GreaterEqual) }

func relate[T Side](a, b T, r Relation) Constraint {
	c := pieces.Constraint{Relation: pieces.Relation(r)}
	switch a := any(a).(type) {
	case poly.Poly:
		difference := a.Sub(any(b).(poly.Poly))
		c.Poly = &difference
	case expr.Expr:
		c.Expr = a.Sub(any(b).(expr.Expr))
	}
	if c.Expr.Err() != nil {
		c.Expr, c.Poly = expr.Expr{}, notFinite().poly
	}
	return Constraint{given: c}
}

// An Operand is a polynomial, an expression or a number. A float64 is taken exactly, so
// 0.1 is not 1/10. An interval is an interval coefficient, independent of every other:
// see [expr.Range].
type Operand interface {
	poly.Poly | expr.Expr | int | int64 | float64 | *big.Rat | interval.Interval
}

// Relate returns the constraint that a stands in a relation to b, as in
// Relate(x, Less, 2.5).
//
// To solve a system with it is an [*InputError] if the relation is none of the six, or
// if an operand is NaN, infinite, nil, unbounded or empty. For such an operand the error
// wraps [ErrNotFinite].
func Relate[A, B Operand](a A, r Relation, b B) Constraint {
	left, right := termOf(a), termOf(b)
	switch {
	case r < Equal || r > LessEqual:
		return relate(noVars.Var(r.String()), poly.Poly{}, Equal) // which has an error that names r
	case r == Less:
		left, right, r = right, left, Greater
	case r == LessEqual:
		left, right, r = right, left, GreaterEqual
	}
	if left.poly == nil && right.poly == nil {
		return relate(left.expr, right.expr, r)
	}
	if p, q := left.polynomial(), right.polynomial(); p != nil && q != nil {
		return relate(*p, *q, r)
	}
	for _, t := range []term{left, right} {
		if t.err() != nil {
			return relate(*t.poly, poly.Poly{}, r)
		}
	}
	return relate(left.expression(), right.expression(), r)
}

// Relation returns how c compares its expression with zero.
func (c Constraint) Relation() Relation { return Relation(c.given.Relation) }

// Expr returns the expression that c compares with zero. A polynomial that has
// an error gives 0/0, which is defined nowhere.
func (c Constraint) Expr() expr.Expr { return c.given.Expression() }

// A term is an operand: a polynomial if poly is set, and otherwise an expression. A bad
// number is a polynomial with an error, which a constraint keeps until it is solved.
type term struct {
	poly *poly.Poly
	expr expr.Expr
}

// noVars is the ring of the constants.
var noVars *poly.Ring

func termOf[T Operand](x T) term {
	switch x := any(x).(type) {
	case poly.Poly:
		return term{poly: &x}
	case expr.Expr:
		if x.Err() == nil {
			return term{expr: x}
		}
	case int:
		return term{expr: expr.Int(int64(x))}
	case int64:
		return term{expr: expr.Int(x)}
	case float64:
		return termOf(expr.Float(x))
	case *big.Rat:
		if x != nil {
			return term{expr: expr.Const(x)}
		}
	case interval.Interval:
		if ends, err := RangeOf(x); err == nil && ends.Width() != nil {
			return term{expr: expr.Range(ends.Lo, ends.Hi)}
		}
	}
	return notFinite()
}

func notFinite() term { return term{poly: new(noVars.Float(math.NaN()))} }

// polynomial returns t if it is a polynomial or a rational number, and otherwise nil.
func (t term) polynomial() *poly.Poly {
	if t.poly == nil && t.expr.Op() == expr.OpConst {
		return new(noVars.Const(t.expr.Value()))
	}
	return t.poly
}

func (t term) expression() expr.Expr {
	return pieces.Constraint{Poly: t.poly, Expr: t.expr}.Expression()
}

// err returns the error of a bad polynomial or number.
func (t term) err() error {
	if t.poly == nil {
		return nil
	}
	return t.poly.Err()
}
