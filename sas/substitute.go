package sas

import (
	"maps"
	"slices"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// Substitute returns a system with the given values in place of the unknowns of those
// names, all at once. So a system can be parsed once with names for its parameters, and
// solved for many values of them. The system that is passed does not change.
//
// The other unknowns keep their order whatever the values are, and any new ones that the
// values hold come after them. An interval stands for the same coefficient wherever its
// name occurs.
//
// The error is an [*InputError] for a name that is no unknown of the system, or for a
// value that [Relate] would refuse.
func Substitute[T Operand](system System, values map[string]T) (System, error) {
	vars := system.unknowns()
	known := setOf(vars)
	exprs := make(map[string]expr.Expr, len(values))
	var brought []string // the unknowns of the values
	for _, name := range slices.Sorted(maps.Keys(values)) {
		value := termOf(values[name])
		switch {
		case !known[name]:
			return System{}, &InputError{Reason: name + " is not among the unknowns"}
		case value.err() != nil:
			return System{}, &InputError{Reason: "bad value for " + name, Cause: value.err()}
		}
		exprs[name] = value.expression()
		brought = append(brought, expr.Vars(exprs[name])...)
	}

	stays := setOf(brought)
	vars = slices.DeleteFunc(vars, func(name string) bool {
		_, replaced := values[name]
		return replaced && !stays[name]
	})
	for _, name := range brought {
		if !known[name] {
			known[name], vars = true, append(vars, name)
		}
	}
	substituted, err := system.rewrite(substitutions(system, exprs))
	substituted.Vars = vars
	return substituted, err
}

func setOf(names []string) map[string]bool {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	return set
}

// substitutions returns what becomes of each constraint in which a value has a place.
func substitutions(system System, values map[string]expr.Expr) map[Constraint]Constraint {
	hasValue := func(name string) bool {
		_, ok := values[name]
		return ok
	}
	var (
		old   []Constraint
		exprs []expr.Expr
	)
	for c := range system.constraints() {
		if c.given.Poly == nil || slices.ContainsFunc(c.given.Vars(), hasValue) {
			old, exprs = append(old, c), append(exprs, c.Expr())
		}
	}
	changes := make(map[Constraint]Constraint, len(old))
	for i, e := range expr.Substitute(values, exprs...) {
		changes[old[i]] = Constraint{given: pieces.Constraint{Relation: old[i].given.Relation, Expr: e}}
	}
	return changes
}

// rewrite returns the statements and cells of s, with some constraints replaced by others.
func (s System) rewrite(changes map[Constraint]Constraint) (System, error) {
	r := rewriter{changes: changes, done: map[*compound]Formula{}}
	var sections []Cell
	for _, old := range s.sections() {
		section := Cell{Name: old.Name}
		for _, c := range old.Constraints {
			section.Constraints = append(section.Constraints, r.constraint(c))
		}
		var err error
		if section.Formulas, err = r.formulas(old.Formulas, 0); err != nil {
			return System{}, err
		}
		sections = append(sections, section)
	}
	return System{Constraints: sections[0].Constraints, Formulas: sections[0].Formulas, Cells: append([]Cell(nil), sections[1:]...)}, nil
}

// A rewriter replaces constraints in formulas, and keeps what they share.
type rewriter struct {
	changes map[Constraint]Constraint
	done    map[*compound]Formula
}

func (r rewriter) constraint(c Constraint) Constraint {
	if changed, ok := r.changes[c]; ok {
		return changed
	}
	return c
}

func (r rewriter) formulas(list []Formula, depth int) ([]Formula, error) {
	if depth > maxFormulaDepth {
		return nil, errDeepFormula
	}
	var rewritten []Formula
	for _, f := range list {
		if c, ok := asConstraint(f); ok {
			rewritten = append(rewritten, r.constraint(c))
			continue
		}
		joined, ok := f.(*compound)
		if !ok {
			return nil, errNoFormula
		}
		if r.done[joined] == nil {
			operands, err := r.formulas(joined.operands, depth+1)
			if err != nil {
				return nil, err
			}
			r.done[joined] = &compound{joined.connective, operands}
		}
		rewritten = append(rewritten, r.done[joined])
	}
	return rewritten, nil
}
