package pasted

import "strings"

// postfix reads an operand with the calls, indices and fields that follow it.
func (p *parser) postfix() *node {
	n := p.primary()
	for {
		switch t := p.token(); {
		case p.inMatrix() && !p.touches():
			return n
		case t.is("[") && n.kind != nodeNumber:
			n = newNode(nodeCall, n.pos, "[", append([]*node{n}, p.items("[", "]")...)...)
		case t.is("(") && p.isCallable(n):
			n = newNode(nodeCall, n.pos, "(", append([]*node{n}, p.items("(", ")")...)...)
		case t.is(".") && p.touches() && p.language == julia && p.tokens[1].is("("): // a call on each element
			p.next()
		case t.is(".") && p.touches() && p.language != mathematica:
			p.next()
			n = newNode(nodeField, n.pos, p.name().text, n)
		case p.accept("'", ".'"):
			n = newNode(nodeTranspose, t.pos, "", n)
		case p.accept("°"):
			n = binary(n, "*", newNode(nodeName, t.pos, "°"))
			n.bracketed = true
			if p.at("^", "**", ".^") {
				refuse(t.pos, "put an angle in degrees in brackets before an exponent")
			}
		case t.kind == tokRaised:
			n = binary(n, "^", p.raised())
			n.bracketed = true
		default:
			return n
		}
	}
}

// isCallable reports whether a round bracket after n holds its arguments, and not
// another factor. In Mathematica it does only where it touches a longer name.
func (p *parser) isCallable(n *node) bool {
	if p.language == mathematica {
		return n.kind == nodeName && !n.bracketed && p.touches() && len([]rune(strings.TrimRight(n.text, "0123456789"))) > 1 && n.text != "Pi"
	}
	isLogarithm := n.kind == nodeCall && n.text == "[" && n.operands[0].text == "log"
	return !n.bracketed && (n.kind == nodeName || n.kind == nodeField || isLogarithm)
}

func (p *parser) raised() *node {
	t := p.next()
	if skipExponent(t.text, 0) != len(t.text) || p.at("^", "**", ".^") {
		refuse(t.pos, "a raised exponent must be one whole number; write any other as ^(...)")
	}
	return newNode(nodeNumber, t.pos, "("+t.text+")")
}

func (p *parser) primary() *node {
	switch t := p.token(); {
	case t.kind == tokNumber:
		return newNode(nodeNumber, t.pos, p.spellNumber(p.next().text))
	case t.kind == tokString:
		return newNode(nodeString, p.next().end-len(t.text)-1, t.text)
	case t.kind == tokName:
		n := p.name()
		if strings.HasSuffix(n.text, "_") && p.accept("?") { // a pattern with a test, as in x_?NumericQ
			p.expect("NumericQ")
		}
		return n
	case t.is("("):
		return p.group()
	case t.is("["):
		return p.matrix()
	case t.is("{"):
		return p.list("{", "}")
	case t.is("√"):
		return p.radical()
	}
	p.unexpected("a number, a name or an opening bracket")
	return nil
}

// radical reads √ before a number, a name or a bracket.
func (p *parser) radical() *node {
	pos := p.next().pos
	p.descend(pos)
	defer p.ascend()
	radicand := p.primary()
	if !radicand.bracketed && (p.atFactor() || p.at("^", "**", "[", ".") || p.token().kind == tokRaised) {
		refuse(pos, "it is ambiguous how far the root reaches: write sqrt(...)")
	}
	return newNode(nodeCall, pos, "(", newNode(nodeName, pos, "sqrt"), radicand)
}

// spellNumber returns a number in the .sas format. Where the language settles
// that 2e3 is one number, the spelling keeps it so beside a name such as e3.
func (p *parser) spellNumber(number string) string {
	if p.language != unsure && p.language != mathematica {
		number = strings.Replace(strings.ToLower(number), "e", "*^", 1)
	}
	if mantissa, exponent, found := strings.Cut(number, "*^"); found {
		return "(" + mantissa + "*10^" + exponent + ")"
	}
	return number
}

// group reads an expression or a tuple in round brackets.
func (p *parser) group() *node {
	n := p.list("(", ")")
	if len(n.operands) != 1 {
		return n
	}
	n.operands[0].bracketed = true
	return n.operands[0]
}

func (p *parser) list(open, shut string) *node {
	pos := p.token().pos
	return newNode(nodeList, pos, open, p.items(open, shut)...)
}

func (p *parser) enter(open, kind string) {
	if !p.at(open) {
		p.unexpected(`"` + open + `"`)
	}
	p.open = append(p.open, kind)
	p.next()
}

func (p *parser) leave(shut string) {
	if !p.at(shut) {
		p.unexpected(`an operator, a comma or "` + shut + `"`)
	}
	p.open = p.open[:len(p.open)-1]
	p.next()
}

// items reads expressions with commas between them, and their brackets.
func (p *parser) items(open, shut string) []*node {
	p.enter(open, open)
	var items []*node
	for !p.at(shut) {
		items = append(items, p.itemAfter(items))
		if !p.accept(",") && (p.language != julia || !p.accept(";")) {
			break
		}
	}
	p.leave(shut)
	return items
}

// itemAfter reads the next item of a list. In x == 0,5*y the comma is refused,
// since an item that holds no relation would follow one that does.
func (p *parser) itemAfter(items []*node) *node {
	comma, tight := p.last, p.atDecimalComma()
	item := p.expression()
	if tight && len(items) > 0 && items[len(items)-1].kind == nodeRelations && item.kind != nodeRelations && item.kind != nodeNumber {
		refuseDecimalComma(comma)
	}
	return item
}

// atDecimalComma reports whether the last token is a comma between two digits.
func (p *parser) atDecimalComma() bool {
	return p.last.is(",") && p.touches() && p.token().kind == tokNumber && p.beforeLast.kind == tokNumber && p.beforeLast.end == p.last.pos
}

func refuseDecimalComma(comma token) {
	refuse(comma.pos, "this may be a decimal comma: write a point, with no separator of thousands, or put a space after a comma that separates")
}

// bareList reads one item, or a list of several without brackets.
func (p *parser) bareList(item func() *node) *node {
	n := newNode(nodeList, p.token().pos, "", item())
	for p.accept(",") && p.token().kind != tokEnd {
		if p.atDecimalComma() && n.operands[len(n.operands)-1].kind != nodeNumber {
			refuseDecimalComma(p.last)
		}
		n.operands = append(n.operands, item())
	}
	return n.simplified()
}

// matrix reads a list in square brackets. With several rows and several columns
// it is a list of its rows.
func (p *parser) matrix() *node {
	rows := newNode(nodeList, p.token().pos, "[")
	p.enter("[", "[]")
	for !p.at("]") {
		row := newNode(nodeList, p.token().pos, "[")
		for !p.at("]", ";") && p.token().kind != tokNewline {
			row.operands = append(row.operands, p.itemAfter(row.operands))
			spaced := p.inMatrix() && (!p.touches() || p.token().kind == tokNewline)
			if !p.accept(",") && !p.at("]", ";") && !spaced {
				p.unexpected(`an operator, a comma or "]"`)
			}
		}
		if !p.at("]") {
			p.next()
		}
		if len(rows.operands) == 0 && p.at("]") {
			rows.operands = row.operands
		} else {
			rows.operands = append(rows.operands, row.simplified())
		}
	}
	p.leave("]")
	return rows
}
