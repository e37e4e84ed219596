package sas

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
)

// A System is a set of constraints on real unknowns. A solution is a point at
// which every constraint is defined and holds.
type System struct {
	// Vars lists the unknowns in the order of a solution's coordinates. If it is
	// empty they are those of the constraints, in order of first appearance.
	Vars        []string
	Constraints []Constraint
	// Cells makes the system piecewise: a solution must then also satisfy all
	// constraints of at least one cell.
	Cells []Cell
}

// A Cell is one piece of a piecewise system.
type Cell struct {
	Name        string
	Constraints []Constraint
}

// A Relation compares an expression with zero.
type Relation int

// The relations.
const (
	Equal Relation = iota
	NotEqual
	Greater
	GreaterEqual
)

// String returns "=", "!=", ">" or ">=".
func (r Relation) String() string {
	if r < Equal || r > GreaterEqual {
		return "Relation(" + strconv.Itoa(int(r)) + ")"
	}
	return [...]string{"=", "!=", ">", ">="}[r]
}

// holds reports whether a number of the given sign stands in the relation.
func (r Relation) holds(sign int) bool {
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

// A Constraint says that an expression stands in a relation to zero. The zero
// value is 0 = 0.
type Constraint struct {
	relation Relation
	expr     expr.Expr
	poly     *poly.Poly // if set, it stands in for expr
}

// A Side is what can stand on either side of a relation.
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
	c := Constraint{relation: r}
	switch a := any(a).(type) {
	case poly.Poly:
		difference := a.Sub(any(b).(poly.Poly))
		c.poly = &difference
	case expr.Expr:
		c.expr = a.Sub(any(b).(expr.Expr))
	}
	return c
}

// Relation returns how c compares its expression with zero.
func (c Constraint) Relation() Relation { return c.relation }

// Expr returns the expression that c compares with zero. A polynomial that has
// an error gives 0/0, which is defined nowhere.
func (c Constraint) Expr() expr.Expr {
	if c.poly == nil {
		return c.expr
	}
	if c.poly.Err() != nil {
		return expr.Int(0).Div(expr.Int(0))
	}
	return exprOf(*c.poly, expr.Var)
}

// exprOf returns p as an expression, in which leaf gives each variable.
func exprOf(p poly.Poly, leaf func(name string) expr.Expr) expr.Expr {
	names := p.Ring().Vars()
	var terms []expr.Expr
	for e, coefficient := range p.Terms() {
		var factors []expr.Expr
		if coefficient.Cmp(big.NewRat(1, 1)) != 0 {
			factors = append(factors, expr.Const(coefficient))
		}
		for j, k := range e {
			switch {
			case k == 1:
				factors = append(factors, leaf(names[j]))
			case k > 1:
				factors = append(factors, leaf(names[j]).Pow(expr.Int(int64(k))))
			}
		}
		terms = append(terms, expr.Product(factors...))
	}
	return expr.Sum(terms...)
}

// unknowns returns the unknowns in the order of a solution's coordinates.
func (s System) unknowns() []string {
	if len(s.Vars) > 0 {
		return slices.Clone(s.Vars)
	}
	var vars []string
	seen := make(map[string]bool)
	for _, cell := range append([]Cell{{Constraints: s.Constraints}}, s.Cells...) {
		for _, c := range cell.Constraints {
			names := expr.Vars(c.expr)
			if c.poly != nil {
				names = c.poly.Vars()
			}
			for _, name := range names {
				if !seen[name] {
					seen[name], vars = true, append(vars, name)
				}
			}
		}
	}
	return vars
}
