package pasted

import (
	"slices"

	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

// A system is what a text asks to be solved.
type system struct {
	pos      int
	formulas []*term
	listed   []*term // the unknowns that a solver is asked for, if it names them
}

// appendFormulas appends the formulas in v. A number stands for its being zero.
func (in *interpreter) appendFormulas(formulas []*term, pos int, v value) []*term {
	for _, leaf := range in.flatten(pos, v) {
		t, ok := leaf.(*term)
		if !ok || t.role == number {
			t = in.asNumber(pos, leaf)
			if !t.variable {
				refuse(t.pos, "a constant stands where an equation should; if it belongs to the one before, look for a stray comma or space")
			}
			t = relate(t, "=", compose(pos, "0"))
		}
		formulas = append(formulas, t)
	}
	return formulas
}

// roleOf returns the highest role among the terms in v.
func (in *interpreter) roleOf(pos int, v value) (highest role) {
	for _, leaf := range in.flatten(pos, v) {
		if t, ok := leaf.(*term); ok {
			highest = max(highest, t.role)
		}
	}
	return highest
}

// addConditions adds the inequalities that stand before or after the call of a
// solver, which is how a user adds a range to what was pasted. Whatever else comes
// after the call can no longer change its system.
func (in *interpreter) addConditions(posed *system, stated []statedValue, after []statement, s *scope) {
	final := newScope(s)
	for _, t := range posed.listed {
		final.names[t.unknown.name] = &binding{value: t}
	}
	for _, st := range after {
		if st.callsSolver() && !st.startsWith("def", "function") {
			refuseSecondSolver(st.first().pos)
		}
		if in.isRelation(st) {
			stated = append(stated, in.state(st, final)...)
		}
	}
	for _, v := range stated {
		switch in.roleOf(v.pos, v.value) {
		case number:
		case condition:
			posed.formulas = append(posed.formulas, in.asFormula(v.pos, v.value))
		case equation:
			refuse(v.pos, "this equation stands outside the call of the solver: move it into the call, or remove it")
		}
	}
}

// isRelation reports whether a statement after the call of a solver states one.
func (in *interpreter) isRelation(st statement) bool {
	at := st.find(relationSymbols...)
	if st.first().is("(") && at < 0 {
		return slices.ContainsFunc(st.tokens, func(t token) bool { return t.is(relationSymbols...) })
	}
	if at < 0 || st.startsWith("for", "while", "if", "elif", "elseif", "assert", "def", "function") {
		return false
	}
	if !st.tokens[at].is("=") {
		return st.find(":=") < 0
	}
	isArithmetic := statement{tokens: st.tokens[:at]}.find("+", "-", "*", "/", "^", "**") >= 0
	return isArithmetic || in.language == maple && st.find(":=") < 0
}

// systemWithoutSolver returns the system of a text that calls no solver: what its
// statements state, and the values of the variables that nothing uses. A bare
// expression is an equation in a list, or where the text has no other.
func (in *interpreter) systemWithoutSolver(stated []statedValue, s *scope) system {
	var posed system
	for _, b := range in.assignments {
		if v := in.leftOver(b, s, &posed); v != nil {
			stated = append(stated, statedValue{v, b.pos})
		}
	}
	slices.SortStableFunc(stated, func(a, b statedValue) int { return a.pos - b.pos })
	hasEquation := slices.ContainsFunc(stated, func(v statedValue) bool { return in.roleOf(v.pos, v.value) == equation })
	for _, v := range stated {
		if t, ok := v.value.(*term); ok && t.role == number && (hasEquation || t.unknown != nil) {
			refuse(v.pos, "this holds no relation and nothing uses it: add \"== 0\" if it is an equation, or start it with # if it is a remark")
		}
		posed.formulas = in.appendFormulas(posed.formulas, v.pos, v.value)
	}
	if len(posed.formulas) == 0 {
		refuse(in.firstPos(), "the input holds no relation, such as x^2 = 2, and no call of a solver")
	}
	present := in.unknownsOf(posed.formulas...)
	for _, b := range in.assignments {
		if t := in.unknowns[b.name]; t != nil && b.value != value(t) && slices.Contains(present, t.unknown) && posed.listed == nil {
			refuseAssignedUnknown(b)
		}
	}
	return posed
}

// leftOver returns the equations that a variable holds if nothing uses it, or nil.
// Those of a function are in its parameters, which are added to the system.
func (in *interpreter) leftOver(b *binding, s *scope, posed *system) value {
	if b.used {
		return nil
	}
	v := b.value
	if f, ok := v.(*function); ok {
		if posed.listed != nil {
			refuse(b.pos, "no solver is called, and %s is a second function that nothing uses: keep the one whose zeros are meant", glyph.Excerpt(b.name))
		}
		var values list
		values, posed.listed = in.zerosOf(b.pos, []*function{f}, true)
		v = values[0]
	}
	isUnknowns := in.asUnknowns(b.pos, v) != nil
	holdsUnknown := slices.ContainsFunc(in.flatten(b.pos, v), func(leaf value) bool {
		t, ok := leaf.(*term)
		return ok && (t.variable || t.role != number)
	})
	own := in.unknowns[b.name]
	switch {
	case own != nil && b.value != value(own):
		refuseAssignedUnknown(b)
	case isUnknowns && in.declarations > 0, !holdsUnknown:
		return nil
	case s.names[b.name] != b:
		refuse(b.pos, "%s gets another value before this one is used: give each equation a name of its own", glyph.Excerpt(b.name))
	}
	return v
}
