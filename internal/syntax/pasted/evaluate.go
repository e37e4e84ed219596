package pasted

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

// evaluate returns the value of n, which is never a failure.
func (in *interpreter) evaluate(n *node, s *scope) value {
	in.descend(n.pos)
	defer in.ascend()
	switch n.kind {
	case nodeNumber:
		return compose(n.pos, n.text)
	case nodeName:
		return in.lookUp(n, s)
	case nodeString:
		return quotation{n.pos, n.text}
	case nodeChain:
		return in.chain(n, s)
	case nodeNegative:
		return compose(n.pos, "(-_)", in.number(n.operands[0], s))
	case nodeRelations:
		return in.relations(n, s)
	case nodeLogic:
		return in.connect(n.pos, n.text, in.evaluateAll(n.operands, s))
	case nodeRange:
		return span{lo: in.number(n.operands[0], s), hi: in.number(n.operands[1], s)}
	case nodeList:
		return in.evaluateAll(n.operands, s)
	case nodeCall:
		return in.call(n, s)
	case nodeField:
		return in.field(n, s)
	case nodeTranspose:
		return in.transpose(n, s)
	case nodeRule:
		return rule{in.evaluate(n.operands[0], s), in.evaluate(n.operands[1], s)}
	case nodeReplace:
		return in.substitute(n.pos, in.evaluate(n.operands[0], s), in.asRules(n.pos, in.evaluate(n.operands[1], s)))
	case nodeFunction:
		return in.anonymous(n, s)
	}
	refuse(n.pos, "assuming can only follow the call of a solver")
	return nil
}

func (in *interpreter) evaluateAll(nodes []*node, s *scope) list {
	values := make(list, len(nodes))
	for i, n := range nodes {
		values[i] = in.evaluate(n, s)
	}
	return values
}

func (in *interpreter) number(n *node, s *scope) *term { return in.asNumber(n.pos, in.evaluate(n, s)) }

// constants are the names that mean the same wherever no variable has them.
var constants = map[string]string{"π": "π", "Pi": "π", "pi": "π", "ℯ": "exp(1)", "°": "(π/180)", "Degree": "(π/180)"}

// lookUp returns the value of a name, which is an unknown if it has none.
func (in *interpreter) lookUp(n *node, s *scope) value {
	if b := s.find(n.text); b != nil {
		b.used = true
		if failed, ok := b.value.(failure); ok {
			panic(failed.Refusal)
		}
		return b.value
	}
	if spelling, ok := constants[n.text]; ok {
		return compose(n.pos, spelling)
	}
	return in.unknownNamed(n.pos, n.text)
}

func (in *interpreter) chain(n *node, s *scope) *term {
	parts := []string{"("}
	for _, operator := range n.operators {
		parts = append(parts, operator[:1]) // which makes / of //
	}
	operands := make([]*term, len(n.operands))
	for i, operand := range n.operands {
		operands[i] = in.number(operand, s)
	}
	if base := operands[0].unknown; base != nil && n.operators[0] == "^" && operands[1].variable {
		base.raised = true
	}
	return newTerm(n.pos, append(parts, ")"), operands)
}

func (in *interpreter) relations(n *node, s *scope) value {
	if n.operators[0] == "in" && len(n.operators) == 1 {
		return in.membership(n.pos, in.evaluate(n.operands[0], s), n.operands[1], s)
	}
	sides := in.evaluateAll(n.operands, s)
	var links list
	for i, operator := range n.operators {
		switch operator {
		case "==", "~":
			operator = "="
		case "~=", "<>":
			operator = "!="
		}
		if len(n.operators) > 1 && (operator == "in" || operator == "!=" || n.operators[i] == "=" && slices.Contains(n.operators, "==")) {
			refuse(n.pos, "this chain of relations is ambiguous; write each pair as a statement")
		}
		links = append(links, in.compare(n.operands[i].pos, sides[i], operator, sides[i+1]))
	}
	if len(links) == 1 {
		return links[0]
	}
	return in.asFormula(n.pos, links)
}

// compare relates two numbers, or two lists element by element, or each element
// of a list to a number. Maple's x = a..b puts x into the range.
func (in *interpreter) compare(pos int, left value, operator string, right value) value {
	if within, ok := right.(span); ok && operator == "=" {
		return within.bounds(in.asNumber(pos, left))
	}
	if _, isList := left.(list); !isList {
		return relate(in.asNumber(pos, left), operator, in.asNumber(pos, right))
	}
	lefts, rights := in.flatten(pos, left), in.flatten(pos, right)
	if len(rights) != 1 && len(rights) != len(lefts) || operator == "!=" {
		refuse(pos, "these lists cannot be compared element by element: write each relation out")
	}
	var formulas list
	for i := range lefts {
		formulas = append(formulas, relate(in.asNumber(pos, lefts[i]), operator, in.asNumber(pos, rights[i%len(rights)])))
	}
	return formulas
}

// signOfSet has, for each set of real numbers, the relation of its members to 0.
var signOfSet = map[string]string{
	"real": "", "reals": "", "rr": "", "ℝ": "", "complex": "", "complexes": "", "finite": "",
	"positive": ">", "positivereals": ">", "nonnegative": ">=", "nonnegativereals": ">=", "nonzero": "!=",
	"negative": "<", "negativereals": "<", "nonpositive": "<=", "nonpositivereals": "<=",
}

// setNamed returns the entry of signOfSet that n names, if it is no variable.
func setNamed(n *node, s *scope) (sign string, ok bool) {
	if n.kind == nodeName && s.find(n.text) == nil || n.kind == nodeField || n.kind == nodeString {
		if name := strings.ToLower(n.text); strings.Contains(name, "integer") || strings.HasPrefix(name, "rational") || name == "naturals" {
			refuse(n.pos, "the unknowns are real numbers, and cannot be confined to %s", glyph.Excerpt(n.text))
		}
		sign, ok = signOfSet[strings.ToLower(n.text)]
	}
	return sign, ok
}

// membership returns the formulas that put each of the members into a set.
func (in *interpreter) membership(pos int, members value, set *node, s *scope) list {
	formulas := list{}
	sign, named := setNamed(set, s)
	for _, member := range in.flatten(pos, members) {
		x := in.asNumber(pos, member)
		switch {
		case !named:
			formulas = append(formulas, in.spanOf(set, s).bounds(x))
		case sign != "":
			formulas = append(formulas, relate(x, sign, compose(pos, "0")))
		}
	}
	return formulas
}

func (in *interpreter) spanOf(n *node, s *scope) span {
	if n.kind == nodeList && n.text == "[" && len(n.operands) == 2 {
		return span{lo: in.number(n.operands[0], s), hi: in.number(n.operands[1], s)}
	}
	within, ok := in.evaluate(n, s).(span)
	if !ok {
		refuse(n.pos, "expected [lo, hi] or lo..hi; write an open interval as lo < x < hi, and alternatives with or")
	}
	return within
}

// connect joins formulas by a connective of the .sas format.
func (in *interpreter) connect(pos int, connective string, operands list) *term {
	if connective == "and" {
		return in.asFormula(pos, operands)
	}
	formulas := make([]*term, len(operands))
	for i, operand := range operands {
		formulas[i] = in.asFormula(pos, operand)
	}
	if connective == "not" {
		return compose(pos, "(not _)", formulas[0])
	}
	return enclose(pos, "(", " "+connective+" ", formulas)
}

// isModule reports whether n names one of Python's modules, or a part of one.
func isModule(n *node, s *scope) bool {
	n = n.root()
	if b := s.find(n.text); b != nil {
		_, imported := b.value.(module)
		return imported
	}
	return n.kind == nodeName && slices.Contains(modules, n.text)
}

// moduleConstants are spelled in the .sas format.
var moduleConstants = map[string]string{
	"pi": "π", "Pi": "π", "tau": "(2*π)", "e": "exp(1)", "E": "exp(1)", "Exp1": "exp(1)", "Half": "(1/2)", "One": "1", "Zero": "0",
}

func (in *interpreter) field(n *node, s *scope) value {
	spelling, known := moduleConstants[n.text]
	switch {
	case !isModule(n, s):
	case known:
		return compose(n.pos, spelling)
	case isInfinity(n.text):
		return in.unknownNamed(n.pos, "oo")
	}
	refuse(n.pos, ".%s is not read: write its value out, and a product with *", glyph.Excerpt(n.text))
	return nil
}

func (in *interpreter) transpose(n *node, s *scope) value {
	row, ok := in.evaluate(n.operands[0], s).(list)
	if !ok || len(in.flatten(n.pos, row)) != len(row) {
		refuse(n.pos, "a prime may be a derivative, a transpose or part of a name: write the derivative out, or choose another name")
	}
	return row
}

// anonymous returns a function without a name. MATLAB's keeps the values that the
// variables have now, and the others see later ones.
func (in *interpreter) anonymous(n *node, s *scope) *function {
	last := len(n.operands) - 1
	if in.language == matlab {
		in.spend(n.pos, len(s.names))
		s = &scope{names: maps.Clone(s.names), outer: s.outer}
	}
	return &function{pos: n.pos, parameters: parameterNames(n.operands[:last]), expression: n.operands[last], scope: s}
}

func (in *interpreter) asRules(pos int, v value) []rule {
	var rules []rule
	for _, leaf := range in.flatten(pos, v) {
		r, ok := leaf.(rule)
		if !ok {
			refuse(pos, "%s stands where a rule such as a -> 1 should", leaf.what())
		}
		rules = append(rules, r)
	}
	return rules
}

// firstIndex returns the index of the first element of a list.
func (in *interpreter) firstIndex() int {
	if in.language == python || in.language == unsure {
		return 0
	}
	return 1
}

// index returns the one whole number that follows the head of n: x[2], x(2),
// x(2, 1) or x[[2]].
func (in *interpreter) index(n *node) int {
	indices := n.operands[1:]
	if len(indices) == 1 && indices[0].kind == nodeList {
		indices = indices[0].operands
	}
	if len(indices) == 2 && in.language == matlab && indices[1].text == "1" {
		indices = indices[:1]
	}
	if len(indices) == 1 && indices[0].kind == nodeNumber {
		if i, err := strconv.Atoi(indices[0].text); err == nil && i >= in.firstIndex() && i <= len(in.text) {
			return i
		}
	}
	refuse(n.pos, "an index must be one whole number from %d on, written out", in.firstIndex())
	return 0
}

// element returns the element of a list that n selects.
func (in *interpreter) element(n *node, elements list) value {
	if in.language == unsure {
		refuse(n.pos, "lists count from 0 in Python and from 1 elsewhere: write the element out")
	}
	i := in.index(n) - in.firstIndex()
	if i >= len(elements) || elements[i] == nil {
		refuse(n.pos, "the list has no such element")
	}
	if _, isRow := elements[i].(list); isRow && (in.language == matlab || in.language == julia) {
		refuse(n.pos, "elements of a matrix are not read: give each a name")
	}
	return elements[i]
}
