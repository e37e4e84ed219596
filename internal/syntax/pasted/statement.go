package pasted

import (
	"slices"
	"strings"
)

// A statement is the tokens of one, which are parsed when it is carried out.
type statement struct {
	tokens []token // the last is a tokEnd
	indent int     // the column of its first token
	body   []statement
}

func (s statement) first() token { return s.tokens[0] }

// startsWith reports whether s starts with one of the given words as a keyword,
// and not as the name of a variable.
func (s statement) startsWith(words ...string) bool {
	return s.first().is(words...) && !s.tokens[1].awaitsOperand() && !s.tokens[1].is(",")
}

// find returns the index of the first of the given symbols outside brackets, or -1.
func (s statement) find(symbols ...string) int {
	depth := 0
	for i, t := range s.tokens {
		if depth == 0 && t.is(symbols...) {
			return i
		}
		depth += t.nesting()
	}
	return -1
}

// callsSolver reports whether the name of a solver is called in s.
func (s statement) callsSolver() bool {
	for i, t := range s.tokens[1:] {
		if before := s.tokens[i]; t.is("(", "[") && before.kind == tokName && isSolver(before.text) {
			return true
		}
	}
	return false
}

// splitStatements returns the statements of a whole text.
func splitStatements(text string, lang language) []statement {
	tokens := slices.DeleteFunc(lex(text, 0, lang), func(t token) bool { return t.kind == tokRemark })
	var (
		statements       []statement
		open             []int // the offsets of the brackets that are open
		start, lineStart int
		indent           int
		last             token // the last that is not the end of a line
	)
	for i, t := range tokens {
		if i == start {
			indent = t.pos - lineStart
		}
		switch t.nesting() {
		case 1:
			open = append(open, t.pos)
		case -1:
			if len(open) == 0 {
				refuse(t.pos, "this bracket closes nothing")
			}
			open = open[:len(open)-1]
		}
		if t.kind == tokEnd && len(open) > 0 {
			refuse(open[len(open)-1], "this bracket is never closed")
		}
		if len(open) == 0 && endsAt(t, last, tokens[min(i+1, len(tokens)-1)], tokens[start], lang) {
			if i > start {
				end := token{kind: tokEnd, pos: t.pos, end: t.pos}
				statements = append(statements, statement{tokens: append(tokens[start:i:i], end), indent: indent})
			}
			start, last = i+1, token{}
		} else if t.kind != tokNewline {
			last = t
		}
		if t.kind == tokNewline {
			lineStart = t.end
		}
	}
	return nestDefinitions(statements, lang)
}

// endsAt reports whether t, outside brackets, ends the statement that starts with
// first. It stands between last and next.
func endsAt(t, last, next, first token, lang language) bool {
	switch {
	case t.kind == tokNewline:
		return !last.awaitsOperand() || first.is("from")
	case t.is(",") && lang == matlab:
		betweenDigits := last.kind == tokNumber && next.kind == tokNumber && last.end == t.pos && t.end == next.pos
		return !betweenDigits && !first.is("syms", "vars")
	case t.is(":"):
		return lang == maple || lang == python && first.is("def")
	}
	return t.kind == tokEnd || t.is(";")
}

// nestDefinitions moves the body of each def and function into its statement.
// Definitions inside a body stay flat, and are refused if it is ever run.
func nestDefinitions(statements []statement, lang language) []statement {
	var nested []statement
	for len(statements) > 0 {
		head, rest := statements[0], statements[1:]
		length := 0
		switch {
		case head.startsWith("def"):
			length = slices.IndexFunc(rest, func(s statement) bool { return s.indent <= head.indent })
		case head.startsWith("function") && lang != python:
			length = slices.IndexFunc(rest, func(s statement) bool { return s.startsWith("end", "endfunction", "function") })
		}
		if length < 0 {
			length = len(rest)
		}
		head.body, statements = rest[:length], rest[length:]
		nested = append(nested, head)
	}
	return nested
}

// silentWords start the statements that leave every definition as it is.
var silentWords = strings.Fields(`using global end endfunction pass clc close format pkg tic toc hold grid figure warning
	with interface digits init_printing init_session Needs
	print pprint println printf fprintf disp display pretty Print show
	plt plot fplot ezplot fimplicit implicitplot Plot Plot3D ContourPlot xlabel ylabel title legend`)

// isSilent reports whether s has no bearing on the system.
func (s statement) isSilent() bool {
	isDocumentation := s.first().kind == tokString && len(s.tokens) == 2
	isMainGuard := s.first().is("if") && s.tokens[1].is("__name__")
	keyword := s.first().is(silentWords...) || s.first().is(modules...) && len(s.tokens) > 3 && s.tokens[2].is(silentWords...)
	return isDocumentation || isMainGuard || keyword && s.find(relationSymbols...) < 0 && s.find(":=") < 0 && !s.callsSolver()
}
