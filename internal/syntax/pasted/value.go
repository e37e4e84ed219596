package pasted

import (
	"slices"
	"strings"
)

// A value is what an expression stands for. Values are never changed once made,
// except that an unknown learns its name and what is assumed of it.
type value interface {
	// what names the kind of value, for a message.
	what() string
}

// A term is a number or a formula, as a pattern of the .sas format: its operands
// go between its parts. Terms are shared, so they form a directed acyclic graph.
type term struct {
	pos      int
	parts    []string // one more than operands
	operands []*term
	unknown  *unknown // if it is one; it then has no parts
	role     role
	variable bool // it holds an unknown
}

// A role tells numbers from formulas, and equations from other formulas.
type role uint8

const (
	number role = iota
	condition
	equation // a formula that holds an equation
)

// An unknown is a name with no value.
type unknown struct {
	name      string
	pos       int    // where it first stands
	rank      int    // how many unknowns were declared before it
	declared  bool   // by a declaration, or in the call of a solver
	sign      string // a relation that it is declared to have with 0, or ""
	nameless  bool   // it takes the name of the first variable that it is assigned to
	raised    bool   // it is the base of a power with an unknown exponent
	lateValue *term  // the value that it got after its use, in Mathematica or Maple
}

// A list is any list, tuple, set or array. An element that was never set is nil.
type list []value

// A rule says that an unknown is to be replaced.
type rule struct{ old, replacement value }

// A quotation is a string, at an offset of the text.
type quotation struct {
	pos  int
	text string
}

// A module is one of Python's, whose functions and constants are read by name.
type module struct{}

// A failure stands for what could not be read, until it is needed.
type failure struct{ *Refusal }

func (t *term) what() string {
	if t.role == number {
		return "a number"
	}
	return "a relation"
}

func (list) what() string      { return "a list" }
func (span) what() string      { return "a range" }
func (rule) what() string      { return "a rule" }
func (quotation) what() string { return "a string" }
func (module) what() string    { return "a module" }
func (failure) what() string   { return "something unread" }

// compose returns the term with the operands in place of the underscores.
func compose(pos int, pattern string, operands ...*term) *term {
	return newTerm(pos, strings.Split(pattern, "_"), operands)
}

func newTerm(pos int, parts []string, operands []*term) *term {
	t := &term{pos: pos, parts: parts, operands: operands}
	for _, operand := range operands {
		t.variable = t.variable || operand.variable
		t.role = max(t.role, operand.role)
	}
	return t
}

// enclose returns the term with the separator between its operands, and open and
// a closing bracket around them.
func enclose(pos int, open, separator string, operands []*term) *term {
	parts := slices.Repeat([]string{separator}, len(operands)+1)
	parts[0], parts[len(operands)] = open, ")"
	return newTerm(pos, parts, operands)
}

// relate returns the formula left operator right, for an operator of .sas.
func relate(left *term, operator string, right *term) *term {
	t := enclose(left.pos, "(", " "+operator+" ", []*term{left, right})
	t.role = condition
	if operator == "=" {
		t.role = equation
	}
	return t
}

// flatten returns the values in v that are not lists, in order.
func (in *interpreter) flatten(pos int, v value) []value {
	var leaves []value
	var visit func(value)
	visit = func(v value) {
		in.descend(pos)
		defer in.ascend()
		switch v := v.(type) {
		case nil:
			refuse(pos, "an element of this list is never given a value")
		case failure:
			panic(v.Refusal)
		case list:
			for _, element := range v {
				visit(element)
			}
		default:
			leaves = append(leaves, v)
		}
	}
	visit(v)
	return leaves
}

// asNumber returns v, which stands at offset pos, if it is a number.
func (in *interpreter) asNumber(pos int, v value) *term {
	switch v := v.(type) {
	case *term:
		if v.role == number {
			return v
		}
	case *vector:
		return in.scalar(pos, v)
	case *function:
		refuse(pos, "a function stands where a number should: call it with its arguments")
	case list:
		refuse(pos, "a list stands where a number should: write each equation out, and group with round brackets")
	}
	refuse(pos, "%s stands where a number should", v.what())
	return nil
}

// asFormula returns v if it is a formula, or the conjunction of a list of them.
func (in *interpreter) asFormula(pos int, v value) *term {
	var formulas []*term
	for _, leaf := range in.flatten(pos, v) {
		t, ok := leaf.(*term)
		if !ok || t.role == number {
			refuse(pos, "%s stands where a relation should: write each relation in full, as in x > 0 && y > 0", leaf.what())
		}
		formulas = append(formulas, t)
	}
	switch len(formulas) {
	case 0:
		zero := compose(pos, "0")
		return relate(zero, "<=", zero)
	case 1:
		return formulas[0]
	}
	return enclose(pos, "(", " and ", formulas)
}

// asUnknowns returns the unknowns that v lists, or nil if it holds anything else.
func (in *interpreter) asUnknowns(pos int, v value) []*term {
	var unknowns []*term
	for _, leaf := range in.flatten(pos, v) {
		t, ok := leaf.(*term)
		if !ok || t.unknown == nil || t.unknown.lateValue != nil {
			return nil
		}
		unknowns = append(unknowns, t)
	}
	return unknowns
}

// unknownNamed returns the one unknown of that name.
func (in *interpreter) unknownNamed(pos int, name string) *term {
	t := in.unknowns[name]
	if t == nil {
		t = &term{pos: pos, variable: true, unknown: &unknown{name: name, pos: pos}}
		in.unknowns[name] = t
	}
	return t
}

// walk calls visit once for each term that the roots hold, operands first.
func (in *interpreter) walk(roots []*term, visit func(*term)) {
	seen := map[*term]bool{}
	var descend func(*term)
	descend = func(t *term) {
		if seen[t] {
			return
		}
		in.descend(t.pos)
		defer in.ascend()
		for _, operand := range t.children() {
			descend(operand)
		}
		seen[t] = true
		visit(t)
	}
	for _, root := range roots {
		descend(root)
	}
}

// children returns the terms that t is made of.
func (t *term) children() []*term {
	if t.unknown != nil && t.unknown.lateValue != nil {
		return []*term{t.unknown.lateValue}
	}
	return t.operands
}

// unknownsOf returns the unknowns that the roots hold, in order of appearance.
func (in *interpreter) unknownsOf(roots ...*term) []*unknown {
	var found []*unknown
	in.walk(roots, func(t *term) {
		if t.unknown != nil && t.unknown.lateValue == nil {
			found = append(found, t.unknown)
		}
	})
	return found
}
