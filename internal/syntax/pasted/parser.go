package pasted

import "github.com/rootbox/rootbox/internal/syntax/glyph"

// A parser reads the tokens of one statement.
type parser struct {
	*budget
	language         language
	tokens           []token // what is left; the last is a tokEnd
	last, beforeLast token
	open             []string // the brackets that are open; "[]" is that of a list
}

func (p *parser) token() token { return p.tokens[0] }

func (p *parser) at(texts ...string) bool { return p.token().is(texts...) }

// touches reports whether nothing stands between the last token and this one.
func (p *parser) touches() bool { return p.last.end == p.token().pos }

// inside reports whether the innermost open bracket is the given one.
func (p *parser) inside(bracket string) bool {
	return len(p.open) > 0 && p.open[len(p.open)-1] == bracket
}

// inMatrix reports whether spaces and the ends of lines separate elements here.
func (p *parser) inMatrix() bool {
	return p.inside("[]") && (p.language == matlab || p.language == julia)
}

// next returns the token and moves past it, and past the ends of lines that
// separate nothing.
func (p *parser) next() token {
	p.beforeLast, p.last = p.last, p.token()
	if p.last.kind != tokEnd {
		p.tokens = p.tokens[1:]
	}
	p.skipNewlines()
	return p.last
}

func (p *parser) skipNewlines() {
	for p.token().kind == tokNewline && (!p.inMatrix() || !p.last.endsOperand()) {
		p.tokens = p.tokens[1:]
		if p.inside("[]") && p.language == unsure && p.last.endsOperand() && p.at("+", "-") {
			refuse(p.token().pos, "this line may go on from the last one or start another equation: end the last one in the sign, or in a comma")
		}
	}
}

// accept moves past the token if it is one of the given ones.
func (p *parser) accept(texts ...string) bool {
	found := p.at(texts...)
	if found {
		p.next()
	}
	return found
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.unexpected(`"` + text + `"`)
	}
}

func (p *parser) name() *node {
	if p.token().kind != tokName {
		p.unexpected("a name")
	}
	t := p.next()
	return newNode(nodeName, t.pos, t.text)
}

// unexpected refuses the token, in whose place want should stand.
func (p *parser) unexpected(want string) {
	switch t := p.token(); {
	case t.kind == tokEnd:
		refuse(p.last.end, "expected %s, but the statement ends", want)
	case t.is("%"):
		refuse(t.pos, "%% may be a remark, a remainder, a percentage or the last result: start a remark with #, and write the others out")
	case t.is("for", "if"):
		refuse(t.pos, "loops and conditions are not read: write each equation out")
	case t.is("|"):
		refuse(t.pos, "write |x| as abs(x)")
	default:
		refuse(t.pos, "expected %s, not %q", want, glyph.Excerpt(t.text))
	}
}

// finish requires the end of the statement.
func (p *parser) finish() {
	if p.token().kind != tokEnd {
		p.unexpected("an operator or the end of the statement")
	}
}
