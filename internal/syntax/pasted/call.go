package pasted

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

// patterns spell functions of numbers in the .sas format, with an underscore for
// each argument.
var patterns = map[string]string{
	"Rational": "(_/_)", "Fraction": "(_/_)", "Divide": "(_/_)", "divide": "(_/_)",
	"Power": "(_^_)", "power": "(_^_)", "pow": "(_^_)", "Pow": "(_^_)", "root": "(_^(1/_))",
	"square": "(_^2)", "abs2": "(_^2)", "exp2": "(2^_)", "exp10": "(10^_)", "inv": "(1/_)",
	"radians": "(_*π/180)", "deg2rad": "(_*π/180)", "rad": "(_*π/180)", "degrees": "(_*180/π)", "rad2deg": "(_*180/π)",
	"CubeRoot": "cbrt(_)", "absolute": "abs(_)", "RealAbs": "abs(_)", "signum": "sign(_)",
	"maximum": "max(_, _)", "minimum": "min(_, _)",
}

// logPattern takes the number and then the base.
const logPattern = "log(_, base=_)"

// relationFunctions make a relation or a formula of their arguments.
var relationFunctions = map[string]string{
	"Eq": "=", "Equality": "=", "Equal": "=", "Ne": "!=", "Unequal": "!=",
	"Lt": "<", "Less": "<", "Le": "<=", "LessEqual": "<=", "Gt": ">", "Greater": ">", "Ge": ">=", "GreaterEqual": ">=",
}

var connectiveFunctions = map[string]string{"And": "and", "Or": "or", "Not": "not", "Implies": "implies"}

// Functions that leave the value of their one argument as it is.
var (
	// conversions also read a string as an expression.
	conversions = strings.Fields("S sympify parse_expr str2sym sym Rational Fraction Integer Float float mpf vpa double big")
	identities  = strings.Fields(`N evalf simplify expand factor Simplify FullSimplify Expand Factor Evaluate Rationalize nsimplify
		Thread Flatten array asarray Matrix matrix list tuple System`)
)

// otherBuiltins are the functions that builtin reads one by one.
var otherBuiltins = strings.Fields(`symbols Symbol var Subscript Element Interval interval Surd surd nthroot real_root subs
	Join List SVector zeros empty zeros_like empty_like similar NonlinearProblem`)

// isBuiltin reports whether name is a function that the .sas format lacks, and
// too long to be taken for an unknown there.
func isBuiltin(name string) bool {
	known := patterns[name] != "" || relationFunctions[name] != "" || connectiveFunctions[name] != "" ||
		slices.Contains(conversions, name) || slices.Contains(identities, name) || slices.Contains(otherBuiltins, name)
	return known && len(name) > 1
}

// call returns the value of a call or of an indexed name.
func (in *interpreter) call(n *node, s *scope) value {
	head, arguments := n.operands[0], n.operands[1:]
	switch {
	case head.kind == nodeName && s.find(head.text) == nil, head.kind == nodeField && isModule(head, s):
		return in.callByName(n, s)
	case head.kind == nodeField && head.operands[0].text == "Interval":
		return in.interval(n, head.text, s)
	case head.kind == nodeField: // a method, whose receiver is its first argument
		return in.callByName(newNode(nodeCall, n.pos, "(", slices.Concat([]*node{head}, head.operands, arguments)...), s)
	case n.text == "(" && head.kind == nodeCall && len(head.operands) == 2 && len(arguments) == 1: // Maple's log[b](x)
		return compose(n.pos, logPattern, in.number(arguments[0], s), in.number(head.operands[1], s))
	}
	indexes := n.text == "[" || in.language == matlab
	switch callee := in.evaluate(head, s).(type) {
	case *function:
		result, _ := in.apply(n.pos, callee, in.evaluateAll(arguments, s))
		if result == nil {
			refuse(callee.pos, "this function returns nothing")
		}
		return result
	case list:
		if indexes {
			return in.element(n, callee)
		}
	case *vector:
		if indexes {
			return in.component(n.pos, callee, in.index(n))
		}
	case *term:
		if in.language == mathematica && n.text == "(" && len(arguments) == 1 {
			return compose(n.pos, "(_*_)", in.asNumber(n.pos, callee), in.number(arguments[0], s))
		}
	}
	refuse(n.pos, "this is neither a function nor a list; for a product, write the *")
	return nil
}

// callByName returns the value of a call whose head is no variable of the text.
func (in *interpreter) callByName(n *node, s *scope) value {
	name, arguments := n.operands[0].text, n.operands[1:]
	isIndexed := n.operands[0].kind == nodeName && (n.text == "[" || in.language == matlab) && glyph.IsShort(name)
	if isIndexed && (name != "N" || in.language != mathematica) {
		return in.indexedUnknown(n, name+"[", arguments, ",", "]")
	}
	if v := in.builtin(n, name, arguments, s); v != nil {
		return v
	}
	switch {
	case in.options.IsFunction(name):
		return in.elementary(n, name, arguments, s)
	case isSolver(name):
		refuse(n.pos, "the result of %s cannot be used in another expression: keep the one call whose system is meant", name)
	case slices.Contains([]string{"diff", "D", "Derivative", "derivative", "gradient", "jacobian"}, name):
		refuse(n.pos, "derivatives are not taken here: paste the result of %s", name)
	case isBuiltin(name):
		refuse(n.pos, "%s is not read with these arguments: write its value out", name)
	case n.text == "[" && (in.language != mathematica || !isCapitalized(name)):
		return in.indexedUnknown(n, name+"[", arguments, ",", "]")
	case glyph.IsShort(name):
		refuse(n.pos, "%s(...) may be a product, a call or an index: write %[1]s*(...) for a product, or define the function", glyph.Excerpt(name))
	}
	refuse(n.pos, "there is no function %s: write it in terms of others, such as exp, log, sin and sqrt", glyph.Excerpt(name))
	return nil
}

// indexedUnknown returns the unknown whose name has the indices between open and
// shut.
func (in *interpreter) indexedUnknown(n *node, open string, indices []*node, separator, shut string) *term {
	var texts []string
	for _, index := range indices {
		whole := index.kind == nodeNumber && skipDigits(index.text, 0) == len(index.text)
		if !whole && (index.kind != nodeName || shut != "") {
			refuse(n.pos, "%s is not a function that is known or defined, and an index must be a whole number; for a product, write the *", glyph.Excerpt(n.operands[0].text))
		}
		texts = append(texts, index.text)
	}
	return in.unknownNamed(n.pos, open+strings.Join(texts, separator)+shut)
}

// builtin returns the value of a function that the .sas format lacks, or nil.
func (in *interpreter) builtin(n *node, name string, arguments []*node, s *scope) value {
	count := len(arguments)
	switch {
	case count > 0 && strings.Count(patterns[name], "_") == count:
		return compose(n.pos, patterns[name], in.numbers(arguments, s)...)
	case relationFunctions[name] != "" && count == 2:
		return in.compare(n.pos, in.evaluate(arguments[0], s), relationFunctions[name], in.evaluate(arguments[1], s))
	case name == "Eq" && count == 1:
		return in.compare(n.pos, in.evaluate(arguments[0], s), "=", compose(n.pos, "0"))
	case connectiveFunctions[name] != "" && count > 0 && (name != "Not" || count == 1):
		return in.connect(n.pos, connectiveFunctions[name], in.evaluateAll(arguments, s))
	case slices.Contains(conversions, name) && count == 1:
		return in.unquote(in.evaluate(arguments[0], s), s)
	case slices.Contains(identities, name) && count == 1:
		return in.evaluate(arguments[0], s)
	}
	switch name {
	case "symbols", "Symbol", "var":
		return in.symbols(n, s)
	case "Interval", "interval":
		return in.interval(n, "", s)
	case "Join", "List", "SVector":
		return list(in.flatten(n.pos, in.evaluateAll(arguments, s)))
	case "zeros", "empty", "zeros_like", "empty_like", "similar": // to be filled element by element
		return list{}
	}
	if count < 2 {
		return nil
	}
	switch name {
	case "Subscript":
		return in.indexedUnknown(n, "", arguments, "_", "")
	case "Element":
		return in.membership(n.pos, in.evaluate(arguments[0], s), arguments[1], s)
	case "Surd", "surd", "nthroot", "real_root":
		return in.realRoot(n, s)
	case "subs":
		return in.subs(n, s)
	case "NonlinearProblem":
		return in.problem(n, s)
	}
	return nil
}

func (in *interpreter) numbers(nodes []*node, s *scope) []*term {
	terms := make([]*term, len(nodes))
	for i, n := range nodes {
		terms[i] = in.number(n, s)
	}
	return terms
}

// unquote returns the value of the expression in a string, and any other as it is.
func (in *interpreter) unquote(v value, s *scope) value {
	q, ok := v.(quotation)
	if !ok {
		return v
	}
	if in.text[q.pos:q.pos+len(q.text)] != q.text {
		refuse(q.pos, "write the equations without the triple quotes")
	}
	in.spend(q.pos, len(q.text))
	return in.evaluate(in.parse(lex(in.text[:q.pos+len(q.text)], q.pos, in.language)), s)
}

// elementary returns the value of a function of the .sas format. The languages
// disagree on the order of two arguments of log and of atan.
func (in *interpreter) elementary(n *node, name string, arguments []*node, s *scope) *term {
	if len(arguments) == 1 && arguments[0].kind == nodeList && (strings.EqualFold(name, "max") || strings.EqualFold(name, "min")) {
		arguments = arguments[0].operands
	}
	name = strings.ToLower(name)
	if name == "log" && len(arguments) == 2 {
		if option, base := keyword(arguments[1]); option != nil && (option.text == "base" || option.text == "b") {
			return compose(n.pos, logPattern, in.number(arguments[0], s), in.number(base, s))
		}
	}
	terms := in.numbers(arguments, s)
	switch isAtan := name == "atan" || name == "arctan"; {
	case len(terms) == 0:
		refuse(n.pos, "%s needs an argument", name)
	case len(terms) != 2:
	case name == "log" && in.language == python:
		return compose(n.pos, logPattern, terms[0], terms[1])
	case name == "log" && (n.text == "[" || in.language == julia):
		return compose(n.pos, logPattern, terms[1], terms[0])
	case name == "log":
		refuse(n.pos, "the base comes first in Julia and last in Python: write log(x, base=b)")
	case isAtan && n.text == "[":
		return compose(n.pos, "atan2(_, _)", terms[1], terms[0])
	case isAtan:
		name = "atan2"
	}
	return enclose(n.pos, name+"(", ", ", terms)
}

// realRoot returns the real root of a number, whose sign an odd root keeps.
func (in *interpreter) realRoot(n *node, s *scope) *term {
	x, order := in.number(n.operands[1], s), n.operands[2]
	k, err := strconv.Atoi(order.text)
	switch {
	case err != nil || k < 1 || order.kind != nodeNumber || len(n.operands) != 3:
		refuse(order.pos, "the order of a real root must be a positive whole number, written out")
	case k == 3:
		return compose(n.pos, "cbrt(_)", x)
	case k%2 == 1:
		return compose(n.pos, "(sign(_)*abs(_)^(1/"+order.text+"))", x, x)
	}
	return compose(n.pos, "(_^(1/"+order.text+"))", x)
}

// interval reads Interval(a, b), and SymPy's Interval.open, Lopen and Ropen.
func (in *interpreter) interval(n *node, openness string, s *scope) span {
	ends := in.flatten(n.pos, in.evaluateAll(n.operands[1:], s))
	if len(ends) != 2 || !slices.Contains([]string{"", "open", "Lopen", "Ropen"}, openness) {
		refuse(n.pos, "an interval has two ends and nothing else; write an open one as lo < x < hi")
	}
	return span{
		lo: in.asNumber(n.pos, ends[0]), openBelow: openness == "open" || openness == "Lopen",
		hi: in.asNumber(n.pos, ends[1]), openAbove: openness == "open" || openness == "Ropen",
	}
}

// subs reads subs(e, old, new), and SymPy's subs(e, rules) and subs(e, pairs).
func (in *interpreter) subs(n *node, s *scope) value {
	if in.language == maple || len(n.operands) > 4 {
		refuse(n.pos, "this substitution is not read: give the parameters their values before the equations")
	}
	leaves := in.flatten(n.pos, in.evaluateAll(n.operands[2:], s))
	var rules []rule
	switch half := len(leaves) / 2; {
	case len(leaves) > 0 && leaves[0].what() == (rule{}).what():
		rules = in.asRules(n.pos, list(leaves))
	case len(leaves)%2 == 1, len(n.operands) == 4 && len(in.flatten(n.pos, in.evaluate(n.operands[2], s))) != half:
		refuse(n.pos, "each unknown needs one value to replace it")
	case len(n.operands) == 4:
		for i := range half {
			rules = append(rules, rule{leaves[i], leaves[half+i]})
		}
	default:
		for pair := range slices.Chunk(leaves, 2) {
			rules = append(rules, rule{pair[0], pair[1]})
		}
	}
	return in.substitute(n.pos, in.evaluate(n.operands[1], s), rules)
}

// problem reads Julia's NonlinearProblem(f, start, parameters).
func (in *interpreter) problem(n *node, s *scope) value {
	f, ok := in.evaluate(n.operands[1], s).(*function)
	if !ok || len(n.operands) > 4 {
		return nil
	}
	bound := *f
	bound.extra = list{list{}}
	if len(n.operands) == 4 {
		bound.extra = list{in.evaluate(n.operands[3], s)}
	}
	return &bound
}
