package pasted

import (
	"slices"

	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

// An interpreter carries out the statements of one text.
type interpreter struct {
	budget
	text     string
	language language
	certain  bool // a strong mark tells the language
	options  Options

	assigns      bool             // name = ... is an assignment, and not an equation
	starImport   bool             // all of SymPy's names are imported
	unknowns     map[string]*term // by name
	declarations int              // how many unknowns are declared
	assumptions  []*term
	assignments  []*binding // those outside functions, in order
}

// A scope holds the variables of the text, or of one call of a function.
type scope struct {
	names map[string]*binding
	outer *scope
}

// A binding is one value that a variable has had.
type binding struct {
	value value
	name  string
	pos   int
	used  bool
}

func newScope(outer *scope) *scope { return &scope{names: map[string]*binding{}, outer: outer} }

// find returns the binding of a name, or nil.
func (s *scope) find(name string) *binding {
	for ; s != nil; s = s.outer {
		if b := s.names[name]; b != nil {
			return b
		}
	}
	return nil
}

func newInterpreter(text string, found evidence, options Options) *interpreter {
	return &interpreter{
		budget: budget{steps: leastSteps + stepsPerByte*len(text), maxDepth: options.MaxDepth},
		text:   text, language: found.language(), certain: found.isCertain(), options: options, unknowns: map[string]*term{},
	}
}

func (in *interpreter) parser(tokens []token) *parser {
	in.spend(tokens[0].pos, len(tokens))
	p := &parser{budget: &in.budget, language: in.language, tokens: tokens}
	p.last = token{pos: tokens[0].pos, end: tokens[0].pos}
	p.skipNewlines()
	return p
}

// parse returns the expression, or the bare list of them, that the tokens are.
func (in *interpreter) parse(tokens []token) *node {
	p := in.parser(tokens)
	n := p.bareList(p.expression)
	p.finish()
	return n
}

// run returns the system that the text states.
func (in *interpreter) run() system {
	statements := splitStatements(in.text, in.language)
	in.assigns = in.language != maple && slices.ContainsFunc(statements, isProgram)
	top := newScope(nil)
	for _, st := range statements {
		if in.language == matlab && st.startsWith("function") { // which may follow its use
			in.defineFunction(st, top)
		}
	}
	var stated []statedValue
	for i, st := range statements {
		if call := in.solverCall(st, top); call != nil {
			posed := in.readSolver(call, top)
			in.addConditions(&posed, stated, statements[i+1:], top)
			return posed
		}
		if !in.execute(st, top) {
			stated = append(stated, in.state(st, top)...)
		}
	}
	return in.systemWithoutSolver(stated, top)
}

// isProgram reports whether st shows that the text keeps = for assignments.
func isProgram(st statement) bool {
	return st.callsSolver() || st.startsWith("def", "function", "syms", "from", "import") || slices.ContainsFunc(st.tokens, func(t token) bool {
		return t.is("==", "~", "Eq", "symbols", "Symbol", "@", "lambda", "->", "{")
	})
}

// execute carries out a declaration, a definition or an assignment, and reports
// whether st is one, or has no bearing on the system.
func (in *interpreter) execute(st statement, s *scope) bool {
	switch first := st.first(); {
	case st.isSilent():
	case st.startsWith("import", "from"):
		in.readImport(st, s)
	case st.startsWith("syms", "vars") && st.tokens[1].kind == tokName:
		in.declareNames(st.tokens[1:], s)
	case first.is("@") && st.tokens[1].is(declaringMacros...):
		in.declareNames(st.tokens[2:], s)
	case st.startsWith("clear", "clearvars", "Clear", "ClearAll", "Remove", "restart"):
		in.clear(st, s)
	case st.startsWith("def", "function") && s.outer == nil:
		if in.language != matlab {
			in.defineFunction(st, s)
		}
	case st.startsWith("def", "function", "for", "while", "if", "try", "do", "switch", "class", "cell"):
		refuse(first.pos, "%s is not read in pasted notation: write each equation out", first.text)
	case st.startsWith("assume", "assumeAlso", "additionally"):
		in.assume(in.parseCall(st), s)
	case st.startsWith("var"), first.is(modules...) && len(st.tokens) > 3 && st.tokens[2].is("var"):
		in.evaluate(in.parseCall(st), s)
	case len(st.tokens) > 4 && st.tokens[1].is(".") && st.tokens[2].is("append"):
		in.appendTo(in.parseCall(st), s)
	default:
		return in.assignment(st, s)
	}
	return true
}

func (in *interpreter) parseCall(st statement) *node {
	n := in.parse(st.tokens)
	if n.kind != nodeCall {
		refuse(n.pos, "expected one call of %s", glyph.Excerpt(st.first().text))
	}
	return n
}

// appendTo reads Python's name.append(element).
func (in *interpreter) appendTo(call *node, s *scope) {
	name := call.operands[0].operands[0]
	elements, ok := in.evaluate(name, s).(list)
	if !ok || name.kind != nodeName {
		refuse(name.pos, "only a list can be appended to")
	}
	in.spend(call.pos, len(elements))
	in.bind(name, slices.Concat(elements, in.evaluateAll(call.operands[1:], s)), s)
}

// A statedValue is that of a statement which is an expression.
type statedValue struct {
	value
	pos int
}

// state returns the value of st, or several if commas part them.
func (in *interpreter) state(st statement, s *scope) []statedValue {
	n := in.parse(st.tokens)
	if st.first().is("+", "-") && st.find(relationSymbols...) < 0 && st.first().pos > in.firstPos() {
		refuse(n.pos, "this line may go on from the last one: end that one in the sign, or write this one as a relation")
	}
	parts := []*node{n}
	if n.kind == nodeList && n.text == "" {
		parts = n.operands
	}
	var values []statedValue
	for _, part := range parts {
		values = append(values, statedValue{in.evaluate(part, s), part.pos})
	}
	return values
}

// firstPos returns the offset of the first character that is not blank.
func (in *interpreter) firstPos() int {
	for i, r := range in.text {
		if r != '\n' && !glyph.IsSpace(r) {
			return i
		}
	}
	return 0
}
