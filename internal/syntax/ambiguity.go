package syntax

import (
	"strings"

	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

// isProse reports whether t is a name that may be a word of a sentence.
func (p *parser[T]) isProse(t token) bool {
	if t.kind != tokName {
		return false
	}
	name := p.spelling(t)
	_, calls := p.calleeAt(t)
	return !calls && !isReserved(name) && !isPi(name) && !glyph.IsShort(name) && !p.isDeclared(name)
}

func (p *parser[T]) isDeclared(name string) bool {
	s := p.symbols[name]
	return s != nil && s.declared
}

// checkJuxtaposition refuses the token unless it can only be meant as a factor
// that multiplies the one at pos, which it follows with no operator between.
func (p *parser[T]) checkJuxtaposition(pos int, divides, looseExponent bool) {
	t, touches := p.tok, p.tok.pos == p.prev.end
	if p.onNewLine() {
		if len(p.open) > 0 {
			p.fail(p.open[len(p.open)-1], "this bracket is still open at a line that starts with no operator; close it, or add the operator")
		}
		p.fail(p.prev.end, "an operator, or the separator between two polynomials, is missing at the end of this line")
	}
	left, right := func() string { return glyph.Excerpt(p.text[pos:p.prev.end]) }, func() string {
		if t.kind == tokOpen {
			return "(...)"
		}
		return p.quote(t)
	}
	switch {
	case p.atWord("and") || p.atWord("or"):
		p.fail(t.pos, "%q joins relations, and none can stand here", right())
	case t.kind == tokNumber && p.prev.kind == tokNumber:
		p.fail(t.pos, "two numbers stand side by side: write one number with no separator of thousands, or an operator between them")
	case t.kind == tokOpenSquare && touches && p.prev.kind == tokName:
		p.fail(t.pos, "an index must be a whole number, as in %s[1]; before an interval coefficient, write *", p.quote(p.prev))
	case t.kind == tokNumber || t.kind == tokOpenSquare:
		p.fail(t.pos, "an operator such as * or ^ is missing between %s and %s", left(), right())
	case !touches && (p.isProse(t) || p.isProse(p.prev)):
		p.fail(t.pos, "an operator such as * is missing between %s and %s; if this is a title or a remark, start it with #", left(), right())
	case divides:
		p.fail(t.pos, "it is ambiguous whether %[2]s is part of the divisor: write /(%[1]s*%[2]s) or /%[1]s*%[2]s", left(), right())
	case looseExponent && touches:
		p.fail(t.pos, "it is ambiguous whether %[2]s is part of the exponent: write %[1]s*%[2]s, or put the exponent in brackets", left(), right())
	case p.prev.kind == tokNumber && t.kind == tokName && !p.isDeclared(p.spelling(t)):
		p.checkSuffix(touches)
	}
}

// checkSuffix refuses an undeclared name after a number if the two make a number
// in another language, or with a stray space.
func (p *parser[T]) checkSuffix(touches bool) {
	number, name := p.source(p.prev), p.source(p.tok)
	signed := skipSign(p.text, p.tok.end)
	exponent := strings.Contains("dDeE", name[:1]) &&
		(len(name) > 1 && skipDigits(name, 1) == len(name) || len(name) == 1 && signed > p.tok.end && isDigit(p.text, signed))
	prefix := touches && number == "0" && len(name) > 1 && strings.Contains("xXbBoO", name[:1])
	if exponent || prefix || touches && name[0] == '_' {
		p.fail(p.prev.pos, "%s may start one number or a product: write a decimal number such as 1500 or 1.5e3, or %s*%s",
			glyph.Excerpt(p.text[p.prev.pos:p.tok.end]), glyph.Excerpt(number), glyph.Excerpt(name))
	}
}

// noteExponent records the number t, whose exponent starts at index e, under the
// name that would give it a second reading: e for 2e+3, and e3 for 2e3.
func (p *parser[T]) noteExponent(t token, e int) {
	name := p.source(t)[e:]
	if !isDigit(name, 1) {
		name = name[:1]
	}
	if _, ok := p.exponents[name]; !ok {
		if p.exponents == nil {
			p.exponents = map[string]token{}
		}
		p.exponents[name] = t
	}
}

// checkExponents refuses the first number that noteExponent recorded under a
// name that the text has.
func (p *parser[T]) checkExponents() {
	first, clash := token{pos: len(p.text)}, ""
	for name, t := range p.exponents {
		if p.symbols[name] != nil && t.pos < first.pos {
			first, clash = t, name
		}
	}
	if clash != "" {
		text := p.source(first)
		e := strings.IndexAny(text, "eE")
		p.fail(first.pos, "%s is ambiguous beside the name %s: write (%s*10^%s) for the number, or %[3]s*%[5]s",
			glyph.Excerpt(text), glyph.Excerpt(clash), glyph.Excerpt(text[:e]), glyph.Excerpt(strings.TrimPrefix(text[e+1:], "+")), glyph.Excerpt(text[e:]))
	}
}
