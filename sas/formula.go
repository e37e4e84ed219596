package sas

import (
	"iter"
	"slices"

	"github.com/rootbox/rootbox/internal/syntax"
)

// A Formula is a [Constraint], or is made of formulas by [And], [Or], [Not] and
// [Implies].
//
// At each point it is true, false or undefined. A constraint is undefined where one
// of its expressions is, as 1/x is at 0, and so is its negation. An operand that is
// undefined does not matter if the others settle the result: "x = 0 or 1/x > 1" is
// true at 0. A solution is a point at which the formula is true.
type Formula interface {
	// String returns the formula as a statement of the .sas format.
	String() string
	isFormula()
}

func (Constraint) isFormula() {}

type compound struct {
	connective syntax.Connective
	operands   []Formula
}

func (*compound) isFormula() {}

// And returns the formula that is true where all operands are, and false where one is.
func And(operands ...Formula) Formula { return &compound{syntax.And, slices.Clone(operands)} }

// Or returns the formula that is true where one operand is, and false where all are.
func Or(operands ...Formula) Formula { return &compound{syntax.Or, slices.Clone(operands)} }

// Not returns the formula that is true where f is false, and false where f is true.
func Not(f Formula) Formula { return &compound{syntax.Not, []Formula{f}} }

// Implies returns the formula Or(Not(premise), conclusion).
func Implies(premise, conclusion Formula) Formula {
	return &compound{syntax.Implies, []Formula{premise, conclusion}}
}

// asConstraint returns the constraint that a formula is, if it is one.
func asConstraint(f Formula) (Constraint, bool) {
	switch f := f.(type) {
	case Constraint:
		return f, true
	case *Constraint:
		if f != nil {
			return *f, true
		}
	}
	return Constraint{}, false
}

// statements returns the constraints and then the formulas.
func (c Cell) statements() []Formula {
	all := make([]Formula, 0, len(c.Constraints)+len(c.Formulas))
	for _, constraint := range c.Constraints {
		all = append(all, constraint)
	}
	return append(all, c.Formulas...)
}

// sections returns what all cells share, as a cell without a name, and then the cells.
func (s System) sections() []Cell {
	return append([]Cell{{Constraints: s.Constraints, Formulas: s.Formulas}}, s.Cells...)
}

func (s System) hasFormulas() bool {
	return slices.ContainsFunc(s.sections(), func(c Cell) bool { return len(c.Formulas) > 0 })
}

// constraints yields all constraints in the order of the text, those inside formulas
// too. It enters a shared formula once.
func (s System) constraints() iter.Seq[Constraint] {
	return func(yield func(Constraint) bool) {
		var pending []Formula
		for _, section := range s.sections() {
			pending = append(pending, section.statements()...)
		}
		slices.Reverse(pending)
		entered := map[*compound]bool{}
		for len(pending) > 0 {
			next := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			if c, ok := asConstraint(next); ok && !yield(c) {
				return
			}
			if c, ok := next.(*compound); ok && !entered[c] {
				entered[c] = true
				for _, operand := range slices.Backward(c.operands) {
					pending = append(pending, operand)
				}
			}
		}
	}
}
