package syntax

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

// A format is one of those that the core grammar reads.
type format int

const (
	sasFormat format = iota
	msolveFormat
	phcpackFormat
)

func (p *systemParser[T]) detectFormat(extension string) format {
	switch {
	case p.atMsolveHeader():
		return msolveFormat
	case p.atPHCpackHeader() || isWord(extension, ".phc"):
		return phcpackFormat
	case isWord(extension, ".ms"):
		return msolveFormat
	}
	return sasFormat
}

// withRoundIndices returns the name t with the indices that follow it, as in the
// x(1) that Singular writes.
func withRoundIndices(text string, t token) token {
	for t.kind == tokName && strings.HasPrefix(text[t.end:], "(") && isDigit(text, t.end+1) {
		end := skipDigits(text, t.end+1)
		if !strings.HasPrefix(text[end:], ")") {
			break
		}
		t.end = end + 1
	}
	return t
}

// adoptPeerName makes the token the whole of a name in a peer's format, in which
// more characters may be part of one.
func (p *parser[T]) adoptPeerName() {
	if p.tok.kind != tokName {
		return
	}
	if p.format == msolveFormat {
		// A function such as sqrt(2) keeps its argument.
		if whole := withRoundIndices(p.text, p.tok); whole != p.tok && (p.symbols[p.source(p.tok)] != nil || !p.closed || !isFunction(p.source(p.tok))) {
			p.tok = whole
		}
	}
	if rest := p.text[p.tok.end:]; rest != "" && strings.Contains("#'", rest[:1]) {
		p.fail(p.tok.end, "the name %s goes on with %q, which a name here cannot hold: rename the unknown with letters, digits and _ alone",
			p.quote(p.tok), rest[:1])
	}
}

// atZeroImaginaryPart reports whether the token is PHCpack's imaginary unit and
// multiplies the given coefficient, which is zero.
func (p *parser[T]) atZeroImaginaryPart(op kind, coefficient *big.Rat) bool {
	return p.format == phcpackFormat && op == tokTimes && coefficient != nil && coefficient.Sign() == 0 && p.atWord("i")
}

// isWhole reports whether t is a run of digits.
func (p *parser[T]) isWhole(t token) bool {
	return t.kind == tokNumber && skipDigits(p.text, t.pos) == t.end
}

// atMsolveHeader reports whether a line of names and commas comes next, and
// then a line that holds one whole number.
func (p *systemParser[T]) atMsolveHeader() bool {
	t := p.tok
	for t.kind == tokName {
		t = scan(p.text, withRoundIndices(p.text, t).end)
		for p.source(t) == "'" {
			t = scan(p.text, t.end)
		}
		if t.kind != tokComma {
			break
		}
		t = scan(p.text, t.end)
	}
	if t.kind != tokNewline {
		return false
	}
	for t.kind == tokNewline {
		t = scan(p.text, t.end)
	}
	after := scan(p.text, t.end).kind
	return p.isWhole(t) && (after == tokNewline || after == tokEnd)
}

// readMsolve reads the unknowns, the characteristic, and polynomials that are
// separated by commas and may span lines.
func (p *systemParser[T]) readMsolve() {
	p.adoptPeerName()
	for p.declared == nil || p.tok.kind != tokNewline {
		if p.tok.kind != tokName {
			p.unexpected("the names of the unknowns on the first line of msolve's format")
		}
		p.declare(p.tok.pos, p.spelling(p.tok))
		if p.next(); p.tok.kind == tokComma {
			p.next()
		} else if p.tok.kind != tokNewline {
			p.fail(p.tok.pos, "the first line of msolve's format lists the unknowns with commas between; start a title with #")
		}
	}
	p.closed = true
	p.skipNewlines()
	if !p.isWhole(p.tok) || !isSeparator(p.peek().kind) {
		p.fail(p.tok.pos, "the second line of msolve's format holds the characteristic alone; write 0")
	}
	if strings.Trim(p.source(p.tok), "0") != "" {
		p.fail(p.tok.pos, "the characteristic is %s, and real solutions exist only in characteristic 0", p.quote(p.tok))
	}
	p.lines = false
	p.next()

	// x-1,5*y is two polynomials to msolve. It is taken for a decimal comma where
	// it would leave a constant, or where other commas end their lines.
	var tight, beforeTight token
	suspect := false
	for p.tok.kind != tokEnd || p.Statements == nil {
		constant := p.readPolynomial()
		if p.tok.kind != tokComma && p.tok.kind != tokEnd {
			p.unexpected("a comma between the polynomials of msolve's format")
		}
		if p.atDecimalComma() && tight.kind != tokComma {
			tight, beforeTight = p.tok, p.prev
		}
		suspect = suspect || constant || p.tok.kind == tokComma && p.peek().kind == tokNewline
		p.next()
	}
	if suspect && tight.kind == tokComma {
		p.tok, p.prev = tight, beforeTight
		p.failDecimalComma()
	}
}

// readPolynomial adds the equation that the next expression is zero, and reports
// whether that is a constant.
func (p *systemParser[T]) readPolynomial() (constant bool) {
	pos := p.tok.pos
	left, zero := p.sum(), p.constant(pos, new(big.Rat))
	if p.tok.kind >= tokIn {
		p.fail(p.tok.pos, "the first lines are those of msolve's or PHCpack's format, which has polynomials and no relations; for the .sas format, remove them")
	}
	p.add(p.atom(pos, &left, Equal, &zero))
	return left.rat != nil
}

// atPHCpackHeader reports whether a line of one or two whole numbers comes next
// and a semicolon follows somewhere.
func (p *systemParser[T]) atPHCpackHeader() bool {
	t := p.peek()
	if p.isWhole(t) {
		t = scan(p.text, t.end)
	}
	return p.isWhole(p.tok) && t.kind == tokNewline && strings.Contains(p.text[t.end:], ";")
}

// readPHCpack reads the number of polynomials, the number of unknowns if that
// differs, and the polynomials, each ending in a semicolon. Free text follows.
func (p *systemParser[T]) readPHCpack() {
	header := p.tok.pos
	equations := p.readCount()
	unknowns := equations
	if p.tok.kind != tokNewline {
		unknowns = p.readCount()
	}
	p.lines = false
	p.skipNewlines()
	p.adoptPeerName()
	for n := range equations {
		if p.tok.kind == tokEnd {
			p.fail(header, "PHCpack's format announces %d polynomials here, but the text ends after %d", equations, n)
		}
		if p.readPolynomial(); p.tok.kind != tokSemicolon {
			p.unexpected("the semicolon that ends a polynomial in PHCpack's format")
		}
		if n < equations-1 {
			p.next()
		}
	}
	p.tok = p.peek() // not next, whose rules for names do not hold in free text
	p.skipNewlines()
	if p.atPolynomial() {
		p.fail(p.tok.pos, "this looks like one more polynomial than the %d that the first line announces; correct the count, or remove it", equations)
	}
	if len(p.used) != unknowns {
		p.fail(header, "PHCpack's format announces %d unknowns here, but the polynomials have %d (%s); if that is right, write \"%d %[2]d\"",
			unknowns, len(p.used), glyph.Excerpt(strings.Join(p.unknowns(), ", ")), equations)
	}
}

func (p *systemParser[T]) readCount() int {
	n, err := strconv.Atoi(p.source(p.tok))
	if err != nil || n == 0 {
		p.fail(p.tok.pos, "the first line of PHCpack's format holds the number of polynomials, and that of unknowns if it differs; start a title with #")
	}
	p.next()
	return n
}

// atPolynomial reports whether the text up to the next semicolon is arithmetic
// on a known unknown, rather than prose.
func (p *systemParser[T]) atPolynomial() bool {
	known := false
	for t, last := p.tok, tokEnd; ; last, t = t.kind, scan(p.text, t.end) {
		switch {
		case t.kind == tokSemicolon:
			return known
		case t.kind == tokEnd || t.kind == tokInvalid || t.kind > tokClose || t.kind == tokName && last == tokName:
			return false
		case t.kind == tokName:
			known = known || p.symbols[p.spelling(t)] != nil
		}
	}
}
