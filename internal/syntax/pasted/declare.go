package pasted

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rootbox/rootbox/internal/pattern"
	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

// declaringMacros are Julia's, which an @ goes before.
var declaringMacros = []string{"variables", "var", "vars", "syms", "polyvar", "parameters"}

// declare returns the unknown of that name, and forgets what was assumed of it.
func (in *interpreter) declare(pos int, name, sign string) *term {
	in.spend(pos, 1)
	t := in.unknownNamed(pos, name)
	if u := t.unknown; !u.declared {
		u.declared, u.rank = true, in.declarations
		in.declarations++
	}
	t.unknown.sign = sign
	return t
}

// declareNames reads the names after syms, vars or a macro, and any property that
// follows them, such as positive.
func (in *interpreter) declareNames(tokens []token, s *scope) {
	p := in.parser(slices.DeleteFunc(slices.Clone(tokens), func(t token) bool { return t.is(",") }))
	var declared []*term
	for p.token().kind != tokEnd {
		p.accept("::")
		name := p.name()
		sign, isProperty := setNamed(name, s)
		switch {
		case isProperty && sign != "" && p.beforeLast.is("::"):
			refuse(name.pos, "state this as a relation, such as x > 0")
		case isProperty && sign != "":
			for _, t := range declared {
				t.unknown.sign = sign
			}
		case isProperty:
		case p.at("("):
			refuse(name.pos, "%s is declared as a function, and the unknowns must be numbers", glyph.Excerpt(name.text))
		case p.accept("["):
			s.names[name.text] = &binding{value: in.declareArray(p, name)}
		default:
			declared = append(declared, in.declare(name.pos, name.text, ""))
			s.names[name.text] = &binding{value: declared[len(declared)-1]}
		}
	}
}

// declareArray reads the rest of Julia's x[1:n].
func (in *interpreter) declareArray(p *parser, name *node) list {
	first, colon, last := p.next(), p.next(), p.next()
	count, err := strconv.Atoi(last.text)
	if first.text != "1" || !colon.is(":") || err != nil {
		refuse(first.pos, "write the range of the indices out, as in x[1:3]")
	}
	p.expect("]")
	var elements list
	for i := range count {
		elements = append(elements, in.declare(name.pos, fmt.Sprintf("%s[%d]", name.text, i+1), ""))
	}
	return elements
}

// numberedNames matches SymPy's x1:4, which stands for x1, x2 and x3.
var numberedNames = pattern.New(`^(.*?)([0-9]{0,6}):([0-9]{1,6})$`)

// symbols reads SymPy's symbols, Symbol and var.
func (in *interpreter) symbols(n *node, s *scope) value {
	if len(n.operands) < 2 || n.operands[1].kind != nodeString {
		refuse(n.pos, "write the names of the unknowns out in one string, as in symbols('x y')")
	}
	sign := symbolSign(n.operands[2:])
	var unknowns list
	add := func(name string) {
		t := in.declare(n.operands[1].pos, name, sign)
		t.unknown.nameless = !in.options.IsName(name)
		if n.operands[0].text == "var" {
			s.names[name] = &binding{value: t}
		}
		unknowns = append(unknowns, t)
	}
	for name := range strings.FieldsFuncSeq(n.operands[1].text, func(r rune) bool { return r == ',' || glyph.IsSpace(r) }) {
		if match := numberedNames().FindStringSubmatch(name); match != nil {
			from, _ := strconv.Atoi(match[2]) // 0 if it is left out
			to, _ := strconv.Atoi(match[3])
			for i := from; i < to; i++ {
				add(match[1] + strconv.Itoa(i))
			}
		} else if strings.Contains(name, ":") {
			refuse(n.operands[1].pos, "write the names of the unknowns out")
		} else {
			add(name)
		}
	}
	if len(unknowns) == 1 {
		return unknowns[0]
	}
	return unknowns
}

// symbolSign returns the relation to 0 that options such as positive=True state.
func symbolSign(options []*node) (sign string) {
	for _, option := range options {
		name, setting := keyword(option)
		if name == nil || setting.text != "True" {
			refuse(option.pos, "of a symbol's properties, only those such as real=True and positive=True are read")
		}
		stated, known := setNamed(name, newScope(nil))
		switch {
		case !known, stated != "" && sign != "":
			refuse(option.pos, "the property %s is not read here: state it as a relation, such as x > 0", glyph.Excerpt(name.text))
		case stated != "":
			sign = stated
		}
	}
	return sign
}

// keyword returns the two sides of name=setting or name -> setting, or nil.
func keyword(n *node) (name, setting *node) {
	isPair := n.kind == nodeRule || n.kind == nodeRelations && len(n.operators) == 1 && n.operators[0] == "="
	if !isPair || n.operands[0].kind != nodeName {
		return nil, nil
	}
	return n.operands[0], n.operands[1]
}

// readImport reads Python's import statements. They name modules, and may bring
// in Euler's number or the symbols of sympy.abc.
func (in *interpreter) readImport(st statement, s *scope) {
	tokens := st.tokens[:len(st.tokens)-1]
	at := st.find("import")
	if at < 0 {
		refuse(st.first().pos, "an import is missing after from")
	}
	for i := at + 1; i < len(tokens); i++ {
		t, name := tokens[i], tokens[i].text
		if t.kind != tokName && !t.is("*") || tokens[i-1].is(".") {
			continue
		}
		original := t
		for i+2 < len(tokens) && tokens[i+1].is(".", "as") {
			if i += 2; tokens[i-1].is("as") {
				name = tokens[i].text
			}
		}
		if at == 0 || original.is("optimize", "special") {
			s.names[name] = &binding{value: module{}}
		} else {
			in.importName(tokens[at-1].text, original, name, s)
		}
	}
}

// importName gives what a module calls original the given name.
func (in *interpreter) importName(from string, original token, name string, s *scope) {
	euler := &binding{value: compose(original.pos, "exp(1)")}
	numerical := slices.Contains([]string{"math", "numpy", "mpmath", "pylab"}, from)
	switch {
	case from == "abc" && !original.is("*"):
		s.names[name] = &binding{value: in.declare(original.pos, original.text, "")}
	case numerical && original.is("*"):
		s.names["e"] = euler
	case from == "sympy" && original.is("*"):
		in.starImport = true
	case numerical && original.is("e"), from == "sympy" && original.is("E"):
		s.names[name] = euler
	case name != original.text, from == "constants" && name != "pi":
		message := fmt.Sprintf("%s is imported under a name or from a module that is not read: write it out", glyph.Excerpt(name))
		s.names[name] = &binding{value: failure{&Refusal{Pos: original.pos, Message: message}}}
	}
}

// assume reads assume(x > 0) and assume(x, 'positive'). In MATLAB and Maple it
// replaces what was assumed of the same unknowns.
func (in *interpreter) assume(n *node, s *scope) {
	name, arguments := n.operands[0].text, n.operands[1:]
	var assumed value
	if len(arguments) == 2 && arguments[0].kind != nodeRelations {
		assumed = in.membership(n.pos, in.evaluate(arguments[0], s), arguments[1], s)
	} else {
		assumed = in.evaluateAll(arguments, s)
	}
	formula := in.asFormula(n.pos, assumed)
	earlier := in.unknownsOf(in.assumptions...)
	for _, u := range in.unknownsOf(formula) {
		in.spend(n.pos, len(earlier))
		if name == "assume" && (u.sign != "" || slices.Contains(earlier, u)) {
			refuse(n.pos, "this may replace what is assumed of %s or add to it: state it all in one assume", glyph.Excerpt(u.name))
		}
	}
	in.assumptions = append(in.assumptions, formula)
}

// clear reads the statements that take the values from some variables, or all.
func (in *interpreter) clear(st statement, s *scope) {
	names := slices.DeleteFunc(slices.Clone(st.tokens[1:]), func(t token) bool { return t.kind != tokName || t.is("all", "variables", "Global") })
	if len(names) == 0 {
		clear(s.names)
		clear(in.unknowns)
		in.assumptions = nil
	}
	for _, name := range names {
		delete(s.names, name.text)
		if t := in.unknowns[name.text]; t != nil {
			t.unknown.lateValue = nil
		}
	}
}
