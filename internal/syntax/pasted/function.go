package pasted

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

// A function is one that the text defines, by an expression or by statements.
type function struct {
	pos        int
	parameters []string
	defaults   list // of the last parameters
	expression *node
	body       []statement
	result     string // the variable that holds the result, in MATLAB
	scope      *scope // where it was defined
	extra      list   // the last arguments, where they are already given
}

func (*function) what() string { return "a function" }

// parameterNames returns the names that the nodes must be.
func parameterNames(nodes []*node) []string {
	var names []string
	for _, n := range nodes {
		if n.kind != nodeName {
			refuse(n.pos, "the parameters of a function must be plain names")
		}
		names = append(names, n.text)
	}
	return names
}

// defineFunction carries out a def or a function statement. Parameters that cannot
// be read are refused only if the function is needed.
func (in *interpreter) defineFunction(st statement, s *scope) {
	p := in.parser(st.tokens[1:])
	f := &function{pos: st.first().pos, body: st.body, scope: s}
	var results *node
	if st.find("=") >= 0 {
		results = p.primary().simplifiedList()
		p.expect("=")
	}
	name := p.name()
	refusal := postpone(func() {
		if results != nil {
			f.result = parameterNames([]*node{results})[0]
		}
		if p.at("(") {
			in.readParameters(f, p.items("(", ")"))
		}
		p.finish()
	})
	if refusal != nil {
		in.bind(name, failure{refusal}, s)
	} else {
		in.bind(name, f, s)
	}
}

// readParameters reads names, of which the last may have values, as in f(x, a=2).
func (in *interpreter) readParameters(f *function, parameters []*node) {
	for i, parameter := range parameters {
		if name, setting := keyword(parameter); name != nil {
			parameters[i], f.defaults = name, append(f.defaults, in.evaluate(setting, f.scope))
		} else if f.defaults != nil {
			refuse(parameter.pos, "this parameter needs a value, as those before it have")
		}
	}
	f.parameters = parameterNames(parameters)
}

// simplifiedList returns the element of a list that has only one, or n.
func (n *node) simplifiedList() *node {
	if n.kind == nodeList {
		return n.simplified()
	}
	return n
}

// apply returns the value of f for the arguments, and the variables that it had.
// The value is nil if f returns none.
func (in *interpreter) apply(pos int, f *function, arguments list) (value, *scope) {
	in.descend(pos)
	defer in.ascend()
	if missing := len(f.parameters) - len(arguments); 0 < missing && missing <= len(f.defaults) {
		arguments = slices.Concat(arguments, f.defaults[len(f.defaults)-missing:])
	}
	if len(arguments) != len(f.parameters) {
		refuse(pos, "the function has the parameters (%s), and gets %d values", glyph.Excerpt(strings.Join(f.parameters, ", ")), len(arguments))
	}
	local := newScope(f.scope)
	for i, name := range f.parameters {
		local.names[name] = &binding{value: arguments[i]}
	}
	if f.expression != nil {
		return in.evaluate(f.expression, local), local
	}
	for i, st := range f.body {
		isLast := i == len(f.body)-1
		switch returns := st.first().is("return"); {
		case returns && (len(st.tokens) == 2 || st.tokens[1].is("nothing")), isLast && st.startsWith("nothing"):
			return nil, local
		case returns:
			return in.evaluate(in.parse(st.tokens[1:]), local), local
		case in.execute(st, local):
		case isLast && in.language == julia:
			return in.evaluate(in.parse(st.tokens), local), local
		default:
			refuse(st.first().pos, "only assignments and return are read in a function")
		}
	}
	if f.result != "" && local.names[f.result] != nil {
		return in.lookUp(newNode(nodeName, pos, f.result), local), local
	}
	return nil, local
}

// A vector is the argument that a numerical solver passes to a function. Its use
// tells whether it is one unknown or several, and how many.
type vector struct {
	name     string
	whole    *term         // if it is used as one number
	elements map[int]*term // by index
}

func (*vector) what() string { return "the vector of the unknowns" }

func (in *interpreter) scalar(pos int, v *vector) *term {
	if len(v.elements) > 0 {
		refuseVectorArithmetic(pos, v)
	}
	if v.whole == nil {
		v.whole = in.unknownNamed(pos, v.name)
	}
	return v.whole
}

func (in *interpreter) component(pos int, v *vector, index int) *term {
	if v.whole != nil {
		refuseVectorArithmetic(pos, v)
	}
	if v.elements[index] == nil {
		v.elements[index] = in.unknownNamed(pos, fmt.Sprintf("%s[%d]", v.name, index))
		v.elements[index].unknown.nameless = true
	}
	return v.elements[index]
}

func refuseVectorArithmetic(pos int, v *vector) {
	refuse(pos, "%s is used both whole and by its elements, and arithmetic on vectors is not read: write each equation out", glyph.Excerpt(v.name))
}

// zerosOf returns the values of the functions at unknown arguments, and those
// unknowns. Where each of several parameters is an unknown, separate is set.
func (in *interpreter) zerosOf(pos int, functions []*function, separate bool) (values list, unknowns []*term) {
	var vectors []*vector
	for _, f := range functions {
		free := f.parameters[:max(len(f.parameters)-max(len(f.extra), len(f.defaults)), 0)]
		var arguments list
		inPlace := in.language == julia && len(free) == 2 && f.expression == nil
		if inPlace { // as in f!(F, x), which fills F
			arguments, free = list{list{}}, free[1:]
		}
		if !separate {
			free = free[:min(len(free), 1)]
		}
		for i, name := range free {
			if i == len(vectors) {
				vectors = append(vectors, &vector{name: name, elements: map[int]*term{}})
			}
			arguments = append(arguments, vectors[i])
		}
		result, local := in.apply(pos, f, append(arguments, f.extra...))
		if inPlace {
			result = local.names[f.parameters[0]].value
		}
		if result == nil {
			refuse(f.pos, "this function returns nothing")
		}
		values = append(values, result)
	}
	for _, v := range vectors {
		if len(v.elements) == 0 {
			unknowns = append(unknowns, in.scalar(pos, v))
		}
		for _, index := range slices.Sorted(maps.Keys(v.elements)) {
			unknowns = append(unknowns, v.elements[index])
		}
	}
	return values, unknowns
}
