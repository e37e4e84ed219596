package pasted

import (
	"slices"
	"strings"

	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

// splitAssignment returns the target of st and the tokens of its value, or nil if
// st is no assignment. What cannot be assigned to, as in x + y = 1, is an equation.
func (in *interpreter) splitAssignment(st statement, s *scope) (target *node, rest []token) {
	at := st.find("=", ":=")
	if at < 1 {
		return nil, nil
	}
	start, explicit := 0, st.tokens[at].is(":=")
	if st.startsWith("let", "const") && at > 1 {
		start, explicit = 1, true
	}
	if !explicit && !in.assigns {
		return nil, nil
	}
	end := token{kind: tokEnd, pos: st.tokens[at].pos}
	target = in.parse(append(st.tokens[start:at:at], end))
	if !in.isTarget(target, s) {
		if explicit {
			refuse(target.pos, "only a name can be given a value; for an equation, write ==")
		}
		return nil, nil
	}
	return target, st.tokens[at+1:]
}

func (in *interpreter) isTarget(n *node, s *scope) bool {
	switch n.kind {
	case nodeName:
		return true
	case nodeField:
		return isModule(n, s) || n.operands[0].kind == nodeName
	case nodeList:
		return !slices.ContainsFunc(n.operands, func(element *node) bool { return element.kind != nodeName })
	case nodeCall:
		head := n.operands[0]
		return head.kind == nodeName && !in.options.IsFunction(head.text) && !isBuiltin(head.text)
	}
	return false
}

// assignment reports whether st is an assignment, and carries it out. A value that
// cannot be read is refused only if it is needed.
func (in *interpreter) assignment(st statement, s *scope) bool {
	target, rest := in.splitAssignment(st, s)
	if target == nil {
		return false
	}
	if target.kind == nodeCall && !slices.ContainsFunc(target.operands[1:], func(n *node) bool { return n.kind != nodeName }) {
		in.defineByExpression(target, rest, s)
		return true
	}
	if again := (statement{tokens: rest}).find("="); again >= 0 && in.language != maple && !st.tokens[len(st.tokens)-len(rest)-1].is(":=") {
		refuse(rest[again].pos, "a second = may assign again or make an equation: write one assignment a line, and == in an equation")
	}
	var v value
	refusal := postpone(func() { v = in.evaluate(in.parseValue(rest), s) })
	if refusal != nil {
		v = failure{refusal}
	}
	switch target.kind {
	case nodeName:
		in.bind(target, v, s)
	case nodeList:
		in.unpack(target, v, s)
	case nodeCall:
		in.setElement(target, v, s)
	case nodeField: // a setting such as mp.dps; no field of a variable is ever read
	}
	return true
}

// parseValue returns the right side of an assignment. In y = x, z == 1 the comma
// may as well start another statement.
func (in *interpreter) parseValue(tokens []token) *node {
	n := in.parse(tokens)
	if n.kind == nodeList && n.text == "" && n.operands[0].kind != nodeRelations && (statement{tokens: tokens}).find(relationSymbols...) >= 0 {
		refuse(n.operands[1].pos, "this may be part of the assignment or another statement: start it on a new line")
	}
	return n
}

// defineByExpression reads f(x) = ... and f[x_] := ...
func (in *interpreter) defineByExpression(target *node, body []token, s *scope) {
	name := target.operands[0]
	f := &function{pos: target.pos, parameters: parameterNames(target.operands[1:]), scope: s}
	if in.language == mathematica {
		for i, parameter := range f.parameters {
			f.parameters[i], _, _ = strings.Cut(parameter, "_")
		}
	}
	if earlier := s.names[name.text]; earlier != nil && in.language != matlab || target.text == "[" && in.language != mathematica {
		refuse(target.pos, "this may define %s again or set its elements: give each definition a name of its own, and write indices out", glyph.Excerpt(name.text))
	}
	if refusal := postpone(func() { f.expression = in.parse(body) }); refusal != nil {
		in.bind(name, failure{refusal}, s)
		return
	}
	in.bind(name, f, s)
}

// bind gives a variable its value.
func (in *interpreter) bind(name *node, v value, s *scope) {
	t, isTerm := v.(*term)
	if isTerm && t.unknown != nil && t.unknown.nameless && in.unknowns[name.text] == nil {
		in.unknowns[name.text] = t
		t.unknown.name, t.unknown.nameless = name.text, false
	}
	b := &binding{value: v, name: name.text, pos: name.pos}
	s.names[name.text] = b
	if s.outer != nil {
		return
	}
	in.assignments = append(in.assignments, b)
	// Mathematica and Maple look a name up each time that it is needed, so the
	// value also holds in what was written before.
	if earlier := in.unknowns[name.text]; earlier != nil && earlier != t && (in.language == mathematica || in.language == maple) {
		if failed, ok := v.(failure); ok {
			panic(failed.Refusal)
		}
		if slices.Contains(in.unknownsOf(in.asNumber(name.pos, v)), earlier.unknown) {
			refuseAssignedUnknown(b)
		}
		earlier.unknown.lateValue, b.used = in.asNumber(name.pos, v), true
	}
}

func refuseAssignedUnknown(b *binding) {
	refuse(b.pos, "%s is an unknown, and = assigns to it here: write == for an equation, or assign before its first use", glyph.Excerpt(b.name))
}

// unpack reads x, y = ...
func (in *interpreter) unpack(targets *node, v value, s *scope) {
	elements, isList := v.(list)
	for i, target := range targets.operands {
		element := v
		switch v := v.(type) {
		case failure:
		case *vector:
			element = in.component(target.pos, v, in.firstIndex()+i)
		default:
			if isList && len(elements) == len(targets.operands) && elements[i] != nil {
				element = elements[i]
			} else if len(targets.operands) > 1 {
				refuse(targets.pos, "these %d names do not get as many values", len(targets.operands))
			}
		}
		in.bind(target, element, s)
	}
}

// setElement reads F[1] = ... and F(1) = ...
func (in *interpreter) setElement(target *node, v value, s *scope) {
	name := target.operands[0]
	var elements list
	if b := s.find(name.text); b != nil {
		var isList bool
		if elements, isList = in.lookUp(name, s).(list); !isList {
			refuse(name.pos, "%s is not a list whose elements can be set", glyph.Excerpt(name.text))
		}
	}
	i := in.index(target) - in.firstIndex()
	in.spend(target.pos, max(len(elements), i)/elementsPerStep)
	changed := make(list, max(len(elements), i+1))
	copy(changed, elements)
	changed[i] = v
	if _, failed := v.(failure); failed {
		in.bind(name, v, s)
	} else {
		in.bind(name, changed, s)
	}
}

// elementsPerStep is how many elements of a list are copied for one step.
const elementsPerStep = 8
