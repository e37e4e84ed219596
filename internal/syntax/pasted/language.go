package pasted

import (
	"slices"
	"strings"
	"unicode"
)

// A language is the one that a text was pasted from.
type language int

const (
	unsure language = iota // the marks fit several, or contradict one another
	python                 // with SymPy, NumPy, SciPy or mpmath
	mathematica
	matlab
	maple
	julia
)

// The weights of marks.
const (
	weakMark   = iota + 1 // usual in one language, and likely in others
	usualMark             // usual in one language, and rare in others
	sharedMark            // of one language, unless another has a strong mark
	strongMark            // of one language alone
)

// Evidence is what the marks in a text say about its language.
type evidence struct {
	any     bool // the text is not in the .sas format
	weights [julia + 1]int
}

// add notes a mark. Marks of one weight do not add up.
func (e *evidence) add(lang language, weight int) {
	e.any = true
	e.weights[lang] = max(e.weights[lang], weight)
}

// language returns the one with the strongest mark, if there is only one.
func (e *evidence) language() language {
	weights := e.weights[python:]
	best := slices.Index(weights, slices.Max(weights))
	if slices.Contains(weights[best+1:], weights[best]) {
		return unsure
	}
	return python + language(best)
}

// isCertain reports whether a strong mark tells the language.
func (e *evidence) isCertain() bool { return e.weights[e.language()] >= sharedMark }

// modules are the usual names of Python's modules of mathematics.
var modules = []string{"np", "numpy", "math", "sp", "sym", "smp", "sy", "sympy", "scipy", "mp", "mpmath", "optimize", "opt", "S", "jnp"}

// addMarks notes the marks among the tokens of a whole text.
func (e *evidence) addMarks(tokens []token, options Options) {
	before := token{kind: tokNewline}
	for i, t := range tokens[:len(tokens)-1] {
		starts := before.kind == tokNewline || before.is(";")
		switch t.kind {
		case tokName:
			e.addWord(t, tokens[i+1], starts, options)
		case tokSymbol:
			e.addSymbol(before, t, tokens[i+1:], starts)
		case tokRemark:
			e.addRemark(t, starts)
		case tokNumber:
			if strings.Contains(t.text, "*^") {
				e.add(mathematica, strongMark)
			}
		}
		before = t
	}
}

func (e *evidence) addRemark(t token, startsStatement bool) {
	switch {
	case t.text == "(*":
		e.add(mathematica, weakMark)
	case t.text == "%" && !startsStatement:
		e.any = true
	default:
		e.add(matlab, weakMark)
	}
}

func (e *evidence) addWord(t, next token, startsStatement bool, options Options) {
	keyword, called := startsStatement && next.kind == tokName, next.is("(")
	switch {
	case next.is("[") && isCapitalized(t.text) && (options.IsFunction(t.text) || isBuiltin(t.text) || isSolver(t.text)):
		e.add(mathematica, strongMark)
	case t.end-t.pos > len(t.text): // a named character
		e.add(mathematica, strongMark)
	case keyword && t.is("from", "def"), next.is(".") && t.is(modules...), t.is("lambda") && next.kind == tokName && !startsStatement:
		e.add(python, strongMark)
	case keyword && t.is("import"), called && t.is("Eq", "Rational", "symbols", "Symbol", "nsolve", "solveset", "nonlinsolve", "brentq"):
		e.add(python, sharedMark) // Julia has these too
	case keyword && t.is("syms"), called && t.is("vpasolve", "fzero", "sym", "nthroot"):
		e.add(matlab, strongMark)
	case keyword && t.is("using"), called && t.is("nlsolve", "find_zero", "find_zeros", "symbolic_solve"):
		e.add(julia, strongMark)
	case startsStatement && (t.is("restart") || called && t.is("with")):
		e.add(maple, strongMark)
	case keyword && t.is("function"):
		e.add(matlab, weakMark)
	case called && (isSolver(t.text) || isBuiltin(t.text)), t.is("Degree") && !startsStatement:
		e.any = true
	}
}

// addSymbol notes the symbol t, which stands between before and rest.
func (e *evidence) addSymbol(before, t token, rest []token, startsStatement bool) {
	next := rest[0]
	switch {
	case t.is("/."):
		e.add(mathematica, weakMark)
	case t.is(":="):
		e.add(maple, usualMark)
	case t.is("@") && next.is(declaringMacros...), t.is("!") && before.kind == tokName && next.is("("):
		e.add(julia, strongMark)
	case t.is("@") && next.is("("):
		e.add(matlab, strongMark)
	case t.is(".^", ".*", "./", "~="), t.is("[") && !before.endsOperand() && next.kind == tokName && rest[1].kind == tokName && rest[2].is("]"):
		e.add(matlab, weakMark)
	case t.is("~") && before.endsOperand():
		e.add(julia, usualMark)
	case t.is("//") && before.kind == tokNumber && next.kind == tokNumber && before.end == t.pos && t.end == next.pos:
		e.add(julia, weakMark)
	case t.is("&&", "||", "&", "..", "√"), t.is("|") && before.is(")") && next.is("("):
		e.any = true
	case t.is("{", "[") && (startsStatement || before.is("=") && t.is("{")):
		e.addList(t, rest)
	}
}

// addList notes a bracket if it is closed at the end of a statement. It gives up
// at the next statement that starts with one, so that the time is linear.
func (e *evidence) addList(bracket token, rest []token) {
	depth, hasEquals := 1, false
	for i, t := range rest[:len(rest)-1] {
		depth, hasEquals = depth+t.nesting(), hasEquals || t.is("==")
		next := rest[i+1]
		startsList := (t.kind == tokNewline || t.is(";", "=")) && next.is("{", "[")
		if depth > 0 && !startsList {
			continue
		}
		if depth == 0 && (next.kind == tokEnd || next.kind == tokNewline || next.kind == tokRemark || next.is(";", "==")) {
			e.any = true
			if bracket.is("{") && hasEquals {
				e.add(mathematica, weakMark)
			}
		}
		return
	}
}

// isCapitalized reports whether name is spelled as Mathematica's functions are.
func isCapitalized(name string) bool {
	return len(name) > 1 && unicode.IsUpper(rune(name[0])) && strings.ContainsFunc(name, unicode.IsLower)
}

// IsMathematicaNumber reports whether text, which the .sas format would take for a
// name with indices, is a number in Mathematica, as Sqrt[3] and Rational[1, 2] are.
func IsMathematicaNumber(text string, isFunction func(string) bool) bool {
	name, arguments, indexed := strings.Cut(text, "[")
	count := 1 + strings.Count(arguments, ",")
	switch {
	case !indexed || !isCapitalized(name):
		return false
	case name == "Min" || name == "Max" || name == "Surd":
		return count > 1
	}
	return isFunction(name) || strings.Count(patterns[name], "_") == count
}
