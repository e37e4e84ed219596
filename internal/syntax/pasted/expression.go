package pasted

import (
	"strings"

	"github.com/rootbox/rootbox/internal/pattern"
	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

// The grammar of expressions, from the loosest operator to the tightest:
//
//	expression = arrow {"/." arrow | "//" name | "assuming" arrow}
//	arrow      = logic ["->" arrow] | "lambda" names ":" arrow | "@" "(" names ")" arrow
//	logic      = relations, joined by implies, or, and and not in any spelling
//	relations  = range {relation range}
//	range      = sum [".." sum]
//	sum        = product {("+" | "-") product}
//	product    = signed {["*" | "/"] signed}
//	signed     = {"+" | "-"} power ["//" power]
//	power      = postfix ["^" signed]
//	postfix    = primary {arguments | "." name | "'" | "°" | raised digits}

var relationSymbols = []string{"==", "=", "~", "!=", "~=", "<>", "<", "<=", ">", ">=", "in"}

func (p *parser) expression() *node {
	n := p.arrow()
	for {
		switch pos := p.token().pos; {
		case p.accept("/."):
			n = newNode(nodeReplace, pos, "", n, p.arrow())
		case p.language == mathematica && p.accept("//"):
			n = newNode(nodeCall, pos, "[", p.name(), n)
		case p.accept("assuming"):
			n = newNode(nodeAssuming, pos, "", n, p.bareList(p.arrow))
		default:
			return n
		}
	}
}

func (p *parser) arrow() *node {
	pos := p.token().pos
	p.descend(pos)
	defer p.ascend()
	switch {
	case p.language == python && p.at("lambda") && p.tokens[1].kind == tokName:
		p.next()
		parameters := p.names()
		p.expect(":")
		return newNode(nodeFunction, pos, "", append(parameters, p.arrow())...)
	case p.at("@") && p.tokens[1].is("("):
		p.next()
		parameters := p.list("(", ")").operands
		return newNode(nodeFunction, pos, "", append(parameters, p.arrow())...)
	case p.accept("@"):
		return p.name()
	}
	left := p.logic(0)
	switch {
	case p.inside("{") && p.accept(":"), p.language == mathematica && p.accept("->"):
		return newNode(nodeRule, pos, "", left, p.arrow())
	case !p.accept("->"):
		return left
	case left.kind == nodeList:
		return newNode(nodeFunction, pos, "", append(left.operands, p.arrow())...)
	}
	return newNode(nodeFunction, pos, "", left, p.arrow())
}

// names reads one or more names with commas between.
func (p *parser) names() []*node {
	names := []*node{p.name()}
	for p.accept(",") {
		names = append(names, p.name())
	}
	return names
}

// connectives has the spellings of each, from the loosest to the tightest.
var connectives = [][]string{{"implies"}, {"or", "||", "|"}, {"and", "&&", "&"}}

// logic reads operands that are joined by connectives[level] or tighter ones.
func (p *parser) logic(level int) *node {
	pos := p.token().pos
	if level < len(connectives) {
		n := newNode(nodeLogic, pos, connectives[level][0], p.logic(level+1))
		for p.accept(connectives[level]...) {
			n.operands = append(n.operands, p.logic(level+1))
		}
		return n.simplified()
	}
	if !p.accept("not", "!", "~") {
		return p.relations()
	}
	p.descend(pos)
	defer p.ascend()
	return newNode(nodeLogic, pos, "not", p.logic(level))
}

func (p *parser) relations() *node {
	n := newNode(nodeRelations, p.token().pos, "", p.span())
	for p.at(relationSymbols...) {
		operator := p.next().text
		n.link(operator, p.span())
	}
	return n.simplified()
}

func (p *parser) span() *node {
	lo := p.sum()
	if p.accept("..") {
		return newNode(nodeRange, lo.pos, "", lo, p.sum())
	}
	return lo
}

func (p *parser) sum() *node {
	n := newNode(nodeChain, p.token().pos, "", p.product())
	for p.at("+", "-") {
		if sign := p.token(); p.inMatrix() && !p.touches() && p.tokens[1].pos == sign.end {
			if !isLiteral(n.simplified()) {
				refuse(sign.pos, "in square brackets, a sign with a space only before it starts another element: put a space after it too, or a comma before it")
			}
			break
		}
		operator := p.next().text
		n.link(operator, p.product())
	}
	return n.simplified()
}

// isLiteral reports whether n is a number with at most a sign.
func isLiteral(n *node) bool {
	return n.kind == nodeNumber || n.kind == nodeNegative && n.operands[0].kind == nodeNumber
}

func (p *parser) product() *node {
	n := newNode(nodeChain, p.token().pos, "", p.signed())
	for {
		switch {
		case p.accept("*", ".*"):
			n.link("*", p.signed())
		case p.accept("/", "./"):
			n.link("/", p.signed())
		case p.atFactor():
			p.checkJuxtaposition(n)
			n.link("*", p.signed())
		default:
			return n.simplified()
		}
	}
}

// atFactor reports whether a factor follows the last with no operator between.
func (p *parser) atFactor() bool {
	t := p.token()
	starts := t.kind == tokNumber || t.is("(", "√") || t.kind == tokName && !t.is("in", "and", "or", "implies", "assuming", "for", "if")
	return starts && (p.touches() || !p.inMatrix())
}

// numberSuffix matches a name that makes one number with the digits before it in
// some language: 1j, 2im, 1d3, 1f0, 0x1F.
var numberSuffix = pattern.New(`^([ijJ]|im|[dDf][0-9]*|_.*)$`)

// checkJuxtaposition refuses the token unless it can only be meant as one more
// factor of the product. In Mathematica it always is.
func (p *parser) checkJuxtaposition(product *node) {
	t, factor := p.token(), product.operands[len(product.operands)-1]
	isProse := func(t token) bool { return t.kind == tokName && !glyph.IsShort(t.text) && !t.is("pi", "Pi", "Degree") }
	called := p.tokens[1].is("(", "[", ".")
	for factor.kind == nodeNegative {
		factor = factor.operands[0]
	}
	switch {
	case t.kind == tokNumber && p.last.kind == tokNumber:
		refuse(t.pos, "two numbers stand side by side: write one number with no separator of thousands, or an operator between them")
	case p.language == mathematica:
	case t.kind == tokNumber, !p.touches() && (isProse(p.last) || isProse(t) && !called), t.pos-p.last.end > 1:
		refuse(t.pos, "an operator or a comma is missing before %s; if this is a title or a remark, start it with #", glyph.Excerpt(t.text))
	case len(product.operators) > 0 && product.operators[len(product.operators)-1] == "/", factor.isBare("//"):
		refuse(t.pos, "it is ambiguous whether this factor is part of the divisor: write the * and brackets")
	case factor.isBare("^") && p.touches():
		refuse(t.pos, "it is ambiguous whether this factor is part of the exponent: write the * and brackets")
	case p.last.kind == tokNumber && p.touches() && (numberSuffix().MatchString(t.text) || p.last.text == "0" && strings.ContainsAny(t.text[:1], "xob")):
		refuse(p.last.pos, "this may be an imaginary number, another kind of number or a product: write a real number such as 1.5e3, or the *")
	}
}

func (p *parser) signed() *node {
	pos := p.token().pos
	if p.signs() {
		return newNode(nodeNegative, pos, "", p.fraction())
	}
	return p.fraction()
}

// signs reads any signs and reports whether they make a minus.
func (p *parser) signs() (negative bool) {
	for count := 0; p.at("+", "-"); count++ {
		if count > 0 && p.touches() || p.last.is("+", "-") && p.last.text == p.token().text && p.touches() {
			refuse(p.last.pos, "two signs side by side may start a remark or change a variable: write one sign")
		}
		negative = negative != (p.next().text == "-")
	}
	return negative
}

// fraction reads Julia's a//b, which binds tighter than a product.
func (p *parser) fraction() *node {
	numerator := p.power()
	if !p.at("//") || p.language == mathematica {
		return numerator
	}
	if t := p.next(); p.language != julia || p.token().kind == tokName && !p.touches() {
		refuse(t.pos, "// is a fraction in Julia, rounds down in Python and starts a remark elsewhere: write /, or start the remark with #")
	}
	return binary(numerator, "//", p.power())
}

func (p *parser) power() *node {
	base := p.postfix()
	if !p.at("^", "**", ".^") {
		return base
	}
	operator := p.next()
	p.descend(operator.pos)
	defer p.ascend()
	pos, negative := p.token().pos, p.signs()
	exponent := p.power()
	groupsLeft := p.language == matlab || p.language == unsure && operator.text != "**"
	if groupsLeft && exponent.isBare("^") {
		refuse(operator.pos, "a^b^c is (a^b)^c in MATLAB and a^(b^c) elsewhere: add brackets")
	}
	if negative {
		exponent = newNode(nodeNegative, pos, "", exponent)
	}
	return binary(base, "^", exponent)
}
